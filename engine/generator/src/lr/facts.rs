//! What the items of a core say, whatever their lookaheads.

use fixedbitset::FixedBitSet;
use lrmend::ProductionId;
use lrmend::raw::Symbol;

use super::guards::Guards;
use super::items::Items;
use crate::automaton::cores::Core;
use crate::bitset::BitSetExt;
use crate::grammar::{Lowered, RuleOrigin};
use crate::ids::Id;

/// What all the states with one core have in common.
pub(crate) struct CoreFacts {
    pub shifted: FixedBitSet,
    /// The tokens whose shift `%shift` puts before any reduction.
    pub(super) preferred: FixedBitSet,
    pub(super) guards: Guards,
    /// The productions of the finished items.
    pub finished: Vec<ProductionId>,
}

impl CoreFacts {
    pub fn new(grammar: &Lowered, items: &Items, core: &Core) -> CoreFacts {
        let mut shifted = FixedBitSet::with_capacity(grammar.data.tokens.len());
        let mut preferred = shifted.clone();
        for item in core.closure.iter().map(|&position| items.item(position)) {
            let (before, after) = grammar.source(item.production).parts.split_at(item.dot.into());
            if let Some(next) = after.first() {
                if let Symbol::Token(token) = next.symbol {
                    shifted.insert(token.index());
                }
                if next.prefers_shift {
                    items.add_first(next.symbol, &mut preferred);
                }
            }
            // Just after a greedy repetition is where its next round starts.
            if let Some(last) = before.last().filter(|last| last.prefers_shift)
                && let Symbol::Rule(rule) = last.symbol
                && grammar.origin(rule) == RuleOrigin::Repetition
            {
                items.add_first(last.symbol, &mut preferred);
            }
        }
        let finished = core.finals.iter().map(|&position| items.item(position).production);
        let guards = Guards::new(grammar, items, core);
        CoreFacts { shifted, preferred, guards, finished: finished.collect() }
    }

    /// The tokens with more than one action, given those on which each finished item is reduced.
    pub(super) fn contested(&self, reductions: &[FixedBitSet]) -> FixedBitSet {
        let (mut claimed, mut contested) = (self.shifted.clone(), self.shifted.emptied());
        for tokens in reductions {
            contested.extend(claimed.intersection(tokens));
            claimed.union_with(tokens);
        }
        contested
    }
}
