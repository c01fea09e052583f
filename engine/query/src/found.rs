//! What a search gives.

use lrmend::TextRange;
use lrmend::rowan::{self, SyntaxElement, SyntaxKind, SyntaxNode};

use crate::matcher::Element;

/// One place where a query or a pattern matches.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Match<'a> {
    /// Which of a query's patterns matches, counted from 0. For a code pattern it is 0.
    pub pattern: usize,
    /// From the first node that it matches to the last.
    pub range: TextRange,
    /// In the order of the text, a node before its children. A capture with a quantifier has an entry
    /// for each node, and so has a `$$$` hole.
    pub captures: Vec<Capture<'a>>,
}

impl Match<'_> {
    /// The range from the first capture of this name to the last.
    pub fn get(&self, name: &str) -> Option<TextRange> {
        let named = self.captures.iter().filter(|it| it.name == name);
        named.map(|it| it.range).reduce(TextRange::cover)
    }
}

/// A node or a token that a query has captured, or that fills a hole.
#[derive(Clone, Copy, Debug)]
pub struct Capture<'a> {
    /// Without its `@` or `$`.
    pub name: &'a str,
    /// The kind of the node or the token.
    pub kind: SyntaxKind,
    /// Where it stands.
    pub range: TextRange,
    element: Element<'a>,
}

impl<'a> Capture<'a> {
    pub(crate) fn new(name: &'a str, element: Element<'a>) -> Capture<'a> {
        Capture { name, kind: element.kind(), range: element.range(), element }
    }

    /// A copy of its text.
    pub fn text(&self) -> String {
        self.element.text().into_owned()
    }

    /// Finds it under the root of the tree that was searched. A token that a repair has inserted has
    /// no width, and is found by [`Parse::inserted_at`](lrmend::Parse::inserted_at) instead.
    pub fn syntax<L: rowan::Language>(&self, root: &SyntaxNode<L>) -> Option<SyntaxElement<L>> {
        let is_inside = !self.range.is_empty() && root.text_range().contains_range(self.range);
        let innermost = is_inside.then(|| root.covering_element(self.range));
        std::iter::successors(innermost, |it| it.parent().map(SyntaxElement::Node))
            .take_while(|it| it.text_range() == self.range)
            .find(|it| L::kind_to_raw(it.kind()) == self.kind)
    }
}
