//! What a grammar says for editors and other tools.

use rowan::SyntaxKind;

use super::raw::{NodeInfo, Visibility};
use super::{Table, TokenKind};

/// How a query names a kind of token or node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Naming<'t> {
    /// By [`Table::kind_name`]: a node, a comment, or a token with a pattern.
    Named,
    /// By this text: a keyword or a mark.
    Anonymous(&'t str),
    /// Not at all: white space, or a kind that stands in no tree.
    Hidden,
}

impl Table {
    /// The names that [`Options::start`](crate::Options::start) may hold. The first is the default.
    pub fn start_rules(&self) -> impl Iterator<Item = &str> {
        self.raw().starts.iter().map(|start| &*start.name)
    }

    /// The names that [`Options::target`](crate::Options::target) may hold.
    pub fn targets(&self) -> impl Iterator<Item = &str> {
        self.raw().conditions.targets.iter().map(|target| &*target.name)
    }

    /// Each opening token with its closer: the brackets and the grammar's `pair` entries.
    pub fn pairs(&self) -> &[(TokenKind, TokenKind)] {
        &self.for_errors().raw().pairs
    }

    /// Whether the grammar's `layout` makes blocks by indentation.
    pub fn has_indentation(&self) -> bool {
        self.raw().layout.indent.is_some()
    }

    /// The kind that a token has in trees: `Ident` after `token TypeName as Ident;`.
    pub fn token_base(&self, kind: TokenKind) -> TokenKind {
        self.raw().tokens.get(usize::from(kind.0)).and_then(|it| it.reading_of).unwrap_or(kind)
    }

    /// The semantic token type that a `highlight` entry gives to a kind of token or node.
    pub fn highlight(&self, kind: SyntaxKind) -> Option<&str> {
        match self.raw().tokens.get(usize::from(kind.0)) {
            Some(token) => token.highlight.as_deref(),
            None => self.described_node(kind)?.highlight.as_deref(),
        }
    }

    /// What a `symbol` entry says of a kind of node: the kind of symbol that it declares, and the
    /// kinds of child that may hold the name.
    pub fn symbol(&self, node: SyntaxKind) -> Option<(&str, &[SyntaxKind])> {
        let node = self.described_node(node)?;
        Some((node.symbol.as_deref()?, &node.symbol_name))
    }

    /// How a query names a kind.
    pub fn naming(&self, kind: SyntaxKind) -> Naming<'_> {
        match self.raw().shaping.visibilities.get(usize::from(kind.0)) {
            Some(Visibility::Named) => return Naming::Named,
            Some(Visibility::Anonymous) => return Naming::Anonymous(self.kind_name(kind)),
            Some(Visibility::Hidden) => return Naming::Hidden,
            None => {}
        }
        let Some(token) = self.raw().tokens.get(usize::from(kind.0)) else {
            return self.described_node(kind).map_or(Naming::Hidden, |_| Naming::Named);
        };
        let (kind, layout) = (TokenKind(kind.0), &self.raw().layout);
        let is_hidden = matches!(kind, TokenKind::END | TokenKind::UNKNOWN)
            || token.reading_of.is_some()
            || layout.tokens().any(|it| it == kind)
            || layout.joiners.contains(&kind);
        match &token.literal {
            _ if is_hidden => Naming::Hidden,
            Some(text) if !token.is_trivia => Naming::Anonymous(text),
            _ if token.is_trivia && token.sample.trim().is_empty() => Naming::Hidden,
            _ => Naming::Named,
        }
    }

    fn described_node(&self, kind: SyntaxKind) -> Option<&NodeInfo> {
        self.raw().nodes.get(usize::from(kind.0).checked_sub(self.raw().tokens.len())?)
    }
}
