//! What a grammar asks of its lexer.

use lrmend::TokenKind;

use crate::notation::ast::{Name, TokenDecl};

#[derive(Default)]
pub(crate) struct Spec<'s> {
    pub declared: Vec<(TokenKind, &'s TokenDecl)>,
    /// The tokens that are not in the main DFA, in the order declared.
    pub apart: Vec<(TokenKind, DfaSlot)>,
    /// The patterns of text that is no token.
    pub invalid: Vec<&'s Name>,
}

/// Which DFA matches a token.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum DfaSlot {
    Main,
    /// That for the start of a text.
    First,
    /// That for the start of a line.
    LineStart,
    /// One of its own.
    Contextual {
        is_verbatim: bool,
    },
}

impl Spec<'_> {
    pub fn place(&self, token: TokenKind) -> DfaSlot {
        self.apart
            .iter()
            .find(|&&(kind, _)| kind == token)
            .map_or(DfaSlot::Main, |&(_, place)| place)
    }

    /// Each contextual token, and whether it is verbatim.
    pub fn contextual(&self) -> impl Iterator<Item = (TokenKind, bool)> {
        self.apart.iter().filter_map(|&(kind, place)| match place {
            DfaSlot::Contextual { is_verbatim } => Some((kind, is_verbatim)),
            DfaSlot::Main | DfaSlot::First | DfaSlot::LineStart => None,
        })
    }
}
