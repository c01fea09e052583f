//! The tokens of a text, for the parsers that take them one by one.

use std::collections::VecDeque;
use std::fmt;

use crate::language::{ExtraKind, Input, Memory, Terminal};
use crate::machine::{Machine, MachineState};
use crate::{Options, Table, Token, TokenKind};

/// Tokens that are lexed at a time.
const BATCH: usize = 256;

/// The tokens of a text, trivia included. Made by [`Table::tokens`].
#[derive(Clone)]
pub struct Tokens<'a> {
    table: &'a Table,
    text: &'a str,
    state: MachineState<()>,
    lexed: VecDeque<Terminal>,
}

impl Table {
    /// Lexes with the grammar's patterns. Text that fits none has the kind [`TokenKind::UNKNOWN`].
    ///
    /// Where tokens overlap, it takes those that fit the first start rule, and passes over errors.
    pub fn tokens<'a>(&'a self, text: &'a str) -> Tokens<'a> {
        let state =
            MachineState::new(self.raw().starts[0].state, Input::from_start(), Memory::default());
        Tokens { table: self, text, state, lexed: VecDeque::new() }
    }
}

impl Tokens<'_> {
    fn lex_batch(&mut self) {
        let options = Options::default();
        let mut machine = Machine::new(self.table, self.text, &options, &mut self.state);
        let mut lexed = machine.drain_tokens(BATCH);
        lexed.tokens.extend(lexed.extras.iter().filter_map(|extra| match extra.kind {
            ExtraKind::Trivia(kind) => {
                Some(Terminal::new(kind, extra.start as usize..extra.end as usize))
            }
            _ => None,
        }));
        lexed.tokens.sort_by_key(|token| token.start);
        for token in &mut lexed.tokens {
            let error = lexed.errors.get(lexed.errors.partition_point(|&it| it < token.start));
            if token.is(Terminal::UNTERMINATED) || error.is_some_and(|&it| it < token.end) {
                token.kind = TokenKind::UNKNOWN;
            }
        }
        self.lexed = lexed.tokens.into();
    }
}

impl<'a> Iterator for Tokens<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        if self.lexed.is_empty() {
            self.lex_batch();
        }
        self.lexed.pop_front().map(|token| Token::new(token.kind, token.text(self.text)))
    }
}

impl fmt::Debug for Tokens<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Tokens").field("text", &self.text).finish_non_exhaustive()
    }
}
