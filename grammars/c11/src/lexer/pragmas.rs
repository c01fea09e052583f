//! The operator `_Pragma`, which is set aside as a directive is.

use super::raw::{Raw, RawToken};
use super::{Lexer, State};
use crate::SyntaxKind as K;

/// An operand with more tokens is taken to have lost its `)`.
const LONGEST_OPERAND: usize = 64;

impl Lexer<'_, '_> {
    /// Sets the operator aside, and returns its end. With no `(` after it, the word is a name.
    #[cold]
    pub(super) fn pragma(&mut self, word: &RawToken) -> Option<usize> {
        let mut tokens = self.source().tokens(word.end..self.text.len());
        let opener = tokens.next();
        self.sink.depends_on(opener.as_ref().map_or(self.text.len(), |it| it.end) + 16);
        let mut end = opener.filter(|it| it.raw == Raw::Mark(K::LParen))?.end;
        let (mut depth, mut line_end, mut seen) = (1, None, self.text.len());
        for token in tokens.take(LONGEST_OPERAND) {
            let is_code = matches!(token.raw, Raw::Mark(K::LBrace | K::RBrace))
                || (token.raw == Raw::Mark(K::Semicolon) && depth == 1);
            if is_code || self.text[end..token.start].contains(['\n', '\r']) {
                line_end = line_end.or(Some(end));
            }
            depth += i32::from(token.raw == Raw::Mark(K::LParen));
            depth -= i32::from(token.raw == Raw::Mark(K::RParen));
            end = token.end;
            if is_code || depth == 0 {
                seen = end;
                break;
            }
        }
        self.sink.depends_on(seen + 16);
        let end = if depth == 0 { end } else { line_end.unwrap_or(end) };
        let state = State { directive: Some(K::PragmaOperator), ..State::default() };
        self.sink.island(K::PragmaOperator.into(), word.start..end, state);
        Some(end)
    }
}
