//! The words, strings and marks of a query.

use std::ops::Range;

use crate::QueryError;

/// It always stands after any white space and comments.
pub struct Scanner<'t> {
    text: &'t str,
    offset: usize,
}

/// A name or a string, with its place.
pub struct Word {
    pub text: String,
    pub range: Range<usize>,
}

impl<'t> Scanner<'t> {
    pub fn new(text: &'t str) -> Scanner<'t> {
        let mut scanner = Scanner { text, offset: 0 };
        scanner.advance(text.len() - text.trim_start_matches('\u{feff}').len());
        scanner
    }

    pub fn offset(&self) -> usize {
        self.offset
    }

    pub fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    /// Whether a predicate starts here: `(#eq?`, or `(.eq?` as older queries have it.
    pub fn is_at_predicate(&self) -> bool {
        let mut ahead = Scanner { ..*self };
        let is_dotted = |rest: &str| rest.starts_with(char::is_alphabetic);
        ahead.eat('(')
            && (ahead.peek() == Some('#') || ahead.rest().strip_prefix('.').is_some_and(is_dotted))
    }

    pub fn eat(&mut self, mark: char) -> bool {
        let is_there = self.peek() == Some(mark);
        if is_there {
            self.advance(mark.len_utf8());
        }
        is_there
    }

    /// A name that may hold the characters of `more` too.
    pub fn name(&mut self, more: &[char]) -> Option<Word> {
        let starts = |it: char| it.is_alphanumeric() || matches!(it, '_' | '-');
        let after = self.rest().trim_start_matches(|it| starts(it) || more.contains(&it));
        let range = self.offset..self.text.len() - after.len();
        self.rest().starts_with(starts).then(|| {
            self.advance(range.len());
            Word { text: self.text[range.clone()].to_owned(), range }
        })
    }

    /// A string, if one starts here.
    pub fn string(&mut self) -> Result<Option<Word>, QueryError> {
        let Some(inside) = self.rest().strip_prefix('"') else { return Ok(None) };
        let (start, mut characters, mut text) = (self.offset, inside.chars(), String::new());
        loop {
            text.push(match characters.next() {
                Some('"') => break,
                Some('\\') => match characters.next() {
                    Some('n') => '\n',
                    Some('r') => '\r',
                    Some('t') => '\t',
                    Some('0') => '\0',
                    Some(other) => other,
                    None => continue,
                },
                None | Some('\n') => {
                    return Err(QueryError::new(
                        start..start + 1,
                        "this string has no closing `\"`",
                    ));
                }
                Some(other) => other,
            });
        }
        let range = start..self.text.len() - characters.as_str().len();
        self.advance(range.len());
        Ok(Some(Word { text, range }))
    }

    /// An error for what stands here.
    pub fn expected(&self, what: &str) -> QueryError {
        let (length, found) = match self.peek() {
            Some(next) => (next.len_utf8(), format!("`{next}`")),
            None => (0, "the end of the query".to_owned()),
        };
        QueryError::new(
            self.offset..self.offset + length,
            format!("expected {what}, found {found}"),
        )
    }

    /// Takes the closer of the bracket at `opener`, if it stands here.
    pub fn closes(&mut self, closer: char, opener: usize) -> Result<bool, QueryError> {
        match self.peek() {
            Some(_) => Ok(self.eat(closer)),
            None => Err(QueryError::new(opener..opener + 1, format!("this lacks its `{closer}`"))),
        }
    }

    fn rest(&self) -> &'t str {
        &self.text[self.offset..]
    }

    fn advance(&mut self, length: usize) {
        let mut rest = self.rest()[length..].trim_start();
        while rest.starts_with(';') {
            rest = rest.trim_start_matches(|it| it != '\n' && it != '\r').trim_start();
        }
        self.offset = self.text.len() - rest.len();
    }
}
