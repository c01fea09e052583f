//! The results of forks that have been followed inside others, so that none is followed twice.

use rustc_hash::FxHashMap;

use super::{Branch, Cursor, FrameId, LexerId, Lines, Stacks};
use crate::raw::StateId;

/// A fork that has looked deeper into its stack is not kept, nor are more for one place.
const DEEPEST: usize = 64;
const MOST_PER_PLACE: usize = 8;

/// By a path's offset and all else that it carries but its stack.
#[derive(Clone, Default)]
pub(super) struct Resolutions(FxHashMap<(u32, Lines, LexerId), Vec<Resolution>>);

/// It holds for any stack that starts with these states, since its fork has seen no others.
#[derive(Clone)]
struct Resolution {
    states: Vec<StateId>,
    branch: Branch,
}

impl Resolutions {
    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// `floor` is the oldest frame that the fork from `start` has looked at.
    pub(super) fn add(
        &mut self,
        stacks: &Stacks,
        (start, offset): (Cursor, u32),
        floor: FrameId,
        branch: Branch,
    ) {
        let seen = stacks.ids_down(start.config.top).take_while(|&id| id >= floor);
        let states: Vec<StateId> = seen.take(DEEPEST).map(|id| stacks[id].state).collect();
        let known = self.0.entry((offset, start.lines, start.lexer)).or_default();
        if states.len() < DEEPEST && known.len() < MOST_PER_PLACE {
            known.push(Resolution { states, branch });
        }
    }

    /// The branch to take at a cursor, and the oldest frame of its stack that this rests on.
    pub(super) fn get(
        &self,
        stacks: &Stacks,
        (cursor, offset): (Cursor, u32),
    ) -> Option<(Branch, FrameId)> {
        self.0.get(&(offset, cursor.lines, cursor.lexer))?.iter().find_map(|known| {
            let ids = || stacks.ids_down(cursor.config.top).take(known.states.len());
            let is_same = ids().map(|id| stacks[id].state).eq(known.states.iter().copied());
            Some((known.branch, ids().last().filter(|_| is_same)?))
        })
    }

    pub(super) fn drop_before(&mut self, offset: u32) {
        self.0.retain(|key, _| key.0 >= offset);
    }

    pub(super) fn extend(&mut self, others: Resolutions) {
        self.0.extend(others.0);
    }
}
