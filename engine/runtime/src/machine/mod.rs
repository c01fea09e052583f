//! The automaton at work: a window of tokens, the stack before each, and a log of reductions.
//!
//! A [`Machine`] moves on and can be patched. A [`Probe`] only looks at it and tries things. Both
//! move a path by the same layers, from the inside out:
//!
//! - `step` reduces and shifts for one kind of token.
//! - `lexing` finds the path's next token, `reading` its kind, and `lines` the layout before it.
//! - `take` puts those together, on one side of each declared conflict.
//! - `conditions` tests what the parse reduces against the target and the contexts.
//! - `branches` lists the sides that fit, and `fork` follows them until one is left.

mod advance;
mod aliases;
mod branches;
mod budget;
mod conditions;
mod fork;
mod items;
mod lexer_states;
mod lexing;
mod lines;
mod patch;
mod preview;
mod probe;
mod reading;
mod resolutions;
mod saved;
mod sprint;
mod stacks;
mod step;
mod take;
mod unlexed;
mod window;

use rustc_hash::FxHashMap;

pub(crate) use advance::Progress;
pub(crate) use branches::Branch;
pub(crate) use budget::Budget;
pub(crate) use items::{OpenItem, OpenItems};
pub(crate) use lexer_states::LexerId;
use lexer_states::LexerStates;
use lines::Gap;
pub(crate) use lines::Lines;
pub(crate) use patch::{Patch, Rereading, Splice};
pub(crate) use probe::Probe;
pub(crate) use saved::{SavedFrame, SavedMachine};
pub(crate) use stacks::{Config, Frame, FrameId, Stacks};
pub(crate) use take::Cursor;
pub(crate) use window::{Finished, IslandOrigin, LOOK_BACK, Reduced};
use window::{Snapshot, Window};

use crate::language::{Input, Language, Margin, Memory, Reading, Terminal};
use crate::raw::{StateId, TableData};
use crate::table::lookup::Lookup;
use crate::table::plan::{Logging, Plan};
use crate::{Diagnostic, Options, Table};

/// All that changes as the machine runs.
#[derive(Clone)]
pub(crate) struct MachineState<S> {
    window: Window<S>,
    stacks: Stacks,
    lexers: LexerStates<S>,
    memory: Memory,
    /// The new margins of reindented lines, by the offsets of their first tokens. A line with none
    /// has been joined to the one before.
    margins: FxHashMap<u32, Option<Margin>>,
    /// Holds the token that was last lexed for a path, with the trivia and errors before it.
    scratch: Option<Box<Input<S>>>,
    /// Spare room, so that asking for readings allocates nothing.
    readings: Vec<Reading>,
}

impl<S> MachineState<S> {
    pub(crate) fn new(start: StateId, input: Input<S>, memory: Memory) -> MachineState<S> {
        let mut stacks = Stacks::default();
        MachineState::with_window(Window::new(input, stacks.start(start), 0), stacks, memory)
    }

    fn with_window(window: Window<S>, stacks: Stacks, memory: Memory) -> MachineState<S> {
        let (lexers, margins, scratch, readings) = Default::default();
        MachineState { window, stacks, lexers, memory, margins, scratch, readings }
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

/// A [`MachineState`] together with all that stays the same.
pub(crate) struct Machine<'a, L: Language> {
    language: &'a L,
    table: &'a Table,
    data: &'a TableData,
    lookup: &'a Lookup,
    options: &'a Options,
    text: &'a str,
    plan: &'a Plan,
    /// For the token that is being shifted: the side of each conflict, the text before it, and what
    /// its reductions add to the score.
    decisions: branches::Decisions,
    gap: Gap,
    score: i32,
    /// A limit has kept some branch from being followed to its end.
    has_dropped_branches: bool,
    /// The end of the token that is being shifted, if that is a path's own.
    own_token_end: Option<u32>,
    /// The token that all the branches which are being listed start with.
    lexed: Option<lexing::NextToken>,
    /// It only tries things, so its reductions breach no condition.
    is_probe: bool,
    state: &'a mut MachineState<L::LexerState>,
}

impl<'a, L: Language> Machine<'a, L> {
    #[inline]
    pub(crate) fn new(
        language: &'a L,
        text: &'a str,
        options: &'a Options,
        state: &'a mut MachineState<L::LexerState>,
    ) -> Self {
        let table = language.table();
        let (data, lookup) = (table.raw(), table.lookup());
        let (decisions, gap, score, has_dropped_branches) = Default::default();
        Machine {
            language,
            table,
            data,
            lookup,
            options,
            text,
            plan: &lookup.plan,
            decisions,
            gap,
            score,
            has_dropped_branches,
            own_token_end: None,
            lexed: None,
            is_probe: false,
            state,
        }
    }

    /// A new machine logs the reductions that make a node.
    #[inline]
    pub(crate) fn set_logging(&mut self, logging: Logging) {
        self.set_plan(self.table.plan(logging));
    }

    #[inline]
    pub(crate) fn set_plan(&mut self, plan: &'a Plan) {
        self.plan = plan;
    }

    #[inline]
    pub(crate) fn probe(&mut self) -> Probe<'_, L> {
        let (table, state) = (self.table.for_errors(), &mut *self.state);
        let (data, lookup) = (table.raw(), table.lookup());
        Probe::new(Machine { table, data, lookup, state, is_probe: true, ..*self })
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

    /// Whether each token is the cached one, with no layout before it and one way to shift it.
    #[inline(always)]
    fn is_plain(&self) -> bool {
        self.lookup.rules.is_plain && !self.language.is_contextual()
    }

    #[inline(always)]
    fn is_mostly_plain(&self) -> bool {
        self.lookup.rules.is_mostly_plain && !self.language.is_contextual()
    }

    #[inline]
    fn cursor(&self, at: usize) -> Cursor {
        let Snapshot { config, lines, lexer, .. } = self.state.window.history[at];
        Cursor { config, lines, lexer, at, previous: None, off_cache: None }
    }

    #[inline]
    fn config_at(&self, at: usize) -> Config {
        self.state.window.history[at].config
    }

    #[inline(always)]
    fn state_of(&self, config: Config) -> StateId {
        self.state.stacks[config.top].state
    }
}
