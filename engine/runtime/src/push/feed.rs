//! Taking pushed tokens into the machine's window.

use rowan::SyntaxKind;

use crate::driver::{Checked, Driver, admit, concluded, concluded_as_lexed};
use crate::language::{Input, Memory, NameId, Terminal};
use crate::machine::{Machine, MachineState, Progress};
use crate::raw::StateId;
use crate::recovery::LONGEST_TRIAL;
use crate::table::lookup;
use crate::table::plan::{Logging, Plan};
use crate::tree::TreeBuilder;
use crate::{Diagnostic, Options, Table, Token, TokenKind, report};

/// Tokens that are parsed at a time, where they can wait.
const BATCH: usize = 256;

/// The text and the state that both kinds of parser own.
#[derive(Clone)]
pub(super) struct Feed {
    pub(super) table: Table,
    pub(super) options: Options,
    pub(super) text: String,
    pub(super) state: MachineState<()>,
    /// With none, the reductions are logged for events: all, or those of the `plan`.
    tree: Option<TreeBuilder>,
    pub(super) plan: Option<&'static Plan>,
    pub(super) start: StateId,
    pub(super) root: SyntaxKind,
    pub(super) is_stuck: bool,
    pub(super) refusal: Option<Box<Diagnostic>>,
}

impl Feed {
    pub(super) fn new(table: &Table, options: &Options, tree: Option<TreeBuilder>) -> Feed {
        let admitted = admit(table, 0, options);
        let start = admitted.as_ref().map_or(&table.raw().starts[0], |start| *start);
        Feed {
            table: table.clone(),
            options: options.clone(),
            text: String::new(),
            state: MachineState::new(start.state, Input::pushed(), Memory::default()),
            tree,
            plan: None,
            start: start.state,
            root: start.node,
            is_stuck: false,
            refusal: admitted.err(),
        }
    }

    #[inline]
    pub(super) fn driver(&mut self) -> Driver<'_, Table> {
        let mut machine = Machine::new(&self.table, &self.text, &self.options, &mut self.state);
        if self.tree.is_none() {
            machine.set_plan(event_plan(self.plan, &self.table));
        }
        Driver::new(machine, self.tree.as_mut())
    }

    /// Returns whether there is a new token to parse.
    #[inline]
    pub(super) fn push(&mut self, token: Token<'_>) -> bool {
        let range = self.text.len()..self.text.len() + token.text.len();
        self.text.push_str(token.text);
        if range.end > self.options.input_limit() && self.refusal.is_none() {
            self.refusal = admit(&self.table, range.end, &self.options).err();
        }
        if self.refusal.is_some() || !self.state.input().is_open() {
            return false;
        }
        let info = self.table.raw().tokens.get(token.kind.0 as usize);
        if info.is_some_and(|info| info.is_trivia) {
            self.state.input_mut().push_trivia(&self.table, token.kind, range);
            return false;
        }
        let is_known = info.is_some() && token.kind != TokenKind::END;
        let kind = if is_known { token.kind } else { TokenKind::UNKNOWN };
        let name = NameId::from_value(lookup::pack(token.precedence));
        let terminal = Terminal { name, ..Terminal::new(kind, range) };
        let terminal = if self.state.has_given_up() { terminal.deleted() } else { terminal };
        self.state.input_mut().push(terminal);
        true
    }

    /// Takes a token for a parser whose result nobody sees before the end, so that it can wait.
    pub(super) fn push_and_parse(&mut self, token: Token<'_>) {
        if self.push(token) && self.state.input().tokens().len().is_multiple_of(BATCH) {
            self.parse(LONGEST_TRIAL);
            self.driver().slide_window();
        }
    }

    /// Parses what has been pushed, but leaves an error until `lookahead` tokens follow it.
    #[inline]
    pub(super) fn parse(&mut self, lookahead: usize) {
        let mut is_stuck = self.is_stuck;
        let mut driver = self.driver();
        loop {
            let machine = driver.machine();
            is_stuck = is_stuck || machine.advance(usize::MAX) == Progress::Stuck;
            if !is_stuck || machine.input().tokens().len() - machine.position() <= lookahead {
                break;
            }
            driver.recover();
            is_stuck = false;
        }
        self.is_stuck = is_stuck;
    }

    pub(super) fn finish(&mut self) {
        if self.refusal.is_none() {
            self.state.input_mut().finish(self.text.len());
            let mut driver = self.driver();
            if driver.machine().has_given_up() {
                driver.machine().give_up();
            }
            self.parse(0);
        }
    }

    /// Naming debris lexes the text anew without it, which takes the grammar's own patterns.
    pub(super) fn concluded(&self, errors: &[Diagnostic]) -> Option<Checked> {
        match self.table.has_lexer() && self.text.len() <= self.options.input_limit() {
            true => concluded(&self.table, &self.text, &self.options, errors),
            false => concluded_as_lexed(&self.table, &self.text, errors),
        }
    }

    pub(super) fn expected(&mut self) -> Vec<TokenKind> {
        // No repair is made for good, so that asking cannot change the result.
        self.parse(usize::MAX);
        if self.is_stuck {
            let mut settled = self.clone();
            settled.parse(0);
            return settled.expected();
        }
        if self.driver().machine().is_waiting() {
            let mut hurried = self.clone();
            hurried.driver().machine().input_mut().close();
            return hurried.expected();
        }
        report::expected_tokens(&mut self.driver().machine().probe())
    }
}

#[inline(always)]
pub(super) fn event_plan<'a>(own: Option<&'a Plan>, table: &'a Table) -> &'a Plan {
    own.unwrap_or_else(|| table.plan(Logging::Everything))
}
