//! Facts about names, in versions that stay valid for good.
//!
//! Every version is one binding on top of an earlier version, so a path of the parser carries its
//! scopes as one number and nothing has to be rolled back. One version at a time is spread out in
//! an array, and moving to another undoes and redoes the bindings between them (Baker's rerooting).

use std::hash::BuildHasher;
use std::ops::Range;

use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::NameId;
use super::notes::Differences;

/// One version of [`Bindings`]. The same bindings, made in the same order, give the same scope.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Scope(u32);

impl Scope {
    /// The scope that [`Scope::value`] made the value from.
    #[inline]
    pub fn from_value(value: u32) -> Scope {
        Scope(value)
    }

    /// The scope as a value for the stack, which is below 2³¹.
    #[inline]
    pub fn value(self) -> u32 {
        self.0
    }
}

#[derive(Clone, Copy, Default)]
struct Binding {
    /// Always older, and so smaller, than the binding's own scope.
    parent: Scope,
    name: NameId,
    fact: u32,
    hidden: u32,
}

impl Binding {
    fn key(&self) -> (Scope, NameId, u32) {
        (self.parent, self.name, self.fact)
    }
}

/// The names that have been asked about, each with the checkpoint before the last question.
pub(crate) type Asked = Vec<(NameId, u32)>;

/// Room for so many is kept from one reparse to the next.
const USUALLY_ASKED: usize = 100;

/// A persistent map from names to small facts. An unbound name has the fact 0.
#[derive(Clone, Default)]
pub struct Bindings {
    /// Scope `n` ends with `all[n - 1]`.
    all: Vec<Binding>,
    /// The scopes that do not come right after their parent.
    known: HashTable<Scope>,
    focus: Scope,
    facts_in_focus: Vec<u32>,
    redo: Vec<Scope>,
    /// The checkpoint that questions are recorded under, if they are.
    since: Option<u32>,
    asked: FxHashMap<NameId, u32>,
}

impl Bindings {
    /// The fact about a name in a scope.
    #[inline]
    pub fn get(&mut self, scope: Scope, name: NameId) -> u16 {
        self.get_wide(scope, name) as u16
    }

    /// The same for a fact that is the number of a macro's definition.
    #[inline]
    pub(super) fn get_wide(&mut self, scope: Scope, name: NameId) -> u32 {
        if let Some(since) = self.since {
            self.record(name, since);
        }
        self.fact(scope, name)
    }

    /// The same for a question that is recorded under its own offset.
    pub(super) fn get_at(&mut self, offset: u32, scope: Scope, name: NameId) -> u32 {
        if self.is_recording() {
            self.record(name, offset);
        }
        self.fact(scope, name)
    }

    #[inline]
    fn fact(&mut self, scope: Scope, name: NameId) -> u32 {
        if scope != self.focus {
            self.move_focus(scope);
        }
        self.facts_in_focus.get(name.0 as usize).copied().unwrap_or(0)
    }

    /// Returns the scope that adds one fact to `scope`.
    #[inline]
    pub fn bind(&mut self, scope: Scope, name: NameId, fact: u16) -> Scope {
        self.bind_wide(scope, name, fact.into())
    }

    pub(super) fn bind_wide(&mut self, scope: Scope, name: NameId, fact: u32) -> Scope {
        let binding = Binding { parent: scope, name, fact, hidden: self.get_wide(scope, name) };
        // Most scopes are extended once, straight after they are made, which needs no search.
        let bound = match self.all.get(scope.0 as usize) {
            Some(known) if known.key() != binding.key() => self.find_or_number(binding),
            _ if scope.0 as usize > self.all.len() => self.find_or_number(binding),
            _ => Scope(scope.0 + 1),
        };
        if bound.0 as usize > self.all.len() {
            self.all.push(binding);
        }
        if self.facts_in_focus.len() <= name.0 as usize {
            self.facts_in_focus.resize(name.0 as usize + 256, 0);
        }
        self.facts_in_focus[name.0 as usize] = fact;
        self.focus = bound;
        bound
    }

    /// The name that a scope bound last, and the scope before that.
    pub fn last(&self, scope: Scope) -> (NameId, Scope) {
        let binding = self.binding(scope);
        (binding.name, binding.parent)
    }

    pub(crate) fn len(&self) -> usize {
        self.all.len()
    }

    pub(super) fn record_under(&mut self, since: Option<u32>) {
        self.since = since;
    }

    pub(super) fn is_recording(&self) -> bool {
        self.since.is_some()
    }

    pub(super) fn take_asked(&mut self) -> Asked {
        let asked = self.asked.drain().collect();
        self.asked.shrink_to(USUALLY_ASKED);
        asked
    }

    #[inline(never)]
    fn record(&mut self, name: NameId, since: u32) {
        let last = self.asked.entry(name).or_default();
        *last = since.max(*last);
    }

    /// The facts of `ours` that `theirs` does not have.
    pub(crate) fn differences(&mut self, ours: Scope, theirs: Scope) -> Differences {
        let (mut names, mut older, mut newer) = (Vec::new(), ours.min(theirs), ours.max(theirs));
        while older != newer {
            let Binding { name, parent, .. } = self.binding(newer);
            names.push(name);
            (older, newer) = (older.min(parent), older.max(parent));
        }
        names.sort_unstable_by_key(|name| name.0);
        names.dedup();
        let mut facts: Vec<_> = names.iter().map(|&name| (name, self.fact(ours, name))).collect();
        facts.retain(|&(name, fact)| self.fact(theirs, name) != fact);
        Differences(facts)
    }

    /// Adds to `scope` the bindings that lead from one scope of `other` to a later one.
    pub(crate) fn replay(&mut self, scope: Scope, other: &Bindings, path: Range<Scope>) -> Scope {
        let (mut steps, mut at) = (Vec::new(), path.end);
        while at > path.start {
            steps.push(other.binding(at));
            at = other.binding(at).parent;
        }
        steps.iter().rev().fold(scope, |scope, it| self.bind_wide(scope, it.name, it.fact))
    }

    /// The scope that ends with the binding, or else the next free number.
    fn find_or_number(&mut self, binding: Binding) -> Scope {
        let key_of = |scope: &Scope| self.all[scope.0 as usize - 1].key();
        let entry = self.known.entry(
            FxBuildHasher.hash_one(binding.key()),
            |scope| key_of(scope) == binding.key(),
            |scope| FxBuildHasher.hash_one(key_of(scope)),
        );
        *entry.or_insert(Scope(self.all.len() as u32 + 1)).get()
    }

    fn binding(&self, scope: Scope) -> Binding {
        self.all.get((scope.0 as usize).wrapping_sub(1)).copied().unwrap_or_default()
    }

    fn move_focus(&mut self, target: Scope) {
        let (mut from, mut to) = (self.focus, target);
        while from != to {
            if from > to {
                let binding = self.binding(from);
                self.set(binding.name, binding.hidden);
                from = binding.parent;
            } else {
                self.redo.push(to);
                to = self.binding(to).parent;
            }
        }
        while let Some(scope) = self.redo.pop() {
            let binding = self.binding(scope);
            self.set(binding.name, binding.fact);
        }
        self.focus = target;
    }

    fn set(&mut self, name: NameId, fact: u32) {
        if let Some(slot) = self.facts_in_focus.get_mut(name.0 as usize) {
            *slot = fact;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn old_scopes_keep_their_facts() {
        let (mut bindings, a, b) = (Bindings::default(), NameId(1), NameId(2));
        let outer = bindings.bind(Scope::default(), a, 1);
        let left = bindings.bind(outer, a, 2);
        let right = bindings.bind(outer, b, 3);
        let facts = [left, right, outer, Scope::default()]
            .map(|scope| (bindings.get(scope, a), bindings.get(scope, b)));
        assert_eq!(facts, [(2, 0), (1, 3), (1, 0), (0, 0)]);
        assert_eq!(bindings.bind(outer, a, 2), left);
    }
}
