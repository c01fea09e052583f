//! A cache of what the parser does next. An operand climbs one rule for each level of the grammar,
//! and a cache of where such silent reductions end takes less room and time than a table with the
//! chains removed.

use std::sync::atomic::{AtomicU64, Ordering};

use super::TokenKind;
use super::grid::{Cell, SHIFT};
use super::raw::StateId;

const SLOTS: usize = 1 << 15;

/// The state on top of a stack and the one below it, which are all that most moves depend on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct TopStates(u32);

impl TopStates {
    #[inline(always)]
    pub(crate) fn new(below: StateId, top: StateId) -> TopStates {
        TopStates(u32::from(below.0) << 16 | u32::from(top.0))
    }

    #[inline(always)]
    pub(crate) fn below(self) -> StateId {
        StateId((self.0 >> 16) as u16)
    }

    #[inline(always)]
    pub(crate) fn top(self) -> StateId {
        StateId(self.0 as u16)
    }
}

/// The state on top of the stack once a token leads to no more silent reductions, and the action
/// there. They are packed like [`TopStates`], since the next move waits for those.
#[derive(Clone, Copy)]
pub(crate) struct NextMove(u32);

impl NextMove {
    pub(super) fn new(state: StateId, cell: Cell) -> NextMove {
        NextMove(u32::from(state.0) << 16 | u32::from(cell.0))
    }

    #[inline(always)]
    pub(crate) fn state(self) -> StateId {
        StateId((self.0 >> 16) as u16)
    }

    #[inline(always)]
    pub(crate) fn cell(self) -> Cell {
        Cell(self.0 as u16)
    }

    /// The states after it, if it is a shift.
    #[inline(always)]
    pub(crate) fn shifted(self) -> Option<TopStates> {
        self.cell().shift().map(|_| TopStates(self.0 - u32::from(SHIFT)))
    }
}

/// A slot holds two states and their move in one word, so threads can share it without a lock.
/// Its distance from the first slot for those states tells the token.
#[derive(Debug)]
pub(super) struct Moves(Box<[AtomicU64; SLOTS]>);

impl Default for Moves {
    fn default() -> Moves {
        // No state has the number `u16::MAX`, and a rule is never under anything.
        let slots: Box<[_]> = (0..SLOTS).map(|_| AtomicU64::new(u64::MAX)).collect();
        Moves(slots.try_into().expect("there are as many as the type says"))
    }
}

impl Moves {
    /// The move for a token, which is left to `find` if it is not known.
    #[inline(always)]
    pub(super) fn get(
        &self,
        states: TopStates,
        token: TokenKind,
        find: impl FnOnce() -> NextMove,
    ) -> NextMove {
        const UNUSED_BITS: u32 = u32::BITS - SLOTS.ilog2();
        let hash =
            states.0.wrapping_mul(0x9e37_79b9).wrapping_add(u32::from(token.0) << UNUSED_BITS);
        let slot = &self.0[(hash >> UNUSED_BITS) as usize];
        let word = slot.load(Ordering::Relaxed);
        // A later token would share its slots with an earlier one.
        if word as u32 == states.0 && usize::from(token.0) < SLOTS {
            return NextMove((word >> 32) as u32);
        }
        std::hint::cold_path();
        let found = find();
        if usize::from(token.0) < SLOTS {
            slot.store(u64::from(found.0) << 32 | u64::from(states.0), Ordering::Relaxed);
        }
        found
    }
}
