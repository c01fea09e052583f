//! Diagnostics that are no syntax errors.

use lrmend::{Diagnostic, TextRange};
use lrmend_query::QueryError;

/// An error or a warning that a language's author adds to the syntax errors.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// The bytes that are at fault.
    pub range: TextRange,
    /// What is wrong, on one line.
    pub message: String,
    /// A warning leaves the exit status as it is.
    pub is_warning: bool,
    /// Places in the text, each with a remark. `range` may be among them.
    pub labels: Vec<(TextRange, String)>,
    /// Advice, on one or more lines.
    pub help: Option<String>,
}

impl Finding {
    /// An error with no labels and no help.
    pub fn error(range: TextRange, message: impl Into<String>) -> Finding {
        let message = message.into();
        Finding { range, message, is_warning: false, labels: Vec::new(), help: None }
    }

    /// A warning with no labels and no help.
    pub fn warning(range: TextRange, message: impl Into<String>) -> Finding {
        Finding { is_warning: true, ..Finding::error(range, message) }
    }

    /// Adds a remark on a place.
    #[must_use]
    pub fn with_label(mut self, range: TextRange, remark: impl Into<String>) -> Finding {
        self.labels.push((range, remark.into()));
        self
    }

    /// Sets the advice.
    #[must_use]
    pub fn with_help(self, help: impl Into<String>) -> Finding {
        Finding { help: Some(help.into()), ..self }
    }

    pub(crate) fn severity(&self) -> &'static str {
        if self.is_warning { "warning" } else { "error" }
    }
}

/// Keeps the place, the message and the related place, as for [`lrmend::Parse::findings`].
impl From<&Diagnostic> for Finding {
    fn from(diagnostic: &Diagnostic) -> Finding {
        let error = Finding::error(diagnostic.range, &diagnostic.message);
        diagnostic.related.iter().fold(error, |error, it| error.with_label(it.range, &it.message))
    }
}

/// Its range lies in the query, the pattern or the replacement.
impl From<&QueryError> for Finding {
    fn from(error: &QueryError) -> Finding {
        Finding { help: error.help.clone(), ..Finding::error(error.range, &error.message) }
    }
}
