//! Lexing one token for one path, and putting it in the place of the cached ones.

use super::{Input, LEXER_SLACK, TokenSource};
use crate::language::{Host, Language, PathView, Sink, Terminal};
use crate::{Diagnostic, DiagnosticKind, TokenKind};

/// The errors in the cache are among the last so many, with one more for each of its tokens.
const RECENT_ERRORS: usize = 1024;
/// A cache that a fork has made longer than this is dropped, since each own token would move it.
const LONGEST_TAIL: usize = 4096;

impl<S: Clone + Default> Input<S> {
    /// A contextual lexer cannot run ahead, so one token stands for all the text that is left.
    pub(super) fn leave_unlexed(&mut self, text: &str) {
        let (first, rest) = (self.tokens.len(), self.offset as u32..text.len() as u32);
        self.tokens.extend((!rest.is_empty()).then(|| Terminal::unlexed(rest)));
        self.finish(text.len());
        self.tokens[first..].iter_mut().for_each(|token| token.flags |= Terminal::NEEDS_RELEX);
    }

    /// Readies this input, which is only scratch space, to lex what follows `previous` in `real`.
    /// It borrows that one's records until [`Input::end_scratch`].
    pub(crate) fn begin_scratch(&mut self, real: &mut Input<S>, previous: Terminal) {
        self.seen = 0;
        self.take_records(real);
        self.stops = real.stops.take();
        self.earlier_scopes.clear();
        self.tokens.clear();
        self.tokens.push(previous);
        self.extras.clear();
        self.deferred.clear();
        self.diagnostics.clear();
        (self.offset, self.is_finished) = (previous.end as usize, false);
        (self.last_error, self.swallowed_from) = (None, None);
        self.last = real.last.filter(|_| real.source != TokenSource::Pushed);
    }

    pub(crate) fn end_scratch(&mut self, real: &mut Input<S>) {
        real.take_records(self);
        real.stops = self.stops.take();
    }

    #[inline(always)]
    fn ask_lexer<L: Language<LexerState = S>>(
        &mut self,
        (language, text): (&L, &str),
        state: &mut S,
        path: &mut impl PathView,
    ) {
        path.memory().lex_from(self.offset as u32);
        let (table, parser) = (language.table(), path.state());
        let host = Host::Path(path, parser);
        language.lex(state, &mut Sink { table, text, input: self, host, until: 0 });
    }

    /// Has the language lex one token for a path. `None` if the text stops with no end.
    pub(crate) fn lex_for<L: Language<LexerState = S>>(
        &mut self,
        (language, text): (&L, &str),
        state: &mut S,
        path: &mut impl PathView,
    ) -> Option<Terminal> {
        self.ask_lexer((language, text), state, path);
        if self.tokens.len() == 1 {
            let end = text.len() as u32;
            self.tokens.extend(self.last.map(|last| Terminal { start: end, end, ..last }));
            self.offset = text.len();
        }
        self.tokens.truncate(2);
        (self.seen, self.is_drained) = (self.seen.max(self.offset + LEXER_SLACK), true);
        let token = self.tokens.get_mut(1)?;
        token.flags |= Terminal::NEEDS_RELEX;
        self.is_finished = token.kind == TokenKind::END || token.is(Terminal::AFTER_ALTERNATIVE);
        Some(*token)
    }

    /// The same for one of a run of tokens. `None` unless it is an ordinary one, with no error before it.
    #[inline(always)]
    pub(crate) fn lex_plain_for<L: Language<LexerState = S>>(
        &mut self,
        (language, text): (&L, &str),
        state: &mut S,
        path: &mut impl PathView,
    ) -> Option<Terminal> {
        self.ask_lexer((language, text), state, path);
        let &[_, token] = &*self.tokens else { return None };
        self.tokens.truncate(1);
        self.tokens[0] = token;
        (token.flags == 0 && token.kind != TokenKind::END && self.diagnostics.is_empty())
            .then_some(token)
    }

    /// Readies it to lex from an offset after a token of this kind, with no records to keep.
    #[inline(always)]
    pub(crate) fn restart_at(&mut self, offset: u32, previous: TokenKind) {
        self.tokens.truncate(1);
        self.tokens[0] = Terminal::new(previous, offset as usize..offset as usize);
        (self.offset, self.is_finished) = (offset as usize, false);
        self.back_to([0, 0]);
        self.diagnostics.clear();
    }

    /// How much this scratch input holds, for [`Input::back_to`].
    #[inline(always)]
    pub(crate) fn mark(&self) -> [usize; 2] {
        [self.extras.len(), self.deferred.len()]
    }

    pub(crate) fn back_to(&mut self, [extras, deferred]: [usize; 2]) {
        self.extras.truncate(extras);
        self.deferred.truncate(deferred);
    }

    /// Whether the token at `at` stands for all the rest of the text, and no checkpoints are wanted.
    #[inline]
    pub(crate) fn is_unlexed_from(&self, at: usize) -> bool {
        let Some(&[before, rest, end]) = self.tokens.get(at - 1..) else { return false };
        Terminal { branch: 0, ..rest } == Terminal::unlexed(before.end..end.start)
            && end.kind == TokenKind::END
            && self.stops.is_none()
            && self.extras.last().is_none_or(|it| it.end <= before.end)
    }

    /// Takes that token out, and returns the end of the text that has followed it.
    pub(crate) fn take_unlexed(&mut self) -> Terminal {
        let end = self.tokens[self.tokens.len() - 1];
        self.tokens.truncate(self.tokens.len() - 2);
        end
    }

    #[inline(always)]
    pub(crate) fn push_own(&mut self, token: Terminal) {
        self.tokens.push(Terminal { flags: Terminal::NEEDS_RELEX, ..token });
    }

    /// Puts both back after a run of tokens, with what `scratch` has found between those.
    pub(crate) fn leave_rest_unlexed(&mut self, scratch: &mut Input<S>, end: Terminal) {
        let rest = self.tokens[self.tokens.len() - 1].end..end.start;
        self.tokens.extend((!rest.is_empty()).then(|| Terminal::unlexed(rest)));
        self.tokens.push(end);
        self.extras.append(&mut scratch.extras);
        self.last_join = self.last_join.max(scratch.last_join);
        self.deferred.append(&mut scratch.deferred);
    }

    /// Takes the token that was just lexed for text that is no token, up to the next character.
    pub(crate) fn spoil_token(&mut self, text: &str) -> Terminal {
        let start = self.tokens[1].start as usize;
        self.tokens[1] = match start < text.len() {
            true => Terminal::unlexed(start as u32..text.ceil_char_boundary(start + 1) as u32),
            false => Terminal::new(TokenKind::END, start..start),
        };
        self.is_finished = start == text.len();
        self.tokens[1]
    }

    /// How many of the cached tokens from `at` on would give way to a path's own token.
    pub(crate) fn covered_by(&self, at: usize, token: Terminal) -> usize {
        let cached = &self.tokens[at.min(self.tokens.len())..];
        let is_last =
            |it: &Terminal| it.kind == TokenKind::END || it.is(Terminal::AFTER_ALTERNATIVE);
        if is_last(&token) {
            return cached.len();
        }
        let count = cached.iter().take_while(|it| it.start < token.end && !is_last(it)).count();
        let ends_with_it = |it: &Terminal| it.end == token.end && !is_last(it) && it.is_editable();
        count.max(cached.first().is_some_and(ends_with_it).into())
    }

    /// Puts the token in `scratch` at `at`, with what its lexer has found on the way to it. Text of
    /// the cached tokens that it leaves over is lexed again by whoever comes to it.
    pub(crate) fn put(&mut self, at: usize, scratch: &mut Input<S>, can_lex_ahead: bool) {
        let (from, token) = (self.tokens[at - 1].end, scratch.tokens[1]);
        let mut stale = at..at + self.covered_by(at, token);
        let (old_end, next) = (self.tokens[stale.end - 1].end, self.tokens.get(stale.end).copied());
        let is_at_end = scratch.is_finished || next.is_none_or(|it| it.kind == TokenKind::END);
        let (mut end, tail) = (old_end.max(token.end), self.tokens.len() - at);
        let is_patched = |it: &Terminal| it.is(Terminal::REPAIRED) || it.branch != 0;
        let is_too_long = tail > LONGEST_TAIL && !self.tokens[at + 1..].iter().any(is_patched);
        if scratch.is_finished {
            (end, self.offset) = (u32::MAX, scratch.offset);
            (self.is_drained, self.is_finished) = (true, true);
        } else if can_lex_ahead && (is_too_long || (old_end != token.end && is_at_end)) {
            (stale.end, end, self.offset) = (self.tokens.len(), u32::MAX, token.end as usize);
            (self.is_drained, self.is_finished) = (false, false);
            self.stops.iter_mut().for_each(|stops| stops.drop_after(from));
        } else if token.end > old_end {
            end = next.map_or(end, |it| it.start);
        }
        let rest = (token.end < end && end != u32::MAX).then(|| Terminal::unlexed(token.end..end));
        self.tokens.splice(stale, [token].into_iter().chain(rest));
        if self.source == TokenSource::Pushed {
            return;
        }
        self.replace_extras(from..end, &scratch.extras);
        self.swallowed_from.take_if(|start| (from..end).contains(start));
        self.swallowed_from = self.swallowed_from.or(scratch.swallowed_from);
        self.replace_errors(from..end, RECENT_ERRORS + tail, scratch);
        if !scratch.deferred.is_empty() || self.deferred.back().is_some_and(|it| it.end() > from) {
            self.replace_deferred(from..end, scratch);
        }
    }

    /// Work that was found when the stretch was last lexed goes, also if none takes its place.
    fn replace_deferred(&mut self, stretch: std::ops::Range<u32>, scratch: &mut Input<S>) {
        let index_after = |offset: u32| self.deferred.partition_point(|it| it.end() <= offset);
        let (stale, later) = (index_after(stretch.start), index_after(stretch.end));
        let mut later = self.deferred.split_off(later);
        self.deferred.truncate(stale);
        self.deferred.append(&mut scratch.deferred);
        self.deferred.append(&mut later);
    }

    fn replace_errors(
        &mut self,
        stretch: std::ops::Range<u32>,
        recent: usize,
        scratch: &mut Input<S>,
    ) {
        if self.last_error >= Some(stretch.start) {
            // A missing quote has no width, and is found by the parser.
            let is_stale = |it: &Diagnostic| {
                let is_inside = stretch.contains(&it.range.start().into()) && !it.range.is_empty();
                (it.kind == DiagnosticKind::Lexical && is_inside)
                    || scratch.diagnostics.contains(it)
            };
            let recent = self.diagnostics.len().saturating_sub(recent);
            self.diagnostics.extract_if(recent.., |it| is_stale(it)).for_each(drop);
        }
        self.last_error = self.last_error.max(scratch.last_error);
        self.diagnostics.append(&mut scratch.diagnostics);
    }
}
