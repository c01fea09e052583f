//! Making the new root. In a large text this is most of an edit, since rowan's nodes are immutable
//! and each child's count of references is a wait for memory.

use std::ops::Range;

use rowan::{Children, GreenNode, GreenNodeData, GreenToken, GreenTokenData, NodeOrToken};

type Borrowed<'a> = NodeOrToken<&'a GreenNodeData, &'a GreenTokenData>;
type Owned = NodeOrToken<GreenNode, GreenToken>;

/// So many children are on their way from memory while one is counted.
const FETCHED_AHEAD: usize = 48;

/// Puts the old root's children before `head`, and those from `tail` on, round those of a new one.
/// `None` if a new node has taken in the one at `head`, and should have had some before it too.
pub(super) fn rejoin(
    old: &GreenNodeData,
    head: usize,
    new: &GreenNodeData,
    tail: usize,
) -> Option<GreenNode> {
    let address = |child: Borrowed<'_>| match child {
        NodeOrToken::Node(node) => std::ptr::from_ref(node).addr(),
        NodeOrToken::Token(token) => std::ptr::from_ref(token).addr(),
    };
    if head > 0 && old.children().nth(head).map(address) != new.children().next().map(address) {
        return None;
    }
    let parts = [within(old, 0..head), new.children(), within(old, tail..usize::MAX)];
    let len = parts.iter().map(ExactSizeIterator::len).sum();
    let later = &mut parts.into_iter().filter(|part| part.len() > 0);
    Some(GreenNode::new(new.kind(), Joined { part: within(old, 0..0), later, len }))
}

/// rowan's own `to_owned` is not inlined into other crates.
#[inline(always)]
pub(super) fn owned(child: Borrowed<'_>) -> Owned {
    match child {
        NodeOrToken::Node(node) => node.to_owned().into(),
        NodeOrToken::Token(token) => token.to_owned().into(),
    }
}

#[inline(always)]
#[cfg_attr(not(target_arch = "x86_64"), expect(unused_variables))]
fn prefetch(child: Borrowed<'_>) {
    #[cfg(target_arch = "x86_64")]
    match child {
        NodeOrToken::Node(node) => safe_arch::prefetch_t0(node),
        NodeOrToken::Token(token) => safe_arch::prefetch_t0(token),
    }
}

fn within(node: &GreenNodeData, indices: Range<usize>) -> Children<'_> {
    let mut children = node.children();
    if let Some(last) = children.len().saturating_sub(indices.end).checked_sub(1) {
        children.nth_back(last);
    }
    if let Some(last) = indices.start.checked_sub(1) {
        children.nth(last);
    }
    children
}

/// Like `flatten`, but small enough to be inlined. The tighter the loop, the more waits overlap.
struct Joined<'a, 'b> {
    part: Children<'a>,
    /// None of them is empty.
    later: &'b mut dyn Iterator<Item = Children<'a>>,
    /// At the start, which is the only time that rowan asks.
    len: usize,
}

impl Iterator for Joined<'_, '_> {
    type Item = Owned;

    #[inline(always)]
    fn next(&mut self) -> Option<Owned> {
        if self.part.len() == 0 {
            self.part = self.later.next()?;
        }
        if let Some(later) = self.part.clone().nth(FETCHED_AHEAD) {
            prefetch(later);
        }
        self.part.next().map(owned)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.len, Some(self.len))
    }
}

impl ExactSizeIterator for Joined<'_, '_> {}
