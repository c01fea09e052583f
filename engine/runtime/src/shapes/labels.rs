//! Children by their labels, for a grammar that is loaded at run time.

use rowan::SyntaxKind;

use super::shape::Matcher;
use crate::Table;
use crate::table::raw::NodeLabels;

impl Table {
    /// Whether the table knows labels. It does if it comes from `Grammar::labelled_table`.
    pub fn has_labels(&self) -> bool {
        !self.raw().labels.is_empty()
    }

    /// The labels that the children of a kind of node can carry: the fields of the typed tree.
    pub fn labels(&self, node: SyntaxKind) -> impl Iterator<Item = &str> {
        self.node_labels(node).into_iter().flat_map(|it| &it.labels).map(|label| &*label.name)
    }

    /// The positions of the children that carry a label, given the kinds of all of a node's
    /// children. What a repair has invented is among them, though the typed tree leaves it out.
    pub fn labelled(
        &self,
        node: SyntaxKind,
        children: impl Iterator<Item = SyntaxKind>,
        label: &str,
    ) -> Vec<usize> {
        let Some(node) = self.node_labels(node) else { return Vec::new() };
        let Some((index, label)) = (0..=u16::MAX).zip(&node.labels).find(|it| it.1.name == label)
        else {
            return Vec::new();
        };
        let children = children.map(|kind| kind.0);
        if let Some(kinds) = &label.kinds {
            return positions(children.map(|kind| kinds.binary_search(&kind).is_ok()));
        }
        let edges =
            |state: usize| node.edges[state].iter().map(|it| (&*it.kinds, &*it.labels, it.to));
        let mut matcher = Matcher::default();
        let carried = matcher.follow(edges, &node.accepting, children);
        positions(carried.iter().map(|labels| labels.contains(&index)))
    }

    fn node_labels(&self, kind: SyntaxKind) -> Option<&NodeLabels> {
        self.raw().labels.get(usize::from(kind.0).checked_sub(self.raw().tokens.len())?)
    }
}

fn positions(flags: impl Iterator<Item = bool>) -> Vec<usize> {
    flags.enumerate().filter_map(|(position, is_set)| is_set.then_some(position)).collect()
}
