//! Comparing and hashing short texts without a loop, whose end the processor would mispredict.

use std::hash::Hasher;
use std::ops::Range;

use rustc_hash::FxHasher;

/// The bytes that a [`Head`] holds.
const HELD: usize = 16;

/// The start of a text. A short one is padded with 0xFF, which UTF-8 has no use for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Head(u64, u64);

/// A stretch of a text.
#[derive(Clone, Copy)]
pub(crate) struct Spelling<'a> {
    pub(crate) head: Head,
    text: &'a str,
    start: usize,
    end: usize,
}

impl<'a> Spelling<'a> {
    #[inline(always)]
    pub(crate) fn new(text: &'a str, Range { start, end }: Range<usize>) -> Spelling<'a> {
        const PADDINGS: [Head; HELD + 1] = {
            let (mut paddings, mut len) = ([Head(0, 0); HELD + 1], 0);
            while len < HELD {
                paddings[len] =
                    Head((u128::MAX << (8 * len)) as u64, (u128::MAX << (8 * len) >> 64) as u64);
                len += 1;
            }
            paddings
        };
        let Head(low, high) = match text.as_bytes().get(start..start + HELD) {
            Some(bytes) => Head::of(bytes),
            None => last_head(&text.as_bytes()[start..]),
        };
        let padding = PADDINGS[(end - start).min(HELD)];
        let head = Head(low | padding.0, high | padding.1);
        Spelling { head, text, start, end }
    }

    #[inline(always)]
    pub(crate) fn text(self) -> &'a str {
        &self.text[self.start..self.end]
    }

    #[inline(always)]
    pub(crate) fn len(self) -> usize {
        self.end - self.start
    }

    /// The head, if that tells it from every other text.
    #[inline(always)]
    pub(crate) fn whole_head(self) -> Option<Head> {
        (self.len() < HELD).then_some(self.head)
    }

    /// Whether it equals another text. `whole` is only asked for if the heads cannot tell.
    #[inline(always)]
    pub(crate) fn is<'b>(self, head: Head, whole: impl FnOnce() -> &'b str) -> bool {
        self.head == head && (self.len() < HELD || whole() == self.text())
    }

    #[inline(always)]
    pub(crate) fn hash(self) -> u64 {
        let rest = if self.len() < HELD { 0 } else { hash_of_rest(self.text()) };
        // No text has these bytes, so neither factor is zero.
        let halves = [self.head.0 ^ 0x243f_6a88_85a3_08f8, self.head.1 ^ 0x9e37_79b9_7f4a_7cf9];
        let product = u128::from(halves[0]) * u128::from(halves[1]);
        product as u64 ^ (product >> 64) as u64 ^ rest
    }
}

impl Head {
    #[inline(always)]
    fn of(bytes: &[u8]) -> Head {
        let (words, _) = bytes.as_chunks();
        Head(u64::from_le_bytes(words[0]), u64::from_le_bytes(words[1]))
    }
}

#[inline(never)]
fn last_head(rest: &[u8]) -> Head {
    let mut bytes = [0; HELD];
    bytes[..rest.len()].copy_from_slice(rest);
    Head::of(&bytes)
}

#[inline(never)]
fn hash_of_rest(text: &str) -> u64 {
    let mut hasher = FxHasher::default();
    hasher.write(&text.as_bytes()[HELD..]);
    hasher.finish()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_equal_texts_are_the_same() {
        let text = "aaaaaaaaaaaaaaaaaaaa\0\0baaaaaaaaaaaaaaaaaaa";
        let ranges =
            (0..text.len()).flat_map(|start| (start..=text.len()).map(move |end| start..end));
        let spellings: Vec<_> = ranges.map(|range| Spelling::new(text, range)).collect();
        for left in &spellings {
            for right in &spellings {
                let is_equal = left.text() == right.text();
                assert_eq!(left.is(right.head, || right.text()), is_equal);
                assert!(!is_equal || left.hash() == right.hash());
            }
        }
    }
}
