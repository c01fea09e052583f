//! Lets repairs of characters near the error compete with those of tokens.

use std::ops::ControlFlow::Continue;
use std::ops::Range;

use super::{Inquiry, StageFlow, characters, comments, foreign, mistakes};
use crate::TokenKind;
use crate::language::Language;
use crate::machine::Probe;
use crate::recovery::ranking::{Candidate, Ranking};
use crate::recovery::rewrite::{Cause, Rewrite};
use crate::recovery::{FixKind, costs};

pub(in crate::recovery) fn rewrite_nearby<L: Language>(
    probe: &mut Probe<'_, L>,
    inquiry: &mut Inquiry,
) -> StageFlow {
    if probe.budget().is_spent() {
        return Continue(());
    }
    let (error, mut rewrites) = (probe.position(), Vec::new());
    let line = line_of(probe, error);
    // What ends a line wrongly shows only at the next one.
    let before =
        (line.start == error && error > probe.lowest_editable()).then(|| line_of(probe, error - 1));
    for line in before.into_iter().chain([line.clone()]) {
        rewrites.extend(mistakes::rewrites(probe, line.clone()));
        for at in line.start.max(error.saturating_sub(costs::FOREIGN_BACK))..line.end.min(error + 2)
        {
            rewrites.extend(foreign::rewrites(probe, at));
        }
    }
    if !probe.is_lexed_whole() {
        if !line.is_empty() {
            rewrites.extend(characters::rewrites(probe, line.clone()));
            rewrites.extend(foreign::entities(probe, line.clone()));
        }
        rewrites.extend(comments::rewrites(probe, line));
    }
    enter(probe, &mut inquiry.ranking, rewrites);
    Continue(())
}

/// Enters those that get past both the error and their own text.
pub(super) fn enter<L: Language>(
    probe: &mut Probe<'_, L>,
    ranking: &mut Ranking,
    rewrites: Vec<Rewrite>,
) {
    for rewrite in rewrites {
        if probe.budget().is_spent() || rewrite.cost > probe.options().max_repair_cost {
            continue;
        }
        // The first match of a mistake that lets the line parse is the one.
        let is_twin = |it: &Candidate| matches!(&it.fix.kind, FixKind::Rewriting(other) if other.cause == rewrite.cause);
        if matches!(rewrite.cause, Cause::Known(_))
            && ranking
                .candidates()
                .iter()
                .any(|it| is_twin(it) && it.stuck_at.is_none_or(|at| is_on_later_line(probe, at)))
        {
            continue;
        }
        let Some(fix) = rewrite.into_fix(probe) else { continue };
        let end =
            fix.patch.splice.as_ref().map_or(0, |it| it.replaced.end).max(probe.position() + 1);
        if let Some(candidate) =
            ranking.judge(probe, fix).filter(|it| it.stuck_at.is_none_or(|at| at >= end))
        {
            ranking.enter(candidate);
        }
    }
}

fn is_on_later_line<L: Language>(probe: &Probe<'_, L>, at: usize) -> bool {
    (probe.position() + 1..at.min(probe.input().tokens().len())).any(|it| probe.starts_line(it))
}

/// The tokens on the line of the one at `at`, short of the end of the text.
fn line_of<L: Language>(probe: &mut Probe<'_, L>, at: usize) -> Range<usize> {
    let lowest = probe.lowest_editable().max(at.saturating_sub(costs::LONGEST_LINE));
    let start = (lowest..=at).rev().find(|&it| probe.starts_line(it)).unwrap_or(lowest.min(at));
    if probe.token(at).kind == TokenKind::END {
        return at..at;
    }
    let furthest = at + costs::LONGEST_LINE;
    start
        ..(at + 1..furthest)
            .find(|&it| !probe.reach(it) || probe.starts_line(it))
            .unwrap_or(furthest)
}
