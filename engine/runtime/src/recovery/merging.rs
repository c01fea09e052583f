//! Telling whether two paths have built the same stack, at a cost that does not grow with its depth.

use rustc_hash::FxHashMap;

use crate::language::Scope;
use crate::machine::{FrameId, Stacks};
use crate::raw::StateId;

/// Equal for two stacks only if they agree in every frame.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct StackKey(FrameId);

pub(super) struct StackKeys {
    /// Frames up to this one are common to all paths, and stand for themselves.
    newest_common: FrameId,
    by_id: FxHashMap<FrameId, StackKey>,
    by_content: FxHashMap<(StackKey, (StateId, Scope, u32)), StackKey>,
    pending: Vec<FrameId>,
}

impl StackKeys {
    /// With room for so many `frames`.
    pub(super) fn new(newest_common: FrameId, frames: usize) -> StackKeys {
        let by_id = FxHashMap::with_capacity_and_hasher(frames, <_>::default());
        let by_content = FxHashMap::with_capacity_and_hasher(frames / 2, <_>::default());
        StackKeys { newest_common, by_id, by_content, pending: Vec::new() }
    }

    pub(super) fn key(&mut self, stacks: &Stacks, mut id: FrameId) -> StackKey {
        let mut key = loop {
            if id <= self.newest_common {
                break StackKey(id);
            }
            if let Some(&key) = self.by_id.get(&id) {
                break key;
            }
            self.pending.push(id);
            id = stacks[id].parent;
        };
        while let Some(id) = self.pending.pop() {
            key = *self.by_content.entry((key, stacks[id].meaning())).or_insert(StackKey(id));
            self.by_id.insert(id, key);
        }
        key
    }
}
