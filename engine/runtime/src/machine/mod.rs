//! The automaton at work: a window of tokens, the stack before each, and a log of reductions.
//!
//! A [`Machine`] moves on and can be patched. A [`Probe`] only looks at it and tries things.

mod advance;
mod bookmark;
mod credit;
mod cut;
mod items;
mod lines;
mod patch;
mod probe;
mod race;
mod scout;
mod stacks;
mod steer;
mod step;
mod ways;
mod window;
mod winners;

pub(crate) use advance::Progress;
pub(crate) use bookmark::{Bookmark, SavedFrame};
pub(crate) use credit::Credit;
pub(crate) use items::{OpenItem, OpenItems};
use lines::Gap;
pub(crate) use lines::Lines;
pub(crate) use patch::{Patch, Recut, Rereading};
pub(crate) use probe::{Probe, Spot};
pub(crate) use scout::Scout;
pub(crate) use stacks::{Config, Frame, FrameId, Stacks};
pub(crate) use ways::Way;
use window::Window;
pub(crate) use window::{Finished, LOOK_BACK, Origin, Reduced};

use crate::language::{Input, Language, Memory, Reading, Terminal};
use crate::raw::{StateId, TableData};
use crate::table::lookup::Lookup;
use crate::table::plan::Plan;
use crate::{Diagnostic, Options, Table, TokenKind};

/// All that changes as the machine runs.
#[derive(Clone)]
pub(crate) struct State<S> {
    window: Window<S>,
    stacks: Stacks,
    memory: Memory,
    /// Spare room, so that asking for readings allocates nothing.
    readings: Vec<Reading>,
}

impl<S> State<S> {
    pub(crate) fn new(start: StateId, input: Input<S>, memory: Memory) -> State<S> {
        let mut stacks = Stacks::default();
        let window = Window::new(input, stacks.start(start), 0);
        State { window, stacks, memory, readings: Vec::new() }
    }

    pub(crate) fn input(&self) -> &Input<S> {
        &self.window.input
    }

    #[inline]
    pub(crate) fn input_mut(&mut self) -> &mut Input<S> {
        &mut self.window.input
    }

    #[inline]
    pub(crate) fn has_given_up(&self) -> bool {
        self.window.has_given_up
    }
}

/// A [`State`] together with all that stays the same.
pub(crate) struct Machine<'a, L: Language> {
    language: &'a L,
    table: &'a Table,
    data: &'a TableData,
    lookup: &'a Lookup,
    options: &'a Options,
    text: &'a str,
    /// The table's plan for trees, unless every reduction is wanted in the log.
    plan: &'a Plan,
    /// The last token of the path that is being tried.
    tried_previous: Option<TokenKind>,
    /// The choices for the token that is being shifted, and the text before it.
    picks: ways::Picks,
    gap: Gap,
    /// A limit has kept some way from being followed to its end.
    has_dropped_ways: bool,
    state: &'a mut State<L::LexerState>,
}

impl<'a, L: Language> Machine<'a, L> {
    #[inline]
    pub(crate) fn new(
        language: &'a L,
        text: &'a str,
        options: &'a Options,
        state: &'a mut State<L::LexerState>,
    ) -> Self {
        let table = language.table();
        let (data, lookup) = (table.raw(), table.lookup());
        let (plan, tried_previous) = (&lookup.plan, None);
        let (picks, gap, has_dropped_ways) = Default::default();
        Machine {
            language,
            table,
            data,
            lookup,
            options,
            text,
            plan,
            tried_previous,
            picks,
            gap,
            has_dropped_ways,
            state,
        }
    }

    /// Logs the reductions that make no node too.
    #[inline]
    pub(crate) fn log_everything(&mut self) {
        self.plan = &self.table.event_plan().plan;
    }

    #[inline]
    pub(crate) fn probe(&mut self) -> Probe<'_, L> {
        Probe::new(Machine { state: &mut *self.state, ..*self })
    }

    pub(crate) fn language(&self) -> &'a L {
        self.language
    }

    pub(crate) fn text(&self) -> &'a str {
        self.text
    }

    pub(crate) fn options(&self) -> &'a Options {
        self.options
    }

    /// The number that frames and reductions know a token by.
    pub(crate) fn number(&self, at: usize) -> u32 {
        self.state.window.base + at as u32
    }

    /// The index of the next token.
    #[inline]
    pub(crate) fn position(&self) -> usize {
        self.state.window.history.len() - 1
    }

    /// Lexes until there is a token at `at`. False if there are no more.
    #[inline]
    pub(crate) fn reach(&mut self, at: usize) -> bool {
        self.state.window.input.reach(at, self.language, self.text, &mut self.state.memory)
    }

    #[inline]
    pub(crate) fn token(&self, at: usize) -> Terminal {
        self.input().tokens()[at]
    }

    #[inline]
    pub(crate) fn input(&self) -> &Input<L::LexerState> {
        &self.state.window.input
    }

    #[inline]
    pub(crate) fn input_mut(&mut self) -> &mut Input<L::LexerState> {
        &mut self.state.window.input
    }

    pub(crate) fn diagnostics(&mut self) -> &mut Vec<Diagnostic> {
        self.input_mut().diagnostics_mut()
    }

    pub(crate) fn memory(&mut self) -> &mut Memory {
        &mut self.state.memory
    }

    #[inline]
    fn spot(&self, at: usize) -> Spot {
        let window::Moment { config, lines, .. } = self.state.window.history[at];
        Spot { config, lines, at, previous: None, astray: None, has_strayed: false }
    }

    #[inline]
    fn config_at(&self, at: usize) -> Config {
        self.state.window.history[at].config
    }
}
