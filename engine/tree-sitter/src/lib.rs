#![doc = include_str!("../README.md")]

mod cache;
mod derivation;
mod error;
mod extras;
mod ffi;
mod kinds;
mod language;
mod lexer;
mod table;

use std::path::Path;
use std::sync::Arc;

use derivation::Deriver;
pub use error::LoadError;
use ffi::Compiled;
pub use language::LexerState;
use lexer::Lexer;
use lrmend::{Table, TokenKind};
pub use lrmend_gen::GrammarErrors;
use table::Copied;
pub use tree_sitter_language::LanguageFn;

/// A compiled tree-sitter grammar, which is a [`lrmend::Language`]. Clones share their data.
#[derive(Clone)]
pub struct Grammar {
    table: Table,
    lexer: Arc<Lexer>,
    deriver: Deriver,
    space: TokenKind,
    scores: Arc<[i16]>,
}

impl Grammar {
    /// Takes the `LANGUAGE` of a grammar's crate.
    pub fn new(language: LanguageFn) -> Result<Grammar, LoadError> {
        Grammar::from_compiled(Compiled::new(language)?)
    }

    /// Loads a shared library, which must be named after its grammar: see [`grammar_name`].
    ///
    /// This runs the library's code, with all the rights of the program. Pass only a file that the
    /// user has named.
    pub fn load(path: impl AsRef<Path>) -> Result<Grammar, LoadError> {
        Grammar::new(ffi::open(path.as_ref(), &grammar_name(path.as_ref()))?)
    }

    /// Takes what `language()` of a grammar's Python package returns.
    #[cfg(feature = "python")]
    pub fn from_capsule(
        capsule: &pyo3::Bound<'_, pyo3::types::PyCapsule>,
    ) -> Result<Grammar, LoadError> {
        Grammar::from_compiled(ffi::in_capsule(capsule)?)
    }

    /// Adds the `recovery` and `editor` blocks of a text in lrmend's notation. They name tokens, nodes
    /// and fields as the grammar's queries do, with single quotes round a keyword or a mark.
    pub fn with_hints(self, hints: &str) -> Result<Grammar, GrammarErrors> {
        let data = lrmend_gen::with_hints(&self.table, hints)?;
        Ok(Grammar { table: Table::from_parts(data, Some(Box::new(self.deriver.clone()))), ..self })
    }

    fn from_compiled(compiled: Compiled) -> Result<Grammar, LoadError> {
        let Copied { data, space, asides, scores, origins } = table::copy(compiled)?;
        let lexer = Arc::new(Lexer::new(compiled, asides));
        let deriver = Deriver { lexer: lexer.clone(), origins: origins.into() };
        let table = Table::from_parts(data, Some(Box::new(deriver.clone())));
        Ok(Grammar { table, lexer, deriver, space, scores: scores.into() })
    }
}

impl std::fmt::Debug for Grammar {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Grammar")
            .field("root", &self.table.raw().starts[0].name)
            .finish_non_exhaustive()
    }
}

/// The grammar that a library's file name stands for: `c_sharp` for `c-sharp.so`, and for
/// `libtree-sitter-c-sharp.so.0`.
pub fn grammar_name(path: &Path) -> String {
    let file = path.file_name().unwrap_or_default().to_string_lossy().replace('-', "_");
    let stem = file.split('.').next().unwrap_or_default();
    let mut short =
        ["libtree_sitter_", "tree_sitter_"].into_iter().filter_map(|it| stem.strip_prefix(it));
    short.next().unwrap_or(stem).to_owned()
}

/// Whether the file is named as a shared library is, on any system.
pub fn is_library(path: &Path) -> bool {
    let file = path.file_name().unwrap_or_default().to_string_lossy();
    let unversioned = file.trim_end_matches(|it: char| it.is_ascii_digit() || it == '.');
    [".so", ".dylib", ".dll"].iter().any(|it| unversioned.ends_with(it))
}
