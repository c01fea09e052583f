//! A lexer in Rust that makes tokens with no width.

use lrmend::language::Sink;
use lrmend::{Language, Table};

/// Puts its layout tokens at the start of the next word, or else at the end of the one before.
#[derive(Clone)]
pub struct Blocks {
    /// The table of [`Blocks::GRAMMAR`].
    pub table: Table,
    /// Which of the two it does.
    pub clings_to_next: bool,
}

impl Blocks {
    /// Lines of words, with blocks by indentation.
    pub const GRAMMAR: &str = "
        token Word; token Newline; token Indent; token Dedent; trivia Space;
        start File = Line*;
        Line = Word+ Newline Block?;
        Block = Indent Line+ Dedent;
    ";
    /// The tokens with no width.
    pub(crate) const HOLLOW: [&str; 3] = ["Newline", "Indent", "Dedent"];
    /// Valid text, which may be repeated.
    pub const TEXT: &str = "def f:\n    if a:\n        b = 1\n    return b\n";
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
