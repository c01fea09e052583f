//! Writing changes into the window: for good, or to see how far the parser then gets.

use std::ops::Range;

use super::{Branch, Machine, Probe, Progress, Window};
use crate::TokenKind;
use crate::language::{Change, Extra, Language, Terminal};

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
    /// The branches that it takes, where the fork took others.
    pub(crate) branches: Vec<(usize, Branch)>,
    /// In place of changes and readings.
    pub(crate) splice: Option<Box<Splice>>,
}

/// Another way to cut a stretch of the text into tokens.
#[derive(Clone, Debug)]
pub(crate) struct Splice {
    /// Offsets in the text, and indices in the window.
    pub(crate) stretch: Range<u32>,
    pub(crate) replaced: Range<usize>,
    pub(crate) tokens: Vec<Terminal>,
    pub(crate) extras: Vec<Extra>,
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
        match &self.splice {
            Some(splice) => splice.tokens.len() as isize - splice.replaced.len() as isize,
            None => self.changes.iter().filter(|(_, change)| change.adds_token()).count() as isize,
        }
    }

    /// The index that a token after the changes will have.
    pub(crate) fn moved(&self, at: usize) -> usize {
        at.saturating_add_signed(self.growth())
    }

    /// The same for a window that lacks so many of the first tokens.
    fn shifted(&self, by: usize) -> Patch {
        let mut patch = Patch { start: self.start - by, end: self.end - by, ..self.clone() };
        patch.changes.iter_mut().for_each(|it| it.0 -= by);
        patch.readings.iter_mut().for_each(|it| it.0 -= by);
        patch.branches.iter_mut().for_each(|it| it.0 -= by);
        if let Some(Splice { replaced, .. }) = patch.splice.as_deref_mut() {
            *replaced = replaced.start - by..replaced.end - by;
        }
        patch
    }
}

impl<L: Language> Machine<'_, L> {
    /// Starts to deal with the token at the current position, which cannot be shifted. Returns its
    /// offset, for [`Machine::end_error`].
    pub(crate) fn begin_error(&mut self) -> u32 {
        let stuck = self.position();
        self.state.window.relied_from = u32::MAX;
        if self.language.is_contextual() && self.options.recover {
            let misread = self.probe().misread_closer();
            misread.into_iter().for_each(|at| self.rewind(at));
        }
        let at = self.position();
        self.begin_preview(self.cursor(at));
        self.reach(stuck);
        let offset = self.token(at).start;
        self.state.window.budget.earn(offset);
        self.state.window.relied_from = self.state.window.relied_from.min(offset);
        self.rely_on(at);
        offset
    }

    /// Records that the decision about the current error rests on the tokens from `at` on.
    pub(super) fn rely_on(&mut self, at: usize) {
        let (before, window) = (self.token(at.saturating_sub(1)), &mut self.state.window);
        let offset = if before.kind == TokenKind::END { 0 } else { before.end };
        window.relied_from = window.relied_from.min(offset);
    }

    /// Records how much of the text the decision about an error has rested on.
    pub(crate) fn end_error(&mut self, offset: u32) {
        let reached = self.token(self.position() - 1).end.max(offset);
        let window = &mut self.state.window;
        window.input.looked_back(window.relied_from, reached + 1);
        window.preview = None;
    }

    /// The ends of the tokens that earlier repairs have changed and that the patch deletes.
    pub(crate) fn removed_repairs(&self, patch: &Patch) -> Vec<u32> {
        let deleted = patch.changes.iter().filter(|(_, change)| *change == Change::Delete);
        let tokens = deleted.map(|&(at, _)| self.token(at));
        tokens.filter(|token| token.is(Terminal::RESPELT)).map(|token| token.end).collect()
    }

    /// Goes back to the patch's start and writes it into the window.
    pub(crate) fn apply(&mut self, patch: &Patch) {
        self.state.window.preview = None;
        if let Some(splice) = &patch.splice {
            let stretch = splice.stretch.clone();
            self.input_mut().replace_extras(stretch.clone(), &splice.extras);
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
            self.state.window.budget.spend(work);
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

    /// Does [`Machine::parse_on`] in a copy of the window that holds the `stretch`, with the patch
    /// applied. If that stops, `at_stop` gets a look at the error.
    pub(super) fn try_patch(
        &mut self,
        patch: &Patch,
        Range { start, end: horizon }: Range<usize>,
        reread: impl FnMut(&mut Probe<'_, L>) -> Option<Rereading>,
        at_stop: &mut dyn FnMut(&mut Probe<'_, L>),
    ) -> Option<usize> {
        self.reach(horizon);
        let (first, frames) = (self.input().live_before(start), self.state.stacks.next_id());
        let has_joiners = !self.data.layout.joiners.is_empty();
        let mut other = self.state.window.copy_for_trial(first, start..horizon, has_joiners);
        self.swap_windows(&mut other);
        self.write_tokens(&patch.shifted(first));
        let stuck_at = self.parse_on(patch.moved(horizon).saturating_sub(first), reread);
        let stuck = stuck_at.map(|at| (at, self.token(at).start, self.state.window.has_relexed));
        if stuck.is_some() {
            at_stop(&mut self.probe());
        }
        self.swap_windows(&mut other);
        self.state.stacks.truncate(frames);
        Some(match stuck? {
            (at, _, false) => (at + first).saturating_add_signed(-patch.growth()),
            // The copy has other tokens by now, so only offsets carry over.
            (_, offset, true) => {
                let next = self.input().index_from(offset).min(horizon - 1);
                next.min(self.input().tokens().len() - 1).max(patch.start)
            }
        })
    }

    /// The window that comes in takes over the budget, and the lexer's records.
    fn swap_windows(&mut self, other: &mut Window<L::LexerState>) {
        let window = &mut self.state.window;
        std::mem::swap(window, other);
        window.budget = other.budget;
        window.input.take_records(&mut other.input);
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
        if let Some(splice) = &patch.splice {
            return self
                .input_mut()
                .replace(splice.replaced.clone(), splice.tokens.iter().copied());
        }
        for &(at, reading) in &patch.readings {
            self.input_mut().read_as(at, reading);
        }
        for &(at, branch) in &patch.branches {
            self.input_mut().take_branch(at, branch.0);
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
                        self.state.margins.insert(old.start, margin);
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
        window.forks.forget();
        window.history.truncate(at + 1);
        window.breaches.rewind(window.base + at as u32);
        window.log.truncate(window.history[at].logged as usize);
    }
}
