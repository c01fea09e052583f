//! The lines that an error marks, made fit to show, as miette's source text.
//!
//! miette would scan the whole file for each error, print a line of any length, and let control
//! characters through. So it gets only these lines, clipped and escaped.

use std::ops::Range;

use lrmend::TextRange;
use miette::{MietteError, MietteSpanContents, SourceCode, SourceSpan, SpanContents};

use super::{Escaped, Located, Place};

/// A longer line is clipped, so that the work for a mark does not depend on its line's length.
const LONGEST_LINE: usize = 140;
/// The characters that a clipped line keeps on each side of the start of a mark.
const MARGIN: usize = 50;
const TAB: &str = "    ";
const ELLIPSIS: &str = "...";

#[derive(Debug)]
pub struct Excerpt {
    name: String,
    text: String,
    /// One for each range that was given.
    marks: Vec<Shown>,
}

/// Where a mark and its line are in the excerpt's text, and where the mark starts in the file.
#[derive(Debug)]
struct Shown {
    span: Range<usize>,
    line: Range<usize>,
    place: Place,
}

impl Excerpt {
    /// `ranges` are in order. Each is cut off at the next one, and at the end of its first line.
    pub fn new(file: &Located, ranges: &[TextRange]) -> Excerpt {
        let name = Escaped(file.name).to_string();
        let mut excerpt = Excerpt { name, text: String::new(), marks: Vec::new() };
        let line_of = |range: &TextRange| file.place(range.start()).line;
        for ranges in ranges.chunk_by(|a, b| line_of(a) == line_of(b)) {
            excerpt.push_line(file, ranges);
        }
        excerpt
    }

    /// The ranges that were given, as spans of the excerpt.
    pub fn spans(&self) -> impl Iterator<Item = SourceSpan> {
        self.marks.iter().map(|it| it.span.clone().into())
    }

    fn push_line(&mut self, file: &Located, ranges: &[TextRange]) {
        let line_range = file.line_range(file.place(ranges[0].start()));
        let line = &file.text[line_range];
        let in_line = |offset| {
            let offset = Ord::clamp(offset, line_range.start(), line_range.end());
            line.floor_char_boundary((offset - line_range.start()).into())
        };
        let (line_start, mut spans, mut done) = (self.text.len(), Vec::new(), 0);
        for (index, range) in ranges.iter().enumerate() {
            let start = in_line(range.start());
            let next = ranges.get(index + 1).map_or(line.len(), |it| in_line(it.start()));
            let kept = kept_part(line, start);
            let (first, last) = (kept.start.max(done), kept.end.min(next));
            if first > done {
                self.push(ELLIPSIS);
            }
            let end = in_line(range.end()).min(last);
            self.push(&line[first..start]);
            spans.push(self.push(&line[start..end]));
            self.push(&line[end..last]);
            done = last;
        }
        if done < line.len() {
            self.push(ELLIPSIS);
        }
        self.text.push('\n');
        let line = line_start..self.text.len();
        self.marks.extend(spans.into_iter().zip(ranges).map(|(span, range)| Shown {
            span,
            line: line.clone(),
            place: file.place(range.start()),
        }));
    }

    /// Returns where the text has come to stand.
    fn push(&mut self, text: &str) -> Range<usize> {
        let start = self.text.len();
        self.text += &Escaped(&text.replace('\t', TAB)).to_string();
        start..self.text.len()
    }
}

/// The part of a line that is shown for a mark at `offset`.
fn kept_part(line: &str, offset: usize) -> Range<usize> {
    if line.chars().nth(LONGEST_LINE).is_none() {
        return 0..line.len();
    }
    let first = line[..offset].char_indices().nth_back(MARGIN - 1).map_or(0, |(at, _)| at);
    first..line[offset..].char_indices().nth(MARGIN).map_or(line.len(), |(at, _)| offset + at)
}

impl SourceCode for Excerpt {
    /// Gives whole lines, and none of context. miette asks only for spans that start at a mark, and
    /// joins two only if their lines are neighbours in the file.
    fn read_span<'a>(
        &'a self,
        span: &SourceSpan,
        _lines_before: usize,
        _lines_after: usize,
    ) -> Result<Box<dyn SpanContents<'a> + 'a>, MietteError> {
        let first = self.marks.iter().find(|it| it.span.start == span.offset());
        let last = self.marks.iter().find(|it| it.line.contains(&(span.offset() + span.len())));
        let (first, last) = first.zip(last).ok_or(MietteError::OutOfBounds)?;
        let (lines, Place { line, column }) = (first.line.start..last.line.end, first.place);
        Ok(Box::new(MietteSpanContents::new_named(
            self.name.clone(),
            self.text[lines.clone()].as_bytes(),
            lines.into(),
            line as usize - 1,
            column as usize - 1,
            (last.place.line - line) as usize + 1,
        )))
    }
}
