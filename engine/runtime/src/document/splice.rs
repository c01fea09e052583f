//! Cutting an old tree at checkpoints, to reuse what lies before, between or after them.

use rowan::cursor::SyntaxNode;
use rowan::{GreenNodeData, GreenTokenData, NodeOrToken};
use text_size::TextRange;

use super::Parsed;
use super::checkpoint::{self, Stack};
use super::root::owned;
use crate::machine::SavedFrame;
use crate::tree::TreeBuilder;

/// Up to so many children, going through them all is quicker than a search.
const FEW_CHILDREN: usize = 32;

/// A node that was still open at the checkpoint.
#[derive(Clone, Copy)]
struct OpenNode<'a> {
    node: &'a GreenNodeData,
    start: u32,
    /// Its children before the checkpoint. An open one may follow them.
    before: usize,
    /// The first child after that.
    after: Child,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Child {
    pub(super) index: usize,
    start: u32,
}

pub(super) struct Cut<'a> {
    /// From the root in.
    open: Vec<OpenNode<'a>>,
    /// With the offsets of the old text.
    pub(super) stack: Vec<SavedFrame>,
    /// A bound on the height of the root.
    height: u32,
}

impl<S: Clone + Default + Eq> Parsed<S> {
    /// The cut at a checkpoint.
    pub(super) fn cut<'a>(&'a self, index: usize) -> Cut<'a> {
        let (checkpoint, stack) =
            (&self.checkpoints[index], checkpoint::last_stack(&self.checkpoints[..=index]));
        let (offset, top) = (checkpoint.offset, stack[stack.len() - 1].offset);
        let mut open: Vec<OpenNode<'a>> = Vec::new();
        let mut spanning_top = 0;
        let mut next: Option<(&GreenNodeData, u32)> = Some((self.parse.green(), 0));
        // Go down to the token that ends at the checkpoint, for as long as nodes hold the top frame.
        while let Some((node, start)) = next.take() {
            let mut after = child_near(node, start, offset);
            for child in node.children().skip(after.index) {
                let child_start = after.start;
                after.index += 1;
                after.start += u32::from(child.text_len());
                if after.start >= offset {
                    if let NodeOrToken::Node(inner) = child
                        && child_start <= top
                    {
                        next = Some((inner, child_start));
                        spanning_top += usize::from(child_start == top && after.start == offset);
                    }
                    break;
                }
            }
            open.push(OpenNode { node, start, before: after.index.saturating_sub(1), after });
        }
        open.truncate(open.len() - checkpoint.wrappers().min(spanning_top));
        if let Some(innermost) = open.last_mut() {
            innermost.before += 1;
        }
        Cut { open, stack, height: self.height }
    }
}

/// A child that comes no later than the first to reach an offset. The node is at `start`.
fn child_near(node: &GreenNodeData, start: u32, offset: u32) -> Child {
    let search = || {
        let byte = TextRange::at(offset.checked_sub(start + 1)?.into(), 1.into());
        let child = SyntaxNode::new_root(node.to_owned()).child_or_token_at_range(byte)?;
        let (index, range) = match child {
            NodeOrToken::Node(it) => (it.index(), it.text_range()),
            NodeOrToken::Token(it) => (it.index(), it.text_range()),
        };
        Some(Child { index, start: start + u32::from(range.start()) })
    };
    (node.children().len() > FEW_CHILDREN)
        .then(search)
        .flatten()
        .unwrap_or(Child { index: 0, start })
}

impl OpenNode<'_> {
    fn is(&self, node: &GreenNodeData, start: u32) -> bool {
        std::ptr::eq(self.node, node) && self.start == start
    }
}

impl Cut<'_> {
    /// A child of the root from which on the builder needs them. A reduction can only reach those
    /// before it by taking in all of the lowest frame, which is mostly the list of all items.
    pub(super) fn head(&self) -> Child {
        let root = self.open[0];
        let end = self.stack.get(2).map_or(root.after.start, |frame| frame.offset);
        let head = child_near(root.node, 0, end);
        if head.index < root.before { head } else { Child::default() }
    }

    /// The first of the root's children after the cut.
    pub(super) fn tail(&self) -> usize {
        self.open[0].after.index
    }

    /// Gives an empty builder what it had at the checkpoint, from a child of the root on. The parser
    /// will have the stack `ours` there.
    pub(super) fn restore(&self, tree: &mut TreeBuilder, ours: &Stack, head: Child) {
        self.restore_from(tree, ours, 0, head);
    }

    /// The same for a builder that has come as far as an `earlier` cut, with the stack there.
    pub(super) fn restore_after(
        &self,
        tree: &mut TreeBuilder,
        ours: &Stack,
        (earlier, stack): (&Cut<'_>, &Stack),
    ) {
        let both = self.open.iter().zip(&earlier.open).skip(1);
        let depth = both.take_while(|(a, b)| a.is(b.node, b.start)).count();
        earlier.finish_inside(depth, tree, stack);
        self.restore_from(tree, ours, depth, earlier.open[depth].after);
    }

    fn restore_from(&self, tree: &mut TreeBuilder, ours: &Stack, depth: usize, first: Child) {
        let (mut frame, mut first) = (0, Some(first));
        for (depth, open) in self.open.iter().enumerate().skip(depth) {
            let Child { index, mut start } =
                first.take().unwrap_or(Child { index: 0, start: open.start });
            for child in open.node.children().take(open.before).skip(index) {
                let end = start + u32::from(child.text_len());
                // A token with no width at a frame's start is the end of the frame before.
                let holds = |frame: &SavedFrame| frame.offset <= start && frame.offset < end;
                while self.stack.get(frame + 1).is_some_and(holds) {
                    frame += 1;
                }
                self.reuse(tree, child, depth, ours.numbers[frame]);
                start = end;
            }
        }
    }

    /// Finishes the open nodes inside the one at a depth, with their old children.
    pub(super) fn finish_inside(&self, depth: usize, tree: &mut TreeBuilder, ours: &Stack) {
        let top = ours.numbers.len() - 1;
        for (depth, open) in self.open.iter().enumerate().skip(depth + 1).rev() {
            let children = open.node.children().skip(open.after.index);
            children.for_each(|child| self.reuse(tree, child, depth, ours.numbers[top]));
            let frame = self.stack[1..].partition_point(|frame| frame.offset < open.start) + 1;
            tree.add_node(open.node.kind(), ours.numbers[frame.min(top)]);
        }
    }

    #[inline]
    fn reuse(
        &self,
        tree: &mut TreeBuilder,
        child: NodeOrToken<&GreenNodeData, &GreenTokenData>,
        depth: usize,
        first: u32,
    ) {
        let height = if child.as_node().is_some() {
            self.height.saturating_sub(depth as u32 + 1)
        } else {
            0
        };
        tree.reuse(owned(child), first, height);
    }
}
