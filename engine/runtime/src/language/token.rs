//! What a lexer makes: tokens, the text between them, and work for later.

use std::ops::Range;

use rowan::SyntaxKind;

use super::{NameId, Spelling};
use crate::TokenKind;

/// A token that the grammar sees.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Terminal {
    pub(crate) start: u32,
    pub(crate) end: u32,
    /// Its value on the stack. A pushed token keeps its packed precedence here.
    pub(crate) name: NameId,
    pub(crate) kind: TokenKind,
    /// What it was or will be shifted as, or `UNDECIDED`.
    pub(crate) read_as: TokenKind,
    pub(crate) tag: u16,
    pub(crate) flags: u8,
    /// Where it could be shifted in several ways, the one that was or will be taken. Else 0.
    pub(crate) way: u8,
}

impl Terminal {
    const UNDECIDED: TokenKind = TokenKind(u16::MAX);

    pub(crate) const AMBIGUOUS: u8 = 1;
    pub(crate) const INSERTED: u8 = 2;
    pub(crate) const DELETED: u8 = 4;
    pub(crate) const RESPELT: u8 = 8;
    pub(crate) const UNTERMINATED: u8 = 16;
    /// The token after an alternative, which its end is checked against.
    pub(crate) const BORROWED: u8 = 32;
    /// A repair has moved the line that it starts.
    pub(crate) const REINDENTED: u8 = 64;
    /// The lexer might have cut something else here, had it not expected a contextual token.
    pub(crate) const GUESSED: u8 = 128;
    /// No later repair may touch such a token, or two edits would overlap.
    pub(crate) const SETTLED: u8 =
        Self::INSERTED | Self::DELETED | Self::RESPELT | Self::REINDENTED;
    /// Together they mark both a macro and its expansion. No repair sets the two on one token.
    const OF_MACRO: u8 = Self::INSERTED | Self::RESPELT;
    /// The tag of the tokens of an expanded macro after its first.
    const NO_NODE: u16 = u16::MAX;

    #[inline]
    pub(crate) fn new(kind: TokenKind, range: Range<usize>) -> Terminal {
        let (start, end) = (range.start as u32, range.end as u32);
        Terminal { start, end, kind, read_as: kind, ..Terminal::default() }
    }

    #[inline]
    pub(crate) fn ambiguous(self) -> Terminal {
        Terminal { flags: Self::AMBIGUOUS, read_as: Self::UNDECIDED, ..self }
    }

    pub(crate) fn unterminated(self) -> Terminal {
        Terminal { flags: Self::UNTERMINATED, read_as: Self::UNDECIDED, ..self }
    }

    pub(crate) fn deleted(self) -> Terminal {
        Terminal { flags: self.flags | Self::DELETED, read_as: Self::UNDECIDED, ..self }
    }

    /// The same text as another token, which no later repair may touch.
    pub(crate) fn respelt(self, kind: TokenKind) -> Terminal {
        Terminal { flags: Self::RESPELT, ..Terminal::new(kind, self.range()) }
    }

    /// Text that a repair has made a comment or an island of, and that the parser passes over.
    pub(crate) fn commented_out(range: Range<usize>) -> Terminal {
        Terminal { flags: Self::RESPELT, ..Terminal::new(TokenKind::UNKNOWN, range) }.deleted()
    }

    pub(crate) fn is_commented_out(&self) -> bool {
        self.kind == TokenKind::UNKNOWN && self.is(Self::RESPELT) && !self.is_of_macro()
    }

    /// The same token, which a repair has changed the text of.
    pub(crate) fn respelt_in_place(self) -> Terminal {
        Terminal { tag: self.tag, ..self.respelt(self.kind) }
    }

    pub(crate) fn inserted(kind: TokenKind, offset: u32) -> Terminal {
        Terminal { flags: Self::INSERTED, ..Terminal::new(kind, offset as usize..offset as usize) }
    }

    /// A token of a macro, which the parser passes over. The first has the kind of their `node`.
    pub(crate) fn expanded(self, node: Option<SyntaxKind>) -> Terminal {
        let tag = node.map_or(Self::NO_NODE, |it| it.0);
        Terminal { flags: self.flags | Self::OF_MACRO, tag, ..self }.deleted()
    }

    /// A token of an expansion, after a macro that ends at `offset`.
    pub(crate) fn unwritten(self, offset: u32) -> Terminal {
        Terminal { flags: self.flags | Self::OF_MACRO, start: offset, end: offset, ..self }
    }

    #[inline]
    pub(crate) fn is_of_macro(&self) -> bool {
        self.flags & Self::OF_MACRO == Self::OF_MACRO
    }

    pub(crate) fn is_unwritten(&self) -> bool {
        self.is_of_macro() && self.start == self.end
    }

    /// The node of the expanded macro that it starts.
    pub(crate) fn macro_node(&self) -> Option<SyntaxKind> {
        let is_first = self.is_of_macro() && !self.is_unwritten() && self.tag != Self::NO_NODE;
        is_first.then_some(SyntaxKind(self.tag))
    }

    #[inline]
    pub(crate) fn is(&self, flags: u8) -> bool {
        self.flags & flags != 0
    }

    pub(crate) fn is_editable(&self) -> bool {
        self.kind != TokenKind::END && !self.is(Self::SETTLED | Self::UNTERMINATED | Self::BORROWED)
    }

    #[inline]
    pub(crate) fn reading(&self) -> Option<TokenKind> {
        Terminal::decided(self.read_as)
    }

    #[inline]
    pub(crate) fn decided(read_as: TokenKind) -> Option<TokenKind> {
        (read_as != Self::UNDECIDED).then_some(read_as)
    }

    #[inline]
    pub(crate) fn forget_reading(&mut self) {
        let is_open = self.is(Self::AMBIGUOUS | Self::DELETED | Self::UNTERMINATED);
        (self.read_as, self.way) = (if is_open { Self::UNDECIDED } else { self.kind }, 0);
    }

    #[inline(always)]
    pub(crate) fn range(&self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    #[inline(always)]
    pub(crate) fn spelling<'a>(&self, text: &'a str) -> Spelling<'a> {
        Spelling::new(text, self.range())
    }

    #[inline]
    pub(crate) fn text<'a>(&self, text: &'a str) -> &'a str {
        text.get(self.range()).unwrap_or_default()
    }
}

/// Text between tokens that is more than space.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Piece {
    pub(crate) kind: PieceKind,
    pub(crate) start: u32,
    pub(crate) end: u32,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum PieceKind {
    Trivia(TokenKind),
    Inert(SyntaxKind, TokenKind),
    Island,
}

/// Work that waits until the parse around it is final.
#[derive(Clone)]
pub(crate) enum Aside<S> {
    Fork { level: usize, offset: u32 },
    Island { start: IslandStart, range: Range<usize>, state: S },
}

#[derive(Clone, Copy)]
pub(crate) enum IslandStart {
    Rule(SyntaxKind),
    Fork { node: SyntaxKind, level: usize },
}

impl<S> Aside<S> {
    pub(crate) fn end(&self) -> u32 {
        match self {
            Aside::Fork { offset, .. } => *offset,
            Aside::Island { range, .. } => range.end as u32,
        }
    }
}
