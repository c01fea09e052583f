//! Macros that the language can expand. Text that parses with them expanded has no error.

use super::{Fix, FixKind, costs, limits, reach, trial};
use crate::language::{Expansion, Language, Terminal};
use crate::machine::{Patch, Probe, Splice};
use crate::table::lookup::Class;

/// The most near ones that are tried for one error. As many far ones are.
const MOST_MACROS: usize = 8;
/// Once an expansion has shown the text to be valid, a reading up to this cost is taken instead.
const PROVEN_READING: u32 = 18;
/// The readings of so many tokens before a macro are guessed again, with its expansion in sight.
const GUESSES_BEFORE_MACRO: usize = 3;

/// A macro in the text, with what each of its definitions makes of it.
struct MacroUse {
    at: usize,
    expansions: Vec<Expansion>,
    /// How many more brackets it opens than it closes.
    nesting: isize,
}

/// Expands each macro near the error alone, and then those that may only work together.
pub(super) fn fix<L: Language>(probe: &mut Probe<'_, L>, may_be_far: bool) -> Option<Fix> {
    if !probe.may_expand() || probe.needs_earlier_text() {
        return None;
    }
    let uses = uses_before_error(probe, may_be_far);
    let horizon = probe.position() + limits::READING_TRIAL;
    let mut best: Option<(usize, Patch)> = None;
    for choice in choices(&uses) {
        let patch = patch(probe, &choice);
        let horizon = horizon.max(patch.end + limits::SHORTEST_TRIAL);
        let reached = trial::expansion_stops_at(probe, &patch, horizon).unwrap_or(usize::MAX);
        if reached >= patch.end && best.as_ref().is_none_or(|it| reached > it.0) {
            best = Some((reached, patch));
        }
        if reached == usize::MAX || probe.budget().is_spent() {
            break;
        }
    }
    let (reached, patch) = best?;
    // A reading that gets as far gives a fuller tree.
    let is_proven = reached >= patch.end + usize::from(limits::SHIFTS_TO_SUCCEED);
    let most_cost = if is_proven { PROVEN_READING } else { costs::SURE_READING };
    let reading = trial::other_readings(probe, probe.lowest_editable(), most_cost);
    let gets_as_far =
        |it: &Patch| trial::stop(probe, it, horizon).is_none_or(|it| it.at >= reached);
    Some(match reading.filter(gets_as_far) {
        Some(patch) => Fix { patch, ..Fix::default() },
        None => Fix { patch, kind: FixKind::Expanding, ..Fix::default() },
    })
}

/// From the error back. Beyond its statement and the one before, only a macro that opens or closes
/// a bracket can be the cause. For an error in a block, it is in the same top-level item.
fn uses_before_error<L: Language>(probe: &mut Probe<'_, L>, may_be_far: bool) -> Vec<MacroUse> {
    let (error, lowest) = (probe.position(), probe.lowest_editable());
    let furthest = match may_be_far && probe.has_bracket_macros() {
        true if is_in_block(probe) => reach::anchor(probe, usize::MAX),
        true => lowest,
        false => error,
    };
    let (mut uses, mut statements, mut depth) = (Vec::<MacroUse>::new(), 0, 0);
    let has_room = probe.reach(error + 1);
    let mut at = error + 1 + usize::from(has_room);
    while at > lowest && !probe.budget().is_spent() {
        at -= 1;
        let (token, class) = (probe.token(at), probe.class(at));
        if at < error && !token.is(Terminal::DELETED) {
            // The statements in a macro's arguments are a part of the macro's.
            let nesting = if class.is_block_bracket() { 0 } else { class.nesting() };
            depth = (depth - nesting).max(0);
            let ends_statement = class == Class::Terminator || class.is_block_bracket();
            statements += usize::from(ends_statement && depth == 0);
        }
        let is_near = statements <= 1 && at + limits::LONGEST_TRIAL > error;
        if !is_near && at < furthest {
            break;
        }
        if !token.is(Terminal::AMBIGUOUS) || !token.is_editable() {
            continue;
        }
        let mut expansions = probe.expansions(at, is_near);
        expansions.retain(|it| is_as_written(probe, at..at + it.covers()));
        let mut nestings = expansions.iter().map(|it| nesting_of(probe, it));
        let nesting = nestings.find(|&it| it != 0).unwrap_or(0);
        // Far trials are dear, and two macros that match each other are not the cause.
        let is_far = |at: usize| at + limits::LONGEST_TRIAL <= error;
        if nesting > 0 && uses.pop_if(|it| is_far(it.at) && it.nesting == -nesting).is_some() {
            continue;
        }
        // Constants are many and seldom the cause, so only the nearest of them count.
        let is_wanted = |it: &Expansion| uses.len() < MOST_MACROS || has_statement(probe, it);
        if nesting != 0 || (is_near && expansions.iter().any(is_wanted)) {
            if uses.len() == 2 * MOST_MACROS {
                probe.blame(at, "the limit on the macros that are tried at one error");
                break;
            }
            uses.push(MacroUse { at, expansions, nesting });
        }
    }
    uses
}

fn is_in_block<L: Language>(probe: &Probe<'_, L>) -> bool {
    reach::openers(probe, probe.position()).any(|it| probe.class_of(it.1) == Class::BlockOpener)
}

fn is_as_written<L: Language>(
    probe: &mut Probe<'_, L>,
    mut tokens: std::ops::Range<usize>,
) -> bool {
    tokens.all(|at| probe.reach(at) && probe.token(at).is_editable())
}

fn has_statement<L: Language>(probe: &Probe<'_, L>, expansion: &Expansion) -> bool {
    let is_operand = |kind| !matches!(probe.class_of(kind), Class::Terminator | Class::Keyword);
    !expansion.kinds().all(is_operand)
}

fn nesting_of<L: Language>(probe: &Probe<'_, L>, expansion: &Expansion) -> isize {
    expansion.kinds().map(|kind| probe.class_of(kind).nesting()).sum()
}

/// Macros to expand together, each list in the order of the text.
fn choices(uses: &[MacroUse]) -> impl Iterator<Item = Vec<(usize, &Expansion)>> {
    let alone = uses.iter().flat_map(|it| it.expansions.iter().map(|one| vec![(it.at, one)]));
    let unbalanced = uses.iter().filter(|it| it.nesting != 0).collect();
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
    let start = first.min(error).saturating_sub(GUESSES_BEFORE_MACRO);
    let (start, end) = (start.max(probe.lowest_editable()), next.max(error + 1));
    Patch { start, end, splice: Some(Box::new(splice)), ..Patch::default() }
}
