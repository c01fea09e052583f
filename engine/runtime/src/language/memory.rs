//! What is known about names and nesting. It only grows, so it stays valid from one parse to the next.

use super::macros::Macros;
use super::names::Names;
use super::notes::Notes;
use super::{Asked, Bindings, Nestings, Read};

#[derive(Clone, Default)]
pub(crate) struct Memory {
    pub(super) names: Names,
    pub(super) scopes: Bindings,
    pub(super) notes: Notes,
    pub(super) lexer_facts: Bindings,
    pub(super) macros: Macros,
    nestings: Nestings,
}

impl Memory {
    pub(crate) fn size(&self) -> usize {
        let facts = self.scopes.len() + self.notes.facts.len() + self.lexer_facts.len();
        self.names.len() + facts + self.macros.len() + self.nestings.len()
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

    pub(crate) fn scopes(&mut self) -> &mut Bindings {
        &mut self.scopes
    }

    pub(crate) fn lexer_facts(&mut self) -> &mut Bindings {
        &mut self.lexer_facts
    }

    /// Records what the lexer asks about too, until the records are taken.
    pub(crate) fn watch_lexer(&mut self) {
        self.lexer_facts.record_under(Some(0));
    }

    /// The lexer runs ahead of the checkpoints, so its questions count from where it goes on.
    pub(super) fn lex_from(&mut self, offset: u32) {
        if self.lexer_facts.is_recording() {
            self.lexer_facts.record_under(Some(offset));
        }
    }

    /// The offset that reads of notes are recorded under, if they are.
    pub(crate) fn recording(&self) -> Option<u32> {
        self.notes.since
    }

    pub(crate) fn record_under(&mut self, since: Option<u32>) {
        self.notes.since = since;
        self.scopes.record_under(since);
    }

    /// Ends a parse: returns its records, and makes clones cheap.
    pub(crate) fn settle(&mut self) -> (Vec<Read>, Asked) {
        self.names.settle();
        self.take_records()
    }

    /// Stops recording. Returns the reads of notes in order, and what scopes were asked about.
    pub(crate) fn take_records(&mut self) -> (Vec<Read>, Asked) {
        self.record_under(None);
        // Alternatives are parsed out of turn.
        self.notes.reads.sort_by_key(|it| it.since);
        self.lexer_facts.record_under(None);
        let asked = [self.scopes.take_asked(), self.lexer_facts.take_asked()].concat();
        (std::mem::take(&mut self.notes.reads), asked)
    }
}
