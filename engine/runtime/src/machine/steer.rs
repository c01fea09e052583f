//! Shifting a token in a grammar whose parser steers the lexer: first the tokens that its place on
//! the line stands for, then the token as the parser would have it cut and read.

use super::lines::{Gap, Lines};
use super::step::Offer;
use super::window::Moment;
use super::{Config, Machine, Progress, Spot, Way};
use crate::TokenKind;
use crate::language::{Language, Terminal};
use crate::raw::Action;
use crate::table::steering::Steering;

/// What is to be shifted.
#[derive(Clone, Copy)]
pub(super) enum Next {
    /// The text's next token, perhaps with a reading that is already decided.
    Text(Option<TokenKind>),
    Invented(TokenKind),
}

/// The parser after a token.
#[derive(Clone, Copy)]
pub(super) struct Taken {
    pub(super) config: Config,
    pub(super) lines: Lines,
    pub(super) reading: TokenKind,
    /// The token, if it is not the one in the window.
    pub(super) cut: Option<Terminal>,
}

impl<L: Language> Machine<'_, L> {
    /// [`Machine::advance`] for such a grammar.
    pub(super) fn advance_steered(&mut self, steering: &Steering, until: usize) -> Progress {
        loop {
            let needs_care = self.advance_usual(steering, until);
            let spot = self.spot(self.position());
            if spot.at >= until {
                return Progress::Arrived;
            } else if !self.reach(spot.at) {
                return Progress::Drained;
            }
            let (token, logged) = (self.token(spot.at), self.state.window.log.len());
            let next = Next::Text(token.reading().filter(|_| token.is(Terminal::AMBIGUOUS)));
            let attempt = || self.take_way::<true>(steering, spot, next, Way::PREFERRED);
            let taken = match (!needs_care).then(attempt).flatten() {
                Some(taken) if !self.picks.has_chosen() => taken,
                _ => match self.take_with_care(steering, spot, next, logged) {
                    Ok(taken) => taken,
                    Err(progress) => return progress,
                },
            };
            if let Some(cut) = taken.cut {
                self.cut_again(spot.at, cut);
            }
            let window = &mut self.state.window;
            window.input.read_as(spot.at, taken.reading);
            let (config, lines, logged) = (taken.config, taken.lines, window.log.len() as u32);
            window.history.push(Moment { config, lines, logged });
        }
    }

    /// Does what [`Machine::take`] would for the tokens that are lexed. It stops before one that is
    /// flagged or has rivals, or else returns true if the next has met a choice or does not fit.
    #[inline(never)]
    fn advance_usual(&mut self, steering: &Steering, until: usize) -> bool {
        let (first, has_lines) = (self.position(), self.data.layout.newline.is_some());
        let Moment { mut config, mut lines, mut logged } = self.state.window.history[first];
        let Terminal { kind, end: mut from, .. } = self.token(first - 1);
        if kind == TokenKind::END || lines.has(Lines::CARRIED | Lines::TAKEN) {
            return false;
        }
        self.picks = Default::default();
        for at in first..until.min(self.input().tokens().len()) {
            let token = self.token(at);
            if token.flags != 0
                || token.kind == TokenKind::END
                || self.verbatim_in(steering, config) != 0
                || self.has_rivals(steering, config, token)
            {
                return false;
            }
            let gap = Gap { from, to: token.start, lines, is_edge: false };
            self.gap = gap;
            let mut shift = || {
                let offer = self.offer_of(at, token);
                if has_lines && let Some(start) = self.line_start(steering, gap) {
                    let margin = |machine: &Self| machine.margin_from(start, gap);
                    (config, lines) = self.lay_out::<true>((config, lines), offer, margin)?;
                }
                let kind = self.soft_reading(steering, config, token);
                config = self.step::<true>(config, Offer { kind, ..offer }).next?;
                lines = self.lines_after(steering, lines, kind)?;
                Some(kind)
            };
            let Some(reading) = shift().filter(|_| !self.picks.has_chosen()) else {
                self.state.window.log.truncate(logged as usize);
                return true;
            };
            let window = &mut self.state.window;
            (logged, from) = (window.log.len() as u32, token.end);
            window.input.read_as(at, reading);
            window.history.push(Moment { config, lines, logged });
        }
        false
    }

    /// The first attempt has failed, or has met a choice.
    #[inline(never)]
    fn take_with_care(
        &mut self,
        steering: &Steering,
        spot: Spot,
        next: Next,
        logged: usize,
    ) -> Result<Taken, Progress> {
        self.state.window.log.truncate(logged);
        let way = self.choose_way(steering, spot, next)?;
        let taken = self.take_way::<true>(steering, spot, next, way);
        taken.ok_or_else(|| {
            self.state.window.log.truncate(logged);
            Progress::Stuck
        })
    }

    #[inline(never)]
    fn cut_again(&mut self, at: usize, cut: Terminal) {
        let way = self.token(at).way;
        self.state.window.cuts += 1;
        self.input_mut().cut_again(at, cut);
        self.reach(at);
        self.input_mut().take_way(at, way);
    }

    /// One attempt, in which `self.picks` makes the choices. With `ends_statement` the automatic
    /// terminator comes first.
    #[inline(always)]
    pub(super) fn take<const LOG: bool>(
        &mut self,
        steering: &Steering,
        from: Spot,
        next: Next,
        ends_statement: bool,
    ) -> Option<Taken> {
        let (Spot { mut config, mut lines, at, .. }, before) = (from, self.token(from.at - 1));
        let offset = from.astray.unwrap_or(before.end);
        let written = match next {
            Next::Text(_) => self.token(at),
            Next::Invented(kind) => Terminal::inserted(kind, offset),
        };
        if written.is(Terminal::DELETED) {
            let lines = self.lines_after_deletion(steering, from);
            return Some(Taken { config, lines, reading: written.read_as, cut: None });
        }
        let may_cut = self.input().is_steerable() && !written.is(Terminal::SETTLED);
        let is_in_string = may_cut && self.is_in_string(steering, config, at);
        let mut token = written;
        if may_cut && !is_in_string && (written.is(Terminal::GUESSED) || from.astray.is_some()) {
            token = self.ordinary_from(offset)?;
        }

        if self.new_margin(token) == Some(None) {
            lines = lines.with(Lines::TAKEN);
        }
        let is_edge = before.kind == TokenKind::END || token.kind == TokenKind::END;
        let (to, is_edge) = if is_in_string { (offset, false) } else { (token.start, is_edge) };
        let gap = Gap { from: offset, to, lines, is_edge };
        self.gap = gap;
        if self.data.layout.newline.is_some() && self.breaks_line(steering, gap) {
            let margin = |machine: &Self| match token.kind {
                TokenKind::END => Default::default(),
                _ => machine.margin(steering, gap, token),
            };
            (config, lines) =
                self.lay_out::<LOG>((config, lines), self.offer_of(at, token), margin)?;
        }
        if ends_statement {
            config = self.end_statement::<LOG>(steering, (config, at), token)?;
        }

        if is_in_string {
            token = self.cut_in_string(steering, (config, at), offset)?;
        } else if may_cut && self.has_rivals(steering, config, token) {
            let may_split = steering.traits(token.kind).may_split;
            token = self.longest_fit(steering, (config, at), token, may_split)?;
        }
        let is_other = (token.kind, token.range()) != (written.kind, written.range());
        let cut = (is_other || from.astray.is_some()).then_some(token);
        if token.is(Terminal::UNTERMINATED) || (is_other && self.has_repairs_from(at)) {
            return None;
        }
        let (config, reading) = match next {
            Next::Text(decided) if token.is(Terminal::AMBIGUOUS) => {
                self.shift_ambiguous::<LOG>(config, at, decided)?
            }
            _ => {
                let kind = match next {
                    Next::Text(Some(kind)) => kind,
                    _ => self.soft_reading(steering, config, token),
                };
                let offer = Offer { kind, ..self.offer_of(at, token) };
                (self.step::<LOG>(config, offer).next?, kind)
            }
        };
        Some(Taken { config, lines: self.lines_after(steering, lines, reading)?, reading, cut })
    }

    #[inline(never)]
    fn end_statement<const LOG: bool>(
        &mut self,
        steering: &Steering,
        (config, at): (Config, usize),
        next: Terminal,
    ) -> Option<Config> {
        let is_due =
            steering.traits(next.kind).ends_statement || self.breaks_line(steering, self.gap);
        let automatic = self.data.layout.automatic.filter(|_| is_due)?;
        self.supply::<LOG>(config, self.offer_of(at, next), automatic)
    }

    /// A soft keyword is a choice only where the table has an action for both readings.
    #[inline(always)]
    fn soft_reading(&mut self, steering: &Steering, config: Config, token: Terminal) -> TokenKind {
        let Some(other) = steering.traits(token.kind).softly else { return token.kind };
        let state = self.state.stacks[config.top].state;
        let may_fit = |kind: TokenKind| self.data.action_at(state, kind) != Action::Error;
        let is_keyword = token.is(Terminal::INSERTED | Terminal::RESPELT)
            || !may_fit(other)
            || (may_fit(token.kind) && self.picks.takes_first());
        if is_keyword { token.kind } else { other }
    }

    /// A deleted token leaves the start of its line to the next one.
    pub(super) fn lines_after_deletion(&self, steering: &Steering, from: Spot) -> Lines {
        let starts_line = self.breaks_line(steering, self.gap_before(from));
        let lines = from.lines.without(Lines::TAKEN);
        if starts_line { lines.with(Lines::CARRIED) } else { lines }
    }

    /// The gap before the spot's token in the window, or before the end of the text so far.
    pub(super) fn gap_before(&self, spot: Spot) -> Gap {
        let (before, token) = (self.token(spot.at - 1), self.input().tokens().get(spot.at));
        let to = token.map_or(self.text.len() as u32, |token| token.start);
        let is_edge = [Some(&before), token].iter().flatten().any(|it| it.kind == TokenKind::END);
        Gap { from: before.end, to, lines: spot.lines, is_edge }
    }

    /// Cutting the text again would lose the repairs that have been written into it.
    #[cold]
    fn has_repairs_from(&self, at: usize) -> bool {
        self.input().tokens()[at..].iter().any(|token| token.is(Terminal::SETTLED))
    }

    /// The spot after a token that is only tried. If that is not the window's, the path goes on
    /// through the text by itself until it comes to the end of one that is.
    pub(super) fn spot_after(&mut self, from: Spot, next: Next, taken: Taken) -> Spot {
        let (config, lines, previous) =
            (taken.config, taken.lines, Terminal::decided(taken.reading));
        let spot = Spot { config, lines, previous, ..from };
        let Some(cut) = taken.cut else {
            return match next {
                Next::Text(_) => Spot { at: from.at + 1, ..spot },
                // It has taken the start of the line if it stands after the break.
                Next::Invented(_) if self.stands_after_break(from) => {
                    Spot { lines: lines.with(Lines::TAKEN), ..spot }
                }
                Next::Invented(_) => spot,
            };
        };
        let mut at = from.at;
        let is_passed = |token: Terminal| token.start < cut.end || cut.kind == TokenKind::END;
        while self.reach(at) && is_passed(self.token(at)) {
            at += 1;
        }
        let astray = (self.token(at - 1).end != cut.end).then_some(cut.end);
        Spot { at, astray, has_strayed: true, ..spot }
    }

    fn stands_after_break(&self, spot: Spot) -> bool {
        spot.lines.has(Lines::LAID_OUT | Lines::TAKEN)
            || self.token(spot.at - 1).kind == TokenKind::END
    }
}
