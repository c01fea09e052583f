//! The one door through which others see the machine: what stands at a place, and what a shift or
//! an invented token would lead to. Nothing here changes the parse.
//!
//! A probe keeps its own books. It notes the earliest token that it is asked about, which tells a
//! reparse what the decision rests on, and it pays for its work from the budget.

mod trying;

use std::cell::Cell;

use super::lines::Gap;
use super::reading::Subject;
use super::{Budget, Cursor, FrameId, LOOK_BACK, Machine, OpenItems, Stacks};
use crate::language::{Change, Expansion, Input, Language, Margin, Place, Reading, Terminal};
use crate::table::lookup::Class;
use crate::table::plan::Logging;
use crate::{Options, Table, TokenKind};

/// Work is counted in looks at a token. So many make a step of the budget, as one shift does.
const LOOKS_PER_STEP: usize = 32;
const LOOKS_PER_QUESTION: usize = 2;
/// The tokens with no width that are passed over to find a neighbour.
const LONGEST_IMPLIED: usize = 8;

pub(crate) struct Probe<'a, L: Language> {
    machine: Machine<'a, L>,
    /// The first token that has been looked at.
    earliest: Cell<usize>,
    /// The work that has not been paid for yet.
    looks: Cell<usize>,
}

/// Looking.
impl<'a, L: Language> Probe<'a, L> {
    #[inline]
    pub(super) fn new(machine: Machine<'a, L>) -> Self {
        Probe { earliest: Cell::new(machine.position()), looks: Cell::new(0), machine }
    }

    #[inline]
    pub(crate) fn language(&self) -> &'a L {
        self.machine.language
    }

    #[inline]
    pub(crate) fn table(&self) -> &'a Table {
        self.machine.table
    }

    #[inline]
    pub(crate) fn options(&self) -> &'a Options {
        self.machine.options
    }

    #[inline]
    pub(crate) fn text(&self) -> &'a str {
        self.machine.text
    }

    /// What is read through this is not recorded, so use [`Probe::token`] for tokens before the error.
    #[inline]
    pub(crate) fn input(&self) -> &Input<L::LexerState> {
        self.machine.input()
    }

    #[inline]
    pub(crate) fn stacks(&self) -> &Stacks {
        &self.machine.state.stacks
    }

    /// The index of the next token.
    #[inline]
    pub(crate) fn position(&self) -> usize {
        self.machine.position()
    }

    /// The first token that a patch may change.
    pub(crate) fn lowest_editable(&self) -> usize {
        let floor = self.index_of(self.machine.state.window.floor);
        floor.max(self.position().saturating_sub(LOOK_BACK)).max(1)
    }

    /// Lexes until there is a token at `at`. False if there are no more.
    #[inline]
    pub(crate) fn reach(&mut self, at: usize) -> bool {
        self.machine.reach(at)
    }

    #[inline]
    pub(crate) fn token(&self, at: usize) -> Terminal {
        self.record(at, 1);
        self.machine.token(at)
    }

    /// The number that frames and reductions know a token by. It is the same in a trial.
    pub(crate) fn number(&self, at: usize) -> u32 {
        self.machine.number(at)
    }

    /// The reverse, or 0 for a token before the window.
    pub(crate) fn index_of(&self, number: u32) -> usize {
        number.saturating_sub(self.number(0)) as usize
    }

    #[inline]
    pub(crate) fn class_of(&self, kind: TokenKind) -> Class {
        self.machine.lookup.class(kind)
    }

    #[inline]
    pub(crate) fn class(&self, at: usize) -> Class {
        let (token, table) = (self.token(at), self.table());
        if token.is_implied() && !table.token_info(token.kind).is_line_break() {
            return Class::Mark;
        } else if let Some(closer) = self.machine.misread_closer(token) {
            return self.class_of(closer);
        }
        let previous = || self.class_of(self.token(self.written_before(at)).kind);
        table.class_after(token.kind, || (at > 0 && !self.starts_line(at)).then(previous))
    }

    /// The first closer since the last repair that the parse has taken for a word.
    pub(super) fn misread_closer(&self) -> Option<usize> {
        let lowest = self.lowest_editable().max(self.position().saturating_sub(LOOK_BACK / 4));
        let unrepaired = (lowest..self.position())
            .rev()
            .take_while(|&at| !self.token(at).is(Terminal::REPAIRED));
        unrepaired
            .filter(|&at| self.machine.misread_closer(self.machine.token(at)).is_some())
            .last()
    }

    /// The last token before the one at `at` that the lexer has not just implied.
    pub(crate) fn written_before(&self, at: usize) -> usize {
        (1..at)
            .rev()
            .take(LONGEST_IMPLIED)
            .find(|&it| !self.token(it).is_implied())
            .unwrap_or(at - 1)
    }

    /// The first such token from `at` on, as far as they have been lexed.
    pub(crate) fn written_from(&self, at: usize) -> usize {
        let mut later = (at..self.input().tokens().len()).take(LONGEST_IMPLIED);
        later.find(|&it| !self.machine.token(it).is_implied()).unwrap_or(at)
    }

    /// Whether the token starts a line, and the lexer has given one for the line break before it.
    pub(crate) fn follows_lexed_break(&self, at: usize) -> bool {
        let before = self.machine.token(at - 1);
        self.machine.lookup.lexes_breaks
            && self.table().token_info(before.kind).is_line_break()
            && !before.is(Terminal::REPAIRED)
            && self.starts_line(at)
    }

    #[inline]
    pub(crate) fn starts_line(&self, at: usize) -> bool {
        self.record(at, 1);
        self.input().starts_line(self.machine.text, at)
    }

    /// Whether the token starts a line only after line breaks that are joined, and so do not count.
    pub(crate) fn is_continued(&self, at: usize) -> bool {
        if self.table().raw().layout.joiners.is_empty() || !self.starts_line(at) {
            return false;
        }
        let (previous, token) = (self.machine.token(at - 1), self.token(at));
        ![previous.kind, token.kind].contains(&TokenKind::END)
            && !self.machine.breaks_line(Gap {
                from: previous.end,
                to: token.start,
                ..Gap::default()
            })
    }

    /// Where a token that is inserted before the one at `at` stands.
    pub(crate) fn insertion_offset(&self, at: usize) -> u32 {
        self.record(at, 1);
        self.machine.insertion_offset(at)
    }

    pub(crate) fn is_island(&self) -> bool {
        self.machine.state.window.is_island
    }

    /// Whether another path may cut the text into other tokens.
    pub(crate) fn lexes_for_paths(&self) -> bool {
        self.machine.lexes_for_paths()
    }

    /// The parser as it was before a token that it has come to.
    #[inline]
    pub(crate) fn cursor(&self, at: usize) -> Cursor {
        self.record(at, 1);
        self.machine.cursor(at)
    }

    /// The margins of the blocks that are open at a cursor, from the innermost out.
    pub(crate) fn margins(&self, cursor: Cursor) -> impl Iterator<Item = Margin> {
        let nestings = self.machine.state.memory.nestings();
        let first = Some(cursor.lines.nesting());
        let all =
            std::iter::successors(first, |&it| (it.0 != 0).then(|| nestings.level(it).parent));
        let blocks = all.filter(|&it| it.0 == 0 || nestings.level(it).is_block);
        blocks.map(|it| nestings.level(it).margin)
    }

    /// That of the line that a token starts, or the one that a repair has given it.
    pub(crate) fn margin_of(&self, token: Terminal) -> Margin {
        let moved = self.machine.new_margin(token).flatten();
        moved.unwrap_or_else(|| Margin::at(self.text(), token.start))
    }

    /// Whether a line break before the cursor's token would stand for a token, or may.
    pub(crate) fn counts_breaks(&self, cursor: Cursor) -> bool {
        let layout = &self.machine.data.layout;
        let level = self.machine.state.memory.nestings().level(cursor.lines.nesting());
        layout.automatic.is_some() || (layout.newline.is_some() && !level.ignores_breaks)
    }

    /// The tokens with a fork whose paths all fail, the last of them at the current token.
    pub(crate) fn failed_forks(&self) -> impl Iterator<Item = usize> {
        let error = self.machine.token(self.position() - 1).end;
        let failed = self.machine.state.window.forks.failed.iter().filter(move |it| it.1 == error);
        failed.map(|it| self.input().index_from(it.0))
    }

    /// The other parses of a text that stops before a fork is resolved.
    pub(crate) fn unfinished(&self) -> &[Cursor] {
        &self.machine.state.window.forks.unfinished
    }

    pub(crate) fn open_items(&self, top: FrameId) -> OpenItems<'_> {
        OpenItems::new(self.machine.table, self.stacks(), self.stacks()[top])
    }
}

/// Asking the language.
impl<L: Language> Probe<'_, L> {
    /// What the language makes of a change's `usual` cost.
    #[inline]
    pub(crate) fn cost(&mut self, at: usize, change: Change, usual: u32) -> u32 {
        self.language().cost(&mut self.place(at), change, usual)
    }

    /// Whether the token may stand for more than it shows.
    pub(crate) fn may_hide_text(&mut self, at: usize) -> bool {
        self.language().may_hide_text(&mut self.place(at))
    }

    pub(crate) fn unknown_macro(&mut self, at: usize) -> Option<String> {
        self.language().unknown_macro(&mut self.place(at))
    }

    /// Events, layout and forks need every token that the parser takes to be in the text.
    pub(crate) fn may_expand(&self) -> bool {
        self.language().has_macros()
            && self.machine.is_plain()
            && self.machine.plan.logging != Logging::Everything
    }

    /// Whether a macro before the error may open or close a bracket.
    pub(crate) fn has_bracket_macros(&mut self) -> bool {
        self.language().has_bracket_macros(&mut self.place(self.position()))
    }

    /// Has the error name a limit that kept the token from being read in full.
    pub(crate) fn blame(&mut self, at: usize, limit: &'static str) {
        self.machine.input_mut().blame(at, limit);
    }

    /// What the token stands for as a macro.
    pub(crate) fn expansions(&mut self, at: usize, is_near: bool) -> Vec<Expansion> {
        let mut expansions = Vec::new();
        self.language().expand(&mut self.place(at), is_near, &mut expansions);
        self.record(
            at,
            LOOKS_PER_STEP * expansions.iter().map(|it| it.kinds().count()).sum::<usize>(),
        );
        expansions
    }

    /// Adds the other readings of the cursor's token.
    pub(crate) fn readings(&mut self, cursor: Cursor, readings: &mut Vec<Reading>) {
        self.record(cursor.at, LOOKS_PER_QUESTION);
        let subject = Subject { previous: cursor.previous, ..Subject::cached(cursor.at) };
        self.language().readings(&mut self.machine.place(subject, cursor.config, None), readings);
    }

    #[inline(always)]
    fn place(&mut self, at: usize) -> Place<'_, L> {
        self.record(at, LOOKS_PER_QUESTION);
        let config = self.machine.config_at(at.min(self.position()));
        self.machine.place(Subject::cached(at), config, None)
    }
}

/// Keeping the books.
impl<L: Language> Probe<'_, L> {
    /// The balance. Only work that does not go through the probe has to be paid for here.
    #[inline]
    pub(crate) fn budget(&mut self) -> &mut Budget {
        let (looks, budget) = (self.looks.get(), &mut self.machine.state.window.budget);
        self.looks.set(looks % LOOKS_PER_STEP);
        budget.spend(looks / LOOKS_PER_STEP);
        budget
    }

    /// For work that must be exact, and is not repeated for each error.
    pub(crate) fn without_budget<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let budget = std::mem::replace(self.budget(), Budget::UNLIMITED);
        let result = work(self);
        *self.budget() = budget;
        result
    }

    /// Drops the frames that `work` makes, so it must not return a cursor.
    pub(crate) fn dropping_frames<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let frames = self.stacks().next_id();
        let result = work(self);
        self.machine.state.stacks.truncate(frames);
        result
    }

    /// Tells a reparse that edits are about to be weighed, which takes more of the text before them.
    pub(crate) fn announce_weighing(&mut self) {
        let offset = self.token(self.position()).start;
        self.machine.input_mut().stops().into_iter().for_each(|stops| stops.weigh_at(offset));
    }

    /// Has a reparse start again at once if the token that later work will look back to is out of
    /// its sight. A fresh parse does not ask, so asking is kept off the books.
    pub(crate) fn foresee(&mut self, earliest: impl FnOnce(&mut Self) -> usize) {
        if self.is_resumed() {
            let books = (self.earliest.get(), self.looks.get());
            let is_out_of_sight = earliest(self) <= 1;
            self.earliest.set(if is_out_of_sight { 0 } else { books.0 });
            self.looks.set(books.1);
        }
    }

    /// Whether the decision needs text from before the start of a reparse, which will then start
    /// again further back.
    pub(crate) fn needs_earlier_text(&self) -> bool {
        let relied_from = self.machine.state.window.relied_from;
        self.is_resumed() && (self.earliest.get() <= 1 || relied_from <= self.input().start())
    }

    fn is_resumed(&self) -> bool {
        self.input().start() > 0 && self.input().has_stops()
    }

    #[inline(always)]
    fn record(&self, at: usize, looks: usize) {
        self.earliest.set(self.earliest.get().min(at));
        self.looks.set(self.looks.get() + looks);
    }
}

impl<L: Language> Drop for Probe<'_, L> {
    fn drop(&mut self) {
        self.budget();
        self.machine.rely_on(self.earliest.get());
    }
}
