//! Green tokens and small nodes that are made once and shared.

use std::ops::Range;

use rowan::{GreenNode, GreenToken, NodeOrToken, SyntaxKind};

use super::Element;
use crate::language::{self, NameId};

/// The caches are direct-mapped: a clash costs an allocation, never a search. They have a slot for
/// so many bytes of text, within these bounds.
const BYTES_PER_SLOT: usize = 48;
const SLOTS: Range<usize> = 64..1 << 12;
const LONGEST_SHARED: usize = 48;

/// A name's token, and the last two nodes that it was the only child of: it is declared in one kind
/// and used in another.
#[derive(Clone)]
struct Named {
    token: GreenToken,
    leaves: [Option<GreenNode>; 2],
}

#[derive(Clone, Default)]
pub(crate) struct Greens {
    by_kind: Vec<Option<GreenToken>>,
    by_name: Vec<Option<Named>>,
    by_text: Vec<Option<GreenToken>>,
    nodes: Vec<Option<(u64, GreenNode)>>,
}

impl Greens {
    /// Sizes the caches for this much more text.
    pub(super) fn prepare(&mut self, kinds: usize, names: usize, bytes: usize) {
        let slots = (bytes / BYTES_PER_SLOT).clamp(SLOTS.start, SLOTS.end).next_power_of_two();
        grow(&mut self.by_kind, kinds);
        grow(&mut self.by_name, names + 1);
        grow(&mut self.by_text, (slots / 2).max(SLOTS.start));
        grow(&mut self.nodes, slots);
    }

    /// A token whose kind mostly has one spelling.
    #[inline(always)]
    pub(super) fn token(
        &mut self,
        kind: SyntaxKind,
        text: &str,
        range: Range<usize>,
    ) -> GreenToken {
        match &self.by_kind[kind.0 as usize] {
            Some(token) if spells(token, text, range.clone()) => token.clone(),
            Some(_) => self.by_text(kind, text, range),
            None => self.by_kind[kind.0 as usize].insert(new_token(kind, text, range)).clone(),
        }
    }

    #[inline(always)]
    pub(super) fn space(
        &mut self,
        kind: SyntaxKind,
        text: &str,
        range: Range<usize>,
    ) -> GreenToken {
        if text.as_bytes()[range.clone()] == *b" " {
            self.token(kind, text, range)
        } else {
            self.by_text(kind, text, range)
        }
    }

    #[inline(always)]
    pub(super) fn name(
        &mut self,
        kind: SyntaxKind,
        name: NameId,
        text: &str,
        range: Range<usize>,
    ) -> GreenToken {
        match &mut self.by_name[name.0 as usize] {
            Some(Named { token, .. })
                if token.kind() == kind && spells(token, text, range.clone()) =>
            {
                token.clone()
            }
            slot => slot
                .insert(Named { token: new_token(kind, text, range), leaves: [None, None] })
                .token
                .clone(),
        }
    }

    /// A node whose only child is a name. Many nodes are such.
    #[inline(always)]
    pub(super) fn leaf(
        &mut self,
        node: SyntaxKind,
        kind: SyntaxKind,
        name: NameId,
        text: &str,
        range: Range<usize>,
    ) -> GreenNode {
        if let Some(Named { token, leaves }) = &self.by_name[name.0 as usize]
            && let Some(leaf) = leaves.iter().flatten().find(|leaf| leaf.kind() == node)
            && token.kind() == kind
            && spells(token, text, range.clone())
        {
            return leaf.clone();
        }
        self.other_leaf(node, kind, name, text, range)
    }

    #[inline(never)]
    fn other_leaf(
        &mut self,
        node: SyntaxKind,
        kind: SyntaxKind,
        name: NameId,
        text: &str,
        range: Range<usize>,
    ) -> GreenNode {
        let leaf = GreenNode::new(node, [self.name(kind, name, text, range).into()]);
        if let Some(named) = &mut self.by_name[name.0 as usize] {
            named.leaves[1] = named.leaves[0].replace(leaf.clone());
        }
        leaf
    }

    fn by_text(&mut self, kind: SyntaxKind, text: &str, range: Range<usize>) -> GreenToken {
        if range.len() > LONGEST_SHARED {
            return new_token(kind, text, range);
        }
        let slot =
            language::hash(&text.as_bytes()[range.clone()]) as usize & (self.by_text.len() - 1);
        match &mut self.by_text[slot] {
            Some(token) if token.kind() == kind && spells(token, text, range.clone()) => {
                token.clone()
            }
            slot => slot.insert(new_token(kind, text, range)).clone(),
        }
    }

    /// Takes the elements from `from` on into a node that may be shared. The cached node keeps its
    /// children alive, so their addresses name them.
    #[inline(always)]
    pub(super) fn small_node(
        &mut self,
        kind: SyntaxKind,
        elements: &mut Vec<Element>,
        from: usize,
    ) -> GreenNode {
        let children = || elements[from..].iter().map(|element| address(borrowed(element)));
        let mix = |hash: u64, address: usize| {
            (hash ^ address as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(26)
        };
        let key = children().fold(u64::from(kind.0) << 48, mix);
        let slot = key as usize & (self.nodes.len() - 1);
        match &mut self.nodes[slot] {
            Some((known, node))
                if *known == key
                    && node.kind() == kind
                    && node.children().map(address).eq(children()) =>
            {
                elements.truncate(from);
                node.clone()
            }
            slot => slot
                .insert((key, GreenNode::new(kind, elements.drain(from..).map(|it| it.green))))
                .1
                .clone(),
        }
    }
}

type Borrowed<'a> = NodeOrToken<&'a rowan::GreenNodeData, &'a rowan::GreenTokenData>;

#[inline(always)]
fn borrowed(element: &Element) -> Borrowed<'_> {
    match &element.green {
        NodeOrToken::Node(node) => NodeOrToken::Node(node),
        NodeOrToken::Token(token) => NodeOrToken::Token(token),
    }
}

#[inline(always)]
fn address(green: Borrowed<'_>) -> usize {
    match green {
        NodeOrToken::Node(node) => std::ptr::from_ref(node).addr(),
        NodeOrToken::Token(token) => std::ptr::from_ref(token).addr(),
    }
}

#[inline(always)]
fn spells(token: &GreenToken, text: &str, range: Range<usize>) -> bool {
    language::is_same(token.text().as_bytes(), &text.as_bytes()[range])
}

#[inline(never)]
fn new_token(kind: SyntaxKind, text: &str, range: Range<usize>) -> GreenToken {
    GreenToken::new(kind, &text[range])
}

fn grow<T>(slots: &mut Vec<Option<T>>, len: usize) {
    if slots.len() < len {
        slots.resize_with(len, || None);
    }
}
