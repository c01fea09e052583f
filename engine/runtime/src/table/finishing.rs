//! The quickest way to finish the items in a state. Every error asks for many, so they are kept.

use std::sync::{Arc, PoisonError, RwLock};

use rustc_hash::FxHashMap;

use super::Table;
use super::raw::{Item, StateId};

/// By a state and the one under it, so there are no more than the automaton has transitions.
#[derive(Debug, Default)]
pub(super) struct Finishes(RwLock<FxHashMap<[StateId; 2], Arc<[Item]>>>);

/// Finishing `item` after the way numbered `after` leads to `state`, or off this frame if `None`.
#[derive(Clone, Copy)]
struct FinishPath {
    length: u32,
    item: Item,
    after: Option<usize>,
    state: Option<StateId>,
    is_taken: bool,
}

impl Table {
    /// An item that reaches below the `top` frame, and then those that must be finished before it,
    /// the last first. Empty if there is no such item.
    pub(crate) fn quickest_finish(&self, below: StateId, top: StateId) -> Arc<[Item]> {
        let (Finishes(known), key) = (&self.0.finishes, [below, top]);
        let found = known.read().unwrap_or_else(PoisonError::into_inner).get(&key).cloned();
        found.unwrap_or_else(|| {
            let items: Arc<[Item]> = self.find_finish(below, top).unwrap_or_default().into();
            known.write().unwrap_or_else(PoisonError::into_inner).insert(key, items.clone());
            items
        })
    }

    /// Items that start at the top frame only change its state, and may do so in circles.
    fn find_finish(&self, below: StateId, top: StateId) -> Option<Vec<Item>> {
        let (data, analysis) = (self.raw(), self.analysis());
        let (mut ways, mut state, mut after, mut so_far) =
            (Vec::<FinishPath>::new(), top, None, 0u32);
        loop {
            for &item in &data.states[state.0 as usize].items {
                let is_last = data.starts.iter().any(|start| start.production == item.production);
                let stays = item.dot == 1 && !is_last;
                let state =
                    if stays { data.goto_at(below, data.rule_of(item.production)) } else { None };
                if stays == state.is_some() && state != Some(top) {
                    let length = so_far.saturating_add(analysis.remaining(data, item));
                    ways.push(FinishPath { length, item, after, state, is_taken: false });
                }
            }
            let is_open =
                |way: &FinishPath| !ways.iter().any(|it| it.is_taken && it.state == way.state);
            let mut best: Option<usize> = None;
            for (id, way) in ways.iter().enumerate() {
                if best.is_none_or(|best| way.length < ways[best].length) && is_open(way) {
                    best = Some(id);
                }
            }
            let way = &mut ways[best?];
            way.is_taken = true;
            let Some(next) = way.state else {
                let path = std::iter::successors(best, |&id| ways[id].after);
                return Some(path.map(|id| ways[id].item).collect());
            };
            (state, after, so_far) = (next, best, way.length);
        }
    }
}
