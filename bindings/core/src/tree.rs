//! A tree as one array, which a host can walk with no recursion and no object for each node.

use lrmend::rowan::{GreenNode, NodeOrToken};

use crate::Unit;

/// A node or a token. The rows of a tree are in preorder, so its first child is the next row.
#[derive(Clone, Copy)]
pub struct Row {
    pub kind: u16,
    pub start: u32,
    pub end: u32,
    /// The root, which is row 0, is its own parent.
    pub parent: u32,
    /// The first row after all its descendants.
    pub after: u32,
}

pub(crate) fn rows(root: &GreenNode, text: &str, unit: Unit) -> Vec<Row> {
    let is_ascii = text.is_ascii();
    let mut rows = vec![Row { kind: root.kind().0, start: 0, end: 0, parent: 0, after: 0 }];
    let (mut open, mut offset) = (vec![(0, root.children())], 0);
    while let Some((parent, children)) = open.last_mut() {
        let (parent, next) = (*parent, rows.len() as u32);
        let Some(child) = children.next() else {
            let row = &mut rows[parent as usize];
            (row.end, row.after) = (offset, next);
            open.pop();
            continue;
        };
        let start = offset;
        match child {
            NodeOrToken::Node(node) => open.push((next, node.children())),
            NodeOrToken::Token(token) if is_ascii => offset += token.text().len() as u32,
            NodeOrToken::Token(token) => offset += unit.count(token.text().as_bytes()) as u32,
        }
        rows.push(Row { kind: child.kind().0, start, end: offset, parent, after: next + 1 });
    }
    rows
}

/// Frees a tree without deep recursion, if it is dropped after the tree's other owners. rowan
/// recurses, and a host's thread or worker may have little stack.
pub(crate) struct LastOwner(Vec<GreenNode>);

impl LastOwner {
    /// A node with less text than this is shallow enough.
    const SMALL: u32 = 128;

    pub fn of(parse: &lrmend::Parse) -> LastOwner {
        LastOwner(vec![parse.green().clone()])
    }
}

impl Drop for LastOwner {
    fn drop(&mut self) {
        while let Some(node) = self.0.pop() {
            let children = node.children().filter_map(NodeOrToken::into_node);
            let large = children.filter(|it| u32::from(it.text_len()) >= LastOwner::SMALL);
            self.0.extend(large.map(ToOwned::to_owned));
        }
    }
}
