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
use super::{Language, Piece, PieceKind, Sink, Terminal};
use crate::text::BYTE_ORDER_MARK;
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
        // The cutter reads no byte twice, and leaves the top of the text to the scanner.
        let mut uncut = chosen.map_or(0, |it| it.start as usize).max(BYTE_ORDER_MARK.len()) + 1;
        while start < text.len() {
            if start >= uncut && (steering.is_none() || guess::is_in_code(&previous)) {
                (start, uncut) = lex_usual(self, sink, start);
                previous = sink.input.tokens[sink.input.tokens.len() - 1];
                previous.tag = 0;
            }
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

/// Adds the tokens from `start` on that need no scanner. At least one more follows. Returns where
/// that starts, and how far the text has been read.
fn lex_usual(table: &Table, sink: &mut Sink<'_, ()>, start: usize) -> (usize, usize) {
    let Some(cutter) = table.cutter() else { return (start, usize::MAX) };
    let (text, kinds, input) = (sink.text, &table.raw().tokens[..], &mut *sink.input);
    cutter.cut(text, start..sink.until.min(text.len()), |kind, range| {
        if kinds[usize::from(kind.0)].is_trivia {
            let (start, end) = (range.start as u32, range.end as u32);
            input.pieces.push(Piece { kind: PieceKind::Trivia(kind), start, end });
        } else {
            input.push(Terminal::new(kind, range));
        }
    })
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

#[cfg(test)]
mod tests {
    use lrmend_testkit::cases;

    use super::*;
    use crate::language::{Input, Memory};

    const GRAMMARS: [&str; 3] = [
        include_str!("../../../../../grammars/python/python.lrm"),
        include_str!("../../../../../grammars/javascript/javascript.lrm"),
        include_str!("../../../../../grammars/lua/lua.lrm"),
    ];
    const PIECES: &str = "a|if |name |é|1|0x|1e|.|..| |\n|\n  |(|)|{|}|[[|]]|=|/|//|/*|*/|--|#|?|!r|\
                          \"s\"|'é'|f\"{a}b\"|`${a}b`|\"|\\|:=|@|\u{7f}";

    /// [`Table::tokens`] has only the scanner, and calls a flawed token unknown.
    #[test]
    fn the_cutter_finds_the_tokens_that_the_scanner_does() {
        let pieces: Vec<&str> = PIECES.split('|').collect();
        for grammar in GRAMMARS {
            let table = Table::from_bytes(&lrmend_gen::table(grammar).unwrap().to_bytes()).unwrap();
            for mut choices in cases(20) {
                let text: String = (0..1500).map(|_| pieces[choices.below(pieces.len())]).collect();
                let lexed =
                    Input::lex_apart(Default::default(), (&table, &text), &mut Memory::default());
                let mut found: Vec<_> =
                    lexed.tokens.iter().map(|it| (it.start, it.end, it.kind)).collect();
                for Piece { kind, start, end } in lexed.pieces {
                    let PieceKind::Trivia(kind) = kind else { panic!("{text}") };
                    found.push((start, end, kind));
                }
                found.sort_unstable();
                assert_eq!(found.len(), table.tokens(&text).count(), "{text}");
                for ((start, end, kind), token) in found.into_iter().zip(table.tokens(&text)) {
                    assert_eq!(&text[start as usize..end as usize], token.text, "{text}");
                    assert!([kind, TokenKind::UNKNOWN].contains(&token.kind), "{text}");
                }
            }
        }
    }
}
