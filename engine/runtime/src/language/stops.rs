//! Where the lexer stops between two tokens, so that a checkpoint can be made or met there.

use std::collections::VecDeque;
use std::ops::Range;

use super::Terminal;

#[derive(Clone, Default)]
pub(crate) struct Stops<S> {
    spacing: usize,
    /// Offsets of old checkpoints, in order.
    wanted: Vec<u32>,
    /// The stops that the parser has yet to reach, each with the lexer's state there.
    made: VecDeque<(u32, S)>,
    /// Stretches of text that one decision spans, so that no checkpoint may lie in them.
    spans: Vec<Range<u32>>,
    /// The next stop comes after the first token that reaches this offset.
    due: Option<usize>,
    /// The offset of the last error for which edits were searched.
    weighed_at: Option<u32>,
}

impl<S> Stops<S> {
    /// Stops about `spacing` bytes apart.
    pub(crate) fn new(spacing: usize) -> Stops<S> {
        let (wanted, made, spans) = Default::default();
        Stops { spacing, wanted, made, spans, due: None, weighed_at: None }
    }

    /// Stops at these offsets too, which come after those that are wanted so far.
    pub(crate) fn want(&mut self, offsets: impl Iterator<Item = u32>) {
        self.wanted.extend(offsets);
    }

    /// The offset at which the next stop is due, for a lexer that is at `offset`.
    pub(super) fn due(&mut self, text: &str, offset: usize) -> usize {
        let due = self.due.unwrap_or_else(|| self.next_after(text, offset));
        *self.due.insert(due)
    }

    fn next_after(&self, text: &str, offset: usize) -> usize {
        let later = self.wanted.partition_point(|&wanted| wanted as usize <= offset);
        // An old checkpoint that is nearly due is waited for, or checkpoints would crowd.
        let wanted = self.wanted.get(later).map(|&wanted| wanted as usize);
        wanted.filter(|&it| it < offset + 2 * self.spacing).unwrap_or_else(|| {
            let near = offset + self.spacing / 2..offset + self.spacing * 3 / 2;
            end_of_item(text, near).unwrap_or(offset + self.spacing)
        })
    }

    /// Makes a stop after a token that was lexed `from` an offset, if one is due.
    pub(crate) fn offer(&mut self, text: &str, (from, token): (u32, Terminal), state: &S)
    where
        S: Clone,
    {
        // An offset could not tell a stop after a token with no width from one before it.
        if token.end as usize >= self.due(text, from as usize) && token.start < token.end {
            self.made.push_back((token.end, state.clone()));
            self.due = None;
        }
    }

    /// Forgets the stops in text that will be lexed again.
    pub(super) fn drop_after(&mut self, offset: u32) {
        self.made.truncate(self.made.partition_point(|it| it.0 <= offset));
        self.due = None;
    }

    /// Makes the next stop come after one token.
    pub(crate) fn hurry(&mut self) {
        self.due = Some(0);
    }

    pub(crate) fn weigh_at(&mut self, offset: u32) {
        self.weighed_at = Some(offset);
    }

    pub(crate) fn weighed_at(&self) -> Option<u32> {
        self.weighed_at
    }

    pub(super) fn forbid(&mut self, span: Range<u32>) {
        self.spans.push(span);
    }

    /// The offset of the first stop that the parser has yet to reach.
    pub(crate) fn first(&self) -> Option<u32> {
        self.made.front().map(|&(offset, _)| offset)
    }

    pub(crate) fn take_first(&mut self) -> Option<(u32, S)> {
        self.made.pop_front()
    }

    pub(crate) fn take_spans(&mut self) -> Vec<Range<u32>> {
        std::mem::take(&mut self.spans)
    }
}

/// A place in a stretch of the text where a top-level item seems to end. Only there can a reparse
/// meet the old parse once a top-level declaration has changed.
fn end_of_item(text: &str, near: Range<usize>) -> Option<usize> {
    let bytes = text.as_bytes().get(near.clone())?;
    let mut start = memchr::memchr(b'\n', bytes)? + 1;
    loop {
        let end = start + memchr::memchr(b'\n', &bytes[start..])?;
        let line = bytes[start..end].trim_ascii_end();
        if matches!(line.last(), Some(b';' | b'}')) && !line[0].is_ascii_whitespace() {
            return Some(near.start + start + line.len());
        }
        start = end + 1;
    }
}
