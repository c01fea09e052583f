//! A lexer in Rust that makes tokens with no width.

use lrmend::language::Sink;
use lrmend::{Document, Language, Table};
use lrmend_testkit::{Choices, edit, edit_at_random, edited};

const GRAMMAR: &str = "
    token Word; token Newline; token Indent; token Dedent; trivia Space;
    start File = Line*;
    Line = Word+ Newline Block?;
    Block = Indent Line+ Dedent;
";

/// Puts its layout tokens at the start of the next word, or else at the end of the one before.
#[derive(Clone)]
struct Blocks {
    table: Table,
    clings_to_next: bool,
}

impl Language for Blocks {
    /// The columns of the open blocks.
    type LexerState = Vec<usize>;

    fn table(&self) -> &Table {
        &self.table
    }

    fn space(&self) -> lrmend::TokenKind {
        self.table.token("Space").unwrap()
    }

    fn lex(&self, blocks: &mut Vec<usize>, sink: &mut Sink<'_, Vec<usize>>) {
        let (text, kind) = (sink.text(), |name| self.table.token(name).unwrap());
        loop {
            let from = sink.offset();
            let start = text.len() - text[from..].trim_start().len();
            let column = text[from..start].rfind('\n').map(|at| start - from - at - 1);
            if let Some(column) = (start == text.len()).then_some(0).or(column).filter(|_| from > 0)
            {
                let at = if self.clings_to_next { start } else { from };
                sink.token(kind("Newline"), at..at);
                while blocks.pop_if(|open| *open > column).is_some() {
                    sink.token(kind("Dedent"), at..at);
                }
                if column > blocks.last().copied().unwrap_or(0) {
                    blocks.push(column);
                    sink.token(kind("Indent"), at..at);
                }
            }
            let Some(word) = text[start..].split_whitespace().next() else { return sink.finish() };
            sink.token(kind("Word"), start..start + word.len());
            if sink.is_full() {
                return;
            }
        }
    }
}

#[test]
fn a_token_with_no_width_stays_in_its_node() {
    let text = "def f:\n    if a:\n        b = 1\n    return b\n".repeat(32);
    for clings_to_next in [true, false] {
        let language = Blocks { table: lrmend_gen::table(GRAMMAR).unwrap(), clings_to_next };
        let document = Document::new(language.clone(), text.clone());
        for (at, _) in text.match_indices("= 1") {
            let new = edited(&language, &document, &[edit(at + 3..at + 3, "2")]);
            assert!(new.parse().diagnostics().is_empty() && new.changed()[0].len() < 900.into());
        }
        let pieces = ["\n", "    ", " ", "a", "\n        b"];
        edit_at_random(&language, &text, 100, &pieces, &mut Choices::Seeded(1));
    }
}
