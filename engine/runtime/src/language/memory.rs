//! What is known about names and nesting. It only grows, so it stays valid from one parse to the next.

use super::names::Names;
use super::notes::Notes;
use super::{Bindings, Nestings, Read};

#[derive(Clone, Default)]
pub(crate) struct Memory {
    pub(super) names: Names,
    pub(super) scopes: Bindings,
    pub(super) notes: Notes,
    pub(super) lexer_facts: Bindings,
    nestings: Nestings,
}

impl Memory {
    pub(crate) fn size(&self) -> usize {
        let facts = self.scopes.len() + self.notes.facts.len() + self.lexer_facts.len();
        self.names.len() + facts + self.nestings.len()
    }

    pub(crate) fn name_count(&self) -> usize {
        self.names.len()
    }

    pub(crate) fn reserve_names(&mut self, names: usize) {
        self.names.reserve(names);
    }

    #[inline]
    pub(crate) fn nestings(&self) -> &Nestings {
        &self.nestings
    }

    #[inline]
    pub(crate) fn nestings_mut(&mut self) -> &mut Nestings {
        &mut self.nestings
    }

    pub(crate) fn notes(&mut self) -> &mut Bindings {
        &mut self.notes.facts
    }

    /// The offset that reads of notes are recorded under, if they are.
    pub(crate) fn recording(&self) -> Option<u32> {
        self.notes.since
    }

    pub(crate) fn record_under(&mut self, since: Option<u32>) {
        self.notes.since = since;
    }

    /// Ends a parse: returns the recorded reads in order, and makes clones cheap.
    pub(crate) fn settle(&mut self) -> Vec<Read> {
        self.notes.since = None;
        self.names.settle();
        // Alternatives are parsed out of turn.
        self.notes.reads.sort_by_key(|it| it.since);
        std::mem::take(&mut self.notes.reads)
    }
}
