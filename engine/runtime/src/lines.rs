//! Byte offsets to and from lines and columns.

use text_size::{TextRange, TextSize};

/// Converts between byte offsets and lines and columns, in logarithmic time however long a line is.
///
/// A line ends with LF, CRLF or a lone CR.
///
/// ```
/// use lrmend::{ColumnUnit, LineColumn, LineIndex};
///
/// let lines = LineIndex::new("a\r\n𝄞 = 1");
/// let equals = LineColumn { line: 1, column: 3 };
/// assert_eq!(lines.line_column(8.into(), ColumnUnit::Utf16), equals);
/// assert_eq!(lines.offset(equals, ColumnUnit::Utf16), Some(8.into()));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LineIndex {
    /// Each line without its ending. Never empty.
    lines: Vec<TextRange>,
    /// Every character of more than one byte, in order.
    wide: Vec<WideChar>,
}

/// A place in a text. Both numbers count from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct LineColumn {
    /// The number of line endings before the place.
    pub line: u32,
    /// The length of the line before the place, in some [`ColumnUnit`].
    pub column: u32,
}

/// What a column counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ColumnUnit {
    /// Bytes.
    Utf8,
    /// UTF-16 code units, the default of the Language Server Protocol.
    Utf16,
    /// Unicode scalar values.
    Char,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct WideChar {
    character: char,
    /// The length of all the text before the character, indexed by [`ColumnUnit`].
    start: [u32; 3],
}

impl LineIndex {
    /// Indexes `text`. Offsets have 32 bits, so anything past 4 GiB is left out.
    pub fn new(text: &str) -> LineIndex {
        let text = &text[..text.floor_char_boundary(u32::MAX as usize)];
        LineIndex { lines: lines(text.as_bytes()), wide: wide_chars(text) }
    }

    /// One more than the number of line endings.
    pub fn line_count(&self) -> u32 {
        self.lines.len() as u32
    }

    /// The text of a line without its ending, or `None` past the last line.
    pub fn line_range(&self, line: u32) -> Option<TextRange> {
        self.lines.get(line as usize).copied()
    }

    /// The place of `offset`. One inside a character or a CRLF, or past the end, moves back.
    pub fn line_column(&self, offset: TextSize, unit: ColumnUnit) -> LineColumn {
        let line = self.lines.partition_point(|it| it.start() <= offset) - 1;
        let range = self.lines[line];
        let column = self.units(offset.min(range.end()), unit) - self.units(range.start(), unit);
        LineColumn { line: line as u32, column }
    }

    /// The offset of `place`, or `None` past the last line. A column inside a character, or past
    /// the end of its line, moves back.
    pub fn offset(&self, place: LineColumn, unit: ColumnUnit) -> Option<TextSize> {
        let range = self.line_range(place.line)?;
        let wanted = self.units(range.start(), unit).saturating_add(place.column);
        let units = wanted.min(self.units(range.end(), unit));
        Some(self.convert(units, unit, ColumnUnit::Utf8).into())
    }

    fn units(&self, offset: TextSize, unit: ColumnUnit) -> u32 {
        self.convert(offset.into(), ColumnUnit::Utf8, unit)
    }

    /// Measures a prefix of the text in another unit. All units agree between wide characters.
    fn convert(&self, length: u32, from: ColumnUnit, to: ColumnUnit) -> u32 {
        let before = self.wide.partition_point(|it| it.start[from as usize] <= length);
        let Some(wide) = self.wide[..before].last() else { return length };
        match length.checked_sub(wide.end()[from as usize]) {
            Some(rest) => wide.end()[to as usize] + rest,
            None => wide.start[to as usize],
        }
    }
}

impl WideChar {
    fn end(&self) -> [u32; 3] {
        let [bytes, units, chars] = self.start;
        let character = self.character;
        [bytes + character.len_utf8() as u32, units + character.len_utf16() as u32, chars + 1]
    }
}

fn lines(text: &[u8]) -> Vec<TextRange> {
    let range =
        |start: usize, end: usize| TextRange::new((start as u32).into(), (end as u32).into());
    let (mut lines, mut start) = (Vec::new(), 0);
    for end in memchr::memchr2_iter(b'\n', b'\r', text) {
        // The LF of a CRLF lies before `start`.
        if end >= start {
            lines.push(range(start, end));
            start = end + if text[end..].starts_with(b"\r\n") { 2 } else { 1 };
        }
    }
    lines.push(range(start, text.len()));
    lines
}

fn wide_chars(text: &str) -> Vec<WideChar> {
    /// Source text is nearly all ASCII, which is quickest to pass over in blocks.
    const BLOCK: usize = 64;
    let mut wide: Vec<WideChar> = Vec::new();
    let blocks = text.as_bytes().chunks(BLOCK).enumerate().filter(|(_, block)| !block.is_ascii());
    for offset in blocks.flat_map(|(index, block)| index * BLOCK..index * BLOCK + block.len()) {
        let next = text.get(offset..).and_then(|rest| rest.chars().next());
        if let Some(character) = next.filter(|it| !it.is_ascii()) {
            let previous = wide.last().map_or([0; 3], WideChar::end);
            let ascii = offset as u32 - previous[ColumnUnit::Utf8 as usize];
            wide.push(WideChar { character, start: previous.map(|length| length + ascii) });
        }
    }
    wide
}

#[cfg(test)]
mod tests {
    use super::{ColumnUnit::*, *};

    fn place(line: u32, column: u32) -> LineColumn {
        LineColumn { line, column }
    }

    #[test]
    fn agrees_with_counting_in_every_unit() {
        let text = "aé€𝄞b\n\né\r𝄞𝄞 wide characters cross the blocks\r\n€".repeat(40);
        let index = LineIndex::new(&text);
        let offsets = (0..=text.len()).filter(|&offset| text.is_char_boundary(offset));
        for offset in offsets {
            let (before, after) = text.split_at(offset);
            if before.ends_with('\r') && after.starts_with('\n') {
                continue;
            }
            let before = before.replace("\r\n", "\n").replace('\r', "\n");
            let line = before.matches('\n').count() as u32;
            let last = before.rsplit('\n').next().unwrap();
            let columns = [last.len(), last.encode_utf16().count(), last.chars().count()];
            for (unit, column) in [Utf8, Utf16, Char].into_iter().zip(columns) {
                let (offset, place) = (TextSize::new(offset as u32), place(line, column as u32));
                assert_eq!(index.line_column(offset, unit), place);
                assert_eq!(index.offset(place, unit), Some(offset));
            }
        }
    }

    #[test]
    fn places_between_characters_move_back() {
        let index = LineIndex::new("a𝄞\r\nb");
        assert_eq!(index.line_column(3.into(), Utf8), place(0, 1));
        assert_eq!(index.line_column(6.into(), Char), place(0, 2));
        assert_eq!(index.line_column(99.into(), Char), place(1, 1));
        assert_eq!(index.offset(place(0, 2), Utf16), Some(1.into()));
        assert_eq!(index.offset(place(0, u32::MAX), Utf16), Some(5.into()));
        assert_eq!(index.offset(place(2, 0), Utf16), None);
    }

    #[test]
    fn an_empty_text_has_one_line() {
        let index = LineIndex::new("");
        assert_eq!(index.line_count(), 1);
        assert_eq!(index.line_range(0), Some(TextRange::default()));
    }
}
