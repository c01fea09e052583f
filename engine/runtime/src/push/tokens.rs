//! The tokens of a text, for the parsers that take them one by one.

use std::collections::VecDeque;
use std::fmt;

use crate::language::{ExtraKind, Input, Memory, Terminal};
use crate::machine::{Machine, MachineState};
use crate::options::MAX_INPUT;
use crate::{Options, Table, Token, TokenKind};

/// Tokens that are lexed at a time.
const BATCH: usize = 256;

/// The tokens of a text, trivia included. Made by [`Table::tokens`].
#[derive(Clone)]
pub struct Tokens<'a> {
    table: &'a Table,
    text: &'a str,
    state: MachineState<()>,
    lexed: VecDeque<Token<'a>>,
}

impl Table {
    /// Lexes with the grammar's patterns. Text that fits none has the kind [`TokenKind::UNKNOWN`].
    ///
    /// Where tokens overlap, it takes those that fit the first start rule, and passes over errors.
    /// A text of over 1 GiB, which no parser takes, is one unknown token.
    pub fn tokens<'a>(&'a self, text: &'a str) -> Tokens<'a> {
        let state =
            MachineState::new(self.raw().starts[0].state, Input::from_start(), Memory::default());
        let is_refused = text.len() > MAX_INPUT;
        let lexed = VecDeque::from_iter(is_refused.then(|| Token::new(TokenKind::UNKNOWN, text)));
        Tokens { table: self, text: if is_refused { "" } else { text }, state, lexed }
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
        self.lexed.extend(lexed.tokens.iter().map(|token| {
            let error = lexed.errors.get(lexed.errors.partition_point(|&it| it < token.start));
            let has_error =
                token.is(Terminal::UNTERMINATED) || error.is_some_and(|&it| it < token.end);
            Token::new(
                if has_error { TokenKind::UNKNOWN } else { token.kind },
                token.text(self.text),
            )
        }));
    }
}

impl<'a> Iterator for Tokens<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        if self.lexed.is_empty() {
            self.lex_batch();
        }
        self.lexed.pop_front()
    }
}

impl fmt::Debug for Tokens<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Tokens").field("text", &self.text).finish_non_exhaustive()
    }
}
