//! Moving the parse itself on, which records the parser before each token and the reductions.

use super::reading::Subject;
use super::step::Lookahead;
use super::take::{Shift, Taken};
use super::{Branch, Config, Cursor, Gap, Lines, Machine, Snapshot};
use crate::TokenKind;
use crate::language::{Language, Terminal, TokenSource, spacing};

/// The tokens that are searched for a soft keyword at a time.
const SOFT_SEARCH: usize = 256;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Progress {
    Arrived,
    /// The token at the current position cannot be shifted.
    Stuck,
    /// There are no more tokens. If the last was the end of the input, the text is accepted.
    Drained,
}

impl<L: Language> Machine<'_, L> {
    /// Parses on until the position is `until`.
    pub(crate) fn advance(&mut self, until: usize) -> Progress {
        loop {
            let has_failed = match self.is_plain() {
                true => self.advance_plain(until),
                false if self.language.is_contextual() => self.advance_unlexed(until),
                false if self.is_mostly_plain() => self.advance_between_soft_keywords(until),
                false if self.data.layout.newline.is_some() => self.advance_usual::<true>(until),
                false => self.advance_usual::<false>(until),
            };
            if self.position() >= until {
                return Progress::Arrived;
            } else if has_failed && self.is_plain() {
                return Progress::Stuck;
            } else if !self.refill_cache()
                && let Err(progress) = self.advance_one(has_failed)
            {
                return progress;
            }
        }
    }

    /// Lexes ahead if the parse has used up the cache, and returns whether that has added to it.
    #[inline]
    pub(crate) fn refill_cache(&mut self) -> bool {
        let at = self.position();
        at == self.input().tokens().len() && self.fill_cache(self.config_at(at))
    }

    /// Takes any token. With `has_failed`, the fast path has met a conflict there, or found no fit.
    #[inline(never)]
    pub(super) fn advance_one(&mut self, has_failed: bool) -> Result<(), Progress> {
        let from = self.cursor(self.position());
        if !self.has_next(from) {
            return Err(Progress::Drained);
        }
        let (shift, logged) = (self.decided_shift(from.at), self.state.window.log.len());
        // Once the fork is settled, the fast path can take its token.
        if has_failed && self.is_unlexed_from(from.at) && self.token(from.at).branch == 0 {
            let branch = self.choose_branch(from, shift)?;
            if self.token(from.at).branch == branch.0 {
                return Ok(());
            }
        }
        let first = (!has_failed).then(|| self.take_branch::<true>(from, shift, Branch::PREFERRED));
        let taken = match first.flatten() {
            Some(taken) if !self.decisions.has_chosen() => Ok(taken),
            _ => self.take_chosen_branch(from, shift, logged),
        };
        let Taken { config, lines, lexer, reading, own, .. } =
            taken.inspect_err(|_| self.state.window.log.truncate(logged))?;
        if let Some(token) = own {
            let previous_end = self.offset_of(from);
            self.cache_own_token(from.at);
            if self.language.is_contextual() || from.at + 1 == self.input().tokens().len() {
                let (text, state) = (self.text, self.path_lexer(lexer).state);
                let stops = self.input_mut().stops();
                stops.into_iter().for_each(|it| it.offer(text, (previous_end, token), &state));
            }
        }
        let window = &mut self.state.window;
        window.input.read_as(from.at, reading);
        window.history.push(Snapshot { config, lines, lexer, logged: window.log.len() as u32 });
        Ok(())
    }

    fn take_chosen_branch(
        &mut self,
        from: Cursor,
        shift: Shift,
        logged: usize,
    ) -> Result<Taken, Progress> {
        let window = &mut self.state.window;
        window.log.truncate(logged);
        window.breaches.rewind(window.base + from.at as u32);
        if !self.reach(from.at) {
            return Err(Progress::Drained);
        }
        let branch = self.choose_branch(from, shift)?;
        self.take_branch::<true>(from, shift, branch).ok_or(Progress::Stuck)
    }

    /// A patch may have given the token a reading. That of a soft keyword is a part of its branch.
    fn decided_shift(&self, at: usize) -> Shift {
        let is_decided = |it: &&Terminal| {
            let is_soft = self.lookup.rules.traits(it.kind).softly.is_some();
            it.is(Terminal::AMBIGUOUS)
                || (it.read_as != it.kind && !is_soft && !self.lexes_for_paths())
        };
        let token = self.input().tokens().get(at).filter(is_decided);
        token.and_then(Terminal::reading).map_or(Shift::Text, Shift::Reading)
    }

    /// The fast path of a plain machine, over the cached tokens. Returns true if one does not fit.
    #[inline(never)]
    fn advance_plain(&mut self, until: usize) -> bool {
        let first = self.position();
        let Snapshot { config: Config { mut top, mut notes }, mut logged, .. } =
            self.state.window.history[first];
        for at in first..until {
            let Some(&token) = self.input().tokens().get(at) else { break };
            let from = (Config { top, notes }, logged);
            let Some((config, reading)) = self.read::<true>(from, Subject::cached(at), token)
            else {
                return true;
            };
            let window = &mut self.state.window;
            window.input.read_as(at, reading);
            (top, notes, logged) = (config.top, config.notes, window.log.len() as u32);
            window.history.push(Snapshot {
                config: Config { top, notes },
                logged,
                ..Snapshot::default()
            });
        }
        false
    }

    /// The same path for a machine that is plain but for its soft keywords, up to the next of those.
    fn advance_between_soft_keywords(&mut self, until: usize) -> bool {
        let (first, rules) = (self.position(), &self.lookup.rules);
        let tokens = self.input().tokens();
        // An error may come early, so a long stretch is not searched to its end.
        let ahead =
            tokens.get(first..until.min(tokens.len()).min(first + SOFT_SEARCH)).unwrap_or_default();
        let is_plain = |it: &&Terminal| {
            it.flags == 0 && it.read_as == it.kind && rules.traits(it.kind).softly.is_none()
        };
        let count = ahead.iter().take_while(is_plain).count();
        self.advance_plain(first + count)
    }

    /// The fast path of any other machine, over the cached tokens that have no flags and no rivals.
    /// Returns true if one meets a conflict or does not fit. With `LINES` line breaks are tokens.
    #[inline(never)]
    fn advance_usual<const LINES: bool>(&mut self, until: usize) -> bool {
        let first = self.position();
        let Snapshot { mut config, mut lines, lexer, .. } = self.state.window.history[first];
        let mut from = self.token(first - 1).end;
        if !is_usual_after(self.token(first - 1), lines) {
            return false;
        }
        let rules = &self.lookup.rules;
        (self.decisions, self.gap) = Default::default();
        for at in first..until {
            let Some(&token) = self.input().tokens().get(at) else { break };
            let traits = rules.traits(token.kind);
            if !self.is_usual(config, token) {
                return false;
            }
            (self.gap.from, self.gap.to) = (from, token.start);
            let mut shift = || {
                let mut lookahead = self.lookahead_of(at, token);
                if LINES && spacing::may_break_line(self.text, from, token.start) {
                    (config, lines) = self.start_line((config, lines), at)?;
                }
                if let Some(other) = traits.softly {
                    lookahead.kind = self.soft_reading(config, token, other);
                }
                config = self.step::<true>(config, lookahead).next?;
                if LINES {
                    lines = self.lines_after(lines, lookahead.kind)?;
                }
                Some(lookahead.kind)
            };
            let Some(reading) = shift().filter(|_| !self.decisions.has_chosen()) else {
                self.state.window.rewind_log();
                return true;
            };
            let window = &mut self.state.window;
            from = token.end;
            if reading != token.kind {
                window.input.read_as(at, reading);
            }
            window.history.push(Snapshot { config, lines, lexer, logged: window.log.len() as u32 });
        }
        false
    }

    /// The same for one token of a fork's path, with the score that it adds. The outer `None` leaves
    /// the token to [`Machine::branches`], and the inner one says that it does not fit.
    #[inline(always)]
    pub(super) fn try_usual(&mut self, from: Cursor) -> Option<Option<(Cursor, i32)>> {
        let Cursor { config, lines, at, .. } = from;
        let &[previous, token] = self.input().tokens().get(at - 1..=at)? else { return None };
        let gap = Gap { from: previous.end, to: token.start, lines, ..Gap::default() };
        let may_start_line = self.data.layout.newline.is_some()
            && spacing::may_break_line(self.text, gap.from, gap.to)
            && !self.ignores_breaks(lines);
        if from.off_cache.is_some()
            || self.input().source() != TokenSource::Patterns
            || !is_usual_after(previous, lines)
            || !self.is_usual(config, token)
            || may_start_line
        {
            return None;
        }
        (self.gap, self.decisions, self.score) = (gap, Default::default(), 0);
        let softly = self.lookup.rules.traits(token.kind).softly;
        let kind = softly.map_or(token.kind, |other| self.soft_reading(config, token, other));
        let next = self.try_step(config, Lookahead { kind, ..self.lookahead_of(at, token) }).next;
        if self.decisions.has_chosen() || next.is_none() && self.due_terminator(token).is_some() {
            return None;
        }
        let Some(config) = next else { return Some(None) };
        let (lines, previous) = (self.lines_after(lines, kind)?, Some(kind));
        Some(Some((Cursor { config, lines, at: at + 1, previous, ..from }, self.score)))
    }

    #[inline(always)]
    fn is_usual(&self, config: Config, token: Terminal) -> bool {
        token.flags == 0
            && token.read_as == token.kind
            && self.lookup.rules.traits(token.kind).is_usual
            && !self.has_rivals(self.state_of(config), token)
    }

    /// Lays out the cached token at `at`, if it starts a line. `None` if that gives it rivals.
    #[inline(never)]
    fn start_line(&mut self, before: (Config, Lines), at: usize) -> Option<(Config, Lines)> {
        let (gap, token) = (self.gap, self.token(at));
        if self.ignores_breaks(before.1) {
            return Some(before);
        }
        let Some(start) = self.line_start(gap) else { return Some(before) };
        let margin = |machine: &Self| machine.margin_from(start, gap);
        let after = self.lay_out::<true>(before, self.lookahead_of(at, token), margin)?;
        (!self.has_rivals(self.state_of(after.0), token)).then_some(after)
    }
}

/// Whether the gap after a token tells if the next one starts a line.
#[inline(always)]
fn is_usual_after(previous: Terminal, lines: Lines) -> bool {
    previous.kind != TokenKind::END && !lines.has(Lines::CARRIED | Lines::TAKEN)
}
