//! The fast path for a text that is taken to be valid.
//!
//! Most of the cost of a token is in keeping the parser before it, for repairs to start from. A
//! sprint keeps nothing, so its caller has to start again if it gets stuck. Each token is taken by
//! the first of three ways that can: `usual`, `careful`, and the machine's ordinary one.

mod careful;
mod stack;
mod usual;

use stack::{FlatStack, FlatTop};
use usual::Track;

use super::{Config, Lines, Machine, Progress, Snapshot};
use crate::TokenKind;
use crate::language::{Language, TokenSource};
use crate::table::plan::Marks;
use crate::table::sprint_plan::SprintPlan;

/// The parser before the token at `at`.
#[derive(Clone, Copy)]
struct Runner {
    top: FlatTop,
    lines: Lines,
    at: usize,
}

/// Why a token has not been taken.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Miss {
    /// Its preferred branch does not fit, or another fits too.
    Undecided,
    /// It takes more than a sprint can do.
    Unusual,
}

impl<'a, L: Language> Machine<'a, L> {
    /// `None` unless states are all that the stack has to hold, and only an error would look back.
    pub(crate) fn sprint_plan(&mut self) -> Option<&'a SprintPlan> {
        let is_lexed_ahead = !self.language.is_contextual();
        let plan = is_lexed_ahead.then(|| self.plan.for_sprints(self.table))??;
        self.refill_cache();
        let input = self.input();
        (input.source() == TokenSource::Patterns && input.deferred().next().is_none())
            .then_some(plan)
    }

    /// As [`Machine::advance`], but only the parser at the new position is recorded.
    pub(crate) fn sprint(&mut self, plan: &'a SprintPlan, until: usize) -> Progress {
        let (table, marks) = (self.table, Marks::default());
        let mut track = Track { table, plan: self.plan, lazy: plan, text: self.text, marks };
        let mut stack = FlatStack::default();
        while self.position() < until {
            let (at, snapshot) = (self.position(), self.state.window.history[self.position()]);
            let Some(top) = stack.load(snapshot.config.top, &self.state.stacks) else {
                return self.advance(until);
            };
            let mut runner = Runner { top, lines: snapshot.lines, at };
            // The start of the text counts as a line break.
            let miss = match self.token(at - 1).kind {
                TokenKind::END => Some(Miss::Unusual),
                _ => self.run(&mut track, &mut stack, &mut runner, until),
            };
            let top = self.store(&track, &mut stack, &mut runner);
            let (config, window) = (Config { top, ..snapshot.config }, &mut self.state.window);
            let (lines, logged) = (runner.lines, window.log.len() as u32);
            window.history.resize(runner.at + 1, Snapshot::default());
            window.history[runner.at] = Snapshot { config, lines, logged, ..snapshot };
            if let Some(miss) = miss
                && let Err(progress) = self.advance_one(miss == Miss::Undecided)
            {
                return progress;
            }
        }
        Progress::Arrived
    }

    /// Goes on up to `until`, or to a token that it cannot take.
    #[inline(never)]
    fn run(
        &mut self,
        track: &mut Track<'a>,
        stack: &mut FlatStack,
        runner: &mut Runner,
        until: usize,
    ) -> Option<Miss> {
        let has_lines = self.data.layout.newline.is_some();
        while runner.at < until {
            if runner.at == self.input().tokens().len() {
                let top = self.store(track, stack, runner);
                if !self.fill_cache(Config { top, ..Config::default() }) {
                    return Some(Miss::Unusual);
                }
            }
            let (before, logged) = (*runner, self.state.window.log.len());
            stack.keep_pushes();
            track.marks = self.due_marks().with(Marks::EMPTY);
            if !has_lines || self.lay_out_flat(track, stack, runner).is_some() {
                let (window, nestings) = (&mut self.state.window, self.state.memory.nestings_mut());
                let tokens = window.input.tokens();
                let (tokens, out) =
                    (&tokens[..until.min(tokens.len())], (window.base, &mut window.log));
                let is_stopped = match has_lines {
                    true => track.take_usual::<true>(tokens, stack, runner, out, nestings),
                    false => track.take_usual::<false>(tokens, stack, runner, out, nestings),
                };
                if !is_stopped {
                    continue;
                }
            }
            if runner.at == before.at {
                *runner = before;
                self.undo(stack, logged, runner.at);
            }
            // What was unusual may have been a condition that the token before had left.
            let lazy = runner.top;
            runner.top = self.settle(track, stack, lazy, runner.at - 1);
            if runner.top == lazy
                && let Err(miss) = self.take_carefully(track, stack, runner)
            {
                return Some(miss);
            }
        }
        None
    }

    /// Shifts the tokens that the start of a line stands for, if all are usual.
    #[inline(always)]
    fn lay_out_flat(
        &mut self,
        track: &Track<'a>,
        stack: &mut FlatStack,
        runner: &mut Runner,
    ) -> Option<()> {
        let (gap, number) = (self.flat_gap(runner), self.number(runner.at));
        let Some(start) = self.line_start(gap) else { return Some(()) };
        let supply = |machine: &mut Self, kind| {
            let log = &mut machine.state.window.log;
            let next = track.step::<true>(stack, runner.top, (kind, number, gap.to), log);
            next.map(|next| runner.top = next)
        };
        runner.lines = self.lay_out_by(gap.lines, |it| it.margin_from(start, gap), supply)?;
        Some(())
    }
}
