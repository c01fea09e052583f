//! Choosing among the fixes that get past an error, by what becomes of the text round it.

use super::layout::Indentation;
use super::{Fix, costs, harm, prices, reach, trial, verdict};
use crate::language::Language;
use crate::machine::{Patch, Probe};

pub(super) struct Candidate {
    pub(super) fix: Fix,
    /// The fix's cost and that of its trial.
    pub(super) total_cost: u32,
    pub(super) misfit: u32,
    /// The part of that which another fix from the search could avoid.
    pub(super) near_misfit: u32,
    pub(super) stuck_at: Option<usize>,
    /// Its stage has judged it.
    pub(super) is_tried: bool,
}

impl Candidate {
    /// One whose stage has already tried it, and added the result to its cost.
    pub(super) fn tried(fix: Fix) -> Candidate {
        Candidate {
            total_cost: fix.cost,
            fix,
            misfit: 0,
            near_misfit: 0,
            stuck_at: None,
            is_tried: true,
        }
    }

    /// How far behind it a fix may be and still matter. Only a repair has its rivals weighed.
    fn margin(&self) -> u32 {
        if self.fix.is_repair() { costs::WITHIN_REACH } else { costs::RUNNER_UP }
    }

    /// No fix that is dearer than this is worth finding.
    fn bound(&self) -> u32 {
        let trial = (self.total_cost - self.fix.cost).min(costs::RELAPSE_SLACK);
        let layout = costs::misfit(self.near_misfit, 0, 0).min(costs::MISFIT_SLACK);
        self.fix.cost + (trial + layout).max(self.margin())
    }

    /// Whether it stays well ahead of a fix with this cost and misfit, however that one's trial goes.
    fn outclasses(&self, cost: u32, misfit: u32) -> bool {
        self.misfit <= misfit
            && self.total_cost + self.margin()
                < cost + (misfit - self.misfit).min(costs::SURE_MISFIT)
    }
}

pub(super) struct Ranking {
    candidates: Vec<Candidate>,
    bound: u32,
    /// The stretch that candidates are compared on, once one is judged.
    layout: Option<Indentation>,
    /// How far it reaches on either side of the error, at most.
    view: usize,
    is_cut_off: bool,
}

impl Ranking {
    pub(super) fn new<L: Language>(probe: &mut Probe<'_, L>) -> Ranking {
        let (bound, view) = (probe.options().max_repair_cost, costs::view(probe.budget().left()));
        Ranking {
            candidates: Vec::new(),
            bound,
            layout: None,
            view,
            is_cut_off: harm::is_cut_off(probe),
        }
    }

    pub(super) fn candidates(&self) -> &[Candidate] {
        &self.candidates
    }

    /// The dearest fix that could still win.
    pub(super) fn bound(&self) -> u32 {
        self.bound
    }

    /// Has a reparse start again at once if judging fixes will take text before its start.
    pub(super) fn foresee<L: Language>(&self, probe: &mut Probe<'_, L>) {
        probe.foresee(|it| reach::anchor(it, self.view).min(reach::habits(it, self.view).start));
    }

    pub(super) fn layout<L: Language>(&mut self, probe: &mut Probe<'_, L>) -> &Indentation {
        self.layout.get_or_insert_with(|| {
            let start = reach::anchor(probe, self.view);
            let end = reach::horizon(probe, costs::LONGEST_TRIAL.min(self.view));
            probe.budget().spend((end - start) / costs::MEASURED_PER_STEP);
            Indentation::new(probe, start..end)
        })
    }

    /// Weighs a fix by layout and by a trial. `None` if it may not be made, or another is better.
    pub(super) fn judge<L: Language>(
        &mut self,
        probe: &mut Probe<'_, L>,
        fix: Fix,
    ) -> Option<Candidate> {
        self.judge_by(probe, fix, trial::stops_at)
    }

    /// The same, with a `trial` that says where a patch stops short of a horizon.
    pub(super) fn judge_by<'a, L: Language>(
        &mut self,
        probe: &mut Probe<'a, L>,
        mut fix: Fix,
        trial: impl FnOnce(&mut Probe<'a, L>, &Patch, usize) -> Option<usize>,
    ) -> Option<Candidate> {
        if self.is_cut_off && !harm::only_adds(&fix) {
            return None;
        }
        fix.is_lossy = harm::loses_text(probe, &fix);
        fix.cost += if fix.is_lossy { costs::LOSSY } else { 0 };
        let (error, layout) = (probe.position(), self.layout(probe));
        let near =
            fix.patch.start.min(error.saturating_sub(costs::LEAST_VIEW))..error + costs::NEAR_AFTER;
        let (mut misfit, mut near_misfit, view) = (0, 0, layout.range());
        let walked = layout.walk(&verdict::changes(probe, &fix), probe.table(), |it| {
            misfit += it.weight;
            near_misfit += if near.contains(&it.at) { it.weight } else { 0 };
        });
        probe.budget().spend(costs::LEAST_VIEW + walked / costs::SCANNED_PER_STEP);
        if self.candidates.iter().any(|rival| rival.outclasses(fix.cost, misfit)) {
            return None;
        }
        let stuck_at = trial(probe, &fix.patch, view.end);
        let relapse =
            stuck_at.map_or(0, |at| match (error + 1..at).any(|it| probe.starts_line(it)) {
                true => costs::later_relapse(at - error),
                false => costs::relapse(at.saturating_sub(error)),
            });
        Some(Candidate {
            total_cost: fix.cost + relapse + prices::moving_continued(probe, &fix.patch.changes),
            misfit,
            near_misfit,
            stuck_at,
            is_tried: false,
            fix,
        })
    }

    pub(super) fn enter(&mut self, candidate: Candidate) {
        if !candidate.is_tried {
            self.bound = self.bound.min(candidate.bound());
        }
        self.candidates.push(candidate);
    }

    /// Drops all the candidates for a fix that needs no comparison.
    pub(super) fn settle_for(&mut self, fix: Fix) {
        self.candidates = vec![Candidate::tried(fix)];
    }

    /// The candidates, with layout in their scores.
    pub(super) fn into_candidates(mut self) -> Vec<Candidate> {
        let lines = self.layout.map_or(0, |layout| layout.lines());
        let least = self.candidates.iter().map(|it| it.misfit).min().unwrap_or(0);
        for candidate in &mut self.candidates {
            candidate.total_cost += costs::misfit(candidate.misfit - least, least, lines);
        }
        self.candidates
    }
}
