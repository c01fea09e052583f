//! What a language's author can add for the server.

use std::path::Path;

use lrmend::{Parse, TextRange, TextSize, TokenKind};
use lrmend_query::Query;

use super::Frontend;
use super::query_file::QueryFile;

type FromParse<T> = Box<dyn Fn(&Parse) -> Vec<T> + Send + Sync>;
type Complete = Box<dyn for<'a> Fn(&Cursor<'a>) -> Vec<Suggestion<'a>> + Send + Sync>;

#[derive(Default)]
pub struct Hooks {
    symbols: Option<FromParse<Symbol<'static>>>,
    folds: Option<FromParse<TextRange>>,
    complete: Option<Complete>,
    highlights: Option<QueryFile>,
    tags: Option<QueryFile>,
}

/// Something that a file declares.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Symbol<'a> {
    /// As in a grammar's `symbol` entries: `function`, `enumMember`.
    pub kind: &'a str,
    /// The whole declaration.
    pub range: TextRange,
    /// The name, inside `range`.
    pub name: TextRange,
}

impl<'a> Symbol<'a> {
    /// A symbol whose name is empty, or is not inside `range`, is not shown.
    pub fn new(kind: &'a str, range: TextRange, name: TextRange) -> Symbol<'a> {
        Symbol { kind, range, name }
    }
}

/// A place where the editor asks for completions. It is in no comment, string or number.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Cursor<'a> {
    /// The whole text.
    pub text: &'a str,
    /// Its tree and errors.
    pub parse: &'a Parse,
    /// The start of the word that is being typed.
    pub offset: TextSize,
    /// The last token before `offset` that has text and is no trivia, or the empty string.
    pub previous: &'a str,
    /// The kinds of token that can stand at `offset`, as they are in trees.
    pub expected: Vec<TokenKind>,
    /// The keywords among them, in the order to offer them in.
    pub keywords: Vec<Suggestion<'a>>,
    /// The editor asks unbidden, because `.`, `>` or `#` was typed.
    pub is_triggered: bool,
}

/// A word to offer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Suggestion<'a> {
    /// It replaces the word that is being typed.
    pub word: &'a str,
    /// Editors show it as an icon.
    pub kind: SuggestionKind,
}

impl<'a> Suggestion<'a> {
    /// A word of a kind.
    pub fn new(word: &'a str, kind: SuggestionKind) -> Suggestion<'a> {
        Suggestion { word, kind }
    }
}

/// What a [`Suggestion`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SuggestionKind {
    /// A keyword or a directive.
    Keyword,
    /// A variable, a constant, or a name of which nothing is known.
    Variable,
    /// A function.
    Function,
    /// A member.
    Field,
    /// A type.
    Type,
}

impl Frontend {
    /// Takes a file's symbols from `find`, in any order, and not from the grammar's `symbol` entries.
    #[must_use]
    pub fn with_symbols(
        mut self,
        find: impl Fn(&Parse) -> Vec<Symbol<'static>> + Send + Sync + 'static,
    ) -> Frontend {
        self.editor.symbols = Some(Box::new(find));
        self
    }

    /// Adds to what the grammar folds. A range runs from a first line to the line that closes it,
    /// which stays in sight.
    #[must_use]
    pub fn with_folds(
        mut self,
        find: impl Fn(&Parse) -> Vec<TextRange> + Send + Sync + 'static,
    ) -> Frontend {
        self.editor.folds = Some(Box::new(find));
        self
    }

    /// Takes completions from `complete`, best first, in place of the file's names and the keywords.
    #[must_use]
    pub fn with_completions(
        mut self,
        complete: impl for<'a> Fn(&Cursor<'a>) -> Vec<Suggestion<'a>> + Send + Sync + 'static,
    ) -> Frontend {
        self.editor.complete = Some(Box::new(complete));
        self
    }

    /// Takes colours from the `highlights.scm` of a folder, and symbols from its `tags.scm`, as far as
    /// it has them. A file is read when it is first needed, and a fault in it goes to standard error.
    #[must_use]
    pub fn with_queries(mut self, folder: &Path) -> Frontend {
        self.editor.highlights = QueryFile::at(folder.join("highlights.scm"));
        self.editor.tags = QueryFile::at(folder.join("tags.scm"));
        self
    }

    pub(crate) fn highlights(&self) -> Option<&Query> {
        self.editor.highlights.as_ref()?.query(self.table())
    }

    pub(crate) fn tags(&self) -> Option<&Query> {
        self.editor.tags.as_ref()?.query(self.table())
    }

    pub(crate) fn own_symbols(&self, parse: &Parse) -> Option<Vec<Symbol<'static>>> {
        Some(self.editor.symbols.as_ref()?(parse))
    }

    pub(crate) fn own_folds(&self, parse: &Parse) -> Vec<TextRange> {
        self.editor.folds.as_ref().map_or_else(Vec::new, |find| find(parse))
    }

    pub(crate) fn own_completions<'a>(&self, cursor: &Cursor<'a>) -> Option<Vec<Suggestion<'a>>> {
        Some(self.editor.complete.as_ref()?(cursor))
    }
}
