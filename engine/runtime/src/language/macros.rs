//! The definitions of macros that a lexer has met.
//!
//! The newest definition of a name is a fact in the lexer's scope, and leads to the earlier ones. A
//! reparse therefore follows an edited definition as it follows any other fact of the lexer.

use std::hash::BuildHasher;
use std::ops::Range;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::{Memory, NameId, Scope, Spelling};

/// Definitions are numbered from 1. The same text after the same earlier ones has the same number.
#[derive(Clone, Default)]
pub(super) struct Macros {
    all: Vec<Definition>,
    numbers: HashTable<u32>,
    texts: String,
    key: String,
}

#[derive(Clone)]
struct Definition {
    earlier: u32,
    text: Range<usize>,
    hash: u64,
}

impl Macros {
    pub(super) fn len(&self) -> usize {
        self.all.len()
    }

    fn number(&mut self, earlier: u32, text: &str) -> u32 {
        let hash = FxBuildHasher.hash_one((earlier, text));
        let get = |number: &u32| &self.all[*number as usize - 1];
        let is_same =
            |it: &Definition| it.earlier == earlier && self.texts[it.text.clone()] == *text;
        let entry = self.numbers.entry(hash, |it| is_same(get(it)), |it| get(it).hash);
        let number = *entry.or_insert(self.all.len() as u32 + 1).get();
        if number as usize > self.all.len() {
            let start = self.texts.len();
            self.texts.push_str(text);
            self.all.push(Definition { earlier, text: start..self.texts.len(), hash });
        }
        number
    }
}

impl Memory {
    /// Returns the scope that adds a definition to those that `name` has in `scope`.
    pub(super) fn define(&mut self, scope: Scope, name: &str, text: &str) -> Scope {
        let key = self.key_of_macro(name);
        let number = self.macros.number(self.lexer_facts.get_wide(scope, key), text);
        self.lexer_facts.bind_wide(scope, key, number)
    }

    /// The definitions of a name in the lexer's scope at an offset, the newest first.
    pub(super) fn definitions(
        &mut self,
        (scope, offset): (Scope, u32),
        name: &str,
    ) -> impl Iterator<Item = &str> + use<'_> {
        let key = self.key_of_macro(name);
        let mut number = self.lexer_facts.get_at(offset, scope, key);
        let macros = &self.macros;
        std::iter::from_fn(move || {
            let definition = macros.all.get((number as usize).checked_sub(1)?)?;
            number = definition.earlier;
            Some(&macros.texts[definition.text.clone()])
        })
    }

    /// Definitions are bound to a name of their own, so that editing one reparses only the places
    /// that have asked for its text, and not every use of the macro.
    fn key_of_macro(&mut self, name: &str) -> NameId {
        let key = &mut self.macros.key;
        key.clear();
        key.extend(["\0", name]);
        self.names.intern(Spelling::new(key, 0..key.len()), |_| 0).0
    }
}
