//! Choosing among tokens that overlap, by what the parser can take (Van Wyk and Schwerdfeger,
//! "Context-Aware Scanning", 2007).

use std::cmp::Reverse;

use crate::language::{Sink, Terminal};
use crate::raw::Action;
use crate::{Table, TokenKind};

/// The longest ordinary token inside a string, in bytes.
const LONGEST_IN_STRING: usize = 64;

/// Among tokens of one length, the earlier of these wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Priority {
    Literal,
    Contextual,
    Pattern,
}

/// Whether the text of a string can come next, in which there is no trivia.
pub(super) fn is_in_string(table: &Table, sink: &mut Sink<'_, ()>) -> bool {
    let mut verbatim = table.raw().lexing.contextual.iter().filter(|it| it.is_verbatim);
    sink.parser_state().is_some_and(|state| table.lookup().rules.may_take_verbatim(state))
        && verbatim.any(|it| sink.fits(it.kind))
}

/// The token at the sink's offset inside a string, if any fits.
pub(super) fn in_string(table: &Table, sink: &mut Sink<'_, ()>) -> Option<Terminal> {
    // What starts here outside a string may be long, and only its first few bytes can matter.
    let (start, end) = (sink.offset(), sink.offset() + LONGEST_IN_STRING);
    let within = Terminal::new(TokenKind::UNKNOWN, start..sink.text().floor_char_boundary(end));
    sink.depends_on(within.end as usize);
    longest_fit(table, sink, within, Vec::with_capacity(4), true)
}

/// The token that the parser wants in the place of an `ordinary` one, if that is another. An
/// ordinary token that is not whole cannot be taken.
pub(super) fn in_place_of(
    table: &Table,
    sink: &mut Sink<'_, ()>,
    ordinary: Terminal,
    is_whole: bool,
) -> Option<Terminal> {
    let (rules, first) = (&table.lookup().rules, sink.text().as_bytes()[ordinary.start as usize]);
    let may_split = rules.traits(ordinary.kind).may_split;
    if !may_split && !rules.has_rivals(sink.parser_state()?, || first) {
        return None;
    }
    let candidates = Vec::from_iter(is_whole.then_some((priority(table, ordinary.kind), ordinary)));
    longest_fit(table, sink, ordinary, candidates, may_split).filter(|it| !it.is_same(&ordinary))
}

/// Adds to the candidates the contextual tokens that start where `ordinary` does, and perhaps its
/// ordinary prefixes. Returns the longest that fits.
fn longest_fit(
    table: &Table,
    sink: &mut Sink<'_, ()>,
    ordinary: Terminal,
    mut candidates: Vec<(Priority, Terminal)>,
    may_split: bool,
) -> Option<Terminal> {
    let (start, state) = (ordinary.start as usize, sink.parser_state()?);
    let has_action = |kind: TokenKind| table.raw().action_at(state, kind) != Action::Error;
    sink.scan(table, |scanner| {
        scanner.contextual(has_action, start, |kind, end| {
            candidates.push((Priority::Contextual, Terminal::new(kind, start..end)));
        });
        if may_split {
            scanner.shorter(ordinary.range(), |kind, end| {
                candidates.push((priority(table, kind), Terminal::new(kind, start..end)));
            });
        }
    });
    candidates.sort_by_key(|&(priority, token)| (Reverse(token.end), priority));
    candidates.into_iter().map(|(_, token)| token).find(|token| {
        let softly = table.lookup().rules.traits(token.kind).softly;
        [token.kind].into_iter().chain(softly).any(|kind| sink.fits(kind))
    })
}

fn priority(table: &Table, kind: TokenKind) -> Priority {
    table.token_literal(kind).map_or(Priority::Pattern, |_| Priority::Literal)
}
