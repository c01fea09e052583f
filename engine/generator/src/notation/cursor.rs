//! A position in the lexemes of a grammar file.

use lrmend::TextRange;
use lrmend::raw::literal_text;

use super::ast::{Atom, Name};
use super::scanner::{Kind, NotationToken};
use crate::error::{GrammarError, printable};

pub(super) type NotationResult<T> = Result<T, Box<GrammarError>>;

pub(super) struct NotationCursor {
    lexemes: Vec<NotationToken>,
    pub position: usize,
}

impl NotationCursor {
    pub fn new(lexemes: Vec<NotationToken>) -> NotationCursor {
        NotationCursor { lexemes, position: 0 }
    }

    pub fn peek(&self, ahead: usize) -> &NotationToken {
        &self.lexemes[(self.position + ahead).min(self.lexemes.len() - 1)]
    }

    pub fn at(&self, kind: Kind) -> bool {
        self.peek(0).kind == kind
    }

    pub fn is_word(&self, ahead: usize, word: &str) -> bool {
        self.peek(ahead).kind == Kind::Word && self.peek(ahead).text == word
    }

    pub fn advance(&mut self) -> Name {
        let name = Name { text: self.peek(0).text.clone(), range: self.peek(0).range };
        self.position = (self.position + 1).min(self.lexemes.len() - 1);
        name
    }

    pub fn take(&mut self, kind: Kind) -> Option<Name> {
        self.at(kind).then(|| self.advance())
    }

    pub fn eat(&mut self, mark: char) -> bool {
        self.take(Kind::Mark(mark)).is_some()
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        self.is_word(0, word) && self.take(Kind::Word).is_some()
    }

    pub fn expect(&mut self, kind: Kind, what: &str) -> NotationResult<Name> {
        self.take(kind).ok_or_else(|| self.expected(what))
    }

    pub fn expect_mark(&mut self, mark: char) -> NotationResult<()> {
        if self.eat(mark) {
            return Ok(());
        }
        let mut error = self.expected(&format!("`{mark}`"));
        if mark == ';' {
            error.range = TextRange::empty(self.previous().end());
        }
        Err(error)
    }

    pub fn atom(&mut self, what: &str) -> NotationResult<Atom> {
        match self.take(Kind::Literal) {
            Some(literal) => Ok(Atom::Literal(literal)),
            None => self.expect(Kind::Word, what).map(Atom::Word),
        }
    }

    pub fn at_atom(&self) -> bool {
        self.at(Kind::Word) || self.at(Kind::Literal)
    }

    /// From the start of `first` to the end of the last lexeme taken.
    pub fn since(&self, first: TextRange) -> TextRange {
        TextRange::new(first.start(), self.previous().end().max(first.start()))
    }

    fn previous(&self) -> TextRange {
        self.lexemes[self.position.saturating_sub(1)].range
    }

    pub fn expected(&self, what: &str) -> Box<GrammarError> {
        let NotationToken { kind, text, range } = self.peek(0);
        let found = match kind {
            Kind::End => "the end of the grammar".to_owned(),
            Kind::Pattern => "a pattern".to_owned(),
            Kind::Literal => literal_text(text),
            Kind::Display => format!("\"{}\"", printable(text)),
            Kind::Word | Kind::Number | Kind::Mark(_) => format!("`{text}`"),
        };
        let error = GrammarError::new(*range, format!("expected {what}, found {found}"));
        Box::new(match kind {
            Kind::Display => error.with_help("a literal goes in single quotes"),
            Kind::Pattern => error.with_help("name a pattern with `token Name = /…/;`"),
            _ => error,
        })
    }
}
