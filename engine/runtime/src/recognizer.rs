//! The automaton on its own: a stack of states, with no text, tree or recovery.

use crate::raw::StateId;
use crate::table::moves::{NO_TOKEN, Then};
use crate::table::plan::EventPlan;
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
        let (data, EventPlan { plan, moves }) = (self.table.raw(), self.table.event_plan());
        if usize::from(token.0) >= data.tokens.len() {
            return false;
        }
        let (len, mut depth, mut top, mut token) =
            (self.stack.len(), self.stack.len(), self.top, token);
        let mut below = self.stack[depth - 1];
        self.overwritten.clear();
        let fits = loop {
            let mut spare = None;
            let found = moves.get((data, plan), (below, top), token, &mut spare);
            if let Some(met) = found.met {
                self.stack.truncate(depth);
                self.stack.push(met);
                (depth, token) = (depth + 1, NO_TOKEN);
            }
            top = found.end;
            let (symbols, goto) = match found.then {
                Then::Reduce(symbols, goto) => (usize::from(symbols), goto),
                Then::Done => break true,
                Then::Fail => break false,
            };
            if symbols == 0 {
                match self.stack.get_mut(depth) {
                    Some(entry) => self.overwritten.push((depth, std::mem::replace(entry, top))),
                    None => self.stack.push(top),
                }
            }
            depth = depth + 1 - symbols;
            below = self.stack[depth - 1];
            top = goto.from(below, data);
        };
        if token == NO_TOKEN {
            self.stack.truncate(depth);
            self.top = top;
        } else {
            self.overwritten.iter().rev().for_each(|&(at, state)| self.stack[at] = state);
            self.stack.truncate(len);
        }
        fits
    }
}
