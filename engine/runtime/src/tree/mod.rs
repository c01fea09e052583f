//! From tokens and the log of reductions to a green tree.

mod element;
mod forest;
mod greens;

use element::Green;
pub(crate) use element::Subtree;
use forest::{FinishedTokens, Forest};
use greens::Greens;
use rowan::{GreenNode, SyntaxKind};

use crate::machine::Finished;
use crate::{Table, TokenKind};

#[derive(Clone)]
pub(crate) struct TreeBuilder {
    forest: Forest,
    greens: Greens,
}

/// The work that an island has interrupted.
pub(crate) struct Outer(Forest);

impl TreeBuilder {
    pub(crate) fn new(max_depth: usize) -> TreeBuilder {
        TreeBuilder { forest: Forest::new(max_depth), greens: Greens::default() }
    }

    /// Starts on another tree, with the same caches.
    pub(crate) fn clear(&mut self) {
        self.forest.clear();
    }

    /// Adds a stretch of tokens with the elements of its `islands`, and the text after its last
    /// token up to `end`. Text that the lexer passed over has the kind `space`.
    pub(crate) fn add(
        &mut self,
        (table, text, space): (&Table, &str, TokenKind),
        Finished { tokens, base, log, extras, names }: Finished<'_>,
        islands: Vec<Subtree>,
        end: u32,
    ) {
        let (islands, greens) = (islands.into_iter(), &mut self.greens);
        let batch = FinishedTokens {
            table,
            text,
            space,
            tokens,
            base,
            names,
            log,
            extras,
            islands,
            greens,
        };
        self.forest.add(batch, end);
    }

    /// Adds a part of an earlier tree, which starts with the token numbered `first`.
    pub(crate) fn reuse(&mut self, green: Green, first: u32, height: u32) {
        self.forest.reuse(green, first, height);
    }

    /// Says that what has been reused reaches up to `offset`.
    pub(crate) fn start_at(&mut self, offset: u32) {
        self.forest.start_at(offset);
    }

    /// Makes a node of all that starts with the token numbered `first` or later.
    pub(crate) fn add_node(&mut self, kind: SyntaxKind, first: u32) {
        self.forest.add_node(kind, first, &mut self.greens);
    }

    /// Starts on an island at `offset`, whose first token has the number `first`.
    pub(crate) fn enter_island(&mut self, first: u32, offset: usize) -> Outer {
        let island = self.forest.for_island(first, offset);
        Outer(std::mem::replace(&mut self.forest, island))
    }

    /// Adds the island's elements to `out`, in a `wrapper` if one is given.
    pub(crate) fn leave_island(
        &mut self,
        outer: Outer,
        wrapper: Option<SyntaxKind>,
        table: &Table,
        out: &mut Vec<Subtree>,
    ) {
        let island = std::mem::replace(&mut self.forest, outer.0);
        island.finish_island(wrapper, table, &mut self.forest, out);
    }

    /// The offset at which a node was first left out for its depth.
    pub(crate) fn too_deep_at(&self) -> Option<u32> {
        self.forest.too_deep_at
    }

    /// Returns the root and its height.
    pub(crate) fn finish(&mut self, root: SyntaxKind) -> (GreenNode, u32) {
        self.forest.finish(root)
    }
}
