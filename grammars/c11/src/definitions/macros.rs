//! One `#define`.

use std::sync::Arc;

use crate::SyntaxKind as K;
use crate::lexer::outside::{self, Spelt};

/// All that follows the name: any parameters, and the body.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Macro(Arc<str>);

/// A definition, taken apart.
pub(super) struct Parts<'a> {
    /// `None` if the macro takes no arguments.
    pub(super) parameters: Option<Vec<Spelt<'a>>>,
    /// The last parameter takes all the arguments that are left.
    pub(super) is_variadic: bool,
    pub(super) body: Vec<Spelt<'a>>,
}

impl Macro {
    pub(super) fn new(text: &str) -> Macro {
        Macro(text.into())
    }

    pub(super) fn text(&self) -> &str {
        &self.0
    }

    pub(super) fn has_parameters(&self) -> bool {
        self.0.starts_with('(')
    }

    pub(super) fn is_empty(&self) -> bool {
        self.parts().body.is_empty()
    }

    pub(super) fn parts(&self) -> Parts<'_> {
        let mut tokens = outside::tokens(&self.0);
        let (mut parameters, mut is_variadic) = (None, false);
        if self.has_parameters() {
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

impl Parts<'_> {
    /// The number of parameters.
    pub(super) fn count(&self) -> usize {
        self.parameters.as_ref().map_or(0, Vec::len)
    }

    /// Which parameter the token is.
    pub(super) fn position(&self, token: &Spelt<'_>) -> Option<usize> {
        self.parameters.as_ref()?.iter().position(|it| it.text == token.text)
    }
}

/// How many tokens the parentheses at the start take, if there are any and they are closed.
pub(super) fn group_len(mut kinds: impl Iterator<Item = K>) -> Option<usize> {
    let mut depth = 0;
    let last = kinds.position(|kind| {
        depth += isize::from(kind == K::LParen) - isize::from(kind == K::RParen);
        depth <= 0
    });
    last.filter(|&it| it > 0).map(|it| it + 1)
}

/// Whether a definition may leave a bracket open or close one, by its own text.
pub(crate) fn seems_unbalanced(text: &str) -> bool {
    let nesting = |it| i32::from(matches!(it, b'(' | b'{')) - i32::from(matches!(it, b')' | b'}'));
    text.bytes().map(nesting).sum::<i32>() != 0
}
