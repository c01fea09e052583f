//! Source lines with marks under them, in the manner of rustc.

use std::io::{self, Write};

use anstyle::Style;
use lrmend::TextRange;
use unicode_width::UnicodeWidthStr;

use super::{Escaped, Located, Palette};

/// A longer line is trimmed, so that the work for a mark does not depend on its line's length.
const LONGEST_LINE: usize = 140;
/// The characters that a trimmed line keeps on each side of the start of its mark.
const MARGIN: usize = 50;
const TAB: &str = "    ";
const ELLIPSIS: &str = "...";

/// Underlines a range as far as the end of its first line.
pub struct Mark<'a> {
    pub range: TextRange,
    pub symbol: &'a str,
    pub style: Style,
    pub label: &'a str,
}

/// Writes the lines of `marks`, which are in order, behind a gutter that is `width` digits wide.
pub fn write(
    out: &mut impl Write,
    file: &Located,
    marks: &[Mark],
    width: usize,
    palette: Palette,
) -> io::Result<()> {
    let gutter = palette.gutter;
    writeln!(out, "{:width$} {gutter}|{gutter:#}", "")?;
    let mut previous: Option<(u32, String)> = None;
    for mark in marks {
        let line = file.place(mark.range.start()).line;
        let Excerpt { text, indent, length } = Excerpt::new(file, mark.range);
        if previous.as_ref().is_some_and(|(previous, _)| previous + 1 < line) {
            writeln!(out, "{gutter}{ELLIPSIS}{gutter:#}")?;
        }
        if previous.as_ref().is_none_or(|previous| (previous.0, &previous.1) != (line, &text)) {
            let space = if text.is_empty() { "" } else { " " };
            writeln!(out, "{gutter}{line:width$} |{gutter:#}{space}{text}")?;
        }
        let (style, underline) = (mark.style, mark.symbol.repeat(length));
        let space = if mark.label.is_empty() { "" } else { " " };
        write!(out, "{:width$} {gutter}|{gutter:#} {:indent$}", "", "")?;
        writeln!(out, "{style}{underline}{space}{}{style:#}", Escaped(mark.label))?;
        previous = Some((line, text));
    }
    Ok(())
}

/// A line as it is shown, and the terminal cells before and under its mark.
struct Excerpt {
    text: String,
    indent: usize,
    length: usize,
}

impl Excerpt {
    fn new(file: &Located, range: TextRange) -> Excerpt {
        let line_range = file.line_range(file.place(range.start()));
        let line = &file.text[line_range];
        let in_line = |offset| {
            let offset = Ord::clamp(offset, line_range.start(), line_range.end());
            line.floor_char_boundary((offset - line_range.start()).into())
        };
        let (start, end) = (in_line(range.start()), in_line(range.end()));
        let (mut first, mut last) = (0, line.len());
        if line.chars().nth(LONGEST_LINE).is_some() {
            first = line[..start].char_indices().nth_back(MARGIN - 1).map_or(0, |(at, _)| at);
            last = line[start..].char_indices().nth(MARGIN).map_or(last, |(at, _)| start + at);
        }
        let end = end.min(last);
        let ellipsis = |is_trimmed| if is_trimmed { ELLIPSIS } else { "" };
        let before = ellipsis(first > 0).to_owned() + &visible(&line[first..start]);
        let marked = visible(&line[start..end]);
        let after = visible(&line[end..last]) + ellipsis(last < line.len());
        let text = format!("{before}{marked}{after}").trim_end_matches(' ').to_owned();
        Excerpt { text, indent: before.width(), length: marked.width().max(1) }
    }
}

fn visible(text: &str) -> String {
    Escaped(&text.replace('\t', TAB)).to_string()
}
