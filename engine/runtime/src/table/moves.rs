//! All that a token does to the top of the stack, looked up at once by a parser that builds no
//! tree. An operand climbs one rule for each level of the grammar, and each step on its own
//! would cost several loads and a branch that is hard to predict.

use std::sync::OnceLock;

use super::plan::{Goto, Plan, Reduce};
use super::raw::{Action, StateId, TableData};
use super::{ProductionId, TokenKind};

/// Stands for the token among productions. No table has so many.
pub(crate) const SHIFT: ProductionId = ProductionId(u16::MAX);
/// Stands for the token once it is shifted. No table has so many.
pub(crate) const NO_TOKEN: TokenKind = TokenKind(u16::MAX);

/// A fixed number spares each lookup a mask and a check.
const SLOTS: usize = 1 << 13;
/// The slots that are tried for a move. One that finds none free is worked out each time.
const PROBES: usize = 4;

/// What can be done knowing just the top two states: unit reductions, the shift, and the unit
/// reductions that need no next token.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Move {
    key: u64,
    /// Productions and the [`SHIFT`]. The array has one size, so that it is copied with no branch.
    pub(crate) steps: [ProductionId; 16],
    pub(crate) len: u8,
    /// The state that the token meets, if it is shifted.
    pub(crate) met: Option<StateId>,
    /// The state on top before `then`.
    pub(crate) end: StateId,
    pub(crate) then: Then,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Then {
    /// The token is shifted, or is the end of an accepted text.
    Done,
    Fail,
    /// The last step reduces this many symbols.
    Reduce(u16, Goto),
}

/// Filled as moves are met. Threads share it, and read it without a lock.
#[derive(Debug)]
pub(crate) struct Moves {
    slots: Box<[Slot; SLOTS + PROBES]>,
}

/// One line of the processor's cache.
#[derive(Debug, Default)]
#[repr(align(64))]
struct Slot(OnceLock<Move>);

impl Moves {
    pub(super) fn new() -> Moves {
        let slots: Box<[_]> = (0..SLOTS + PROBES).map(|_| Slot::default()).collect();
        Moves { slots: slots.try_into().expect("they have been counted") }
    }

    /// The move from the top state and the one below it. `spare` holds it if no slot can.
    #[inline(always)]
    pub(crate) fn get<'a>(
        &'a self,
        (data, plan): (&TableData, &Plan),
        (below, state): (StateId, StateId),
        token: TokenKind,
        spare: &'a mut Option<Move>,
    ) -> &'a Move {
        let key = u64::from(below.0) << 32 | u64::from(state.0) << 16 | u64::from(token.0);
        let first =
            (key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (u64::BITS - SLOTS.ilog2())) as usize;
        match self.slots[first].0.get() {
            Some(known) if known.key == key => known,
            _ => self
                .find(first, key, spare, move || work_out(data, plan, key, (below, state), token)),
        }
    }

    #[cold]
    fn find<'a>(
        &'a self,
        first: usize,
        key: u64,
        spare: &'a mut Option<Move>,
        work_out: impl Fn() -> Move,
    ) -> &'a Move {
        let mut moves = self.slots[first..][..PROBES].iter().map(|it| it.0.get_or_init(&work_out));
        moves.find(|it| it.key == key).unwrap_or_else(|| spare.insert(work_out()))
    }
}

fn work_out(
    data: &TableData,
    plan: &Plan,
    key: u64,
    (mut below, end): (StateId, StateId),
    mut token: TokenKind,
) -> Move {
    let mut found = Move { key, steps: [SHIFT; _], len: 0, met: None, end, then: Then::Done };
    loop {
        let action = match token {
            NO_TOKEN => plan.eager[usize::from(found.end.0)]
                .map_or(Action::Error, |it| Action::Reduce(it.production)),
            _ => preferred(data, data.action_at(found.end, token)),
        };
        // A longer move comes in parts, and each ends in a reduction.
        let is_full = usize::from(found.len) + 2 >= found.steps.len();
        match action {
            Action::Shift(state) => {
                (found.met, below, found.end, token) =
                    (Some(found.end), found.end, state, NO_TOKEN);
                found.len += 1;
            }
            Action::Reduce(production) => {
                let Reduce { len, goto, .. } = plan.reductions[usize::from(production.0)];
                found.steps[usize::from(found.len)] = production;
                found.len += 1;
                if len != 1 || is_full {
                    return Move { then: Then::Reduce(len, goto), ..found };
                }
                found.end = goto.from(below, data);
            }
            _ if token == NO_TOKEN || action == Action::Accept => return found,
            _ => return Move { then: Then::Fail, ..found },
        }
    }
}

/// A choice needs more than two states to go by. A parser that has no more takes its first side.
fn preferred(data: &TableData, mut action: Action) -> Action {
    loop {
        match action {
            Action::Either(choice) => action = data.choices[usize::from(choice)].first,
            Action::ShiftOrReduce(state, _) => return Action::Shift(state),
            _ => return action,
        }
    }
}
