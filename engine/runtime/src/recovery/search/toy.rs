//! The search on a machine with no table: brackets must balance, and `?` may be read as `)`.

use super::{Closing, Ground, Search, Shifted};
use crate::TokenKind;
use crate::language::{Change, Reading, Terminal};
use crate::table::lookup::Class;

const OPEN: TokenKind = TokenKind(b'(' as u16);
const CLOSE: TokenKind = TokenKind(b')' as u16);

/// The text, between two ends.
struct Toy(Vec<TokenKind>);

/// The index of the next token, and the number of open brackets.
type ToyCursor = (usize, u32);

impl Toy {
    fn new(text: &str) -> Toy {
        Toy(format!("\0{text}\0").bytes().map(|byte| TokenKind(byte.into())).collect())
    }

    fn take(depth: u32, kind: TokenKind) -> Option<u32> {
        match kind {
            OPEN => Some(depth + 1),
            CLOSE => depth.checked_sub(1),
            TokenKind::END => (depth == 0).then_some(0),
            _ => Some(depth),
        }
    }

    fn failed_parse(&self) -> impl Iterator<Item = ToyCursor> {
        let next = |&(at, depth): &ToyCursor| Some((at + 1, Toy::take(depth, *self.0.get(at)?)?));
        std::iter::successors(Some((1, 0)), next)
    }
}

impl Ground for Toy {
    type Cursor = ToyCursor;
    type Future = u32;
    type Memo = ();

    fn error(&self) -> usize {
        self.failed_parse().count()
    }

    fn cursor(&self, at: usize) -> ToyCursor {
        self.failed_parse().nth(at - 1).unwrap()
    }

    fn index(cursor: ToyCursor) -> usize {
        cursor.0
    }

    fn memo(&self, _: ToyCursor, _: usize) {}

    fn future(&self, _: &mut (), cursor: ToyCursor) -> u32 {
        cursor.1
    }

    fn reach(&mut self, at: usize) -> bool {
        at < self.0.len()
    }

    fn token(&self, at: usize) -> Terminal {
        let token = Terminal::new(self.0[at], at..at + 1);
        if token.kind.0 == b'?'.into() { token.ambiguous() } else { token }
    }

    fn class(&self, _: usize) -> Class {
        Class::Mark
    }

    fn starts_line(&self, _: usize) -> bool {
        false
    }

    fn shift(&mut self, from: ToyCursor) -> Option<Shifted<ToyCursor>> {
        Some((self.shift_as(from, self.0[from.0])?, self.0[from.0]))
    }

    fn readings(&mut self, from: ToyCursor, readings: &mut Vec<Reading>) {
        let is_ambiguous = self.token(from.0).is(Terminal::AMBIGUOUS);
        readings.extend(is_ambiguous.then_some(Reading { kind: CLOSE, cost: 2 }));
    }

    fn shift_as(&mut self, (at, depth): ToyCursor, kind: TokenKind) -> Option<ToyCursor> {
        Some((at + 1, Toy::take(depth, kind)?))
    }

    fn changes(&mut self, _: &mut (), at: usize) -> (Vec<(u32, Change)>, usize) {
        let mut changes = vec![(8, Change::Insert(CLOSE)), (10, Change::Insert(OPEN))];
        changes.extend(self.token(at).is_editable().then_some((12, Change::Delete)));
        (changes, 1)
    }

    fn change(&mut self, (at, depth): ToyCursor, change: Change) -> Option<ToyCursor> {
        change.added().map_or(Some((at + 1, depth)), |kind| Some((at, Toy::take(depth, kind)?)))
    }

    fn completing_cost(&self, _: usize) -> Option<u32> {
        None
    }

    fn completion(&mut self, _: ToyCursor, _: usize) -> Vec<Closing<ToyCursor>> {
        Vec::new()
    }
}

/// The first successes with their costs, when the search starts up to `back` tokens before the error.
fn successes(text: &str, back: usize, steps: usize) -> Vec<(u32, Vec<(usize, Change)>)> {
    let toy = &mut Toy::new(text);
    let starts: Vec<usize> = (toy.error() - back..=toy.error()).rev().collect();
    let mut search = Search::new(toy, &starts);
    let mut next = || search.next(toy, 12, steps).map(|path| search.fix(path));
    std::iter::from_fn(&mut next).map(|fix| (fix.cost, fix.patch.changes)).collect()
}

#[test]
fn successes_come_in_the_order_of_their_cost() {
    let expected = [(10, vec![(2, Change::Insert(OPEN))]), (12, vec![(2, Change::Delete)])];
    assert_eq!(successes("a)bcd", 0, 1000), expected);
}

#[test]
fn an_earlier_start_costs_a_little_more() {
    assert_eq!(successes("a)bcd", 1, 1000)[1], (11, vec![(1, Change::Insert(OPEN))]));
}

#[test]
fn a_reading_before_the_error_beats_an_edit() {
    assert_eq!(successes("(a?b", 2, 1000)[0], (2, vec![]));
    assert_eq!(successes("(a?b", 0, 1000)[0], (8, vec![(5, Change::Insert(CLOSE))]));
}

#[test]
fn the_search_stops_at_its_limits() {
    assert_eq!(successes("((", 0, 1000), []);
    assert_eq!(successes("a)bcd", 0, 1), []);
}
