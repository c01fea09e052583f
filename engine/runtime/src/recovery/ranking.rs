//! Choosing among the fixes that get past an error, by what becomes of the text round it.

use super::layout::Layout;
use super::reach::LONGEST_TRIAL;
use super::search::Search;
use super::{Fix, costs};
use crate::language::{Change, Language};
use crate::machine::{Engine, Terminal};
use crate::table::lookup::Class;

const MOST_TRIALS: usize = 64;
/// Steps that a search gets even when the text's budget is spent.
const LEAST_STEPS: usize = 250;
/// Other readings that get this far past the error are taken at once.
const READING_TRIAL: usize = 12;
/// The shortest stretch on either side of the error that candidates are compared on.
const LEAST_VIEW: usize = 16;
/// A second error this close, in the same statement and line, is part of the same slip. It may be
/// further off if the first edit is one that comes in pairs: a bracket, or a mark for another.
const SAME_SLIP: usize = 7;
const SAME_SLIP_IN_PAIR: usize = 48;

struct Candidate {
    fix: Fix,
    /// The fix's cost and that of its trial.
    score: u32,
    misfit: u32,
    /// The part of that which another fix from the search could avoid.
    near_misfit: u32,
    stuck_at: Option<usize>,
}

impl Candidate {
    /// No fix that is dearer than this is worth finding.
    fn bound(&self) -> u32 {
        let trial = (self.score - self.fix.cost).min(costs::RELAPSE_SLACK);
        let layout = costs::misfit(self.near_misfit, 0, 0).min(costs::MISFIT_SLACK);
        self.fix.cost + (trial + layout).max(costs::RUNNER_UP)
    }
}

impl<L: Language> Engine<'_, L> {
    /// The best fix for the current error, followed by its close runners-up.
    pub(super) fn best_fixes(&mut self) -> Vec<Fix> {
        let (error, lowest) = (self.position(), self.lowest_editable());
        if !self.options.recover
            && self.other_readings(lowest, self.options.max_repair_cost).is_none()
        {
            return Vec::new();
        }
        let starts = self.search_starts(lowest);
        let left = self.state.run.credit.left();
        let most_steps = self.options.repair_steps.min((left / 2).max(LEAST_STEPS));
        let mut search = Search::new(self, &starts, true);
        let (mut layout, mut candidates) = (None, Vec::<Candidate>::new());
        let (mut bound, mut has_tried_line_end) = (self.options.max_repair_cost, false);
        loop {
            // Only the surest readings come before an unfinished line.
            let most_cost =
                if has_tried_line_end { bound } else { bound.min(costs::LEAST_EDIT - 1) };
            let Some(path) = search.next(self, most_cost, most_steps) else {
                if std::mem::replace(&mut has_tried_line_end, true) || bound < costs::LEAST_EDIT {
                    break;
                }
                match self.finish_line(lowest) {
                    Some(fix) => return vec![fix],
                    None => continue,
                }
            };
            let fix = search.fix(path);
            let has_failed = |it: &Candidate| {
                it.fix.changes.is_empty()
                    || it.stuck_at.is_some_and(|at| at < error + READING_TRIAL)
            };
            let is_sure = candidates.is_empty() || fix.cost <= costs::SURE_READING;
            let is_reading = fix.changes.is_empty() && is_sure && candidates.iter().all(has_failed);
            if is_reading && self.try_fix(&fix, error + READING_TRIAL).is_none() {
                self.state.run.credit.spend(search.steps);
                return vec![fix];
            }
            let layout = layout.get_or_insert_with(|| self.view(lowest, left));
            let Some(candidate) = self.evaluate(fix, layout, &candidates) else { continue };
            if let Some(obstacle) =
                candidate.stuck_at.filter(|&at| self.is_same_slip(&candidate.fix, at))
            {
                search.extend(path, obstacle);
            }
            bound = bound.min(candidate.bound());
            candidates.push(candidate);
            if candidates.len() == MOST_TRIALS || self.state.run.credit.is_spent() {
                break;
            }
        }
        self.state.run.credit.spend(search.steps);
        if !self.state.run.credit.is_spent() && self.suspects_brackets(&candidates) {
            let layout = layout.get_or_insert_with(|| self.view(lowest, left));
            for fix in self.bracket_fixes(layout, lowest) {
                let candidate = self.evaluate(fix, layout, &candidates);
                candidates.extend(candidate.filter(|it| it.stuck_at.is_none_or(|at| at > error)));
            }
        }
        rank(candidates, layout.map_or(0, |layout| layout.lines))
    }

    /// The stretch that candidates are compared on. It shrinks with the budget.
    fn view(&mut self, lowest: usize, credit: usize) -> Layout {
        let most = (credit / 32).max(LEAST_VIEW);
        let start = self.anchor(lowest.max(self.position().saturating_sub(most)));
        let end = self.horizon(LONGEST_TRIAL.min(most));
        self.state.run.credit.spend((end - start) / 4);
        Layout::new(self, start..end)
    }

    /// Returns `None`, and saves the trial, if one of the `rivals` is sure to be better.
    fn evaluate(&mut self, fix: Fix, layout: &Layout, rivals: &[Candidate]) -> Option<Candidate> {
        let error = self.position();
        let near = fix.start.min(error.saturating_sub(LEAST_VIEW))..error + 2 * LEAST_VIEW;
        let (mut misfit, mut near_misfit) = (0, 0);
        layout.walk(&fix.changes, &self.lookup.classes, |it| {
            misfit += it.weight;
            near_misfit += if near.contains(&it.at) { it.weight } else { 0 };
        });
        self.state.run.credit.spend(LEAST_VIEW + layout.range.len() / 16);
        let is_better = |it: &Candidate| {
            it.misfit <= misfit
                && it.score + costs::RUNNER_UP < fix.cost + (misfit - it.misfit).min(2)
        };
        if rivals.iter().any(is_better) {
            return None;
        }
        let stuck_at = self.try_fix(&fix, layout.range.end);
        let relapse = stuck_at.map_or(0, |at| {
            let is_later = (error + 1..at).any(|it| self.starts_line(it));
            if is_later {
                costs::later_relapse(at - error)
            } else {
                costs::relapse(at.saturating_sub(error))
            }
        });
        Some(Candidate { score: fix.cost + relapse, misfit, near_misfit, stuck_at, fix })
    }

    fn is_same_slip(&self, fix: &Fix, obstacle: usize) -> bool {
        let Some(&(first, change)) = fix.changes.first() else { return false };
        let ends_statement =
            |class: Class| class == Class::Terminator || class == Class::BlockCloser;
        let adds_end = matches!(change, Change::Insert(kind) if ends_statement(self.lookup.classes[kind.0 as usize]));
        let is_boundary =
            |at: usize| at > first && (self.starts_line(at) || ends_statement(self.class(at - 1)));
        let is_bracket = |class: Class| class.opens() || class.closes();
        let is_paired = match change {
            Change::Insert(kind) => is_bracket(self.lookup.classes[kind.0 as usize]),
            Change::Delete => is_bracket(self.class(first)),
            _ => true,
        };
        !adds_end
            && (fix.end..first + if is_paired { SAME_SLIP_IN_PAIR } else { SAME_SLIP })
                .contains(&obstacle)
            && !self.token(obstacle).is(Terminal::UNTERMINATED)
            && !(first..obstacle).any(is_boundary)
    }

    /// False if some fix reaches the horizon with the brackets of blocks as they are.
    fn suspects_brackets(&self, candidates: &[Candidate]) -> bool {
        let is_bracket = |class: Class| class.is_block_bracket() || class.closes();
        let touches_bracket = |&(at, change): &(usize, Change)| match change {
            Change::Insert(kind) => is_bracket(self.lookup.classes[kind.0 as usize]),
            Change::Replace(kind) => {
                is_bracket(self.lookup.classes[kind.0 as usize]) || is_bracket(self.class(at))
            }
            Change::Delete => is_bracket(self.class(at)) || self.class(at) == Class::Outdent,
            Change::Respell(_) => false,
        };
        let best = candidates.iter().min_by_key(|it| it.score + it.misfit);
        best.is_none_or(|it| {
            it.stuck_at.is_some()
                || it.near_misfit > 0 && it.score > costs::SURE_READING
                || it.fix.changes.iter().any(touches_bracket)
        })
    }
}

fn rank(mut candidates: Vec<Candidate>, lines: u32) -> Vec<Fix> {
    let least = candidates.iter().map(|it| it.misfit).min().unwrap_or(0);
    for candidate in &mut candidates {
        candidate.score += costs::misfit(candidate.misfit - least, least, lines);
    }
    candidates.sort_by_key(|it| {
        (it.score, std::cmp::Reverse(it.stuck_at.unwrap_or(usize::MAX)), it.misfit)
    });
    let close = candidates.first().map_or(0, |best| best.score + costs::RUNNER_UP);
    candidates.into_iter().take_while(|it| it.score <= close).map(|it| it.fix).collect()
}
