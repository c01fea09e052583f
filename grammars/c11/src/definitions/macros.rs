//! One `#define`.

use crate::SyntaxKind as K;
use crate::lexer::outside::{self, Spelt};
use crate::names::Evidence;

#[derive(Debug, PartialEq, Eq)]
pub(super) struct Macro {
    /// All that follows the name: any parameters, and the body.
    text: Box<str>,
    roles: Evidence,
    /// The one name in the body, if that decides the roles.
    alias: Option<Box<str>>,
    is_empty: bool,
    seems_unbalanced: bool,
}

/// A definition, taken apart.
pub(super) struct Parts<'a> {
    /// `None` if the macro takes no arguments.
    pub(super) parameters: Option<Vec<Spelt<'a>>>,
    /// The last parameter takes all the arguments that are left.
    pub(super) is_variadic: bool,
    pub(super) body: Vec<Spelt<'a>>,
}

impl Macro {
    /// The name and the definition in what follows `#define`.
    pub(super) fn read(line: &str) -> Option<(Box<str>, Macro)> {
        let (name, text) = outside::first_name(line)?;
        let outside::Role { roles, alias, is_empty } = outside::role(text);
        let alias = alias.filter(|it| *it != name).map(Box::from);
        let nesting =
            |byte| isize::from(b"({".contains(&byte)) - isize::from(b")}".contains(&byte));
        let seems_unbalanced = text.bytes().map(nesting).sum::<isize>() != 0;
        Some((name.into(), Macro { text: text.into(), roles, alias, is_empty, seems_unbalanced }))
    }

    pub(super) fn roles(&self) -> Evidence {
        self.roles
    }

    pub(super) fn alias(&self) -> Option<&str> {
        self.alias.as_deref()
    }

    pub(super) fn is_empty(&self) -> bool {
        self.is_empty
    }

    pub(super) fn len(&self) -> usize {
        self.text.len()
    }

    /// Whether the body may leave a bracket open or close one, by its own text.
    pub(super) fn seems_unbalanced(&self) -> bool {
        self.seems_unbalanced
    }

    pub(super) fn parts(&self) -> Parts<'_> {
        let mut tokens = outside::tokens(&self.text);
        let (mut parameters, mut is_variadic) = (None, false);
        if self.text.starts_with('(') {
            let (mut names, mut previous) = (Vec::new(), K::LParen);
            for token in tokens.by_ref().skip(1).take_while(|it| it.kind != K::RParen) {
                let kind = token.kind;
                match kind {
                    K::Ident => names.push(token),
                    K::Ellipsis if previous != K::Ident => {
                        names.push(Spelt { kind: K::Ident, text: "__VA_ARGS__".into() })
                    }
                    _ => {}
                }
                (previous, is_variadic) = (kind, kind == K::Ellipsis);
            }
            parameters = Some(names);
        }
        Parts { parameters, is_variadic, body: tokens.collect() }
    }
}
