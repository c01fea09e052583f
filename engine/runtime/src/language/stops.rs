//! Where the lexer stops between two tokens, so that a checkpoint can be made or met there.

use std::collections::VecDeque;
use std::ops::Range;

#[derive(Clone, Default)]
pub(crate) struct Stops<S> {
    spacing: usize,
    /// Offsets of old checkpoints, the next one last.
    wanted: Vec<u32>,
    /// The stops that the parser has yet to reach, each with the lexer's state there.
    made: VecDeque<(u32, S)>,
    /// Stretches of text that one decision spans, so that no checkpoint may lie in them.
    spans: Vec<Range<u32>>,
}

impl<S> Stops<S> {
    /// Stops about `spacing` bytes apart, and at the `wanted` offsets, the last one first.
    pub(crate) fn new(spacing: usize, wanted: Vec<u32>) -> Stops<S> {
        Stops { spacing, wanted, made: VecDeque::new(), spans: Vec::new() }
    }

    pub(super) fn next_after(&mut self, offset: usize) -> usize {
        while self.wanted.pop_if(|wanted| *wanted as usize <= offset).is_some() {}
        // An old checkpoint that is nearly due is waited for, or checkpoints would crowd.
        let wanted = self.wanted.last().map(|&wanted| wanted as usize);
        wanted.filter(|&it| it < offset + 2 * self.spacing).unwrap_or(offset + self.spacing)
    }

    pub(super) fn add(&mut self, offset: u32, state: S) {
        self.made.push_back((offset, state));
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
