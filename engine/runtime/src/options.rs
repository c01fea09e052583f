//! What a caller can set for one parse.

use crate::TokenKind;
use crate::training::{Tutor, WEIGHTS};

/// Offsets and token numbers must leave the top bit of a `u32` free.
pub(crate) const MAX_INPUT: usize = 1 << 30;

/// Settings and limits. Start from [`Options::default`] and change the fields that you need.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// The name of the start rule. By default, the grammar's first.
    pub start: Option<String>,
    /// One of [`Table::targets`](crate::Table::targets). What that version of the language lacks is
    /// then an error. By default, all that any version has is allowed.
    pub target: Option<String>,
    /// Without recovery the first error is reported and the rest of the text is one `Error` node.
    pub recover: bool,
    /// The longest text that is parsed, in bytes. It is 32 MiB by default and 1 GiB at most.
    pub max_input: usize,
    /// The deepest tree, 1,000 by default. rowan drops and compares trees recursively, so a much
    /// higher limit needs a large stack.
    pub max_depth: usize,
    /// The steps that one search for a repair may take before text is skipped instead.
    pub repair_steps: usize,
    /// The dearest repair that is searched for. A usual edit costs about 10.
    pub max_repair_cost: u32,
    /// Costs of inserting tokens, which override the grammar's. 255 means never.
    pub insert_costs: Vec<(TokenKind, u8)>,
    /// Costs of deleting tokens, which override the grammar's. 255 means only as a last resort.
    pub delete_costs: Vec<(TokenKind, u8)>,
    /// For the trainer of the ranking's weights.
    #[doc(hidden)]
    pub tutor: Option<Tutor>,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            start: None,
            target: None,
            recover: true,
            max_input: 32 << 20,
            max_depth: 1000,
            repair_steps: 30_000,
            max_repair_cost: 56,
            insert_costs: Vec::new(),
            delete_costs: Vec::new(),
            tutor: None,
        }
    }
}

impl Options {
    pub(crate) fn weights(&self) -> &[i16] {
        self.tutor.as_ref().map_or(WEIGHTS, Tutor::weights)
    }

    #[inline]
    pub(crate) fn input_limit(&self) -> usize {
        self.max_input.min(MAX_INPUT)
    }
}
