//! What the generator asks of sets of tokens, besides the operations of `fixedbitset`.

use fixedbitset::FixedBitSet;

pub(crate) trait BitSetExt {
    /// The empty set with the same capacity.
    fn emptied(&self) -> Self;
    /// Adds the members of `other`, which has the same capacity, and says whether any was new.
    fn add_all(&mut self, other: &Self) -> bool;
    /// The size that counts against the automaton's limit. It is the same on every platform.
    fn words(&self) -> usize;
}

impl BitSetExt for FixedBitSet {
    fn emptied(&self) -> FixedBitSet {
        FixedBitSet::with_capacity(self.len())
    }

    // Macros and build scripts run unoptimised, where an iterator makes several calls for each word.
    #[inline]
    fn add_all(&mut self, other: &FixedBitSet) -> bool {
        let (own, other) = (self.as_mut_slice(), other.as_slice());
        let (mut index, mut new) = (other.len(), 0);
        while index > 0 {
            index -= 1;
            new |= other[index] & !own[index];
            own[index] |= other[index];
        }
        new != 0
    }

    fn words(&self) -> usize {
        self.len().div_ceil(64)
    }
}
