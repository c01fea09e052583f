//! Parsing on and making checkpoints, up to the first one that the old parse shares.

use std::sync::atomic::{AtomicBool, Ordering};

use super::checkpoint::{self, Checkpoint, DEEPEST};
use super::context;
use super::graft::Edited;
use crate::driver::Driver;
use crate::language::{Language, NameId, Scope, Stops, spacing};
use crate::machine::Progress;

/// Bytes between checkpoints.
pub(super) const SPACING: usize = 160;
/// Most reparses take no more tokens.
const USUAL_TOKENS: usize = 400;
/// Old checkpoints that the lexer is asked to stop at, ahead of the parser.
const WANTED: usize = 128;
/// Old checkpoints that are worth skipping on the way to text that reads a changed note.
const SHORTEST_SKIP: usize = 8;

pub(super) enum Setback {
    Cancelled,
    /// A decision has looked back past the start of the pass, and likely wants the text from here.
    NeedsTextFrom(u32),
    /// The builder should have had all of the root's children.
    NeedsWholeRoot,
    /// The old tree's height is only known roughly, so the depth limit calls for a fresh parse.
    NeedsFreshParse,
}

/// Where a pass has met the old parse.
pub(super) struct Meeting {
    /// The old checkpoint.
    pub(super) index: usize,
    /// The next one after which the text reads a note that has changed, and the notes there now.
    pub(super) next: Option<(usize, Scope)>,
    /// The names that the old scope is wrong about. The text does not ask about them any more.
    pub(super) outdated: Vec<NameId>,
}

pub(super) struct Pass<'a, 'b, L: Language> {
    pub(super) driver: Driver<'b, L>,
    pub(super) checkpoints: Vec<Checkpoint<L::LexerState>>,
    edited: Option<Edited<'a, L::LexerState>>,
    /// The offset of the checkpoint that the pass started from.
    resumed_at: Option<u32>,
    /// The end of the last stretch that one decision spans.
    spanned_to: Option<u32>,
    /// The first old checkpoint that may yet be met, and the first that the lexer has not heard of.
    next_old: usize,
    next_wanted: usize,
    /// Before this old checkpoint, notes and scopes are not worth comparing again.
    differs_to: usize,
    first_old: usize,
}

impl<'a, 'b, L: Language> Pass<'a, 'b, L> {
    pub(super) fn new(
        mut driver: Driver<'b, L>,
        edited: Option<Edited<'a, L::LexerState>>,
        resumed_at: Option<u32>,
    ) -> Self {
        driver.machine().reserve_tokens(USUAL_TOKENS);
        let next_old = edited.map_or(0, |it| {
            let end = it.replacement.old.end;
            let safe = end + spacing::in_sight(driver.machine().text(), it.shifted(end));
            let is_passed = |offset: u32| offset <= safe || Some(it.shifted(offset)) <= resumed_at;
            it.old.checkpoints.partition_point(|old| is_passed(old.offset))
        });
        Pass {
            driver,
            checkpoints: Vec::new(),
            edited,
            resumed_at,
            spanned_to: None,
            next_old,
            next_wanted: next_old,
            differs_to: 0,
            first_old: next_old,
        }
    }

    /// Parses until it meets the old parse, which is at its newest checkpoint, or else to the end.
    pub(super) fn parse(&mut self, cancel: &AtomicBool) -> Result<Option<Meeting>, Setback> {
        self.driver.machine().memory().record_under(Some(self.resumed_at.unwrap_or(0)));
        while !cancel.load(Ordering::Relaxed) {
            self.want_old_checkpoints();
            if self.next_stop().is_none() {
                self.driver.machine().refill_cache();
            }
            let (stop, machine) = (self.next_stop(), self.driver.machine());
            // Whatever lexes more tokens may make a stop, which the parser must not run past.
            let until = match stop {
                Some(offset) => machine.input().index_from(offset),
                None if machine.language().is_contextual() => machine.position() + 1,
                None => machine.input().tokens().len().max(machine.position() + 1),
            };
            let progress = machine.advance(until);
            match progress {
                Progress::Drained => return Ok(None),
                Progress::Stuck => self.driver.recover(),
                Progress::Arrived => self.driver.slide_window(),
            }
            self.drop_spanned(u32::MAX)?;
            if progress == Progress::Arrived
                && let Some(meeting) = self.stop()
            {
                return Ok(Some(meeting));
            }
        }
        Err(Setback::Cancelled)
    }

    /// Drops the checkpoints that decisions have reached across, as far as those start before `end`.
    pub(super) fn drop_spanned(&mut self, end: u32) -> Result<(), Setback> {
        let spans = self.stops().map(Stops::take_spans).unwrap_or_default();
        for span in spans.into_iter().filter(|span| span.start < end) {
            if let Some(start) = self.resumed_at.filter(|&offset| span.start <= offset) {
                let old = self.edited.map_or(&[][..], |it| &it.old.checkpoints);
                let weighed_at = self.stops().and_then(|stops| stops.weighed_at());
                let likely = match weighed_at.filter(|error| span.contains(error)) {
                    Some(error) => context::whole(old, start, error),
                    None => context::near(old, start),
                };
                return Err(Setback::NeedsTextFrom(span.start.min(likely)));
            }
            self.spanned_to = self.spanned_to.max(Some(span.end));
            checkpoint::drop_within(&mut self.checkpoints, span);
        }
        Ok(())
    }

    fn stops(&mut self) -> Option<&mut Stops<L::LexerState>> {
        self.driver.machine().input_mut().stops()
    }

    fn next_stop(&mut self) -> Option<u32> {
        self.stops()?.first()
    }

    fn want_old_checkpoints(&mut self) {
        let Some(edited) = self.edited.filter(|_| self.next_wanted < self.next_old + WANTED) else {
            return;
        };
        let more = edited.old.checkpoints.iter().skip(self.next_wanted).take(WANTED);
        self.stops().into_iter().for_each(|stops| {
            stops.want(more.clone().map(|it| edited.shifted(it.offset)));
        });
        self.next_wanted += WANTED;
    }

    /// Makes a checkpoint where the lexer stopped.
    fn stop(&mut self) -> Option<Meeting> {
        let (offset, machine) = (self.next_stop()?, self.driver.machine());
        // The stop that the parser was heading for is gone if the text has been lexed again.
        if machine.input().index_from(offset) > machine.position() {
            return None;
        }
        let (_, lexer) = machine.input_mut().stops()?.take_first()?;
        let previous = machine.token(machine.position() - 1);
        if previous.end != offset || Some(offset) <= self.spanned_to {
            return None;
        }
        let Some(ours) = Checkpoint::new(machine, lexer) else {
            // A token with no width may open each block, which leaves few places for a checkpoint.
            if machine.stack().take(DEEPEST).any(|frame| frame.has_no_width()) {
                self.stops()?.hurry();
            }
            return None;
        };
        machine.memory().record_under(Some(offset));
        let (ours, edited) = (&*self.checkpoints.push_mut(ours), self.edited?);
        let later = edited.old.checkpoints[self.next_old..].iter();
        self.next_old += later.take_while(|it| edited.shifted(it.offset) < offset).count();
        let theirs = edited.old.checkpoints.get(self.next_old)?;
        if edited.shifted(theirs.offset) != offset || !ours.matches(theirs) {
            return None;
        }
        let facts = |it: &Checkpoint<_>| (it.notes, it.top_level_scope(), it.lexer_scope());
        let (notes, scope, lexer_scope) = facts(ours);
        if facts(ours) != facts(theirs) && self.next_old < self.differs_to {
            return None;
        }
        let outdated = self.outdated_names(edited, scope, lexer_scope)?;
        Some(Meeting { index: self.next_old, next: self.next_reader(edited, notes)?, outdated })
    }

    /// The names in which our top-level scope and our lexer's differ from the old ones. `None` if
    /// the text asks about one of them later.
    fn outdated_names(
        &mut self,
        edited: Edited<'_, L::LexerState>,
        top_level: Option<Scope>,
        lexer_scope: Scope,
    ) -> Option<Vec<NameId>> {
        let (old, machine) = (edited.old, self.driver.machine());
        let theirs = &old.checkpoints[self.next_old];
        let facts = machine.memory().lexer_facts();
        let mut names = facts.differences(lexer_scope, theirs.lexer_scope()).into_names();
        if let Some((ours, theirs)) =
            top_level.zip(theirs.top_level_scope()).filter(|it| it.0 != it.1)
        {
            if !machine.language().only_extends_top_level() {
                return None;
            }
            names.extend(machine.memory().scopes().differences(ours, theirs).into_names());
        }
        let Some(end) = names.iter().map(|&name| old.last_asked.of(name)).max() else {
            return Some(names);
        };
        let next = old.checkpoints.partition_point(|it| it.offset < end);
        if next > self.next_old {
            self.compare_again_at(next);
            return None;
        }
        Some(names)
    }

    /// The old checkpoint after which the text next reads a note that differs in `ours`, if there is
    /// one, with the notes there. `None` if it is too near to skip to.
    fn next_reader(
        &mut self,
        edited: Edited<'_, L::LexerState>,
        ours: Scope,
    ) -> Option<Option<(usize, Scope)>> {
        let (old, notes) = (edited.old, self.driver.machine().memory().notes());
        let theirs = &old.checkpoints[self.next_old];
        let changed = notes.differences(ours, theirs.notes);
        let later = &old.reads[old.reads_within(theirs.offset..u32::MAX)];
        let Some(read) = changed.first_among(later) else { return Some(None) };
        let next = old.checkpoints.partition_point(|it| it.offset <= read.since) - 1;
        if edited.may_skip && next >= self.next_old + SHORTEST_SKIP {
            return Some(Some((next, changed.applied(notes, old.checkpoints[next].notes))));
        }
        self.compare_again_at(next + 1);
        None
    }

    /// A comparison takes longer, the further the pass has come, so they get rarer.
    fn compare_again_at(&mut self, index: usize) {
        self.differs_to = index.max(self.next_old + (self.next_old - self.first_old) / 4);
    }
}
