//! The accessors and the boilerplate of typed trees.

use rowan::ast::AstNode;
use rowan::{Language, SyntaxElement, SyntaxNode, SyntaxToken};

use super::shape::{Matcher, Shape};
use crate::{Diagnostic, Table};

/// How to find the children that carry a label.
#[derive(Clone, Copy, Debug)]
pub enum Field {
    /// Every child of one of these sorted kinds carries it.
    Kinds(&'static [u16]),
    /// It depends on the child's place.
    Placed(&'static Shape, u16),
}

pub fn parse<L: Language>(
    table: &Table,
    start: &str,
    text: &str,
) -> (SyntaxNode<L>, Vec<Diagnostic>) {
    let parse = crate::parse_with(table, text, &super::starting_at(start));
    (parse.syntax(), parse.diagnostics().to_vec())
}

/// The children in a field, without those that a repair invented.
pub fn elements<L: Language>(
    parent: &SyntaxNode<L>,
    field: Field,
) -> impl Iterator<Item = SyntaxElement<L>> + use<L> {
    let kind = |child: &SyntaxElement<L>| L::kind_to_raw(child.kind()).0;
    let placed = match field {
        Field::Kinds(_) => Vec::new(),
        Field::Placed(shape, _) => {
            let green = parent.green();
            Matcher::default().run(shape, green.children().map(|child| child.kind().0)).to_vec()
        }
    };
    parent.children_with_tokens().filter(move |child| {
        let is_in_field = match field {
            Field::Kinds(kinds) => kinds.binary_search(&kind(child)).is_ok(),
            Field::Placed(_, field) => placed[child.index()].contains(&field),
        };
        is_in_field && !child.text_range().is_empty()
    })
}

pub fn nodes<N: AstNode>(
    parent: &SyntaxNode<N::Language>,
    field: Field,
) -> impl Iterator<Item = N> + use<N> {
    let mut children = elements(parent, field);
    std::iter::from_fn(move || {
        loop {
            if let Some(node) = children.next()?.into_node().and_then(N::cast) {
                return Some(node);
            }
        }
    })
}

pub fn tokens<L: Language>(
    parent: &SyntaxNode<L>,
    field: Field,
) -> impl Iterator<Item = SyntaxToken<L>> + use<L> {
    elements(parent, field).filter_map(SyntaxElement::into_token)
}

/// Declares the struct for a kind of node. `Lang`, `SyntaxKind` and `SyntaxNode` are the parent
/// module's, and are named by path because a rule may be called the same.
#[doc(hidden)]
#[macro_export]
macro_rules! __typed_node {
    ($(#[$doc:meta])* $name:ident = $kind:ident) => {
        $(#[$doc])*
        #[derive(Clone, Debug, PartialEq, Eq, Hash)]
        pub struct $name {
            syntax: super::SyntaxNode,
        }

        impl $crate::rowan::ast::AstNode for $name {
            type Language = super::Lang;

            fn can_cast(kind: super::SyntaxKind) -> bool {
                ::core::matches!(kind, super::SyntaxKind::$kind)
            }

            fn cast(syntax: super::SyntaxNode) -> ::core::option::Option<Self> {
                match syntax.kind() {
                    super::SyntaxKind::$kind => ::core::option::Option::Some(Self { syntax }),
                    _ => ::core::option::Option::None,
                }
            }

            fn syntax(&self) -> &super::SyntaxNode {
                &self.syntax
            }
        }
    };
}

/// Declares the enum for a choice.
#[doc(hidden)]
#[macro_export]
macro_rules! __typed_choice {
    ($(#[$doc:meta])* $name:ident: $($node:ident = $kind:ident),*) => {
        $(#[$doc])*
        #[derive(Clone, Debug, PartialEq, Eq, Hash)]
        pub enum $name {
            $(
                #[doc = ::core::concat!("See [`", ::core::stringify!($node), "`].")]
                $node($node),
            )*
        }

        impl $crate::rowan::ast::AstNode for $name {
            type Language = super::Lang;

            fn can_cast(kind: super::SyntaxKind) -> bool {
                match kind {
                    $(super::SyntaxKind::$kind => true,)*
                    _ => false,
                }
            }

            fn cast(syntax: super::SyntaxNode) -> ::core::option::Option<Self> {
                match syntax.kind() {
                    $(super::SyntaxKind::$kind => {
                        ::core::option::Option::Some(Self::$node($node { syntax }))
                    })*
                    _ => ::core::option::Option::None,
                }
            }

            fn syntax(&self) -> &super::SyntaxNode {
                match *self {
                    $(Self::$node(ref node) => &node.syntax,)*
                }
            }
        }
    };
}
