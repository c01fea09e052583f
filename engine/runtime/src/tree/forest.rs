//! Putting tokens, trivia and nodes together, bottom-up.

use std::ops::Range;

use rowan::{GreenNode, GreenToken, SyntaxKind};

use super::element::{Green, Rank, Subtree};
use super::greens::{self, Greens};
use crate::language::{Extra, ExtraKind, NameId, Terminal};
use crate::machine::Reduced;
use crate::raw::Alias;
use crate::{Table, TokenKind};

/// Larger nodes seldom come twice.
const MOST_SHARED_CHILDREN: usize = 5;

/// A finished stretch of the window, as it is used up.
pub(super) struct FinishedTokens<'a> {
    pub(super) table: &'a Table,
    pub(super) text: &'a str,
    pub(super) space: TokenKind,
    pub(super) tokens: &'a [Terminal],
    pub(super) base: u32,
    pub(super) names: usize,
    pub(super) log: &'a [Reduced],
    pub(super) extras: &'a [Extra],
    pub(super) islands: std::vec::IntoIter<Subtree>,
    pub(super) greens: &'a mut Greens,
}

/// The trees so far of a text or an island in it.
#[derive(Clone)]
pub(super) struct Forest {
    elements: Vec<Subtree>,
    /// The text before this offset is in `elements`.
    offset: u32,
    /// Where this builder's own work began.
    start: u32,
    /// Reductions that start before this token number belong to the text around an island.
    lowest: u32,
    max_depth: u32,
    /// The offset at which a node was first left out for its depth.
    pub(super) too_deep_at: Option<u32>,
    /// The token number at which one was last left out. Nodes round it would be deeper still.
    highest_left_out: u32,
}

impl Forest {
    pub(super) fn new(max_depth: usize) -> Forest {
        let max_depth = u32::try_from(max_depth).unwrap_or(u32::MAX);
        Forest {
            elements: Vec::new(),
            offset: 0,
            start: 0,
            lowest: 0,
            max_depth,
            too_deep_at: None,
            highest_left_out: 0,
        }
    }

    pub(super) fn for_island(&self, lowest: u32, offset: usize) -> Forest {
        let (elements, offset) = (Vec::with_capacity(16), offset as u32);
        Forest {
            elements,
            offset,
            start: offset,
            lowest,
            max_depth: self.max_depth,
            too_deep_at: None,
            highest_left_out: 0,
        }
    }

    pub(super) fn clear(&mut self) {
        self.elements.clear();
        *self = Forest { elements: std::mem::take(&mut self.elements), ..self.for_island(0, 0) };
    }

    /// Adds a part of an earlier tree.
    pub(super) fn reuse(&mut self, green: Green, first: u32, height: u32) {
        self.elements.push(Subtree::new(green, first, Rank::new(height)));
    }

    pub(super) fn start_at(&mut self, offset: u32) {
        (self.offset, self.start) = (offset, offset);
    }

    /// Adds a batch, and the text after its last token up to `end`.
    pub(super) fn add(&mut self, mut batch: FinishedTokens<'_>, end: u32) {
        let is_mark = |token: &Terminal| {
            token.kind == TokenKind::END || token.is(Terminal::AFTER_ALTERNATIVE)
        };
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
                if let Some(alias) = reduced.as_alias() {
                    self.add_alias(batch.table, alias, reduced.first..reduced.end);
                } else if reduced.first != reduced.end && reduced.first >= self.lowest {
                    self.add_node(reduced.node, reduced.first, batch.greens);
                }
            }
            if deleted > 0 {
                at = match tokens[at].macro_node() {
                    Some(node) => self.add_macro(&mut batch, node, at..count, &mut log),
                    None => self.add_deleted(&mut batch, at..at + deleted),
                };
                continue;
            }
            let Some(token) = tokens.get(at) else { break };
            self.add_gap(&mut batch, token.start, number - 1);
            if token.start == token.end && is_left_out(batch.table, token) {
                // The nodes round it still reach over the trivia before it.
            } else if let [reduced, later @ ..] = log
                && (reduced.first == number) & (reduced.end == number + 1)
                && reduced.as_alias().is_none()
                && self.max_depth > 2
                && let Some(leaf) = leaf(&mut batch, reduced.node, token)
            {
                log = later;
                self.push(Subtree::new(leaf.into(), number, Rank::shared(1)), token.end);
            } else {
                self.add_token(&mut batch, token, number);
            }
            at += 1;
        }
        let last = batch.base + count as u32 - 1;
        self.add_gap(&mut batch, end, last);
    }

    #[inline(always)]
    fn push(&mut self, element: Subtree, end: u32) {
        self.elements.push(element);
        self.offset = end;
    }

    #[inline(always)]
    fn add_token(&mut self, batch: &mut FinishedTokens<'_>, token: &Terminal, first: u32) {
        let green = match name_kind(batch.table, token) {
            Some(kind) => batch.greens.name(kind, token.name, token.spelling(batch.text)),
            None => {
                batch.greens.token(SyntaxKind(token.kind.0), batch.text, token.start..token.end)
            }
        };
        self.push(Subtree::new(green.into(), first, Rank::shared(0)), token.end);
    }

    /// Puts a run of deleted tokens, up to any macro, in an `Error` node. Returns the next index.
    #[cold]
    fn add_deleted(&mut self, batch: &mut FinishedTokens<'_>, run: Range<usize>) -> usize {
        let end =
            run.clone().find(|&at| batch.tokens[at].macro_node().is_some()).unwrap_or(run.end);
        let first = batch.base + run.start as u32;
        self.add_wrapped(batch, batch.table.error_kind(), run.start..end, first);
        end
    }

    /// Puts the macro that starts the `rest` of the batch in a `node`, which takes the place of the
    /// first token of its expansion. Returns the index after the expansion.
    #[cold]
    fn add_macro(
        &mut self,
        batch: &mut FinishedTokens<'_>,
        node: SyntaxKind,
        rest: Range<usize>,
        log: &mut &[Reduced],
    ) -> usize {
        let tokens = &batch.tokens[..rest.end];
        let past = |from: usize, is_in_run: fn(&Terminal) -> bool| {
            from + tokens[from..].iter().take_while(|it| is_in_run(it)).count()
        };
        let written = past(rest.start + 1, |it| {
            it.is_of_macro() && !it.is_unwritten() && it.macro_node().is_none()
        });
        let end = past(written, Terminal::is_unwritten);
        let first = batch.base + if end > written { written } else { rest.start } as u32;
        self.add_wrapped(batch, node, rest.start..written, first);
        let next = batch.base + past(end, |it| it.is(Terminal::DELETED)) as u32;
        while let [reduced, later @ ..] = *log
            && reduced.end <= next
        {
            *log = later;
            if (self.lowest..first).contains(&reduced.first) {
                self.add_node(reduced.node, reduced.first, batch.greens);
            }
        }
        // A node that starts later in the expansion must not start with the trivia after it.
        if let Some(token) = tokens.get(end) {
            self.add_gap(batch, token.start, first);
        }
        end
    }

    /// Puts tokens that the parser has passed over in a `node`, as if it were the token `first`.
    fn add_wrapped(
        &mut self,
        batch: &mut FinishedTokens<'_>,
        node: SyntaxKind,
        indices: Range<usize>,
        first: u32,
    ) {
        let before = batch.base + indices.start as u32 - 1;
        self.add_gap(batch, batch.tokens[indices.start].start, before);
        let from = self.elements.len();
        for token in batch.tokens[indices].iter().filter(|it| !it.is_unwritten()) {
            self.add_gap(batch, token.start, first);
            self.add_token(batch, token, first);
        }
        if self.elements.len() > from {
            self.wrap(node, from..self.elements.len());
        }
    }

    #[inline(always)]
    fn add_gap(&mut self, batch: &mut FinishedTokens<'_>, end: u32, first: u32) {
        if self.offset >= end {
            return;
        }
        // Where space is trivia of the grammar, one extra fills most gaps.
        if let [Extra { kind: ExtraKind::Trivia(kind), start, end: extra_end }, later @ ..] =
            batch.extras
            && (*start, *extra_end) == (self.offset, end)
        {
            batch.extras = later;
            return self.add_trivia(batch, *kind, end, first);
        }
        while let Some((extra, later)) = batch.extras.split_first().filter(|it| it.0.end <= end) {
            batch.extras = later;
            self.add_space(batch, extra.start, first);
            self.add_extra(batch, extra, first);
        }
        self.add_space(batch, end, first);
    }

    #[inline(always)]
    fn add_space(&mut self, batch: &mut FinishedTokens<'_>, end: u32, first: u32) {
        if self.offset < end {
            self.add_trivia(batch, batch.space, end, first);
        }
    }

    #[inline(always)]
    fn add_trivia(
        &mut self,
        batch: &mut FinishedTokens<'_>,
        kind: TokenKind,
        end: u32,
        first: u32,
    ) {
        let green = batch.greens.token(SyntaxKind(kind.0), batch.text, self.offset..end);
        self.push(Subtree::new(green.into(), first, Rank::shared(0)), end);
    }

    #[inline(never)]
    fn add_extra(&mut self, batch: &mut FinishedTokens<'_>, extra: &Extra, first: u32) {
        match extra.kind {
            ExtraKind::Trivia(kind) | ExtraKind::Inert(_, kind) => {
                let green = batch
                    .greens
                    .token(SyntaxKind(kind.0), batch.text, extra.start..extra.end)
                    .into();
                self.elements.push(Subtree::new(green, first, Rank::shared(0)));
                if let ExtraKind::Inert(node, _) = extra.kind {
                    self.wrap(node, self.elements.len() - 1..self.elements.len());
                }
            }
            ExtraKind::Island => {
                while self.offset < extra.end
                    && let Some(element) = batch.islands.next()
                {
                    self.offset += u32::from(element.green.text_len());
                    self.elements.push(Subtree { first, ..element });
                }
                // An island may end in a token with no width.
                while let Some(element) = batch.islands.as_slice().first()
                    && element.green.text_len() == 0.into()
                {
                    let element = batch.islands.next().map(|element| Subtree { first, ..element });
                    self.elements.extend(element);
                }
            }
        }
        self.offset = extra.end;
    }

    /// Makes a node of the elements from the token numbered `first` on.
    #[inline(always)]
    pub(super) fn add_node(&mut self, kind: SyntaxKind, first: u32, greens: &mut Greens) {
        // Once the limit is hit, the elements pile up, and a scan would take quadratic time.
        if self.too_deep_at.is_some() && first <= self.highest_left_out {
            return;
        }
        let (mut from, mut highest, mut key, mut all) =
            (self.elements.len(), 0, u64::from(kind.0), 0);
        for child in self.elements.iter().rev().take_while(|it| it.first >= first) {
            from -= 1;
            (highest, all) = (highest.max(child.rank.0), all | child.rank.0);
            key = key.rotate_left(13) ^ child.address() as u64;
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
        self.elements.push(Subtree::new(node.into(), first, rank));
    }

    /// Renames or wraps what the tokens with these numbers have become.
    #[inline(never)]
    fn add_alias(&mut self, table: &Table, (alias, wraps): (usize, bool), numbers: Range<u32>) {
        let Alias { token, node } = table.raw().shaping.aliases[alias];
        let later =
            |from: u32| self.elements.iter().rev().take_while(|it| it.first >= from).count();
        let start = self.elements.len() - later(numbers.start);
        let children = &self.elements[start..self.elements.len() - later(numbers.end)];
        let Some(last) = children.iter().rposition(|it| !table.is_extra(it.green.kind())) else {
            return;
        };
        if wraps || last > 0 {
            return self.wrap(node, start..start + last + 1);
        }
        let child = &mut self.elements[start];
        child.green = match &child.green {
            Green::Token(old) => GreenToken::new(token, old.text()).into(),
            Green::Node(old) => GreenNode::new(node, old.children().map(|it| it.to_owned())).into(),
        };
        child.rank = Rank::new(child.rank.height());
    }

    #[cold]
    fn leave_out(&mut self) {
        self.too_deep_at.get_or_insert(self.offset);
        self.highest_left_out = self.elements.last().map_or(0, |element| element.first);
    }

    fn wrap(&mut self, kind: SyntaxKind, range: Range<usize>) {
        let height =
            self.elements[range.clone()].iter().map(|it| it.rank.height()).max().unwrap_or(0) + 1;
        if height >= self.max_depth {
            return self.leave_out();
        }
        let first = self.elements[range.start].first;
        let node = GreenNode::new(kind, self.elements.drain(range.clone()).map(|it| it.green));
        self.elements.insert(range.start, Subtree::new(node.into(), first, Rank::new(height)));
    }

    /// Hands an island's elements to the tree around it, in a `wrapper` if one is given.
    pub(super) fn finish_island(
        mut self,
        wrapper: Option<SyntaxKind>,
        table: &Table,
        outer: &mut Forest,
        out: &mut Vec<Subtree>,
    ) {
        let is_solid = |element: &Subtree| !table.is_trivia(element.green.kind());
        if let Some(kind) = wrapper
            && let Some(start) = self.elements.iter().position(is_solid)
        {
            self.wrap(kind, start..self.elements.iter().rposition(is_solid).unwrap_or(start) + 1);
        }
        outer.too_deep_at = outer.too_deep_at.or(self.too_deep_at);
        out.append(&mut self.elements);
    }

    /// Returns the root and its height.
    pub(super) fn finish(&mut self, root: SyntaxKind) -> (GreenNode, u32) {
        let height =
            self.elements.iter().map(|element| element.rank.height()).max().unwrap_or(0) + 1;
        (GreenNode::new(root, self.elements.drain(..).map(|element| element.green)), height)
    }
}

/// Whether a token with no width stays out of the tree.
#[cold]
fn is_left_out(table: &Table, token: &Terminal) -> bool {
    !token.is(Terminal::INSERTED) && table.raw().shaping.is_present()
}

/// The node whose only child is the token, unless the token is too long to share.
#[inline(always)]
fn leaf(batch: &mut FinishedTokens<'_>, node: SyntaxKind, token: &Terminal) -> Option<GreenNode> {
    let spelling = token.spelling(batch.text);
    match name_kind(batch.table, token) {
        Some(kind) => Some(batch.greens.leaf(node, kind, token.name, spelling)),
        None => batch.greens.short_leaf(node, SyntaxKind(token.kind.0), spelling),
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
