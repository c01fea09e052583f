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
    /// For each later frame. Those with no key yet have [`FrameId::GROUND`].
    by_id: Vec<StackKey>,
    by_content: FxHashMap<(StackKey, (StateId, Scope, u32)), StackKey>,
    pending: Vec<FrameId>,
}

impl StackKeys {
    /// With room for so many `frames`.
    pub(super) fn new(newest_common: FrameId, frames: usize) -> StackKeys {
        let by_id = Vec::with_capacity(2 * frames);
        let by_content = FxHashMap::with_capacity_and_hasher(frames / 2, <_>::default());
        StackKeys { newest_common, by_id, by_content, pending: Vec::new() }
    }

    #[inline]
    pub(super) fn key(&mut self, stacks: &Stacks, id: FrameId) -> StackKey {
        self.known(id).unwrap_or_else(|| self.learn(stacks, id))
    }

    #[inline]
    fn known(&self, id: FrameId) -> Option<StackKey> {
        match id.index().checked_sub(self.newest_common.index() + 1) {
            Some(later) => self.by_id.get(later).copied().filter(|it| it.0 != FrameId::GROUND),
            None => Some(StackKey(id)),
        }
    }

    fn learn(&mut self, stacks: &Stacks, mut id: FrameId) -> StackKey {
        let first = self.newest_common.index() + 1;
        if id.index() - first >= self.by_id.len() {
            self.by_id.resize(stacks.len() - first, StackKey(FrameId::GROUND));
        }
        let mut key = loop {
            self.pending.push(id);
            id = stacks[id].parent;
            if let Some(key) = self.known(id) {
                break key;
            }
        };
        while let Some(id) = self.pending.pop() {
            key = *self.by_content.entry((key, stacks[id].meaning())).or_insert(StackKey(id));
            self.by_id[id.index() - first] = key;
        }
        key
    }
}
