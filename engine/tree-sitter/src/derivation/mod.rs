//! What a compiled table does not say, worked out from its automaton and its lexer at the first error.

mod fields;
mod items;
mod productions;
mod roles;
mod samples;

use std::sync::Arc;

use lrmend::raw::{Derivation, TableData};

use crate::lexer::Lexer;

#[derive(Clone)]
pub(crate) struct Deriver {
    pub(crate) lexer: Arc<Lexer>,
    /// For each of the table's productions, the number by which the grammar knows its fields.
    pub(crate) origins: Arc<[u16]>,
}

impl Derivation for Deriver {
    fn for_errors(&self, table: &TableData) -> TableData {
        let (derived, mut data) = (productions::derive(table), table.clone());
        samples::find(&self.lexer, table, &mut data);
        roles::assign(&derived, &mut data);
        items::add(derived, &mut data);
        data
    }

    fn for_fields(&self, table: &TableData) -> TableData {
        fields::grammar_of_trees(table, productions::derive(table), |production| {
            self.lexer.compiled().fields(self.origins[usize::from(production.0)])
        })
    }
}

impl std::fmt::Debug for Deriver {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Deriver").finish_non_exhaustive()
    }
}
