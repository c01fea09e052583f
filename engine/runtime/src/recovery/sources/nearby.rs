//! Fixes near the error, from Dijkstra's search.

use rustc_hash::FxHashMap;

use crate::language::{Change, Language, Terminal};
use crate::machine::{Patch, Probe};
use crate::recovery::ranking::{Candidate, Effort, Ranking};
use crate::recovery::search::{MergeKey, Search};
use crate::recovery::trial::{self, Relapse};
use crate::recovery::{Fix, costs, limits, reach};
use crate::table::lookup::Class;

/// The fixes that are tried for each effort.
const MOST_TRIALS: usize = 64;
/// Fixes that leave the parser alike so many tokens after the error share one trial.
const JUNCTION: usize = 12;

/// Most stops in valid text are over once one name in their statement is read otherwise.
pub(super) fn reread_statement<L: Language>(probe: &mut Probe<'_, L>) -> Option<Fix> {
    let (starts, most_cost) = (reach::starts_in_statement(probe), costs::LEAST_EDIT - 1);
    let (steps, mut search) =
        (steps(probe), trial::search_for_readings(probe, &starts, most_cost)?);
    while !probe.needs_earlier_text() {
        let fix = search.next(probe, most_cost, steps).map(|path| search.fix(path))?;
        if is_plain_reading(probe, &fix, &[]) {
            return Some(fix);
        }
    }
    None
}

/// One search may take half of what is left, so that the next error still gets its turn.
fn steps<L: Language>(probe: &mut Probe<'_, L>) -> usize {
    (probe.budget().left() / 2).max(limits::LEAST_STEPS).min(probe.options().repair_steps)
}

pub(super) struct Nearby {
    search: Search,
    steps: usize,
    /// Where the trials of fixes have stopped, by what those had come to soon after the error.
    trials: FxHashMap<MergeKey, Option<Relapse>>,
    pub(super) has_moved_brackets: bool,
}

impl Nearby {
    pub(super) fn new<L: Language>(probe: &mut Probe<'_, L>, is_sequel: bool) -> Nearby {
        probe.announce_weighing();
        let (steps, starts) = (steps(probe), reach::search_starts(probe, probe.lowest_editable()));
        let steps = if is_sequel { steps.min(2 * limits::LOW_BUDGET) } else { steps };
        let search = Search::new(probe, &starts, None);
        Nearby { search, steps, trials: FxHashMap::default(), has_moved_brackets: false }
    }

    /// Searches for as long as a fix could still win. Returns one that needs no edit and no comparison.
    pub(super) fn search<'a, L: Language>(
        &mut self,
        probe: &mut Probe<'a, L>,
        ranking: &mut Ranking,
    ) -> Option<Fix> {
        let (search, error, dearest) =
            (&mut self.search, probe.position(), probe.options().max_repair_cost);
        let (mut most_steps, mut tried) = (self.steps.min(limits::REREADING_STEPS), 0);
        while !probe.needs_earlier_text() && tried < MOST_TRIALS {
            let bound = |effort| ranking.bound(error, effort).map_or(dearest, |it| it.min(dearest));
            search.limit(bound(Effort::Wide));
            let Some(path) = search.next(probe, bound(ranking.effort()), most_steps) else {
                if !(most_steps..self.steps).contains(&search.steps()) {
                    break;
                }
                // A reparse makes sure that it has started far enough back to use a long search.
                ranking.foresee(probe);
                most_steps = self.steps;
                continue;
            };
            let fix = search.fix(path);
            if ranking.effort() == Effort::Near
                && is_plain_reading(probe, &fix, ranking.candidates())
            {
                return Some(fix);
            }
            // Most fixes soon leave the parser as another has, and their trials would end alike.
            let trial = |probe: &mut Probe<'a, L>, patch: &Patch, horizon: usize| {
                let junction = error + JUNCTION;
                let future =
                    (junction < horizon).then(|| search.merge_key_at(probe, path, junction));
                let mut trial = || trial::stop(probe, patch, horizon);
                match future.flatten() {
                    Some(future) => *self.trials.entry(future).or_insert_with(trial),
                    None => trial(),
                }
            };
            let Some(Candidate { fix, stop, .. }) = ranking.enter_by(probe, fix, 0, trial) else {
                continue;
            };
            if let Some(stop) = stop.filter(|it| is_same_slip(probe, &fix.patch, it.at)) {
                search.extend(path, stop.at);
            }
            tried += if probe.budget().is_spent() { MOST_TRIALS } else { 1 };
        }
        ranking.is_cut_short = search.steps() >= self.steps || probe.budget().is_spent();
        None
    }
}

/// Whether a fix only reads the text otherwise, gets well past the error, and has no edit to fear.
fn is_plain_reading<L: Language>(
    probe: &mut Probe<'_, L>,
    fix: &Fix,
    rivals: &[Candidate],
) -> bool {
    let horizon = probe.position() + limits::READING_TRIAL;
    let is_harmless =
        |rival: &Candidate| !rival.fix.is_repair() || rival.stop.is_some_and(|it| it.at < horizon);
    fix.patch.changes.is_empty()
        && (rivals.is_empty() || fix.cost <= costs::SURE_READING)
        && rivals.iter().all(is_harmless)
        && trial::stop(probe, &fix.patch, horizon).is_none()
}

/// Whether the token at which a patch's trial stops is a part of the slip that the patch mends: it
/// is near, or in the same statement after an edit that comes in pairs.
fn is_same_slip<L: Language>(probe: &Probe<'_, L>, patch: &Patch, obstacle: usize) -> bool {
    let Some(&(first, change)) = patch.changes.first() else { return false };
    let ends_statement = |class: Class| class == Class::Terminator || class == Class::BlockCloser;
    let is_boundary = |at: usize| probe.starts_line(at) || ends_statement(probe.class(at - 1));
    let adds_end = |&(at, it): &(usize, Change)| {
        at == first && matches!(it, Change::Insert(kind) if ends_statement(probe.class_of(kind)))
    };
    let is_paired = match change {
        Change::Replace(kind)
            if probe.class(first) == Class::Terminator
                && probe.class_of(kind) == Class::Separator
                && probe.token(first).kind == probe.token(obstacle).kind =>
        {
            return (patch.end..first + limits::LONGEST_LINE).contains(&obstacle);
        }
        Change::Insert(_) if patch.changes.iter().any(adds_end) => return false,
        Change::Insert(kind) | Change::Prepend(kind) => probe.class_of(kind).is_bracket(),
        Change::Delete => probe.class(first).is_bracket(),
        _ => true,
    };
    let furthest = first + if is_paired { limits::LONGEST_LINE } else { limits::NEAR / 2 };
    (patch.end..furthest).contains(&obstacle)
        && !probe.token(obstacle).is(Terminal::UNTERMINATED)
        && !(first + 1..obstacle).any(is_boundary)
}
