//! Moving through the tokens, taking for each the first reading that fits.

use super::step::Step;
use super::window::Moment;
use super::{Config, Frame, FrameId, Lines, Machine};
use crate::TokenKind;
use crate::language::{Language, Place, Reading, Scope, Surroundings, Terminal};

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
        if let Some(steering) = &self.lookup.steering {
            return self.advance_steered(steering, until);
        }
        let (mut at, lines) = (self.position(), Lines::default());
        let Moment { config: Config { mut top, mut notes }, mut logged, .. } =
            self.state.window.history[at];
        while at < until {
            if !self.reach(at) {
                return Progress::Drained;
            }
            let now = Moment { config: Config { top, notes }, lines, logged };
            let Some((config, reading)) = self.shift::<true>(now, at, self.token(at).reading())
            else {
                return Progress::Stuck;
            };
            let window = &mut self.state.window;
            window.input.read_as(at, reading);
            (top, notes, logged, at) = (config.top, config.notes, window.log.len() as u32, at + 1);
            window.history.push(Moment { config: Config { top, notes }, lines, logged });
        }
        Progress::Arrived
    }

    /// What [`Machine::advance`] would do with the token at `at`, if its reading were still open.
    #[inline(never)]
    pub(super) fn try_shift(&mut self, from: Config, at: usize) -> Option<(Config, TokenKind)> {
        let mut token = self.token(at);
        token.forget_reading();
        self.shift::<false>(
            Moment { config: from, lines: Lines::default(), logged: 0 },
            at,
            token.reading(),
        )
    }

    /// Shifts a token whose reading the language guesses.
    #[inline(never)]
    pub(super) fn shift_ambiguous<const LOG: bool>(
        &mut self,
        config: Config,
        at: usize,
        decided: Option<TokenKind>,
    ) -> Option<(Config, TokenKind)> {
        let logged = self.state.window.log.len() as u32;
        self.shift::<LOG>(Moment { config, lines: Lines::default(), logged }, at, decided)
    }

    #[inline(always)]
    fn shift<const LOG: bool>(
        &mut self,
        now: Moment,
        at: usize,
        decided: Option<TokenKind>,
    ) -> Option<(Config, TokenKind)> {
        let from = now.config;
        let (token, mut offer) = (self.token(at), self.offer(at, TokenKind::END));
        let kind = match decided {
            Some(kind) => kind,
            None if token.is(Terminal::DELETED) => return Some((from, token.read_as)),
            None if token.is(Terminal::UNTERMINATED) => return None,
            None => self.guess(from, at),
        };
        offer.kind = kind;
        let Step { next, met } = self.step::<LOG>(from, offer);
        let scope_of = |frame: FrameId| self.state.stacks[frame].scope;
        match next {
            Some(next)
                if decided.is_some() || met == from.top || scope_of(met) == scope_of(from.top) =>
            {
                Some((next, kind))
            }
            _ => {
                // Unpacked, so that the usual result need not pass through memory.
                let (Config { top, notes }, kind) =
                    self.shift_otherwise::<LOG>(now, at, scope_of(met))?;
                Some((Config { top, notes }, kind))
            }
        }
    }

    #[inline(never)]
    fn guess(&mut self, from: Config, at: usize) -> TokenKind {
        self.language.guess(&mut self.place(at, self.surroundings(from)))
    }

    /// The first guess failed, or it closed a scope in which it was made, as the token after an
    /// `if` with no `else` does.
    #[inline(never)]
    fn shift_otherwise<const LOG: bool>(
        &mut self,
        now: Moment,
        at: usize,
        scope: Scope,
    ) -> Option<(Config, TokenKind)> {
        let (from, token) = (now.config, self.token(at));
        let undo = |machine: &mut Self| {
            if LOG {
                machine.state.window.log.truncate(now.logged as usize)
            }
        };
        let mut readings = std::mem::take(&mut self.state.readings);
        readings.clear();
        let language = self.language;
        let mut place = self.place(at, Surroundings { scope, ..self.surroundings(from) });
        if token.is(Terminal::AMBIGUOUS) {
            readings.push(Reading { kind: language.guess(&mut place), cost: 0 });
        }
        language.readings(&mut place, &mut readings);
        let shifted = readings.iter().filter(|it| it.cost <= Reading::PLAIN).find_map(|reading| {
            undo(self);
            let Step { next, .. } = self.step::<LOG>(from, self.offer(at, reading.kind));
            Some((next?, reading.kind))
        });
        self.state.readings = readings;
        if shifted.is_none() {
            undo(self);
        }
        shifted
    }

    #[inline(always)]
    pub(super) fn surroundings(&self, config: Config) -> Surroundings {
        let Frame { state, scope, .. } = self.state.stacks[config.top];
        Surroundings { state, previous: self.tried_previous, scope, notes: config.notes }
    }

    #[inline(always)]
    pub(super) fn place(&mut self, at: usize, parser: Surroundings) -> Place<'_, L> {
        let (input, memory) = (&mut self.state.window.input, &mut self.state.memory);
        Place::new((self.language, self.text), input, memory, at, parser)
    }
}
