//! The accessors and the boilerplate of typed trees.
//!
//! Generated code calls these. They are no part of the stable API.
#![allow(missing_docs)]

use rowan::ast::AstNode;
use rowan::{Language, SyntaxElement, SyntaxNode, SyntaxToken};

use crate::raw::FieldIndex;
use crate::{Diagnostic, FieldFinder, FieldId, Options, Table};

pub fn parse<L: Language>(
    table: &Table,
    start: &str,
    text: &str,
) -> (SyntaxNode<L>, Vec<Diagnostic>) {
    let options = Options { start: Some(start.to_owned()), ..Options::default() };
    let parse = crate::parse_with(table, text, &options);
    (parse.syntax(), parse.diagnostics().to_vec())
}

/// The children in a field, without those that a repair invented.
pub fn elements<L: Language>(
    parent: &SyntaxNode<L>,
    index: &'static FieldIndex,
    field: u16,
) -> impl Iterator<Item = SyntaxElement<L>> + use<L> {
    let (field, green) = (FieldId(field), parent.green());
    let automaton = index.automaton(green.kind());
    let by_place = automaton.fields_by_place().contains(&field).then(|| {
        let kinds = green.children().map(|child| child.kind());
        FieldFinder::new(index).find(green.kind(), kinds).to_vec()
    });
    parent.children_with_tokens().filter(move |child| {
        let fields = match &by_place {
            Some(found) => found[child.index()],
            None => automaton.fields_of_kind(L::kind_to_raw(child.kind())),
        };
        fields.contains(&field) && !child.text_range().is_empty()
    })
}

pub fn nodes<N: AstNode>(
    parent: &SyntaxNode<N::Language>,
    index: &'static FieldIndex,
    field: u16,
) -> impl Iterator<Item = N> + use<N> {
    let mut children = elements(parent, index, field);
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
    index: &'static FieldIndex,
    field: u16,
) -> impl Iterator<Item = SyntaxToken<L>> + use<L> {
    elements(parent, index, field).filter_map(SyntaxElement::into_token)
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
