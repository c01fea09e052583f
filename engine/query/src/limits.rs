//! The limits that keep time, memory and stack in proportion to the text. `docs/limits.md` lists them.

use std::fmt;

pub(crate) const LONGEST_QUERY: usize = 1 << 20;
/// Of a code pattern or a replacement, which is parsed many times.
pub(crate) const LONGEST_PATTERN: usize = 1 << 14;
/// The matcher recurses once for each level of a query or a pattern, but never for those of a tree.
pub(crate) const DEEPEST_QUERY: usize = 100;
/// The ways in which one step of a query can follow another.
pub(crate) const MOST_EDGES: usize = 1_000_000;
/// For all the regular expressions of a query together.
pub(crate) const MOST_REGEX_BYTES: usize = 32 << 20;

/// The parser takes no longer text.
const LONGEST_TEXT: usize = 1 << 30;

/// A limit on the work for one text. Each is a fixed amount, and more for each byte of the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// The steps of the search.
    Steps,
    /// The captures that the search holds, in whole and in partial matches.
    Captures,
    /// The length of a rewritten text.
    Growth,
    /// The bytes that are parsed to check a rewrite.
    Checks,
}

impl Limit {
    /// The fixed amount, the amount for each byte, and what they count.
    fn terms(self) -> (usize, usize, &'static str) {
        match self {
            Limit::Steps => (20_000_000, 256, "steps of search"),
            Limit::Captures => (2_000_000, 8, "captures"),
            Limit::Growth => (1_000_000, 16, "bytes of rewritten text"),
            Limit::Checks => (20_000_000, 100, "bytes parsed to check a rewrite"),
        }
    }

    /// How much is allowed for a text of this length.
    pub(crate) fn allowance(self, length: usize) -> usize {
        let (fixed, per_byte, _) = self.terms();
        let most = if self == Limit::Growth { LONGEST_TEXT } else { usize::MAX };
        length.saturating_mul(per_byte).saturating_add(fixed).min(most)
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (fixed, per_byte, what) = self.terms();
        let millions = fixed / 1_000_000;
        write!(f, "it needs more than the limit of {millions} million {what}, ")?;
        write!(f, "and {per_byte} for each byte of the text")
    }
}

impl std::error::Error for Limit {}

/// What is left of one [`Limit`].
pub(crate) struct Budget {
    limit: Limit,
    left: usize,
}

impl Budget {
    pub fn new(limit: Limit, length: usize) -> Budget {
        Budget { limit, left: limit.allowance(length) }
    }

    #[inline]
    pub fn spend(&mut self, amount: usize) -> Result<(), Limit> {
        self.left = self.left.checked_sub(amount).ok_or(self.limit)?;
        Ok(())
    }

    /// Fails unless this much is left, but spends nothing.
    #[inline]
    pub fn afford(&self, amount: usize) -> Result<(), Limit> {
        if amount <= self.left { Ok(()) } else { Err(self.limit) }
    }
}
