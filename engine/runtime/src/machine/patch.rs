//! Writing changes into the window: for good, or to see how far the parser then gets.

use std::ops::Range;

use super::window::Moment;
use super::{Machine, Probe, Progress, Reduced, Way};
use crate::TokenKind;
use crate::language::{Change, Language, LexerMark, Piece, Terminal};

/// A token that is parsed on trial is less work than a step of a search.
const TOKENS_PER_STEP: usize = 2;

/// Changes to the window, by the indices that the tokens have before it is applied.
#[derive(Clone, Debug, Default)]
pub(crate) struct Patch {
    /// The parser goes back to this token, and is sure to get to `end`.
    pub(crate) start: usize,
    pub(crate) end: usize,
    pub(crate) changes: Vec<(usize, Change)>,
    pub(crate) readings: Vec<(usize, TokenKind)>,
    /// The choices that it makes otherwise than a race would.
    pub(crate) ways: Vec<(usize, Way)>,
    /// In place of changes and readings.
    pub(crate) recut: Option<Box<Recut>>,
}

/// Another way to cut a stretch of the text into tokens.
#[derive(Clone, Debug)]
pub(crate) struct Recut {
    /// Offsets in the text, and indices in the window.
    pub(crate) stretch: Range<u32>,
    pub(crate) replaced: Range<usize>,
    pub(crate) tokens: Vec<Terminal>,
    pub(crate) pieces: Vec<Piece>,
}

/// Other readings that get the parser past a token.
pub(crate) struct Rereading {
    pub(crate) patch: Patch,
    /// The parser has then come far enough.
    pub(crate) is_last: bool,
}

impl Patch {
    /// How many more tokens the window then has.
    pub(crate) fn growth(&self) -> isize {
        match &self.recut {
            Some(recut) => recut.tokens.len() as isize - recut.replaced.len() as isize,
            None => self.changes.iter().filter(|(_, change)| change.adds_token()).count() as isize,
        }
    }

    /// The index that a token after the changes will have.
    pub(crate) fn moved(&self, at: usize) -> usize {
        at.saturating_add_signed(self.growth())
    }
}

/// The window from `start` on, as it was before a trial.
struct Savepoint {
    start: usize,
    tokens: Vec<Terminal>,
    history: Vec<Moment>,
    log: Vec<Reduced>,
    /// Set if the trial may have the text cut again.
    lexer: Option<LexerMark>,
    cuts: u32,
    doubts: Vec<(u32, u32)>,
}

impl<L: Language> Machine<'_, L> {
    /// Starts to deal with the token at the current position, which cannot be shifted. Returns its
    /// offset, for [`Machine::end_error`].
    pub(crate) fn begin_error(&mut self) -> u32 {
        let (at, offset) = (self.position(), self.token(self.position()).start);
        self.state.window.credit.earn(offset);
        self.state.window.relied_from = offset;
        self.probe().rely_on(at);
        offset
    }

    /// Records how much of the text the decision about an error has rested on.
    pub(crate) fn end_error(&mut self, offset: u32) {
        let reached = self.token(self.position() - 1).end.max(offset);
        let window = &mut self.state.window;
        window.input.looked_back(window.relied_from, reached + 1);
    }

    /// The ends of the tokens that earlier repairs have changed and that the patch deletes.
    pub(crate) fn removed_repairs(&self, patch: &Patch) -> Vec<u32> {
        let deleted = patch.changes.iter().filter(|(_, change)| *change == Change::Delete);
        let tokens = deleted.map(|&(at, _)| self.token(at));
        tokens.filter(|token| token.is(Terminal::RESPELT)).map(|token| token.end).collect()
    }

    /// Goes back to the patch's start and writes it into the window.
    pub(crate) fn apply(&mut self, patch: &Patch) {
        if let Some(recut) = &patch.recut {
            let stretch = recut.stretch.clone();
            self.input_mut().replace_pieces(stretch.clone(), &recut.pieces);
            self.input_mut().looked_back(stretch.start, stretch.end);
        }
        self.write_tokens(patch);
    }

    /// Parses on to `horizon`, and asks `reread` wherever it stops. Returns the token at which it
    /// stops for good.
    pub(crate) fn parse_on(
        &mut self,
        horizon: usize,
        mut reread: impl FnMut(&mut Probe<'_, L>) -> Option<Rereading>,
    ) -> Option<usize> {
        loop {
            let from = self.position();
            let progress = self.advance(horizon);
            let work = (self.position() - from) / TOKENS_PER_STEP;
            self.state.window.credit.spend(work);
            if progress != Progress::Stuck {
                return None;
            }
            let Some(Rereading { patch, is_last }) = reread(&mut self.probe()) else {
                return Some(self.position());
            };
            self.write_tokens(&patch);
            self.advance(patch.end);
            if is_last {
                return None;
            }
        }
    }

    /// Leaves the rest of the text unparsed.
    pub(crate) fn give_up(&mut self) {
        let error = self.position();
        self.reach(usize::MAX);
        self.state.window.has_given_up = true;
        self.input_mut().delete_from(error);
        self.input_mut().looked_back(0, u32::MAX);
    }

    #[inline]
    pub(crate) fn has_given_up(&self) -> bool {
        self.state.window.has_given_up
    }

    /// Does [`Machine::parse_on`] with the patch applied, and then puts everything back.
    pub(super) fn try_patch(
        &mut self,
        patch: &Patch,
        horizon: usize,
        reread: impl FnMut(&mut Probe<'_, L>) -> Option<Rereading>,
    ) -> Option<usize> {
        let saved = self.save(patch.start);
        self.write_tokens(patch);
        self.state.window.is_on_trial = true;
        let stuck_at = self.parse_on(patch.moved(horizon), reread);
        // Indices say nothing about the window once the text has been cut again.
        let stuck_offset = stuck_at.filter(|_| self.state.window.cuts != saved.cuts);
        let stuck_offset = stuck_offset.map(|at| self.token(at).start);
        self.restore(saved, patch);
        let Some(offset) = stuck_offset else { return stuck_at };
        let mut at = patch.start;
        while at + 1 < horizon && self.reach(at + 1) && self.token(at).start < offset {
            at += 1;
        }
        Some(patch.moved(at))
    }

    /// Right after the token before, unless there is none.
    pub(super) fn insertion_offset(&self, at: usize) -> u32 {
        let (before, token) = (self.token(at - 1), self.token(at));
        if before.kind == TokenKind::END && token.kind != TokenKind::END {
            token.start
        } else {
            before.end
        }
    }

    fn write_tokens(&mut self, patch: &Patch) {
        let decided = patch.start..self.position() + 1;
        self.rewind(patch.start);
        self.input_mut().forget_readings(decided);
        if let Some(recut) = &patch.recut {
            return self.input_mut().replace(recut.replaced.clone(), recut.tokens.iter().copied());
        }
        for &(at, reading) in &patch.readings {
            self.input_mut().read_as(at, reading);
        }
        for &(at, way) in &patch.ways {
            self.input_mut().take_way(at, way.0);
        }
        if let Some((&(first, _), &(last, _))) = patch.changes.first().zip(patch.changes.last()) {
            let changed = self.changed_tokens(first..last + 1, &patch.changes);
            self.input_mut().replace(first..last + 1, changed);
        }
    }

    fn changed_tokens(
        &mut self,
        range: Range<usize>,
        changes: &[(usize, Change)],
    ) -> Vec<Terminal> {
        let mut changed = Vec::with_capacity(range.len() + changes.len());
        let mut changes = changes.iter().peekable();
        for at in range {
            let (old, mut token) = (self.token(at), self.token(at));
            while let Some(&(_, change)) = changes.next_if(|(place, _)| *place == at) {
                match change {
                    Change::Insert(kind) => {
                        // Tokens out of order would put some text in the tree twice.
                        let least = changed.last().map_or(0, |it: &Terminal| it.end);
                        changed.push(Terminal::inserted(kind, self.insertion_offset(at).max(least)))
                    }
                    Change::Prepend(kind) => changed.push(Terminal::inserted(kind, old.start)),
                    Change::Reindent(_) | Change::Join => {
                        let margin =
                            if let Change::Reindent(it) = change { Some(it) } else { None };
                        self.state.window.margins.insert(old.start, margin);
                        token.flags |= Terminal::REINDENTED;
                    }
                    Change::Delete => token = old.deleted(),
                    Change::Replace(kind) => {
                        changed.push(old.deleted());
                        token = Terminal::inserted(kind, old.end);
                    }
                    Change::Respell(kind) => token = old.respelt(kind),
                }
            }
            changed.push(token);
        }
        changed
    }

    /// Goes back to just before the token at `at`.
    fn rewind(&mut self, at: usize) {
        let window = &mut self.state.window;
        window.races.forget();
        window.races.unfinished.clear();
        window.history.truncate(at + 1);
        window.log.truncate(window.history[at].logged as usize);
    }

    fn save(&self, start: usize) -> Savepoint {
        let window = &self.state.window;
        Savepoint {
            start,
            tokens: window.input.tokens()[start..].to_vec(),
            history: window.history[start + 1..].to_vec(),
            log: window.log[window.history[start].logged as usize..].to_vec(),
            lexer: window.input.is_steerable().then(|| window.input.mark(start)),
            cuts: window.cuts,
            doubts: window.races.doubts.clone(),
        }
    }

    /// Tokens that the trial has lexed stay, since the lexer has moved on.
    fn restore(&mut self, saved: Savepoint, patch: &Patch) {
        self.rewind(saved.start);
        let window = &mut self.state.window;
        if let Some(mark) = saved.lexer.filter(|_| window.cuts != saved.cuts) {
            window.input.return_to(mark, saved.start, saved.tokens);
        } else {
            let lexed_before = patch.moved(saved.start + saved.tokens.len());
            window.input.forget_readings(lexed_before..usize::MAX);
            window.input.replace(saved.start..lexed_before, saved.tokens);
        }
        (window.races.doubts, window.is_on_trial) = (saved.doubts, false);
        window.history.extend(saved.history);
        window.log.extend(saved.log);
    }
}
