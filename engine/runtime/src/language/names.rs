//! Interned spellings, shared by the scopes and the tree's tokens.

use std::ops::Range;

use super::{Head, Spelling};

/// Stands for one spelling throughout a parse and its reparses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct NameId(pub(crate) u32);

impl NameId {
    /// What a token with no name has, such as one that a repair invented.
    pub const NONE: NameId = NameId(0);

    /// The name that a token put on the stack as its [value](super::Reduction::value).
    pub fn from_value(value: u32) -> NameId {
        NameId(value)
    }

    /// The name as a value, which is below 2³¹.
    pub fn value(self) -> u32 {
        self.0
    }
}

#[derive(Clone, Copy, Default)]
struct Entry {
    head: Head,
    start: u32,
    end: u32,
    /// `NONE` in a free slot.
    id: NameId,
    class: u32,
}

impl Entry {
    #[inline(always)]
    fn range(&self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// A hash table with linear probing. Nearly every word is found in its first slot, for a third of
/// the instructions that a general table takes.
#[derive(Clone)]
pub(crate) struct Names {
    spellings: String,
    /// A power of two, at most half of them taken.
    slots: Vec<Entry>,
    len: usize,
}

impl Default for Names {
    fn default() -> Names {
        Names { spellings: String::new(), slots: vec![Entry::default(); 8], len: 0 }
    }
}

impl Names {
    pub(crate) fn len(&self) -> usize {
        self.len
    }

    /// Returns the spelling's id and its class, which is worked out only the first time.
    #[inline(always)]
    pub(crate) fn intern(
        &mut self,
        spelling: Spelling<'_>,
        class: impl FnOnce(&str) -> u32,
    ) -> (NameId, u32) {
        match self.slots[self.slot_of(spelling)] {
            Entry { id: NameId::NONE, .. } => self.add(spelling.text(), class(spelling.text())),
            Entry { id, class, .. } => (id, class),
        }
    }

    /// Makes room for so many names in all.
    pub(crate) fn reserve(&mut self, names: usize) {
        if 2 * names > self.slots.len() {
            let slots = vec![Entry::default(); (2 * names).next_power_of_two()];
            let entries = std::mem::replace(&mut self.slots, slots).into_iter();
            entries.filter(|it| it.id != NameId::NONE).for_each(|entry| self.insert(entry));
        }
    }

    #[inline(always)]
    fn slot_of(&self, spelling: Spelling<'_>) -> usize {
        let mut slot = spelling.hash() as usize;
        loop {
            slot &= self.slots.len() - 1;
            let entry = &self.slots[slot];
            if spelling.is(entry.head, || &self.spellings[entry.range()])
                || entry.id == NameId::NONE
            {
                return slot;
            }
            slot += 1;
        }
    }

    #[inline(never)]
    fn add(&mut self, text: &str, class: u32) -> (NameId, u32) {
        self.len += 1;
        if 2 * self.len > self.slots.len() {
            self.reserve(self.slots.len().max(128));
        }
        let (id, start) = (NameId(self.len as u32), self.spellings.len() as u32);
        self.spellings.push_str(text);
        self.insert(Entry {
            start,
            end: self.spellings.len() as u32,
            id,
            class,
            ..Entry::default()
        });
        (id, class)
    }

    fn insert(&mut self, entry: Entry) {
        let spelling = Spelling::new(&self.spellings, entry.range());
        let (slot, head) = (self.slot_of(spelling), spelling.head);
        self.slots[slot] = Entry { head, ..entry };
    }
}
