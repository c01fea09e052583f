//! The patterns that test text and make no token: those of conditions, signs and `unless` entries.

use lrmend::TokenKind;
use lrmend::raw::LexerData;

use super::pattern::{self, Pattern};
use super::product::Product;
use super::{Overlaps, too_large};
use crate::error::GrammarError;
use crate::limits;
use crate::notation::ast::Name;

/// What a grammar's test patterns have taken so far.
#[derive(Default)]
pub(crate) struct TestPatterns {
    count: usize,
    text: usize,
    bytes: usize,
    /// One has failed, perhaps only after using its whole allowance.
    has_failed: bool,
}

impl TestPatterns {
    /// Only the first that fails adds an error.
    pub fn compile(&mut self, source: &Name, errors: &mut Vec<GrammarError>) -> Option<LexerData> {
        if self.has_failed {
            return None;
        }
        let compiled = self.build(source).map_err(|error| errors.push(*error));
        self.has_failed = compiled.is_err();
        compiled.ok()
    }

    fn build(&mut self, source: &Name) -> Result<LexerData, Box<GrammarError>> {
        (self.count, self.text) = (self.count + 1, self.text + source.text.len());
        if self.count > limits::TEST_PATTERNS || self.text > limits::PATTERN_TEXT {
            let (count, bytes) = (limits::TEST_PATTERNS, limits::PATTERN_TEXT);
            let message = format!(
                "the patterns that make no token are over the limit of {count}, or of {bytes} bytes"
            );
            return Err(Box::new(GrammarError::new(source.range, message)));
        }
        let pattern = Pattern::compile(
            TokenKind::UNKNOWN,
            &pattern::parse_with_bytes(source)?,
            source.range,
        )?;
        self.bytes += pattern.dfa.memory_usage();
        let product = Product { literals: Vec::new(), patterns: vec![&pattern] };
        let dfa =
            (self.bytes <= limits::ALL_PATTERN_BYTES).then(|| product.build(&mut Overlaps::new()));
        dfa.flatten().ok_or_else(|| Box::new(too_large(source.range)))
    }
}
