//! Walking from line to line, with no index of the whole text.

use std::iter::successors;
use std::ops::Range;

use crate::text::top;

#[derive(Clone, Copy)]
pub(super) struct TextLine<'a> {
    text: &'a str,
    pub(super) start: usize,
    /// Before the line break.
    pub(super) end: usize,
}

impl<'a> TextLine<'a> {
    pub(super) fn at(text: &'a str, offset: usize) -> TextLine<'a> {
        let (bytes, offset) = (text.as_bytes(), offset.max(top(text)));
        let splits_break = bytes[..offset].ends_with(b"\r") && bytes[offset..].starts_with(b"\n");
        let offset = offset - usize::from(splits_break);
        let start = memchr::memrchr2(b'\n', b'\r', &bytes[..offset]).map_or(top(text), |at| at + 1);
        let len = memchr::memchr2(b'\n', b'\r', &bytes[offset..]);
        TextLine { text, start, end: len.map_or(text.len(), |len| offset + len) }
    }

    pub(super) fn content(self) -> &'a str {
        &self.text[self.start..self.end]
    }

    pub(super) fn is_blank(self) -> bool {
        self.content().trim_ascii_start().is_empty()
    }

    /// Where the white space at its start ends.
    pub(super) fn margin_end(self) -> usize {
        self.end - self.content().trim_ascii_start().len()
    }

    /// Without white space at either end.
    pub(super) fn trimmed(self) -> Range<usize> {
        self.margin_end()..self.margin_end() + self.content().trim_ascii().len()
    }

    /// With its line break.
    pub(super) fn whole(self) -> Range<usize> {
        let len = if self.text[self.end..].starts_with("\r\n") { 2 } else { 1 };
        self.start..self.text.len().min(self.end + len)
    }

    pub(super) fn next(self) -> Option<TextLine<'a>> {
        let start = self.whole().end;
        (start < self.text.len()).then(|| TextLine::at(self.text, start))
    }

    pub(super) fn previous(self) -> Option<TextLine<'a>> {
        (self.start > top(self.text)).then(|| TextLine::at(self.text, self.start - 1))
    }

    /// The lines after it.
    pub(super) fn below(self) -> impl Iterator<Item = TextLine<'a>> {
        successors(Some(self), |it| it.next()).skip(1)
    }

    /// The lines before it, the nearest first, as far as they start at `floor` or later.
    pub(super) fn above(self, floor: usize) -> impl Iterator<Item = TextLine<'a>> {
        successors(Some(self), move |it| it.previous().filter(|it| it.start >= floor)).skip(1)
    }
}

/// The number of spaces that start a text.
pub(super) fn spaces(text: &str) -> usize {
    text.len() - text.trim_start_matches(' ').len()
}
