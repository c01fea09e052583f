//! The source of every random decision.

/// Decisions that come from a seed or from a fuzzer's bytes.
pub enum Choices<'a> {
    /// The state of a SplitMix64 generator.
    Seeded(u64),
    /// Once they are used up, every choice is the first.
    Bytes(&'a [u8]),
}

impl Choices<'_> {
    /// A number in `0..count`.
    pub fn below(&mut self, count: usize) -> usize {
        let drawn = match self {
            Choices::Seeded(state) => {
                *state = state.wrapping_add(0x9e37_79b9_7f4a_7c15);
                let mixed = (*state ^ *state >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
                let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
                mixed ^ mixed >> 31
            }
            Choices::Bytes(bytes) => {
                let needed = (usize::BITS - (count - 1).leading_zeros()).div_ceil(8) as usize;
                let taken = bytes.split_off(..needed.min(bytes.len())).unwrap_or_default();
                taken.iter().fold(0, |sum, &byte| sum << 8 | u64::from(byte))
            }
        };
        (drawn % count as u64) as usize
    }

    /// True once in `count` times.
    pub fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == count - 1
    }

    /// One of the options.
    pub fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())]
    }
}

/// The seeded cases of a test. `LRMEND_EFFORT=100` runs a hundred times as many.
pub fn cases(count: u64) -> impl Iterator<Item = Choices<'static>> {
    (0..count * effort()).map(Choices::Seeded)
}

pub(crate) fn effort() -> u64 {
    std::env::var("LRMEND_EFFORT")
        .map_or(1, |effort| effort.parse().expect("LRMEND_EFFORT is not a number"))
}
