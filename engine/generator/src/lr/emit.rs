//! Writes the automaton's states into a table.

use lrmend::TextRange;
use lrmend::raw::{Action, Grid, MAX_CELLS, MAX_STATES, StateId, StateInfo, Symbol, TableData};

use super::{Automaton, Form, State};
use crate::error::GrammarError;
use crate::grammar::Origin;
use crate::ids::Id;

impl Automaton<'_> {
    /// `merged` gives each state's number in the table, and counts up in the order of the states.
    pub(super) fn emit(&self, merged: &[u32], form: Form) -> Result<TableData, Box<GrammarError>> {
        let mut data = self.grammar.data.clone();
        let count = merged.iter().max().map_or(0, |&last| last as usize + 1);
        let limit = MAX_STATES.min(MAX_CELLS / (data.tokens.len() + data.rules.len()));
        if count > limit {
            let message = format!("the table has {count} states, over the limit of {limit}");
            return Err(Box::new(GrammarError::new(TextRange::default(), message)));
        }
        for (rule, shortest) in data.rules.iter_mut().zip(self.grammar.shortest_productions()) {
            rule.shortest = shortest;
        }
        for (start, &state) in data.starts.iter_mut().zip(merged) {
            start.state = StateId::at(state as usize);
        }
        let too_varied = || {
            let message = format!("the table's {count} states have too many different actions");
            Box::new(GrammarError::new(TextRange::default(), message))
        };
        (data.actions, data.gotos) =
            (Grid::new(count, data.tokens.len()), Grid::new(count, data.rules.len()));
        for (state, &number) in self.states.iter().zip(merged) {
            if number as usize == data.states.len() {
                self.emit_state(state, merged, form, &mut data).ok_or_else(too_varied)?;
            }
        }
        Ok(data)
    }

    fn emit_state(
        &self,
        state: &State,
        merged: &[u32],
        form: Form,
        data: &mut TableData,
    ) -> Option<()> {
        let mut actions = vec![Action::Error; data.tokens.len()];
        let mut gotos = vec![Action::Error; data.rules.len()];
        self.for_each_transition(state, |label, target| {
            let place = self.places[target.index()].expect("a successor is reachable");
            let target = StateId::at(merged[place as usize] as usize);
            match self.items.symbol(label) {
                Symbol::Token(token) => actions[token.index()] = Action::Shift(target),
                Symbol::Rule(rule) => gotos[rule.index()] = Action::Shift(target),
            }
        });
        let accepts = |id| self.grammar.origin(self.grammar.production(id).rule) == Origin::Start;
        let finished = &self.facts[state.core.index()].finished;
        for (&production, tokens) in finished.iter().zip(&state.row.reductions) {
            for token in tokens.iter() {
                actions[token] = match actions[token] {
                    Action::Shift(target) => Action::ShiftOrReduce(target, production),
                    _ if accepts(production) => Action::Accept,
                    _ => Action::Reduce(production),
                };
            }
        }
        let core = &self.dfa.cores[state.core.index()];
        let only_reduction = match **finished {
            [only] if form == Form::Minimal && core.closure.len() == 1 && !accepts(only) => {
                Some(only)
            }
            _ => None,
        };
        let items = core.kernel.iter().map(|&position| self.items.item(position)).collect();
        for (grid, row) in [(&mut data.actions, actions), (&mut data.gotos, gotos)] {
            for (column, action) in row.into_iter().enumerate().filter(|it| it.1 != Action::Error) {
                grid.set(data.states.len(), column..column + 1, action)?;
            }
        }
        data.states.push(StateInfo { items, only_reduction });
        Some(())
    }
}
