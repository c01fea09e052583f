//! What the generator asks of sets of tokens, besides the operations of `fixedbitset`.

use fixedbitset::FixedBitSet;

pub(crate) trait BitSetExt {
    /// The empty set with the same capacity.
    fn emptied(&self) -> Self;
    /// Adds the members of `other`, and says whether any was new.
    fn add_all(&mut self, other: &Self) -> bool;
    /// The size that counts against the automaton's limit. It is the same on every platform.
    fn words(&self) -> usize;
}

impl BitSetExt for FixedBitSet {
    fn emptied(&self) -> FixedBitSet {
        FixedBitSet::with_capacity(self.len())
    }

    #[inline]
    fn add_all(&mut self, other: &FixedBitSet) -> bool {
        let grows = !other.is_subset(self);
        if grows {
            self.union_with(other);
        }
        grows
    }

    fn words(&self) -> usize {
        self.len().div_ceil(64)
    }
}
