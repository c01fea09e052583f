//! The winners of races that have been run inside others, so that none is run twice.

use rustc_hash::FxHashMap;

use super::{FrameId, Lines, Spot, Stacks, Way};
use crate::raw::StateId;

/// A race that has looked deeper into its stack is not kept, nor are more for one place.
const DEEPEST: usize = 64;
const MOST_PER_PLACE: usize = 8;

/// A token's index, and an offset before it for a path that is astray.
pub(super) type Place = (usize, u32);

pub(super) fn place(spot: &Spot) -> Place {
    (spot.at, spot.astray.unwrap_or(u32::MAX))
}

#[derive(Clone, Default)]
pub(super) struct Winners(FxHashMap<(Place, Lines), Vec<Winner>>);

/// It wins on any stack that starts with these states, since its race has seen no others.
#[derive(Clone)]
struct Winner {
    states: Vec<StateId>,
    way: Way,
}

impl Winners {
    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// `floor` is the oldest frame that the race from `start` has looked at.
    pub(super) fn add(&mut self, stacks: &Stacks, start: Spot, floor: FrameId, way: Way) {
        let seen = stacks.ids_down(start.config.top).take_while(|&id| id >= floor);
        let states: Vec<StateId> = seen.take(DEEPEST).map(|id| stacks[id].state).collect();
        let known = self.0.entry((place(&start), start.lines)).or_default();
        if states.len() < DEEPEST && known.len() < MOST_PER_PLACE {
            known.push(Winner { states, way });
        }
    }

    /// The winner at a spot, and the oldest frame of its stack that this rests on.
    pub(super) fn get(&self, stacks: &Stacks, spot: Spot) -> Option<(Way, FrameId)> {
        self.0.get(&(place(&spot), spot.lines))?.iter().find_map(|winner| {
            let ids = || stacks.ids_down(spot.config.top).take(winner.states.len());
            let is_same = ids().map(|id| stacks[id].state).eq(winner.states.iter().copied());
            Some((winner.way, ids().last().filter(|_| is_same)?))
        })
    }

    /// Follows a window that has dropped its first tokens.
    pub(super) fn slide(&mut self, dropped: usize) {
        let moved = |(((at, astray), lines), known): ((Place, Lines), _)| {
            Some((((at.checked_sub(dropped)?, astray), lines), known))
        };
        self.0 = std::mem::take(&mut self.0).into_iter().filter_map(moved).collect();
    }

    pub(super) fn extend(&mut self, others: Winners) {
        self.0.extend(others.0);
    }
}
