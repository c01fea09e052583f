//! Places between two tokens at which a parse can be taken up again, or met by a later one.

use std::ops::Range;

use crate::language::{Bindings, Language, Read, Scope};
use crate::machine::{Config, Engine, Frame, FrameId, Input, Run, State, Terminal};
use crate::raw::StateId;
use crate::recovery::Credit;

/// A deeper stack would make checkpoints outweigh the text.
const DEEPEST: usize = 96;

/// A frame without its links.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Saved {
    pub(super) offset: u32,
    scope: Scope,
    value: u32,
    state: StateId,
}

/// All that the rest of the parse depends on. No decision after it has looked back past it.
#[derive(Clone)]
pub(super) struct Checkpoint<S> {
    /// The end of a token.
    pub(super) offset: u32,
    /// What led here depends on no byte from this one on.
    pub(super) seen: u32,
    /// How many finished nodes span exactly the top frame. The tree may have more by now.
    pub(super) wrappers: usize,
    frames: Range<usize>,
    lexer: S,
    previous: Terminal,
    pub(super) notes: Scope,
    credit: i64,
}

#[derive(Clone, Default)]
pub(super) struct Checkpoints<S> {
    pub(super) list: Vec<Checkpoint<S>>,
    frames: Vec<Saved>,
    pub(super) reads: Vec<Read>,
}

impl<S: Clone + Default + Eq> Checkpoints<S> {
    /// The checkpoint's stack, from the start state up.
    pub(super) fn stack(&self, checkpoint: &Checkpoint<S>) -> &[Saved] {
        &self.frames[checkpoint.frames.clone()]
    }

    /// Adds the parser's current position, unless the tree could not be cut there again.
    pub(super) fn record<L>(&mut self, engine: &Engine<'_, L>, lexer: S) -> Option<&Checkpoint<S>>
    where
        L: Language<LexerState = S>,
    {
        let (run, stacks, at) = (&engine.state.run, &engine.state.stacks, engine.position());
        let (config, previous, start) =
            (engine.config_at(at), engine.token(at - 1), self.frames.len());
        for (depth, frame) in stacks.down(stacks[config.top]).enumerate() {
            if depth == DEEPEST || frame.origin != frame.offset() {
                self.frames.truncate(start);
                return None;
            }
            let Frame { origin: offset, scope, value, state, .. } = frame;
            self.frames.push(Saved { offset, scope, value, state });
        }
        self.frames[start..].reverse();
        let ending_here = run.log.iter().rev().take_while(|it| it.end == run.base + at as u32);
        self.list.push(Checkpoint {
            offset: previous.end,
            seen: run.input.seen as u32,
            wrappers: ending_here.filter(|it| it.first == stacks[config.top].first).count(),
            frames: start..self.frames.len(),
            lexer,
            previous: Terminal { start: 0, end: 0, ..previous },
            notes: config.notes,
            credit: run.credit.steps_at(previous.end),
        });
        self.list.last()
    }

    /// Whether the same text would be parsed the same way from the newest checkpoint and `theirs`,
    /// as long as it reads no note in which they differ.
    pub(super) fn newest_matches(&self, others: &Checkpoints<S>, theirs: &Checkpoint<S>) -> bool {
        let Some(ours) = self.list.last() else { return false };
        let (our_stack, their_stack) = (self.stack(ours), others.stack(theirs));
        let is_alike = |(a, b): (&Saved, &Saved)| Saved { offset: b.offset, ..*a } == *b;
        // A frame that is empty in only one of them would shift where a node starts.
        let is_empty = |pair: &[Saved]| pair[0].offset == pair[1].offset;
        (ours.previous, ours.credit) == (theirs.previous, theirs.credit)
            && ours.lexer == theirs.lexer
            && our_stack.len() == their_stack.len()
            && our_stack.iter().zip(their_stack).all(is_alike)
            && our_stack[1..].windows(2).map(is_empty).eq(their_stack[1..].windows(2).map(is_empty))
    }

    /// Copies checkpoints from another parse. `moved` maps an offset there to one here.
    pub(super) fn adopt(
        &mut self,
        others: &Checkpoints<S>,
        which: Range<usize>,
        moved: impl Fn(u32) -> u32,
    ) {
        let seen_so_far = self.list.last().map_or(0, |last| last.seen);
        let adopted = &others.list[which];
        let Some((first, last)) = adopted.first().zip(adopted.last()) else { return };
        // Room for both halves and what comes between them.
        self.list.reserve((others.list.len() + 32).saturating_sub(self.list.len()));
        self.frames.reserve((others.frames.len() + 512).saturating_sub(self.frames.len()));
        let base = self.frames.len();
        let frames = others.frames[first.frames.start..last.frames.end].iter();
        self.frames.extend(frames.map(|it| Saved { offset: moved(it.offset), ..*it }));
        let moved_frame = |index: usize| index - first.frames.start + base;
        self.list.extend(adopted.iter().map(|theirs| Checkpoint {
            offset: moved(theirs.offset),
            seen: moved(theirs.seen).max(seen_so_far),
            frames: moved_frame(theirs.frames.start)..moved_frame(theirs.frames.end),
            ..theirs.clone()
        }));
    }

    /// Moves what the checkpoints from `seam` on have added to `theirs` on top of `ours`. Returns a
    /// store with just the checkpoints' notes, so that repeating this leaves nothing behind.
    pub(super) fn join_notes(
        &mut self,
        old: &Bindings,
        seam: usize,
        ours: Scope,
        theirs: Scope,
    ) -> Bindings {
        let (mut joined, mut from, mut notes) =
            (Bindings::default(), Scope::default(), Scope::default());
        for (index, checkpoint) in self.list.iter_mut().enumerate() {
            if index == seam {
                (notes, from) = (joined.replay(notes, old, from..ours), theirs);
            }
            notes = joined.replay(notes, old, from..checkpoint.notes);
            from = std::mem::replace(&mut checkpoint.notes, notes);
        }
        joined
    }

    /// Drops the checkpoints in a stretch of text, its ends included.
    pub(super) fn drop_within(&mut self, range: Range<u32>) {
        let start = self.list.partition_point(|it| it.offset < range.start);
        self.list.drain(start..self.list.partition_point(|it| it.offset <= range.end).max(start));
        self.frames.truncate(self.list.last().map_or(0, |last| last.frames.end));
    }

    /// Puts the parser at a checkpoint, and returns the token number of each frame.
    pub(super) fn resume(&self, checkpoint: &Checkpoint<S>, state: &mut State<S>) -> Vec<u32> {
        let (stack, mut top) = (self.stack(checkpoint), FrameId::GROUND);
        let mut numbers: Vec<u32> = Vec::with_capacity(stack.len());
        for (depth, &Saved { offset, scope, value, state: id }) in stack.iter().enumerate() {
            let follows_empty = depth > 1 && stack[depth - 1].offset == offset;
            let first = if follows_empty { numbers[depth - 1] } else { depth as u32 };
            numbers.push(first);
            top = state.stacks.push(Frame {
                parent: top,
                first,
                origin: offset,
                scope,
                value,
                state: id,
                below: state.stacks[top].state,
            });
        }
        let mut input =
            Input::new(checkpoint.previous, checkpoint.offset as usize, checkpoint.lexer.clone());
        input.seen = checkpoint.seen as usize;
        let config = Config { top, notes: checkpoint.notes };
        state.run = Run::new(input, config, stack.len() as u32 - 1, state.run.tree.take());
        state.run.credit = Credit::new(checkpoint.credit, checkpoint.offset);
        numbers
    }
}
