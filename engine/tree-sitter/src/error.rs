//! Why a grammar cannot be loaded.

use std::fmt;

/// Why a grammar cannot be loaded.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LoadError {
    /// The system cannot open the file as a shared library, for this reason.
    NotALibrary(String),
    /// The library lacks this function, which its file name calls for.
    NotAGrammar(String),
    /// The Python object holds no grammar.
    NotALanguage,
    /// The grammar was generated for this version of tree-sitter's ABI.
    Version(u32),
    /// This part of the grammar refers to something that it lacks, or is past a limit.
    Malformed(&'static str),
}

impl fmt::Display for LoadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            LoadError::NotALibrary(reason) => {
                write!(f, "it does not open as a shared library: {reason}")
            }
            LoadError::NotAGrammar(function) => write!(
                f,
                "not a tree-sitter grammar, or not named after one: it has no function `{function}`"
            ),
            LoadError::NotALanguage => {
                write!(f, "not a tree-sitter grammar; pass what its package's `language()` returns")
            }
            LoadError::Version(version) => write!(
                f,
                "the grammar is for tree-sitter's ABI {version}, and only 14 and 15 are read; \
                 generate it again with `tree-sitter generate --abi 15`"
            ),
            LoadError::Malformed(part) => {
                write!(f, "the grammar's {part} are damaged, or too many for a table")
            }
        }
    }
}

impl std::error::Error for LoadError {}

pub(crate) fn ensure(holds: bool, part: &'static str) -> Result<(), LoadError> {
    if holds { Ok(()) } else { Err(LoadError::Malformed(part)) }
}
