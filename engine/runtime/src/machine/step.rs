//! The shift-reduce loop.

use super::{Config, Frame, FrameId, Lines, Machine, Reduced};
use crate::language::{Effects, Language, Reduction, Scope, Terminal};
use crate::raw::{Action, StateId, Test};
use crate::table::lookup;
use crate::table::plan::{Marks, Reduce};
use crate::{ProductionId, TokenKind};

/// A token as the automaton sees it.
#[derive(Clone, Copy)]
pub(super) struct Lookahead {
    pub(super) kind: TokenKind,
    pub(super) value: u32,
    pub(super) number: u32,
    pub(super) origin: u32,
}

pub(super) struct Step {
    /// `None` if the token cannot come here. What it has logged is then void.
    pub(super) next: Option<Config>,
    /// The frame that the token met, after those reductions.
    pub(super) met: FrameId,
}

/// The top frame while it is being reduced. It is only stored once that is over.
struct Top {
    frame: Frame,
    notes: Scope,
}

impl<L: Language> Machine<'_, L> {
    /// Reduces until the token can be shifted, shifts it, and makes the reductions that need no
    /// lookahead. With `LOG` the reductions are recorded.
    #[inline(always)]
    pub(super) fn step<const LOG: bool>(&mut self, from: Config, lookahead: Lookahead) -> Step {
        self.step_over::<LOG, 1>(from, lookahead)
    }

    /// [`Machine::step`] with no record, and out of line.
    #[inline(never)]
    pub(super) fn try_step(&mut self, from: Config, lookahead: Lookahead) -> Step {
        self.step::<false>(from, lookahead)
    }

    /// Shifts a layout token before the token `next`.
    #[inline(never)]
    pub(super) fn supply<const LOG: bool>(
        &mut self,
        from: Config,
        next: Lookahead,
        kind: TokenKind,
    ) -> Option<Config> {
        self.step_over::<LOG, 0>(from, Lookahead { kind, value: 0, ..next }).next
    }

    /// `WIDTH` is how many of the window's tokens the lookahead stands for.
    #[inline(always)]
    fn step_over<const LOG: bool, const WIDTH: u32>(
        &mut self,
        mut from: Config,
        lookahead: Lookahead,
    ) -> Step {
        let action = match self.action(self.state.stacks[from.top], lookahead) {
            Action::Reduce(production) => {
                self.reduce_before::<LOG>(&mut from, lookahead, production)
            }
            action => action,
        };
        let Action::Shift(state) = action else {
            return Step { next: (action == Action::Accept).then_some(from), met: from.top };
        };
        if LOG && WIDTH == 0 && self.plan.logs_everything {
            self.state.window.log.push(Reduced::layout(lookahead.kind, lookahead.number));
        }
        let Frame { state: below, scope, .. } = self.state.stacks[from.top];
        let (Lookahead { number: first, origin, .. }, value) =
            (lookahead, self.value_of(lookahead));
        let frame = Frame { parent: from.top, first, origin, value, state, below, scope };
        let mut top = Top { frame, notes: from.notes };
        while let Some(reduce) = &self.plan.eager[top.frame.state.0 as usize] {
            self.reduce::<LOG>(&mut top, reduce, lookahead.number + WIDTH);
        }
        Step { next: Some(self.store(top)), met: from.top }
    }

    /// Makes the reductions that the token calls for, and returns the action that is left.
    #[inline(always)]
    fn reduce_before<const LOG: bool>(
        &mut self,
        config: &mut Config,
        lookahead: Lookahead,
        mut production: ProductionId,
    ) -> Action {
        let mut top = Top { frame: self.state.stacks[config.top], notes: config.notes };
        let mut reductions = 0usize;
        let action = loop {
            if !LOG && !self.state.window.budget.allows_reduction(&mut reductions) {
                break Action::Error;
            }
            let reduce = &self.plan.reductions[production.0 as usize];
            if reduce.is_silent {
                let Frame { below, state, .. } = top.frame;
                top.frame.state = self.lookup.after_silent(self.data, below, state, lookahead.kind);
                // A shortcut stops at a choice, which has just been made.
                if top.frame.state == state {
                    top.frame.state = reduce.goto.from(below, self.data);
                }
            } else {
                if reduce.len == 0 {
                    let (parent, below) = (self.state.stacks.push(top.frame), top.frame.state);
                    let Lookahead { number: first, origin, .. } = lookahead;
                    top.frame = Frame { parent, first, origin, value: 0, below, ..top.frame };
                }
                self.reduce::<LOG>(&mut top, reduce, lookahead.number);
            }
            match self.action(top.frame, lookahead) {
                Action::Reduce(next) => production = next,
                action => break action,
            }
        };
        *config = self.store(top);
        action
    }

    #[inline(always)]
    fn action(&mut self, top: Frame, lookahead: Lookahead) -> Action {
        match self.data.action_at(top.state, lookahead.kind) {
            Action::ShiftOrReduce(shift, reduce) => {
                self.by_precedence(top, lookahead, shift, reduce)
            }
            Action::Either(choice) => self.choose(top, lookahead, choice),
            action => action,
        }
    }

    /// Takes one side of a declared conflict or of a guard.
    #[cold]
    fn choose(&mut self, top: Frame, lookahead: Lookahead, mut choice: u16) -> Action {
        loop {
            let choice_of = self.data.choices[usize::from(choice)];
            let gap = self.gap;
            let takes_first = match choice_of.test {
                Test::Fork => self.decisions.takes_first(),
                Test::SameLine => !self.breaks_line(gap),
                Test::Adjacent => gap.from == gap.to && !gap.lines.has(Lines::CARRIED),
            };
            match if takes_first { choice_of.first } else { choice_of.second } {
                Action::Either(inner) => choice = inner,
                Action::ShiftOrReduce(shift, reduce) => {
                    return self.by_precedence(top, lookahead, shift, reduce);
                }
                action => return action,
            }
        }
    }

    /// `end` is the number of the first token after the reduced symbols.
    #[inline(always)]
    fn reduce<const LOG: bool>(&mut self, top: &mut Top, reduce: &Reduce, end: u32) {
        let last = top.frame;
        if reduce.len > 1 {
            let mut first = &self.state.stacks[last.parent];
            for _ in 2..reduce.len {
                first = &self.state.stacks[first.parent];
            }
            top.frame = Frame { scope: last.scope, ..*first };
        }
        top.frame.state = reduce.goto.from(top.frame.below, self.data);
        if reduce.is_special {
            let is_due = match reduce.marks {
                Marks::Never => false,
                Marks::WithTarget => self.options.target.is_some(),
                Marks::Always => true,
            };
            if LOG && is_due && !self.is_probe {
                self.test_conditions(reduce.production, last, end);
            }
            if LOG && reduce.has_aliases && !self.is_probe {
                self.log_aliases(reduce, last, end);
            }
            if reduce.has_effects {
                let result = (top.frame.value, last.scope, top.notes);
                (top.frame.value, top.frame.scope, top.notes) =
                    self.run_hook(reduce, (last.parent, last.value), top.frame.parent, result);
            }
        }
        if LOG && reduce.is_logged {
            let Reduce { production, node, .. } = *reduce;
            let entry = Reduced { production, node, first: top.frame.first, end };
            self.state.window.log.push(entry);
        }
    }

    /// `last` is the parent and the value of the top frame, which may not be stored.
    #[inline(never)]
    fn run_hook(
        &mut self,
        reduce: &Reduce,
        last: (FrameId, u32),
        under: FrameId,
        (value, scope, notes): (u32, Scope, Scope),
    ) -> (u32, Scope, Scope) {
        let result = Effects { value, scope, notes, score: self.score };
        let (stacks, memory) = (&self.state.stacks, &mut self.state.memory);
        let last = Frame { parent: last.0, value: last.1, ..Frame::default() };
        let values = |back: usize| stacks.down(last).nth(back).map_or(0, |frame| frame.value);
        let (symbols, before) = (reduce.len.into(), stacks[under].scope);
        let mut reduction = Reduction::new(memory, symbols, (last.value, &values), before, result);
        if self.lookup.has_runtime_precedence {
            reduction.set_value(
                self.data.level(reduce.production, stacks.down(last).map(|it| it.value)),
            );
        }
        if let Some(hook) = self.data.productions[reduce.production.0 as usize].hook {
            self.language.reduce(hook, &mut reduction);
        }
        let Effects { value, scope, notes, score } = reduction.effects();
        self.score = score;
        (value, scope, notes)
    }

    /// Lets run-time precedence choose between shifting and reducing.
    #[cold]
    fn by_precedence(
        &self,
        top: Frame,
        lookahead: Lookahead,
        shift: StateId,
        reduce: ProductionId,
    ) -> Action {
        let level = self.data.level(reduce, self.state.stacks.down(top).map(|frame| frame.value));
        lookup::by_precedence(level, self.value_of(lookahead), shift, reduce)
    }

    #[inline(always)]
    fn store(&mut self, top: Top) -> Config {
        Config { top: self.state.stacks.push(top.frame), notes: top.notes }
    }

    #[inline(always)]
    fn value_of(&self, lookahead: Lookahead) -> u32 {
        if self.lookup.has_runtime_precedence && lookahead.value == 0 {
            return lookup::pack(self.data.tokens[lookahead.kind.0 as usize].precedence);
        }
        lookahead.value
    }

    /// A token in the place of the one at `at`.
    #[inline(always)]
    pub(super) fn lookahead_of(&self, at: usize, token: Terminal) -> Lookahead {
        let mark = if token.start == token.end { Frame::NO_WIDTH } else { 0 };
        let number = self.state.window.base + at as u32;
        Lookahead {
            kind: token.kind,
            value: token.name.value(),
            number,
            origin: token.start | mark,
        }
    }

    /// A token that is not in the text, before the one at `at`.
    pub(super) fn invented(&self, at: usize, kind: TokenKind) -> Lookahead {
        let origin = self.state.window.input.tokens()[at - 1].end | Frame::NO_WIDTH;
        Lookahead { kind, value: 0, number: self.state.window.base + at as u32, origin }
    }
}
