//! The one door through which others see the machine: what stands at a place, and what a shift or
//! an invented token would lead to. Nothing here changes the parse.

use super::step::Step;
use super::{
    Config, Credit, Frame, FrameId, LOOK_BACK, Machine, OpenItems, Patch, Reduced, Rereading,
    Stacks,
};
use crate::language::{Change, Input, Language, Piece, Reading, Surroundings, Terminal};
use crate::table::lookup::Class;
use crate::{Options, Table, TokenKind};

pub(crate) struct Probe<'a, L: Language>(Machine<'a, L>);

/// The parser before a token, on a path that is only being tried.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Spot {
    pub(crate) config: Config,
    pub(crate) at: usize,
    /// The path's last token, where the window does not have it.
    pub(crate) previous: Option<TokenKind>,
}

impl Spot {
    /// The same parser, with the token at `at` passed over.
    pub(crate) fn skipping(self) -> Spot {
        Spot { at: self.at + 1, previous: None, ..self }
    }
}

/// Looking.
impl<'a, L: Language> Probe<'a, L> {
    #[inline]
    pub(super) fn new(machine: Machine<'a, L>) -> Self {
        Probe(machine)
    }

    #[inline]
    pub(crate) fn language(&self) -> &'a L {
        self.0.language
    }

    #[inline]
    pub(crate) fn table(&self) -> &'a Table {
        self.0.table
    }

    #[inline]
    pub(crate) fn options(&self) -> &'a Options {
        self.0.options
    }

    #[inline]
    pub(crate) fn text(&self) -> &'a str {
        self.0.text
    }

    #[inline]
    pub(crate) fn input(&self) -> &Input<L::LexerState> {
        self.0.input()
    }

    #[inline]
    pub(crate) fn stacks(&self) -> &Stacks {
        &self.0.state.stacks
    }

    /// The index of the next token.
    #[inline]
    pub(crate) fn position(&self) -> usize {
        self.0.position()
    }

    /// The first token that a patch may change.
    pub(crate) fn lowest_editable(&self) -> usize {
        let window = &self.0.state.window;
        let floor = window.floor.saturating_sub(window.base) as usize;
        floor.max(self.position().saturating_sub(LOOK_BACK)).max(1)
    }

    /// Lexes until there is a token at `at`. False if there are no more.
    #[inline]
    pub(crate) fn reach(&mut self, at: usize) -> bool {
        self.0.reach(at)
    }

    #[inline]
    pub(crate) fn token(&self, at: usize) -> Terminal {
        self.0.token(at)
    }

    /// The number that frames and reductions know a token by.
    pub(crate) fn number(&self, at: usize) -> u32 {
        self.0.state.window.base + at as u32
    }

    #[inline]
    pub(crate) fn class_of(&self, kind: TokenKind) -> Class {
        self.0.lookup.class(kind)
    }

    #[inline]
    pub(crate) fn class(&self, at: usize) -> Class {
        self.class_of(self.token(at).kind)
    }

    #[inline]
    pub(crate) fn starts_line(&self, at: usize) -> bool {
        self.input().starts_line(self.0.text, at)
    }

    /// Where a token that is inserted before the one at `at` stands.
    pub(crate) fn insertion_offset(&self, at: usize) -> u32 {
        self.0.insertion_offset(at)
    }

    pub(crate) fn is_island(&self) -> bool {
        self.0.state.window.is_island
    }

    /// The parser as it was before a token that it has come to.
    #[inline]
    pub(crate) fn spot(&self, at: usize) -> Spot {
        Spot { config: self.0.config_at(at), at, previous: None }
    }

    pub(crate) fn open_items(&self, top: FrameId) -> OpenItems<'_> {
        OpenItems::new(self.0.table, self.stacks(), self.stacks()[top])
    }

    /// What the language makes of a change's `usual` cost.
    #[inline]
    pub(crate) fn cost(&mut self, at: usize, change: Change, usual: u32) -> u32 {
        let parser = self.0.surroundings(self.0.config_at(at.min(self.position())));
        self.0.language.cost(&mut self.0.place(at, parser), change, usual)
    }

    /// Adds the other readings of the spot's token.
    pub(crate) fn readings(&mut self, spot: Spot, readings: &mut Vec<Reading>) {
        let parser = Surroundings { previous: spot.previous, ..self.0.surroundings(spot.config) };
        self.0.language.readings(&mut self.0.place(spot.at, parser), readings);
    }
}

/// Trying.
impl<L: Language> Probe<'_, L> {
    /// What the parser would do with the spot's token, and the reading that it would take.
    #[inline]
    pub(crate) fn shift(&mut self, from: Spot) -> Option<(Spot, TokenKind)> {
        self.0.tried_previous = from.previous;
        let shifted = self.0.try_shift(from.config, from.at);
        self.0.tried_previous = None;
        let (config, reading) = shifted?;
        Some((Spot { config, at: from.at + 1, previous: Terminal::decided(reading) }, reading))
    }

    /// Shifts the spot's token as `kind`.
    #[inline(never)]
    pub(crate) fn shift_as(&mut self, from: Spot, kind: TokenKind) -> Option<Spot> {
        let config = self.0.step::<false>(from.config, self.0.offer(from.at, kind)).next?;
        Some(Spot { config, at: from.at + 1, previous: Some(kind) })
    }

    /// Shifts a token that is not in the text.
    #[inline]
    pub(crate) fn invent(&mut self, from: Spot, kind: TokenKind) -> Option<Spot> {
        let config = self.step_invented(from.config, from.at, kind).next?;
        Some(Spot { config, previous: Some(kind), ..from })
    }

    /// The same, with the frame that the token meets after the reductions that it calls for.
    pub(crate) fn meet(&mut self, from: Spot, kind: TokenKind) -> (Option<Spot>, Frame) {
        let Step { next, met } = self.step_invented(from.config, from.at, kind);
        (next.map(|config| Spot { config, previous: Some(kind), ..from }), self.stacks()[met])
    }

    /// The same, with every reduction that is made.
    pub(crate) fn trace(&mut self, from: Spot, kind: TokenKind) -> (Option<Config>, Vec<Reduced>) {
        let (plan, machine) = (self.0.plan, &mut self.0);
        let logged = machine.state.window.log.len();
        machine.log_everything();
        let step = machine.step::<true>(from.config, machine.invented(from.at, kind));
        machine.plan = plan;
        (step.next, machine.state.window.log.split_off(logged))
    }

    #[inline(never)]
    fn step_invented(&mut self, from: Config, at: usize, kind: TokenKind) -> Step {
        self.0.step::<false>(from, self.0.invented(at, kind))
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

    /// `first`, and what the text from its end to the offset `end` is then cut into. `None` if the
    /// lexer finds more there than tokens and trivia.
    pub(crate) fn lex_after(
        &mut self,
        first: Terminal,
        end: u32,
    ) -> Option<(Vec<Terminal>, Vec<Piece>)> {
        let (source, mut work) = ((self.0.language, &self.0.text[..end as usize]), 0);
        let lexed = Input::lex_after(first, source, &mut self.0.state.memory, &mut work);
        self.credit().spend(work);
        lexed
    }
}

/// Keeping the books.
impl<L: Language> Probe<'_, L> {
    #[inline]
    pub(crate) fn credit(&mut self) -> &mut Credit {
        &mut self.0.state.window.credit
    }

    /// For work that must be exact, and is not repeated for each error.
    pub(crate) fn without_budget<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let credit = std::mem::replace(self.credit(), Credit::UNLIMITED);
        let result = work(self);
        *self.credit() = credit;
        result
    }

    /// Drops the frames that `work` makes, so it must not return a spot.
    pub(crate) fn tidily<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let frames = self.stacks().next_id();
        let result = work(self);
        self.0.state.stacks.truncate(frames);
        result
    }

    /// Records that the decision about the current error rests on the tokens from `at` on.
    pub(crate) fn rely_on(&mut self, at: usize) {
        let (before, window) = (self.token(at - 1), &mut self.0.state.window);
        let offset = if before.kind == TokenKind::END { 0 } else { before.end };
        window.relied_from = window.relied_from.min(offset);
    }

    /// The first token that the decision rests on.
    pub(crate) fn first_relied_on(&self) -> usize {
        self.input().index_from(self.0.state.window.relied_from)
    }
}
