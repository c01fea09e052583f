//! The states of a contextual lexer. A path carries its own as one number, as it does its stack.

use std::collections::VecDeque;

/// So many of the newest states are searched for an equal one.
const RECENT: usize = 8;

/// The default is the state that the input starts in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct LexerId(u32);

#[derive(Clone, PartialEq, Eq)]
pub(super) struct PathLexer<S> {
    pub(super) state: S,
    /// How many tokens in a row have had no width.
    pub(super) standstill: u16,
}

#[derive(Clone)]
pub(super) struct LexerStates<S> {
    states: VecDeque<PathLexer<S>>,
    dropped: u32,
}

impl<S> Default for LexerStates<S> {
    fn default() -> Self {
        LexerStates { states: VecDeque::new(), dropped: 0 }
    }
}

impl<S: Eq> LexerStates<S> {
    /// `None` for the default.
    pub(super) fn get(&self, id: LexerId) -> Option<&PathLexer<S>> {
        self.states.get(id.0.checked_sub(self.dropped + 1)? as usize)
    }

    pub(super) fn add(&mut self, lexer: PathLexer<S>) -> LexerId {
        let back = self.states.iter().rev().take(RECENT).position(|it| *it == lexer);
        self.states.extend(back.is_none().then_some(lexer));
        LexerId(self.dropped + (self.states.len() - back.unwrap_or(0)) as u32)
    }

    /// Drops the states that are older than all of these.
    pub(super) fn keep(&mut self, live: impl Iterator<Item = LexerId>) {
        if !self.states.is_empty()
            && let Some(oldest) = live.filter(|&it| it != LexerId::default()).min()
        {
            self.states.drain(..(oldest.0 - self.dropped - 1) as usize);
            self.dropped = oldest.0 - 1;
        }
    }
}
