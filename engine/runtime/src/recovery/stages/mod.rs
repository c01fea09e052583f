//! The sources of fixes. Each enters what it finds in the ranking, and may end the inquiry.

mod blocks;
mod brackets;
mod characters;
mod comments;
mod expansions;
mod fallback;
mod foreign;
mod line_end;
mod mistakes;
mod nearby;
mod quotes;
mod rewrites;

use std::ops::ControlFlow;

pub(super) use blocks::{bracket_block, mend_far_keyword};
pub(super) use brackets::move_far_bracket;
pub(super) use expansions::expand_macros;
pub(super) use fallback::skip_ahead;
pub(super) use line_end::finish_line;
pub(super) use nearby::{reread_statement, search_edits};
pub(super) use quotes::mend_quotes;
pub(super) use rewrites::rewrite_nearby;

use super::ranking::{Candidate, Ranking};
use super::{Fix, costs, verdict};
use crate::language::Language;
use crate::machine::Probe;

/// `Break` says that no later stage can do better.
pub(super) type Stage<L> = fn(&mut Probe<'_, L>, &mut Inquiry) -> StageFlow;
type StageFlow = ControlFlow<()>;

/// What the stages have found out about one error.
pub(super) struct Inquiry {
    ranking: Ranking,
    search_steps: usize,
    /// The search was cut short, so a rival may be missing.
    is_cut_short: bool,
    suspects_brackets: bool,
    is_low_on_budget: bool,
    /// Too many errors have had no repair that helps, so only other readings are looked for.
    is_dense: bool,
}

impl Inquiry {
    pub(super) fn new<L: Language>(probe: &mut Probe<'_, L>, is_dense: bool) -> Self {
        let affordable = costs::search_steps(probe.budget().left());
        let search_steps = probe.options().repair_steps.min(affordable);
        Inquiry {
            ranking: Ranking::new(probe),
            search_steps,
            is_cut_short: false,
            suspects_brackets: false,
            is_low_on_budget: probe.budget().left() < costs::LOW_BUDGET && !probe.is_island(),
            is_dense,
        }
    }

    pub(super) fn into_fixes<L: Language>(self, probe: &mut Probe<'_, L>) -> Vec<Fix> {
        if probe.needs_earlier_text() {
            return Vec::new();
        }
        let is_near = |at: usize| at < probe.position() + costs::SAME_SLIP;
        let helps = |it: &Candidate| !it.fix.is_lossy && !it.stuck_at.is_some_and(is_near);
        if self.is_low_on_budget && !self.ranking.candidates().iter().any(helps) {
            probe.budget().fine();
        }
        let fixes = verdict::choose(probe, self.ranking.into_candidates(), !self.is_cut_short);
        let needs_repair = fixes.first().is_none_or(Fix::is_repair);
        if needs_repair && self.is_dense && probe.options().recover {
            return Vec::from_iter(fallback::skip_dense(probe));
        }
        fixes
    }

    fn settle_for(&mut self, fix: Fix) -> StageFlow {
        self.ranking.settle_for(fix);
        ControlFlow::Break(())
    }
}
