//! The one door through which others see the machine: what stands at a place, and what a shift or
//! an invented token would lead to. Nothing here changes the parse.

mod trying;

use super::lines::Gap;
use super::{Config, Credit, FrameId, LOOK_BACK, Lines, Machine, OpenItems, Stacks};
use crate::language::{
    Change, Expansion, Input, Language, Margin, Reading, Surroundings, Terminal,
};
use crate::table::lookup::Class;
use crate::table::steering::Steering;
use crate::{Options, Table, TokenKind};

pub(crate) struct Probe<'a, L: Language>(Machine<'a, L>);

/// The parser before a token, on a path that is only being tried.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Spot {
    pub(crate) config: Config,
    pub(crate) lines: Lines,
    pub(crate) at: usize,
    /// The path's last token, where the window does not have it.
    pub(crate) previous: Option<TokenKind>,
    /// The path's offset, while it cuts the text otherwise than the window does.
    pub(crate) astray: Option<u32>,
    /// It has done so. Applying it drops the tokens from there on, so none of them can be changed.
    pub(crate) has_strayed: bool,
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
        self.0.number(at)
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

    /// Whether the token starts a line only after line breaks that are joined, and so do not count.
    pub(crate) fn is_continued(&self, at: usize) -> bool {
        let (previous, token) = (self.token(at - 1), self.token(at));
        let gap = Gap { from: previous.end, to: token.start, ..Gap::default() };
        let has_no_break = |steering: &Steering| !self.0.breaks_line(steering, gap);
        !self.table().raw().layout.joiners.is_empty()
            && ![previous.kind, token.kind].contains(&TokenKind::END)
            && self.starts_line(at)
            && self.0.lookup.steering.as_ref().is_some_and(has_no_break)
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
        self.0.spot(at)
    }

    /// The margins of the blocks that are open at a spot, from the innermost out.
    pub(crate) fn margins(&self, spot: Spot) -> impl Iterator<Item = Margin> {
        let nestings = self.0.state.memory.nestings();
        let first = Some(spot.lines.nesting());
        let all =
            std::iter::successors(first, |&it| (it.0 != 0).then(|| nestings.level(it).parent));
        let blocks = all.filter(|&it| it.0 == 0 || nestings.level(it).is_block);
        blocks.map(|it| nestings.level(it).margin)
    }

    /// Whether a line break before the spot's token would stand for a token, or may.
    pub(crate) fn counts_breaks(&self, spot: Spot) -> bool {
        let layout = &self.0.data.layout;
        let level = self.0.state.memory.nestings().level(spot.lines.nesting());
        layout.automatic.is_some() || (layout.newline.is_some() && !level.ignores_breaks)
    }

    /// The tokens at which a choice was made though all its ways fail at the current one.
    pub(crate) fn doubts(&self) -> impl Iterator<Item = usize> {
        let error = self.token(self.position()).start;
        let doubts = self.0.state.window.races.doubts.iter().filter(move |it| it.1 == error);
        doubts.map(|it| self.input().index_from(it.0))
    }

    /// The other parses of a text that stops before a choice is settled.
    pub(crate) fn unfinished(&self) -> &[Spot] {
        &self.0.state.window.races.unfinished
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

    /// Whether the language says that the token may stand for more than it shows.
    pub(crate) fn may_excuse(&mut self, at: usize) -> bool {
        let parser = self.0.surroundings(self.0.config_at(at.min(self.position())));
        self.0.language.may_hide_text(&mut self.0.place(at, parser))
    }

    /// Events and steering need every token that the parser takes to be in the text.
    pub(crate) fn may_expand(&self) -> bool {
        self.0.language.has_macros()
            && self.0.lookup.steering.is_none()
            && !self.0.plan.logs_everything
    }

    /// What the language says that the token stands for as a macro.
    pub(crate) fn expansions(&mut self, at: usize, is_near: bool) -> Vec<Expansion> {
        let parser = self.0.surroundings(self.0.config_at(at.min(self.position())));
        let mut expansions = Vec::new();
        self.0.language.expand(&mut self.0.place(at, parser), is_near, &mut expansions);
        expansions
    }

    /// Adds the other readings of the spot's token.
    pub(crate) fn readings(&mut self, spot: Spot, readings: &mut Vec<Reading>) {
        let parser = Surroundings { previous: spot.previous, ..self.0.surroundings(spot.config) };
        self.0.language.readings(&mut self.0.place(spot.at, parser), readings);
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

    /// Tells a reparse that edits are about to be weighed, which takes more of the text before them.
    pub(crate) fn announce_weighing(&mut self) {
        let offset = self.token(self.position()).start;
        self.0.input_mut().stops().into_iter().for_each(|stops| stops.weigh_at(offset));
    }

    /// Whether the window starts at a checkpoint, with text before it that no decision can see.
    pub(crate) fn is_resumed(&self) -> bool {
        self.input().start() > 0 && self.input().has_stops()
    }

    /// Whether the decision needs that text. The reparse will then start again further back.
    pub(crate) fn is_in_vain(&self) -> bool {
        self.is_resumed() && self.0.state.window.relied_from <= self.input().start()
    }

    /// The first token that the decision rests on.
    pub(crate) fn first_relied_on(&self) -> usize {
        self.input().index_from(self.0.state.window.relied_from)
    }
}
