//! Looks up places in a parsed text.

use std::ops::Range;

use lrmend::rowan::{self, SyntaxKind};
use lrmend::{Language, Options, Parse, Table, TextRange, TextSize};

use crate::kinds::{Class, Kinds, Supertypes, is_aside, is_blank};

/// What patterns and rewriting need of a language. Every [`Language`] has it.
pub trait ParseText {
    /// The grammar's table.
    fn parse_table(&self) -> &Table;
    /// As [`lrmend::parse_with`].
    fn parse_text(&self, text: &str, options: &Options) -> Parse;
}

impl<L: Language> ParseText for L {
    fn parse_table(&self) -> &Table {
        self.table()
    }

    fn parse_text(&self, text: &str, options: &Options) -> Parse {
        lrmend::parse_with(self, text, options)
    }
}

/// Lets rowan's cursors walk a tree of any language.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Untyped {}

impl rowan::Language for Untyped {
    type Kind = SyntaxKind;

    fn kind_from_raw(raw: SyntaxKind) -> SyntaxKind {
        raw
    }

    fn kind_to_raw(kind: SyntaxKind) -> SyntaxKind {
        kind
    }
}

pub type Node = rowan::SyntaxNode<Untyped>;
pub type Cursor = rowan::SyntaxElement<Untyped>;

pub fn text_range(range: Range<usize>) -> TextRange {
    TextRange::new((range.start as u32).into(), (range.end as u32).into())
}

/// The token that holds the byte at `offset`, or the comment round it if that is a node.
pub fn leaf_at(table: &Table, root: &Node, offset: TextSize) -> Option<Cursor> {
    let (byte, mut element) = (TextRange::at(offset, 1.into()), Cursor::Node(root.clone()));
    while let Some(node) = element.as_node().filter(|it| !is_aside(table, it.kind())) {
        element = node.child_or_token_at_range(byte)?;
    }
    Some(element)
}

pub fn is_comment(table: &Table, leaf: &Cursor) -> bool {
    is_aside(table, leaf.kind()) && !token_text(leaf).is_some_and(is_blank)
}

pub fn token_text(element: &Cursor) -> Option<&str> {
    element.as_token().map(|token| token.text())
}

/// A text with its tree.
pub struct Syntax<'a> {
    pub kinds: &'a Kinds,
    pub text: &'a str,
    pub root: Node,
}

/// What fills a range exactly.
pub enum Filling {
    /// The innermost of the elements that do.
    One(Cursor),
    /// The first and the last of several siblings.
    Run(Cursor, Cursor),
}

impl<'a> Syntax<'a> {
    pub fn new(kinds: &'a Kinds, text: &'a str, parse: &Parse) -> Syntax<'a> {
        Syntax { kinds, text, root: parse.syntax() }
    }

    pub fn leaf_at(&self, offset: TextSize) -> Option<Cursor> {
        leaf_at(&self.kinds.table, &self.root, offset)
    }

    pub fn is_code(&self, element: &Cursor) -> bool {
        self.kinds.is_code(element.kind(), token_text(element))
    }

    /// The leaves that have text in a range, in order.
    pub fn leaves(&self, range: TextRange) -> impl Iterator<Item = Cursor> {
        let at = move |offset| self.leaf_at(offset).filter(|_| offset < range.end());
        std::iter::successors(at(range.start()), move |leaf| at(leaf.text_range().end()))
    }

    pub fn comments(&self, range: TextRange) -> impl Iterator<Item = TextRange> {
        self.leaves(range).filter(|it| is_comment(&self.kinds.table, it)).map(|it| it.text_range())
    }

    /// The first token of code that ends after `offset`.
    pub fn code_after(&self, offset: TextSize) -> Option<TextRange> {
        let rest = TextRange::new(offset, TextSize::of(self.text).max(offset));
        self.leaves(rest).find(|it| self.is_code(it)).map(|it| it.text_range())
    }

    /// The last token of code that starts before `offset`.
    pub fn code_before(&self, offset: TextSize) -> Option<TextRange> {
        let before = |offset: TextSize| self.leaf_at(offset.checked_sub(1.into())?);
        std::iter::successors(before(offset), |leaf| before(leaf.text_range().start()))
            .find(|it| self.is_code(it))
            .map(|it| it.text_range())
    }

    /// From the first token of code that has text in a range to the last.
    pub fn code_within(&self, range: TextRange) -> Option<TextRange> {
        let first = self.leaves(range).find(|it| self.is_code(it))?;
        Some(first.text_range().cover(self.code_before(range.end())?))
    }

    /// The range with the `;` that follows it, if one does.
    pub fn terminated(&self, range: TextRange) -> Option<TextRange> {
        self.code_after(range.end()).filter(|&it| &self.text[it] == ";").map(|it| range.cover(it))
    }

    /// The range of an element's code. A node may start or end with a line break that counts.
    pub fn range(&self, element: &Cursor) -> TextRange {
        let range = element.text_range();
        let text = &self.text[range];
        let has_blank_edge = element.as_node().is_some() && text.trim_ascii().len() < text.len();
        has_blank_edge.then(|| self.code_within(range)).flatten().unwrap_or(range)
    }

    /// `None` if the range is empty, or holds only a part of some element.
    pub fn filling(&self, range: TextRange) -> Option<Filling> {
        if range.is_empty() || !self.root.text_range().contains_range(range) {
            return None;
        }
        let covering = self.root.covering_element(range);
        if self.range(&covering) == range && covering.parent().is_some() {
            return Some(Filling::One(covering));
        }
        let child_at =
            |offset| covering.as_node()?.child_or_token_at_range(TextRange::at(offset, 1.into()));
        let (first, last) = (child_at(range.start())?, child_at(range.end() - TextSize::new(1))?);
        (self.range(&first).cover(self.range(&last)) == range).then_some(Filling::Run(first, last))
    }

    /// The innermost element that fills a range alone.
    pub fn only(&self, range: TextRange) -> Option<Cursor> {
        match self.filling(range)? {
            Filling::One(element) => Some(element),
            Filling::Run(..) => None,
        }
    }

    /// An element, and then its ancestors that hold no other code. The root is not among them.
    pub fn wrappers(&self, element: &Cursor) -> impl Iterator<Item = Cursor> {
        let range = self.range(element);
        std::iter::successors(Some(element.clone()), move |element| {
            let parent = Cursor::Node(element.parent().filter(|it| it.parent().is_some())?);
            (self.range(&parent) == range).then_some(parent)
        })
    }

    /// The supertypes of the innermost of an element's wrappers that has any.
    pub fn role(&self, element: &Cursor) -> Supertypes {
        let mut all = self.wrappers(element).map(|it| self.kinds.supertypes(it.kind()));
        all.find(|&it| it != 0).unwrap_or(0)
    }

    pub fn children(&self, element: &Cursor) -> impl Iterator<Item = Cursor> {
        let children = element.as_node().map(Node::children_with_tokens).into_iter().flatten();
        children.filter(|it| self.is_code(it))
    }

    /// Whether a node only lists its children, as a block with no braces does.
    pub fn is_list(&self, element: &Cursor) -> bool {
        let is_entry = |child: Cursor| {
            self.kinds.class(child.kind(), None) == Class::Named
                || self.kinds.literal(child.kind()) == Some(";")
        };
        self.children(element).all(is_entry)
            && self.children(element).next().is_some_and(|it| self.kinds.supertypes(it.kind()) != 0)
            && self.kinds.supertypes(element.kind()) == 0
    }
}
