//! Shrinks the automaton to about the size of LALR without changing what it accepts.

use std::collections::BTreeMap;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::{Automaton, LrState};
use crate::automaton::minimize::{Transition, minimize};
use crate::ids::Id;

impl Automaton<'_> {
    /// Among the states with one core, copies a reduction into the gaps where all that have an
    /// action agree on it. The error is then found a few reductions later, but before any shift.
    ///
    /// A token that the core shifts is never a gap. That protects the errors of `none` levels, and
    /// the states that only shift a token which others leave to run-time precedence. Nor is one that
    /// any of the states leaves to a fork.
    pub(super) fn add_safe_reductions(&mut self) {
        let none = FixedBitSet::with_capacity(self.grammar.data.tokens.len());
        let mut safe: Vec<_> =
            self.facts.iter().map(|facts| vec![none.clone(); facts.finished.len()]).collect();
        for state in &self.states {
            for (all, own) in safe[state.core.index()].iter_mut().zip(&state.row.reductions) {
                all.union_with(own);
            }
        }
        let mut disputed = vec![none; self.facts.len()];
        for state in &self.states {
            let forks = state.row.forks.iter();
            forks.for_each(|fork| disputed[state.core.index()].insert(fork.token.index()));
        }
        for ((reductions, facts), disputed) in safe.iter_mut().zip(&self.facts).zip(&mut disputed) {
            disputed.union_with(&facts.contested(reductions));
            reductions.iter_mut().for_each(|tokens| tokens.difference_with(disputed));
        }
        for state in &mut self.states {
            for (own, safe) in state.row.reductions.iter_mut().zip(&safe[state.core.index()]) {
                own.union_with(safe);
            }
        }
    }

    /// The same for a fork between reductions, where no state of the core has another action.
    pub(super) fn add_safe_forks(&mut self) {
        let mut safe = vec![BTreeMap::new(); self.facts.len()];
        for state in &self.states {
            let shifted = &self.facts[state.core.index()].shifted;
            for fork in state.row.forks.iter().filter(|it| !shifted.contains(it.token.index())) {
                safe[state.core.index()].entry(fork.token).or_insert_with(|| fork.clone());
            }
        }
        for LrState { core, row, .. } in &self.states {
            safe[core.index()].retain(|token, fork| {
                row.reductions.iter().all(|tokens| !tokens.contains(token.index()))
                    && row.forks.iter().all(|own| own.token != *token || own == fork)
            });
        }
        for LrState { core, row, .. } in &mut self.states {
            row.forks.extend(safe[core.index()].values().cloned());
            row.forks.sort_by_key(|fork| fork.token);
            row.forks.dedup();
        }
    }

    /// For each state, the number of the merged state that it becomes.
    pub(super) fn merged_states(&self) -> Vec<u32> {
        let mut class_ids = FxHashMap::default();
        let mut classes = Vec::new();
        let mut transitions = Vec::new();
        for (from, state) in (0..).zip(&self.states) {
            let fresh = class_ids.len() as u32;
            classes.push(*class_ids.entry((state.core, &state.row)).or_insert(fresh));
            self.for_each_transition(state, |label, target| {
                let to = self.places[target.index()].expect("a successor is reachable");
                transitions.push(Transition { from, label: label.index() as u32, to });
            });
        }
        minimize(&classes, &transitions)
    }
}
