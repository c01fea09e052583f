//! Whether the brackets in a branch of a conditional match.

use crate::SyntaxKind as K;

/// Braces weigh more, so that a stray `)` does not seem to close one.
pub(super) const fn weight(kind: K) -> i8 {
    match kind {
        K::LBrace => 64,
        K::RBrace => -64,
        K::LParen | K::LBracket => 1,
        K::RParen | K::RBracket => -1,
        _ => 0,
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Balance {
    open: i64,
    lowest: i64,
    /// The branch has ended a definition that began before it.
    ends_outer: bool,
    pub(super) has_tokens: bool,
}

impl Balance {
    #[inline(always)]
    pub(super) fn deepen(&mut self, weight: i8) {
        self.open += i64::from(weight);
        self.lowest = self.lowest.min(self.open);
    }

    /// A lone `}` at the margin ends a definition, and with it any bracket that a slip has left
    /// open. Otherwise the slip would change the lexer's state, and be reparsed, up to the `#endif`.
    #[inline]
    pub(super) fn close_brace(&mut self, bytes: &[u8], at: usize) {
        if bytes[..at].ends_with(b"\n") && matches!(bytes.get(at + 1), Some(b'\n' | b'\r' | b';')) {
            self.end_definition();
        } else {
            self.deepen(weight(K::RBrace));
        }
    }

    fn end_definition(&mut self) {
        self.ends_outer |= self.open <= 0;
        self.open = 0;
    }

    pub(super) fn is_even(self) -> bool {
        (self.open, self.lowest, self.ends_outer) == (0, 0, false)
    }

    pub(super) fn leaves_block_open(self) -> bool {
        self.open == weight(K::LBrace).into()
    }

    /// The balance after a conditional inside the branch.
    pub(super) fn then(mut self, inner: Balance) -> Balance {
        if inner.ends_outer {
            self.end_definition();
        } else {
            self.lowest = self.lowest.min(self.open + inner.lowest);
        }
        self.open += inner.open;
        self.has_tokens |= inner.has_tokens;
        self
    }
}
