//! The fields that a node's children are in. Few sequences of kinds occur, so they are remembered.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use crate::shapes::{Matcher, Shape};

/// So many kinds fit in a key beside the node's.
const MOST_CHILDREN: usize = 7;
/// Lists of mixed kinds could otherwise make the memory grow with the text.
const MOST_KNOWN: usize = 1 << 12;

/// For each field, the indices of the children that are in it.
#[derive(Default)]
pub(super) struct Places(Vec<Vec<usize>>);

impl Places {
    #[inline]
    pub(super) fn of(&self, field: u16) -> &[usize] {
        self.0.get(usize::from(field)).map_or(&[], Vec::as_slice)
    }

    /// `fields` has those of each child.
    fn set(&mut self, fields: &[&[u16]]) -> &Places {
        self.0.iter_mut().for_each(Vec::clear);
        for (child, fields) in fields.iter().enumerate() {
            for field in fields.iter().map(|&field| usize::from(field)) {
                if self.0.len() <= field {
                    self.0.resize(field + 1, Vec::new());
                }
                self.0[field].push(child);
            }
        }
        self
    }
}

#[derive(Default)]
pub(super) struct Placer {
    matcher: Matcher,
    known: FxHashMap<u128, Places>,
    /// The last result that was not remembered.
    spare: Places,
}

impl Placer {
    /// The places of children of these kinds. `None` if the node has no shape.
    #[inline]
    pub(super) fn place(
        &mut self,
        node: u16,
        kinds: impl ExactSizeIterator<Item = u16> + Clone,
        shape: fn(u16) -> Option<&'static Shape>,
    ) -> Option<&Places> {
        if kinds.len() > MOST_CHILDREN {
            return Some(self.spare.set(self.matcher.run(shape(node)?, kinds)));
        }
        // No node has the kind 0, so keys of different lengths differ.
        let key = kinds.clone().fold(u128::from(node), |key, kind| key << 16 | u128::from(kind));
        let is_full = self.known.len() == MOST_KNOWN;
        let free = match self.known.entry(key) {
            Entry::Occupied(known) => return Some(known.into_mut()),
            Entry::Vacant(free) => free,
        };
        let fields = self.matcher.run(shape(node)?, kinds);
        Some(if is_full { &mut self.spare } else { free.insert(Places::default()) }.set(fields))
    }
}
