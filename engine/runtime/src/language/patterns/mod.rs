//! The lexer that a table's token patterns give.

mod batch;
mod block;
mod contextual;
mod delimited;
mod memo;
mod open;
mod scan;

use std::ops::Range;

pub(crate) use memo::Memo;
use scan::{ESCAPED_LINE_BREAK, LexError, Scanner};

use super::{Language, Sink, Terminal, TokenSource};
use crate::Table;
use crate::text::BYTE_ORDER_MARK;

impl Language for Table {
    type LexerState = ();

    fn table(&self) -> &Table {
        self
    }

    fn lex(&self, _: &mut (), sink: &mut Sink<'_, ()>) {
        let (text, mut start) = (sink.text(), sink.offset());
        let is_for_path = sink.parser_state().is_some();
        let is_in_string = is_for_path && contextual::is_in_string(self, sink);
        if is_in_string && let Some(token) = contextual::in_string(self, sink) {
            return sink.input.push(token);
        }
        sink.input.source = TokenSource::Patterns;
        // The scanner takes the top of the text, and all that the batch lexer has read in vain.
        let mut unread = if is_for_path { usize::MAX } else { BYTE_ORDER_MARK.len() + 1 };
        while start < text.len() {
            if start >= unread {
                (start, unread) = batch::lex_usual(self, sink, start);
                if sink.is_full() {
                    return;
                }
            }
            let scan = sink.scan(self, |scanner| scanner.ordinary(start));
            let mut token = Terminal::new(scan.kind, start..scan.end);
            let is_trivia = self.token_info(scan.kind).is_trivia;
            start = scan.end;
            if is_for_path && !is_in_string && !is_trivia {
                let is_whole = !matches!(scan.error, Some(LexError::OpenOnLine));
                if let Some(other) = contextual::in_place_of(self, sink, token, is_whole) {
                    return sink.input.push(other);
                }
            }
            if let Some(error) = scan.error {
                token = report(self, sink, error, token);
            }
            if is_trivia {
                sink.trivia(token.kind, token.range());
                continue;
            }
            sink.input.push(token);
            if sink.is_full() || self.lookup().rules.traits(token.kind).ends_batch {
                return;
            }
        }
        sink.finish();
    }
}

/// The tables of grammar crates are given out as references.
impl Language for &Table {
    type LexerState = ();

    fn table(&self) -> &Table {
        self
    }

    fn lex(&self, state: &mut (), sink: &mut Sink<'_, ()>) {
        Table::lex(self, state, sink);
    }
}

impl Sink<'_, ()> {
    /// Runs the table's patterns on the text, and records how far they read.
    #[inline(always)]
    fn scan<T>(&mut self, table: &Table, work: impl FnOnce(&mut Scanner<'_>) -> T) -> T {
        let mut scanner = Scanner::new(table, self.text, &mut self.input.memo);
        let result = work(&mut scanner);
        self.input.seen = self.input.seen.max(scanner.seen());
        result
    }
}

#[cold]
fn report(table: &Table, sink: &mut Sink<'_, ()>, error: LexError, token: Terminal) -> Terminal {
    let name = table.token_display(token.kind);
    match error {
        LexError::OpenOnLine => return token.unterminated(),
        LexError::Unclosed(opener_end, open) => {
            let Range { start, end } = token.range();
            sink.report_unclosed(name, start..opener_end, end, &open.closer.repeat(open.levels));
        }
        LexError::LineBreak(at) => {
            let repair = format!("write it as `{ESCAPED_LINE_BREAK}`");
            sink.error(format!("line break in {name}"), repair, at, ESCAPED_LINE_BREAK);
        }
    }
    token
}

#[cfg(test)]
mod tests {
    use lrmend_testkit::cases;

    use super::*;
    use crate::language::{ExtraKind, Input, Memory};

    const GRAMMARS: [&str; 3] = [
        include_str!("../../../../../grammars/python/python.lrm"),
        include_str!("../../../../../grammars/javascript/javascript.lrm"),
        include_str!("../../../../../grammars/lua/lua.lrm"),
    ];
    const PIECES: &str = "a|if |name |é|1|0x|1e|.|..| |\n|\n  |(|)|{|}|[[|]]|=|/|//|/*|*/|--|#|?|!r|\
                          \"s\"|'é'|f\"{a}b\"|`${a}b`|\"|\\|:=|@|\u{7f}|—|\u{2028}|𝑥|\u{a0}";

    #[test]
    fn the_batch_lexer_finds_the_tokens_that_the_scanner_does() {
        let pieces: Vec<&str> = PIECES.split('|').collect();
        for grammar in GRAMMARS {
            let table = Table::from_bytes(&lrmend_gen::table(grammar).unwrap().to_bytes()).unwrap();
            for (mut choices, count) in cases(24).zip([1, 5, 1500, 6000].into_iter().cycle()) {
                let text: String =
                    (0..count).map(|_| pieces[choices.below(pieces.len())]).collect();
                let mut input = Input::from_start();
                input.reach(usize::MAX, &table, &text, &mut Memory::default());
                let (lexed, memo) = (input.drain(input.tokens().len() - 1), &mut Memo::default());
                let trivia = lexed.extras.iter().map(|extra| match extra.kind {
                    ExtraKind::Trivia(kind) => (extra.start, extra.end, kind),
                    _ => panic!("{text}"),
                });
                let tokens = lexed.tokens.iter().map(|it| (it.start, it.end, it.kind));
                let mut found: Vec<_> = tokens.chain(trivia).collect();
                found.sort_unstable();
                let mut offset = 0;
                for (start, end, kind) in found {
                    let scan = Scanner::new(&table, &text, memo).ordinary(offset);
                    assert_eq!((start as usize, end as usize, kind), (offset, scan.end, scan.kind));
                    offset = scan.end;
                }
                assert_eq!(offset, text.len(), "{text}");
            }
        }
    }
}
