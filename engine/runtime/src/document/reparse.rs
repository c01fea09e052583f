//! One pass from a checkpoint before an edit to the first one after it that the old parse shares.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};

use super::checkpoint::{Checkpoint, Checkpoints};
use super::graft::Edited;
use super::{Cancelled, Parsed};
use crate::Options;
use crate::language::{Language, Scope};
use crate::machine::{Engine, Pauses, Progress, State, spacing};
use crate::raw::StartInfo;
use crate::tree::TreeBuilder;

/// Bytes between checkpoints.
const SPACING: usize = 160;
/// Old checkpoints that the lexer stops at. If none of them is met, the new ones are kept.
const MOST_WANTED: usize = 1 << 16;
/// How often a pass compares its notes with the old ones. Each time scans all the old reads.
const MOST_NOTE_COMPARISONS: u32 = 16;

pub(super) struct Job<'a, L: Language> {
    pub(super) language: &'a L,
    pub(super) text: &'a str,
    pub(super) options: &'a Options,
    pub(super) start: &'a StartInfo,
    pub(super) cancel: &'a AtomicBool,
}

enum Setback {
    Cancelled,
    /// A decision looked back to this offset, or further if the pass started there.
    NeedsTextFrom(u32),
    /// The old tree's height is only known roughly, so the depth limit calls for a fresh parse.
    TooDeep,
}

struct Pass<'a, 'b, L: Language> {
    engine: Engine<'b, L>,
    edited: Option<&'a Edited<'a, L::LexerState>>,
    checkpoints: Checkpoints<L::LexerState>,
    /// The offset of the checkpoint that the pass started from.
    resumed_at: Option<u32>,
    entangled_to: Option<u32>,
    /// The first old checkpoint that may yet be met.
    next_old: usize,
    /// Up to this old offset, the text reads notes that have changed.
    notes_matter_to: Option<u32>,
    note_comparisons: u32,
}

impl<L: Language> Job<'_, L> {
    /// Returns the parse, and the stretch of text that was parsed for it.
    pub(super) fn run(
        &self,
        mut edited: Option<&Edited<'_, L::LexerState>>,
    ) -> Result<(Parsed<L::LexerState>, Range<u32>), Cancelled> {
        let mut usable = edited.map_or(0, |it| {
            it.old.checkpoints.list.partition_point(|at| at.seen <= it.replaced.start)
        });
        for attempt in 0u32.. {
            match self.attempt(edited, usable) {
                Ok(done) => return Ok(done),
                Err(Setback::Cancelled) => break,
                Err(Setback::TooDeep) => (edited, usable) = (None, 0),
                Err(Setback::NeedsTextFrom(offset)) => {
                    let before = edited.map_or(0, |it| {
                        it.old.checkpoints.list.partition_point(|at| at.offset < offset)
                    });
                    usable = before.min(usable.saturating_sub(4 << (2 * attempt).min(24)));
                }
            }
        }
        Err(Cancelled)
    }

    /// Starts from the last of the first `usable` old checkpoints.
    fn attempt(
        &self,
        edited: Option<&Edited<'_, L::LexerState>>,
        usable: usize,
    ) -> Result<(Parsed<L::LexerState>, Range<u32>), Setback> {
        let mut state = State::new(self.start, Some(TreeBuilder::new(self.options.max_depth)));
        let (mut checkpoints, mut pauses) =
            (Checkpoints::default(), Pauses { spacing: SPACING, ..Pauses::default() });
        let (mut resumed_at, mut next_old) = (None, 0);
        if let Some(edited) = edited {
            let old = edited.old;
            state.memory = old.memory.clone();
            if let Some(checkpoint) = old.checkpoints.list[..usable].last() {
                let numbers = old.checkpoints.resume(checkpoint, &mut state);
                state
                    .run
                    .tree
                    .iter_mut()
                    .for_each(|tree| old.cut(checkpoint).restore(tree, &numbers));
                checkpoints.adopt(&old.checkpoints, 0..usable, |offset| offset);
                resumed_at = Some(checkpoint.offset);
            }
            // Indentation is read from the text before a token, so that must be unchanged too.
            let safe = edited.replaced.end + spacing::LONGEST_LINE as u32;
            next_old = old.checkpoints.list.partition_point(|it| it.offset <= safe);
            let wanted = old.checkpoints.list[next_old..].iter().take(MOST_WANTED).rev();
            pauses.wanted = wanted.map(|it| edited.shifted(it.offset)).collect();
        }
        state.run.input.pauses = Some(pauses);
        state.memory.notes.since = Some(resumed_at.unwrap_or(0));
        let engine = Engine::new(self.language, self.text, self.options, &mut state);
        let mut pass = Pass {
            engine,
            edited,
            checkpoints,
            resumed_at,
            entangled_to: None,
            next_old,
            notes_matter_to: None,
            note_comparisons: 0,
        };
        let met = pass.parse(self.cancel)?;
        pass.finish(met, self.start)
    }
}

impl<L: Language> Pass<'_, '_, L> {
    /// Returns the old checkpoint at which it stopped, if it did before the end.
    fn parse(&mut self, cancel: &AtomicBool) -> Result<Option<usize>, Setback> {
        while !cancel.load(Ordering::Relaxed) {
            if self.pauses().made.is_empty() {
                self.engine.reach(self.engine.state.run.input.tokens.len());
            }
            let pause = self.pauses().made.front().map(|&(offset, _)| offset);
            let until = pause.map_or(usize::MAX, |offset| self.engine.index_from(offset));
            let progress = self.engine.advance(until);
            match progress {
                Progress::Drained => return Ok(None),
                Progress::Stuck => self.engine.recover(),
                Progress::Arrived => self.engine.slide_window(),
            }
            self.untangle()?;
            if progress == Progress::Arrived
                && let Some(met) = self.pause()
            {
                return Ok(Some(met));
            }
        }
        Err(Setback::Cancelled)
    }

    fn pauses(&mut self) -> &mut Pauses<L::LexerState> {
        self.engine.state.run.input.pauses.get_or_insert_default()
    }

    /// Drops the checkpoints that decisions have reached across.
    fn untangle(&mut self) -> Result<(), Setback> {
        for range in std::mem::take(&mut self.pauses().entangled) {
            if self.resumed_at.is_some_and(|offset| range.start <= offset) {
                return Err(Setback::NeedsTextFrom(range.start));
            }
            self.entangled_to = self.entangled_to.max(Some(range.end));
            self.checkpoints.drop_within(range);
        }
        Ok(())
    }

    /// Makes a checkpoint where the lexer paused. Returns the old one that it matches.
    fn pause(&mut self) -> Option<usize> {
        let (offset, lexer) = self.pauses().made.pop_front()?;
        if self.engine.token(self.engine.position() - 1).end != offset
            || Some(offset) <= self.entangled_to
        {
            return None;
        }
        let notes = self.checkpoints.record(&self.engine, lexer)?.notes;
        self.engine.state.memory.notes.since = Some(offset);
        let edited = self.edited?;
        let old = &edited.old.checkpoints;
        self.next_old += old.list[self.next_old..]
            .iter()
            .take_while(|it| edited.shifted(it.offset) < offset)
            .count();
        let theirs =
            old.list.get(self.next_old).filter(|it| edited.shifted(it.offset) == offset)?;
        let is_met =
            self.checkpoints.newest_matches(old, theirs) && self.notes_agree(notes, old, theirs);
        is_met.then_some(self.next_old)
    }

    /// Whether all that the old parse read of the notes after `theirs` is the same in `ours`.
    fn notes_agree(
        &mut self,
        ours: Scope,
        old: &Checkpoints<L::LexerState>,
        theirs: &Checkpoint<L::LexerState>,
    ) -> bool {
        if ours == theirs.notes {
            return true;
        }
        if Some(theirs.offset) <= self.notes_matter_to
            || self.note_comparisons == MOST_NOTE_COMPARISONS
        {
            return false;
        }
        self.note_comparisons += 1;
        let changed = self.engine.state.memory.notes.facts.differences(ours, theirs.notes);
        let reads =
            old.reads.iter().filter(|it| it.since >= theirs.offset && changed.contains(&it.name));
        self.notes_matter_to = reads.map(|it| it.since).max();
        self.notes_matter_to.is_none()
    }

    fn finish(
        mut self,
        met: Option<usize>,
        start: &StartInfo,
    ) -> Result<(Parsed<L::LexerState>, Range<u32>), Setback> {
        let mut reparsed = self.resumed_at.unwrap_or(0)..self.engine.text.len() as u32;
        match self.edited.zip(met) {
            Some((edited, met)) => {
                let at = self.engine.position();
                reparsed.end = self.engine.token(at - 1).end;
                self.engine.commit(at, reparsed.end);
                // What the lexer has seen further on, the old parse has dealt with.
                self.pauses().entangled.retain(|range| range.start < reparsed.end);
                self.untangle()?;
                edited.graft(met, &mut self.engine, &mut self.checkpoints);
            }
            None => self.engine.commit_all(start.node),
        }
        self.untangle()?;
        let is_too_deep =
            self.engine.state.run.tree.as_ref().is_some_and(|tree| tree.too_deep_at.is_some());
        if is_too_deep && self.edited.is_some() {
            return Err(Setback::TooDeep);
        } else if is_too_deep {
            self.checkpoints = Checkpoints::default();
        }
        if let Some(edited) = self.edited {
            let earlier = edited
                .old
                .parse
                .diagnostics()
                .iter()
                .take_while(|it| it.range.start() < reparsed.start.into());
            self.engine.state.run.input.diagnostics.extend(earlier.cloned());
        }
        let (parse, height) = self.engine.result(start.node);
        let mut memory = std::mem::take(&mut self.engine.state.memory);
        memory.notes.since = None;
        memory.names.settle();
        self.checkpoints.reads = std::mem::take(&mut memory.notes.reads);
        if let Some(edited) = self.edited {
            self.checkpoints.reads.extend(edited.reads_outside(reparsed.start, met));
        }
        let fresh_size = self.edited.map_or(memory.size(), |edited| edited.old.fresh_size);
        Ok((Parsed { parse, height, checkpoints: self.checkpoints, memory, fresh_size }, reparsed))
    }
}
