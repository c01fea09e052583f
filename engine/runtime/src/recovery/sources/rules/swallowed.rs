//! Marks that a lexer has taken into a token, as one does that asks the parser what fits. No edit of
//! whole tokens gets at them.

use std::ops::Range;

use crate::language::Language;
use crate::machine::Probe;
use crate::recovery::rewrite::{Cause, Rewrite};
use crate::recovery::{costs, limits};
use crate::table::lookup::Class;

const OPENERS: &str = "([{";
const CLOSERS: &str = ")]}";
const PUNCTUATION: &str = ",;:";
/// The rewrites of one line, and the places at which a lost bracket is tried.
const MOST_REWRITES: usize = 24;
const MOST_PLACES: usize = 6;

pub(super) fn rewrites<L: Language>(probe: &Probe<'_, L>, line: Range<usize>) -> Vec<Rewrite> {
    let (text, mut rewrites) = (probe.text(), Vec::new());
    let Some(last) = line.clone().last().filter(|_| probe.language().is_contextual()) else {
        return rewrites;
    };
    let (start, end) = (probe.token(line.start).start as usize, probe.token(last).end as usize);
    let near = &text[start..text.floor_char_boundary(end.min(start + limits::LONGEST_REST))];
    let near = near.lines().next().unwrap_or_default();
    let holder = |offset: usize| probe.input().index_from(offset as u32 + 1) - 1;
    let is_swallowed = |offset: usize| {
        let at = holder(offset);
        let before = probe.token(at - 1);
        offset < probe.token(at).end as usize
            && (probe.class(at) == Class::Operand || before.start == before.end)
    };
    let mut add = |range: Range<usize>, new: &str, cost: u32| {
        rewrites.push(Rewrite::new(Cause::Swallowed, cost, [(range, new)]))
    };
    let (openers, closers) = unpaired(near);
    for (own, others, sort, partners) in
        [(&openers, &closers, OPENERS, CLOSERS), (&closers, &openers, CLOSERS, OPENERS)]
    {
        for &(at, nth) in own.iter().rev().take(limits::BESIDE) {
            if is_swallowed(start + at) {
                add(start + at..start + at + 1, "", costs::USUAL_EDIT);
                // A partner on the line tells which bracket was meant.
                let is_meant = |&it: &usize| {
                    it != nth && (others.is_empty() || others.iter().any(|other| other.1 == it))
                };
                for other in (0..sort.len()).filter(is_meant) {
                    add(start + at..start + at + 1, &sort[other..=other], costs::USUAL_EDIT);
                }
            }
            let is_inside = |&it: &usize| {
                let token = probe.token(holder(start + it));
                (token.start as usize) < start + it
                    && start + it < token.end as usize
                    && is_edge(near, it)
            };
            let places: Vec<usize> = match sort == OPENERS {
                true => (at + 2..near.len()).filter(is_inside).take(MOST_PLACES).collect(),
                false => (1..at).rev().filter(is_inside).take(MOST_PLACES).collect(),
            };
            for place in places {
                add(start + place..start + place, &partners[nth..=nth], costs::USUAL_EDIT);
            }
        }
    }
    let is_alone =
        |&(at, _): &(usize, &str)| near[at + 1..].chars().next().is_none_or(char::is_whitespace);
    for (at, mark) in near.match_indices(|it| PUNCTUATION.contains(it)).filter(is_alone) {
        for other in PUNCTUATION.matches(|_| is_swallowed(start + at)).filter(|&it| it != mark) {
            add(start + at..start + at + 1, other, costs::USUAL_EDIT);
        }
    }
    rewrites.truncate(MOST_REWRITES);
    rewrites
}

/// Whether the characters on either side of an offset could belong to two tokens.
fn is_edge(line: &str, at: usize) -> bool {
    let Some((before, after)) = line.split_at_checked(at) else { return false };
    let is_word = |it: char| it.is_alphanumeric() || it == '_';
    !(before.ends_with(' ') || before.ends_with(is_word) && after.starts_with(is_word))
}

/// The offset of a bracket, and which of the three it is.
type Unpaired = (usize, usize);

/// The openers and the closers that have no partner on the line.
fn unpaired(line: &str) -> (Vec<Unpaired>, Vec<Unpaired>) {
    let (mut openers, mut closers): (Vec<Unpaired>, _) = Default::default();
    for (at, mark) in line.char_indices() {
        openers.extend(OPENERS.find(mark).map(|nth| (at, nth)));
        if let Some(nth) = CLOSERS.find(mark) {
            match openers.iter().rposition(|it| it.1 == nth) {
                Some(partner) => _ = openers.remove(partner),
                None => Vec::push(&mut closers, (at, nth)),
            }
        }
    }
    (openers, closers)
}
