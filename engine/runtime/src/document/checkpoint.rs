//! Places between two tokens at which a parse can be taken up again, or met by a later one.

use std::ops::Range;

use crate::language::{Bindings, Input, Language, Memory, Read, Scope};
use crate::machine::{Bookmark, Frame, Machine, SavedFrame, State};

/// A deeper stack would make checkpoints outweigh the text.
pub(super) const DEEPEST: usize = 96;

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
    pub(super) notes: Scope,
    bookmark: Bookmark<S>,
}

#[derive(Clone, Default)]
pub(super) struct Checkpoints<S> {
    pub(super) list: Vec<Checkpoint<S>>,
    frames: Vec<SavedFrame>,
    pub(super) reads: Vec<Read>,
}

impl<S: Clone + Default + Eq> Checkpoints<S> {
    /// The checkpoint's stack, from the start state up.
    pub(super) fn stack(&self, checkpoint: &Checkpoint<S>) -> &[SavedFrame] {
        &self.frames[checkpoint.frames.clone()]
    }

    /// Adds the parser's current position, unless the tree could not be cut there again.
    pub(super) fn record<L>(&mut self, machine: &Machine<'_, L>, lexer: S) -> Option<&Checkpoint<S>>
    where
        L: Language<LexerState = S>,
    {
        let start = self.frames.len();
        for (depth, frame) in machine.stack().map(Frame::saved).enumerate() {
            let Some(frame) = frame.filter(|_| depth < DEEPEST) else {
                self.frames.truncate(start);
                return None;
            };
            self.frames.push(frame);
        }
        self.frames[start..].reverse();
        self.list.push(Checkpoint {
            offset: machine.token(machine.position() - 1).end,
            seen: machine.input().seen() as u32,
            wrappers: machine.nodes_of_top_frame(),
            frames: start..self.frames.len(),
            notes: machine.notes(),
            bookmark: machine.bookmark(lexer),
        });
        self.list.last()
    }

    /// Whether the same text would be parsed the same way from the newest checkpoint and `theirs`,
    /// as long as it reads no note in which they differ.
    pub(super) fn newest_matches(&self, others: &Checkpoints<S>, theirs: &Checkpoint<S>) -> bool {
        let Some(ours) = self.list.last() else { return false };
        let (our_stack, their_stack) = (self.stack(ours), others.stack(theirs));
        let is_alike = |(a, b): (&SavedFrame, &SavedFrame)| a.at(b.offset) == *b;
        // A frame that is empty in only one of them would shift where a node starts.
        let is_empty = |pair: &[SavedFrame]| pair[0].offset == pair[1].offset;
        ours.bookmark == theirs.bookmark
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
        self.frames.extend(frames.map(|it| it.at(moved(it.offset))));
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

    /// The parser at a checkpoint, and the token number of each frame. `adjust` sets up its input.
    pub(super) fn resume(
        &self,
        checkpoint: &Checkpoint<S>,
        memory: Memory,
        adjust: impl FnOnce(Input<S>) -> Input<S>,
    ) -> (State<S>, Vec<u32>) {
        let Checkpoint { offset, seen, notes, ref bookmark, .. } = *checkpoint;
        let input = adjust(bookmark.input(offset).having_seen(seen as usize));
        bookmark.resume((self.stack(checkpoint), notes), input, memory)
    }
}
