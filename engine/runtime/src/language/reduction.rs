//! What a hook sees of a reduction.

use super::{Bindings, Memory, NameId, Scope};

/// A reduction in progress.
///
/// Each symbol on the stack has a value and the scope that held at its end. A name's value is its
/// [`NameId`]; a rule's is that of its first symbol, unless its hook sets another. In a grammar
/// with run-time precedence the values are taken for that.
///
/// Recovery compares values, and a reparse numbers names and scopes otherwise than a fresh parse.
/// So where a value may be either, set its highest bit for one of them.
pub struct Reduction<'a> {
    memory: &'a mut Memory,
    symbols: usize,
    last_value: u32,
    values: &'a (dyn Fn(usize) -> u32 + Sync),
    scope_before: Scope,
    result: Effects,
}

/// All that a hook can change.
#[derive(Clone, Copy)]
pub(crate) struct Effects {
    pub(crate) value: u32,
    pub(crate) scope: Scope,
    pub(crate) notes: Scope,
    pub(crate) score: i32,
}

impl<'a> Reduction<'a> {
    /// `values` gives the value of the symbol so many places before the last one.
    #[inline]
    pub(crate) fn new(
        memory: &'a mut Memory,
        symbols: usize,
        (last_value, values): (u32, &'a (dyn Fn(usize) -> u32 + Sync)),
        scope_before: Scope,
        result: Effects,
    ) -> Self {
        Reduction { memory, symbols, last_value, values, scope_before, result }
    }

    #[inline]
    pub(crate) fn effects(&self) -> Effects {
        self.result
    }

    /// How many symbols are reduced.
    #[inline]
    pub fn symbols(&self) -> usize {
        self.symbols
    }

    /// The value of the symbol `back` places before the last, also below the reduced ones.
    #[inline]
    pub fn value(&self, back: usize) -> u32 {
        if back == 0 { self.last_value } else { (self.values)(back) }
    }

    /// Sets the value of the result.
    #[inline]
    pub fn set_value(&mut self, value: u32) {
        self.result.value = value;
    }

    /// Adds to the score of the path. Of the branches of a declared conflict that come to the same
    /// stack, the one with the highest score is taken, and among equals the preferred one.
    #[inline]
    pub fn add_score(&mut self, score: i32) {
        self.result.score = self.result.score.saturating_add(score);
    }

    /// The scope after the last symbol.
    #[inline]
    pub fn scope(&self) -> Scope {
        self.result.scope
    }

    /// The scope before the first symbol. Setting it again closes a block.
    #[inline]
    pub fn scope_before(&self) -> Scope {
        self.scope_before
    }

    /// Sets the scope in which the parser goes on.
    #[inline]
    pub fn set_scope(&mut self, scope: Scope) {
        self.result.scope = scope;
    }

    /// The store that the scopes belong to.
    #[inline]
    pub fn scopes(&mut self) -> &mut Bindings {
        &mut self.memory.scopes
    }

    /// What has been noted about a name so far. Notes outlive scopes.
    #[inline]
    pub fn note(&mut self, name: NameId) -> u16 {
        self.memory.notes.get(self.result.notes, name)
    }

    /// Notes a fact for the rest of the text.
    #[inline]
    pub fn set_note(&mut self, name: NameId, fact: u16) {
        if self.note(name) != fact {
            self.result.notes = self.memory.notes.facts.bind(self.result.notes, name, fact);
        }
    }
}
