//! Writes the automaton's states into a table.

use lrmend::TextRange;
use lrmend::raw::{
    Action, Choice, Grid, MAX_BRANCHES, MAX_CELLS, MAX_STATES, StateId, StateInfo, Symbol,
    TableData, Test,
};
use rustc_hash::FxHashMap;

use super::resolve::{CellAction, ForkingCell};
use super::{Automaton, Form, LrState};
use crate::error::GrammarError;
use crate::grammar::RuleOrigin;
use crate::ids::Id;

impl Automaton<'_> {
    pub fn emit(&self, form: Form) -> Result<TableData, Box<GrammarError>> {
        let merged = &self.merged;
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
        self.check_forks()?;
        let mut choices = ChoicePool::default();
        for (state, &number) in self.states.iter().zip(merged) {
            if number as usize == data.states.len() {
                self.emit_state(state, form, &mut choices, &mut data).ok_or_else(too_varied)?;
            }
        }
        data.actions.note_choices(&choices.all);
        Ok(TableData { choices: choices.all, ..data })
    }

    fn check_forks(&self) -> Result<(), Box<GrammarError>> {
        for fork in self.states.iter().flat_map(|state| &state.row.forks) {
            let otherwise = fork.guard.as_ref().map_or(0, |(_, steps)| steps.len().max(1));
            if fork.steps.len() + otherwise > MAX_BRANCHES {
                let token = self.grammar.data.symbol_text(Symbol::Token(fork.token));
                let message = format!(
                    "a conflict before {token} has more actions than the limit of {MAX_BRANCHES}"
                );
                let entry = self.grammar.ast.preferences.first();
                return Err(Box::new(GrammarError::new(
                    entry.map(|it| it.range).unwrap_or_default(),
                    message,
                )));
            }
        }
        Ok(())
    }

    fn emit_state(
        &self,
        state: &LrState,
        form: Form,
        choices: &mut ChoicePool,
        data: &mut TableData,
    ) -> Option<()> {
        let mut actions = vec![Action::Error; data.tokens.len()];
        let mut gotos = vec![Action::Error; data.rules.len()];
        self.for_each_transition(state, |label, target| {
            let target = self.table_state(target);
            match self.items.symbol(label) {
                Symbol::Token(token) => actions[token.index()] = Action::Shift(target),
                Symbol::Rule(rule) => gotos[rule.index()] = Action::Shift(target),
            }
        });
        let accepts =
            |id| self.grammar.origin(self.grammar.production(id).rule) == RuleOrigin::Start;
        let finished = &self.facts[state.core.index()].finished;
        for (&production, tokens) in finished.iter().zip(&state.row.reductions) {
            for token in tokens.ones() {
                actions[token] = match actions[token] {
                    Action::Shift(target) => Action::ShiftOrReduce(target, production),
                    _ if accepts(production) => Action::Accept,
                    _ => Action::Reduce(production),
                };
            }
        }
        for fork in &state.row.forks {
            let cell = &mut actions[fork.token.index()];
            *cell = choices.fork(fork, *cell)?;
        }
        let core = &self.cores[state.core.index()];
        let only_reduction = match **finished {
            [only] if form != Form::Canonical && core.closure.len() == 1 && !accepts(only) => {
                Some(only)
            }
            _ => None,
        };
        let items = core.kernel.iter().map(|&position| self.items.item(position)).collect();
        for (grid, row) in [(&mut data.actions, &*actions), (&mut data.gotos, &*gotos)] {
            // Most cells are empty, and an unoptimised build pays for each adapter that they pass.
            let mut column = 0;
            while let Some(&action) = row.get(column) {
                if !matches!(action, Action::Error) {
                    grid.set(data.states.len(), column..column + 1, action)?;
                }
                column += 1;
            }
        }
        data.states.push(StateInfo { items, only_reduction });
        Some(())
    }
}

/// The table's choices. Equal ones are stored once.
#[derive(Default)]
struct ChoicePool {
    all: Vec<Choice>,
    indices: FxHashMap<Choice, usize>,
}

impl ChoicePool {
    /// `shift` is what the cell would hold with no reduction. `None` if there are too many choices.
    fn fork(&mut self, fork: &ForkingCell, shift: Action) -> Option<Action> {
        let first = self.either_of(&fork.steps, shift)?;
        let Some((test, otherwise)) = &fork.guard else { return Some(first) };
        let second = self.either_of(otherwise, shift)?;
        self.either(Choice { test: *test, first, second })
    }

    fn either_of(&mut self, steps: &[CellAction], shift: Action) -> Option<Action> {
        let mut actions = steps.iter().rev().map(|&step| match (step, shift) {
            (CellAction::ShiftOrReduce(id), Action::Shift(target)) => {
                Action::ShiftOrReduce(target, id)
            }
            (CellAction::Reduce(id) | CellAction::ShiftOrReduce(id), _) => Action::Reduce(id),
            (CellAction::Shift, _) => shift,
        });
        let last = actions.next().unwrap_or(Action::Error);
        actions
            .try_fold(last, |second, first| self.either(Choice { test: Test::Fork, first, second }))
    }

    fn either(&mut self, choice: Choice) -> Option<Action> {
        let index = *self.indices.entry(choice).or_insert_with(|| {
            self.all.push(choice);
            self.all.len() - 1
        });
        index.try_into().ok().map(Action::Either)
    }
}
