//! A token with its text, as lexers outside the engine make it.

use crate::{Precedence, TokenKind};

/// A token from the caller's lexer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Token<'a> {
    /// Its kind. Trivia are pushed too, so that offsets and trees are right.
    pub kind: TokenKind,
    /// Its text.
    pub text: &'a str,
    /// The precedence of a `runtime` token.
    pub precedence: Option<Precedence>,
}

impl<'a> Token<'a> {
    /// A token with no precedence of its own.
    #[inline]
    pub fn new(kind: impl Into<TokenKind>, text: &'a str) -> Token<'a> {
        Token { kind: kind.into(), text, precedence: None }
    }

    /// Gives the token a precedence.
    #[must_use]
    pub fn with_precedence(self, precedence: Precedence) -> Token<'a> {
        Token { precedence: Some(precedence), ..self }
    }
}
