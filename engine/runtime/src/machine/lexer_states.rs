//! The states of a contextual lexer. A path carries its own as one number, as it does its stack.
//!
//! Recovery compares those numbers. So equal states must get the same one, whatever was lexed before,
//! or a reparse could differ from a fresh parse.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

/// So many of the newest states with one hash are searched for an equal one.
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
    /// Each with the one before it that has its hash.
    states: VecDeque<(PathLexer<S>, LexerId)>,
    newest: FxHashMap<(u64, u16), LexerId>,
    dropped: u32,
}

impl<S> Default for LexerStates<S> {
    fn default() -> Self {
        LexerStates { states: VecDeque::new(), newest: FxHashMap::default(), dropped: 0 }
    }
}

impl<S: Clone + Eq> LexerStates<S> {
    /// `None` for the default.
    #[inline]
    pub(super) fn get(&self, id: LexerId) -> Option<&PathLexer<S>> {
        self.entry(id).map(|it| &it.0)
    }

    #[inline]
    fn entry(&self, id: LexerId) -> Option<&(PathLexer<S>, LexerId)> {
        self.states.get(id.0.checked_sub(self.dropped + 1)? as usize)
    }

    pub(super) fn add(&mut self, lexer: &PathLexer<S>, hash: u64) -> LexerId {
        let key = (hash, lexer.standstill);
        let newest = self.newest.get(&key).copied().unwrap_or_default();
        let alike = std::iter::successors(Some(newest), |&id| self.entry(id).map(|it| it.1));
        alike.take(RECENT).find(|&id| self.get(id) == Some(lexer)).unwrap_or_else(|| {
            self.states.push_back((lexer.clone(), newest));
            let id = LexerId(self.dropped + self.states.len() as u32);
            self.newest.insert(key, id);
            id
        })
    }

    /// Drops the states that are older than all of these.
    pub(super) fn keep(&mut self, live: impl Iterator<Item = LexerId>) {
        if !self.states.is_empty()
            && let Some(oldest) = live.filter(|&it| it != LexerId::default()).min()
        {
            self.states.drain(..(oldest.0 - self.dropped - 1) as usize);
            self.newest.retain(|_, id| *id >= oldest);
            self.dropped = oldest.0 - 1;
        }
    }
}
