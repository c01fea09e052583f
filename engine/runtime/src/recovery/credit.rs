//! The budget that keeps recovery's total work linear in the size of the text.

use std::ops::Range;

/// Steps that each byte of text earns, and the most that can be saved up.
const STEPS_PER_BYTE: i64 = 24;
const MOST_SAVED: i64 = 400_000;
/// What an island starts with. It has a budget of its own, since it is parsed out of turn.
const ISLAND_STEPS: i64 = 600;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Credit {
    steps: i64,
    offset: u32,
}

impl Default for Credit {
    fn default() -> Credit {
        Credit { steps: MOST_SAVED, offset: 0 }
    }
}

impl Credit {
    pub(crate) fn for_island(range: Range<usize>) -> Credit {
        let steps = ISLAND_STEPS + STEPS_PER_BYTE * range.len() as i64;
        Credit { steps: steps.min(MOST_SAVED), offset: range.start as u32 }
    }

    pub(crate) fn new(steps: i64, offset: u32) -> Credit {
        Credit { steps, offset }
    }

    /// The balance once the parser has come to `offset`.
    pub(crate) fn steps_at(self, offset: u32) -> i64 {
        (self.steps + STEPS_PER_BYTE * i64::from(offset.saturating_sub(self.offset)))
            .min(MOST_SAVED)
    }

    pub(super) fn earn(&mut self, offset: u32) {
        *self = Credit { steps: self.steps_at(offset), offset: offset.max(self.offset) };
    }

    pub(super) fn spend(&mut self, steps: usize) {
        self.steps = (self.steps - steps as i64).max(-MOST_SAVED / 64);
    }

    pub(super) fn left(self) -> usize {
        self.steps.max(0) as usize
    }

    pub(super) fn is_spent(self) -> bool {
        self.steps <= 0
    }
}
