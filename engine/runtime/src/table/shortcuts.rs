//! Where chains of silent reductions end. An operand climbs one rule for each level of the grammar,
//! and a cache of the results takes less room and time than a table with the chains removed.

use std::sync::atomic::{AtomicU64, Ordering};

use super::TokenKind;
use super::lookup::Lookup;
use super::raw::{Action, StateId, TableData};

const SLOTS: usize = 1 << 12;

/// Each slot holds a key and its result in one word, so threads can share it without a lock.
#[derive(Debug)]
pub(crate) struct Shortcuts(Box<[AtomicU64; SLOTS]>);

impl Default for Shortcuts {
    fn default() -> Shortcuts {
        Shortcuts(Box::new([const { AtomicU64::new(u64::MAX) }; SLOTS]))
    }
}

impl Lookup {
    /// The state on top of `below` once `token` leads to no more silent reductions.
    #[inline(always)]
    pub(crate) fn after_silent(
        &self,
        data: &TableData,
        below: StateId,
        state: StateId,
        token: TokenKind,
    ) -> StateId {
        let key = u64::from(below.0) << 32 | u64::from(state.0) << 16 | u64::from(token.0);
        let slot =
            &self.shortcuts.0[(key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 52) as usize % SLOTS];
        let known = slot.load(Ordering::Relaxed);
        if known >> 16 == key {
            return StateId(known as u16);
        }
        let end = self.follow_silent(data, below, state, token);
        slot.store(key << 16 | u64::from(end.0), Ordering::Relaxed);
        end
    }

    #[cold]
    fn follow_silent(
        &self,
        data: &TableData,
        below: StateId,
        mut state: StateId,
        token: TokenKind,
    ) -> StateId {
        while let Action::Reduce(production) = data.action_at(state, token)
            && let reduce = self.plan.reductions[production.0 as usize]
            && reduce.is_silent
        {
            state = reduce.goto.from(below, data);
        }
        state
    }
}
