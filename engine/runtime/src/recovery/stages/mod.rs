//! The sources of fixes. Each enters what it finds in the ranking, and may end the inquiry.

mod brackets;
mod fallback;
mod line_end;
mod nearby;
mod quotes;

use std::ops::ControlFlow;

pub(super) use brackets::move_far_bracket;
pub(super) use fallback::skip_ahead;
pub(super) use line_end::finish_line;
pub(super) use nearby::{search_edits, search_sure_readings};
pub(super) use quotes::close_quote;

use super::ranking::Ranking;
use super::search::Search;
use super::{Fix, costs};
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
}

impl<'a, L: Language> Inquiry<'a, L> {
    pub(super) fn new(probe: &mut Probe<'a, L>) -> Self {
        let affordable = costs::search_steps(probe.credit().left());
        let search_steps = probe.options().repair_steps.min(affordable);
        Inquiry { ranking: Ranking::new(probe), search: None, search_steps }
    }

    pub(super) fn into_fixes(self) -> Vec<Fix> {
        self.ranking.into_fixes()
    }

    fn settle_for(&mut self, fix: Fix) -> Next {
        self.ranking.settle_for(fix);
        ControlFlow::Break(())
    }
}
