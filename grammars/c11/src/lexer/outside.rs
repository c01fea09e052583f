//! Lexing outside a parse: the directives of a header, and the tokens of a definition.

use std::borrow::Cow;
use std::sync::Arc;

use lrmend::language::{Expansion, Place};

use super::condition;
use super::defines::Outline;
use super::directives::Directive;
use super::source::RawSource;
pub(crate) use super::words::is_pragma;
use super::words::{self, Word};
use crate::names::Evidence;
use crate::{C, SyntaxKind as K};

/// A preprocessing token. Every word has the kind `Ident`.
#[derive(PartialEq, Eq)]
pub(crate) struct Spelt<'a> {
    pub(crate) kind: K,
    pub(crate) text: Cow<'a, str>,
}

/// What a definition says of how its macro is used.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Role {
    pub(crate) roles: Evidence,
    /// The body is this name, or a call of it, and has its roles too.
    pub(crate) alias: Option<Arc<str>>,
}

/// A directive that brings in names.
pub(crate) enum Line<'a> {
    Define { name: Cow<'a, str>, definition: &'a str },
    Include(Include),
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Include {
    pub(crate) name: Box<str>,
    pub(crate) is_quoted: bool,
    /// It is an `#include_next`.
    pub(crate) is_next: bool,
}

fn source(text: &str) -> RawSource<'_> {
    RawSource { text, is_strict: false }
}

/// Each `#define` and `#include` of a text, but for those in branches that no C compiler takes.
pub(crate) fn lines(text: &str) -> impl Iterator<Item = Line<'_>> {
    let source = source(text.trim_start_matches('\u{feff}'));
    // For each open conditional: whether its branch is inactive, and whether all later ones are.
    let mut open: Vec<(bool, bool)> = Vec::new();
    source.directives(0).filter_map(move |directive| {
        let is_inactive = open.last().is_some_and(|it| it.0);
        let is_decided = match directive.node? {
            K::DefineDirective if !is_inactive => {
                let (name, range) = source.definition(&directive)?;
                let (name, definition) = (name.spelling(source.text), &source.text[range]);
                return Some(Line::Define { name, definition });
            }
            K::IncludeDirective if !is_inactive => return include(source, &directive),
            K::IfDirective | K::IfdefDirective => is_inactive,
            K::ElifDirective | K::ElifdefDirective | K::ElseDirective => open.pop()?.1,
            K::EndifDirective => return open.pop().and(None),
            _ => return None,
        };
        let truth = condition::truth(source, &directive);
        open.push((is_decided || truth == Some(false), is_decided || truth == Some(true)));
        None
    })
}

fn include(source: RawSource<'_>, directive: &Directive) -> Option<Line<'static>> {
    let rest = source.text.get(source.trivia(directive.name.end)..directive.range.end)?;
    let is_quoted = rest.starts_with('"');
    let (name, _) = rest.strip_prefix(['"', '<'])?.split_once(if is_quoted { '"' } else { '>' })?;
    let is_next = source.text[directive.name.clone()].ends_with("next");
    Some(Line::Include(Include { name: name.into(), is_quoted, is_next }))
}

pub(crate) fn tokens(text: &str) -> impl Iterator<Item = Spelt<'_>> {
    source(text)
        .tokens(0..text.len())
        .map(|it| Spelt { kind: it.raw.kind(), text: it.spelling(text) })
}

/// For the `definition` that follows a macro's `name`.
pub(crate) fn role(name: &str, definition: &str) -> Role {
    let mut first = None;
    let outline = Outline::new(source(definition), 0..definition.len(), |token| {
        let word = &definition[token.range()];
        first.get_or_insert(word);
        (words::any_keyword(word).unwrap_or(K::Ident), Evidence::default())
    });
    let alias = first.filter(|it| outline.role().is_none() && *it != name).map(Arc::from);
    Role { roles: outline.evidence(), alias }
}

/// Whether the text of a token is a name, and no keyword.
pub(crate) fn is_name(text: &str) -> bool {
    tokens(text).next().is_some_and(|it| it.kind == K::Ident) && words::any_keyword(text).is_none()
}

/// Adds a name or a keyword to an expansion.
pub(crate) fn add_word(c: &C, place: &mut Place<'_, C>, word: &str, expansion: &mut Expansion) {
    let (name, class) = place.intern(word, |it| words::classify(c, it).0);
    match Word(class).kind() {
        K::Ident => expansion.name(K::Ident.into(), name, Word(class).tag().0),
        keyword => expansion.token(keyword.into()),
    }
}
