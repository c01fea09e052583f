//! Walks a green tree without recursion, and without the allocations of rowan's cursors.

use lrmend::rowan::{GreenNode, GreenNodeData, GreenTokenData, NodeOrToken, SyntaxKind};
#[cfg(feature = "server")]
use lrmend::{TextRange, TextSize};

/// A node or a token.
#[derive(Clone, Copy)]
pub struct Element<'a> {
    pub kind: SyntaxKind,
    pub start: u32,
    pub end: u32,
    /// 0 for the root.
    pub depth: usize,
    /// `None` for a node.
    pub text: Option<&'a str>,
}

type GreenChild<'a> = NodeOrToken<&'a GreenNodeData, &'a GreenTokenData>;

impl<'a> Element<'a> {
    fn new(green: GreenChild<'a>, start: u32, depth: usize) -> Element<'a> {
        let (kind, end) = (green.kind(), start + u32::from(green.text_len()));
        Element { kind, start, end, depth, text: green.into_token().map(|token| token.text()) }
    }

    #[cfg(feature = "server")]
    pub fn range(&self) -> TextRange {
        TextRange::new(self.start.into(), self.end.into())
    }
}

/// Everything in the order of the text, parents first.
pub fn preorder(root: &GreenNode) -> impl Iterator<Item = Element<'_>> {
    let first = Element::new(NodeOrToken::Node(root), 0, 0);
    let (mut open, mut offset) = (vec![root.children()], 0);
    std::iter::once(first).chain(std::iter::from_fn(move || {
        let child = loop {
            match open.last_mut()?.next() {
                Some(child) => break child,
                None => open.pop(),
            };
        };
        let element = Element::new(child, offset, open.len());
        match child {
            NodeOrToken::Node(node) => open.push(node.children()),
            NodeOrToken::Token(_) => offset = element.end,
        }
        Some(element)
    }))
}

/// The root and everything in it that holds the byte at `offset`, outermost first.
#[cfg(feature = "server")]
pub fn path_to(root: &GreenNode, offset: TextSize) -> Vec<Element<'_>> {
    let mut path = vec![Element::new(NodeOrToken::Node(root), 0, 0)];
    let (mut children, mut start) = (root.children(), 0);
    while let Some(child) = children.next() {
        let element = Element::new(child, start, path.len());
        if !element.range().contains(offset) {
            start = element.end;
            continue;
        }
        path.push(element);
        let NodeOrToken::Node(node) = child else { break };
        children = node.children();
    }
    path
}
