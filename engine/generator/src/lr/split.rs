//! Finds the lookaheads by which states must be told apart, and puts the others back afterwards.

use fixedbitset::FixedBitSet;

use super::Automaton;
use crate::automaton::cores::CoreId;
use crate::automaton::flow::{Tags, deciding_tags, final_tags};
use crate::automaton::nfa::{Allowance, TooLarge};
use crate::bitset::BitSetExt;
use crate::ids::Id;

pub(super) struct Split {
    /// For each core, the tokens that have several actions if all its states are one.
    pub contested: Vec<FixedBitSet>,
    /// For each core's kernel items, the lookaheads that can reach such a token's reduction.
    pub kept: Tags,
}

impl Automaton<'_> {
    pub(super) fn split(
        &self,
        starts: (usize, &FixedBitSet),
        allowance: &mut Allowance,
    ) -> Result<Split, TooLarge> {
        let cores = &self.cores;
        let states: Vec<_> = (0..cores.len()).map(CoreId::at).collect();
        let target = |core: usize, edge: usize| Some(cores[core].edges[edge].1.index());
        let mut lookaheads = final_tags(cores, &states, starts, target, allowance)?;
        let mut contested = Vec::new();
        for (reductions, facts) in lookaheads.iter_mut().zip(&self.facts) {
            let tokens = facts.contested(reductions);
            reductions.iter_mut().for_each(|reduction| reduction.intersect_with(&tokens));
            contested.push(tokens);
        }
        let kept = deciding_tags(cores, &lookaheads, &starts.1.emptied(), allowance)?;
        Ok(Split { contested, kept })
    }

    /// Spreads the lookaheads again, since the shifts that have lost no longer pass any on.
    pub(super) fn restore_lookaheads(
        &mut self,
        contested: &[FixedBitSet],
        starts: (usize, &FixedBitSet),
        allowance: &mut Allowance,
    ) -> Result<(), TooLarge> {
        let cores: Vec<_> = self.states.iter().map(|state| state.core).collect();
        let target = |state: usize, edge| {
            self.places[self.target(&self.states[state], edge)?.index()].map(|place| place as usize)
        };
        let lookaheads = final_tags(&self.cores, &cores, starts, target, allowance)?;
        for (state, lookaheads) in self.states.iter_mut().zip(lookaheads) {
            for (reduction, mut tokens) in state.row.reductions.iter_mut().zip(lookaheads) {
                tokens.difference_with(&contested[state.core.index()]);
                reduction.union_with(&tokens);
            }
        }
        Ok(())
    }
}
