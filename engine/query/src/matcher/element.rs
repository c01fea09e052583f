//! A node or a token of a green tree with its place. It needs none of the allocations of rowan's cursors.

use std::borrow::Cow;

use lrmend::rowan::{self, GreenNodeData, GreenTokenData, NodeOrToken, SyntaxKind};
use lrmend::{TextRange, TextSize};

#[derive(Clone, Copy, Debug)]
pub struct Element<'a> {
    green: NodeOrToken<&'a GreenNodeData, &'a GreenTokenData>,
    start: TextSize,
}

pub struct Children<'a> {
    /// A token has none.
    rest: Option<rowan::Children<'a>>,
    offset: TextSize,
}

impl<'a> Element<'a> {
    pub fn root(green: &'a GreenNodeData) -> Element<'a> {
        Element { green: NodeOrToken::Node(green), start: 0.into() }
    }

    #[inline]
    pub fn kind(self) -> SyntaxKind {
        self.green.kind()
    }

    #[inline]
    pub fn range(self) -> TextRange {
        TextRange::at(self.start, self.green.text_len())
    }

    /// `None` for a node.
    #[inline]
    pub fn token_text(self) -> Option<&'a str> {
        self.green.into_token().map(GreenTokenData::text)
    }

    #[inline]
    pub fn children(self) -> Children<'a> {
        Children { rest: self.green.into_node().map(GreenNodeData::children), offset: self.start }
    }

    /// Itself and all that it holds, parents first, each with its depth. The inside of a node is left
    /// out unless `enters` holds for it.
    pub fn descendants(
        self,
        enters: impl Fn(Element<'a>) -> bool,
    ) -> impl Iterator<Item = (Element<'a>, usize)> {
        let (mut first, mut open) = (Some(self), Vec::<Children>::new());
        std::iter::from_fn(move || {
            let element = loop {
                match first.take().or_else(|| open.last_mut()?.next()) {
                    Some(element) => break element,
                    None => open.pop()?,
                };
            };
            let depth = open.len();
            if element.token_text().is_none() && enters(element) {
                open.push(element.children());
            }
            Some((element, depth))
        })
    }

    pub fn text(self) -> Cow<'a, str> {
        match self.token_text() {
            Some(text) => text.into(),
            None => self.descendants(|_| true).filter_map(|it| it.0.token_text()).collect(),
        }
    }
}

impl<'a> Iterator for Children<'a> {
    type Item = Element<'a>;

    #[inline]
    fn next(&mut self) -> Option<Element<'a>> {
        let element = Element { green: self.rest.as_mut()?.next()?, start: self.offset };
        self.offset += element.green.text_len();
        Some(element)
    }
}
