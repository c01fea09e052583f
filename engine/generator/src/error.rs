//! Errors and warnings that point into a grammar's text.

use std::fmt;
use std::sync::Arc;

use lrmend::TextRange;
use miette::{LabeledSpan, Severity};

use crate::limits;
use crate::sources::Sources;

/// One error or warning about a grammar.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct GrammarError {
    /// What is wrong, on one line.
    pub message: String,
    /// The grammar that `range` and `labels` are in, if that is one which the given text extends.
    pub base: Option<BaseFile>,
    /// The bytes of the grammar's text that are at fault.
    pub range: TextRange,
    /// The line where `range` starts, from 1.
    pub line: usize,
    /// The column where `range` starts, in characters from 1.
    pub column: usize,
    /// Places in the text, each with a remark. `range` may be among them.
    pub labels: Vec<(TextRange, String)>,
    /// Examples and advice, on one or more lines.
    pub help: Option<String>,
    /// Whether the grammar can be used all the same.
    pub is_warning: bool,
    /// Whether this is a conflict between two readings of an input.
    pub is_conflict: bool,
    text: Arc<str>,
}

/// A grammar that is at fault, and that the given one extends.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct BaseFile {
    /// Its path, or the name that it was supplied with.
    pub name: Arc<str>,
    /// Its text.
    pub text: Arc<str>,
    /// The place in the given text that leads to it.
    pub entry: TextRange,
}

impl GrammarError {
    /// Its range and message for a caller that can only show the given text. A fault of a base
    /// stands at the `extends` entry, and its message names the place.
    #[must_use]
    pub fn in_given_text(&self) -> (TextRange, String) {
        match &self.base {
            None => (self.range, self.message.clone()),
            Some(BaseFile { name, entry, .. }) => {
                (*entry, format!("{name}:{}:{}: {}", self.line, self.column, self.message))
            }
        }
    }

    pub(crate) fn new(range: TextRange, message: impl Into<String>) -> GrammarError {
        GrammarError {
            message: message.into(),
            base: None,
            range,
            line: 1,
            column: 1,
            labels: Vec::new(),
            help: None,
            is_warning: false,
            is_conflict: false,
            text: Arc::default(),
        }
    }

    pub(crate) fn warning(range: TextRange, message: impl Into<String>) -> GrammarError {
        GrammarError { is_warning: true, ..GrammarError::new(range, message) }
    }

    pub(crate) fn with_label(mut self, range: TextRange, remark: impl Into<String>) -> Self {
        self.labels.push((range, remark.into()));
        self
    }

    pub(crate) fn with_help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }
}

/// Puts faults in the order of the texts, and gives them their files, lines and columns.
pub(crate) fn locate(sources: &Sources, mut faults: Vec<GrammarError>) -> Vec<GrammarError> {
    // An author can act on a fault in the grammar that they are writing, and not on one in its base.
    for fault in faults.iter_mut().filter(|fault| !sources.is_in_first(fault.range)) {
        let own =
            fault.labels.iter().map(|label| label.0).find(|&range| sources.is_in_first(range));
        fault.range = own.unwrap_or(fault.range);
    }
    faults.retain(|fault| !fault.is_warning || sources.is_in_first(fault.range));
    faults.sort_by_key(|fault| fault.range.start());
    faults.dedup();
    faults.truncate(limits::FAULTS);
    for fault in &mut faults {
        let source = sources.of(fault.range);
        let elsewhere =
            fault.labels.extract_if(.., |label| sources.of(label.0).origin != source.origin);
        let remarks = elsewhere.map(|(range, remark)| {
            let other = sources.of(range);
            let (line, column) = line_and_column(&other.text, range - other.origin);
            format!("{}:{line}:{column}: {remark}", printable(&other.shown))
        });
        let help: Vec<_> = remarks.chain(fault.help.take()).collect();
        fault.help = (!help.is_empty()).then(|| help.join("\n"));
        fault.labels.iter_mut().for_each(|label| label.0 -= source.origin);
        fault.range -= source.origin;
        (fault.line, fault.column) = line_and_column(&source.text, fault.range);
        fault.text = source.text.clone();
        fault.base = source.name.is_some().then(|| BaseFile {
            name: printable(&source.shown).into(),
            text: source.text.clone(),
            entry: source.entry,
        });
    }
    faults
}

fn line_and_column(text: &str, range: TextRange) -> (usize, usize) {
    let before = text.get(..range.start().into()).unwrap_or(text);
    let line = before.rsplit('\n').next().unwrap_or(before);
    (before.matches('\n').count() + 1, line.chars().count() + 1)
}

/// Spells out control characters, so that quoted text stays text.
pub(crate) fn printable(text: &str) -> String {
    let spell = |c: char| if c.is_control() { c.escape_default().collect() } else { c.to_string() };
    text.chars().map(spell).collect()
}

/// Prints the message. The alternate form, `{:#}`, adds the position, the labels and the help.
impl fmt::Display for GrammarError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !f.alternate() {
            return f.write_str(&self.message);
        }
        let severity = if self.is_warning { "warning" } else { "error" };
        if let Some(base) = &self.base {
            write!(f, "{}:", base.name)?;
        }
        write!(f, "{}:{}: {severity}: {}", self.line, self.column, self.message)?;
        for (range, remark) in &self.labels {
            let (line, column) = line_and_column(&self.text, *range);
            write!(f, "\n  {line}:{column}: {remark}")?;
        }
        match &self.help {
            Some(help) => write!(f, "\n  help: {}", help.replace('\n', "\n        ")),
            None => Ok(()),
        }
    }
}

impl std::error::Error for GrammarError {}

impl miette::Diagnostic for GrammarError {
    fn severity(&self) -> Option<Severity> {
        Some(if self.is_warning { Severity::Warning } else { Severity::Error })
    }

    fn help(&self) -> Option<Box<dyn fmt::Display + '_>> {
        Some(Box::new(self.help.as_ref()?))
    }

    fn source_code(&self) -> Option<&dyn miette::SourceCode> {
        Some(&self.text)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let span = |range: TextRange, remark| {
            let (start, length) = (range.start().into(), range.len().into());
            if range == self.range {
                LabeledSpan::new_primary_with_span(remark, (start, length))
            } else {
                LabeledSpan::new(remark, start, length)
            }
        };
        let is_bare = self.labels.iter().all(|(range, _)| *range != self.range);
        let labels = self.labels.iter().map(move |(range, text)| span(*range, Some(text.clone())));
        Some(Box::new(is_bare.then(|| span(self.range, None)).into_iter().chain(labels)))
    }
}

/// Why a grammar was rejected: at least one error, in the order of the text.
///
/// It prints every error with its line and column.
#[derive(Clone, PartialEq, Eq)]
pub struct GrammarErrors(Vec<GrammarError>);

impl GrammarErrors {
    pub(crate) fn new(sources: &Sources, errors: Vec<GrammarError>) -> GrammarErrors {
        GrammarErrors(locate(sources, errors))
    }
}

impl std::ops::Deref for GrammarErrors {
    type Target = [GrammarError];

    fn deref(&self) -> &[GrammarError] {
        &self.0
    }
}

impl fmt::Display for GrammarErrors {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, error) in self.iter().enumerate() {
            write!(f, "{}{error:#}", if index == 0 { "" } else { "\n" })?;
        }
        Ok(())
    }
}

/// The same as `Display`, because `unwrap` and a failing `main` show this form.
impl fmt::Debug for GrammarErrors {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for GrammarErrors {}

impl miette::Diagnostic for GrammarErrors {}
