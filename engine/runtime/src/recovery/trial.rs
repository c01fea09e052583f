//! Writing a fix into the window, and parsing on to see how far it gets.

use std::ops::Range;

use super::search::Search;
use super::{Fix, costs};
use crate::language::{Change, Language};
use crate::machine::{Config, Engine, Moment, Progress, Reduced, Terminal};
use crate::table::lookup::Class;

/// A trial that has stopped this often to choose other readings has gone far enough.
const MOST_REREADINGS: usize = 12;
const REREADING_STEPS: usize = 600;

/// The window from `start` on, as it was before a trial.
struct Savepoint {
    start: usize,
    tokens: Vec<Terminal>,
    history: Vec<Moment>,
    log: Vec<Reduced>,
}

impl<L: Language> Engine<'_, L> {
    /// The parser after one change, and the token that is next.
    pub(super) fn try_change(
        &mut self,
        config: Config,
        at: usize,
        change: Change,
    ) -> Option<(Config, usize)> {
        let next = at + usize::from(!matches!(change, Change::Insert(_)));
        let config = match change.added() {
            Some(kind) => self.try_invented(config, next, kind).next?,
            None => config,
        };
        let added = change.added().map(|kind| self.lookup.classes[kind.0 as usize]);
        let drops_closer =
            next > at && self.class(at).closes() && !added.is_some_and(Class::closes);
        let widens_wildcard = (drops_closer || added.is_some_and(Class::opens))
            && self
                .language
                .wildcard()
                .is_some_and(|any| self.try_invented(config, next, any).next.is_some());
        (!widens_wildcard).then_some((config, next))
    }

    /// Rewinds to the fix's start and writes it into the window.
    pub(super) fn apply(&mut self, fix: &Fix) {
        let decided = fix.start..(self.position() + 1).min(self.state.run.input.tokens.len());
        self.rewind(fix.start);
        self.state.run.input.tokens[decided].iter_mut().for_each(Terminal::forget_reading);
        for &(at, reading) in &fix.readings {
            self.state.run.input.tokens[at].read_as = reading;
        }
        let Some((&(first, _), &(last, _))) = fix.changes.first().zip(fix.changes.last()) else {
            return;
        };
        let mut changed = Vec::with_capacity(last - first + fix.changes.len() + 1);
        let mut changes = fix.changes.iter().peekable();
        for at in first..=last {
            let mut token = Some(self.token(at));
            while let Some(&(_, change)) = changes.next_if(|(place, _)| *place == at) {
                let old = self.token(at);
                match change {
                    Change::Insert(kind) => {
                        changed.push(Terminal::inserted(kind, self.insertion_offset(at)))
                    }
                    Change::Delete => token = Some(old.deleted()),
                    Change::Replace(kind) => {
                        changed.push(old.deleted());
                        token = Some(Terminal::inserted(kind, old.end));
                    }
                    Change::Respell(kind) => {
                        let range = old.start as usize..old.end as usize;
                        token = Some(Terminal {
                            flags: Terminal::RESPELT,
                            ..Terminal::new(kind, range)
                        });
                    }
                }
            }
            changed.extend(token);
        }
        self.state.run.input.tokens.splice(first..=last, changed);
    }

    /// Parses to `horizon` with the fix applied, then puts everything back. Returns the token at
    /// which it stops short.
    pub(super) fn try_fix(&mut self, fix: &Fix, horizon: usize) -> Option<usize> {
        let (saved, error) = (self.save(fix.start), self.position());
        self.apply(fix);
        let stuck_at = self.parse_on(fix.start, error + fix.added(), horizon + fix.added());
        self.restore(saved, fix.added() as isize);
        stuck_at.map(|at| at.saturating_sub(fix.added()))
    }

    /// The same for tokens that are lexed anew. Returns how many tokens before `horizon` it stops.
    pub(super) fn try_tokens(
        &mut self,
        old: Range<usize>,
        new: &[Terminal],
        horizon: usize,
    ) -> usize {
        let (start, added) =
            (old.start.min(self.position()), new.len() as isize - old.len() as isize);
        let saved = self.save(start);
        self.replace_tokens(old, new);
        let horizon = horizon.saturating_add_signed(added);
        let stuck_at = self.parse_on(start, 0, horizon);
        self.restore(saved, added);
        stuck_at.map_or(0, |at| horizon - at)
    }

    pub(super) fn replace_tokens(&mut self, old: Range<usize>, new: &[Terminal]) {
        self.rewind(old.start.min(self.position()));
        self.state.run.input.tokens.splice(old, new.iter().copied());
    }

    /// Parses on with no edits, choosing other readings from `lowest` on where it must. Past `error`
    /// a dubious one would only hide the next slip. Returns the token at which it stops short.
    pub(super) fn parse_on(
        &mut self,
        lowest: usize,
        error: usize,
        horizon: usize,
    ) -> Option<usize> {
        let mut rereadings = 0;
        while rereadings < MOST_REREADINGS {
            let from = self.position();
            let progress = self.advance(horizon);
            self.state.run.credit.spend((self.position() - from) / 2);
            if progress != Progress::Stuck {
                break;
            }
            let is_past = self.position() > error;
            let most_cost =
                if is_past { costs::SURE_READING } else { self.options.max_repair_cost };
            let Some(fix) = self.other_readings(lowest, most_cost) else {
                return Some(self.position());
            };
            self.apply(&fix);
            self.advance(fix.end);
            rereadings += usize::from(is_past);
        }
        None
    }

    pub(super) fn other_readings(&mut self, lowest: usize, most_cost: u32) -> Option<Fix> {
        let starts = self.search_starts(lowest);
        if !starts.iter().any(|&at| self.token(at).is(Terminal::AMBIGUOUS)) {
            return None;
        }
        let mut search = Search::new(self, &starts, false);
        let found = search.next(self, most_cost, REREADING_STEPS);
        self.state.run.credit.spend(search.steps + starts.len());
        found.map(|path| search.fix(path))
    }

    fn save(&self, start: usize) -> Savepoint {
        let run = &self.state.run;
        Savepoint {
            start,
            tokens: run.input.tokens[start..].to_vec(),
            history: run.history[start + 1..].to_vec(),
            log: run.log[run.history[start].logged as usize..].to_vec(),
        }
    }

    /// Tokens that the trial has lexed stay, since the lexer has moved on.
    fn restore(&mut self, saved: Savepoint, added: isize) {
        self.rewind(saved.start);
        let run = &mut self.state.run;
        let lexed_before = (saved.start + saved.tokens.len()).saturating_add_signed(added);
        run.input.tokens[lexed_before..].iter_mut().for_each(Terminal::forget_reading);
        run.input.tokens.splice(saved.start..lexed_before, saved.tokens);
        run.history.extend(saved.history);
        run.log.extend(saved.log);
    }
}
