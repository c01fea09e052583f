//! The fields that a node's children are in. Few sequences of kinds occur, so they are remembered.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use crate::shapes::{Matcher, Shape};

/// So many kinds fit in a key beside the node's.
const MOST_CHILDREN: usize = 7;
/// Lists of mixed kinds could otherwise make the memory grow with the text.
const MOST_KNOWN: usize = 1 << 12;

#[derive(Default)]
pub(super) struct Places {
    matcher: Matcher,
    known: FxHashMap<u128, Box<[&'static [u16]]>>,
}

impl Places {
    /// For each child, the fields that it is in. `None` if the node has no shape.
    #[inline]
    pub(super) fn of(
        &mut self,
        node: u16,
        kinds: impl ExactSizeIterator<Item = u16> + Clone,
        shape: fn(u16) -> Option<&'static Shape>,
    ) -> Option<&[&'static [u16]]> {
        if kinds.len() > MOST_CHILDREN {
            return Some(self.matcher.run(shape(node)?, kinds));
        }
        // No node has the kind 0, so keys of different lengths differ.
        let key = kinds.clone().fold(u128::from(node), |key, kind| key << 16 | u128::from(kind));
        let is_full = self.known.len() == MOST_KNOWN;
        Some(match self.known.entry(key) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(_) if is_full => self.matcher.run(shape(node)?, kinds),
            Entry::Vacant(free) => free.insert(self.matcher.run(shape(node)?, kinds).into()),
        })
    }
}
