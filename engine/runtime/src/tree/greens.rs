//! Green tokens and small nodes that are made once and shared.

use std::ops::Range;

use rowan::{GreenNode, GreenToken, SyntaxKind};

use super::element::{Subtree, address};
use crate::language::{Head, NameId, Spelling};

/// The caches are direct-mapped: a clash costs an allocation, never a search. They have a slot for
/// so many bytes of text, within these bounds.
const BYTES_PER_SLOT: usize = 96;
const SLOTS: Range<usize> = 128..1 << 15;
const LONGEST_SHARED: usize = 48;

/// A token with what tells it from others, so that a miss does not wait for the token's memory.
#[derive(Clone)]
struct Known {
    head: Head,
    token: GreenToken,
}

impl Known {
    #[inline(never)]
    fn new(kind: SyntaxKind, text: &str) -> Known {
        Known { head: Spelling::new(text, 0..text.len()).head, token: GreenToken::new(kind, text) }
    }

    #[inline(always)]
    fn spells(&self, spelling: Spelling<'_>) -> bool {
        spelling.is(self.head, || self.token.text())
    }
}

/// A name's token, and the last three nodes that it was the only child of: it is declared in one
/// kind, and used in others, such as a variable and a field.
#[derive(Clone)]
struct Named {
    known: Known,
    kind: SyntaxKind,
    leaf_kinds: [SyntaxKind; 3],
    leaves: [Option<GreenNode>; 3],
}

/// A node round one token that is not interned, and short enough for its head to tell.
#[derive(Clone)]
struct Leaf {
    head: Head,
    /// The node's kind and the token's.
    kinds: [SyntaxKind; 2],
    node: GreenNode,
}

#[derive(Clone, Default)]
pub(super) struct Greens {
    by_byte: Vec<Option<GreenToken>>,
    by_name: Vec<Option<Named>>,
    by_text: Vec<Option<Known>>,
    leaves: Vec<Option<Leaf>>,
    nodes: Vec<Option<(u64, GreenNode)>>,
    /// Dropping one reads memory that has gone cold, and the processor can wait for many at once.
    evicted: Vec<GreenNode>,
}

impl Greens {
    /// Sizes the caches for this much more text.
    pub(super) fn prepare(&mut self, names: usize, bytes: usize) {
        let slots = (bytes / BYTES_PER_SLOT).clamp(SLOTS.start, SLOTS.end).next_power_of_two();
        self.evicted.clear();
        grow(&mut self.by_byte, 256);
        grow(&mut self.by_name, names + 1);
        grow(&mut self.by_text, (slots / 2).clamp(SLOTS.start, 2048));
        grow(&mut self.leaves, self.by_text.len());
        grow(&mut self.nodes, slots);
    }

    /// A token that is no name. Most are a single byte.
    #[inline(always)]
    pub(super) fn token(&mut self, kind: SyntaxKind, text: &str, range: Range<u32>) -> GreenToken {
        if range.start + 1 == range.end
            && let Some(token) = &self.by_byte[usize::from(text.as_bytes()[range.start as usize])]
            && token.kind() == kind
        {
            return token.clone();
        }
        self.other_token(kind, text, range)
    }

    #[inline(never)]
    fn other_token(&mut self, kind: SyntaxKind, text: &str, range: Range<u32>) -> GreenToken {
        let spelling = Spelling::new(text, range.start as usize..range.end as usize);
        if spelling.len() == 1 {
            let slot = &mut self.by_byte[usize::from(spelling.text().as_bytes()[0])];
            return slot.insert(GreenToken::new(kind, spelling.text())).clone();
        }
        if spelling.len() > LONGEST_SHARED {
            return GreenToken::new(kind, spelling.text());
        }
        let slot = spelling.hash() as usize & (self.by_text.len() - 1);
        match &mut self.by_text[slot] {
            Some(known) if known.spells(spelling) && known.token.kind() == kind => {
                known.token.clone()
            }
            slot => slot.insert(Known::new(kind, spelling.text())).token.clone(),
        }
    }

    #[inline(always)]
    pub(super) fn name(
        &mut self,
        kind: SyntaxKind,
        name: NameId,
        spelling: Spelling<'_>,
    ) -> GreenToken {
        self.named(kind, name, spelling).known.token.clone()
    }

    /// A node whose only child is a name. Many nodes are such.
    #[inline(always)]
    pub(super) fn leaf(
        &mut self,
        node: SyntaxKind,
        kind: SyntaxKind,
        name: NameId,
        spelling: Spelling<'_>,
    ) -> GreenNode {
        let named = self.named(kind, name, spelling);
        // With no branch, since the kind is hard to predict.
        let [_, second, third] = named.leaf_kinds.map(|it| usize::from(it == node));
        let which = second | third << 1;
        match named.leaves.get(which) {
            Some(Some(leaf)) if named.leaf_kinds[which] == node => leaf.clone(),
            _ => named.new_leaf(node),
        }
    }

    /// The same for a short token that is no name.
    #[inline(always)]
    pub(super) fn short_leaf(
        &mut self,
        node: SyntaxKind,
        kind: SyntaxKind,
        spelling: Spelling<'_>,
    ) -> Option<GreenNode> {
        let head = spelling.whole_head()?;
        let slot = (spelling.hash() as usize ^ usize::from(node.0)) & (self.leaves.len() - 1);
        Some(match &self.leaves[slot] {
            Some(leaf) if leaf.head == head && leaf.kinds == [node, kind] => leaf.node.clone(),
            _ => self.new_short_leaf(slot, [node, kind], spelling),
        })
    }

    #[inline(never)]
    fn new_short_leaf(
        &mut self,
        slot: usize,
        kinds: [SyntaxKind; 2],
        spelling: Spelling<'_>,
    ) -> GreenNode {
        let node = GreenNode::new(kinds[0], [GreenToken::new(kinds[1], spelling.text()).into()]);
        self.leaves[slot].insert(Leaf { head: spelling.head, kinds, node }).node.clone()
    }

    #[inline(always)]
    fn named(&mut self, kind: SyntaxKind, name: NameId, spelling: Spelling<'_>) -> &mut Named {
        let slot = &mut self.by_name[name.0 as usize];
        if slot.as_ref().is_some_and(|it| it.kind != kind || !it.known.spells(spelling)) {
            *slot = None;
        }
        slot.get_or_insert_with(|| Named {
            known: Known::new(kind, spelling.text()),
            kind,
            leaf_kinds: [kind; 3],
            leaves: [None, None, None],
        })
    }

    /// Takes the elements from `from` on into a node that may be shared, and says whether it is.
    /// `key` is a hash of them. The cached node keeps its children alive, so their addresses name them.
    #[inline(always)]
    pub(super) fn small_node(
        &mut self,
        kind: SyntaxKind,
        key: u64,
        elements: &mut Vec<Subtree>,
        from: usize,
    ) -> (GreenNode, bool) {
        let hash = key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32;
        let slot = hash as usize & (self.nodes.len() - 1);
        let children = elements[from..].iter().map(Subtree::address);
        match &mut self.nodes[slot] {
            Some((known, node))
                if *known == key
                    && node.kind() == kind
                    && node.children().map(address).eq(children) =>
            {
                elements.truncate(from);
                (node.clone(), true)
            }
            slot => {
                let node = new_node(kind, elements, from);
                self.evicted.extend(slot.replace((key, node.clone())).map(|(_, old)| old));
                (node, false)
            }
        }
    }
}

impl Named {
    #[inline(never)]
    fn new_leaf(&mut self, node: SyntaxKind) -> GreenNode {
        let leaf = GreenNode::new(node, [self.known.token.clone().into()]);
        self.leaves.rotate_right(1);
        self.leaves[0] = Some(leaf.clone());
        self.leaf_kinds = [node, self.leaf_kinds[0], self.leaf_kinds[1]];
        leaf
    }
}

/// Takes the elements from `from` on into a node.
#[inline(never)]
pub(super) fn new_node(kind: SyntaxKind, elements: &mut Vec<Subtree>, from: usize) -> GreenNode {
    GreenNode::new(kind, elements.drain(from..).map(|element| element.green))
}

fn grow<T>(slots: &mut Vec<Option<T>>, len: usize) {
    if slots.len() < len {
        // Doubling would leave megabytes unused in a large text.
        if slots.capacity() < len {
            slots.reserve_exact(len.max(slots.len() + slots.len() / 4) - slots.len());
        }
        slots.resize_with(len, || None);
    }
}
