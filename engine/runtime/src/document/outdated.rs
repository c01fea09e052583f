//! Top-level declarations and facts of the lexer that an edit has changed, and that later
//! checkpoints know nothing of.
//!
//! Scopes cannot be rewritten, since a language may keep them in any value. But as long as the text
//! after an edit does not ask about the names, it parses the same with the old scopes. A reparse that
//! starts there and does ask about one has to start again from the edit.

use std::ops::Range;

use super::parsed::ReplacedRange;
use crate::language::{Asked, NameId};

/// For offsets of checkpoints, in order, the names about which all later ones may be wrong.
#[derive(Clone, Default)]
pub(super) struct Outdated(Vec<(u32, Vec<NameId>)>);

impl Outdated {
    /// The offset is no less than any so far.
    pub(super) fn add(&mut self, offset: u32, mut names: Vec<NameId>) {
        names.extend(self.0.pop_if(|last| last.0 == offset).into_iter().flat_map(|last| last.1));
        names.sort_unstable_by_key(|name| name.value());
        names.dedup();
        self.0.extend((!names.is_empty()).then_some((offset, names)));
    }

    /// Adds the entries of an old parse in a stretch of its text.
    pub(super) fn adopt(&mut self, old: &Outdated, within: Range<u32>, edit: &ReplacedRange) {
        for (offset, names) in old.0.iter().filter(|it| within.contains(&it.0)) {
            self.add(edit.moved(*offset), names.clone());
        }
    }

    /// The checkpoint to go back to, if a parse from the one at `start` has asked about such a name.
    pub(super) fn spoils(&self, start: u32, asked: &Asked) -> Option<u32> {
        let mut earlier = self.0.iter().take_while(|it| it.0 < start);
        let has = |names: &[NameId], name: NameId| {
            names.binary_search_by_key(&name.value(), |it| it.value()).is_ok()
        };
        earlier.find(|it| asked.iter().any(|&(name, _)| has(&it.1, name))).map(|it| it.0)
    }
}

/// For each name, an offset such that no checkpoint from there on is followed by a question about it.
#[derive(Clone, Default)]
pub(super) struct LastAsked(Vec<u32>);

impl LastAsked {
    pub(super) fn of(&self, name: NameId) -> u32 {
        self.0.get(name.value() as usize).copied().unwrap_or(0)
    }

    /// Moves the offsets with an edit, and adds what its reparse has asked.
    pub(super) fn update(&mut self, edit: &ReplacedRange, asked: Asked) {
        self.0.iter_mut().for_each(|end| *end = edit.moved(*end));
        for (name, since) in asked {
            let slot = name.value() as usize;
            self.0.resize(self.0.len().max(slot + 1), 0);
            self.0[slot] = self.0[slot].max(since + 1);
        }
    }
}
