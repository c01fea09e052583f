//! A fault in a query, a pattern or a replacement.

use std::fmt;
use std::ops::Range;

use lrmend::TextRange;

use crate::syntax::text_range;

/// Why a query, a pattern or a replacement cannot be used.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct QueryError {
    /// The place in its text.
    pub range: TextRange,
    /// One line, such as "the grammar has no kind `Cal`".
    pub message: String,
    /// What to write instead.
    pub help: Option<String>,
    /// Whether the text is the replacement of a [`Rewrite`](crate::Rewrite).
    pub is_in_replacement: bool,
}

impl QueryError {
    pub(crate) fn new(range: Range<usize>, message: impl Into<String>) -> QueryError {
        let (range, message) = (text_range(range), message.into());
        QueryError { range, message, help: None, is_in_replacement: false }
    }

    pub(crate) fn with_help(self, help: impl Into<String>) -> QueryError {
        QueryError { help: Some(help.into()), ..self }
    }

    /// Suggests the name that is most like the `typed` one, unless none is like it at all.
    pub(crate) fn with_nearest<'a>(
        self,
        typed: &str,
        names: impl Iterator<Item = &'a str>,
    ) -> QueryError {
        const LEAST_LIKENESS: f64 = 0.8;
        const LONGEST_COMPARED: usize = 100;
        // Grammars differ in whether they write `call_expr` or `CallExpr`.
        let plain = |name: &str| {
            let letters = name.chars().filter(|&it| it != '_').take(LONGEST_COMPARED);
            letters.flat_map(char::to_lowercase).collect::<String>()
        };
        let typed = plain(typed);
        let scored = names.map(|name| (strsim::jaro_winkler(&typed, &plain(name)), name));
        match scored.min_by(|a, b| b.0.total_cmp(&a.0)).filter(|it| it.0 >= LEAST_LIKENESS) {
            Some((_, name)) => self.with_help(format!("the nearest is `{name}`")),
            None => self,
        }
    }
}

impl fmt::Display for QueryError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)?;
        self.help.iter().try_for_each(|help| write!(f, "; {help}"))
    }
}

impl std::error::Error for QueryError {}
