//! From tokens and the log of reductions to a green tree.

mod greens;

pub(crate) use greens::Greens;
use rowan::{GreenNode, GreenToken, NodeOrToken, SyntaxKind};

use crate::language::NameId;
use crate::machine::{Piece, PieceKind, Reduced, Terminal};
use crate::{Table, TokenKind};

pub(crate) type Green = NodeOrToken<GreenNode, GreenToken>;

/// Larger nodes seldom come twice.
const MOST_SHARED_CHILDREN: usize = 5;

/// A finished part of the tree that has no parent yet.
#[derive(Clone)]
pub(crate) struct Element {
    pub(crate) green: Green,
    /// The number of its first token. What stands between tokens has that of the token before.
    pub(crate) first: u32,
    rank: Rank,
}

impl Element {
    #[inline(always)]
    pub(crate) fn new(green: Green, first: u32, rank: Rank) -> Element {
        Element { green, first, rank }
    }
}

/// The most nodes on a path down from an element, or more, and in the last bit whether it is new.
/// If it has not come before, neither has any node round it.
#[derive(Clone, Copy)]
pub(crate) struct Rank(u32);

impl Rank {
    fn shared(height: u32) -> Rank {
        Rank(height << 1)
    }

    pub(crate) fn new(height: u32) -> Rank {
        Rank(height << 1 | 1)
    }

    fn height(self) -> u32 {
        self.0 >> 1
    }
}

/// A final stretch of the parser's window.
pub(crate) struct Batch<'a> {
    pub(crate) table: &'a Table,
    pub(crate) text: &'a str,
    pub(crate) space: TokenKind,
    pub(crate) tokens: &'a [Terminal],
    pub(crate) base: u32,
    pub(crate) names: usize,
    pub(crate) log: &'a [Reduced],
    pub(crate) pieces: &'a [Piece],
    pub(crate) islands: std::vec::IntoIter<Element>,
    pub(crate) greens: &'a mut Greens,
}

#[derive(Clone)]
pub(crate) struct TreeBuilder {
    pub(crate) elements: Vec<Element>,
    /// The text before this offset is in `elements`.
    pub(crate) offset: u32,
    /// Where this builder's own work began.
    pub(crate) start: u32,
    /// Reductions that start before this token number belong to the text around an island.
    lowest: u32,
    max_depth: u32,
    /// The offset at which a node was first left out for its depth.
    pub(crate) too_deep_at: Option<u32>,
    /// The token number at which one was last left out. Nodes round it would be deeper still.
    highest_left_out: u32,
}

impl TreeBuilder {
    pub(crate) fn new(max_depth: usize) -> TreeBuilder {
        let max_depth = u32::try_from(max_depth).unwrap_or(u32::MAX);
        TreeBuilder {
            elements: Vec::new(),
            offset: 0,
            start: 0,
            lowest: 0,
            max_depth,
            too_deep_at: None,
            highest_left_out: 0,
        }
    }

    pub(crate) fn for_island(&self, lowest: u32, offset: usize) -> TreeBuilder {
        let (elements, offset) = (Vec::with_capacity(16), offset as u32);
        TreeBuilder {
            elements,
            offset,
            start: offset,
            lowest,
            max_depth: self.max_depth,
            too_deep_at: None,
            highest_left_out: 0,
        }
    }

    /// Adds a batch, and the text after its last token up to `end`.
    pub(crate) fn add(&mut self, mut batch: Batch<'_>, end: u32) {
        let is_mark =
            |token: &Terminal| token.kind == TokenKind::END || token.is(Terminal::BORROWED);
        let count = batch.tokens.len() - usize::from(batch.tokens[1..].last().is_some_and(is_mark));
        let bytes = (end - self.start) as usize;
        batch.greens.prepare(batch.names, bytes);
        let (tokens, mut log, mut at) = (&batch.tokens[..count], batch.log, 1);
        // Each round makes the nodes that end before a token, and then adds the token.
        loop {
            let number = batch.base + at as u32;
            // A node does not end in deleted tokens.
            let deleted = tokens[at..].iter().take_while(|it| it.is(Terminal::DELETED)).count();
            while let [reduced, later @ ..] = log
                && reduced.end <= number + deleted as u32
            {
                log = later;
                if reduced.first != reduced.end && reduced.first >= self.lowest {
                    self.add_node(reduced.node, reduced.first, batch.greens);
                }
            }
            if deleted > 0 {
                self.add_deleted(&mut batch, at..at + deleted);
                at += deleted;
                continue;
            }
            let Some(token) = tokens.get(at) else { break };
            self.add_gap(&mut batch, token.start, number - 1);
            if let Some(kind) = name_kind(batch.table, token)
                && let [reduced, later @ ..] = log
                && (reduced.first, reduced.end) == (number, number + 1)
                && self.max_depth > 2
            {
                log = later;
                let leaf =
                    batch.greens.leaf(reduced.node, kind, token.name, token.spelling(batch.text));
                self.push(Element::new(leaf.into(), number, Rank::shared(1)), token.end);
            } else {
                self.add_token(&mut batch, token, number);
            }
            at += 1;
        }
        let last = batch.base + count as u32 - 1;
        self.add_gap(&mut batch, end, last);
    }

    #[inline(always)]
    fn push(&mut self, element: Element, end: u32) {
        self.elements.push(element);
        self.offset = end;
    }

    #[inline(always)]
    fn add_token(&mut self, batch: &mut Batch<'_>, token: &Terminal, first: u32) {
        let green = match name_kind(batch.table, token) {
            Some(kind) => batch.greens.name(kind, token.name, token.spelling(batch.text)),
            None => {
                batch.greens.token(SyntaxKind(token.kind.0), batch.text, token.start..token.end)
            }
        };
        self.push(Element::new(green.into(), first, Rank::shared(0)), token.end);
    }

    /// Puts a run of deleted tokens in an `Error` node.
    #[cold]
    fn add_deleted(&mut self, batch: &mut Batch<'_>, indices: std::ops::Range<usize>) {
        let first = batch.base + indices.start as u32;
        self.add_gap(batch, batch.tokens[indices.start].start, first - 1);
        let from = self.elements.len();
        for token in &batch.tokens[indices] {
            self.add_gap(batch, token.start, first);
            self.add_token(batch, token, first);
        }
        self.wrap(batch.table.error_kind(), from..self.elements.len());
    }

    #[inline(always)]
    fn add_gap(&mut self, batch: &mut Batch<'_>, end: u32, first: u32) {
        if self.offset >= end {
            return;
        }
        while let Some((piece, later)) = batch.pieces.split_first().filter(|it| it.0.end <= end) {
            batch.pieces = later;
            self.add_space(batch, piece.start, first);
            self.add_piece(batch, piece, first);
        }
        self.add_space(batch, end, first);
    }

    #[inline(always)]
    fn add_space(&mut self, batch: &mut Batch<'_>, end: u32, first: u32) {
        if self.offset < end {
            let green = batch.greens.token(SyntaxKind(batch.space.0), batch.text, self.offset..end);
            self.push(Element::new(green.into(), first, Rank::shared(0)), end);
        }
    }

    #[inline(never)]
    fn add_piece(&mut self, batch: &mut Batch<'_>, piece: &Piece, first: u32) {
        match piece.kind {
            PieceKind::Trivia(kind) | PieceKind::Inert(_, kind) => {
                let green = batch
                    .greens
                    .token(SyntaxKind(kind.0), batch.text, piece.start..piece.end)
                    .into();
                self.elements.push(Element::new(green, first, Rank::shared(0)));
                if let PieceKind::Inert(node, _) = piece.kind {
                    self.wrap(node, self.elements.len() - 1..self.elements.len());
                }
            }
            PieceKind::Island => {
                while self.offset < piece.end
                    && let Some(element) = batch.islands.next()
                {
                    self.offset += u32::from(element.green.text_len());
                    self.elements.push(Element { first, ..element });
                }
                // An island may end in a token with no width.
                while let Some(element) = batch.islands.as_slice().first()
                    && element.green.text_len() == 0.into()
                {
                    let element = batch.islands.next().map(|element| Element { first, ..element });
                    self.elements.extend(element);
                }
            }
        }
        self.offset = piece.end;
    }

    /// Makes a node of the elements from the token numbered `first` on.
    #[inline(always)]
    pub(crate) fn add_node(&mut self, kind: SyntaxKind, first: u32, greens: &mut Greens) {
        // Once the limit is hit, the elements pile up, and a scan would take quadratic time.
        if self.too_deep_at.is_some() && first <= self.highest_left_out {
            return;
        }
        let (mut from, mut highest, mut key, mut all) =
            (self.elements.len(), 0, u64::from(kind.0) << 48, 0);
        for child in self.elements.iter().rev().take_while(|it| it.first >= first) {
            from -= 1;
            (highest, all) = (highest.max(child.rank.0), all | child.rank.0);
            key =
                (key ^ child.address() as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(26);
        }
        let (height, is_new) = (Rank(highest).height(), all & 1 == 1);
        if height + 1 >= self.max_depth {
            return self.leave_out();
        }
        let (node, is_shared) = match self.elements.len() - from {
            0 => return,
            1..=MOST_SHARED_CHILDREN if !is_new => {
                greens.small_node(kind, key, &mut self.elements, from)
            }
            _ => (greens::new_node(kind, &mut self.elements, from), false),
        };
        let rank = if is_shared { Rank::shared(height + 1) } else { Rank::new(height + 1) };
        self.elements.push(Element::new(node.into(), first, rank));
    }

    #[cold]
    fn leave_out(&mut self) {
        self.too_deep_at.get_or_insert(self.offset);
        self.highest_left_out = self.elements.last().map_or(0, |element| element.first);
    }

    fn wrap(&mut self, kind: SyntaxKind, range: std::ops::Range<usize>) {
        let height =
            self.elements[range.clone()].iter().map(|it| it.rank.height()).max().unwrap_or(0) + 1;
        if height >= self.max_depth {
            return self.leave_out();
        }
        let first = self.elements[range.start].first;
        let node = GreenNode::new(kind, self.elements.drain(range.clone()).map(|it| it.green));
        self.elements.insert(range.start, Element::new(node.into(), first, Rank::new(height)));
    }

    /// Hands an island's elements to the tree around it, in a `wrapper` if one is given.
    pub(crate) fn finish_island(
        mut self,
        wrapper: Option<SyntaxKind>,
        table: &Table,
        outer: &mut TreeBuilder,
        out: &mut Vec<Element>,
    ) {
        let is_solid = |element: &Element| !table.is_trivia(element.green.kind());
        if let Some(kind) = wrapper
            && let Some(start) = self.elements.iter().position(is_solid)
        {
            self.wrap(kind, start..self.elements.iter().rposition(is_solid).unwrap_or(start) + 1);
        }
        outer.too_deep_at = outer.too_deep_at.or(self.too_deep_at);
        out.append(&mut self.elements);
    }

    /// Returns the root and its height.
    pub(crate) fn finish(&mut self, root: SyntaxKind) -> (GreenNode, u32) {
        let height =
            self.elements.iter().map(|element| element.rank.height()).max().unwrap_or(0) + 1;
        (GreenNode::new(root, self.elements.drain(..).map(|element| element.green)), height)
    }
}

/// The kind that a name has in the tree. One that is read as a keyword is that keyword.
#[inline(always)]
fn name_kind(table: &Table, token: &Terminal) -> Option<SyntaxKind> {
    let is_keyword =
        |kind: &TokenKind| *kind != token.kind && table.token_info(*kind).reading_of.is_none();
    (token.is(Terminal::AMBIGUOUS) && token.name != NameId::NONE)
        .then(|| SyntaxKind(token.reading().filter(is_keyword).unwrap_or(token.kind).0))
}
