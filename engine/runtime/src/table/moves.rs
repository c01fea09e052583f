//! A cache of what the parser does next. An operand climbs one rule for each level of the grammar,
//! and a cache of where such silent reductions end takes less room and time than a table with the
//! chains removed.

use std::sync::atomic::{AtomicU64, Ordering};

use super::TokenKind;
use super::grid::Cell;
use super::raw::{StateId, TableData};

const SLOTS: usize = 1 << 14;

/// The state on top of the stack once a token leads to no more silent reductions, and the action
/// there.
#[derive(Clone, Copy)]
pub(crate) struct Move {
    pub(crate) state: StateId,
    pub(crate) cell: Cell,
}

/// A slot holds two states and their move in one word, so threads can share it without a lock.
/// Its distance from the first slot for those states tells the token.
#[derive(Debug)]
pub(super) struct Moves(Box<[AtomicU64; SLOTS]>);

impl Default for Moves {
    fn default() -> Moves {
        Moves(Box::new([const { AtomicU64::new(u64::MAX) }; SLOTS]))
    }
}

impl Moves {
    /// The move for a token that meets `top` on `below`, which is left to `find` if it is not known.
    #[inline(always)]
    pub(super) fn get(
        &self,
        (below, top): (StateId, StateId),
        token: TokenKind,
        data: &TableData,
        find: impl FnOnce((StateId, StateId)) -> Move,
    ) -> Move {
        let key = u32::from(below.0) << 16 | u32::from(top.0);
        let first = key.wrapping_mul(0x9e37_79b9) >> (u32::BITS - SLOTS.ilog2());
        let slot = &self.0[(first + u32::from(token.0)) as usize % SLOTS];
        let mut word = slot.load(Ordering::Relaxed);
        if word as u32 != key {
            word = fill(slot, key, data, find);
        }
        Move { state: StateId((word >> 32) as u16), cell: Cell((word >> 48) as u16) }
    }
}

#[cold]
#[inline(never)]
fn fill(
    slot: &AtomicU64,
    key: u32,
    data: &TableData,
    find: impl FnOnce((StateId, StateId)) -> Move,
) -> u64 {
    let Move { state, cell } = find((StateId((key >> 16) as u16), StateId(key as u16)));
    let word = u64::from(cell.0) << 48 | u64::from(state.0) << 32 | u64::from(key);
    // With more tokens than slots, a slot would not tell its token.
    if data.tokens.len() <= SLOTS {
        slot.store(word, Ordering::Relaxed);
    }
    word
}
