//! The fast path of a contextual language, over text that no path has lexed yet. With no cache to
//! keep in step, each token goes straight into the window.

use super::lexer_states::PathLexer;
use super::lexing::{LONGEST_STANDSTILL, PathContext};
use super::reading::Subject;
use super::{Cursor, Machine, Snapshot};
use crate::language::{Input, Language, Terminal};

impl<L: Language> Machine<'_, L> {
    /// Returns true if a token meets a conflict or does not fit.
    #[inline(never)]
    pub(super) fn advance_unlexed(&mut self, until: usize) -> bool {
        let first = self.position();
        if self.looks_round_tokens() || !self.input().is_unlexed_from(first) {
            return false;
        }
        let (mut scratch, previous) =
            (self.state.scratch.take().unwrap_or_default(), self.token(first - 1));
        scratch.begin_scratch(self.input_mut(), previous);
        let end = self.input_mut().take_unlexed();
        let has_failed = self.shift_unlexed(&mut scratch, until);
        scratch.end_scratch(self.input_mut());
        self.input_mut().leave_rest_unlexed(&mut scratch, end);
        self.state.scratch = Some(scratch);
        has_failed
    }

    /// The same for one token of a fork's path, with the score that it adds. The outer `None` leaves
    /// the token to [`Machine::branches`], and the inner one says that it does not fit.
    #[inline(always)]
    pub(super) fn try_unlexed(&mut self, from: Cursor) -> Option<Option<(Cursor, i32)>> {
        let offset = from.off_cache.filter(|_| self.language.is_contextual() && !self.is_probe)?;
        if self.looks_round_tokens()
            || self.state.window.is_island
            || !self.input().is_unlexed_from(from.at - 1)
        {
            return None;
        }
        let (mut scratch, mut own) = (self.state.scratch.take()?, self.path_lexer(from.lexer));
        scratch.restart_at(offset, from.previous.unwrap_or_default());
        let (language, text) = (self.language, self.text);
        let path = &mut PathContext { machine: self, config: from.config, at: from.at };
        let token = scratch.lex_plain_for((language, text), &mut own.state, path);
        self.state.scratch = Some(scratch);
        let token = token.filter(|it| self.is_ordinary(*it, offset, &mut own))?;
        (self.decisions, self.score) = Default::default();
        let next = self.try_step(from.config, self.lookahead_of(from.at, token)).next;
        if self.decisions.has_chosen() || next.is_none() && self.has_other_readings(from, token) {
            return None;
        }
        let lexer = self.number_lexer(&own, from.lexer);
        let off_cache = (self.token(from.at - 1).end != token.end).then_some(token.end);
        let cursor =
            |config| Cursor { config, lexer, previous: Some(token.kind), off_cache, ..from };
        Some(next.map(|it| (cursor(it), self.score)))
    }

    fn has_other_readings(&mut self, from: Cursor, token: Terminal) -> bool {
        let subject = Subject { at: from.at, is_own: true, previous: from.previous };
        self.state.scratch.iter_mut().for_each(|it| it.push_own(token));
        let (language, mut readings) = (self.language, Vec::new());
        language.readings(&mut self.place(subject, from.config, None), &mut readings);
        !readings.is_empty()
    }

    /// Whether a step needs the text before its token, or the tokens in the window.
    fn looks_round_tokens(&self) -> bool {
        self.data.layout.newline.is_some()
            || self.data.layout.automatic.is_some()
            || self.lookup.rules.has_guards
            || !self.data.conditions.marks.is_empty()
    }

    /// Counts a token that was lexed from `offset` towards a standstill of its lexer.
    #[inline(always)]
    fn is_ordinary(
        &self,
        token: Terminal,
        offset: u32,
        lexer: &mut PathLexer<L::LexerState>,
    ) -> bool {
        lexer.standstill = if token.end > offset { 0 } else { lexer.standstill + 1 };
        lexer.standstill <= LONGEST_STANDSTILL
            && self.lookup.rules.traits(token.kind).softly.is_none()
    }

    #[inline(always)]
    fn shift_unlexed(&mut self, scratch: &mut Input<L::LexerState>, until: usize) -> bool {
        let (language, text, first) = (self.language, self.text, self.position());
        let Snapshot { mut config, lines, mut lexer, mut logged } =
            self.state.window.history[first];
        let mut own = self.path_lexer(lexer);
        self.decisions = Default::default();
        for at in first..until {
            let (mark, from) = (scratch.mark(), scratch.offset() as u32);
            let path = &mut PathContext { machine: self, config, at };
            let token = scratch.lex_plain_for((language, text), &mut own.state, path);
            let Some(token) = token.filter(|it| self.is_ordinary(*it, from, &mut own)) else {
                scratch.back_to(mark);
                return false;
            };
            let next = self.step::<true>(config, self.lookahead_of(at, token)).next;
            let Some(next) = next.filter(|_| !self.decisions.has_chosen()) else {
                scratch.back_to(mark);
                self.state.window.log.truncate(logged as usize);
                return true;
            };
            lexer = self.number_lexer(&own, lexer);
            let window = &mut self.state.window;
            (config, logged) = (next, window.log.len() as u32);
            window.input.push_own(token);
            window.history.push(Snapshot { config, lines, lexer, logged });
        }
        false
    }
}
