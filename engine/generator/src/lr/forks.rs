//! Finds the entry of `conflicts { … }` that declares a conflict, and orders its actions.

use lrmend::raw::{RuleId, Symbol};

use super::Automaton;
use super::resolve::{Cell, CellAction};
use crate::grammar::Preference;
use crate::ids::Id;

/// How many items it takes to store a conflict.
const CONFLICT_SIZE: usize = 4;

impl Automaton<'_> {
    /// The first entry that names a rule for each of `steps`, and the steps in its order. Those of
    /// one rule stay as they are: the shift, and then the productions as written.
    pub(super) fn declared(
        &self,
        cell: Cell,
        steps: Vec<CellAction>,
    ) -> Option<(usize, Vec<CellAction>)> {
        if self.grammar.preferences.is_empty() {
            return None;
        }
        let shifters =
            if steps.contains(&CellAction::Shift) { self.shifters(cell) } else { Vec::new() };
        let mut entries = self.grammar.preferences.iter().enumerate();
        entries.find_map(|(index, entry)| Some((index, self.ranked(entry, &steps, &shifters)?)))
    }

    /// What a conflict with so many reductions counts as against the automaton's limit.
    pub(super) fn declaring_cost(&self, cell: Cell, reductions: usize) -> usize {
        let closure = self.cores[self.core_of(cell.state).index()].closure.len();
        reductions * CONFLICT_SIZE + (closure + reductions) * self.grammar.preferences.len() / 256
    }

    fn ranked(
        &self,
        entry: &Preference,
        steps: &[CellAction],
        shifters: &[RuleId],
    ) -> Option<Vec<CellAction>> {
        let rank = |rule| entry.rank(&self.grammar.rule_sources[RuleId::index(rule)]);
        let mut ranked = Vec::new();
        for &step in steps {
            if let CellAction::Reduce(id) | CellAction::ShiftOrReduce(id) = step {
                ranked.push((rank(self.grammar.production(id).rule)?, step));
            }
        }
        if steps.contains(&CellAction::Shift) {
            // A shift often belongs to the reduced rule too, but the entry means the other one.
            let is_taken = |rank| ranked.iter().any(|&(other, _)| other == rank);
            let ranks = shifters.iter().filter_map(|&rule| rank(rule));
            ranked
                .insert(0, (ranks.min_by_key(|&rank| (is_taken(rank), rank))?, CellAction::Shift));
        }
        ranked.sort_by_key(|&(rank, _)| rank);
        Some(ranked.into_iter().map(|(_, step)| step).collect())
    }

    /// The rules of the items that shift the token, and of those that lead to them.
    fn shifters(&self, cell: Cell) -> Vec<RuleId> {
        let closure = &self.cores[self.core_of(cell.state).index()].closure;
        let items = closure.iter().map(|&position| self.items.item(position));
        let shifting = items.filter(|&item| match self.grammar.next_symbol(item) {
            Some(Symbol::Rule(rule)) => self.items.can_start(rule, cell.token),
            next => next == Some(Symbol::Token(cell.token)),
        });
        let mut rules: Vec<_> =
            shifting.map(|it| self.grammar.production(it.production).rule).collect();
        rules.dedup();
        rules
    }
}
