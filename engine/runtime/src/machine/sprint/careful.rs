//! Taking a token in a sprint with choices, conditions, empty rules or the automatic terminator.

use super::stack::{FlatStack, FlatTop};
use super::usual::{Track, reduced};
use super::{Miss, Runner};
use crate::language::Language;
use crate::machine::branches::Decisions;
use crate::machine::{FrameId, Gap, Machine, Snapshot};
use crate::raw::Action;
use crate::table::moves::TopStates;
use crate::{ProductionId, TokenKind};

impl<'a, L: Language> Machine<'a, L> {
    /// Takes the token after a [settled](Machine::settle) top if just one of its [branches](Machine::branches) fits.
    #[inline(never)]
    pub(super) fn take_carefully(
        &mut self,
        track: &Track<'a>,
        stack: &mut FlatStack,
        runner: &mut Runner,
    ) -> Result<(), Miss> {
        let token = self.token(runner.at);
        let traits = self.lookup.rules.traits(token.kind);
        if token.flags != 0
            || !traits.is_usual
            || traits.is_reserved_in_context
            || self.has_rivals(runner.top.states.top(), token)
        {
            return Err(Miss::Unusual);
        }
        self.gap = self.flat_gap(runner);
        stack.keep_pushes();
        let reading;
        (*runner, reading) = self.take_sole_branch(track, stack, *runner)?;
        self.input_mut().read_as(runner.at - 1, reading);
        Ok(())
    }

    #[inline(always)]
    fn take_sole_branch(
        &mut self,
        track: &Track<'a>,
        stack: &mut FlatStack,
        from: Runner,
    ) -> Result<(Runner, TokenKind), Miss> {
        let logged = self.state.window.log.len();
        for ends_statement in [false, true] {
            let (mut next, mut sole) = (Some(Decisions::default()), None);
            while let Some(decisions) = next {
                self.decisions = decisions;
                let result = self.take_flat(track, stack, from, ends_statement);
                next = self.decisions.next();
                let is_sole = sole.is_none() && !self.decisions.is_crowded();
                if result.is_ok() && is_sole && next.is_none() {
                    return result;
                }
                self.undo(stack, logged, from.at);
                match result {
                    Ok(_) if is_sole => sole = Some(decisions),
                    Ok(_) => return Err(Miss::Undecided),
                    Err(Miss::Undecided) if !self.decisions.is_crowded() => {}
                    Err(_) => return Err(Miss::Unusual),
                }
            }
            if let Some(decisions) = sole {
                self.decisions = decisions;
                return self.take_flat(track, stack, from, ends_statement);
            }
        }
        Err(Miss::Undecided)
    }

    /// What [`Machine::take`] comes to for a cached token.
    #[inline(never)]
    fn take_flat(
        &mut self,
        track: &Track<'a>,
        stack: &mut FlatStack,
        Runner { mut top, mut lines, at }: Runner,
        ends_statement: bool,
    ) -> Result<(Runner, TokenKind), Miss> {
        let (token, gap, mut miss) = (self.token(at), self.gap, Miss::Undecided);
        let mut supply = |machine: &mut Self, kind| {
            let next = machine.step_carefully(track, stack, top, (kind, at));
            let next = next.map_err(|it| miss = it).ok()?;
            top = machine.settle_before(track, stack, next, (at, machine.number(at)));
            Some(())
        };
        let mut lay_out = || {
            if self.data.layout.newline.is_some()
                && let Some(start) = self.line_start(gap)
            {
                lines = self.lay_out_by(lines, |it| it.margin_from(start, gap), &mut supply)?;
            }
            if ends_statement {
                let automatic = self.due_terminator(token)?;
                supply(self, automatic)?;
            }
            Some(())
        };
        if lay_out().is_none() {
            return Err(miss);
        }
        let (state, softly) = (top.states.top(), self.lookup.rules.traits(token.kind).softly);
        if self.has_rivals(state, token) {
            return Err(Miss::Unusual);
        }
        let kind = softly.map_or(token.kind, |other| self.keyword_or(state, token, (other, true)));
        let top = self.step_carefully(track, stack, top, (kind, at))?;
        let lines = self.lines_after(lines, kind).ok_or(Miss::Undecided)?;
        Ok((Runner { top, lines, at: at + 1 }, kind))
    }

    /// Shifts a token of this kind in the place of the one at `at`.
    #[inline(never)]
    fn step_carefully(
        &mut self,
        track: &Track<'a>,
        stack: &mut FlatStack,
        mut top: FlatTop,
        (kind, at): (TokenKind, usize),
    ) -> Result<FlatTop, Miss> {
        let start = (self.number(at), self.token(at).start);
        loop {
            let state = self.data.state_of_top(top.states);
            let state = self.plan.next_move(self.data, top.with(state).states, kind).state();
            top = top.with(state);
            let production = match self.chosen_action(state, kind) {
                Action::Shift(target) => {
                    return stack
                        .push::<true>(top, TopStates::new(state, target), start)
                        .ok_or(Miss::Unusual);
                }
                Action::Reduce(production) => production,
                Action::Error => return Err(Miss::Undecided),
                _ => return Err(Miss::Unusual),
            };
            if self.plan.reductions[usize::from(production.0)].len == 0 {
                top = stack
                    .push::<true>(top, TopStates::new(state, state), start)
                    .ok_or(Miss::Unusual)?;
            }
            top = self.reduce_carefully(track, stack, top, production, (at, start.0));
        }
    }

    /// Makes the reductions that a lazy `top` still owes to the token at `at`.
    #[inline(always)]
    pub(super) fn settle(
        &mut self,
        track: &Track<'a>,
        stack: &mut FlatStack,
        top: FlatTop,
        at: usize,
    ) -> FlatTop {
        self.settle_before(track, stack, top, (at, self.number(at + 1)))
    }

    /// The same for a token that ends before the one numbered `end`.
    #[inline(never)]
    fn settle_before(
        &mut self,
        track: &Track<'a>,
        stack: &mut FlatStack,
        mut top: FlatTop,
        (at, end): (usize, u32),
    ) -> FlatTop {
        loop {
            let state = self.data.state_of_top(top.states);
            top = top.with(state);
            let Some(reduce) = &self.plan.eager[usize::from(state.0)] else { return top };
            top = self.reduce_carefully(track, stack, top, reduce.production, (at, end));
        }
    }

    #[inline(always)]
    fn reduce_carefully(
        &mut self,
        track: &Track<'a>,
        stack: &mut FlatStack,
        top: FlatTop,
        production: ProductionId,
        (at, end): (usize, u32),
    ) -> FlatTop {
        let reduce = &track.lazy.reductions[usize::from(production.0)];
        if reduce.marks.meet(self.due_marks()) {
            // Breaches are filed under the position.
            let history = &mut self.state.window.history;
            history.resize(history.len().max(at + 1), Snapshot::default());
            let last = stack.top_frame(top, &mut self.state.stacks);
            self.test_conditions(production, last, end);
        }
        reduced(stack, top, (production, reduce), end, &mut self.state.window.log)
    }

    /// Adds the runner's stack to the shared ones.
    pub(super) fn store(
        &mut self,
        track: &Track<'a>,
        stack: &mut FlatStack,
        runner: &mut Runner,
    ) -> FrameId {
        runner.top = self.settle(track, stack, runner.top, runner.at - 1);
        stack.store(runner.top, &mut self.state.stacks)
    }

    /// Takes back all that was done for the token at `at`, before which the log was `logged` long.
    pub(super) fn undo(&mut self, stack: &mut FlatStack, logged: usize, at: usize) {
        let window = &mut self.state.window;
        window.log.truncate(logged);
        window.breaches.rewind(window.base + at as u32);
        stack.undo_pushes();
    }

    #[inline(always)]
    pub(super) fn flat_gap(&self, &Runner { lines, at, .. }: &Runner) -> Gap {
        Gap { from: self.token(at - 1).end, to: self.token(at).start, lines, ..Gap::default() }
    }
}
