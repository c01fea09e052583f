//! The lexer that a table's token patterns give.

mod delimited;
mod guess;
mod memo;
mod open;
mod scan;

use std::ops::Range;

pub(crate) use memo::Memo;
pub(crate) use scan::Scanner;
use scan::{ESCAPED_LINE_BREAK, Flaw, Scan};

use super::pushed::Token;
use super::{Language, Sink, Terminal};
use crate::{Table, TokenKind};

impl Language for Table {
    type LexerState = ();

    fn table(&self) -> &Table {
        self
    }

    fn lex(&self, _: &mut (), sink: &mut Sink<'_, ()>) {
        let (text, mut start) = (sink.text(), sink.offset());
        let steering = self.lookup().steering.as_ref().filter(|it| it.cuts);
        let mut previous = sink.input.tokens[sink.input.tokens.len() - 1];
        let chosen = sink.input.begin_patterns(steering.is_some());
        while start < text.len() {
            let scanner = &mut Scanner::new(self, text, &mut sink.input.memo);
            let (scan, token) = match steering {
                None => {
                    let scan = scanner.ordinary(start);
                    let token = Terminal::new(scan.kind, start..scan.end);
                    (scan, token)
                }
                Some(steering) => guess::next(scanner, steering, &mut previous, start, chosen),
            };
            let seen = scanner.seen();
            sink.input.seen = sink.input.seen.max(seen);
            start = scan.end;
            let token = scan.flaw.map_or(token, |flaw| report(self, sink, flaw, token));
            if self.token_info(token.kind).is_trivia {
                sink.trivia(token.kind, token.range());
            } else {
                sink.input.push(token);
                if sink.is_full() {
                    return;
                }
            }
        }
        sink.finish();
    }
}

#[cold]
fn report(table: &Table, sink: &mut Sink<'_, ()>, flaw: Flaw, token: Terminal) -> Terminal {
    let name = table.token_display(token.kind);
    match flaw {
        Flaw::OpenOnLine => return token.unterminated(),
        Flaw::Unclosed(opener_end, open) => {
            let Range { start, end } = token.range();
            sink.report_unclosed(name, start..opener_end, end, &open.closer.repeat(open.levels));
        }
        Flaw::LineBreak(at) => {
            let repair = format!("write it as `{ESCAPED_LINE_BREAK}`");
            sink.error(format!("line break in {name}"), repair, at, ESCAPED_LINE_BREAK);
        }
    }
    sink.input.last_flaw = Some(token.start);
    token
}

/// The tokens of a text, trivia included. Made by [`Table::tokens`].
#[derive(Clone, Debug)]
pub struct Tokens<'a> {
    table: &'a Table,
    text: &'a str,
    offset: usize,
    previous: Terminal,
    memo: Memo,
}

impl Table {
    /// Lexes with the grammar's patterns. Text that fits none has the kind [`TokenKind::UNKNOWN`].
    ///
    /// With no parser to ask, it guesses contextual tokens from the tokens before, and splits none.
    pub fn tokens<'a>(&'a self, text: &'a str) -> Tokens<'a> {
        let (previous, memo) = (Terminal::default(), Memo::default());
        Tokens { table: self, text, offset: 0, previous, memo }
    }
}

impl<'a> Iterator for Tokens<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        let start = self.offset;
        (start < self.text.len()).then(|| {
            let scanner = &mut Scanner::new(self.table, self.text, &mut self.memo);
            let Scan { kind, end, flaw } = match &self.table.lookup().steering {
                None => scanner.ordinary(start),
                Some(steering) => guess::next(scanner, steering, &mut self.previous, start, None).0,
            };
            self.offset = end;
            Token::new(
                if flaw.is_some() { TokenKind::UNKNOWN } else { kind },
                &self.text[start..end],
            )
        })
    }
}
