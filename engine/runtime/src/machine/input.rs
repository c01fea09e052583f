//! The window of tokens that the parser works in. Repairs are written into it.

use std::collections::VecDeque;
use std::ops::Range;

use rowan::SyntaxKind;
use rustc_hash::FxHashSet;

use super::{Memory, spacing};
use crate::language::{Language, NameId, Sink, Spelling};
use crate::{Diagnostic, TokenKind};

/// How far a lexer may read past its last token without saying so.
const LEXER_SLACK: usize = 16;
/// Bytes lexed at a time, when no checkpoints are wanted.
const BATCH: usize = 2048;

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
    /// No later repair may touch such a token, or two edits would overlap.
    pub(crate) const SETTLED: u8 = Self::INSERTED | Self::DELETED | Self::RESPELT;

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

    pub(crate) fn inserted(kind: TokenKind, offset: u32) -> Terminal {
        Terminal { flags: Self::INSERTED, ..Terminal::new(kind, offset as usize..offset as usize) }
    }

    #[inline]
    pub(crate) fn is(&self, flags: u8) -> bool {
        self.flags & flags != 0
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
        self.read_as = if is_open { Self::UNDECIDED } else { self.kind };
    }

    #[inline(always)]
    pub(crate) fn spelling<'a>(&self, text: &'a str) -> Spelling<'a> {
        Spelling::new(text, self.start as usize..self.end as usize)
    }

    #[inline]
    pub(crate) fn text<'a>(&self, text: &'a str) -> &'a str {
        text.get(self.start as usize..self.end as usize).unwrap_or_default()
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

/// Where the lexer should pause, so that a checkpoint can be made or met there.
#[derive(Clone, Default)]
pub(crate) struct Pauses<S> {
    pub(crate) spacing: usize,
    /// Offsets of old checkpoints, the next one last.
    pub(crate) wanted: Vec<u32>,
    pub(crate) made: VecDeque<(u32, S)>,
    /// Stretches of text in which a decision spans the tokens, so that no checkpoint may lie there.
    pub(crate) entangled: Vec<Range<u32>>,
}

#[derive(Clone, Default)]
pub(crate) struct Input<S> {
    /// Index 0 is the token before the window, which is only there to be looked at.
    pub(crate) tokens: Vec<Terminal>,
    pub(crate) pieces: Vec<Piece>,
    pub(crate) asides: VecDeque<Aside<S>>,
    pub(crate) diagnostics: Vec<Diagnostic>,
    pub(crate) state: S,
    /// Where lexing began, and where it goes on.
    pub(crate) start: u32,
    pub(crate) offset: usize,
    /// No byte from here on has been read.
    pub(crate) seen: usize,
    /// The lexer has nothing more to give, for now or for good.
    pub(crate) is_drained: bool,
    /// Stands at the end of the text.
    pub(crate) last: Option<Terminal>,
    /// The start of an unterminated token that reaches the end of the text.
    pub(crate) swallowed_from: Option<u32>,
    pub(crate) pauses: Option<Pauses<S>>,
    pub(crate) dead_ends: FxHashSet<(u16, usize)>,
}

impl<S: Default> Input<S> {
    pub(crate) fn new(previous: Terminal, offset: usize, state: S) -> Input<S> {
        let mut tokens = Vec::with_capacity(32);
        tokens.push(Terminal { start: offset as u32, end: offset as u32, flags: 0, ..previous });
        Input {
            tokens,
            state,
            start: offset as u32,
            offset,
            last: Some(Terminal::default()),
            ..Input::default()
        }
    }
}

impl<S: Clone + Default> Input<S> {
    /// Lexes until there is a token at `index`. False if there are no more.
    #[inline]
    pub(crate) fn reach<L>(
        &mut self,
        index: usize,
        language: &L,
        text: &str,
        memory: &mut Memory,
    ) -> bool
    where
        L: Language<LexerState = S>,
    {
        while index >= self.tokens.len() {
            if self.is_drained {
                return false;
            }
            self.lex_more(language, text, memory);
        }
        true
    }

    #[inline(never)]
    fn lex_more<L: Language<LexerState = S>>(
        &mut self,
        language: &L,
        text: &str,
        memory: &mut Memory,
    ) {
        let (offset, count) = (self.offset, self.tokens.len());
        let until = self.pauses.as_mut().map_or(offset + BATCH, |pauses| {
            while pauses.wanted.pop_if(|wanted| *wanted as usize <= offset).is_some() {}
            // An old checkpoint that is nearly due is waited for, or checkpoints would crowd.
            let wanted = pauses.wanted.last().map(|&wanted| wanted as usize);
            wanted.filter(|&it| it < offset + 2 * pauses.spacing).unwrap_or(offset + pauses.spacing)
        });
        let mut state = std::mem::take(&mut self.state);
        language.lex(&mut state, &mut Sink { text, input: self, memory, until });
        self.state = state;
        if self.tokens.len() == count {
            self.finish(text.len());
        }
        self.seen = self.seen.max(self.offset + LEXER_SLACK);
        if let Some(pauses) = self.pauses.as_mut().filter(|_| !self.is_drained) {
            pauses.made.push_back((self.offset as u32, self.state.clone()));
        }
    }
}

impl<S> Input<S> {
    pub(crate) fn finish(&mut self, end: usize) {
        (self.is_drained, self.offset) = (true, end);
        // An alternative with no tokens only rules its case out, so nothing needs to follow it.
        let last =
            self.last.take().filter(|last| !last.is(Terminal::BORROWED) || self.tokens.len() > 1);
        self.tokens.extend(last.map(|last| Terminal {
            start: end as u32,
            end: end as u32,
            ..last
        }));
    }

    /// Records that a decision about the text up to `to` rests on the text from `from`.
    pub(crate) fn looked_back(&mut self, from: u32, to: u32) {
        if let Some(pauses) = &mut self.pauses {
            pauses.entangled.push(from..to);
        }
    }

    /// The last token before `index` that is not deleted. A long run of deleted ones gives its end.
    #[inline(never)]
    pub(crate) fn live_before(&self, index: usize) -> usize {
        let mut before = (index.saturating_sub(8)..index).rev();
        before.find(|&at| !self.tokens[at].is(Terminal::DELETED)).unwrap_or(index - 1)
    }

    /// The end of the text counts as a line of its own.
    #[inline]
    pub(crate) fn starts_line(&self, text: &str, index: usize) -> bool {
        let (before, token) = (&self.tokens[index - 1], &self.tokens[index]);
        before.kind == TokenKind::END
            || token.kind == TokenKind::END
            || token.is(Terminal::BORROWED)
            || spacing::has_line_break(text, before.end, token.start)
    }
}
