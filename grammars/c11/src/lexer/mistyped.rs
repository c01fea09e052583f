//! Slips that split one token into several, so that no edit of tokens mends them.

use std::ops::Range;

use super::Lexer;
use super::raw::{Raw, RawToken};
use crate::SyntaxKind as K;

/// The most text between two quotes that is taken for a quotation.
const LONGEST_QUOTATION: usize = 64;

impl Lexer<'_, '_> {
    /// Takes `=<` or `> =` for the comparison that was meant, or else the mark as it is.
    #[inline]
    pub(super) fn comparison(&mut self, kind: K, token: &RawToken, at: &mut usize) -> K {
        let (meant, spelling, len) = match self.text.as_bytes()[token.start..] {
            [b'=', b'<', next, ..] if !b"<:%=".contains(&next) => (K::LtEq, "<=", 2),
            [b'=', b'>', next, ..] if !b">=".contains(&next) => (K::GtEq, ">=", 2),
            [b'=', b' ', b'=', next, ..] if next != b'=' => (K::EqEq, "==", 3),
            [b'!', b' ', b'=', next, ..] if next != b'=' => (K::BangEq, "!=", 3),
            [b'<', b' ', b'=', next, ..] if next != b'=' => (K::LtEq, "<=", 3),
            [b'>', b' ', b'=', next, ..] if next != b'=' => (K::GtEq, ">=", 3),
            _ => return self.emit(kind, token.range()),
        };
        *at = token.start + len;
        let message = format!("expected `{spelling}`, found `{}`", &self.text[token.start..*at]);
        self.sink.error(
            message,
            format!("replace it with `{spelling}`"),
            token.start..*at,
            spelling,
        );
        self.emit(meant, token.start..*at)
    }

    /// The end of a string, which goes on if its closing quote opens a quotation: `"say "hi"!"`.
    #[inline]
    pub(super) fn string_end(&mut self, token: &RawToken) -> usize {
        match self.text.as_bytes().get(token.end) {
            Some(b'a'..=b'z' | b'A'..=b'Z') => self.quotation(token).unwrap_or(token.end),
            _ => token.end,
        }
    }

    #[cold]
    fn quotation(&mut self, token: &RawToken) -> Option<usize> {
        let bytes = self.text.as_bytes();
        self.sink.depends_on(token.end + LONGEST_QUOTATION + 1);
        let is_prose = |it: &&u8| it.is_ascii_alphabetic() || **it == b' ';
        let close = token.end
            + bytes[token.end..].iter().take(LONGEST_QUOTATION).take_while(is_prose).count();
        if bytes.get(close) != Some(&b'"')
            || bytes[close - 1] == b' '
            || crate::names::ends_conversion(&self.text[token.range()])
            || self.holds_macro(token.end..close)
        {
            return None;
        }
        let (end, is_closed) = self.source().quoted(close + 1, b'"');
        self.sink.depends_on(end + 1);
        is_closed.then(|| {
            let (message, repair) =
                ("unescaped `\"` in string literal", "write `\\\"` for each quote inside it");
            self.sink.error(
                message.to_owned(),
                repair.to_owned(),
                token.end - 1..token.end,
                "\\\"",
            );
            self.sink.extend_error(close..close + 1, "\\\"");
            end
        })
    }

    /// Whether a word in the range may be a piece of a string, or the next string's prefix.
    fn holds_macro(&mut self, range: Range<usize>) -> bool {
        self.source().tokens(range).any(|token| {
            let (name, word) = self.intern(&token);
            let is_defined = self.sink.bindings().get(self.state.defines, name) != 0;
            let is_prefix = matches!(&self.text[token.range()], "L" | "u" | "U");
            token.raw != Raw::Word
                || is_defined
                || is_prefix
                || word.tag().evidence().may_be_string()
        })
    }
}
