//! Tokens that the parser is given in the place of a macro.

use rowan::SyntaxKind;

use super::{NameId, Terminal};
use crate::TokenKind;

/// What some tokens of the text stand for. Only the parser sees it: the tree keeps the text as it is
/// written, in one node, and has no node for what lies wholly inside the expansion.
#[derive(Clone, Debug)]
pub struct Expansion {
    node: SyntaxKind,
    covers: usize,
    tokens: Vec<Terminal>,
}

impl Expansion {
    /// An empty expansion of `covers` tokens from the place's token on, which the tree keeps in a
    /// `node`.
    pub fn new(node: SyntaxKind, covers: usize) -> Expansion {
        Expansion { node, covers: covers.max(1), tokens: Vec::new() }
    }

    /// Adds a token.
    pub fn token(&mut self, kind: TokenKind) {
        self.tokens.push(Terminal::new(kind, 0..0));
    }

    /// Adds a name, whose reading the language will [guess](super::Language::guess). It has no text.
    pub fn name(&mut self, kind: TokenKind, name: NameId, tag: u16) {
        self.tokens.push(Terminal { name, tag, ..Terminal::new(kind, 0..0) }.ambiguous());
    }

    pub(crate) fn covers(&self) -> usize {
        self.covers
    }

    pub(crate) fn kinds(&self) -> impl Iterator<Item = TokenKind> {
        self.tokens.iter().map(|it| it.kind)
    }

    /// What the window holds in the place of the `written` tokens: they, and then the expansion.
    pub(crate) fn in_place_of(&self, written: &[Terminal]) -> Vec<Terminal> {
        let end = written.last().map_or(0, |it| it.end);
        let node = |nth: usize| (nth == 0).then_some(self.node);
        let written = written.iter().enumerate().map(|(nth, it)| it.expanded(node(nth)));
        written.chain(self.tokens.iter().map(|it| it.unwritten(end))).collect()
    }
}
