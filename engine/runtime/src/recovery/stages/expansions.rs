//! Macros that the language can expand. Text that parses with them expanded has no error.

use std::ops::ControlFlow::Continue;

use super::{Inquiry, StageFlow};
use crate::language::{Expansion, Language, Terminal};
use crate::machine::{Patch, Probe, Splice};
use crate::recovery::{Fix, FixKind, costs, trial};
use crate::table::lookup::Class;

/// A macro in the text, with what each of its definitions makes of it.
struct MacroUse {
    at: usize,
    expansions: Vec<Expansion>,
    /// It opens a bracket that it does not close, or the reverse.
    is_unbalanced: bool,
}

/// Expands each macro near the error alone, and then those that may only work together.
pub(in crate::recovery) fn expand_macros<L: Language>(
    probe: &mut Probe<'_, L>,
    inquiry: &mut Inquiry,
) -> StageFlow {
    if !probe.may_expand() {
        return Continue(());
    }
    let uses = uses_near_error(probe);
    let horizon = probe.position() + costs::READING_TRIAL;
    let mut best: Option<(usize, Patch)> = None;
    for choice in choices(&uses) {
        let patch = patch(probe, &choice);
        let horizon = horizon.max(patch.end + costs::SHORTEST_TRIAL);
        let reached = trial::expansion_stops_at(probe, &patch, horizon).unwrap_or(usize::MAX);
        if reached >= patch.end && best.as_ref().is_none_or(|it| reached > it.0) {
            best = Some((reached, patch));
        }
        if reached == usize::MAX || probe.budget().is_spent() {
            break;
        }
    }
    let Some((reached, patch)) = best else { return Continue(()) };
    // A reading that gets as far gives a fuller tree.
    let is_proven = reached >= patch.end + usize::from(costs::SHIFTS_TO_SUCCEED);
    let most_cost = if is_proven { costs::PROVEN_READING } else { costs::SURE_READING };
    let reading = trial::other_readings(probe, probe.lowest_editable(), most_cost);
    let gets_as_far =
        |it: &Patch| trial::stops_at(probe, it, horizon).is_none_or(|at| at >= reached);
    inquiry.settle_for(match reading.filter(gets_as_far) {
        Some(patch) => Fix { patch, ..Fix::default() },
        None => Fix { patch, kind: FixKind::Expanding, ..Fix::default() },
    })
}

/// From the error back. Beyond its statement and the one before, only a macro that opens or closes
/// a bracket can be the cause.
fn uses_near_error<L: Language>(probe: &mut Probe<'_, L>) -> Vec<MacroUse> {
    let error = probe.position();
    let lowest = probe.lowest_editable().max(error.saturating_sub(costs::FURTHEST_MACRO));
    let (mut uses, mut statements, mut depth) = (Vec::new(), 0, 0);
    let has_room = probe.reach(error + 1);
    let mut at = error + 1 + usize::from(has_room);
    while at > lowest && uses.len() < 2 * costs::MOST_MACROS && !probe.budget().is_spent() {
        at -= 1;
        let (token, class) = (probe.token(at), probe.class(at));
        if at < error && !token.is(Terminal::DELETED) {
            // The statements in a macro's arguments are a part of the macro's.
            let nesting = if class.is_block_bracket() { 0 } else { class.nesting() };
            depth = (depth - nesting).max(0);
            let ends_statement = class == Class::Terminator || class.is_block_bracket();
            statements += usize::from(ends_statement && depth == 0);
        }
        if !token.is(Terminal::AMBIGUOUS) || !token.is_editable() {
            continue;
        }
        let is_near = statements <= costs::STATEMENTS_OF_MACROS && uses.len() < costs::MOST_MACROS;
        let mut expansions = probe.expansions(at, is_near);
        expansions.retain(|it| is_as_written(probe, at..at + it.covers()));
        let is_unbalanced = expansions.iter().any(|it| is_unbalanced(probe, it));
        if is_unbalanced || (is_near && !expansions.is_empty()) {
            uses.push(MacroUse { at, expansions, is_unbalanced });
        }
    }
    uses
}

fn is_as_written<L: Language>(
    probe: &mut Probe<'_, L>,
    mut tokens: std::ops::Range<usize>,
) -> bool {
    tokens.all(|at| probe.reach(at) && probe.token(at).is_editable())
}

fn is_unbalanced<L: Language>(probe: &Probe<'_, L>, expansion: &Expansion) -> bool {
    expansion.kinds().map(|kind| probe.class_of(kind).nesting()).sum::<isize>() != 0
}

/// Macros to expand together, each list in the order of the text.
fn choices(uses: &[MacroUse]) -> impl Iterator<Item = Vec<(usize, &Expansion)>> {
    let alone = uses.iter().flat_map(|it| it.expansions.iter().map(|one| vec![(it.at, one)]));
    let unbalanced = uses.iter().filter(|it| it.is_unbalanced).collect();
    alone.chain(together(unbalanced)).chain(together(uses.iter().collect()))
}

/// The nearest two, the nearest three and so on.
fn together(uses: Vec<&MacroUse>) -> impl Iterator<Item = Vec<(usize, &Expansion)>> {
    let nearest = (2..=uses.len()).map(move |count| {
        let (all, mut end) = (uses[..count].iter().rev().map(|it| (it.at, &it.expansions[0])), 0);
        // A macro in the arguments of another is expanded with that one.
        let is_outermost = |&(at, it): &(usize, &Expansion)| {
            let reach = end.max(at + it.covers());
            at >= std::mem::replace(&mut end, reach)
        };
        all.filter(is_outermost).collect::<Vec<_>>()
    });
    nearest.filter(|it| it.len() > 1)
}

/// The parser is to get to its `end`: past the error and all of the expansions.
fn patch<L: Language>(probe: &Probe<'_, L>, choice: &[(usize, &Expansion)]) -> Patch {
    let (written, first) = (probe.input().tokens(), choice[0].0);
    let (mut tokens, mut next) = (Vec::new(), first);
    for &(at, expansion) in choice {
        tokens.extend(&written[next..at]);
        next = at + expansion.covers();
        tokens.extend(expansion.in_place_of(&written[at..next]));
    }
    tokens.iter_mut().for_each(Terminal::forget_reading);
    let (offset, error) = (written[first].start, probe.position());
    let splice =
        Splice { stretch: offset..offset, replaced: first..next, tokens, extras: Vec::new() };
    // The guesses before a macro have looked at it.
    let start = first.min(error).saturating_sub(costs::GUESSES_BEFORE_MACRO);
    let (start, end) = (start.max(probe.lowest_editable()), next.max(error + 1));
    Patch { start, end, splice: Some(Box::new(splice)), ..Patch::default() }
}
