//! Decides what each canonical state does on each token.
//!
//! This comes before any merging, which therefore can neither create nor hide a conflict.

use std::cmp::Ordering;

use lrmend::raw::{Level, Symbol};
use lrmend::{Associativity, ProductionId, TokenKind};

use super::Automaton;
use crate::automaton::subset::{Core, SubsetId};
use crate::bitset::BitSet;
use crate::grammar::{Grammar, Origin};
use crate::ids::Id;

/// A state's actions, as far as its core does not settle them.
///
/// A token that is both shifted and reduced on is left to run-time precedence. One that is
/// `unshifted` and not reduced on is the error of a `none` level.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Row {
    /// For each of the core's finished items, the tokens on which it is reduced. They are disjoint.
    pub reductions: Vec<BitSet>,
    /// The tokens that the core could shift, but this state does not.
    pub unshifted: BitSet,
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

/// What all the states with one core have in common.
pub(crate) struct CoreFacts {
    pub shifted: BitSet,
    /// The tokens whose shift `%shift` puts before any reduction.
    preferred: BitSet,
    /// The productions of the finished items.
    pub finished: Vec<ProductionId>,
}

impl CoreFacts {
    pub fn new(grammar: &Grammar, items: &super::Items, core: &Core) -> CoreFacts {
        let mut shifted = BitSet::new(grammar.data.tokens.len());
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
                && grammar.origin(rule) == Origin::Repetition
            {
                items.add_first(last.symbol, &mut preferred);
            }
        }
        let finished = core.finals.iter().map(|&position| items.item(position).production);
        CoreFacts { shifted, preferred, finished: finished.collect() }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Verdict {
    Shift,
    Reduce,
    Neither,
    AtRunTime,
    Open,
}

impl Automaton<'_> {
    pub(super) fn resolve(&self, state: SubsetId, conflicts: &mut Vec<Conflict>) -> Row {
        let subset = &self.dfa.subsets[state.index()];
        let facts = &self.facts[subset.core.index()];
        let reductions = subset.final_tags.iter().map(|id| self.dfa.tag_sets[id.index()].clone());
        let unshifted = BitSet::new(self.grammar.data.tokens.len());
        let (mut claimed, mut contested) = (facts.shifted.clone(), unshifted.clone());
        let mut row = Row { reductions: reductions.collect(), unshifted };
        for tokens in &row.reductions {
            contested.add_common(&claimed, tokens);
            claimed.add_all(tokens);
        }
        for token in contested.iter().map(TokenKind::at) {
            let open = self.settle(facts, &mut row, token);
            conflicts.extend(open.into_iter().map(|(reduction, rival)| Conflict {
                state,
                token,
                reduction,
                rival,
            }));
        }
        row
    }

    /// Leaves one action for `token` in `row`, and returns the choices that nothing decided.
    fn settle(
        &self,
        facts: &CoreFacts,
        row: &mut Row,
        token: TokenKind,
    ) -> Vec<(ProductionId, Option<ProductionId>)> {
        let mut survivors = Vec::new();
        let mut is_forbidden = false;
        for (index, &production) in facts.finished.iter().enumerate() {
            if row.reductions[index].contains(token.index()) {
                row.reductions[index].remove(token.index());
                match self.verdict(facts, production, token) {
                    Verdict::Shift => {}
                    Verdict::Neither => is_forbidden = true,
                    verdict => survivors.push((production, index, verdict)),
                }
            }
        }
        survivors.sort_by_key(|&(production, ..)| production);
        let mut open = Vec::new();
        if let [(first, index, verdict), ref others @ ..] = *survivors {
            open.extend(others.iter().map(|&(other, ..)| (first, Some(other))));
            match verdict {
                Verdict::Open => open.push((first, None)),
                _ => row.reductions[index].insert(token.index()),
            }
            is_forbidden |= verdict == Verdict::Reduce;
        }
        if is_forbidden && facts.shifted.contains(token.index()) {
            row.unshifted.insert(token.index());
        }
        open
    }

    fn verdict(&self, facts: &CoreFacts, production: ProductionId, token: TokenKind) -> Verdict {
        if !facts.shifted.contains(token.index()) {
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
