//! A file that the client has open: its text now, and a parse that may lag behind.

use std::sync::atomic::AtomicBool;

use lrmend::{ColumnUnit, Document, Edit, LineColumn, LineIndex, Options, TextRange, TextSize};
use lsp_types::{Position, Range, TextDocumentContentChangeEvent};

use super::features::Served;
use crate::args::LARGEST_INPUT;

pub struct OpenFile<L: Served> {
    text: String,
    pub positions: Positions,
    pub version: i32,
    /// Whether the client has yet to get the diagnostics of this version.
    pub is_unpublished: bool,
    document: Option<Document<L>>,
    /// Set while `document` lags behind `text`.
    unchanged: Option<Unchanged>,
}

/// How many bytes at each end no change has touched. It sums up any run of changes as one edit.
#[derive(Clone, Copy)]
struct Unchanged {
    head: usize,
    tail: usize,
}

impl<L: Served> OpenFile<L> {
    pub fn new(text: String, version: i32, unit: ColumnUnit) -> OpenFile<L> {
        let positions = Positions::new(&text, unit);
        OpenFile { text, positions, version, is_unpublished: true, document: None, unchanged: None }
    }

    pub fn change(&mut self, change: TextDocumentContentChangeEvent) -> Result<(), String> {
        let (range, new) = match change.range {
            Some(range) => (self.positions.text_range(range)?.into(), &*change.text),
            None => difference(&self.text, &change.text),
        };
        if self.text.len() - range.len() + new.len() > LARGEST_INPUT {
            return Err(format!("the text would be larger than {LARGEST_INPUT} bytes"));
        }
        let (head, tail) = (range.start, self.text.len() - range.end);
        let so_far = self.unchanged.unwrap_or(Unchanged { head, tail });
        self.unchanged =
            Some(Unchanged { head: head.min(so_far.head), tail: tail.min(so_far.tail) });
        self.text.replace_range(range, new);
        self.positions = Positions::new(&self.text, self.positions.unit);
        self.is_unpublished = true;
        Ok(())
    }

    /// Brings the parse up to date, unless `cancel` is set first.
    pub fn parsed(
        &mut self,
        language: &L,
        options: &Options,
        cancel: &AtomicBool,
    ) -> Option<(&Document<L>, &Positions)> {
        if let (Some(old), Some(Unchanged { head, tail })) = (&self.document, self.unchanged) {
            let offset = |offset: usize| TextSize::new(offset as u32);
            let edit = Edit {
                range: TextRange::new(offset(head), offset(old.text().len() - tail)),
                text: self.text[head..self.text.len() - tail].to_owned(),
            };
            self.document = Some(old.edit_cancellable(&[edit], cancel).ok()?);
        }
        self.unchanged = None;
        let fresh = || Document::with_options(language.clone(), self.text.clone(), options);
        Some((self.document.get_or_insert_with(fresh), &self.positions))
    }
}

/// The part of `old` that differs from `new`, and what stands there in `new`.
fn difference<'a>(old: &str, new: &'a str) -> (std::ops::Range<usize>, &'a str) {
    let head = old.bytes().zip(new.bytes()).take_while(|(a, b)| a == b).count();
    let head = old.floor_char_boundary(head);
    let from_ends = old[head..].bytes().rev().zip(new[head..].bytes().rev());
    let end = old.ceil_char_boundary(old.len() - from_ends.take_while(|(a, b)| a == b).count());
    (head..end, &new[head..new.len() - (old.len() - end)])
}

/// Converts between offsets and the client's positions.
pub struct Positions {
    lines: LineIndex,
    unit: ColumnUnit,
    end: TextSize,
}

impl Positions {
    fn new(text: &str, unit: ColumnUnit) -> Positions {
        Positions { lines: LineIndex::new(text), unit, end: TextSize::of(text) }
    }

    pub fn position(&self, offset: TextSize) -> Position {
        let LineColumn { line, column } = self.lines.line_column(offset, self.unit);
        Position::new(line, column)
    }

    pub fn line(&self, offset: TextSize) -> u32 {
        self.position(offset).line
    }

    pub fn range(&self, range: TextRange) -> Range {
        Range::new(self.position(range.start()), self.position(range.end()))
    }

    /// The parts of `range` on each of its lines, without line endings.
    pub fn split(&self, range: TextRange) -> impl Iterator<Item = Range> {
        let lines = self.line(range.start())..=self.line(range.end());
        let parts = lines.filter_map(move |line| self.lines.line_range(line)?.intersect(range));
        parts.filter(|part| !part.is_empty()).map(|part| self.range(part))
    }

    pub fn offset(&self, position: Position) -> Result<TextSize, String> {
        let (line, count) = (position.line, self.lines.line_count());
        // Editors that end every line with a newline name the end of the text this way.
        if position == Position::new(count, 0) {
            return Ok(self.end);
        }
        let offset = self.lines.offset(LineColumn { line, column: position.character }, self.unit);
        offset.ok_or_else(|| format!("line {line} is past the last line, {}", count - 1))
    }

    pub fn text_range(&self, range: Range) -> Result<TextRange, String> {
        if range.end < range.start {
            return Err("the range ends before it starts".to_owned());
        }
        Ok(TextRange::new(self.offset(range.start)?, self.offset(range.end)?))
    }
}
