//! The budget that keeps the work of trying other paths linear in the size of the text.

use std::ops::Range;

/// Steps that each byte of text earns, and the most that can be saved up.
const STEPS_PER_BYTE: i64 = 24;
const MOST_SAVED: i64 = 300_000;
/// A debt is capped, so that the text after a costly stretch soon gets good repairs again.
const MOST_OWED: i64 = 6000;
/// What an error costs beyond that cap if no repair helps. Past the debt of a few such errors, they
/// count as dense, and a stretch of those leaves a debt that about 2,000 bytes pay off.
const FINE: i64 = 4000;
const EXHAUSTED: i64 = MOST_OWED + 4 * FINE;
const OVERDRAFT: i64 = EXHAUSTED + 2000 * STEPS_PER_BYTE;
/// What an island starts with. It has a budget of its own, since it is parsed out of turn.
const ISLAND_STEPS: i64 = 600;
/// Reductions that trying one token makes for each step, after as many that are free.
const REDUCTIONS_PER_STEP: usize = 8;
const FREE_REDUCTIONS: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Budget {
    steps: i64,
    offset: u32,
}

impl Default for Budget {
    fn default() -> Budget {
        Budget { steps: MOST_SAVED, offset: 0 }
    }
}

impl Budget {
    pub(super) const UNLIMITED: Budget = Budget { steps: i64::MAX / 2, offset: 0 };

    pub(super) fn for_island(range: Range<usize>) -> Budget {
        let steps = ISLAND_STEPS + STEPS_PER_BYTE * range.len() as i64;
        Budget { steps: steps.min(MOST_SAVED), offset: range.start as u32 }
    }

    pub(super) fn new(steps: i64, offset: u32) -> Budget {
        Budget { steps, offset }
    }

    /// The balance once the parser has come to `offset`.
    pub(super) fn steps_at(self, offset: u32) -> i64 {
        (self.steps + STEPS_PER_BYTE * i64::from(offset.saturating_sub(self.offset)))
            .min(MOST_SAVED)
    }

    pub(super) fn earn(&mut self, offset: u32) {
        *self = Budget { steps: self.steps_at(offset), offset: offset.max(self.offset) };
    }

    pub(crate) fn spend(&mut self, steps: usize) {
        self.steps = (self.steps - steps as i64).max(self.steps.min(-MOST_OWED));
    }

    /// What a stretch of the text will earn, as far as it has not done so yet.
    pub(super) fn earnings(self, stretch: Range<u32>) -> usize {
        stretch.end.saturating_sub(stretch.start.max(self.offset)) as usize
            * STEPS_PER_BYTE as usize
    }

    /// Spends steps that the text up to `offset` helps to pay for.
    pub(super) fn spend_up_to(&mut self, offset: u32, steps: usize) {
        self.spend(steps.saturating_sub(self.earnings(0..offset)));
        self.offset = self.offset.max(offset);
    }

    pub(crate) fn fine(&mut self) {
        self.steps -= FINE;
    }

    pub(crate) fn is_exhausted(self) -> bool {
        self.steps < -EXHAUSTED
    }

    /// Takes on a debt that the text from `offset` on has to pay off.
    pub(crate) fn overdraw(&mut self, offset: u32) {
        *self = Budget { steps: -OVERDRAFT, offset };
    }

    /// Counts one more reduction for a token that is only tried. Were they free, every error in a
    /// long chain of `else if` would unwind all of it many times.
    #[inline]
    pub(super) fn allows_reduction(&mut self, so_far: &mut usize) -> bool {
        *so_far += 1;
        if *so_far <= FREE_REDUCTIONS || !so_far.is_multiple_of(REDUCTIONS_PER_STEP) {
            return true;
        }
        self.spend(1);
        !self.is_spent()
    }

    pub(crate) fn left(self) -> usize {
        self.steps.max(0) as usize
    }

    pub(crate) fn is_spent(self) -> bool {
        self.steps <= 0
    }
}
