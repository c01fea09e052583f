//! A parse with all that a reparse needs, and how a reparse changes that in place.

use std::ops::Range;

use super::checkpoint::{self, Checkpoint};
use super::outdated::{LastAsked, Outdated};
use crate::Parse;
use crate::language::{Asked, Memory, Read, Scope};
use crate::tree::TreeBuilder;

/// Names and scopes that edits have left behind are dropped by a fresh parse, once they number
/// this many more than the text's own.
pub(super) const MOST_STALE: usize = 4096;

#[derive(Clone)]
pub(super) struct Parsed<S> {
    /// With the errors as the parser has found them, which is how a reparse needs them.
    pub(super) parse: Parse,
    /// The tree is no higher than this.
    pub(super) height: u32,
    pub(super) checkpoints: Vec<Checkpoint<S>>,
    /// Where notes were asked for, in order.
    pub(super) reads: Vec<Read>,
    pub(super) last_asked: LastAsked,
    pub(super) outdated: Outdated,
    pub(super) memory: Memory,
    /// The size of the memory after the last fresh parse.
    fresh_size: usize,
    pub(super) spare_tree: SpareTree,
}

/// The last reparse's builder, whose caches take time to set up. A clone does without.
#[derive(Default)]
pub(super) struct SpareTree(pub(super) Option<TreeBuilder>);

impl Clone for SpareTree {
    fn clone(&self) -> SpareTree {
        SpareTree(None)
    }
}

/// Which of a text has been replaced, by how many bytes.
#[derive(Clone, Default)]
pub(super) struct ReplacedRange {
    pub(super) old: Range<u32>,
    pub(super) new_len: u32,
}

impl ReplacedRange {
    pub(super) fn new(old: Range<usize>, new_len: usize) -> ReplacedRange {
        ReplacedRange { old: old.start as u32..old.end as u32, new_len: new_len as u32 }
    }

    /// Where an old offset after the edit is now.
    #[inline]
    pub(super) fn shifted(&self, offset: u32) -> u32 {
        offset - self.old.end + self.old.start + self.new_len
    }

    /// The same for any offset. One that is at the edit's start or inside it goes to the start.
    #[inline]
    pub(super) fn moved(&self, offset: u32) -> u32 {
        let is_after = offset >= self.old.end && offset > self.old.start;
        if is_after { self.shifted(offset) } else { offset.min(self.old.start) }
    }
}

/// What a reparse has found. Nothing has changed until it is applied, so it can be cancelled.
pub(super) struct Update<S> {
    pub(super) parse: Parse,
    pub(super) height: u32,
    pub(super) stretch: Stretch<S>,
    /// Set if nothing old was used.
    pub(super) fresh_memory: Option<Memory>,
}

/// The records of the text between the old checkpoints that a reparse starts and ends at.
#[derive(Default)]
pub(super) struct Stretch<S> {
    pub(super) replacement: ReplacedRange,
    /// The old checkpoints that it replaces.
    pub(super) replaced: Range<usize>,
    /// The old offsets of its ends.
    pub(super) between: Range<u32>,
    pub(super) checkpoints: Vec<Checkpoint<S>>,
    pub(super) reads: Vec<Read>,
    /// The names that scopes were asked about, with the checkpoint before the last question.
    pub(super) asked: Asked,
    /// For the whole text.
    pub(super) outdated: Outdated,
    /// For [`checkpoint::join_notes`], counted from its first checkpoint.
    pub(super) seams: Vec<(usize, Scope)>,
    /// The parts of it that were parsed.
    pub(super) reparsed: Vec<Range<u32>>,
}

impl<S> Parsed<S> {
    pub(super) fn new(update: Update<S>) -> Parsed<S> {
        let Update { parse, height, stretch, fresh_memory } = update;
        let (Stretch { checkpoints, reads, asked, outdated, .. }, memory) =
            (stretch, fresh_memory.unwrap_or_default());
        let (fresh_size, spare_tree) = (memory.size(), SpareTree::default());
        let mut last_asked = LastAsked::default();
        last_asked.update(&ReplacedRange::default(), asked);
        Parsed {
            parse,
            height,
            checkpoints,
            reads,
            last_asked,
            outdated,
            memory,
            fresh_size,
            spare_tree,
        }
    }

    /// False if it is time for a fresh parse.
    pub(super) fn is_reusable(&self) -> bool {
        !self.checkpoints.is_empty() && self.memory.size() <= 2 * self.fresh_size + MOST_STALE
    }

    /// The indices of the reads in a stretch of the text.
    pub(super) fn reads_within(&self, offsets: Range<u32>) -> Range<usize> {
        let before = |offset: u32| self.reads.partition_point(|it| it.since < offset);
        before(offsets.start)..before(offsets.end)
    }

    pub(super) fn apply(&mut self, update: Update<S>) {
        if update.fresh_memory.is_some() {
            return *self = Parsed::new(update);
        }
        let Stretch {
            replacement,
            replaced,
            between,
            checkpoints,
            reads,
            asked,
            outdated,
            mut seams,
            ..
        } = update.stretch;
        (self.parse, self.height, self.outdated) = (update.parse, update.height, outdated);
        self.last_asked.update(&replacement, asked);

        let (stale, first) = (self.reads_within(between), replaced.start);
        self.reads[stale.end..].iter_mut().for_each(|it| it.since = replacement.shifted(it.since));
        self.reads.splice(stale, reads);

        let seen_so_far = checkpoints.last().map_or(0, |last| last.seen);
        for later in &mut self.checkpoints[replaced.end..] {
            later.offset = replacement.shifted(later.offset);
            later.seen = replacement.shifted(later.seen).max(seen_so_far);
        }
        self.checkpoints.splice(replaced, checkpoints);

        if !seams.is_empty() {
            seams.iter_mut().for_each(|seam| seam.0 += first);
            let notes = self.memory.notes();
            *notes = checkpoint::join_notes(&mut self.checkpoints, notes, &seams);
        }
    }
}
