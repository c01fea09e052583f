//! Facts about names that outlive scopes, and a record of where they were asked for.
//!
//! Half-typed words leave notes that the old parse lacks. The record lets a reparse meet the old
//! parse all the same, once the rest of the text does not ask about those names.

use super::{Bindings, NameId, Scope};

/// A note was asked for after the checkpoint at `since`, and before the next one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Read {
    pub(crate) since: u32,
    pub(crate) name: NameId,
}

#[derive(Clone, Default)]
pub(super) struct Notes {
    pub(super) facts: Bindings,
    /// `None` if reads are not recorded.
    pub(super) since: Option<u32>,
    pub(super) reads: Vec<Read>,
}

impl Notes {
    #[inline]
    pub(super) fn get(&mut self, version: Scope, name: NameId) -> u16 {
        if let Some(since) = self.since {
            self.record(Read { since, name });
        }
        self.facts.get(version, name)
    }

    #[inline(never)]
    fn record(&mut self, read: Read) {
        // A search asks about the same few names again and again.
        if !self.reads.iter().rev().take(8).any(|it| *it == read) {
            self.reads.push(read);
        }
    }
}
