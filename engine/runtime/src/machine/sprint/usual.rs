//! A sprint's innermost loop. It borrows only the parts of the machine that it needs, so that the
//! compiler can keep them in registers.

use super::Runner;
use super::stack::{FlatStack, FlatTop};
use crate::language::{Nestings, Terminal, spacing};
use crate::machine::Reduced;
use crate::table::moves::TopStates;
use crate::table::plan::{Marks, Plan};
use crate::table::sprint_plan::{LazyReduce, SprintPlan};
use crate::{ProductionId, Table, TokenKind};

/// What a sprint's moves depend on.
pub(super) struct Track<'a> {
    pub(super) table: &'a Table,
    pub(super) plan: &'a Plan,
    pub(super) lazy: &'a SprintPlan,
    pub(super) text: &'a str,
    /// A reduction with one of these has to be tested, or is empty.
    pub(super) marks: Marks,
}

impl Track<'_> {
    /// Takes tokens that need nothing but plain moves, the first of which has been laid out. With
    /// `LINES` it ends before one that may start a line. Returns true if it ends at an unusual one.
    #[inline(never)]
    pub(super) fn take_usual<const LINES: bool>(
        &self,
        tokens: &[Terminal],
        stack: &mut FlatStack,
        runner: &mut Runner,
        (base, log): (u32, &mut Vec<Reduced>),
        nestings: &mut Nestings,
    ) -> bool {
        let (Runner { mut top, mut lines, mut at }, rules) = (*runner, &self.table.lookup().rules);
        let mut ignores_breaks = LINES && lines.ignores_breaks(nestings);
        let is_stopped = loop {
            let Some(token) = tokens.get(at) else { break false };
            if token.flags != 0 || LINES && rules.traits(token.kind).is_layout {
                break true;
            }
            let (logged, lookahead) = (log.len(), (token.kind, base + at as u32, token.start));
            let Some(next) = self.step::<false>(stack, top, lookahead, log) else {
                log.truncate(logged);
                break true;
            };
            (top, at) = (next, at + 1);
            if LINES {
                let traits = rules.traits(token.kind);
                lines = lines.after(traits, nestings);
                if traits.is_bracket() {
                    ignores_breaks = lines.ignores_breaks(nestings);
                }
                let next = tokens.get(at).map_or(0, |it| it.start);
                if !ignores_breaks & spacing::may_break_line(self.text, token.end, next) {
                    break false;
                }
            }
        };
        *runner = Runner { top, lines, at };
        is_stopped
    }

    /// What [`Machine::step`](crate::machine::Machine::step) does for a token with a kind, a number
    /// and an offset. `None` if that is unusual, and then only the log has changed.
    #[inline(always)]
    pub(super) fn step<const UNDO: bool>(
        &self,
        stack: &mut FlatStack,
        mut top: FlatTop,
        (kind, number, origin): (TokenKind, u32, u32),
        log: &mut Vec<Reduced>,
    ) -> Option<FlatTop> {
        loop {
            let next = self.lazy.next_move((self.table, self.plan), top.states, kind);
            if let Some(states) = next.shifted() {
                return stack.push::<UNDO>(top, states, (number, origin));
            }
            let production = next.cell().reduction()?;
            let reduce = self.lazy.reductions.get(usize::from(production.0))?;
            if reduce.marks.meet(self.marks) {
                if reduce.marks != Marks::EMPTY || !top.has_room_for(2) {
                    return None;
                }
                let states = TopStates::new(next.state(), next.state());
                top = stack.push::<UNDO>(top, states, (number, origin))?;
            }
            top = reduced(stack, top, (production, reduce), number, log);
        }
    }
}

/// `end` is the number of the first token after the reduced symbols.
#[inline(always)]
pub(super) fn reduced(
    stack: &FlatStack,
    top: FlatTop,
    (production, reduce): (ProductionId, &LazyReduce),
    end: u32,
    log: &mut Vec<Reduced>,
) -> FlatTop {
    let (top, first) = stack.pop(top, reduce.len, reduce.top);
    if reduce.is_logged {
        log.push(Reduced { production, node: reduce.node, first, end });
    }
    top
}
