//! The automaton on its own: a stack of states, with no text, tree or recovery.

use crate::raw::{Action, StateId};
use crate::{Table, TokenKind};

/// Says whether tokens form the start of a text of the grammar, as fast as that can be done.
///
/// Tokens have no precedence of their own here, so where run-time precedence would decide, they
/// are shifted. A declared conflict takes its preferred side, a guard holds, and layout tokens are
/// pushed like any other.
#[derive(Clone, Debug)]
pub struct Recognizer {
    table: Table,
    /// The states under the top one. The first is a dummy under the start state.
    stack: Vec<StateId>,
    top: StateId,
    /// Entries that empty rules have overwritten since the last shift.
    overwritten: Vec<(usize, StateId)>,
}

impl Recognizer {
    /// A recognizer for the grammar's first start rule.
    pub fn new(table: &Table) -> Recognizer {
        let top = table.raw().starts[0].state;
        Recognizer { table: table.clone(), stack: vec![top], top, overwritten: Vec::new() }
    }

    /// Takes a token if it can come next, and else changes nothing. [`TokenKind::END`] asks whether
    /// the text is complete. Trivia are not pushed.
    #[inline]
    pub fn push(&mut self, token: TokenKind) -> bool {
        let (data, lookup) = (self.table.raw(), self.table.lookup());
        if usize::from(token.0) >= data.tokens.len() {
            return false;
        }
        let (len, mut depth, mut top) = (self.stack.len(), self.stack.len(), self.top);
        self.overwritten.clear();
        let action = loop {
            let mut action = data.action_at(top, token);
            while let Action::Either(choice) = action {
                action = data.choices[usize::from(choice)].first;
            }
            let Action::Reduce(production) = action else { break action };
            let reduce = &lookup.plan.reductions[usize::from(production.0)];
            if reduce.is_silent {
                let below = self.stack[depth - 1];
                top = lookup.after_silent(data, below, reduce.goto.from(below, data), token);
                continue;
            }
            if reduce.len == 0 {
                match self.stack.get_mut(depth) {
                    Some(entry) => self.overwritten.push((depth, std::mem::replace(entry, top))),
                    None => self.stack.push(top),
                }
            }
            depth = depth + 1 - usize::from(reduce.len);
            top = reduce.goto.from(self.stack[depth - 1], data);
        };
        if let Action::Shift(state) | Action::ShiftOrReduce(state, _) = action {
            self.stack.truncate(depth);
            self.stack.push(top);
            self.top = state;
            return true;
        }
        self.overwritten.iter().rev().for_each(|&(at, state)| self.stack[at] = state);
        self.stack.truncate(len);
        action == Action::Accept
    }
}
