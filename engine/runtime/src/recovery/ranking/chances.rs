//! From scores to probabilities: of each repair against its rivals, and against "none of these".

use super::features::{Family, Features, ONE, magnitude, odds};
use super::{Candidate, Effort, Ranking, slips};
use crate::TokenKind;
use crate::language::{Change, Language, Terminal};
use crate::machine::Probe;
use crate::recovery::{Fix, FixKind, harm, limits, rewrite};
use crate::table::lookup::Class;

/// The confidence from which a harmless repair is sure.
const SURE: f32 = 0.9;
/// With more doubt than this, the usual effort is made, and the wide one.
const SOME_DOUBT: f32 = 0.02;
const MUCH_DOUBT: f32 = 0.1;
/// A repair with less probability is not compared with the others.
const NEGLIGIBLE: f32 = 0.001;
/// A runner-up is offered if it has this share of the winner's confidence, or in a short text its square.
const RUNNER_UP: f32 = 0.1;

impl Ranking {
    /// Repairs that leave the same tokens are one outcome, and the best of them gets its probability.
    pub(super) fn share_out<L: Language>(&mut self, probe: &Probe<'_, L>, size: usize) {
        self.doubt.0 = self.describe_doubt(probe, size);
        let doubt = self.doubt.0.score(probe.options().weights());
        let least = doubt.min(self.candidates[0].score);
        let all = self.candidates.iter().map(|it| odds(it.score - least));
        let total = all.sum::<f32>() + odds(doubt - least);
        self.doubt.1 = odds(doubt - least) / total;
        // Of a sequel only the best repair counts.
        for nth in 0..if self.depth == 0 { self.candidates.len() } else { 0 } {
            let (chance, fix) =
                (odds(self.candidates[nth].score - least) / total, &self.candidates[nth].fix);
            let better = self.candidates[..nth].iter().take(if chance < NEGLIGIBLE {
                0
            } else {
                limits::NEAR
            });
            let mut alike =
                better.map(|it| it.fix.confidence > 0.0 && is_alike(probe, &it.fix, fix));
            let owner = alike.position(|it| it).unwrap_or(nth);
            self.candidates[nth].fix.confidence = 0.0;
            self.candidates[owner].fix.confidence += chance;
        }
    }

    /// What follows the leader says nothing for it, so "none of these" has those features too.
    fn describe_doubt<L: Language>(&self, probe: &Probe<'_, L>, size: usize) -> Features {
        let (leader, error, mut features) =
            (&self.candidates[0], probe.position(), Features::default());
        self.describe_outcome(leader, &mut features);
        let recent = probe.lowest_editable().max(error.saturating_sub(limits::NEAR))..error;
        let follows_repair = recent
            .map(|at| probe.token(at))
            .any(|it| it.is(Terminal::REPAIRED) && !it.is_of_macro());
        let signs = [true, self.is_cut_off, self.is_cut_short, self.may_be_valid, follows_repair];
        let signs = signs.into_iter().enumerate().filter(|it| it.1).map(|it| it.0);
        let stop = leader.stop.filter(|_| self.effort != Effort::Quick).map(|it| 13 + it.distance);
        let vacancies = self.layout.as_ref().map_or(&[][..], |it| it.vacancies());
        let is_passed_over = vacancies.first().is_some_and(|&it| it <= error)
            && !vacancies.contains(&leader.fix.patch.start);
        let vacancy = is_passed_over.then(|| 19 + magnitude(vacancies.len()));
        let misfit = magnitude(leader.near_misfit as usize).min(3);
        for column in signs.chain([5 + size, 9 + misfit]).chain(stop).chain(vacancy) {
            features.mark(Family::Doubt, self.effort as usize, column);
        }
        let (role, sort) = slips::lead(probe, &leader.fix);
        features.add_for_role(Family::DoubtOf, role, sort, ONE);
        if self.effort == Effort::Near {
            features.add_for_role(Family::DoubtOf, role, 12 + sort, ONE);
        }
        features
    }

    /// Goes on to the next effort, if the repairs so far leave doubt and the budget allows it.
    pub(in crate::recovery) fn widen<L: Language>(&mut self, probe: &mut Probe<'_, L>) -> bool {
        let is_affordable = probe.budget().left() > self.reserve;
        let is_needed = !self.helps(probe.position()) && !probe.budget().is_spent();
        let least = if self.depth == 0 { SOME_DOUBT } else { MUCH_DOUBT };
        self.effort = match self.effort {
            Effort::Near if self.doubt.1 > least && (is_affordable || is_needed) => Effort::Usual,
            Effort::Usual
                if self.doubt.1 > MUCH_DOUBT
                    && is_affordable
                    && self.depth == 0
                    && !self.is_cut_off =>
            {
                Effort::Wide
            }
            _ => return false,
        };
        true
    }

    /// The best repair, followed by its close runners-up.
    pub(in crate::recovery) fn into_fixes<L: Language>(
        mut self,
        probe: &mut Probe<'_, L>,
    ) -> Vec<Fix> {
        self.candidates.sort_by(|a, b| b.fix.confidence.total_cmp(&a.fix.confidence));
        let Some(lead) = self.candidates.first().map(|it| it.fix.confidence) else {
            return Vec::new();
        };
        let mut winner = Features::default();
        // In a short text the costs have widened its lead already.
        if self.per_cost == 0 || self.effort == Effort::Quick {
            winner.mark(Family::Winner, 0, 0);
        }
        let rest = odds(winner.score(probe.options().weights()).max(0));
        for (nth, Candidate { fix, .. }) in self.candidates.iter_mut().enumerate() {
            fix.confidence *= if nth == 0 { 1.0 } else { rest } / (lead + (1.0 - lead) * rest);
        }
        // A line break that is invented where the text has one would only clutter the tree.
        let (best, rivals) = self.candidates.split_at_mut(1);
        let (count, best) = (best[0].fix.patch.changes.len(), &mut best[0]);
        let mut plainer = rivals
            .iter()
            .filter(|it| (1..count).contains(&it.fix.patch.changes.len()) && it.stop == best.stop);
        if let Some(plainer) = plainer.find(|it| is_alike(probe, &it.fix, &best.fix)) {
            best.fix = Fix { confidence: best.fix.confidence, ..plainer.fix.clone() };
        }
        best.fix.is_sure = best.fix.confidence >= SURE
            && !(self.may_be_valid || self.is_cut_off)
            && harm::is_harmless(probe, &best.fix, best.stop);
        let least = best.fix.confidence * RUNNER_UP.powi(if self.per_cost == 0 { 1 } else { 2 });
        let fixes = self.candidates.into_iter().map(|Candidate { fix, .. }| fix);
        fixes.take_while(|it| it.confidence >= least).collect()
    }
}

/// Whether two fixes leave the same tokens, as deleting either of two `)` does.
fn is_alike<L: Language>(probe: &Probe<'_, L>, a: &Fix, b: &Fix) -> bool {
    if let (FixKind::Rewriting(a), FixKind::Rewriting(b)) = (&a.kind, &b.kind) {
        return a.edits == b.edits;
    }
    let (a, b) = (rewrite::changes(probe, a), rewrite::changes(probe, b));
    // An operand that is invented stands for any, and layout follows from the other tokens.
    let written = |change: Change| {
        let kind = change.added()?;
        let is_operand = change.is_insertion() && probe.class_of(kind) == Class::Operand;
        (!probe.table().raw().is_layout(kind)).then_some(if is_operand {
            TokenKind::UNKNOWN
        } else {
            kind
        })
    };
    // Where line breaks count, the side of one that a token is put on may matter.
    let is_apart = |&(at, change): &(usize, Change)| {
        let counts = || {
            let may_end =
                matches!(probe.class(at - 1), Class::Operand | Class::Keyword | Class::Closer);
            probe.counts_breaks(probe.cursor(at.min(probe.position())))
                && (probe.table().raw().layout.newline.is_some()
                    || may_end && !change.added().is_some_and(|it| probe.class_of(it).closes()))
        };
        change.moves_line() || (matches!(change, Change::Prepend(_)) && counts())
    };
    if a.iter().chain(&*b).any(is_apart) {
        return a == b;
    }
    let places = || a.iter().chain(&*b).map(|it| it.0);
    let Some((first, last)) = places().min().zip(places().max()) else { return false };
    let kinds = |changes: &'_ [(usize, Change)]| -> Vec<TokenKind> {
        let at_place = |at: usize| {
            let here = changes.iter().filter(move |it| it.0 == at).map(|it| it.1);
            let is_kept =
                here.clone().all(Change::is_insertion) && !probe.token(at).is(Terminal::DELETED);
            here.filter_map(written).chain(is_kept.then(|| probe.token(at).kind))
        };
        (first..=last).flat_map(at_place).collect()
    };
    // A rewrite may add tokens after the last one that there is.
    let is_in_sight = last - first < limits::LONGEST_LINE && last < probe.input().tokens().len();
    is_in_sight && kinds(&a) == kinds(&b)
}
