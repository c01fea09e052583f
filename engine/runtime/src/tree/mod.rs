//! From tokens and the log of reductions to a green tree.

mod greens;

pub(crate) use greens::Greens;
use rowan::{GreenNode, GreenToken, NodeOrToken, SyntaxKind};

use crate::language::NameId;
use crate::machine::{Lexeme, Piece, PieceKind, Reduced};
use crate::{Table, TokenKind};

pub(crate) type Green = NodeOrToken<GreenNode, GreenToken>;

/// Larger nodes seldom come twice.
const MOST_SHARED_CHILDREN: usize = 3;
const HIGHEST_SHARED: u32 = 3;

/// A finished part of the tree that has no parent yet.
#[derive(Clone)]
pub(crate) struct Element {
    pub(crate) green: Green,
    /// The number of its first token. What stands between tokens has that of the token before.
    pub(crate) first: u32,
    /// The most nodes on a path down from it, or more.
    pub(crate) height: u32,
}

/// A final stretch of the parser's window.
pub(crate) struct Batch<'a> {
    pub(crate) table: &'a Table,
    pub(crate) text: &'a str,
    pub(crate) space: TokenKind,
    pub(crate) tokens: &'a [Lexeme],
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
        let is_mark = |token: &Lexeme| token.kind == TokenKind::END || token.is(Lexeme::BORROWED);
        let count = batch.tokens.len() - usize::from(batch.tokens[1..].last().is_some_and(is_mark));
        let reductions = &batch.table.lookup().reductions;
        batch.greens.prepare(
            batch.table.raw().tokens.len(),
            batch.names,
            (end - self.start) as usize,
        );
        let mut next = 1;
        for reduced in batch.log {
            let Some(kind) = reductions[reduced.production.0 as usize].node else { continue };
            let mut stop = (reduced.end - batch.base) as usize;
            if reduced.first == reduced.end || reduced.first < self.lowest || stop > count {
                continue;
            }
            while stop > next && batch.tokens[stop - 1].is(Lexeme::DELETED) {
                stop -= 1;
            }
            let is_leaf = stop > next && reduced.first + 1 == reduced.end && self.max_depth > 2;
            let leaf = is_leaf.then(|| name_kind(batch.table, &batch.tokens[stop - 1])).flatten();
            self.add_tokens(&mut batch, next..stop - usize::from(leaf.is_some()));
            next = next.max(stop);
            match leaf {
                Some(name) => self.add_leaf(&mut batch, (kind, name), stop - 1),
                None => self.add_node(kind, reduced.first, batch.greens),
            }
        }
        self.add_tokens(&mut batch, next..count);
        let last = batch.base + count as u32 - 1;
        self.add_gap(&mut batch, end, last);
    }

    #[inline(always)]
    fn add_tokens(&mut self, batch: &mut Batch<'_>, indices: std::ops::Range<usize>) {
        let mut at = indices.start;
        while at < indices.end {
            let (token, number) = (&batch.tokens[at], batch.base + at as u32);
            if token.start > self.offset {
                self.add_gap(batch, token.start, number - 1);
            }
            if token.is(Lexeme::DELETED) {
                at = self.add_deleted(batch, at..indices.end);
            } else {
                self.add_token(batch, token, number);
                at += 1;
            }
        }
    }

    #[inline(always)]
    fn add_token(&mut self, batch: &mut Batch<'_>, token: &Lexeme, first: u32) {
        let (text, range) = (batch.text, token.start as usize..token.end as usize);
        let green = if let Some(kind) = name_kind(batch.table, token) {
            batch.greens.name(kind, token.name, text, range)
        } else {
            batch.greens.token(SyntaxKind(token.kind.0), text, range)
        };
        self.elements.push(Element { green: green.into(), first, height: 0 });
        self.offset = token.end;
    }

    /// Adds a name together with the node round it.
    #[inline(always)]
    fn add_leaf(
        &mut self,
        batch: &mut Batch<'_>,
        (node, name): (SyntaxKind, SyntaxKind),
        at: usize,
    ) {
        let (token, first) = (&batch.tokens[at], batch.base + at as u32);
        if token.start > self.offset {
            self.add_gap(batch, token.start, first - 1);
        }
        let range = token.start as usize..token.end as usize;
        let green = batch.greens.leaf(node, name, token.name, batch.text, range).into();
        self.elements.push(Element { green, first, height: 1 });
        self.offset = token.end;
    }

    /// Puts a run of deleted tokens in an `Error` node, and returns the index after it.
    #[cold]
    fn add_deleted(&mut self, batch: &mut Batch<'_>, indices: std::ops::Range<usize>) -> usize {
        let (from, first) = (self.elements.len(), batch.base + indices.start as u32);
        let tokens = batch.tokens[indices.clone()].iter().take_while(|it| it.is(Lexeme::DELETED));
        let mut end = indices.start;
        for token in tokens {
            self.add_gap(batch, token.start, first);
            self.add_token(batch, token, first);
            end += 1;
        }
        self.wrap(batch.table.error_kind(), from..self.elements.len());
        end
    }

    #[inline(always)]
    fn add_gap(&mut self, batch: &mut Batch<'_>, end: u32, first: u32) {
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
            let range = self.offset as usize..end as usize;
            let green = batch.greens.space(SyntaxKind(batch.space.0), batch.text, range).into();
            self.elements.push(Element { green, first, height: 0 });
            self.offset = end;
        }
    }

    #[inline(never)]
    fn add_piece(&mut self, batch: &mut Batch<'_>, piece: &Piece, first: u32) {
        let range = piece.start as usize..piece.end as usize;
        match piece.kind {
            PieceKind::Trivia(kind) | PieceKind::Inert(_, kind) => {
                let green = batch.greens.space(SyntaxKind(kind.0), batch.text, range).into();
                self.elements.push(Element { green, first, height: 0 });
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
        let (mut from, mut height) = (self.elements.len(), 0);
        while from > 0 && self.elements[from - 1].first >= first {
            from -= 1;
            height = height.max(self.elements[from].height);
        }
        if height + 1 >= self.max_depth {
            return self.leave_out();
        }
        let node = match self.elements.len() - from {
            0 => return,
            1..=MOST_SHARED_CHILDREN if height < HIGHEST_SHARED => {
                greens.small_node(kind, &mut self.elements, from)
            }
            _ => GreenNode::new(kind, self.elements.drain(from..).map(|element| element.green)),
        };
        self.elements.push(Element { green: node.into(), first, height: height + 1 });
    }

    #[cold]
    fn leave_out(&mut self) {
        self.too_deep_at.get_or_insert(self.offset);
        self.highest_left_out = self.elements.last().map_or(0, |element| element.first);
    }

    fn wrap(&mut self, kind: SyntaxKind, range: std::ops::Range<usize>) {
        let height = self.elements[range.clone()].iter().map(|it| it.height).max().unwrap_or(0) + 1;
        if height >= self.max_depth {
            return self.leave_out();
        }
        let first = self.elements[range.start].first;
        let node = GreenNode::new(kind, self.elements.drain(range.clone()).map(|it| it.green));
        self.elements.insert(range.start, Element { green: node.into(), first, height });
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
        let height = self.elements.iter().map(|element| element.height).max().unwrap_or(0) + 1;
        (GreenNode::new(root, self.elements.drain(..).map(|element| element.green)), height)
    }
}

/// The kind that a name has in the tree. One that is read as a keyword is that keyword.
#[inline(always)]
fn name_kind(table: &Table, token: &Lexeme) -> Option<SyntaxKind> {
    let is_keyword =
        |kind: &TokenKind| *kind != token.kind && table.token_info(*kind).reading_of.is_none();
    (token.is(Lexeme::AMBIGUOUS) && token.name != NameId::NONE)
        .then(|| SyntaxKind(token.reading().filter(is_keyword).unwrap_or(token.kind).0))
}
