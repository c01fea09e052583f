//! The search gives its successes in the order of their cost, and the first is a cheapest repair.

use super::{Search, costs, try_change};
use crate::language::{Change, Input, Memory};
use crate::machine::{Cursor, Machine, MachineState, Probe, Progress};
use crate::recovery::limits::{self, SHIFTS_TO_SUCCEED};
use crate::recovery::trial;
use crate::{Options, Table, TokenKind};

const GRAMMARS: [&str; 4] = [
    "start S = 'a' S 'b' | 'c';",
    "start S = item+; item = 'a' 'b' 'c' | 'b' 'a'? 'c' 'c';",
    "start S = X 'c' X; X = 'a' X 'b' X | ;",
    "start S = 'a' X 'a' | 'b' X 'b' | 'a' Y 'b' | 'b' Y 'a'; X = 'c' 'c'; Y = 'c' 'c';",
];
const LONGEST_TEXT: u32 = 5;

/// Whether some sequence of moves succeeds within the budget. Nothing is merged or pruned.
fn succeeds(probe: &mut Probe<'_, Table>, cursor: Cursor, shifts: u8, budget: u32) -> bool {
    if shifts == SHIFTS_TO_SUCCEED || !probe.reach(cursor.at) {
        return true;
    }
    if probe.shift(cursor).is_some_and(|(next, _)| succeeds(probe, next, shifts + 1, budget)) {
        return true;
    }
    let kinds = (0..probe.table().raw().tokens.len() as u16).map(TokenKind);
    let additions = kinds.flat_map(|kind| [Change::Insert(kind), Change::Replace(kind)]);
    additions.chain([Change::Delete]).any(|change| {
        let left =
            costs::change(probe, cursor.at, change).and_then(|cost| budget.checked_sub(cost));
        let next = left.and_then(|left| Some((try_change(probe, cursor, change)?, left)));
        next.is_some_and(|(next, left)| succeeds(probe, next, 0, left))
    })
}

/// Returns false if the text is valid.
fn compare(table: &Table, text: &str, options: &Options) -> bool {
    let mut state =
        MachineState::new(table.raw().starts[0].state, Input::from_start(), Memory::default());
    let mut machine = Machine::new(table, text, options, &mut state);
    if machine.advance(usize::MAX) != Progress::Stuck {
        return false;
    }
    let probe = &mut machine.probe();
    let error = probe.cursor(probe.position());
    let mut search = Search::new(probe, &[error.at], None);
    let found = search.next(probe, u32::MAX, usize::MAX).expect("any text has a repair");
    let fix = search.fix(found);
    assert!(!succeeds(probe, error, 0, fix.cost - 1), "{fix:?} is too dear for {text}");
    // Closing what is open between lines has a discount, which single moves do not get.
    let is_completion = fix.patch.changes.iter().any(|&(at, _)| probe.starts_line(at));
    // Nor need a repair get further than the next slip, if that is at the end.
    let stop = trial::stop(probe, &fix.patch, error.at + limits::NEAR);
    let is_completion = is_completion || stop.is_some_and(|it| probe.starts_line(it.at));
    assert!(is_completion || succeeds(probe, error, 0, fix.cost), "{fix:?} fails on {text}");
    true
}

#[test]
fn the_first_success_has_the_least_cost() {
    let mut compared = 0;
    for grammar in GRAMMARS {
        let table = table(grammar);
        let kinds = ["a", "b", "c"].map(|name| table.token(name).unwrap());
        for (insertions, deletions) in [([5, 5, 5], [5, 5, 5]), ([4, 9, 6], [8, 4, 7])] {
            let options = Options {
                insert_costs: kinds.into_iter().zip(insertions).collect(),
                delete_costs: kinds.into_iter().zip(deletions).collect(),
                ..Options::default()
            };
            for length in 0..=LONGEST_TEXT {
                for number in 0..3usize.pow(length) {
                    let letter = |place| ['a', 'b', 'c'][number / 3usize.pow(place) % 3];
                    let text: String = (0..length).map(letter).collect();
                    compared += usize::from(compare(&table, &text, &options));
                }
            }
        }
    }
    assert!(compared > 2800, "only {compared} texts have errors");
}

/// The generator links another build of this crate, so the table comes over as bytes.
fn table(grammar: &str) -> Table {
    Table::from_bytes(&lrmend_gen::table(grammar).unwrap().to_bytes()).unwrap()
}

/// The costs and places of the successes, for a search from up to `back` tokens before the error.
fn successes(text: &str, back: usize, steps: usize) -> Vec<(u32, usize)> {
    let table = table("start S = item*; item = 'a' | '(' item* ')';");
    let (options, start) = (Options::default(), table.raw().starts[0].state);
    let mut state = MachineState::new(start, Input::from_start(), Memory::default());
    let mut machine = Machine::new(&table, text, &options, &mut state);
    assert_eq!(machine.advance(usize::MAX), Progress::Stuck);
    let probe = &mut machine.probe();
    let starts: Vec<usize> = (probe.position() - back..=probe.position()).rev().collect();
    let mut search = Search::new(probe, &starts, None);
    let next = || search.next(probe, 11, steps).map(|path| search.fix(path));
    std::iter::from_fn(next).map(|fix| (fix.cost, fix.patch.changes[0].0)).collect()
}

#[test]
fn successes_come_in_order_and_an_earlier_start_costs_a_little_more() {
    // Deleting `)` costs 9, and inserting `(` costs 10.
    assert_eq!(successes("aa)aaa", 0, 1000), [(9, 3), (10, 3)]);
    assert_eq!(successes("aa)aaa", 1, 1000), [(9, 3), (10, 3), (11, 2)]);
}

#[test]
fn the_search_stops_at_its_limits() {
    assert_eq!(successes("a)))aaa", 0, 1000), []);
    assert_eq!(successes("a)aaa", 0, 1), []);
}
