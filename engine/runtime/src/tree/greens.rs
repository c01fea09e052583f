//! Green tokens and small nodes that are made once and shared.

use rowan::{GreenNode, GreenToken, NodeOrToken, SyntaxKind};

use super::Green;
use crate::language::{self, NameId};

/// The caches are direct-mapped: a clash costs an allocation, never a search.
const TOKEN_SLOTS: usize = 512;
const NODE_SLOTS: usize = 2048;
const LONGEST_SHARED: usize = 48;

#[derive(Clone, Default)]
pub(crate) struct Greens {
    by_kind: Vec<Option<GreenToken>>,
    by_name: Vec<Option<GreenToken>>,
    by_text: Vec<Option<GreenToken>>,
    leaves: Vec<Option<(usize, GreenNode)>>,
}

impl Greens {
    #[inline]
    pub(super) fn token(&mut self, kind: SyntaxKind, text: &str) -> GreenToken {
        let latest = slot(&mut self.by_kind, kind.0 as usize);
        match latest {
            Some(token) if is_same(token.text(), text) => token.clone(),
            Some(_) => self.by_text(kind, text),
            None => latest.insert(GreenToken::new(kind, text)).clone(),
        }
    }

    #[inline]
    pub(super) fn space(&mut self, kind: SyntaxKind, text: &str) -> GreenToken {
        if text == " " { self.token(kind, text) } else { self.by_text(kind, text) }
    }

    #[inline]
    pub(super) fn name(&mut self, kind: SyntaxKind, name: NameId, text: &str) -> GreenToken {
        match slot(&mut self.by_name, name.0 as usize) {
            Some(token) if token.kind() == kind && token.text() == text => token.clone(),
            slot => slot.insert(GreenToken::new(kind, text)).clone(),
        }
    }

    fn by_text(&mut self, kind: SyntaxKind, text: &str) -> GreenToken {
        if text.len() > LONGEST_SHARED {
            return GreenToken::new(kind, text);
        }
        match slot(&mut self.by_text, language::hash(text.as_bytes()) as usize % TOKEN_SLOTS) {
            Some(token) if token.kind() == kind && token.text() == text => token.clone(),
            slot => slot.insert(GreenToken::new(kind, text)).clone(),
        }
    }

    /// A node with one child. The cached node keeps its child alive, so the address names it.
    #[inline]
    pub(super) fn wrap(&mut self, kind: SyntaxKind, child: Green) -> GreenNode {
        let address = match &child {
            NodeOrToken::Node(node) => std::ptr::from_ref(&**node).addr(),
            NodeOrToken::Token(token) => std::ptr::from_ref(&**token).addr(),
        };
        let mixed =
            ((address as u64) ^ u64::from(kind.0) << 40).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        match slot(&mut self.leaves, (mixed >> 48) as usize % NODE_SLOTS) {
            Some((known, node)) if *known == address && node.kind() == kind => node.clone(),
            slot => slot.insert((address, GreenNode::new(kind, [child]))).1.clone(),
        }
    }
}

/// Most tokens are a byte or two, which a call to `memcmp` would cost more than.
#[inline]
fn is_same(left: &str, right: &str) -> bool {
    left.len() == right.len() && left.bytes().zip(right.bytes()).all(|(a, b)| a == b)
}

#[inline]
fn slot<T>(slots: &mut Vec<Option<T>>, index: usize) -> &mut Option<T> {
    if index >= slots.len() {
        slots.resize_with((index + 1).next_power_of_two(), || None);
    }
    &mut slots[index]
}
