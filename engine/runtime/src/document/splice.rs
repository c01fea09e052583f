//! Cutting an old tree at a checkpoint, to reuse what lies before it or after it.

use rowan::{GreenNodeData, NodeOrToken};

use super::Parsed;
use super::checkpoint::Checkpoint;
use crate::machine::SavedFrame;
use crate::tree::TreeBuilder;

/// A node that was still open at the checkpoint.
struct Open<'a> {
    node: &'a GreenNodeData,
    start: u32,
    /// Its children before the checkpoint, and the first one after it. An open one lies between.
    before: usize,
    after: usize,
}

pub(super) struct Cut<'a> {
    /// From the root in.
    open: Vec<Open<'a>>,
    stack: &'a [SavedFrame],
    /// A bound on the height of the root.
    height: u32,
}

impl<S: Clone + Default + Eq> Parsed<S> {
    pub(super) fn cut<'a>(&'a self, checkpoint: &Checkpoint<S>) -> Cut<'a> {
        let stack = self.checkpoints.stack(checkpoint);
        Cut::new(self.parse.green(), self.height, stack, checkpoint.offset, checkpoint.wrappers)
    }
}

impl<'a> Cut<'a> {
    fn new(
        root: &'a GreenNodeData,
        height: u32,
        stack: &'a [SavedFrame],
        offset: u32,
        wrappers: usize,
    ) -> Cut<'a> {
        let top = stack[stack.len() - 1].offset;
        let mut open: Vec<Open<'a>> = Vec::new();
        let mut spanning_top = 0;
        let mut next = Some((root, 0));
        // Go down to the token that ends at the checkpoint, for as long as nodes hold the top frame.
        while let Some((node, start)) = next.take() {
            let (mut child_start, mut before) = (start, 0);
            for child in node.children() {
                let end = child_start + u32::from(child.text_len());
                if end >= offset {
                    if let NodeOrToken::Node(inner) = child
                        && child_start <= top
                    {
                        next = Some((inner, child_start));
                        spanning_top += usize::from(child_start == top && end == offset);
                    }
                    break;
                }
                (child_start, before) = (end, before + 1);
            }
            open.push(Open { node, start, before, after: before + 1 });
        }
        open.truncate(open.len() - wrappers.min(spanning_top));
        if let Some(innermost) = open.last_mut() {
            innermost.before += 1;
        }
        Cut { open, stack, height }
    }

    /// Gives the builder what it had at the checkpoint. `numbers` has each frame's token number.
    pub(super) fn restore(&self, tree: &mut TreeBuilder, numbers: &[u32]) {
        let (mut frame, mut offset) = (0, 0);
        for (depth, open) in self.open.iter().enumerate() {
            offset = open.start;
            for child in open.node.children().take(open.before) {
                let end = offset + u32::from(child.text_len());
                // A token with no width at a frame's start is the end of the frame before.
                let holds = |frame: &SavedFrame| frame.offset <= offset && frame.offset < end;
                while self.stack.get(frame + 1).is_some_and(holds) {
                    frame += 1;
                }
                self.reuse(tree, child, depth, numbers[frame]);
                offset = end;
            }
        }
        tree.start_at(offset);
    }

    /// Finishes the open nodes with their old children. The root's are left in the builder.
    pub(super) fn graft(&self, tree: &mut TreeBuilder, numbers: &[u32]) {
        let last = numbers[numbers.len() - 1];
        for (depth, open) in self.open.iter().enumerate().rev() {
            let children = open.node.children().skip(open.after);
            children.for_each(|child| self.reuse(tree, child, depth, last));
            if depth > 0 {
                let frame = self.stack[1..].partition_point(|frame| frame.offset < open.start) + 1;
                tree.add_node(open.node.kind(), numbers.get(frame).copied().unwrap_or(last));
            }
        }
    }

    fn reuse(
        &self,
        tree: &mut TreeBuilder,
        child: NodeOrToken<&GreenNodeData, &rowan::GreenTokenData>,
        depth: usize,
        first: u32,
    ) {
        let height = if child.as_node().is_some() {
            self.height.saturating_sub(depth as u32 + 1)
        } else {
            0
        };
        tree.reuse(child.to_owned(), first, height);
    }
}
