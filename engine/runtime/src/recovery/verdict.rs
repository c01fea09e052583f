//! The last word among the candidates that are close: the author's habits, and whether the winner
//! is sure.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::ops::Range;

use super::habits::Habits;
use super::ranking::Candidate;
use super::{Fix, FixKind, costs, harm, reach, rewrite};
use crate::TokenKind;
use crate::language::{Change, Language};
use crate::machine::Probe;

/// The best fix, followed by its close runners-up. Among equals, the first to have entered wins.
/// `is_complete` says that the search has found every rival.
pub(super) fn choose<L: Language>(
    probe: &mut Probe<'_, L>,
    mut candidates: Vec<Candidate>,
    is_complete: bool,
) -> Vec<Fix> {
    candidates
        .sort_by_key(|it| (it.total_cost, Reverse(it.stuck_at.unwrap_or(usize::MAX)), it.misfit));
    let Some(best) = candidates.first() else { return Vec::new() };
    if !best.fix.is_repair() {
        return vec![candidates.swap_remove(0).fix];
    }
    let (least, has_reading) = (best.total_cost, candidates.iter().any(|it| !it.fix.is_repair()));
    candidates.retain(|it| it.fix.is_repair() && it.total_cost <= least + costs::WITHIN_REACH);
    let (scored, weight) = with_habits(probe, candidates);
    let (score, best) = &scored[0];
    let is_rival = |it: &Fix| !is_alike(probe, &best.fix, it) && !adds_to(&best.fix, it);
    let rival = scored[1..].iter().find(|it| is_rival(&it.1.fix));
    let margin = costs::SURE_MARGIN - weight * costs::OFF_MARGIN_BY_HABITS;
    let is_clear = rival.is_none_or(|it| it.0 - score >= margin);
    let is_sure = is_complete && is_clear && !has_reading && harm::is_harmless(probe, best);
    let close = score + costs::RUNNER_UP as f32;
    let mut fixes: Vec<Fix> =
        scored.into_iter().take_while(|it| it.0 <= close).map(|it| it.1.fix).collect();
    fixes[0].is_sure = is_sure;
    fixes
}

/// A fix as changes of single tokens.
pub(super) fn changes<'f, L: Language>(
    probe: &Probe<'_, L>,
    fix: &'f Fix,
) -> Cow<'f, [(usize, Change)]> {
    match &fix.patch.splice {
        Some(splice) => rewrite::as_changes(probe, splice).into(),
        None => fix.patch.changes[..].into(),
    }
}

/// The candidates with their last scores, the best first, and the weight that habits had.
fn with_habits<L: Language>(
    probe: &mut Probe<'_, L>,
    candidates: Vec<Candidate>,
) -> (Vec<(f32, Candidate)>, f32) {
    let habits = (candidates.len() > 1 && !candidates[0].is_tried).then(|| learn(probe));
    let weight = habits.as_ref().map_or(0.0, |it| costs::habit_weight(it.len()));
    let scored = |candidate: Candidate| {
        let changes = changes(probe, &candidate.fix);
        let against = |&(at, change): &(usize, Change)| match change {
            Change::Insert(kind) | Change::Prepend(kind) => {
                costs::against_inserting(probe.class_of(kind))
            }
            Change::Delete => costs::against_deleting(probe.class(at)),
            _ => 0.0,
        };
        // A rewrite is one slip, however many tokens it changes.
        let bias: f32 = candidate.fix.patch.changes.iter().map(against).sum();
        let surprise = habits.as_ref().map_or(0.0, |it| it.cost(&changes) + bias);
        (weight * surprise, candidate)
    };
    let mut scored: Vec<(f32, Candidate)> = candidates.into_iter().map(scored).collect();
    let (usual, leader) = (scored[0].0, &scored[0].1);
    let (bracket, misfit) = (block_bracket(probe, &leader.fix), leader.misfit);
    for (score, candidate) in &mut scored {
        // A slight difference is chance, and must not break a tie that the nearer place wins.
        let difference = Some(*score - usual).filter(|it| it.abs() >= costs::LEAST_DIFFERENCE);
        // Where a block ends is for indentation to say.
        let is_misplaced = candidate.misfit > misfit
            && bracket.is_some()
            && block_bracket(probe, &candidate.fix) == bracket;
        let difference = difference.filter(|&it| it > 0.0 || !is_misplaced);
        *score = candidate.total_cost as f32 + difference.unwrap_or(0.0);
    }
    scored.sort_by(|a, b| a.0.total_cmp(&b.0));
    (scored, weight)
}

/// The bracket of a block, if all that a fix does is to insert it.
fn block_bracket<L: Language>(probe: &Probe<'_, L>, fix: &Fix) -> Option<TokenKind> {
    let [(_, Change::Insert(kind))] = fix.patch.changes[..] else { return None };
    probe.class_of(kind).is_block_bracket().then_some(kind)
}

fn learn<L: Language>(probe: &mut Probe<'_, L>) -> Habits {
    let view = costs::view(probe.budget().left());
    let Range { start, end } = reach::habits(probe, view);
    // The item that the ranking has looked at comes at no cost to a reparse.
    let lowest = probe.lowest_editable().max(probe.position().saturating_sub(costs::HABIT_TOKENS));
    let start = start.min(reach::anchor(probe, view).max(lowest));
    probe.budget().spend((end - start) / costs::MEASURED_PER_STEP);
    Habits::learn(probe, start..end)
}

/// Whether two fixes leave the same tokens, as deleting either of two `)` does.
fn is_alike<L: Language>(probe: &Probe<'_, L>, a: &Fix, b: &Fix) -> bool {
    if let (FixKind::Rewriting(a), FixKind::Rewriting(b)) = (&a.kind, &b.kind) {
        return a.edits == b.edits;
    }
    let (a, b) = (changes(probe, a), changes(probe, b));
    let places = || a.iter().chain(&*b).map(|it| it.0);
    let Some((first, last)) = places().min().zip(places().max()) else { return false };
    let result = |changes: &[(usize, Change)]| {
        let mut kinds: Vec<TokenKind> = Vec::new();
        for at in first..=last {
            let mut here = changes.iter().filter(|it| it.0 == at).map(|it| it.1);
            kinds.extend(here.clone().filter_map(Change::added));
            kinds.extend(here.all(Change::is_insertion).then(|| probe.token(at).kind));
        }
        kinds
    };
    let moves_line = a.iter().chain(&*b).any(|it| it.1.moves_line());
    !moves_line && result(&a) == result(&b)
}

/// Whether `other` makes all the changes of `fix`, and more.
fn adds_to(fix: &Fix, other: &Fix) -> bool {
    let (own, mut others) = (&fix.patch.changes, other.patch.changes.iter());
    !own.is_empty() && own.iter().all(|own| others.any(|it| it == own))
}
