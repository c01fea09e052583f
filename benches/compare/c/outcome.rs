//! What either parser makes of a text, in one form.

use std::ops::Range;

use lrmend::Edit;
use lrmend::rowan::WalkEvent;

use super::{TreeSitter, edit};

#[derive(Default)]
pub struct Outcome {
    /// The offset at which each error starts.
    pub errors: Vec<usize>,
    pub edits: Vec<Edit>,
    pub nodes: Vec<Node>,
}

#[derive(PartialEq, Eq, Hash)]
pub struct Node {
    pub kind: u16,
    pub range: Range<usize>,
    pub depth: usize,
}

pub fn of_lrmend(text: &str) -> Outcome {
    let parse = lrmend_c11::parse(text);
    let mut outcome = Outcome::default();
    for diagnostic in parse.diagnostics() {
        outcome.errors.push(diagnostic.range.start().into());
        outcome.edits.extend_from_slice(&diagnostic.repair.edits);
    }
    let mut depth = 0;
    for event in parse.syntax::<lrmend_c11::Lang>().preorder() {
        let WalkEvent::Enter(node) = event else {
            depth -= 1;
            continue;
        };
        outcome.nodes.push(Node {
            kind: node.kind() as u16,
            range: node.text_range().into(),
            depth,
        });
        depth += 1;
    }
    outcome
}

/// tree-sitter has no diagnostics. An outermost `ERROR` node is read as one error that deletes its
/// text, and a `MISSING` token outside those as one that inserts it.
pub fn of_tree_sitter(text: &str) -> Outcome {
    let tree = TreeSitter::new().parse(text, None);
    let (mut outcome, mut cursor) = (Outcome::default(), tree.walk());
    let mut pending = vec![(tree.root_node(), 0, false)];
    while let Some((node, depth, is_in_error)) = pending.pop() {
        if (node.is_error() || node.is_missing()) && !is_in_error {
            let text = match (node.is_missing(), node.is_named()) {
                (false, _) => " ",
                (true, true) => " x ",
                (true, false) => node.kind(),
            };
            outcome.errors.push(node.start_byte());
            outcome.edits.push(edit(node.byte_range(), text));
        }
        // Comments are no nodes in lrmend's tree, so they are not held against tree-sitter.
        if node.is_named() && node.kind() != "comment" {
            outcome.nodes.push(Node { kind: node.kind_id(), range: node.byte_range(), depth });
        }
        let is_in_error = is_in_error || node.is_error();
        let first_child = pending.len();
        pending.extend(node.children(&mut cursor).map(|child| (child, depth + 1, is_in_error)));
        pending[first_child..].reverse();
    }
    outcome
}
