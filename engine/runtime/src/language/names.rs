//! Interned spellings, shared by the scopes and the tree's tokens.

use std::hash::Hasher;

use hashbrown::HashTable;
use rustc_hash::FxHasher;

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

#[derive(Clone, Copy)]
struct Entry {
    start: u32,
    len: u32,
    id: NameId,
    class: u32,
}

#[derive(Clone, Default)]
pub(crate) struct Names {
    spellings: Vec<u8>,
    entries: HashTable<Entry>,
}

impl Names {
    pub(crate) fn len(&self) -> usize {
        self.entries.len()
    }

    /// Returns the spelling's id and its class, which is worked out only the first time.
    #[inline]
    pub(crate) fn intern(&mut self, text: &str, class: impl FnOnce(&str) -> u32) -> (NameId, u32) {
        let key = hash(text.as_bytes());
        let is_it = |entry: &Entry| is_same(spelling(&self.spellings, entry), text.as_bytes());
        match self.entries.find(key, is_it) {
            Some(entry) => (entry.id, entry.class),
            None => self.add(key, text, class(text)),
        }
    }

    #[inline(never)]
    fn add(&mut self, key: u64, text: &str, class: u32) -> (NameId, u32) {
        let id = NameId(self.entries.len() as u32 + 1);
        let entry = Entry { start: self.spellings.len() as u32, len: text.len() as u32, id, class };
        self.spellings.extend_from_slice(text.as_bytes());
        self.entries.insert_unique(key, entry, |entry| hash(spelling(&self.spellings, entry)));
        (id, class)
    }
}

#[inline]
fn spelling<'a>(spellings: &'a [u8], entry: &Entry) -> &'a [u8] {
    &spellings[entry.start as usize..][..entry.len as usize]
}

#[inline]
pub(crate) fn hash(bytes: &[u8]) -> u64 {
    let mut hasher = FxHasher::default();
    hasher.write(bytes);
    hasher.finish()
}

/// Most tokens are so short that a call to `memcmp` would cost more than comparing both ends.
#[inline(always)]
pub(crate) fn is_same(left: &[u8], right: &[u8]) -> bool {
    fn ends_agree<const N: usize>(left: &[u8], right: &[u8]) -> bool {
        left.first_chunk::<N>() == right.first_chunk::<N>()
            && left.last_chunk::<N>() == right.last_chunk::<N>()
    }
    left.len() == right.len()
        && match left.len() {
            1 => left[0] == right[0],
            2..4 => ends_agree::<2>(left, right),
            4..8 => ends_agree::<4>(left, right),
            8..=16 => ends_agree::<8>(left, right),
            _ => left == right,
        }
}
