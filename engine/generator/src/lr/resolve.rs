//! Decides what each state does on each token.
//!
//! This comes before minimising, which therefore can neither create nor hide a conflict.

use std::cmp::Ordering;

use fixedbitset::FixedBitSet;
use lrmend::raw::{Level, Test};
use lrmend::{Associativity, ProductionId, TokenKind};

use super::Automaton;
use super::facts::CoreFacts;
use crate::automaton::subset::SubsetId;
use crate::ids::Id;

/// A state's actions, as far as its core does not settle them.
///
/// A token that is both shifted and reduced on is left to run-time precedence. One that is
/// `unshifted` and not reduced on is the error of a `none` level.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct ActionRow {
    /// For each of the core's finished items, the tokens on which it is reduced. They are disjoint.
    pub reductions: Vec<FixedBitSet>,
    /// The tokens that the core could shift, but this state does not.
    pub unshifted: FixedBitSet,
    /// The tokens for which a test at run time picks the action. None is in `reductions`.
    pub forks: Vec<ForkingCell>,
}

/// A cell with a guard or a fork.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct ForkingCell {
    pub token: TokenKind,
    /// A fork picks one of these. The preferred comes first.
    pub steps: Vec<CellAction>,
    /// The test that `steps` need to pass, and the steps if it fails.
    pub guard: Option<(Test, Vec<CellAction>)>,
}

/// An action, without the target of its shift.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum CellAction {
    Shift,
    Reduce(ProductionId),
    ShiftOrReduce(ProductionId),
}

/// Two actions that nothing decides between. The row holds the shift, or else the earlier
/// production.
#[derive(Clone, Copy)]
pub(crate) struct Conflict {
    pub state: SubsetId,
    pub token: TokenKind,
    pub reduction: ProductionId,
    /// The other reduction, or `None` for a shift.
    pub rival: Option<ProductionId>,
}

/// What resolving finds out about the grammar.
pub(crate) struct Findings {
    /// In the order of their states, and those of one cell together.
    pub conflicts: Vec<Conflict>,
    /// For each entry of `conflicts { … }`, whether it declares any.
    pub is_preference_used: Vec<bool>,
    /// The work and memory that conflicts have taken, declared or not, in items.
    pub size: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Verdict {
    Shift,
    Reduce,
    Neither,
    AtRunTime,
    Open,
}

/// A token in a state.
#[derive(Clone, Copy)]
pub(super) struct Cell {
    pub state: SubsetId,
    pub token: TokenKind,
}

impl Automaton<'_> {
    pub(super) fn resolve(&self, state: SubsetId, findings: &mut Findings) -> ActionRow {
        let subset = &self.dfa.subsets[state.index()];
        let facts = &self.facts[subset.core.index()];
        let reductions = subset.final_tags.iter().map(|id| self.dfa.tag_sets[id.index()].clone());
        let unshifted = FixedBitSet::with_capacity(self.grammar.data.tokens.len());
        let mut row = ActionRow { reductions: reductions.collect(), unshifted, forks: Vec::new() };
        let mut contested = facts.contested(&row.reductions);
        facts.guards.tokens().for_each(|token| contested.insert(token.index()));
        for token in contested.ones().map(TokenKind::at) {
            self.settle(Cell { state, token }, facts, &mut row, findings);
        }
        row
    }

    /// Leaves one action or one fork for the cell in `row`.
    fn settle(&self, cell: Cell, facts: &CoreFacts, row: &mut ActionRow, findings: &mut Findings) {
        let token = cell.token;
        let guard = facts.guards.of(token);
        let mut verdicts = Vec::new();
        for (&production, tokens) in facts.finished.iter().zip(&mut row.reductions) {
            if tokens.contains(token.index()) {
                tokens.remove(token.index());
                verdicts.push(match self.verdict(facts, production, token) {
                    Verdict::Open if guard.is_some() => (production, Verdict::Shift),
                    verdict => (production, verdict),
                });
            }
        }
        verdicts.sort_by_key(|&(production, _)| production);
        let steps = self.steps(cell, facts, &verdicts, findings);
        let shifts = steps.iter().any(|step| !matches!(step, CellAction::Reduce(_)));
        if !shifts && facts.shifted.contains(token.index()) {
            row.unshifted.insert(token.index());
        }
        let guard = guard.filter(|_| shifts).map(|test| {
            let alone: Vec<_> = verdicts.iter().map(|&(id, _)| (id, Verdict::Reduce)).collect();
            (
                test,
                if alone.is_empty() {
                    Vec::new()
                } else {
                    self.steps(cell, facts, &alone, findings)
                },
            )
        });
        match (&*steps, &guard) {
            ([] | [CellAction::Shift], None) => {}
            ([CellAction::Reduce(id) | CellAction::ShiftOrReduce(id)], None) => {
                let index = facts.finished.iter().position(|finished| finished == id);
                row.reductions[index.expect("the item is finished")].insert(token.index());
            }
            _ => row.forks.push(ForkingCell { token, steps, guard }),
        }
    }

    /// What is left to do after the verdicts. There are several steps only in a declared conflict.
    fn steps(
        &self,
        cell: Cell,
        facts: &CoreFacts,
        verdicts: &[(ProductionId, Verdict)],
        findings: &mut Findings,
    ) -> Vec<CellAction> {
        let has = |wanted| verdicts.iter().any(|&(_, verdict)| verdict == wanted);
        let may_shift = facts.shifted.contains(cell.token.index()) && !has(Verdict::Neither);
        let mut survivors = verdicts.to_vec();
        survivors.retain(|(_, verdict)| !matches!(verdict, Verdict::Shift | Verdict::Neither));
        let shift = may_shift.then_some(CellAction::Shift);
        let [(first, verdict), ref others @ ..] = *survivors else {
            return shift.into_iter().collect();
        };
        let step = |(id, verdict), may_shift| match verdict {
            Verdict::AtRunTime if may_shift => CellAction::ShiftOrReduce(id),
            _ => CellAction::Reduce(id),
        };
        if others.is_empty() && verdict != Verdict::Open {
            return vec![step((first, verdict), may_shift)];
        }

        let keeps_shift = may_shift && !has(Verdict::Reduce);
        let rivals = shift.filter(|_| keeps_shift && has(Verdict::Open)).into_iter();
        findings.size += self.declaring_cost(cell, survivors.len());
        let rivals = rivals.chain(survivors.iter().map(|&it| step(it, keeps_shift))).collect();
        if let Some((entry, steps)) = self.declared(cell, rivals) {
            findings.is_preference_used[entry] = true;
            return steps;
        }
        let conflict =
            |rival| Conflict { state: cell.state, token: cell.token, reduction: first, rival };
        findings.conflicts.extend(others.iter().map(|&(other, _)| conflict(Some(other))));
        if verdict == Verdict::Open {
            findings.conflicts.push(conflict(None));
            return shift.into_iter().collect();
        }
        vec![step((first, verdict), may_shift)]
    }

    fn verdict(&self, facts: &CoreFacts, production: ProductionId, token: TokenKind) -> Verdict {
        let is_preferred = || self.grammar.source(production).reduces_before.contains(&token);
        if !facts.shifted.contains(token.index()) || is_preferred() {
            return Verdict::Reduce;
        }
        if facts.preferred.contains(token.index()) {
            return Verdict::Shift;
        }
        let level = self.grammar.production(production).level;
        match (level, self.grammar.data.tokens[token.index()].precedence) {
            (Level::None, _) => Verdict::Open,
            _ if self.grammar.runtime_tokens.contains(token.index()) => Verdict::AtRunTime,
            (_, None) => Verdict::Open,
            (Level::Carried(_), Some(_)) => Verdict::AtRunTime,
            (Level::Static(left), Some(right)) => {
                match (left.level.cmp(&right.level), right.associativity) {
                    (Ordering::Greater, _) | (Ordering::Equal, Associativity::Left) => {
                        Verdict::Reduce
                    }
                    (Ordering::Less, _) | (Ordering::Equal, Associativity::Right) => Verdict::Shift,
                    (Ordering::Equal, Associativity::None) => Verdict::Neither,
                }
            }
        }
    }
}
