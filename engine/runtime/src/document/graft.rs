//! Taking over from the old parse what lies between the stretches that are parsed anew.

use text_size::{TextRange, TextSize};

use super::checkpoint::{Checkpoint, Stack};
use super::parsed::{Parsed, ReplacedRange, Stretch};
use super::splice::{Child, Cut};
use crate::Diagnostic;
use crate::language::{Language, Read, Scope};
use crate::machine::{Frame, Machine};
use crate::tree::TreeBuilder;

/// An old parse, and what has become of its text.
pub(super) struct Edited<'a, S> {
    pub(super) old: &'a Parsed<S>,
    pub(super) replacement: &'a ReplacedRange,
    /// Whether the builder may do without the root's first children, and a pass may end early for
    /// another to start where a changed note is next read. Either can turn out not to work.
    pub(super) may_skip: bool,
}

impl<S> Clone for Edited<'_, S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S> Copy for Edited<'_, S> {}

/// A checkpoint in the new text, with the old tree's cut there and the new parse's stack.
pub(super) struct Joint<'a, S> {
    pub(super) checkpoint: Checkpoint<S>,
    pub(super) cut: Cut<'a>,
    pub(super) stack: Stack,
    /// The old checkpoint.
    pub(super) index: usize,
}

impl<'a, S: Clone + Default + Eq> Edited<'a, S> {
    pub(super) fn shifted(&self, offset: u32) -> u32 {
        self.replacement.shifted(offset)
    }

    /// Takes the tree up to an old checkpoint before the edit, but for so many of the root's children.
    pub(super) fn start_at(&self, index: usize, tree: &mut TreeBuilder) -> (Joint<'a, S>, usize) {
        let (cut, checkpoint) = (self.old.cut(index), self.old.checkpoints[index].clone());
        let stack = Stack::new(cut.stack.clone(), &[], 0);
        let head = if self.may_skip { cut.head() } else { Child::default() };
        cut.restore(tree, &stack, head);
        tree.start_at(checkpoint.offset);
        (Joint { checkpoint, cut, stack, index }, head.index)
    }

    /// The machine is at `checkpoint`, which matches the old one at `index`.
    pub(super) fn joint<L: Language>(
        &self,
        machine: &mut Machine<'_, L>,
        checkpoint: Checkpoint<S>,
        index: usize,
    ) -> Joint<'a, S> {
        let mut frames: Vec<Frame> = machine.stack().collect();
        frames.reverse();
        let (numbers, at) = (frames.iter().map(|frame| frame.first).collect(), machine.position());
        let frames = frames.into_iter().filter_map(Frame::saved).collect();
        let stack = Stack { frames, numbers, last: machine.number(at - 1) };
        Joint { checkpoint, cut: self.old.cut(index), stack, index }
    }

    /// Takes the tree and the records from a joint up to a later checkpoint, which gets `notes`.
    pub(super) fn skip(
        &self,
        from: &Joint<'a, S>,
        (index, notes): (usize, Scope),
        tree: &mut TreeBuilder,
        stretch: &mut Stretch<S>,
    ) -> Joint<'a, S> {
        let (old, skipped) = (self.old, &self.old.checkpoints[from.index + 1..=index]);
        let moved = |it: &Checkpoint<S>| {
            let mut moved = it.clone();
            moved.offset = self.shifted(it.offset);
            moved.seen = self.shifted(it.seen).max(from.checkpoint.seen);
            moved
        };
        stretch.checkpoints.extend(skipped.iter().map(moved));
        stretch.seams.push((stretch.checkpoints.len(), notes));
        let between = old.checkpoints[from.index].offset..old.checkpoints[index].offset;
        let reads = old.reads[old.reads_within(between)].iter();
        stretch.reads.extend(reads.map(|&it| Read { since: self.shifted(it.since), ..it }));

        let (cut, mut checkpoint) = (old.cut(index), moved(&old.checkpoints[index]));
        checkpoint.notes = notes;
        let kept = skipped.iter().map(|it| usize::from(it.inherited)).min().unwrap_or(0);
        let frames = cut.stack.iter().enumerate().map(|(depth, frame)| match depth < kept {
            true => frame.at(from.stack.frames[depth].offset),
            false => frame.at(self.shifted(frame.offset)),
        });
        let stack = Stack::new(frames.collect(), &from.stack.numbers[..kept], from.stack.last + 1);
        cut.restore_after(tree, &stack, (&from.cut, &from.stack));
        tree.start_at(checkpoint.offset);
        Joint { checkpoint, cut, stack, index }
    }

    /// The old errors from a joint up to an old offset.
    pub(super) fn errors_after(
        &self,
        joint: &Joint<'a, S>,
        end: u32,
    ) -> impl Iterator<Item = Diagnostic> {
        let start = self.old.checkpoints[joint.index].offset;
        // Anything later that points before the checkpoint points at the start of one of its frames.
        let moved = move |offset: u32| match offset >= start {
            true => self.shifted(offset),
            false => {
                let below = joint.cut.stack[1..].iter().take_while(|it| it.offset <= offset);
                joint.stack.frames[below.count()].offset
            }
        };
        let errors = self.old.parse.diagnostics().iter();
        let later = errors.filter(move |it| (start..end).contains(&it.range.start().into()));
        later.map(move |it| moved_diagnostic(it.clone(), moved))
    }
}

fn moved_diagnostic(mut diagnostic: Diagnostic, moved: impl Fn(u32) -> u32) -> Diagnostic {
    let start = |offset: TextSize| TextSize::from(moved(offset.into()));
    let repairs = std::iter::once(&mut diagnostic.repair).chain(&mut diagnostic.alternatives);
    let edits = repairs.flat_map(|repair| &mut repair.edits).map(|edit| &mut edit.range);
    let related = diagnostic.related.iter_mut().map(|related| &mut related.range);
    for range in edits.chain(related).chain([&mut diagnostic.range]) {
        *range = TextRange::at(start(range.start()), range.len());
    }
    diagnostic.stack.iter_mut().for_each(|entry| entry.start = start(entry.start));
    diagnostic
}
