//! Keeps most inputs short. Long ones cover more, so the corpus would otherwise drift towards them.

use libfuzzer_sys::fuzzer_mutate;
use lrmend_testkit::Choices;

/// One mutation in so many gives a long input.
const LONG_SHARE: usize = 300;
const MOST_DOUBLINGS: usize = 3;

/// Mutates the first `length` bytes of the buffer, and returns their new length.
pub fn mutate(buffer: &mut [u8], length: usize, longest: usize, usual: usize, seed: u32) -> usize {
    let mut choices = Choices::Seeded(seed.into());
    if choices.one_in(LONG_SHARE) && length < longest {
        let doublings = 0..=choices.below(MOST_DOUBLINGS);
        return doublings.fold(length, |length, _| doubled(buffer, length, longest));
    }
    let limit = usual.min(longest);
    if length > limit {
        // The first byte stays, since it picks the language.
        let start = 1 + choices.below(length - limit + 1);
        buffer.copy_within(start..length, 1);
    }
    fuzzer_mutate(buffer, length.min(limit), limit)
}

/// Appends a copy, as far as it fits, and mutates the whole.
fn doubled(buffer: &mut [u8], length: usize, longest: usize) -> usize {
    let added = length.min(longest - length);
    buffer.copy_within(..added, length);
    fuzzer_mutate(buffer, length + added, longest)
}
