//! Sets of small numbers.

/// A set of numbers below a fixed bound. Sets that meet in an operation have the same bound.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct BitSet(Vec<u64>);

impl BitSet {
    pub fn new(bound: usize) -> BitSet {
        BitSet(vec![0; bound.div_ceil(64)])
    }

    /// The empty set with the same bound.
    pub fn emptied(&self) -> BitSet {
        BitSet(vec![0; self.0.len()])
    }

    pub fn insert(&mut self, member: usize) {
        self.0[member / 64] |= 1 << (member % 64);
    }

    pub fn remove(&mut self, member: usize) {
        self.0[member / 64] &= !(1 << (member % 64));
    }

    pub fn contains(&self, member: usize) -> bool {
        self.0[member / 64] >> (member % 64) & 1 == 1
    }

    /// Adds the members of `other`, and says whether any was new.
    pub fn add_all(&mut self, other: &BitSet) -> bool {
        let mut added = 0;
        for (word, other) in self.0.iter_mut().zip(&other.0) {
            added |= other & !*word;
            *word |= other;
        }
        added != 0
    }

    /// Adds the members that `a` and `b` share.
    pub fn add_common(&mut self, a: &BitSet, b: &BitSet) {
        for (index, word) in self.0.iter_mut().enumerate() {
            *word |= a.0[index] & b.0[index];
        }
    }

    pub fn keep_only(&mut self, other: &BitSet) {
        for (word, other) in self.0.iter_mut().zip(&other.0) {
            *word &= other;
        }
    }

    pub fn remove_all(&mut self, other: &BitSet) {
        for (word, other) in self.0.iter_mut().zip(&other.0) {
            *word &= !other;
        }
    }

    /// The members in ascending order.
    pub fn iter(&self) -> impl Iterator<Item = usize> {
        self.0.iter().enumerate().flat_map(|(index, &word)| {
            let mut rest = word;
            std::iter::from_fn(move || {
                let bit = (rest != 0).then(|| rest.trailing_zeros() as usize)?;
                rest &= rest - 1;
                Some(index * 64 + bit)
            })
        })
    }

    /// The set's size in memory, for the limits.
    pub fn words(&self) -> usize {
        self.0.len()
    }
}
