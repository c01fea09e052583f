//! A compiled query or code pattern.

use lrmend::{Parse, Table, TextRange};

use crate::matcher::{self, Program};
use crate::{Directive, Limit, Match, ParseText, QueryError, notation, pattern};

/// A query or a code pattern, compiled for one grammar. Threads can share it.
#[derive(Debug)]
pub struct Query {
    pub(crate) program: Program,
    /// For each pattern.
    pub(crate) directives: Vec<Vec<Directive>>,
    /// A text can only match if it holds all the words of one of these lists.
    pub(crate) needed_words: Vec<Vec<String>>,
}

impl Query {
    /// Compiles a query in tree-sitter's language.
    pub fn new(table: &Table, query: &str) -> Result<Query, QueryError> {
        notation::compile(table, query)
    }

    /// Compiles a piece of code in which `$NAME` is a hole for one node, and `$$$NAME` for a run of
    /// them. A hole that is used twice matches the same tokens twice. `$_` and `$$$` capture nothing.
    pub fn pattern(language: &dyn ParseText, pattern: &str) -> Result<Query, QueryError> {
        pattern::compile(&pattern::Reader::new(language), &pattern::Snippet::new(pattern)?)
    }

    /// All matches by their starts, the longer first, and then in the order of the query's patterns.
    pub fn matches<'a>(&'a self, parse: &'a Parse) -> Result<Vec<Match<'a>>, Limit> {
        matcher::search(&self.program, parse.green(), None)
    }

    /// Only the matches that overlap a range, or touch it if it is empty. The nodes outside it are
    /// not searched.
    pub fn matches_in<'a>(
        &'a self,
        parse: &'a Parse,
        range: TextRange,
    ) -> Result<Vec<Match<'a>>, Limit> {
        matcher::search(&self.program, parse.green(), Some(range))
    }

    /// Whether a text is worth parsing. It is not if it lacks a word of the code pattern.
    pub fn may_match(&self, text: &str) -> bool {
        let holds =
            |word: &String| memchr::memmem::find(text.as_bytes(), word.as_bytes()).is_some();
        self.needed_words.iter().any(|words| words.iter().all(holds))
    }

    /// The names of the captures or the holes, in the order of their first use.
    pub fn capture_names(&self) -> impl Iterator<Item = &str> {
        self.program.capture_names.iter().flatten().map(String::as_str)
    }

    /// How many patterns the query has.
    pub fn pattern_count(&self) -> usize {
        self.directives.len()
    }

    /// The directives of a pattern, such as `#set!`, and the predicates that are not built in, such as
    /// `#is-not?`. They have no effect on what matches.
    pub fn directives(&self, pattern: usize) -> &[Directive] {
        self.directives.get(pattern).map_or(&[], Vec::as_slice)
    }
}
