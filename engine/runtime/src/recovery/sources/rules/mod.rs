//! Rules that rewrite characters. Every language shares them, and its lexer says which apply.

mod comments;
mod literals;
mod mistakes;
mod quotes;
mod spellings;
mod swallowed;

use std::ops::Range;

pub(super) use quotes::{close_far_strings, open_string_ahead, pair_quotes};
pub use spellings::SPELLINGS;

use crate::TokenKind;
use crate::language::Language;
use crate::machine::Probe;
use crate::recovery::ranking::{Candidate, Ranking};
use crate::recovery::rewrite::{Cause, Rewrite};
use crate::recovery::{FixKind, limits};

/// Characters that only look like the language's own need no search, and nor does a line that starts
/// with another language's comment.
pub(super) fn at_first_sight<L: Language>(probe: &mut Probe<'_, L>) -> Option<Ranking> {
    let error = probe.position();
    let is_comment =
        probe.starts_line(error) && comments::starts_one(probe) && !probe.is_lexed_whole();
    let line = (is_comment || probe.token(error).kind == TokenKind::UNKNOWN)
        .then(|| line_of(probe, error))?;
    let rewrites = match is_comment {
        true => comments::on_line(probe, line.clone()),
        false => vec![spellings::lookalikes(probe, error..line.end)?],
    };
    let mut ranking = Ranking::quick(probe, line.start);
    enter(probe, &mut ranking, rewrites);
    Some(ranking).filter(|it| !it.candidates().is_empty())
}

pub(super) fn rewrite_nearby<L: Language>(probe: &mut Probe<'_, L>, ranking: &mut Ranking) {
    if probe.budget().is_spent() {
        return;
    }
    let (error, mut rewrites) = (probe.position(), Vec::new());
    let line = line_of(probe, error);
    for line in line_before(probe, &line).into_iter().chain([line.clone()]) {
        rewrites.extend(mistakes::rewrites(probe, line.clone()));
        rewrites.extend(swallowed::rewrites(probe, line.clone()));
        for at in line.start.max(error.saturating_sub(limits::NEAR))..line.end.min(error + 2) {
            rewrites.extend(spellings::foreign(probe, at));
            rewrites.extend(spellings::split_or_swapped(probe, at));
        }
    }
    rewrites.extend(spellings::lookalikes(probe, error..line.end));
    if !probe.is_lexed_whole() {
        let is_inside_out =
            probe.language().is_contextual() && quotes::spans_lines(probe, line.clone());
        if !line.is_empty() && !is_inside_out {
            rewrites.extend(literals::rewrites(probe, line.clone()));
        }
        rewrites.extend(comments::spoilt_block(probe));
        rewrites.extend(comments::on_line(probe, line));
    }
    enter(probe, ranking, rewrites);
}

/// Tries the language's own spellings for a token that lies far before the error.
pub(super) fn respell<L: Language>(probe: &mut Probe<'_, L>, ranking: &mut Ranking, at: usize) {
    let rewrites = spellings::foreign(probe, at);
    enter(probe, ranking, rewrites);
}

/// Tries the marks inside the tokens of a line that lies far before the error.
pub(super) fn rewrite_line<L: Language>(
    probe: &mut Probe<'_, L>,
    ranking: &mut Ranking,
    at: usize,
) {
    let line = line_of(probe, at);
    let rewrites = swallowed::rewrites(probe, line);
    enter(probe, ranking, rewrites);
}

/// Enters those that get past both the error and their own text.
fn enter<L: Language>(probe: &mut Probe<'_, L>, ranking: &mut Ranking, rewrites: Vec<Rewrite>) {
    for rewrite in rewrites {
        // The first match of a mistake that lets the line parse is the one.
        let is_twin = |it: &Candidate| match &it.fix.kind {
            FixKind::Rewriting(other) if matches!(other.cause, Cause::Known(_)) => {
                other.cause == rewrite.cause && it.stop.is_none_or(|it| it.distance > 1)
            }
            FixKind::Rewriting(other) => other.edits == rewrite.edits,
            _ => false,
        };
        let is_wanted = !probe.budget().is_spent()
            && rewrite.cost <= probe.options().max_repair_cost
            && !ranking.candidates().iter().any(is_twin);
        if let Some(fix) = is_wanted.then(|| rewrite.into_fix(probe)).flatten() {
            let end = fix.patch.splice.as_ref().map_or(0, |it| it.replaced.end);
            ranking.enter(probe, fix, end.max(probe.position() + 1));
        }
    }
}

/// What ends a line wrongly shows only at the start of the next one.
fn line_before<L: Language>(probe: &mut Probe<'_, L>, line: &Range<usize>) -> Option<Range<usize>> {
    let is_early =
        probe.position() < line.start + limits::BESIDE && line.start > probe.lowest_editable();
    is_early.then(|| line_of(probe, line.start - 1))
}

/// The tokens on the line of the one at `at`, short of the end of the text.
pub(super) fn line_of<L: Language>(probe: &mut Probe<'_, L>, at: usize) -> Range<usize> {
    let lowest = probe.lowest_editable().max(at.saturating_sub(limits::LONGEST_LINE));
    let start = (lowest..=at).rev().find(|&it| probe.starts_line(it)).unwrap_or(lowest.min(at));
    if probe.token(at).kind == TokenKind::END {
        return at..at;
    }
    let furthest = at + 2 * limits::LONGEST_LINE;
    let end = (at + 1..furthest).find(|&it| !probe.reach(it) || probe.starts_line(it));
    start..end.unwrap_or(furthest)
}
