//! Lexing outside a parse: the directives of a header, and the tokens of a definition.

use std::borrow::Cow;

use lrmend::language::{Expansion, Place};

use super::defines::Outline;
use super::raw::Raw;
use super::source::Source;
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
pub(crate) struct Role<'a> {
    pub(crate) roles: Evidence,
    /// The body is this name, or a call of it, and has its roles too.
    pub(crate) alias: Option<&'a str>,
    pub(crate) is_empty: bool,
}

fn source(text: &str) -> Source<'_> {
    Source { text, has_trigraphs: false }
}

/// The name of each directive and the rest of its line, also in comments and inactive branches.
pub(crate) fn directives(text: &str) -> impl Iterator<Item = (&str, &str)> {
    let (bytes, mut at) = (text.as_bytes(), 0);
    std::iter::from_fn(move || {
        loop {
            let hash = at + memchr::memchr(b'#', &bytes[at..])?;
            at = line_end(bytes, hash);
            let before = text[..hash].trim_end_matches([' ', '\t', '\u{c}', '\u{feff}']);
            if before.is_empty() || before.ends_with(['\n', '\r']) {
                let line = text[hash + 1..at].trim_start();
                let len = line.find(|it: char| !it.is_ascii_lowercase() && it != '_');
                return Some(line.split_at(len.unwrap_or(line.len())));
            }
        }
    })
}

/// The first line break from `at` on that no backslash comes before.
fn line_end(bytes: &[u8], at: usize) -> usize {
    let mut breaks = memchr::memchr2_iter(b'\n', b'\r', &bytes[at..]).map(|len| at + len);
    let is_spliced =
        |end: usize| bytes[..end].ends_with(b"\\") || bytes[..=end].ends_with(b"\\\r\n");
    breaks.find(|&end| !is_spliced(end)).unwrap_or(bytes.len())
}

pub(crate) fn tokens(text: &str) -> impl Iterator<Item = Spelt<'_>> {
    source(text).tokens(0..text.len()).map(|token| {
        let kind = match token.raw {
            Raw::Word => K::Ident,
            Raw::Number => K::Number,
            Raw::String => K::String,
            Raw::Char => K::Char,
            Raw::Mark(kind) => kind,
            Raw::BlockComment | Raw::LineComment | Raw::Stray => K::Unknown,
        };
        Spelt { kind, text: token.spelling(text) }
    })
}

/// The name that the text starts with, and all that follows it.
pub(crate) fn first_name(text: &str) -> Option<(&str, &str)> {
    let name = source(text).tokens(0..text.len()).next().filter(|it| it.raw == Raw::Word)?;
    Some((&text[name.range()], &text[name.end..]))
}

/// For the `definition` that follows a macro's name.
pub(crate) fn role(definition: &str) -> Role<'_> {
    let mut first = None;
    let outline = Outline::new(source(definition), 0..definition.len(), |token| {
        let word = &definition[token.range()];
        first.get_or_insert(word);
        (words::any_keyword(word).unwrap_or(K::Ident), Evidence::default())
    });
    let alias = first.filter(|_| outline.inherits());
    Role { roles: outline.evidence(), alias, is_empty: outline.is_empty() }
}

/// Whether the text of a token is a name, and no keyword.
pub(crate) fn is_name(text: &str) -> bool {
    first_name(text).is_some() && words::any_keyword(text).is_none()
}

/// Adds a name or a keyword to an expansion.
pub(crate) fn add_word(c: &C, place: &mut Place<'_, C>, word: &str, expansion: &mut Expansion) {
    let (name, class) = place.intern(word, |it| words::classify(c, it).0);
    match Word(class).kind() {
        K::Ident => expansion.name(K::Ident.into(), name, Word(class).tag().0),
        keyword => expansion.token(keyword.into()),
    }
}
