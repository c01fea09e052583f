//! What a shift, a change or a whole patch would lead to.

use super::{Probe, Spot};
use crate::TokenKind;
use crate::language::{Input, Language, Lexed, Margin, Terminal};
use crate::machine::steer::Next;
use crate::machine::step::Step;
use crate::machine::{Config, Frame, Lines, Machine, Patch, Reduced, Rereading, Way};

impl<L: Language> Probe<'_, L> {
    /// What the parser would do with the spot's token, and the reading that it would take.
    #[inline]
    pub(crate) fn shift(&mut self, from: Spot) -> Option<(Spot, TokenKind)> {
        self.0.tried_previous = from.previous;
        let shifted = match self.0.lookup.steering {
            Some(_) => self.steer(from, Next::Text(None)),
            None => self.0.try_shift(from.config, from.at).map(|(config, reading)| {
                let previous = Terminal::decided(reading);
                (Spot { config, at: from.at + 1, previous, ..from }, reading)
            }),
        };
        self.0.tried_previous = None;
        shifted
    }

    /// Shifts the spot's token as `kind`.
    pub(crate) fn shift_as(&mut self, from: Spot, kind: TokenKind) -> Option<Spot> {
        if self.0.lookup.steering.is_some() {
            return self.steer(from, Next::Text(Some(kind))).map(|it| it.0);
        }
        let config = self.0.step_aside(from.config, self.0.offer(from.at, kind)).next?;
        Some(Spot { config, at: from.at + 1, previous: Some(kind), ..from })
    }

    /// Every way to shift the spot's token, if there are several.
    pub(crate) fn ways(&mut self, from: Spot) -> Vec<(Way, Spot)> {
        let (Some(steering), next) = (&self.0.lookup.steering, Next::Text(None)) else {
            return Vec::new();
        };
        let ways = self.0.ways(steering, from, next);
        let several = ways.iter().filter(|_| ways.len() > 1);
        several.map(|&(way, taken)| (way, self.0.spot_after(from, next, taken))).collect()
    }

    /// The same parser, with the spot's token deleted.
    #[inline]
    pub(crate) fn skip(&self, from: Spot) -> Spot {
        let steering = self.0.lookup.steering.as_ref();
        let lines = steering.map_or(from.lines, |it| self.0.lines_after_deletion(it, from));
        // The window still has the token, which must not steer the guess at the next one.
        let previous = from.previous.or_else(|| Some(self.input().reading_before(from.at)));
        Spot { at: from.at + 1, previous, lines, ..from }
    }

    /// Shifts a token that is not in the text, right after the one before the spot.
    #[inline]
    pub(crate) fn invent(&mut self, from: Spot, kind: TokenKind) -> Option<Spot> {
        if self.0.lookup.steering.is_some() {
            return self.steer(from, Next::Invented(kind)).map(|it| it.0);
        }
        let config = self.0.step_aside(from.config, self.0.invented(from.at, kind)).next?;
        Some(Spot { config, previous: Some(kind), ..from })
    }

    /// Goes over the line break before the spot's token, so that what is invented next starts the
    /// line. That has the `margin`, or else its own.
    pub(crate) fn start_line(&mut self, from: Spot, margin: Option<Margin>) -> Option<Spot> {
        let Some(steering) = &self.0.lookup.steering else { return Some(from) };
        let gap = self.0.gap_before(from);
        let token = self.input().tokens().get(from.at).copied().unwrap_or_default();
        if !self.0.breaks_line(steering, gap) {
            return margin.is_none().then_some(from);
        }
        let offer = self.0.invented(from.at, TokenKind::END);
        let (config, lines) = self.0.first_way(|machine| {
            let own = |machine: &Machine<'_, L>| machine.margin(steering, gap, token);
            machine.lay_out::<false>((from.config, from.lines), offer, |it| {
                margin.unwrap_or_else(|| own(it))
            })
        })?;
        Some(Spot { config, lines: lines.with(Lines::LAID_OUT | Lines::CARRIED), ..from })
    }

    /// The same parser, with no line break before the spot's token.
    pub(crate) fn join_line(&self, from: Spot) -> Option<Spot> {
        let is_plain = self.counts_breaks(from) && !from.lines.has(Lines::CARRIED);
        is_plain.then(|| Spot { lines: from.lines.with(Lines::TAKEN), ..from })
    }

    /// Whether the parser is inside a string, whose text takes nearly anything.
    pub(crate) fn is_in_string(&mut self, spot: Spot) -> bool {
        let steering = self.0.lookup.steering.as_ref();
        steering.is_some_and(|it| self.0.is_in_string(it, spot.config, spot.at))
    }

    /// Whether the path has gone over a line break, and has shifted no token since.
    pub(crate) fn carries_break(&self, spot: Spot) -> bool {
        spot.lines.has(Lines::CARRIED)
    }

    /// Whether the spot lies after the line break before its token.
    pub(crate) fn has_started_line(&self, spot: Spot) -> bool {
        spot.lines.has(Lines::LAID_OUT | Lines::TAKEN)
    }

    /// [`Probe::invent`], with the frame that the token meets after the reductions that it calls for.
    pub(crate) fn meet(&mut self, from: Spot, kind: TokenKind) -> (Option<Spot>, Frame) {
        let next = self.0.lookup.steering.is_some().then(|| self.invent(from, kind));
        let Step { next: config, met } = match next {
            Some(_) => self.step_after_layout::<false>(from, kind),
            None => self.0.step_aside(from.config, self.0.invented(from.at, kind)),
        };
        let plain = config.map(|config| Spot { config, previous: Some(kind), ..from });
        (next.unwrap_or(plain), self.stacks()[met])
    }

    /// The same, with every reduction that is made.
    pub(crate) fn trace(&mut self, from: Spot, kind: TokenKind) -> (Option<Config>, Vec<Reduced>) {
        let (plan, logged) = (self.0.plan, self.0.state.window.log.len());
        self.0.log_everything();
        let step = self.step_after_layout::<true>(from, kind);
        self.0.plan = plan;
        (step.next, self.0.state.window.log.split_off(logged))
    }

    /// One step with an invented token, in the way that the parse has taken it, or the first that fits.
    fn step_after_layout<const LOG: bool>(&mut self, from: Spot, kind: TokenKind) -> Step {
        let (offer, logged) = (self.0.invented(from.at, kind), self.0.state.window.log.len());
        let (automatic, mut failure) = (self.0.data.layout.automatic, None);
        let written = self.input().tokens().get(from.at).filter(|token| token.kind == kind);
        let way = Way(written.map_or(0, |token| token.way));
        for ending in [None].into_iter().chain(automatic.map(Some)) {
            let found = self.0.first_way_from(way, |machine| {
                machine.state.window.log.truncate(logged);
                machine.gap = Default::default();
                let ended = ending.map(|it| machine.supply::<false>(from.config, offer, it));
                let step = machine.step::<LOG>(ended.unwrap_or(Some(from.config))?, offer);
                failure.get_or_insert(step.met);
                step.next.is_some().then_some(step)
            });
            if let Some(step) = found {
                return step;
            }
        }
        Step { next: None, met: failure.unwrap_or(from.config.top) }
    }

    fn steer(&mut self, from: Spot, next: Next) -> Option<(Spot, TokenKind)> {
        let taken = self.0.try_steered(self.0.lookup.steering.as_ref()?, from, next)?;
        Some((self.0.spot_after(from, next, taken), taken.reading))
    }

    /// Parses to `horizon` with a patch applied, and asks `reread` wherever that stops. Returns the
    /// token at which it stops for good, by its index in the patched window.
    pub(crate) fn trial(
        &mut self,
        patch: &Patch,
        horizon: usize,
        reread: impl FnMut(&mut Probe<'_, L>) -> Option<Rereading>,
    ) -> Option<usize> {
        self.0.try_patch(patch, horizon, reread)
    }

    /// Whether the lexer's state is only known at the first token, as in a directive.
    pub(crate) fn is_lexed_whole(&self) -> bool {
        self.0.state.window.island_state.is_some()
    }

    /// What the lexer would make of another text in the place of the token at `at`.
    pub(crate) fn lex_apart(&mut self, at: usize, text: &str) -> Lexed {
        let state = self.0.state.window.island_state.clone().unwrap_or_default();
        let previous = (self.token(at - 1), state);
        let lexed = Input::lex_apart(previous, (self.0.language, text), &mut self.0.state.memory);
        self.credit().spend(1 + lexed.tokens.len());
        lexed
    }
}
