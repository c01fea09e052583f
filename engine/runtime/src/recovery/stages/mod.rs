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
pub(super) use nearby::{search_edits, search_sure_readings};
pub(super) use quotes::mend_quotes;
pub(super) use rewrites::rewrite_nearby;
use rustc_hash::FxHashMap;

use super::ranking::Ranking;
use super::search::{Ground, Search};
use super::{Fix, costs, verdict};
use crate::language::Language;
use crate::machine::Probe;

/// `Break` says that no later stage can do better.
pub(super) type Stage<L> = for<'a> fn(&mut Probe<'a, L>, &mut Inquiry<'a, L>) -> Next;
type Next = ControlFlow<()>;

/// What the stages have found out about one error.
pub(super) struct Inquiry<'a, L: Language> {
    ranking: Ranking,
    /// One stage starts the search, and a later one goes on with it.
    search: Option<Search<Probe<'a, L>>>,
    search_steps: usize,
    /// Where the trials of its fixes have stopped, by what those had come to soon after the error.
    trials: FxHashMap<<Probe<'a, L> as Ground>::Future, Option<usize>>,
    /// The search was cut short, so a rival may be missing.
    is_cut_short: bool,
    suspects_brackets: bool,
}

impl<'a, L: Language> Inquiry<'a, L> {
    pub(super) fn new(probe: &mut Probe<'a, L>) -> Self {
        let affordable = costs::search_steps(probe.credit().left());
        let search_steps = probe.options().repair_steps.min(affordable);
        Inquiry {
            ranking: Ranking::new(probe),
            search: None,
            search_steps,
            trials: FxHashMap::default(),
            is_cut_short: false,
            suspects_brackets: false,
        }
    }

    pub(super) fn into_fixes(self, probe: &mut Probe<'a, L>) -> Vec<Fix> {
        if probe.is_in_vain() {
            return Vec::new();
        }
        verdict::choose(probe, self.ranking.into_candidates(), !self.is_cut_short)
    }

    fn settle_for(&mut self, fix: Fix) -> Next {
        self.ranking.settle_for(fix);
        ControlFlow::Break(())
    }
}
