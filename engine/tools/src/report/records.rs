//! Errors as serde writes them, for the command line's JSON and for the bindings.

use lrmend::{ColumnUnit, Diagnostic, Repair, TextRange, TextSize};
use serde::Serialize;

use super::{Located, Place};

/// Makes the records of one text, with offsets and columns as their reader counts them.
#[derive(Clone, Copy)]
pub struct Records<'a> {
    file: &'a Located<'a>,
    column_unit: ColumnUnit,
    offset: &'a dyn Fn(TextSize) -> usize,
}

#[derive(Serialize)]
struct Span {
    start: usize,
    end: usize,
}

/// A message about a range of text. Its line and its column are those of its start, from 1.
#[derive(Serialize)]
pub struct Remark<'a> {
    #[serde(flatten)]
    span: Span,
    line: u32,
    column: u32,
    message: &'a str,
}

/// A syntax error with its repairs.
#[derive(Serialize)]
pub struct DiagnosticRecord<'a> {
    #[serde(flatten)]
    remark: Remark<'a>,
    kind: &'static str,
    rule: Option<&'a str>,
    expected: &'a [String],
    found: &'a str,
    fix: &'a str,
    sure: bool,
    confidence: f64,
    edits: Vec<EditRecord<'a>>,
    alternatives: Vec<AlternativeRecord<'a>>,
    related: Option<Remark<'a>>,
}

#[derive(Serialize)]
struct AlternativeRecord<'a> {
    fix: &'a str,
    confidence: f64,
    edits: Vec<EditRecord<'a>>,
}

#[derive(Serialize)]
struct EditRecord<'a> {
    #[serde(flatten)]
    span: Span,
    text: &'a str,
}

impl<'a> Records<'a> {
    /// Offsets count bytes, and columns count characters.
    pub fn new(file: &'a Located<'a>) -> Records<'a> {
        Records::counting(file, ColumnUnit::Char, &|offset| offset.into())
    }

    /// `offset` converts an offset in bytes to the reader's unit.
    pub fn counting(
        file: &'a Located<'a>,
        column_unit: ColumnUnit,
        offset: &'a dyn Fn(TextSize) -> usize,
    ) -> Records<'a> {
        Records { file, column_unit, offset }
    }

    /// The record of a message about a range.
    pub fn remark(self, range: TextRange, message: &'a str) -> Remark<'a> {
        let Place { line, column } = self.file.place_in(range.start(), self.column_unit);
        Remark { span: self.span(range), line, column, message }
    }

    /// The record of a syntax error.
    pub fn diagnostic(self, it: &'a Diagnostic) -> DiagnosticRecord<'a> {
        let alternative = |it: &'a Repair| AlternativeRecord {
            fix: &it.description,
            confidence: it.confidence(),
            edits: self.edits(it),
        };
        DiagnosticRecord {
            remark: self.remark(it.range, &it.message),
            kind: it.kind.name(),
            rule: it.rule.as_deref(),
            expected: &it.expected,
            found: &it.found,
            fix: &it.repair.description,
            sure: it.repair.is_sure,
            confidence: it.repair.confidence(),
            edits: self.edits(&it.repair),
            alternatives: it.alternatives.iter().map(alternative).collect(),
            related: it.related.as_ref().map(|it| self.remark(it.range, &it.message)),
        }
    }

    fn edits(self, repair: &'a Repair) -> Vec<EditRecord<'a>> {
        repair
            .edits
            .iter()
            .map(|it| EditRecord { span: self.span(it.range), text: &it.text })
            .collect()
    }

    fn span(self, range: TextRange) -> Span {
        Span { start: (self.offset)(range.start()), end: (self.offset)(range.end()) }
    }
}
