//! The cheapest text of each rule, by Knuth's generalisation of Dijkstra's algorithm.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use lrmend::ProductionId;
use lrmend::raw::{Symbol, TokenInfo, TokenRole};
use rustc_hash::FxHashSet;

use super::Lowered;
use crate::ids::{Id, with_ids};

/// What a token weighs if the grammar gives it no cost, on the scale of recovery's own costs. An
/// invented operand should be a plain name, and not a number or a keyword.
const BRACKET_OR_DELIMITER: u64 = 9;
const NAME: u64 = 11;
const OTHER_TOKEN: u64 = 14;
/// A token that is never to be inserted is still better than having no text.
const NEVER: u64 = 1 << 20;
/// Rules outside the dialect keep a text, but no rule inside it may use that.
const OUTSIDE_DIALECT: u64 = 1 << 44;

impl Lowered {
    /// For each rule, the production that starts its cheapest text. The earlier one wins a tie.
    pub(crate) fn shortest_productions(&self) -> Vec<ProductionId> {
        let brackets: FxHashSet<_> = self.data.pairs.iter().flat_map(|&(a, b)| [a, b]).collect();
        let weights: Vec<_> = with_ids(&self.data.tokens)
            .map(|(kind, token)| weight(token, brackets.contains(&kind)))
            .collect();
        let mut users = vec![Vec::new(); self.data.rules.len()];
        let (mut costs, mut waits_for) = (Vec::new(), Vec::new());
        let mut ready = BinaryHeap::new();
        for (id, production) in with_ids::<ProductionId, _>(&self.data.productions) {
            let mut cost = if self.is_in_dialect(id) { 0 } else { OUTSIDE_DIALECT };
            for symbol in &production.symbols {
                match symbol {
                    Symbol::Token(token) => cost += weights[token.index()],
                    Symbol::Rule(rule) => users[rule.index()].push(id),
                }
            }
            costs.push(cost);
            waits_for.push(self.rules_in(id).count());
            if waits_for[id.index()] == 0 {
                ready.push(Reverse((cost, id)));
            }
        }
        let mut shortest = vec![None; self.data.rules.len()];
        while let Some(Reverse((cost, id))) = ready.pop() {
            let rule = self.production(id).rule.index();
            if shortest[rule].is_some() {
                continue;
            }
            shortest[rule] = Some(id);
            for &user in &users[rule] {
                costs[user.index()] = costs[user.index()].saturating_add(cost);
                waits_for[user.index()] -= 1;
                if waits_for[user.index()] == 0 {
                    ready.push(Reverse((costs[user.index()], user)));
                }
            }
        }
        shortest.into_iter().map(|id| id.expect("unproductive rules were dropped")).collect()
    }
}

fn weight(token: &TokenInfo, is_bracket: bool) -> u64 {
    match (token.insert_cost, &token.literal) {
        (Some(u8::MAX), _) => NEVER,
        (Some(cost), _) => cost.into(),
        (None, _) if is_bracket || token.role != TokenRole::Plain => BRACKET_OR_DELIMITER,
        (None, None) if token.sample == "x" && token.reading_of.is_none() => NAME,
        (None, _) => OTHER_TOKEN,
    }
}
