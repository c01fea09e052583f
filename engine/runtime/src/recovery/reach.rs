//! How far before and after an error recovery looks.

use std::ops::Range;

use super::{costs, limits};
use crate::TokenKind;
use crate::language::{Language, Terminal, spacing};
use crate::machine::Probe;
use crate::raw::Symbol;
use crate::table::lookup::Class;

/// The search starts from each of the last few tokens, and from some more outside closed brackets.
const NEAR_STARTS: usize = 20;
const ALL_STARTS: usize = 32;
/// After those, only from names that a bracket follows, and then only from those whose bracket is
/// still open. None lies further back than this.
const OUTER_STARTS: usize = 6;
const ENCLOSING_STARTS: usize = 2;
const FURTHEST_START: usize = 1500;
/// It goes back over this many ends of statements, not counting those that are very near.
const STATEMENTS_BACK: usize = 2;
/// Frames that are looked at to count the open brackets.
const DEEPEST_LOOK: usize = 256;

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
    let lowest = floor.max(error.saturating_sub(FURTHEST_START));
    let (mut starts, mut closed, mut at, mut statements) = (vec![error], 0usize, error, 0);
    // Whether the token after `at` is a bracket that is still open at the error.
    let mut is_left_open = false;
    while at > lowest
        && starts.len() < ALL_STARTS + OUTER_STARTS + ENCLOSING_STARTS
        && statements < STATEMENTS_BACK
        && !(is_near && probe.class(at - 1) == Class::Terminator)
    {
        at -= 1;
        if probe.token(at).is(Terminal::DELETED) && error - at > ALL_STARTS {
            break;
        }
        let class = probe.class(at);
        let encloses = std::mem::replace(&mut is_left_open, class.opens() && closed == 0);
        closed = closed.saturating_sub(class.opens().into());
        let heads_bracket = || {
            (encloses || starts.len() < ALL_STARTS + OUTER_STARTS)
                && probe.class(at + 1) == Class::Opener
                && probe.token(at).is(Terminal::AMBIGUOUS)
        };
        if error - at < NEAR_STARTS
            || (closed == 0 && (starts.len() < ALL_STARTS || heads_bracket()))
        {
            starts.push(at);
        }
        let ends_statement = class == Class::Terminator || class.is_block_bracket();
        statements += usize::from(ends_statement && error - at >= NEAR_STARTS / 2);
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
    let (error, after) = (probe.position(), view.min(limits::HABIT_TOKENS - limits::HABITS_BEFORE));
    probe.reach(error + after - 1);
    let end = probe.input().tokens().len().min(error + after);
    let before = view.min(limits::tokens_for_habits(end - error));
    probe.lowest_editable().max(error.saturating_sub(before))..end
}

/// Where trials end: just inside the next top-level item, if that comes soon enough.
pub(super) fn horizon<L: Language>(probe: &mut Probe<'_, L>, longest: usize) -> usize {
    let (error, mut depth) = (probe.position(), open_brackets(probe));
    let mut end = error + longest;
    let mut at = error;
    while at < end && probe.reach(at) {
        if depth == 0 && at >= error + limits::SHORTEST_TRIAL && starts_top_level_item(probe, at) {
            end = end.min(at + limits::SHORTEST_TRIAL);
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
        || costs::has_lines(probe))
        && !class.is_bracket()
        && probe.starts_line(at)
        && spacing::margin(probe.text(), probe.token(at).start).is_empty()
}

fn open_brackets<L: Language>(probe: &Probe<'_, L>) -> usize {
    let nestings = stacked_tokens(probe, probe.position()).map(|it| probe.class_of(it.1).nesting());
    nestings.sum::<isize>().max(0) as usize
}

/// The last bracket that is still open before a token, and where it stands.
pub(super) fn innermost_bracket<L: Language>(
    probe: &Probe<'_, L>,
    at: usize,
) -> Option<(usize, TokenKind)> {
    openers(probe, at).next()
}

/// All that are, from the innermost out.
pub(super) fn openers<L: Language>(
    probe: &Probe<'_, L>,
    at: usize,
) -> impl Iterator<Item = (usize, TokenKind)> {
    let mut closed = 0usize;
    stacked_tokens(probe, at).filter(move |it| {
        let class = probe.class_of(it.1);
        let is_open = class.opens() && closed == 0;
        closed = (closed + usize::from(class.closes())).saturating_sub(class.opens().into());
        is_open
    })
}

/// The tokens on the stack before the one at `at`, from the top down.
fn stacked_tokens<L: Language>(
    probe: &Probe<'_, L>,
    at: usize,
) -> impl Iterator<Item = (usize, TokenKind)> {
    let stacks = probe.stacks();
    let frames = stacks.down(stacks[probe.cursor(at).config.top]).take(DEEPEST_LOOK);
    frames.filter_map(|frame| match probe.table().raw().symbol_of(frame.state)? {
        Symbol::Token(kind) => Some((probe.index_of(frame.first), kind)),
        Symbol::Rule(_) => None,
    })
}
