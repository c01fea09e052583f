//! Interned spellings, shared by the scopes and the tree's tokens.

use std::ops::Range;
use std::sync::Arc;

use super::{Head, Spelling};

const LEAST_SETTLED: usize = 128;

/// Stands for one spelling throughout a parse and its reparses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct NameId(pub(crate) u32);

impl NameId {
    /// What a token with no name has, such as one that a repair invented.
    pub const NONE: NameId = NameId(0);

    /// The name that a token put on the stack as its [value](super::Reduction::value).
    #[inline]
    pub fn from_value(value: u32) -> NameId {
        NameId(value)
    }

    /// The name as a value, which is below 2³¹.
    #[inline]
    pub fn value(self) -> u32 {
        self.0
    }
}

#[derive(Clone, Copy, Default)]
struct NameEntry {
    head: Head,
    start: u32,
    end: u32,
    /// `NONE` in a free slot.
    id: NameId,
    class: u32,
}

impl NameEntry {
    #[inline(always)]
    fn range(&self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// The names of a text.
#[derive(Clone, Default)]
pub(super) struct Names {
    /// Most names of a document, which its edits share instead of copying them.
    settled: Option<Arc<Slots>>,
    /// Those that have been met since, and all that is searched in the usual case.
    recent: Slots,
    len: usize,
}

impl Names {
    pub(super) fn len(&self) -> usize {
        self.len
    }

    /// Returns the spelling's id and its class, which is worked out only the first time.
    #[inline(always)]
    pub(super) fn intern(
        &mut self,
        spelling: Spelling<'_>,
        class: impl FnOnce(&str) -> u32,
    ) -> (NameId, u32) {
        self.recent.get(spelling).unwrap_or_else(|| self.add(spelling.text(), class))
    }

    #[inline(never)]
    fn add(&mut self, text: &str, class: impl FnOnce(&str) -> u32) -> (NameId, u32) {
        let known = self.settled.as_ref().and_then(|it| it.get(Spelling::new(text, 0..text.len())));
        let (id, class) = known.unwrap_or_else(|| {
            self.len += 1;
            (NameId(self.len as u32), class(text))
        });
        self.recent.add(text, id, class);
        (id, class)
    }

    /// Makes room for so many names in all.
    pub(super) fn reserve(&mut self, names: usize) {
        self.recent.reserve(names);
    }

    /// Makes a clone cheap. It copies the settled names, so it waits until that is worth while.
    pub(super) fn settle(&mut self) {
        if self.recent.len < (self.len / 8).max(LEAST_SETTLED) {
            return;
        }
        let recent = std::mem::take(&mut self.recent);
        let Some(settled) = &mut self.settled else { return self.settled = Some(recent.into()) };
        let known = settled.len;
        // Ids count from 1, and the settled names have the first ones.
        for entry in recent.entries.iter().filter(|it| it.id.0 as usize > known) {
            Arc::make_mut(settled).add(&recent.spellings[entry.range()], entry.id, entry.class);
        }
    }
}

/// A hash table with linear probing. Nearly every word is found in its first slot, for a third of
/// the instructions that a general table takes.
#[derive(Clone)]
struct Slots {
    spellings: String,
    /// A power of two, at most five eighths of them taken.
    entries: Vec<NameEntry>,
    len: usize,
}

impl Default for Slots {
    fn default() -> Slots {
        Slots { spellings: String::new(), entries: vec![NameEntry::default(); 8], len: 0 }
    }
}

impl Slots {
    #[inline(always)]
    fn get(&self, spelling: Spelling<'_>) -> Option<(NameId, u32)> {
        let NameEntry { id, class, .. } = self.entries[self.slot_of(spelling)];
        (id != NameId::NONE).then_some((id, class))
    }

    fn reserve(&mut self, names: usize) {
        if 2 * names > self.entries.len() {
            let entries = vec![NameEntry::default(); (2 * names).next_power_of_two()];
            let entries = std::mem::replace(&mut self.entries, entries).into_iter();
            entries.filter(|it| it.id != NameId::NONE).for_each(|entry| self.insert(entry));
        }
    }

    #[inline(always)]
    fn slot_of(&self, spelling: Spelling<'_>) -> usize {
        let mut slot = spelling.hash() as usize;
        loop {
            slot &= self.entries.len() - 1;
            let entry = &self.entries[slot];
            if spelling.is(entry.head, || &self.spellings[entry.range()])
                || entry.id == NameId::NONE
            {
                return slot;
            }
            slot += 1;
        }
    }

    fn add(&mut self, text: &str, id: NameId, class: u32) {
        self.len += 1;
        if 8 * self.len > 5 * self.entries.len() {
            self.reserve(self.entries.len().max(128));
        }
        let start = self.spellings.len() as u32;
        self.spellings.push_str(text);
        let end = self.spellings.len() as u32;
        self.insert(NameEntry { start, end, id, class, ..NameEntry::default() });
    }

    fn insert(&mut self, entry: NameEntry) {
        let spelling = Spelling::new(&self.spellings, entry.range());
        let (slot, head) = (self.slot_of(spelling), spelling.head);
        self.entries[slot] = NameEntry { head, ..entry };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn clones_keep_the_settled_names_and_add_their_own() {
        let id = |names: &mut Names, text: &str| {
            names.intern(Spelling::new(text, 0..text.len()), |it| it.len() as u32).0.0
        };
        let mut names = Names::default();
        for number in 1..=1000 {
            assert_eq!(id(&mut names, &number.to_string()), number);
            assert_eq!(id(&mut names, &number.div_ceil(2).to_string()), number.div_ceil(2));
            let mut other = names.clone();
            assert_eq!(id(&mut other, "other"), number + 1);
            other.settle();
            names.settle();
        }
        assert_eq!(names.len(), 1000);
        assert!(names.recent.len < LEAST_SETTLED);
    }
}
