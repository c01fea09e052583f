//! The fast path of a contextual language, over text that no path has lexed yet. With no cache to
//! keep in step, each token goes straight into the window.

use super::lexer_states::PathLexer;
use super::lexing::{LONGEST_STANDSTILL, PathContext};
use super::reading::Subject;
use super::{Branch, Cursor, Machine, Snapshot};
use crate::language::{Input, Language, Terminal};

impl<L: Language> Machine<'_, L> {
    /// Whether the token at `at` stands for all the rest of the text, and a step needs nothing of a
    /// token but its kind.
    #[inline]
    pub(super) fn is_unlexed_from(&self, at: usize) -> bool {
        self.language.is_contextual()
            && self.data.layout.tokens().next().is_none()
            && !self.lookup.rules.has_guards
            && self.data.conditions.marks.is_empty()
            && self.input().is_unlexed_from(at)
    }

    /// Returns true if a token meets a conflict or does not fit.
    #[inline(never)]
    pub(super) fn advance_unlexed(&mut self, until: usize) -> bool {
        let first = self.position();
        if !self.is_unlexed_from(first) {
            return false;
        }
        let (mut scratch, previous) =
            (self.state.scratch.take().unwrap_or_default(), self.token(first - 1));
        scratch.begin_scratch(self.input_mut(), previous);
        let (branch, end) = (self.token(first).branch, self.input_mut().take_unlexed());
        let has_failed = self.shift_unlexed(&mut scratch, branch, until);
        scratch.end_scratch(self.input_mut());
        self.input_mut().leave_rest_unlexed(&mut scratch, end);
        self.input_mut().take_branch(first, branch);
        self.state.scratch = Some(scratch);
        has_failed
    }

    /// `branch` is the one that a fork has chosen for the first token, or 0.
    #[inline(always)]
    fn shift_unlexed(
        &mut self,
        scratch: &mut Input<L::LexerState>,
        mut branch: u8,
        until: usize,
    ) -> bool {
        let (language, text, first) = (self.language, self.text, self.position());
        let Snapshot { mut config, lines, mut lexer, mut logged } =
            self.state.window.history[first];
        let mut own = self.path_lexer(lexer);
        for at in first..until {
            let (mark, from) = (scratch.mark(), scratch.offset() as u32);
            let path = &mut PathContext { machine: self, config, at };
            let token = scratch.lex_plain_for((language, text), &mut own.state, path);
            let Some(token) = token.filter(|it| self.is_ordinary(*it, from, &mut own)) else {
                scratch.back_to(mark);
                return false;
            };
            self.decisions = Branch(branch).decisions();
            let next = self.step::<true>(config, self.lookahead_of(at, token)).next;
            let is_decided = std::mem::take(&mut branch) != 0 || !self.decisions.has_chosen();
            let Some(next) = next.filter(|_| is_decided) else {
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

    /// The same for one token of a fork's path, with the score that it adds. The outer `None` leaves
    /// the token to [`Machine::branches`], and the inner one says that it does not fit.
    #[inline(always)]
    pub(super) fn try_unlexed(&mut self, from: Cursor) -> Option<Option<(Cursor, i32)>> {
        let (offset, mut scratch) = (from.off_cache?, self.state.scratch.take()?);
        let (language, text, mut own) = (self.language, self.text, self.path_lexer(from.lexer));
        scratch.restart_at(offset, from.previous.unwrap_or_default());
        let path = &mut PathContext { machine: self, config: from.config, at: from.at };
        let token = scratch.lex_plain_for((language, text), &mut own.state, path);
        self.state.scratch = Some(scratch);
        let token = token.filter(|it| self.is_ordinary(*it, offset, &mut own))?;
        (self.decisions, self.score) = Default::default();
        let next = self.step::<false>(from.config, self.lookahead_of(from.at, token)).next;
        if self.decisions.has_chosen() || next.is_none() && self.has_other_readings(from, token) {
            return None;
        }
        let (lexer, previous) = (self.number_lexer(&own, from.lexer), Some(token.kind));
        let off_cache = (self.token(from.at - 1).end != token.end).then_some(token.end);
        Some(next.map(|config| (Cursor { config, lexer, previous, off_cache, ..from }, self.score)))
    }

    fn has_other_readings(&mut self, from: Cursor, token: Terminal) -> bool {
        let subject = Subject { at: from.at, is_own: true, previous: from.previous };
        self.state.scratch.iter_mut().for_each(|it| it.push_own(token));
        let (language, mut readings) = (self.language, Vec::new());
        language.readings(&mut self.place(subject, from.config, None), &mut readings);
        !readings.is_empty()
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
}
