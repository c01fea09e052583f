//! Moving through the tokens, taking for each the first reading that fits.

use super::step::Step;
use super::{Config, Engine, Frame, Lexeme, Moment};
use crate::TokenKind;
use crate::language::{Language, Place, Reading, Scope};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Progress {
    Arrived,
    /// The token at the current position cannot be shifted.
    Stuck,
    /// There are no more tokens. If the last was the end of the input, the text is accepted.
    Drained,
}

impl<L: Language> Engine<'_, L> {
    /// Parses on until the position is `until`.
    pub(crate) fn advance(&mut self, until: usize) -> Progress {
        let mut at = self.position();
        let mut config = self.state.run.history[at].config;
        while at < until {
            if !self.reach(at) {
                return Progress::Drained;
            }
            let token = self.state.run.input.tokens[at];
            let Some((next, reading)) = self.shift::<true>(config, at, token) else {
                return Progress::Stuck;
            };
            let run = &mut self.state.run;
            run.input.tokens[at].read_as = reading;
            run.history.push(Moment { config: next, logged: run.log.len() as u32 });
            (config, at) = (next, at + 1);
        }
        Progress::Arrived
    }

    /// What [`Engine::advance`] would do with the token at `at`, if its reading were still open.
    #[inline(never)]
    pub(crate) fn try_shift(&mut self, from: Config, at: usize) -> Option<(Config, TokenKind)> {
        let mut token = self.state.run.input.tokens[at];
        token.forget_reading();
        self.shift::<false>(from, at, token)
    }

    #[inline(always)]
    fn shift<const LOG: bool>(
        &mut self,
        from: Config,
        at: usize,
        token: Lexeme,
    ) -> Option<(Config, TokenKind)> {
        let (scope, logged) = (self.state.stacks[from.top].scope, self.state.run.log.len());
        let kind = match token.reading() {
            Some(kind) => kind,
            None if token.is(Lexeme::DELETED) => return Some((from, token.read_as)),
            None if token.is(Lexeme::UNTERMINATED) => return None,
            None => self.language.guess(&mut self.place_after(from, at)),
        };
        let step = self.step::<LOG>(from, self.offer(at, kind));
        match step.next {
            Some(next) if step.met.scope == scope || token.reading().is_some() => {
                Some((next, kind))
            }
            _ => {
                self.state.run.log.truncate(logged);
                self.shift_otherwise::<LOG>(from, at, step.met.scope)
            }
        }
    }

    /// The first guess failed, or it closed a scope in which it was made, as the token after an
    /// `if` with no `else` does.
    #[inline(never)]
    fn shift_otherwise<const LOG: bool>(
        &mut self,
        from: Config,
        at: usize,
        scope: Scope,
    ) -> Option<(Config, TokenKind)> {
        let token = self.state.run.input.tokens[at];
        let mut readings = std::mem::take(&mut self.state.readings);
        readings.clear();
        let language = self.language;
        let mut place = Place { scope, ..self.place_after(from, at) };
        if token.is(Lexeme::AMBIGUOUS) {
            readings.push(Reading { kind: language.guess(&mut place), cost: 0 });
        }
        language.readings(&mut place, &mut readings);
        let shifted = readings.iter().filter(|it| it.cost <= Reading::PLAIN).find_map(|reading| {
            let Step { next, .. } = self.step::<LOG>(from, self.offer(at, reading.kind));
            Some((next?, reading.kind))
        });
        self.state.readings = readings;
        shifted
    }

    #[inline(always)]
    pub(crate) fn place_after(&mut self, config: Config, at: usize) -> Place<'_, L> {
        let (Frame { state, scope, .. }, notes) = (self.state.stacks[config.top], config.notes);
        let (input, memory) = (&mut self.state.run.input, &mut self.state.memory);
        let (language, text) = (self.language, self.text);
        Place {
            language,
            text,
            input,
            memory,
            at,
            state,
            previous: self.tried_previous,
            scope,
            notes,
            cursor: (0, at),
        }
    }

    /// Goes back to just before the token at `at`.
    pub(crate) fn rewind(&mut self, at: usize) {
        let run = &mut self.state.run;
        run.history.truncate(at + 1);
        run.log.truncate(run.history[at].logged as usize);
    }
}
