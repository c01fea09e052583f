//! The parts of a tree that wait for a parent.

use rowan::{GreenNode, GreenToken, NodeOrToken};

pub(super) type Green = NodeOrToken<GreenNode, GreenToken>;

/// A finished part of the tree that has no parent yet.
#[derive(Clone)]
pub(crate) struct Subtree {
    pub(super) green: Green,
    /// The number of its first token. What stands between tokens has that of the token before.
    pub(super) first: u32,
    pub(super) rank: Rank,
}

impl Subtree {
    #[inline(always)]
    pub(super) fn new(green: Green, first: u32, rank: Rank) -> Subtree {
        Subtree { green, first, rank }
    }

    #[inline(always)]
    pub(super) fn address(&self) -> usize {
        address(match &self.green {
            NodeOrToken::Node(node) => NodeOrToken::Node(node),
            NodeOrToken::Token(token) => NodeOrToken::Token(token),
        })
    }
}

/// The most nodes on a path down from an element, or more, and in the last bit whether it is new.
/// If it has not come before, neither has any node round it.
#[derive(Clone, Copy)]
pub(super) struct Rank(pub(super) u32);

impl Rank {
    pub(super) fn shared(height: u32) -> Rank {
        Rank(height << 1)
    }

    pub(super) fn new(height: u32) -> Rank {
        Rank(height << 1 | 1)
    }

    pub(super) fn height(self) -> u32 {
        self.0 >> 1
    }
}

#[inline(always)]
pub(super) fn address(green: NodeOrToken<&rowan::GreenNodeData, &rowan::GreenTokenData>) -> usize {
    match green {
        NodeOrToken::Node(node) => std::ptr::from_ref(node).addr(),
        NodeOrToken::Token(token) => std::ptr::from_ref(token).addr(),
    }
}
