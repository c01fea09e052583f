//! What a language sees when it chooses a token's reading.

use super::{Input, Language, Memory, NameId, Scope, Spelling, Terminal, spacing};
use crate::TokenKind;
use crate::raw::{Action, StateId};

/// One way to read a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reading {
    /// The token that the grammar sees.
    pub kind: TokenKind,
    /// How unlikely the reading is. It competes with repairs, whose edits cost about 10 each.
    pub cost: u32,
}

impl Reading {
    /// Up to this cost, a reading is taken without a trial when the first guess does not fit.
    pub const PLAIN: u32 = 1;
}

/// A token near a [`Place`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Seen {
    /// As it was lexed.
    pub kind: TokenKind,
    /// Its spelling, if it is a name.
    pub name: NameId,
    /// What the lexer attached to it.
    pub tag: u16,
}

impl From<&Terminal> for Seen {
    #[inline]
    fn from(token: &Terminal) -> Seen {
        Seen { kind: token.kind, name: token.name, tag: token.tag }
    }
}

/// A token in its surroundings. Tokens are counted from it: 0 is the token itself, 1 the next.
pub struct Place<'a, L: Language> {
    language: &'a L,
    text: &'a str,
    input: &'a mut Input<L::LexerState>,
    memory: &'a mut Memory,
    at: usize,
    parser: Surroundings,
    /// So many tokens ahead have been looked at, and none of them is deleted.
    unbroken: usize,
    /// The last token looked up, as its count and its index, so that a scan takes linear time.
    cursor: (usize, usize),
}

/// What a place knows of the parser.
#[derive(Clone, Copy)]
pub(crate) struct Surroundings {
    pub(crate) state: StateId,
    /// Set on a path that is only being tried, whose readings are not in the input.
    pub(crate) previous: Option<TokenKind>,
    pub(crate) scope: Scope,
    pub(crate) notes: Scope,
}

impl<'a, L: Language> Place<'a, L> {
    #[inline(always)]
    pub(crate) fn new(
        (language, text): (&'a L, &'a str),
        input: &'a mut Input<L::LexerState>,
        memory: &'a mut Memory,
        at: usize,
        parser: Surroundings,
    ) -> Self {
        Place { language, text, input, memory, at, parser, unbroken: 0, cursor: (0, at) }
    }

    /// The token itself.
    #[inline]
    pub fn token(&self) -> Seen {
        (&self.input.tokens[self.at]).into()
    }

    /// The reading of the token before, or [`TokenKind::END`] at the start.
    #[inline]
    pub fn previous(&self) -> TokenKind {
        self.parser.previous.unwrap_or_else(|| self.input.reading_before(self.at))
    }

    /// The last few bytes of the text up to the end of the token before.
    pub fn previous_tail(&self) -> &'a str {
        let end = self.input.tokens[self.at - 1].end as usize;
        let start = self.text.ceil_char_boundary(end.saturating_sub(spacing::TAIL));
        self.text.get(start..end).unwrap_or_default()
    }

    /// Whether a token of this kind could stand in the token's place. One that would finish the
    /// rules before it may count if it can follow them anywhere.
    #[inline]
    pub fn may_take(&self, kind: TokenKind) -> bool {
        self.language.table().raw().action_at(self.parser.state, kind) != Action::Error
    }

    /// A later token. Past the end, its kind is [`TokenKind::END`].
    #[inline]
    pub fn peek(&mut self, ahead: usize) -> Seen {
        match self.find(ahead) {
            Some(at) => (&self.input.tokens[at]).into(),
            None => (&Terminal::default()).into(),
        }
    }

    /// The text of the token itself or a later one.
    pub fn text(&mut self, ahead: usize) -> &'a str {
        self.find(ahead).map_or("", |at| self.input.tokens[at].text(self.text))
    }

    /// Whether a line break stands between this token and the one before.
    pub fn starts_line(&mut self, ahead: usize) -> bool {
        self.find(ahead).is_none_or(|at| self.input.starts_line(self.text, at))
    }

    /// The indentation of the token's line, with tab stops every eight columns.
    pub fn indent(&mut self, ahead: usize) -> u16 {
        let start = self.find(ahead).map(|at| self.input.tokens[at].start);
        start.map_or(0, |start| spacing::indent(self.text, start, spacing::TAB_STOP))
    }

    /// The indentation of the line on which the token before ends.
    pub fn previous_indent(&self) -> u16 {
        spacing::indent(self.text, self.input.tokens[self.at - 1].end, spacing::TAB_STOP)
    }

    /// The text between the token itself, or a later one, and the token before it.
    pub fn gap(&mut self, ahead: usize) -> &'a str {
        let gap =
            self.find(ahead).map(|at| self.input.tokens[at - 1].end..self.input.tokens[at].start);
        gap.and_then(|gap| self.text.get(gap.start as usize..gap.end as usize)).unwrap_or_default()
    }

    /// The fact about a name in the current scope.
    #[inline]
    pub fn declared(&mut self, name: NameId) -> u16 {
        self.memory.scopes.get(self.parser.scope, name)
    }

    /// What the hooks have [noted](super::Reduction::set_note) about a name.
    #[inline]
    pub fn note(&mut self, name: NameId) -> u16 {
        self.memory.notes.get(self.parser.notes, name)
    }

    /// What the lexer has [defined](super::Sink::define) a macro as before the token, the newest first.
    pub fn definitions(&mut self, name: &str) -> impl Iterator<Item = &str> {
        let scope = self.input.macros_at(self.at, self.language);
        self.memory.definitions((scope, self.input.tokens[self.at].start), name)
    }

    /// Says that a limit, such as "the limit on nesting", has kept the token from being read in full.
    /// If that happens while an error is looked into and the error stands, it names the limit.
    pub fn blame(&mut self, limit: &'static str) {
        self.input.blame(self.at, limit);
    }

    /// Interns a name as [`Sink::intern_str`](super::Sink::intern_str) does, for an
    /// [`Expansion`](super::Expansion).
    pub fn intern(&mut self, name: &str, class: impl FnOnce(&str) -> u32) -> (NameId, u32) {
        self.memory.names.intern(Spelling::new(name, 0..name.len()), class)
    }

    #[inline(always)]
    fn find(&mut self, ahead: usize) -> Option<usize> {
        let at = self.at.wrapping_add(ahead);
        if ahead == self.unbroken + 1
            && self.input.tokens.get(at).is_some_and(|it| !it.is(Terminal::DELETED))
        {
            self.unbroken = ahead;
        }
        if ahead <= self.unbroken { Some(at) } else { self.find_further(ahead) }
    }

    #[inline(never)]
    fn find_further(&mut self, ahead: usize) -> Option<usize> {
        let is_on_the_way = (self.unbroken..=ahead).contains(&self.cursor.0);
        let (mut count, mut at) =
            if is_on_the_way { self.cursor } else { (self.unbroken, self.at + self.unbroken) };
        while count < ahead {
            at += 1;
            if !self.input.reach(at, self.language, self.text, self.memory) {
                return None;
            }
            count += usize::from(!self.input.tokens[at].is(Terminal::DELETED));
        }
        self.cursor = (count, at);
        if at == self.at + count {
            self.unbroken = count;
        }
        Some(at)
    }
}
