//! Cutting an old tree at checkpoints, to reuse what lies before, between or after them.

use rowan::{GreenNodeData, GreenTokenData, NodeOrToken};

use super::Parsed;
use super::checkpoint::{self, Stack};
use crate::machine::SavedFrame;
use crate::tree::TreeBuilder;

/// A node that was still open at the checkpoint.
#[derive(Clone, Copy)]
struct Open<'a> {
    node: &'a GreenNodeData,
    start: u32,
    /// Its children before the checkpoint. An open one may follow them.
    before: usize,
    /// The first child after that.
    after: Child,
}

#[derive(Clone, Copy)]
struct Child {
    index: usize,
    start: u32,
}

pub(super) struct Cut<'a> {
    /// From the root in.
    open: Vec<Open<'a>>,
    /// With the offsets of the old text.
    pub(super) stack: Vec<SavedFrame>,
    /// A bound on the height of the root.
    height: u32,
}

impl<S: Clone + Default + Eq> Parsed<S> {
    /// The cut at a checkpoint. It is looked for from an `earlier` one on.
    pub(super) fn cut<'a>(&'a self, index: usize, earlier: Option<&Cut<'a>>) -> Cut<'a> {
        let (checkpoint, stack) =
            (&self.checkpoints[index], checkpoint::last_stack(&self.checkpoints[..=index]));
        let (offset, top) = (checkpoint.offset, stack[stack.len() - 1].offset);
        let mut open: Vec<Open<'a>> = Vec::new();
        let mut spanning_top = 0;
        let mut next: Option<(&GreenNodeData, u32)> = Some((self.parse.green(), 0));
        // Go down to the token that ends at the checkpoint, for as long as nodes hold the top frame.
        while let Some((node, start)) = next.take() {
            let passed = earlier.and_then(|it| it.open.get(open.len()));
            let passed = passed.filter(|it| it.is(node, start) && it.after.start < offset);
            let mut after = passed.map_or(Child { index: 0, start }, |it| it.after);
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
            open.push(Open { node, start, before: after.index.saturating_sub(1), after });
        }
        open.truncate(open.len() - checkpoint.wrappers().min(spanning_top));
        if let Some(innermost) = open.last_mut() {
            innermost.before += 1;
        }
        Cut { open, stack, height: self.height }
    }
}

impl Open<'_> {
    fn is(&self, node: &GreenNodeData, start: u32) -> bool {
        std::ptr::eq(self.node, node) && self.start == start
    }
}

impl Cut<'_> {
    /// Gives the builder what it had at the checkpoint, where the parser will have the stack `ours`.
    /// It is empty, or has come as far as an `earlier` cut with the stack there.
    pub(super) fn restore(
        &self,
        tree: &mut TreeBuilder,
        ours: &Stack,
        earlier: Option<(&Cut<'_>, &Stack)>,
    ) {
        let (mut depth, mut first) = (0, Child { index: 0, start: 0 });
        if let Some((earlier, stack)) = earlier {
            let both = self.open.iter().zip(&earlier.open).skip(1);
            depth = both.take_while(|(a, b)| a.is(b.node, b.start)).count();
            earlier.finish_inside(depth, tree, stack);
            first = earlier.open[depth].after;
        }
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

    /// Finishes the open nodes with their old children. The root's are left in the builder.
    pub(super) fn graft(&self, tree: &mut TreeBuilder, ours: &Stack) {
        self.finish_inside(0, tree, ours);
        self.reuse_rest(0, tree, ours);
    }

    /// Finishes the open nodes inside the one at a depth.
    fn finish_inside(&self, depth: usize, tree: &mut TreeBuilder, ours: &Stack) {
        for (depth, open) in self.open.iter().enumerate().skip(depth + 1).rev() {
            self.reuse_rest(depth, tree, ours);
            let frame = self.stack[1..].partition_point(|frame| frame.offset < open.start) + 1;
            tree.add_node(open.node.kind(), ours.numbers[frame.min(ours.numbers.len() - 1)]);
        }
    }

    fn reuse_rest(&self, depth: usize, tree: &mut TreeBuilder, ours: &Stack) {
        let (open, last) = (self.open[depth], ours.numbers[ours.numbers.len() - 1]);
        let children = open.node.children().skip(open.after.index);
        children.for_each(|child| self.reuse(tree, child, depth, last));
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
        tree.reuse(child.to_owned(), first, height);
    }
}
