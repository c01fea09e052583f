//! Where a place in generated text came from.

use std::fmt;

use serde::Serialize;

/// The file and the line that a text names for one of its places, as C's line markers do.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Origin {
    file: Option<String>,
    line: usize,
}

impl Origin {
    /// With no `file`, the line is one of the text's own source.
    pub fn new(file: Option<&str>, line: usize) -> Origin {
        Origin { file: file.map(str::to_owned), line }
    }
}

/// `list.h:41`, or `line 41`.
impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.file {
            Some(file) => write!(f, "{file}:{}", self.line),
            None => write!(f, "line {}", self.line),
        }
    }
}
