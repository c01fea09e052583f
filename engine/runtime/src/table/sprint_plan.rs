//! The moves of a sprint, in which all that is rare about a token shows as one blank cell.
//!
//! A sprint is lazy. A reduction leaves its rule on top of the stack in the place of a state, and
//! the next move looks up GOTO and makes the reductions that need no lookahead.

use rowan::SyntaxKind;

use super::TokenKind;
use super::grid::Cell;
use super::moves::{Moves, NextMove, TopStates};
use super::plan::{Goto, Marks, Plan, Reduce};
use super::raw::{Action, RuleId, StateId, TableData};
use super::token_rules::{Filter, TokenRules};
use crate::Table;

#[derive(Clone, Copy, Debug)]
#[repr(align(8))]
pub(crate) struct LazyReduce {
    /// A state, or a rule as the complement of its number.
    pub(crate) top: StateId,
    pub(crate) node: SyntaxKind,
    /// The symbols that it takes off the stack, counting an empty one.
    pub(crate) len: u8,
    pub(crate) is_logged: bool,
    pub(crate) marks: Marks,
}

#[derive(Debug)]
pub(crate) struct SprintPlan {
    pub(crate) reductions: Vec<LazyReduce>,
    moves: Moves,
    /// For each kind of token, the contextual ones that can start as it does.
    rivals: Vec<Filter>,
}

impl SprintPlan {
    /// `None` if the stack has to hold more than states, or those leave no numbers for the rules.
    pub(super) fn new(data: &TableData, plan: &Plan, rules: &TokenRules) -> Option<SprintPlan> {
        u16::try_from(data.states.len() + data.rules.len()).ok()?;
        let lazy = |reduce: &Reduce| {
            let top = match reduce.goto {
                Goto::Fixed(state) => state,
                Goto::By(rule) => StateId(!rule.0),
            };
            let Reduce { node, is_logged, marks, .. } = *reduce;
            let marks = if reduce.len == 0 { marks.with(Marks::EMPTY) } else { marks };
            let len = u8::try_from(reduce.len.max(1)).ok()?;
            let is_pure = !reduce.has_effects && !reduce.has_aliases;
            is_pure.then_some(LazyReduce { top, node, len, is_logged, marks })
        };
        let reductions = plan.reductions.iter().map(lazy).collect::<Option<_>>()?;
        Some(SprintPlan { reductions, moves: Moves::default(), rivals: rules.rivals_by_kind(data) })
    }

    /// `plan` is the one that this was made from.
    #[inline(always)]
    pub(crate) fn next_move(
        &self,
        (table, plan): (&Table, &Plan),
        states: TopStates,
        token: TokenKind,
    ) -> NextMove {
        self.moves.get(states, token, move || self.find_move((table, plan), states, token))
    }

    /// An empty symbol overwrites a slot, which cannot be taken back. So it is a usual move only
    /// if the token is sure to be shifted next.
    #[inline(never)]
    fn find_move(&self, plans: (&Table, &Plan), states: TopStates, token: TokenKind) -> NextMove {
        let next = self.first_move(plans, states, token);
        let reduce = next.cell().reduction().map(|it| self.reductions[usize::from(it.0)]);
        let is_doubtful = reduce.filter(|it| it.marks.meet(Marks::EMPTY)).is_some_and(|empty| {
            let after = self.first_move(plans, TopStates::new(next.state(), empty.top), token);
            after.shifted().is_none()
        });
        if is_doubtful { NextMove::new(next.state(), Cell::BLANK) } else { next }
    }

    fn first_move(
        &self,
        (table, plan): (&Table, &Plan),
        states: TopStates,
        token: TokenKind,
    ) -> NextMove {
        let (data, rules) = (table.raw(), &table.lookup().rules);
        let (traits, mut state) = (rules.traits(token), data.state_of_top(states));
        loop {
            let may_fit = |kind: TokenKind| data.action_at(state, kind) != Action::Error;
            let cell = match plan.eager[usize::from(state.0)] {
                Some(reduce) => Cell::of_reduction(reduce.production).unwrap_or(Cell::BLANK),
                None if traits.may_split
                    || traits.is_reserved_in_context
                    || token == TokenKind::END
                    || traits.softly.is_some_and(may_fit)
                    || rules.wants_any(state, self.rivals[usize::from(token.0)]) =>
                {
                    Cell::BLANK
                }
                None => data.actions.cell(state, token.0),
            };
            match cell.reduction().map(|it| plan.reductions[usize::from(it.0)]) {
                Some(reduce) if reduce.is_silent => state = reduce.goto.from(states.below(), data),
                _ => return NextMove::new(state, cell),
            }
        }
    }
}

impl TableData {
    /// The state that the [top](LazyReduce::top) of a sprint's stack stands for.
    #[inline]
    pub(crate) fn state_of_top(&self, states: TopStates) -> StateId {
        let (below, top) = (states.below(), states.top());
        match usize::from(top.0) < self.states.len() {
            true => top,
            false => Goto::By(RuleId(!top.0)).from(below, self),
        }
    }
}
