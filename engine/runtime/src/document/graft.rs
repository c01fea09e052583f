//! Joining a new parse to the rest of the old one, at a checkpoint that they share.

use std::ops::Range;

use text_size::{TextRange, TextSize};

use super::Parsed;
use super::checkpoint::Checkpoints;
use crate::Diagnostic;
use crate::driver::Driver;
use crate::language::{Language, Read};
use crate::machine::Frame;

/// An old parse, and which of its text has been replaced by how many bytes.
pub(super) struct Edited<'a, S> {
    pub(super) old: &'a Parsed<S>,
    pub(super) replaced: Range<u32>,
    pub(super) new_len: u32,
}

impl<S: Clone + Default + Eq> Edited<'_, S> {
    /// Where an old offset after the edit is now.
    pub(super) fn shifted(&self, offset: u32) -> u32 {
        offset - self.replaced.end + self.replaced.start + self.new_len
    }

    /// The old reads of notes before an offset, and from the old checkpoint `met` on.
    pub(super) fn reads_outside(
        &self,
        start: u32,
        met: Option<usize>,
    ) -> impl Iterator<Item = Read> {
        let old = &self.old.checkpoints;
        let end = met.map_or(u32::MAX, |met| old.list[met].offset);
        old.reads.iter().filter_map(move |&read| match read.since {
            since if since >= end => Some(Read { since: self.shifted(since), ..read }),
            since => (since < start).then_some(read),
        })
    }

    /// Takes the rest of the tree, the errors and the checkpoints from the old checkpoint `met` on.
    /// The driver has committed all before it.
    pub(super) fn graft<L: Language<LexerState = S>>(
        &self,
        met: usize,
        driver: &mut Driver<'_, L>,
        checkpoints: &mut Checkpoints<S>,
    ) {
        let (old, machine) = (self.old, driver.machine());
        let (theirs, offset) =
            (&old.checkpoints.list[met], machine.token(machine.position() - 1).end);
        let (mut frames, our_notes): (Vec<Frame>, _) = (machine.stack().collect(), machine.notes());
        frames.reverse();
        let numbers: Vec<u32> = frames.iter().map(|frame| frame.first).collect();
        driver.tree().into_iter().for_each(|tree| old.cut(theirs).graft(tree, &numbers));

        // Anything later that points before the checkpoint points at the start of one of its frames.
        let their_stack = old.checkpoints.stack(theirs);
        let moved = |old_offset: u32| match old_offset >= theirs.offset {
            true => self.shifted(old_offset),
            false => frames
                [their_stack[1..].iter().take_while(|it| it.offset <= old_offset).count()]
            .offset(),
        };
        let diagnostics = driver.machine().diagnostics();
        diagnostics.retain(|it| it.range.start() < offset.into());
        let later =
            old.parse.diagnostics().iter().filter(|it| it.range.start() >= theirs.offset.into());
        diagnostics.extend(later.map(|it| moved_diagnostic(it.clone(), moved)));
        let seam = checkpoints.list.len();
        checkpoints.adopt(&old.checkpoints, met + 1..old.checkpoints.list.len(), moved);
        if our_notes != theirs.notes {
            let facts = driver.machine().memory().notes();
            *facts = checkpoints.join_notes(facts, seam, our_notes, theirs.notes);
        }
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
