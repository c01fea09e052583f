//! Converts between offsets and the client's positions.

use lrmend::{ColumnUnit, LineColumn, LineIndex, TextRange, TextSize};
use lsp_types::{Position, Range};

pub struct Positions {
    lines: LineIndex,
    pub unit: ColumnUnit,
    end: TextSize,
}

impl Positions {
    pub fn new(text: &str, unit: ColumnUnit) -> Positions {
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

    /// A position past the end of its line, or of the text, moves back to that end.
    pub fn offset(&self, Position { line, character }: Position) -> TextSize {
        self.lines.offset(LineColumn { line, column: character }, self.unit).unwrap_or(self.end)
    }

    /// The halves of the surrogate pair that `position` lies inside, if it does.
    pub fn split_pair(&self, text: &str, position: Position) -> Option<[u16; 2]> {
        let (offset, mut halves) = (self.offset(position), [0; 2]);
        let next = text[offset.into()..].chars().next()?;
        let is_inside = self.unit == ColumnUnit::Utf16 && self.position(offset) != position;
        (is_inside && next.encode_utf16(&mut halves).len() == 2).then_some(halves)
    }

    pub fn text_range(&self, range: Range) -> Result<TextRange, String> {
        if range.end < range.start {
            return Err("the range ends before it starts".to_owned());
        }
        Ok(TextRange::new(self.offset(range.start), self.offset(range.end)))
    }
}
