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
    pub(crate) flags: u16,
    /// If the path forks at the token, the branch that was or will be taken. Else 0.
    pub(crate) branch: u8,
}

impl Terminal {
    const UNDECIDED: TokenKind = TokenKind(u16::MAX);

    /// The language chooses its reading.
    pub(crate) const AMBIGUOUS: u16 = 1;
    pub(crate) const INSERTED: u16 = 1 << 1;
    pub(crate) const DELETED: u16 = 1 << 2;
    /// A repair has changed its text.
    pub(crate) const RESPELT: u16 = 1 << 3;
    pub(crate) const UNTERMINATED: u16 = 1 << 4;
    /// The token after an alternative, which its end is checked against.
    pub(crate) const AFTER_ALTERNATIVE: u16 = 1 << 5;
    /// A repair has moved the line that it starts.
    pub(crate) const REINDENTED: u16 = 1 << 6;
    /// It was lexed for one path, or stands for text that is not lexed yet. A path that comes to it
    /// asks the lexer for its own token.
    pub(crate) const NEEDS_RELEX: u16 = 1 << 7;
    /// It is a part of a macro's use, and so deleted, or of its expansion, and so inserted.
    pub(crate) const OF_MACRO: u16 = 1 << 8;
    /// It is deleted because a repair has made a comment or an island of its text.
    pub(crate) const COMMENTED_OUT: u16 = 1 << 9;
    /// No later repair may touch such a token, or two edits would overlap.
    pub(crate) const REPAIRED: u16 =
        Self::INSERTED | Self::DELETED | Self::RESPELT | Self::REINDENTED;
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
        Terminal { flags: Self::COMMENTED_OUT, ..Terminal::new(TokenKind::UNKNOWN, range) }
            .deleted()
    }

    /// Stands for text that each path has to lex for itself.
    pub(crate) fn unlexed(range: Range<u32>) -> Terminal {
        let token = Terminal::new(TokenKind::UNKNOWN, range.start as usize..range.end as usize);
        Terminal { flags: Self::NEEDS_RELEX, ..token }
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
        let flags = self.flags | Self::OF_MACRO | Self::INSERTED;
        Terminal { flags, start: offset, end: offset, ..self }
    }

    #[inline]
    pub(crate) fn is_of_macro(&self) -> bool {
        self.is(Self::OF_MACRO)
    }

    pub(crate) fn is_unwritten(&self) -> bool {
        self.is_of_macro() && self.is(Self::INSERTED)
    }

    /// The node of the expanded macro that it starts.
    pub(crate) fn macro_node(&self) -> Option<SyntaxKind> {
        let is_first = self.is_of_macro() && !self.is_unwritten() && self.tag != Self::NO_NODE;
        is_first.then_some(SyntaxKind(self.tag))
    }

    #[inline]
    pub(crate) fn is(&self, flags: u16) -> bool {
        self.flags & flags != 0
    }

    /// Whether the other token is of the same kind and text.
    pub(crate) fn is_same(&self, other: &Terminal) -> bool {
        (self.kind, self.start, self.end) == (other.kind, other.start, other.end)
    }

    /// Whether a lexer has given it with no width, so that the author never wrote it.
    #[inline]
    pub(crate) fn is_implied(&self) -> bool {
        self.start == self.end && self.is(Self::NEEDS_RELEX) && self.kind != TokenKind::END
    }

    pub(crate) fn is_editable(&self) -> bool {
        self.kind != TokenKind::END
            && !self.is(Self::REPAIRED | Self::UNTERMINATED | Self::AFTER_ALTERNATIVE)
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
        (self.read_as, self.branch) = (if is_open { Self::UNDECIDED } else { self.kind }, 0);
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
pub(crate) struct Extra {
    pub(crate) kind: ExtraKind,
    pub(crate) start: u32,
    pub(crate) end: u32,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum ExtraKind {
    Trivia(TokenKind),
    Inert(SyntaxKind, TokenKind),
    Island,
}

/// Work that waits until the parse around it is final.
#[derive(Clone)]
pub(crate) enum Deferred<S> {
    AlternativeStart { level: usize, offset: u32 },
    Island { start: IslandStart, range: Range<usize>, state: S },
}

#[derive(Clone, Copy)]
pub(crate) enum IslandStart {
    Rule(SyntaxKind),
    Alternative { node: SyntaxKind, level: usize },
}

impl<S> Deferred<S> {
    pub(crate) fn end(&self) -> u32 {
        match self {
            Deferred::AlternativeStart { offset, .. } => *offset,
            Deferred::Island { range, .. } => range.end as u32,
        }
    }
}
