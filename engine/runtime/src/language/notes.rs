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

/// Facts in which a new parse differs from the old one, in the order of their names.
pub(crate) struct Differences(pub(super) Vec<(NameId, u32)>);

impl Differences {
    /// The first read that they bear on.
    pub(crate) fn first_among(&self, reads: &[Read]) -> Option<Read> {
        if self.0.is_empty() {
            return None;
        }
        // A flag for each name's last digits rules out nearly every read at once.
        let mut bits = [false; 1 << 10];
        let slot = |name: NameId| name.0 as usize % (1 << 10);
        self.0.iter().for_each(|&(name, _)| bits[slot(name)] = true);
        let has = |name: NameId| self.0.binary_search_by_key(&name.0, |it| it.0.0).is_ok();
        reads.iter().copied().find(|read| bits[slot(read.name)] && has(read.name))
    }

    pub(crate) fn into_names(self) -> Vec<NameId> {
        self.0.into_iter().map(|it| it.0).collect()
    }

    /// A scope of the old parse, with the new facts.
    pub(crate) fn applied(&self, store: &mut Bindings, scope: Scope) -> Scope {
        self.0.iter().fold(scope, |scope, &(name, fact)| store.bind_wide(scope, name, fact))
    }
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
