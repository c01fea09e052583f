//! Headers that are C++, Objective-C or assembly. One message says so, and the rest of the text is
//! not parsed.
//!
//! A verdict rests only on phrases that are never C. They are looked for after the first token of
//! code, and after each token that opens an item of theirs. A scan of the whole text would make
//! every reparse start at the top.

mod assembly;
mod cpp;
mod objective_c;

use std::ops::Range;

use super::raw::{Raw, RawToken};
use super::{Lexer, scan};
use crate::SyntaxKind as K;

/// How many bytes of code are looked through.
const REACH: usize = 4096;
/// The tokens that it takes to tell an item's opening.
const LONGEST_ITEM_HEAD: usize = 24;

/// Most texts show within so many tokens that they are not assembly.
const FIRST_TOKENS: usize = 16;
/// Each sign of C++ or Objective-C holds one of these, such as `@i` in `@interface`, or else has a `:`
/// in the head of a `struct`, where a comment or a directive may hide it.
const TELLTALES: &str =
    "class namespace template virtual public private protected :: C++ @i @prot NS_";

/// A token of code, outside the conditionals that start after the first.
#[derive(Clone, Copy)]
struct CodeToken<'a> {
    raw: Raw,
    text: &'a str,
    start: usize,
    starts_line: bool,
}

/// A phrase of another language.
struct Sign {
    range: Range<usize>,
    /// No slip gives it. Of the others it takes two.
    is_decisive: bool,
}

impl Sign {
    fn new(phrase: &[CodeToken<'_>], is_decisive: bool) -> Option<Sign> {
        let (first, last) = (phrase.first()?, phrase.last()?);
        Some(Sign { range: first.start..last.start + last.text.len(), is_decisive })
    }
}

/// Lexing the start of a text twice would take much of the time of a small file.
fn may_hold_sign(text: &str) -> bool {
    let has_base = |at: usize| {
        text[at..].split([';', '{', '(']).next().is_some_and(|it| it.contains([':', '/', '#']))
    };
    TELLTALES.split(' ').any(|it| text.contains(it))
        || memchr::memmem::find_iter(text.as_bytes(), "struct").any(has_base)
}

/// The first of the signs, if they are enough.
fn verdict(mut signs: impl Iterator<Item = Sign>) -> Option<Range<usize>> {
    let first = signs.next()?;
    (first.is_decisive || signs.next().is_some()).then_some(first.range)
}

impl<'b> Lexer<'_, 'b> {
    /// Ends the text if its code, which begins at `start`, is of another language.
    #[inline(never)]
    pub(super) fn ends_as_foreign(&mut self, start: usize) -> bool {
        self.state.is_taken_for_c = true;
        let end = self.text.floor_char_boundary(start + REACH);
        let (mut seen, near) = (end, &self.text[start..self.text.floor_char_boundary(end + 16)]);
        let mut code = self.code(start..end, &mut seen).fuse();
        let mut tokens: Vec<_> = code.by_ref().take(FIRST_TOKENS).collect();
        if assembly::len_before_c(&tokens) == FIRST_TOKENS || may_hold_sign(near) {
            tokens.extend(&mut code);
        }
        drop(code);
        let found = (verdict(assembly::signs(&tokens)).map(|sign| ("assembly", sign)))
            .or_else(|| verdict(objective_c::signs(&tokens)).map(|sign| ("Objective-C", sign)))
            .or_else(|| verdict(cpp::signs(&tokens)).map(|sign| ("C++", sign)));
        self.sink.depends_on(seen + 16);
        found.is_some_and(|(language, sign)| self.refuse(language, sign, start))
    }

    /// Ends the text if the word starts a C++ item in the margin, where no bracket is open.
    #[cold]
    pub(super) fn ends_at_cpp_item(&mut self, word: &RawToken) -> bool {
        let follows_item =
            matches!(K::from_token(self.state.previous), K::Semicolon | K::RBrace | K::Ident);
        follows_item && self.ends_at_item(word, "C++", cpp::item)
    }

    /// Ends the text if a stray character starts an Objective-C item in the margin.
    #[cold]
    pub(super) fn ends_at_objective_c_item(&mut self, stray: &RawToken) -> bool {
        &self.text[stray.range()] == "@"
            && self.ends_at_item(stray, "Objective-C", objective_c::item)
    }

    /// `item` looks for a sign in the tokens from `first` on.
    fn ends_at_item(
        &mut self,
        first: &RawToken,
        language: &str,
        item: fn(&[CodeToken<'_>]) -> Option<Sign>,
    ) -> bool {
        if !self.text[..first.start].ends_with(['\n', '\r']) {
            return false;
        }
        let mut seen = self.text.floor_char_boundary(first.start + REACH);
        let tokens: Vec<_> =
            self.code(first.start..seen, &mut seen).take(LONGEST_ITEM_HEAD).collect();
        let last = tokens
            .last()
            .filter(|_| tokens.len() == LONGEST_ITEM_HEAD)
            .map(|it| it.start + it.text.len());
        self.sink.depends_on(last.unwrap_or(seen) + 16);
        let sign = item(&tokens).filter(|sign| sign.is_decisive);
        sign.is_some_and(|sign| self.refuse(language, sign.range, first.start))
    }

    /// The tokens that start in the range, up to a later branch of a conditional or a `#define` of
    /// a word that a sign could have. `seen` is raised to the end of what is read.
    fn code<'s>(
        &self,
        range: Range<usize>,
        seen: &'s mut usize,
    ) -> impl Iterator<Item = CodeToken<'b>> + use<'b, 's> {
        let (source, mut at, mut depth) = (self.source(), range.start, 0usize);
        std::iter::from_fn(move || {
            loop {
                let start = source.trivia(at);
                *seen = start.max(*seen);
                let token = (start < range.end).then(|| source.token_at(start))?;
                let starts_line =
                    at == range.start || source.text[at..start].contains(['\n', '\r']);
                let name = (starts_line && token.raw == Raw::Mark(K::Hash))
                    .then(|| source.directive_at(&token))
                    .filter(|directive| directive.node.is_some());
                at = name.as_ref().map_or(token.end, |directive| directive.range.end);
                *seen = at.max(token.seen).max(*seen);
                let Some(directive) = name else {
                    if depth == 0 {
                        let text = &source.text[token.range()];
                        return Some(CodeToken { raw: token.raw, text, start, starts_line });
                    }
                    continue;
                };
                match directive.node? {
                    K::IfDirective | K::IfdefDirective => depth += 1,
                    K::EndifDirective => depth = depth.saturating_sub(1),
                    K::ElseDirective | K::ElifDirective | K::ElifdefDirective if depth == 0 => {
                        return None;
                    }
                    K::DefineDirective => {
                        let name = source.tokens(directive.name.end..at).next();
                        if name.is_some_and(|it| cpp::opens_item(&source.text[it.range()])) {
                            return None;
                        }
                    }
                    _ => {}
                }
            }
        })
    }

    /// Reports the sign and sets the text from `start` aside, unless the file has made its word C.
    fn refuse(&mut self, language: &str, sign: Range<usize>, start: usize) -> bool {
        let (name, _) = self.intern(&self.source().token_at(sign.start));
        if self.state.conditionals.is_in_alternative()
            || self.sink.bindings().get(self.state.defines, name) != 0
        {
            return false;
        }
        let sign =
            sign.start..sign.end.min(scan::physical_line_end(self.text.as_bytes(), sign.start));
        let (message, help) = (
            format!("this is {language}, not C"),
            format!("use a tool for {language}; the rest of the file is not checked"),
        );
        // No edit would make it C, so the repair leaves the text as it is.
        self.sink.error(message, help, sign.clone(), &self.text[sign]);
        self.inactive(start..self.text.len());
        self.sink.finish();
        true
    }
}

pub(super) use cpp::opens_item as opens_cpp_item;
