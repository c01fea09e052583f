//! Taking pushed tokens into the machine's window.

use std::ops::Range;

use rowan::SyntaxKind;

use crate::driver::{Driver, admit, concluded};
use crate::language::{Input, Memory, NameId, Piece, PieceKind, Terminal};
use crate::machine::{Machine, Progress, State};
use crate::table::lookup;
use crate::tree::TreeBuilder;
use crate::{Diagnostic, Options, Table, Token, TokenKind, report};

/// The text and the state that both kinds of parser own.
#[derive(Clone)]
pub(super) struct Feed {
    pub(super) table: Table,
    pub(super) options: Options,
    pub(super) text: String,
    pub(super) state: State<()>,
    /// With none, every reduction is logged.
    tree: Option<TreeBuilder>,
    pub(super) root: SyntaxKind,
    pub(super) is_stuck: bool,
    pub(super) refusal: Option<Box<Diagnostic>>,
}

impl Feed {
    pub(super) fn new(table: &Table, options: &Options, tree: Option<TreeBuilder>) -> Feed {
        Feed::with_input(table, options, Input::pushed(), tree)
    }

    /// A feed with no tree that lexes a whole text itself, unless the text is refused.
    pub(super) fn from_text(table: &Table, text: &str, options: &Options) -> Feed {
        match admit(table, text.len(), options).err() {
            None => {
                let feed = Feed::with_input(table, options, Input::from_start(), None);
                Feed { text: text.to_owned(), ..feed }
            }
            refusal => Feed { refusal, ..Feed::new(table, options, None) },
        }
    }

    fn with_input(
        table: &Table,
        options: &Options,
        input: Input<()>,
        tree: Option<TreeBuilder>,
    ) -> Feed {
        let admitted = admit(table, 0, options);
        let start = admitted.as_ref().map_or(&table.raw().starts[0], |start| *start);
        Feed {
            table: table.clone(),
            options: options.clone(),
            text: String::new(),
            state: State::new(start.state, input, Memory::default()),
            tree,
            root: start.node,
            is_stuck: false,
            refusal: admitted.err(),
        }
    }

    #[inline]
    pub(super) fn driver(&mut self) -> Driver<'_, Table> {
        let mut machine = Machine::new(&self.table, &self.text, &self.options, &mut self.state);
        if self.tree.is_none() {
            machine.log_everything();
        }
        Driver::new(machine, self.tree.as_mut())
    }

    /// Returns the new token to parse, if there is one.
    #[inline]
    pub(super) fn push(&mut self, token: Token<'_>) -> Option<Terminal> {
        let range = self.append(token.text);
        if range.end > self.options.input_limit() && self.refusal.is_none() {
            self.refusal = admit(&self.table, range.end, &self.options).err();
        }
        if self.refusal.is_some() || !self.state.input().is_open() {
            return None;
        }
        let info = self.table.raw().tokens.get(token.kind.0 as usize);
        if info.is_some_and(|info| info.is_trivia) {
            let (kind, start, end) =
                (PieceKind::Trivia(token.kind), range.start as u32, range.end as u32);
            self.state.input_mut().push_piece(Piece { kind, start, end });
            return None;
        }
        let is_known = info.is_some() && token.kind != TokenKind::END;
        let kind = if is_known { token.kind } else { TokenKind::UNKNOWN };
        let name = NameId::from_value(lookup::pack(token.precedence));
        let lexeme = Terminal { name, ..Terminal::new(kind, range) };
        let lexeme = if self.state.has_given_up() { lexeme.deleted() } else { lexeme };
        self.state.input_mut().push(lexeme);
        Some(lexeme)
    }

    /// The same for a parse that is going well, in a table with no run-time precedence. It leaves
    /// all but the usual tokens alone.
    #[inline(always)]
    pub(super) fn push_usual(&mut self, Token { kind, text, .. }: Token<'_>) -> Option<Terminal> {
        let is_usual = self.table.lookup().is_parsed(kind)
            && self.text.len() + text.len() <= self.options.input_limit();
        is_usual.then(|| {
            let token = Terminal::new(kind, self.append(text));
            self.state.input_mut().push(token);
            token
        })
    }

    #[inline(always)]
    fn append(&mut self, text: &str) -> Range<usize> {
        let start = self.text.len();
        // Half of all tokens are one byte, for which a call would cost more than the copy.
        match *text.as_bytes() {
            [byte @ ..0x80] => self.text.push(byte.into()),
            _ => self.text.push_str(text),
        }
        start..start + text.len()
    }

    /// Parses what has been pushed, but leaves an error until `lookahead` tokens follow it.
    #[inline]
    pub(super) fn parse(&mut self, lookahead: usize) {
        let mut is_stuck = self.is_stuck;
        let mut driver = self.driver();
        loop {
            let machine = driver.machine();
            let count = machine.input().tokens().len();
            is_stuck = is_stuck || machine.advance(count) == Progress::Stuck;
            if !is_stuck || count - machine.position() <= lookahead {
                break;
            }
            driver.recover();
            is_stuck = false;
        }
        self.is_stuck = is_stuck;
    }

    /// Adds the end of the input if it is not there yet, and returns it unless the text is refused.
    pub(super) fn push_end(&mut self) -> Option<Terminal> {
        let input = self.refusal.is_none().then(|| self.state.input_mut())?;
        input.finish(self.text.len());
        input.tokens().last().copied()
    }

    pub(super) fn finish(&mut self) {
        if self.push_end().is_some() {
            let mut driver = self.driver();
            if driver.machine().has_given_up() {
                driver.machine().give_up();
            }
            self.parse(0);
        }
    }

    /// Naming debris lexes the text anew without it, which takes the grammar's own patterns.
    pub(super) fn concluded(&self, errors: &[Diagnostic]) -> Option<Vec<Diagnostic>> {
        match self.table.has_lexer() && self.text.len() <= self.options.input_limit() {
            true => concluded(&self.table, &self.text, &self.options, errors),
            false => report::weigh_together(&self.table, &self.text, errors),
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
