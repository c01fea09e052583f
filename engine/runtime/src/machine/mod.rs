//! The parser proper: a window of tokens, the history of its stack, and a log of reductions.

mod advance;
mod commit;
mod input;
pub(crate) mod spacing;
mod stacks;
mod step;

pub(crate) use advance::Progress;
pub(crate) use input::{Aside, Input, IslandStart, Pauses, Piece, PieceKind, Terminal};
pub(crate) use stacks::{Config, Frame, FrameId, Stacks};

use rowan::SyntaxKind;

use crate::language::{Bindings, Language, Names, Notes, Reading};
use crate::raw::{StartInfo, TableData};
use crate::recovery::Credit;
use crate::table::lookup::{Class, Lookup};
use crate::table::plan::Plan;
use crate::tree::{Greens, TreeBuilder};
use crate::{Options, ProductionId, Table, TokenKind};

/// Tokens parsed between two looks at the window's size.
const STRIDE: usize = 1024;

/// What is known about names. It only grows, so it stays valid from one parse to the next.
#[derive(Clone, Default)]
pub(crate) struct Memory {
    pub(crate) names: Names,
    pub(crate) scopes: Bindings,
    pub(crate) notes: Notes,
    pub(crate) lexer_facts: Bindings,
}

impl Memory {
    pub(crate) fn size(&self) -> usize {
        self.names.len() + self.scopes.len() + self.notes.facts.len() + self.lexer_facts.len()
    }
}

/// A reduction of the tokens numbered `first..end`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Reduced {
    pub(crate) production: ProductionId,
    /// The kind of its node, if it makes one.
    pub(crate) node: SyntaxKind,
    pub(crate) first: u32,
    pub(crate) end: u32,
}

/// The parser just before a token.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Moment {
    pub(crate) config: Config,
    pub(crate) logged: u32,
}

/// One pass over a text or an island in it.
#[derive(Clone)]
pub(crate) struct Run<S> {
    pub(crate) input: Input<S>,
    /// In step with the input's tokens. The last entry is the current position.
    pub(crate) history: Vec<Moment>,
    pub(crate) log: Vec<Reduced>,
    /// A token's number is its index in the window plus this.
    pub(crate) base: u32,
    /// The number of the first token that a repair may change.
    pub(crate) floor: u32,
    pub(crate) tree: Option<TreeBuilder>,
    pub(crate) credit: Credit,
    forks: Vec<Option<commit::Fork>>,
    pub(crate) is_island: bool,
    /// The offset from which the text bears on the error that is being dealt with.
    pub(crate) relied_from: u32,
    /// The rest of the text is left unparsed.
    pub(crate) has_given_up: bool,
}

impl<S> Run<S> {
    pub(crate) fn new(
        input: Input<S>,
        config: Config,
        base: u32,
        tree: Option<TreeBuilder>,
    ) -> Run<S> {
        let mut history = Vec::with_capacity(32);
        history.extend([Moment { config, logged: 0 }; 2]);
        Run {
            input,
            history,
            log: Vec::new(),
            base,
            floor: base + 1,
            tree,
            credit: Credit::default(),
            forks: Vec::new(),
            is_island: false,
            relied_from: 0,
            has_given_up: false,
        }
    }
}

/// All that changes during a parse.
#[derive(Clone)]
pub(crate) struct State<S> {
    pub(crate) run: Run<S>,
    pub(crate) stacks: Stacks,
    pub(crate) memory: Memory,
    pub(crate) greens: Greens,
    readings: Vec<Reading>,
}

impl<S: Default> State<S> {
    pub(crate) fn new(start: &StartInfo, tree: Option<TreeBuilder>) -> State<S> {
        let mut state = State {
            run: Run::new(
                Input::new(Terminal::default(), 0, S::default()),
                Config::default(),
                0,
                tree,
            ),
            stacks: Stacks::default(),
            memory: Memory::default(),
            greens: Greens::default(),
            readings: Vec::new(),
        };
        let config = state.start_config(start);
        state.run.history.iter_mut().for_each(|moment| moment.config = config);
        state
    }

    fn start_config(&mut self, start: &StartInfo) -> Config {
        let top = self.stacks.push(Frame { state: start.state, ..Frame::default() });
        Config { top, ..Config::default() }
    }
}

/// A [`State`] together with all that stays the same.
pub(crate) struct Engine<'a, L: Language> {
    pub(crate) language: &'a L,
    pub(crate) table: &'a Table,
    pub(crate) data: &'a TableData,
    pub(crate) lookup: &'a Lookup,
    pub(crate) options: &'a Options,
    pub(crate) text: &'a str,
    /// The table's plan for trees, unless every reduction is wanted in the log.
    pub(crate) plan: &'a Plan,
    /// The last token of the path that the search is trying.
    pub(crate) tried_previous: Option<TokenKind>,
    pub(crate) state: &'a mut State<L::LexerState>,
}

impl<'a, L: Language> Engine<'a, L> {
    #[inline]
    pub(crate) fn new(
        language: &'a L,
        text: &'a str,
        options: &'a Options,
        state: &'a mut State<L::LexerState>,
    ) -> Self {
        let table = language.table();
        let (data, lookup) = (table.raw(), table.lookup());
        Engine {
            language,
            table,
            data,
            lookup,
            options,
            text,
            plan: &lookup.plan,
            tried_previous: None,
            state,
        }
    }

    /// Parses all the tokens that there are, repairing as it goes.
    pub(crate) fn parse_to_end(&mut self) {
        self.reserve_window();
        loop {
            match self.advance(self.position() + STRIDE) {
                Progress::Arrived => {}
                Progress::Stuck => self.recover(),
                Progress::Drained => return,
            }
            self.slide_window();
        }
    }

    /// The index of the next token.
    #[inline]
    pub(crate) fn position(&self) -> usize {
        self.state.run.history.len() - 1
    }

    #[inline]
    pub(crate) fn reach(&mut self, at: usize) -> bool {
        self.state.run.input.reach(at, self.language, self.text, &mut self.state.memory)
    }

    #[inline]
    pub(crate) fn token(&self, at: usize) -> Terminal {
        self.state.run.input.tokens[at]
    }

    #[inline]
    pub(crate) fn class(&self, at: usize) -> Class {
        self.lookup.classes[self.token(at).kind.0 as usize]
    }

    #[inline]
    pub(crate) fn starts_line(&self, at: usize) -> bool {
        self.state.run.input.starts_line(self.text, at)
    }

    pub(crate) fn config_at(&self, at: usize) -> Config {
        self.state.run.history[at].config
    }

    /// The index of the first token that starts at `offset` or later.
    pub(crate) fn index_from(&self, offset: u32) -> usize {
        self.state.run.input.tokens[1..].partition_point(|token| token.start < offset) + 1
    }
}
