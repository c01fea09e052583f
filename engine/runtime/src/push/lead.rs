//! The fast path for pushed tokens: a bare LR parser that leads until a token is anything but usual.
//!
//! It keeps nothing for repairs. When it gives up, the machine takes all the tokens so far.

use crate::raw::{Action, StateId, TableData};
use crate::table::plan::{Plan, Reduce};
use crate::{ProductionId, Table, TokenKind};

#[derive(Clone)]
pub(super) struct Lead {
    /// The state on top of the stack, and those under it.
    top: StateId,
    under: Vec<StateId>,
    /// Those of the last token. They are held back until it is known to fit.
    reductions: Vec<ProductionId>,
}

impl Lead {
    /// `None` unless a token's kind is all that the parser needs.
    pub(super) fn new(table: &Table, plan: &Plan, start: StateId) -> Option<Lead> {
        let is_bare =
            table.lookup().rules.is_plain && !plan.reductions.iter().any(|it| it.is_special);
        is_bare.then(|| Lead { top: start, under: Vec::new(), reductions: Vec::new() })
    }

    /// The reductions before and after a token's shift. After `None` the lead is of no more use.
    #[inline(always)]
    pub(super) fn take(
        &mut self,
        (data, plan): (&TableData, &Plan),
        kind: TokenKind,
    ) -> Option<(&[ProductionId], &[ProductionId])> {
        let mut state = self.top;
        self.reductions.clear();
        let target = loop {
            let production = match data.action_at(state, kind) {
                Action::Shift(target) => break target,
                Action::Reduce(production) => production,
                Action::Accept => return Some((&self.reductions, &[])),
                _ => return None,
            };
            state = self.reduce(data, state, &plan.reductions[usize::from(production.0)]);
        };
        let before = self.reductions.len();
        self.under.push(std::mem::replace(&mut state, target));
        while let Some(reduce) = &plan.eager[usize::from(state.0)] {
            state = self.reduce(data, state, reduce);
        }
        self.top = state;
        self.reductions.split_at_checked(before)
    }

    #[inline(always)]
    fn reduce(&mut self, data: &TableData, top: StateId, reduce: &Reduce) -> StateId {
        if reduce.len == 0 {
            self.under.push(top);
        } else {
            self.under.truncate(self.under.len() + 1 - usize::from(reduce.len));
        }
        if reduce.is_logged {
            self.reductions.push(reduce.production);
        }
        reduce.goto.from(self.under[self.under.len() - 1], data)
    }
}
