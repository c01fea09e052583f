//! The lexer's output so far, and the means to get more of it.
//!
//! Past the parser's position the tokens are a cache. They are lexed in batches, with no regard for
//! the parser, and a path for which the parser's state could matter asks for [its own](contextual).

mod contextual;

use std::collections::VecDeque;
use std::ops::Range;

use super::patterns::Memo;
use super::{
    Deferred, Extra, ExtraKind, Host, Language, Memory, Scope, Sink, Stops, Terminal, spacing,
};
use crate::{Diagnostic, Table, TextRange, TokenKind};

/// How far a lexer may read past its last token without saying so.
const LEXER_SLACK: usize = 16;
/// Bytes lexed at a time, when no checkpoints are wanted.
pub(crate) const BATCH: usize = 2048;
/// Deleted tokens that are passed over to find the one before them.
const DELETED_RUN: usize = 8;

#[derive(Clone, Default)]
pub(crate) struct Input<S> {
    /// Index 0 is the token before the window, which is only there to be looked at.
    pub(super) tokens: Vec<Terminal>,
    pub(super) extras: Vec<Extra>,
    /// No trivia that joins lines ends after this offset. Few lines are joined, and this spares the
    /// others a search.
    last_join: u32,
    pub(super) deferred: VecDeque<Deferred<S>>,
    pub(super) diagnostics: Vec<Diagnostic>,
    state: S,
    /// For each definition of a macro, the end of the token before it and the lexer's scope there.
    pub(super) earlier_scopes: Vec<(u32, Scope)>,
    /// The last token that a limit has kept from being read in full, and that limit.
    blamed: Option<(TextRange, &'static str)>,
    /// Where lexing began, and where it goes on.
    start: u32,
    pub(super) offset: usize,
    /// No byte from here on has been read.
    pub(super) seen: usize,
    /// The lexer has nothing more to give, for now or for good.
    is_drained: bool,
    /// Stands at the end of the text.
    last: Option<Terminal>,
    /// The start of an unterminated token that reaches the end of the text.
    pub(super) swallowed_from: Option<u32>,
    stops: Option<Stops<S>>,
    pub(super) memo: Memo,
    pub(super) source: TokenSource,
    /// No lexical error starts after this offset.
    pub(super) last_error: Option<u32>,
    /// The end of the text has come.
    is_finished: bool,
}

/// Where the cached tokens come from, which says when a path can trust them.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum TokenSource {
    /// A lexer in Rust.
    #[default]
    Language,
    /// A table's patterns, of which only the ordinary ones are lexed ahead.
    Patterns,
    /// The caller. Such tokens cannot be made again, but they may be split.
    Pushed,
}

/// What a lexer makes of a text.
pub(crate) struct Lexed {
    pub(crate) tokens: Vec<Terminal>,
    pub(crate) extras: Vec<Extra>,
    /// The offsets of its errors, in order.
    pub(crate) errors: Vec<u32>,
}

impl<S: Clone + Default> Input<S> {
    /// Input from `offset` on, where the token `previous` ends and the lexer is in `state`.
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

    /// Input from the start of a text.
    pub(crate) fn from_start() -> Input<S> {
        Input::new(Terminal::default(), 0, S::default())
    }

    /// Input whose tokens the caller pushes.
    pub(crate) fn pushed() -> Input<S> {
        Input { is_drained: true, source: TokenSource::Pushed, ..Input::from_start() }
    }

    /// Puts another token, or none, in place of the end of the input.
    pub(crate) fn ending_in(self, last: Option<Terminal>) -> Input<S> {
        Input { last, ..self }
    }

    /// Says that what came before has read the text up to `seen`.
    pub(crate) fn having_seen(self, seen: usize) -> Input<S> {
        Input { seen, ..self }
    }

    /// Makes the lexer stop for checkpoints.
    pub(crate) fn with_stops(self, stops: Stops<S>) -> Input<S> {
        Input { stops: Some(stops), ..self }
    }

    /// A copy that starts with the token at `first`, for a trial, with `room` for more. It has no
    /// errors and no stops, and extras only if line breaks in them can be joined.
    pub(crate) fn copy_from(&self, first: usize, room: usize, has_joiners: bool) -> Input<S> {
        let offset = self.tokens[first].start;
        let extras = &self.extras[self.extras_until(offset).len()..];
        let scopes = &self.earlier_scopes;
        let mut tokens = Vec::with_capacity(self.tokens.len() - first + room);
        tokens.extend_from_slice(&self.tokens[first..]);
        Input {
            tokens,
            extras: if has_joiners { extras.to_vec() } else { Vec::new() },
            earlier_scopes: scopes[scopes.partition_point(|it| it.0 <= offset)..].to_vec(),
            state: self.state.clone(),
            deferred: VecDeque::new(),
            diagnostics: Vec::new(),
            stops: None,
            memo: Memo::default(),
            ..*self
        }
    }

    /// Takes out the first tokens, with the extras and errors before them, and drops the text's end.
    pub(crate) fn drain(&mut self, count: usize) -> Lexed {
        let last = self.tokens[count];
        let end = if last.kind == TokenKind::END { u32::MAX } else { last.end };
        let tokens = self.tokens[1..=count].iter().filter(|it| it.kind != TokenKind::END);
        let errors = self.diagnostics.extract_if(.., |it| it.range.start() < end.into());
        let mut errors: Vec<u32> = errors.map(|it| it.range.start().into()).collect();
        errors.sort_unstable();
        let extras = self.extras.partition_point(|extra| extra.end <= end);
        let (tokens, extras) = (tokens.copied().collect(), self.extras.drain(..extras).collect());
        self.drop_tokens(count);
        Lexed { tokens, extras, errors }
    }

    /// A scope with the macros that are defined at a token. The lexer may have run ahead of it.
    pub(super) fn macros_at<L: Language<LexerState = S>>(
        &mut self,
        at: usize,
        language: &L,
    ) -> Scope {
        let start = self.tokens[at].start;
        let next = self.earlier_scopes.partition_point(|&(offset, _)| offset <= start);
        match self.earlier_scopes.get(next) {
            Some(&(_, scope)) => scope,
            None => language.lexer_scope(&mut self.state).copied().unwrap_or_default(),
        }
    }

    /// Lexes until there is a token at `index`. False if there are no more.
    #[inline]
    pub(crate) fn reach<L: Language<LexerState = S>>(
        &mut self,
        index: usize,
        language: &L,
        text: &str,
        memory: &mut Memory,
    ) -> bool {
        while index >= self.tokens.len() {
            if self.is_drained {
                return false;
            }
            self.lex_batch(language, text, memory, BATCH);
        }
        true
    }

    /// Adds the tokens of about so many bytes to the cache, unless the lexer has no more.
    #[inline(never)]
    pub(crate) fn lex_batch<L: Language<LexerState = S>>(
        &mut self,
        language: &L,
        text: &str,
        memory: &mut Memory,
        bytes: usize,
    ) {
        if self.is_drained {
            return;
        } else if language.is_contextual() {
            return self.leave_unlexed(text);
        }
        let (offset, count) = (self.offset, self.tokens.len());
        let until = self.stops.as_mut().map_or(usize::MAX, |stops| stops.due(text, offset));
        let until = until.clamp(offset + 1, offset + bytes);
        memory.lex_from(offset as u32);
        let (mut state, host) = (std::mem::take(&mut self.state), Host::Cache(memory));
        language
            .lex(&mut state, &mut Sink { table: language.table(), text, input: self, host, until });
        self.state = state;
        if self.tokens.len() == count {
            self.finish(text.len());
        }
        self.seen = self.seen.max(self.offset + LEXER_SLACK);
        if let Some(stops) = self.stops.as_mut().filter(|_| !self.is_drained) {
            stops.offer(text, (offset as u32, self.tokens[self.tokens.len() - 1]), &self.state);
        }
    }
}

/// Looking at the tokens.
impl<S> Input<S> {
    #[inline(always)]
    pub(crate) fn tokens(&self) -> &[Terminal] {
        &self.tokens
    }

    /// The index of the first token that starts at `offset` or later.
    pub(crate) fn index_from(&self, offset: u32) -> usize {
        self.tokens[1..].partition_point(|token| token.start < offset) + 1
    }

    /// The last token before `index` that is not deleted. A long run of deleted ones gives its end.
    #[inline(never)]
    pub(crate) fn live_before(&self, index: usize) -> usize {
        let is_deleted = |at: &usize| self.tokens[*at].is(Terminal::DELETED);
        let before =
            (0..index).rev().skip_while(|at| is_deleted(at) && self.tokens[*at].is_of_macro());
        before.take(DELETED_RUN).find(|at| !is_deleted(at)).unwrap_or(index - 1)
    }

    /// How the token before the one at `index` was read.
    #[inline]
    pub(crate) fn reading_before(&self, index: usize) -> TokenKind {
        // A deleted token has no reading.
        self.tokens[index - 1].reading().unwrap_or_else(|| {
            let token = &self.tokens[self.live_before(index)];
            token.reading().unwrap_or(token.kind)
        })
    }

    /// The end of the text counts as a line of its own.
    #[inline]
    pub(crate) fn starts_line(&self, text: &str, index: usize) -> bool {
        let (before, token) = (&self.tokens[index - 1], &self.tokens[index]);
        before.kind == TokenKind::END
            || token.kind == TokenKind::END
            || token.is(Terminal::AFTER_ALTERNATIVE)
            || spacing::has_line_break(text, before.end, token.start)
    }

    /// The text between tokens that ends by the offset `end`.
    pub(crate) fn extras_until(&self, end: u32) -> &[Extra] {
        &self.extras[..self.extras.partition_point(|extra| extra.end <= end)]
    }

    pub(crate) fn deferred(&self) -> impl Iterator<Item = &Deferred<S>> {
        self.deferred.iter()
    }

    /// The errors so far, the lexer's and the parser's, in the order in which they were found.
    pub(crate) fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    pub(crate) fn swallowed_from(&self) -> Option<u32> {
        self.swallowed_from
    }

    pub(crate) fn state(&self) -> &S {
        &self.state
    }

    pub(crate) fn start(&self) -> u32 {
        self.start
    }

    pub(crate) fn offset(&self) -> usize {
        self.offset
    }

    pub(crate) fn seen(&self) -> usize {
        self.seen
    }

    pub(crate) fn has_stops(&self) -> bool {
        self.stops.is_some()
    }

    /// Whether the end of the text is still to come.
    pub(crate) fn is_open(&self) -> bool {
        self.last.is_some() && !self.is_finished
    }

    /// Whether the text has an end, and is not just all that is known so far.
    pub(crate) fn has_end(&self) -> bool {
        self.last.is_some()
    }

    #[inline]
    pub(crate) fn source(&self) -> TokenSource {
        self.source
    }

    /// Whether a line break at this offset lies in trivia that `joins` lines.
    #[inline]
    pub(crate) fn is_joined(&self, offset: u32, joins: impl FnOnce(TokenKind) -> bool) -> bool {
        if offset >= self.last_join {
            return false;
        }
        let extra = self.extras.get(self.extras.partition_point(|extra| extra.end <= offset));
        let extra = extra.filter(|extra| extra.start <= offset);
        matches!(extra, Some(&Extra { kind: ExtraKind::Trivia(kind), .. }) if joins(kind))
    }
}

/// Changing them.
impl<S> Input<S> {
    /// Takes over another input's records: of long scans, of limits, and of how far it has read.
    pub(crate) fn take_records(&mut self, other: &mut Input<S>) {
        std::mem::swap(&mut self.memo, &mut other.memo);
        self.seen = self.seen.max(other.seen);
        self.blamed = other.blamed.take().or(self.blamed);
    }

    pub(crate) fn reserve(&mut self, tokens: usize) {
        self.tokens.reserve(tokens);
    }

    #[inline]
    pub(crate) fn push(&mut self, token: Terminal) {
        self.offset = token.end as usize;
        self.tokens.push(token);
    }

    #[inline]
    pub(super) fn push_extra(&mut self, extra: Extra) {
        if extra.start < extra.end {
            self.extras.push(extra);
        }
    }

    #[inline]
    pub(crate) fn push_trivia(&mut self, table: &Table, kind: TokenKind, range: Range<usize>) {
        let (start, end) = (range.start as u32, range.end as u32);
        if table.raw().layout.joiners.contains(&kind) {
            self.last_join = self.last_join.max(end);
        }
        self.push_extra(Extra { kind: ExtraKind::Trivia(kind), start, end });
    }

    pub(crate) fn finish(&mut self, end: usize) {
        (self.is_drained, self.offset) = (true, end);
        // An alternative with no tokens only rules its case out, so nothing needs to follow it.
        let last =
            self.last.filter(|last| !last.is(Terminal::AFTER_ALTERNATIVE) || self.tokens.len() > 1);
        let last = last.filter(|_| !std::mem::replace(&mut self.is_finished, true));
        self.tokens.extend(last.map(|last| Terminal {
            start: end as u32,
            end: end as u32,
            ..last
        }));
    }

    /// Takes no more tokens, not even the end of the input.
    pub(crate) fn close(&mut self) {
        self.last = None;
    }

    #[inline(always)]
    pub(crate) fn take_branch(&mut self, at: usize, branch: u8) {
        self.tokens[at].branch = branch;
    }

    /// Gives the soft keywords before `end` the kinds that they have in a tree.
    pub(crate) fn finalize_soft_keywords(&mut self, end: usize, table: &Table) {
        for token in self.tokens[..end].iter_mut().filter(|it| it.kind != it.read_as) {
            if let Some(reading) = token.reading().filter(|_| !token.is(Terminal::AMBIGUOUS)) {
                token.kind = table.token_info(reading).reading_of.unwrap_or(reading);
            }
        }
    }

    #[inline(always)]
    pub(crate) fn read_as(&mut self, at: usize, reading: TokenKind) {
        self.tokens[at].read_as = reading;
    }

    /// The range may reach past the last token.
    pub(crate) fn forget_readings(&mut self, range: Range<usize>) {
        let end = range.end.min(self.tokens.len());
        self.tokens[range.start..end].iter_mut().for_each(Terminal::forget_reading);
    }

    pub(crate) fn replace(&mut self, old: Range<usize>, new: impl IntoIterator<Item = Terminal>) {
        self.tokens.splice(old, new);
    }

    /// Replaces the extras that start in a stretch of the text.
    pub(crate) fn replace_extras(&mut self, stretch: Range<u32>, new: &[Extra]) {
        let index_of = |offset: u32| self.extras.partition_point(|extra| extra.start < offset);
        let stale = index_of(stretch.start)..index_of(stretch.end);
        self.extras.splice(stale, new.iter().copied());
        self.last_join = self.last_join.max(new.last().map_or(0, |extra| extra.end));
    }

    pub(crate) fn delete_from(&mut self, at: usize) {
        self.tokens[at..].iter_mut().for_each(|token| *token = token.deleted());
    }

    pub(crate) fn drop_tokens(&mut self, count: usize) {
        self.tokens.drain(..count);
    }

    pub(crate) fn drop_extras_until(&mut self, end: u32) {
        self.extras.drain(..self.extras_until(end).len());
    }

    /// The next piece of work, if it lies before the offset `end`.
    pub(crate) fn take_deferred(&mut self, end: u32) -> Option<Deferred<S>> {
        self.deferred.pop_front_if(|work| work.end() <= end)
    }

    pub(crate) fn diagnostics_mut(&mut self) -> &mut Vec<Diagnostic> {
        &mut self.diagnostics
    }

    pub(crate) fn blame(&mut self, at: usize, limit: &'static str) {
        let token = &self.tokens[at];
        self.blamed = Some((TextRange::new(token.start.into(), token.end.into()), limit));
    }

    pub(crate) fn take_blamed(&mut self) -> Option<(TextRange, &'static str)> {
        self.blamed.take()
    }

    pub(crate) fn stops(&mut self) -> Option<&mut Stops<S>> {
        self.stops.as_mut()
    }

    /// Records that a decision about the text up to `to` rests on the text from `from`.
    pub(crate) fn looked_back(&mut self, from: u32, to: u32) {
        if let Some(stops) = &mut self.stops {
            stops.forbid(from..to);
        }
    }
}
