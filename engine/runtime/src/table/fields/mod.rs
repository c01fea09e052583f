//! Fields and supertypes: what a grammar calls the children of a node, and groups of kinds.
//!
//! A table stores the fields of each symbol of each production. Typed actions see the productions
//! as they are reduced, and read the fields there. A node of a tree does not remember its
//! production, so its children are run through an automaton that is derived from all the
//! productions of its kind, when it is first needed.

mod automaton;
mod derive;
mod finder;
mod index;

pub use finder::FieldFinder;
pub use index::FieldIndex;
pub(crate) use index::{FieldRun, Width};
use rowan::SyntaxKind;

use super::Table;

/// A name for some of a node's children: a label of the grammar, or the name that a symbol with no
/// label is given. All kinds of node share the id of a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FieldId(pub u16);

impl Table {
    /// The names of all fields, in the order of their ids.
    pub fn field_names(&self) -> impl Iterator<Item = &str> {
        self.raw().fields.names.iter().map(String::as_str)
    }

    /// Finds a field by its name.
    pub fn field(&self, name: &str) -> Option<FieldId> {
        self.field_names().position(|it| it == name).map(|id| FieldId(id as u16))
    }

    /// The name of a field, or the empty string for a field of another grammar.
    pub fn field_name(&self, field: FieldId) -> &str {
        self.raw().fields.names.get(usize::from(field.0)).map_or("", String::as_str)
    }

    /// The fields that the children of a kind of node can be in.
    pub fn node_fields(&self, node: SyntaxKind) -> &[FieldId] {
        self.field_index().automaton(node).fields()
    }

    /// Finds the fields of the children of nodes. Keep one for many nodes: it reuses its memory.
    pub fn field_finder(&self) -> FieldFinder<'_> {
        FieldFinder::new(self.field_index())
    }

    /// The names of the supertypes, which are the grammar's `choice` rules.
    pub fn supertypes(&self) -> impl Iterator<Item = &str> {
        self.raw().fields.supertypes.iter().map(|supertype| &*supertype.name)
    }

    /// The sorted kinds that a supertype stands for, also through other supertypes and lower-case
    /// rules. A token is among them if it can be all of the supertype's text.
    pub fn supertype_kinds(&self, name: &str) -> Option<&[SyntaxKind]> {
        Some(self.field_index().supertype_kinds(self.supertypes().position(|it| it == name)?))
    }

    /// Whether the table knows fields. Only one that was saved in format 1 or 2 does not.
    pub fn has_labels(&self) -> bool {
        !self.raw().fields.variant_counts.is_empty() || !self.raw().labels.is_empty()
    }

    /// The names of [`Table::node_fields`].
    pub fn labels(&self, node: SyntaxKind) -> impl Iterator<Item = &str> {
        self.node_fields(node).iter().map(|&field| self.field_name(field))
    }

    /// The positions of the children that are in the named field, given the kinds of all of a
    /// node's children. This is [`FieldFinder::find`] for one field.
    pub fn labelled(
        &self,
        node: SyntaxKind,
        children: impl Iterator<Item = SyntaxKind>,
        label: &str,
    ) -> Vec<usize> {
        let Some(field) = self.node_fields(node).iter().find(|&&it| self.field_name(it) == label)
        else {
            return Vec::new();
        };
        let mut finder = self.field_finder();
        let found = finder.find(node, children).iter().enumerate();
        found.filter_map(|(position, fields)| fields.contains(field).then_some(position)).collect()
    }
}
