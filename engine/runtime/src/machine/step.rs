//! The shift-reduce loop.

use std::ops::Range;

use super::{Config, Frame, FrameId, Lines, Machine, Reduced};
use crate::language::{Effects, Language, Reduction, Scope, Terminal};
use crate::raw::{Action, StateId, Test};
use crate::table::lookup;
use crate::table::moves::TopStates;
use crate::table::plan::{Logging, Reduce};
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

/// The top frame while it is being reduced. It is only stored once that is over, and until then it
/// is `base` with another state and scope.
#[derive(Clone, Copy)]
struct Top {
    /// The frame of its first symbol.
    base: FrameId,
    below: StateId,
    state: StateId,
    scope: Scope,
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
        from: Config,
        lookahead: Lookahead,
    ) -> Step {
        let (plan, data) = (self.plan, self.data);
        let Frame { below, state, scope, .. } = self.state.stacks[from.top];
        let mut top = Top { base: from.top, below, state, scope, notes: from.notes };
        let mut reductions = 0;
        let target = loop {
            let next = plan.next_move(data, TopStates::new(top.below, top.state), lookahead.kind);
            top.state = next.state();
            let production = match (next.cell().shift(), next.cell().reduction()) {
                (Some(target), _) => break Ok(target),
                (_, Some(production)) => production,
                _ if next.cell().is_blank() => break Err(false),
                _ => match self.rare_action((top.base, top.state), lookahead) {
                    Action::Reduce(production) => production,
                    Action::Shift(target) => break Ok(target),
                    action => break Err(action == Action::Accept),
                },
            };
            let reduce = &plan.reductions[usize::from(production.0)];
            // Which unit reductions are skipped depends on the plan, so none of them is counted.
            let is_counted = !LOG && reduce.len != 1;
            if is_counted && !self.state.window.budget.allows_reduction(&mut reductions) {
                break Err(false);
            }
            if reduce.len == 0 {
                top.base = self.push_empty(self.frame_of(top), lookahead);
                top.below = top.state;
            }
            self.reduce::<LOG>(&mut top, reduce, lookahead.number);
        };
        let is_same = (top.base, top.state, top.scope) == (from.top, state, scope);
        let met = if is_same { from.top } else { self.state.stacks.push(self.frame_of(top)) };
        let next = match target {
            Ok(target) => {
                let top = Top { base: met, below: top.state, state: target, ..top };
                Some(self.shift::<LOG, WIDTH>(top, lookahead))
            }
            Err(is_accepted) => is_accepted.then_some(Config { top: met, notes: top.notes }),
        };
        Step { next, met }
    }

    /// Puts the token on `top.base`, in `top.state`, and makes the reductions that need no lookahead.
    #[inline(always)]
    fn shift<const LOG: bool, const WIDTH: u32>(
        &mut self,
        mut top: Top,
        lookahead: Lookahead,
    ) -> Config {
        let (Lookahead { kind, number: first, origin, .. }, plan) = (lookahead, self.plan);
        if LOG && WIDTH == 0 && plan.logging == Logging::Everything {
            self.state.window.log.push(Reduced::layout(kind, first));
        }
        let mut eager = &plan.eager[usize::from(top.state.0)];
        // Most make a node of the token alone, which needs no frame.
        while let Some(reduce @ Reduce { len: 1, is_special: false, .. }) = eager {
            self.log_reduction::<LOG>(reduce, first..first + WIDTH);
            top.state = reduce.goto.from(top.below, self.data);
            eager = &plan.eager[usize::from(top.state.0)];
        }
        let (Top { base: parent, below, state, scope, .. }, value) =
            (top, self.value_of(lookahead));
        let shifted =
            self.state.stacks.push(Frame { parent, first, origin, value, state, below, scope });
        top.base = shifted;
        if eager.is_some() {
            while let Some(reduce) = eager {
                self.reduce::<LOG>(&mut top, reduce, first + WIDTH);
                eager = &plan.eager[usize::from(top.state.0)];
            }
            self.state.stacks.replace_last(shifted, self.frame_of(top));
        }
        Config { top: shifted, notes: top.notes }
    }

    #[inline(always)]
    fn frame_of(&self, Top { base, state, scope, below, .. }: Top) -> Frame {
        Frame { state, scope, below, ..self.state.stacks[base] }
    }

    /// Stores `under`, and on it the frame of an empty symbol before a token.
    #[inline(never)]
    fn push_empty(&mut self, under: Frame, lookahead: Lookahead) -> FrameId {
        let (Lookahead { number: first, origin, .. }, stacks) = (lookahead, &mut self.state.stacks);
        let parent = stacks.push(under);
        stacks.push(Frame { parent, first, origin, value: 0, below: under.state, ..under })
    }

    /// An action that is no plain shift or reduction, for the frame `base` in `state`.
    #[inline(never)]
    fn rare_action(&mut self, (base, state): (FrameId, StateId), lookahead: Lookahead) -> Action {
        match self.chosen_action(state, lookahead.kind) {
            Action::ShiftOrReduce(shift, reduce) => {
                self.by_precedence(self.state.stacks[base], lookahead, shift, reduce)
            }
            action => action,
        }
    }

    /// Takes one side of each declared conflict or guard.
    #[inline]
    pub(super) fn chosen_action(&mut self, state: StateId, kind: TokenKind) -> Action {
        let mut action = self.data.action_at(state, kind);
        while let Action::Either(choice) = action {
            let (choice, gap) = (self.data.choices[usize::from(choice)], self.gap);
            let takes_first = match choice.test {
                Test::Fork => self.decisions.takes_first(),
                Test::SameLine => !self.breaks_line(gap),
                Test::Adjacent => gap.from == gap.to && !gap.lines.has(Lines::CARRIED),
            };
            action = if takes_first { choice.first } else { choice.second };
        }
        action
    }

    /// `end` is the number of the first token after the reduced symbols.
    #[inline(always)]
    fn reduce<const LOG: bool>(&mut self, top: &mut Top, reduce: &Reduce, end: u32) {
        let (last, stacks) = (*top, &self.state.stacks);
        let mut first = &stacks[top.base];
        for _ in 1..reduce.len {
            top.base = first.parent;
            first = &stacks[top.base];
        }
        let Frame { first, below, .. } = *first;
        (top.below, top.state) = (below, reduce.goto.from(below, self.data));
        if reduce.is_special {
            if LOG && (reduce.has_aliases || reduce.marks.meet(self.due_marks())) && !self.is_probe
            {
                self.inspect(reduce, self.frame_of(last), end);
            }
            if reduce.has_effects {
                let effects = self.run_hook(reduce, last.base, top.base, (top.scope, top.notes));
                (top.base, top.scope, top.notes) = effects;
            }
        }
        self.log_reduction::<LOG>(reduce, first..end);
    }

    #[inline(always)]
    fn log_reduction<const LOG: bool>(&mut self, reduce: &Reduce, tokens: Range<u32>) {
        if LOG && reduce.is_logged {
            let (Reduce { production, node, .. }, Range { start: first, end }) = (*reduce, tokens);
            self.state.window.log.push(Reduced { production, node, first, end });
        }
    }

    /// Tests the conditions and logs the aliases of a production whose `last` frame is on top.
    #[inline(never)]
    fn inspect(&mut self, reduce: &Reduce, last: Frame, end: u32) {
        if reduce.marks.meet(self.due_marks()) {
            self.test_conditions(reduce.production, last, end);
        }
        if reduce.has_aliases {
            self.log_aliases(reduce, last, end);
        }
    }

    /// Takes the frames of the production's last and first symbols. Returns the first, or a copy
    /// with a new value, and the scope and the notes.
    #[inline(never)]
    fn run_hook(
        &mut self,
        reduce: &Reduce,
        last: FrameId,
        first: FrameId,
        (scope, notes): (Scope, Scope),
    ) -> (FrameId, Scope, Scope) {
        let (stacks, memory) = (&self.state.stacks, &mut self.state.memory);
        let (last, frame) = (&stacks[last], stacks[first]);
        let result = Effects { value: frame.value, scope, notes, score: self.score };
        let values = |back: usize| stacks.down(*last).nth(back).map_or(0, |frame| frame.value);
        let (symbols, before) = (reduce.len.into(), stacks[frame.parent].scope);
        let mut reduction = Reduction::new(memory, symbols, (last.value, &values), before, result);
        if self.lookup.has_runtime_precedence {
            reduction.set_value(
                self.data.level(reduce.production, stacks.down(*last).map(|it| it.value)),
            );
        }
        if let Some(hook) = self.data.productions[reduce.production.0 as usize].hook {
            self.language.reduce(hook, &mut reduction);
        }
        let Effects { value, scope, notes, score } = reduction.effects();
        self.score = score;
        let is_same = value == frame.value;
        (
            if is_same { first } else { self.state.stacks.push(Frame { value, ..frame }) },
            scope,
            notes,
        )
    }

    /// Lets run-time precedence choose between shifting and reducing.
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
