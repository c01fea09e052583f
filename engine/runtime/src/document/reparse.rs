//! One pass from a checkpoint before an edit to the first one after it that the old parse shares.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};

use super::checkpoint::{Checkpoint, Checkpoints, DEEPEST};
use super::graft::Edited;
use super::{Cancelled, Parsed};
use crate::Options;
use crate::driver::Driver;
use crate::language::{Input, Language, Memory, Scope, Stops, spacing};
use crate::machine::{Machine, Progress, State};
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
    driver: Driver<'b, L>,
    edited: Option<&'a Edited<'a, L::LexerState>>,
    checkpoints: Checkpoints<L::LexerState>,
    /// The offset of the checkpoint that the pass started from.
    resumed_at: Option<u32>,
    /// The end of the last stretch that one decision spans.
    spanned_to: Option<u32>,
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
        let mut tree = TreeBuilder::new(self.options.max_depth);
        let (mut checkpoints, mut wanted, mut next_old) = (Checkpoints::default(), Vec::new(), 0);
        if let Some(edited) = edited {
            // Indentation is read from the text before a token, so that must be unchanged too.
            let safe = edited.replaced.end + spacing::LONGEST_LINE as u32;
            let list = &edited.old.checkpoints.list;
            next_old = list.partition_point(|it| it.offset <= safe);
            let later = list[next_old..].iter().take(MOST_WANTED);
            wanted = later.map(|it| edited.shifted(it.offset)).collect();
        }
        let stopping = |input: Input<L::LexerState>| input.with_stops(Stops::new(SPACING, wanted));
        let resumed =
            edited.and_then(|it| Some((it.old, it.old.checkpoints.list[..usable].last()?)));
        let resumed_at = resumed.map(|(_, checkpoint)| checkpoint.offset);
        let mut memory = edited.map_or_else(Memory::default, |it| it.old.memory.clone());
        memory.record_under(Some(resumed_at.unwrap_or(0)));
        let mut state = match resumed {
            Some((old, checkpoint)) => {
                let (state, numbers) = old.checkpoints.resume(checkpoint, memory, stopping);
                old.cut(checkpoint).restore(&mut tree, &numbers);
                checkpoints.adopt(&old.checkpoints, 0..usable, |offset| offset);
                state
            }
            None => State::new(self.start.state, stopping(Input::from_start()), memory),
        };
        let machine = Machine::new(self.language, self.text, self.options, &mut state);
        let driver = Driver::new(machine, Some(&mut tree));
        let mut pass = Pass {
            driver,
            edited,
            checkpoints,
            resumed_at,
            spanned_to: None,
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
            if self.next_stop().is_none() {
                let machine = self.driver.machine();
                machine.reach(machine.input().tokens().len());
            }
            let (stop, machine) = (self.next_stop(), self.driver.machine());
            let until = stop.map_or(usize::MAX, |offset| machine.input().index_from(offset));
            let progress = machine.advance(until);
            match progress {
                Progress::Drained => return Ok(None),
                Progress::Stuck => self.driver.recover(),
                Progress::Arrived => self.driver.slide_window(),
            }
            self.drop_spanned(u32::MAX)?;
            if progress == Progress::Arrived
                && let Some(met) = self.stop()
            {
                return Ok(Some(met));
            }
        }
        Err(Setback::Cancelled)
    }

    fn stops(&mut self) -> Option<&mut Stops<L::LexerState>> {
        self.driver.machine().input_mut().stops()
    }

    fn next_stop(&mut self) -> Option<u32> {
        self.stops()?.first()
    }

    /// Drops the checkpoints that decisions have reached across, as far as those start before `end`.
    fn drop_spanned(&mut self, end: u32) -> Result<(), Setback> {
        let spans = self.stops().map(Stops::take_spans).unwrap_or_default();
        for span in spans.into_iter().filter(|span| span.start < end) {
            if self.resumed_at.is_some_and(|offset| span.start <= offset) {
                return Err(Setback::NeedsTextFrom(span.start));
            }
            self.spanned_to = self.spanned_to.max(Some(span.end));
            self.checkpoints.drop_within(span);
        }
        Ok(())
    }

    /// Makes a checkpoint where the lexer stopped. Returns the old one that it matches.
    fn stop(&mut self) -> Option<usize> {
        let (offset, machine) = (self.next_stop()?, self.driver.machine());
        // The stop that the parser was heading for is gone if the text has been cut again.
        if machine.input().index_from(offset) > machine.position() {
            return None;
        }
        let (_, lexer) = machine.input_mut().stops()?.take_first()?;
        let previous = machine.token(machine.position() - 1);
        if previous.end != offset || Some(offset) <= self.spanned_to {
            return None;
        }
        let Some(notes) = self.checkpoints.record(machine, lexer).map(|it| it.notes) else {
            // A token with no width may open each block, which leaves few places for a checkpoint.
            if machine.stack().take(DEEPEST).any(|frame| frame.has_no_width()) {
                self.stops()?.hurry();
            }
            return None;
        };
        machine.memory().record_under(Some(offset));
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
        let changed = self.driver.machine().memory().notes().differences(ours, theirs.notes);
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
        let machine = self.driver.machine();
        let mut reparsed = self.resumed_at.unwrap_or(0)..machine.text().len() as u32;
        match self.edited.zip(met) {
            Some((edited, met)) => {
                let at = machine.position();
                reparsed.end = machine.token(at - 1).end;
                self.driver.commit(at, reparsed.end);
                // What the lexer has seen further on, the old parse has dealt with.
                self.drop_spanned(reparsed.end)?;
                edited.graft(met, &mut self.driver, &mut self.checkpoints);
            }
            None => self.driver.commit_all(start.node),
        }
        self.drop_spanned(u32::MAX)?;
        let is_too_deep = self.driver.too_deep_at().is_some();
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
            self.driver.machine().diagnostics().extend(earlier.cloned());
        }
        let (parse, height) = self.driver.result(start.node);
        let mut memory = std::mem::take(self.driver.machine().memory());
        self.checkpoints.reads = memory.settle();
        if let Some(edited) = self.edited {
            self.checkpoints.reads.extend(edited.reads_outside(reparsed.start, met));
        }
        let fresh_size = self.edited.map_or(memory.size(), |edited| edited.old.fresh_size);
        Ok((Parsed { parse, height, checkpoints: self.checkpoints, memory, fresh_size }, reparsed))
    }
}
