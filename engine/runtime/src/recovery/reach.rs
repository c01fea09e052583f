//! How far before and after an error recovery looks.

use std::ops::Range;

use super::{costs, prices};
use crate::language::{Language, Terminal, spacing};
use crate::machine::Probe;
use crate::raw::Symbol;
use crate::table::lookup::Class;

/// The places to search from, leading back from the error.
pub(super) fn search_starts<L: Language>(probe: &mut Probe<'_, L>, lowest: usize) -> Vec<usize> {
    starts(probe, lowest, false)
}

/// Those of them that come after the last terminator.
pub(super) fn starts_in_statement<L: Language>(probe: &mut Probe<'_, L>) -> Vec<usize> {
    starts(probe, 0, true)
}

fn starts<L: Language>(probe: &mut Probe<'_, L>, lowest: usize, is_near: bool) -> Vec<usize> {
    let error = probe.position();
    let floor = lowest.max(probe.lowest_editable());
    let lowest = floor.max(error.saturating_sub(costs::FURTHEST_START));
    let (mut starts, mut closed, mut at, mut statements) = (vec![error], 0usize, error, 0);
    // Whether the token after `at` is a bracket that is still open at the error.
    let mut is_left_open = false;
    while at > lowest
        && starts.len() < costs::ALL_STARTS + costs::OUTER_STARTS + costs::ENCLOSING_STARTS
        && statements < costs::STATEMENTS_BACK
        && !(is_near && probe.class(at - 1) == Class::Terminator)
    {
        at -= 1;
        if probe.token(at).is(Terminal::DELETED) && error - at > costs::ALL_STARTS {
            break;
        }
        let class = probe.class(at);
        let encloses = std::mem::replace(&mut is_left_open, class.opens() && closed == 0);
        closed = closed.saturating_sub(class.opens().into());
        let heads_bracket = || {
            (encloses || starts.len() < costs::ALL_STARTS + costs::OUTER_STARTS)
                && probe.class(at + 1) == Class::Opener
                && probe.token(at).is(Terminal::AMBIGUOUS)
        };
        if error - at < costs::NEAR_STARTS
            || (closed == 0 && (starts.len() < costs::ALL_STARTS || heads_bracket()))
        {
            starts.push(at);
        }
        let ends_statement = class == Class::Terminator || class.is_block_bracket();
        statements += usize::from(ends_statement && error - at >= costs::VERY_NEAR);
        closed += usize::from(class.closes());
    }
    let doubts: Vec<usize> =
        probe.failed_forks().filter(|it| (floor..error).contains(it)).collect();
    if !doubts.is_empty() {
        starts.extend(doubts);
        starts.sort_unstable_by(|a, b| b.cmp(a));
        starts.dedup();
    }
    starts
}

/// The start of the top-level item that holds the last block before the error.
pub(super) fn anchor<L: Language>(probe: &Probe<'_, L>, view: usize) -> usize {
    let lowest = probe.lowest_editable().max(probe.position().saturating_sub(view));
    let (mut depth, mut has_seen_block) = (open_brackets(probe), false);
    let mut at = probe.position();
    while at > lowest {
        at -= 1;
        if probe.token(at).is(Terminal::DELETED) {
            continue;
        }
        let class = probe.class(at);
        depth = (depth + usize::from(class.closes())).saturating_sub(class.opens().into());
        has_seen_block |= class == Class::BlockOpener;
        if depth == 0 && has_seen_block && starts_top_level_item(probe, at) {
            break;
        }
    }
    at
}

/// The tokens that habits are learnt from. Most come after the error, where the text has as many,
/// since a reparse has only to lex those.
pub(super) fn habits<L: Language>(probe: &mut Probe<'_, L>, view: usize) -> Range<usize> {
    let (error, after) = (probe.position(), view.min(costs::HABIT_TOKENS - costs::HABITS_BEFORE));
    probe.reach(error + after - 1);
    let end = probe.input().tokens().len().min(error + after);
    let before = view.min(costs::tokens_for_habits(end - error));
    probe.lowest_editable().max(error.saturating_sub(before))..end
}

/// Where trials end: just inside the next top-level item, if that comes soon enough.
pub(super) fn horizon<L: Language>(probe: &mut Probe<'_, L>, longest: usize) -> usize {
    let (error, mut depth) = (probe.position(), open_brackets(probe));
    let mut end = error + longest;
    let mut at = error;
    while at < end && probe.reach(at) {
        if depth == 0 && at >= error + costs::SHORTEST_TRIAL && starts_top_level_item(probe, at) {
            end = end.min(at + costs::SHORTEST_TRIAL);
        }
        let class = probe.class(at);
        depth = (depth + usize::from(class.opens())).saturating_sub(class.closes().into());
        at += 1;
    }
    at
}

fn starts_top_level_item<L: Language>(probe: &Probe<'_, L>, at: usize) -> bool {
    let class = probe.class(at);
    (matches!(probe.class(at - 1), Class::Terminator | Class::BlockCloser)
        || prices::has_lines(probe))
        && !class.is_bracket()
        && probe.starts_line(at)
        && spacing::margin(probe.text(), probe.token(at).start).is_empty()
}

fn open_brackets<L: Language>(probe: &Probe<'_, L>) -> usize {
    let balance: isize = stacked_classes(probe, probe.position()).map(Class::nesting).sum();
    balance.max(0) as usize
}

/// The last bracket that is still open before a token.
pub(super) fn innermost_bracket<L: Language>(probe: &Probe<'_, L>, at: usize) -> Option<Class> {
    let mut balance = 0;
    stacked_classes(probe, at).find(|class| {
        balance += class.nesting();
        balance > 0
    })
}

/// The tokens on the stack before the one at `at`, from the top down.
fn stacked_classes<L: Language>(probe: &Probe<'_, L>, at: usize) -> impl Iterator<Item = Class> {
    let stacks = probe.stacks();
    let frames = stacks.down(stacks[probe.cursor(at).config.top]).take(costs::DEEPEST_LOOK);
    frames.filter_map(|frame| match probe.table().raw().symbol_of(frame.state)? {
        Symbol::Token(kind) => Some(probe.class_of(kind)),
        Symbol::Rule(_) => None,
    })
}
