//! The fast path for pushed tokens: a bare LR parser that leads until a token is anything but usual.
//!
//! It keeps nothing for repairs. When it gives up, the machine takes all the tokens so far.

use crate::raw::{Action, StateId, TableData};
use crate::table::plan::{Logging, Plan, Reduce};
use crate::{ProductionId, Table, TokenKind};

#[derive(Clone)]
pub(super) struct Lead {
    states: Vec<StateId>,
    /// Those of the last token. They are held back until it is known to fit.
    reductions: Vec<ProductionId>,
}

impl Lead {
    /// `None` unless a token's kind is all that the parser needs.
    pub(super) fn new(table: &Table, start: StateId) -> Option<Lead> {
        let reductions = &table.plan(Logging::Everything).reductions;
        let is_bare = table.lookup().rules.is_plain && !reductions.iter().any(|it| it.is_special);
        is_bare.then(|| Lead { states: vec![start], reductions: Vec::new() })
    }

    /// The reductions before and after a token's shift. After `None` the lead is of no more use.
    #[inline]
    pub(super) fn take(&mut self, table: &Table, kind: TokenKind) -> Option<[&[ProductionId]; 2]> {
        let (data, plan) = (table.raw(), table.plan(Logging::Everything));
        let mut state = *self.states.last()?;
        self.reductions.clear();
        loop {
            match data.action_at(state, kind) {
                Action::Shift(target) => break self.shift(data, plan, target),
                Action::Reduce(id) => {
                    state = self.reduce(data, &plan.reductions[usize::from(id.0)])
                }
                Action::Accept => break Some([&self.reductions, &[]]),
                _ => break None,
            }
        }
    }

    #[inline(always)]
    fn shift(
        &mut self,
        data: &TableData,
        plan: &Plan,
        mut state: StateId,
    ) -> Option<[&[ProductionId]; 2]> {
        let before = self.reductions.len();
        self.states.push(state);
        while let Some(reduce) = &plan.eager[usize::from(state.0)] {
            state = self.reduce(data, reduce);
        }
        self.reductions.split_at_checked(before).map(Into::into)
    }

    #[inline(always)]
    fn reduce(&mut self, data: &TableData, reduce: &Reduce) -> StateId {
        let len = self.states.len() - usize::from(reduce.len);
        let state = reduce.goto.from(self.states[len - 1], data);
        self.states.truncate(len);
        self.states.push(state);
        self.reductions.push(reduce.production);
        state
    }
}
