//! Fixes near the error, from Dijkstra's search.

use std::ops::ControlFlow::Continue;

use rustc_hash::FxHashMap;

use super::{Inquiry, StageFlow};
use crate::language::{Change, Language, Terminal};
use crate::machine::{Patch, Probe};
use crate::recovery::ranking::Candidate;
use crate::recovery::search::Search;
use crate::recovery::{Fix, costs, reach, trial};
use crate::table::lookup::Class;

/// Most stops in valid text are over once one name in their statement is read otherwise.
pub(in crate::recovery) fn reread_statement<L: Language>(
    probe: &mut Probe<'_, L>,
    inquiry: &mut Inquiry,
) -> StageFlow {
    let (starts, most_cost) = (reach::starts_in_statement(probe), costs::LEAST_EDIT - 1);
    let Some(mut search) = trial::search_for_readings(probe, &starts, most_cost) else {
        return Continue(());
    };
    let mut found = None;
    while found.is_none()
        && !probe.needs_earlier_text()
        && let Some(path) = search.next(probe, most_cost, inquiry.search_steps)
    {
        found = Some(search.fix(path)).filter(|fix| is_plain_reading(probe, fix, &[]));
    }
    found.map_or(Continue(()), |fix| inquiry.settle_for(fix))
}

/// Searches for as long as a fix could still win.
pub(in crate::recovery) fn search_edits<'a, L: Language>(
    probe: &mut Probe<'a, L>,
    inquiry: &mut Inquiry,
) -> StageFlow {
    probe.announce_weighing();
    let starts = reach::search_starts(probe, probe.lowest_editable());
    let mut search = Search::new(probe, &starts);
    // Where the trials of fixes have stopped, by what those had come to soon after the error.
    let mut trials = FxHashMap::default();
    let mut most_steps = inquiry.search_steps.min(costs::STEPS_AT_RISK);
    while !probe.needs_earlier_text() {
        let ranking = &mut inquiry.ranking;
        search.limit(ranking.bound());
        let Some(path) = search.next(probe, ranking.bound(), most_steps) else {
            if (most_steps..inquiry.search_steps).contains(&search.steps()) {
                ranking.foresee(probe);
                most_steps = inquiry.search_steps;
                continue;
            }
            break;
        };
        let fix = search.fix(path);
        if is_plain_reading(probe, &fix, ranking.candidates()) {
            return inquiry.settle_for(fix);
        }
        // Most fixes soon leave the parser as another has, and their trials would end alike.
        let trial = |probe: &mut Probe<'a, L>, patch: &Patch, horizon: usize| {
            let junction = probe.position() + costs::JUNCTION;
            let future = (junction < horizon).then(|| search.merge_key_at(probe, path, junction));
            let mut trial = || trial::stops_at(probe, patch, horizon);
            match future.flatten() {
                Some(future) => *trials.entry(future).or_insert_with(trial),
                None => trial(),
            }
        };
        let Some(candidate) = ranking.judge_by(probe, fix, trial) else { continue };
        let patch = &candidate.fix.patch;
        if let Some(obstacle) = candidate.stuck_at.filter(|&at| is_same_slip(probe, patch, at)) {
            search.extend(path, obstacle);
        }
        ranking.enter(candidate);
        if ranking.candidates().len() == costs::MOST_TRIALS || probe.budget().is_spent() {
            break;
        }
    }
    inquiry.is_cut_short = search.steps() >= inquiry.search_steps || probe.budget().is_spent();
    Continue(())
}

/// Whether a fix only reads the text otherwise, gets well past the error, and has no edit to fear.
fn is_plain_reading<L: Language>(
    probe: &mut Probe<'_, L>,
    fix: &Fix,
    rivals: &[Candidate],
) -> bool {
    let horizon = probe.position() + costs::READING_TRIAL;
    let is_harmless = |rival: &Candidate| {
        rival.fix.patch.changes.is_empty() || rival.stuck_at.is_some_and(|at| at < horizon)
    };
    fix.patch.changes.is_empty()
        && (rivals.is_empty() || fix.cost <= costs::SURE_READING)
        && rivals.iter().all(is_harmless)
        && trial::stops_at(probe, &fix.patch, horizon).is_none()
}

/// Whether the token at which a patch's trial stops is a part of the slip that the patch mends.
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
            return (patch.end..first + costs::SAME_SLIP_IN_PAIR).contains(&obstacle);
        }
        Change::Insert(_) if patch.changes.iter().any(adds_end) => return false,
        Change::Insert(kind) | Change::Prepend(kind) => probe.class_of(kind).is_bracket(),
        Change::Delete => probe.class(first).is_bracket(),
        _ => true,
    };
    let furthest = first + if is_paired { costs::SAME_SLIP_IN_PAIR } else { costs::SAME_SLIP };
    (patch.end..furthest).contains(&obstacle)
        && !probe.token(obstacle).is(Terminal::UNTERMINATED)
        && !(first + 1..obstacle).any(is_boundary)
}
