//! What a shift, a change or a whole patch would lead to.

use std::ops::Range;

use super::{LOOKS_PER_STEP, Probe};
use crate::TokenKind;
use crate::language::{Language, Lexed, Margin, spacing};
use crate::machine::step::Step;
use crate::machine::take::Shift;
use crate::machine::{Branch, Config, Cursor, Frame, Lines, Machine, Patch, Reduced, Rereading};
use crate::table::plan::Logging;

/// Moving a cursor.
impl<L: Language> Probe<'_, L> {
    /// What the parser would do with the cursor's token, and the reading that it would take.
    #[inline]
    pub(crate) fn shift(&mut self, from: Cursor) -> Option<(Cursor, TokenKind)> {
        self.try_shift(from, Shift::Text)
    }

    /// Shifts the cursor's token as `kind`.
    pub(crate) fn shift_as(&mut self, from: Cursor, kind: TokenKind) -> Option<Cursor> {
        self.try_shift(from, Shift::Reading(kind)).map(|it| it.0)
    }

    /// Shifts a token that is not in the text, right after the one before the cursor.
    #[inline]
    pub(crate) fn invent(&mut self, from: Cursor, kind: TokenKind) -> Option<Cursor> {
        self.try_shift(from, Shift::Invented(kind)).map(|it| it.0)
    }

    /// Every way to shift the cursor's token, if there are several.
    pub(crate) fn branches(&mut self, from: Cursor) -> Vec<(Branch, Cursor)> {
        let branches = self.machine.branches(from, Shift::Text);
        self.record(from.at, LOOKS_PER_STEP * branches.len());
        let several = branches.iter().filter(|_| branches.len() > 1);
        several.map(|it| (it.0, self.machine.cursor_after(from, Shift::Text, it.1))).collect()
    }

    /// The same parser, with the cursor's token deleted.
    #[inline]
    pub(crate) fn skip(&self, from: Cursor) -> Cursor {
        let machine = &self.machine;
        let lines =
            if machine.is_plain() { from.lines } else { machine.lines_after_deletion(from) };
        // The window still has the token, which must not count as the one before the next.
        let previous = from.previous.or_else(|| Some(self.input().reading_before(from.at)));
        Cursor { at: from.at + 1, previous, lines, ..from }
    }

    /// Goes over the line break before the cursor's token, so that what is invented next starts the
    /// line. That has the `margin`, or else its own.
    pub(crate) fn start_line(&mut self, from: Cursor, margin: Option<Margin>) -> Option<Cursor> {
        if self.machine.is_plain() {
            return Some(from);
        }
        let gap = self.machine.gap_before(from);
        let token = self.input().tokens().get(from.at).copied().unwrap_or_default();
        if !self.machine.breaks_line(gap) {
            return margin.is_none().then_some(from);
        }
        let lookahead = self.machine.invented(from.at, TokenKind::END);
        let margin = |it: &Machine<'_, L>| margin.unwrap_or_else(|| it.margin(gap, token));
        let (config, lines) = self.machine.first_branch(|machine| {
            machine.lay_out::<false>((from.config, from.lines), lookahead, margin)
        })?;
        Some(Cursor { config, lines: lines.with(Lines::LAID_OUT | Lines::CARRIED), ..from })
    }

    /// The same for a language whose lexer deals with line breaks, and has done so by now.
    pub(crate) fn move_to_token(&self, from: Cursor) -> Option<Cursor> {
        let start = self.token(from.at).start;
        let has_break = spacing::has_line_break(self.text(), self.machine.offset_of(from), start);
        has_break.then_some(Cursor { off_cache: Some(start), ..from })
    }

    /// The same parser, with no line break before the cursor's token.
    pub(crate) fn join_line(&self, from: Cursor) -> Option<Cursor> {
        let can_join = self.counts_breaks(from) && !from.lines.has(Lines::CARRIED);
        can_join.then(|| Cursor { lines: from.lines.with(Lines::TAKEN), ..from })
    }

    /// Whether the parser is inside a string, whose text takes nearly anything.
    pub(crate) fn is_in_string(&mut self, cursor: Cursor) -> bool {
        self.machine.is_in_string(cursor.config, cursor.at)
    }

    /// Whether the path has gone over a line break, and has shifted no token since.
    pub(crate) fn carries_break(&self, cursor: Cursor) -> bool {
        cursor.lines.has(Lines::CARRIED)
    }

    /// Whether the cursor lies after the line break before its token.
    pub(crate) fn has_started_line(&self, cursor: Cursor) -> bool {
        cursor.lines.has(Lines::LAID_OUT | Lines::TAKEN)
    }

    #[inline(always)]
    fn try_shift(&mut self, from: Cursor, shift: Shift) -> Option<(Cursor, TokenKind)> {
        self.record(from.at, LOOKS_PER_STEP);
        if self.machine.is_plain() {
            return self.machine.take_plain(from, shift);
        }
        let (_, taken) = self.machine.try_branches(from, shift)?;
        if taken.is_misread && matches!(shift, Shift::Invented(_)) {
            return None;
        }
        Some((self.machine.cursor_after(from, shift, taken), taken.reading))
    }
}

/// Seeing inside a shift, for messages. It is done once for an error, and so costs nothing.
impl<L: Language> Probe<'_, L> {
    /// Whether a token could be invented, and the frame that it meets after its reductions.
    pub(crate) fn meet(&mut self, from: Cursor, kind: TokenKind) -> (bool, Frame) {
        let machine = &mut self.machine;
        let (fits, met) = if machine.is_plain() {
            let Step { next, met } = machine.try_step(from.config, machine.invented(from.at, kind));
            (next.is_some(), met)
        } else {
            let mut fits = false;
            machine.each_branch(from, Shift::Invented(kind), |_, _| fits = true);
            (fits, self.step_after_layout::<false>(from, kind).met)
        };
        (fits, self.stacks()[met])
    }

    /// The parser after an invented token, with every reduction that is made.
    pub(crate) fn trace(
        &mut self,
        from: Cursor,
        kind: TokenKind,
    ) -> (Option<Config>, Vec<Reduced>) {
        let (plan, logged) = (self.machine.plan, self.machine.state.window.log.len());
        self.machine.set_logging(Logging::Everything);
        let step = self.step_after_layout::<true>(from, kind);
        self.machine.plan = plan;
        (step.next, self.machine.state.window.log.split_off(logged))
    }

    /// One step with an invented token, on the branch that the parse took, or the first that fits.
    fn step_after_layout<const LOG: bool>(&mut self, from: Cursor, kind: TokenKind) -> Step {
        let machine = &mut self.machine;
        let (lookahead, logged) = (machine.invented(from.at, kind), machine.state.window.log.len());
        let (automatic, mut failure) = (machine.data.layout.automatic, None);
        let written = machine.input().tokens().get(from.at).filter(|token| token.kind == kind);
        let branch = Branch(written.map_or(0, |token| token.branch));
        for ending in [None].into_iter().chain(automatic.map(Some)) {
            let found = machine.first_branch_from(branch, |machine| {
                machine.state.window.log.truncate(logged);
                machine.gap = Default::default();
                let ended = ending.map(|it| machine.supply::<false>(from.config, lookahead, it));
                let step = machine.step::<LOG>(ended.unwrap_or(Some(from.config))?, lookahead);
                failure.get_or_insert(step.met);
                step.next.is_some().then_some(step)
            });
            if let Some(step) = found {
                return step;
            }
        }
        Step { next: None, met: failure.unwrap_or(from.config.top) }
    }
}

/// Trying more than a token.
impl<L: Language> Probe<'_, L> {
    /// Parses to the end of `stretch` with a patch applied, and asks `reread` wherever that stops.
    /// Returns the token at which it stops for good, where `at_stop` sees the trial's own window.
    pub(crate) fn trial(
        &mut self,
        patch: &Patch,
        stretch: Range<usize>,
        reread: impl FnMut(&mut Probe<'_, L>) -> Option<Rereading>,
        at_stop: &mut dyn FnMut(&mut Probe<'_, L>),
    ) -> Option<usize> {
        self.record(stretch.start, LOOKS_PER_STEP * patch.growth().unsigned_abs());
        self.budget();
        self.machine.try_patch(patch, stretch, reread, at_stop)
    }

    /// Makes the tokens after the error at which a trial has stopped those of a lenient path.
    pub(crate) fn begin_preview(&mut self) {
        self.machine.begin_preview(self.cursor(self.position()));
        self.reach(self.position());
    }

    /// Whether the lexer's state is only known at the first token, as in a directive.
    pub(crate) fn is_lexed_whole(&self) -> bool {
        self.machine.state.window.island_state.is_some()
    }

    /// What the lexer would make of another text in the place of the token at `at`.
    pub(crate) fn lex_apart(&mut self, at: usize, text: &str) -> Lexed {
        let lexed = self.machine.lex_apart(at, text);
        self.record(at, LOOKS_PER_STEP * (1 + lexed.tokens.len()));
        lexed
    }
}
