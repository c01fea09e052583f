//! Preprocessing tokens, before anything is known of names or directives.

use std::borrow::Cow;
use std::ops::Range;

use logos::Logos;

use super::scan;
use crate::SyntaxKind as K;

/// Strings and comments are only opened here. A regular expression for a comment would take
/// quadratic time on `/* /* /*`, and neither could span line splices.
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(utf8 = false)]
pub(super) enum Raw {
    #[regex("[A-Za-z_$][A-Za-z0-9_$]*")]
    Word,
    #[regex(r"\.?[0-9]([0-9A-Za-z_.]|[eEpP][+-]|'[0-9A-Za-z])*")]
    Number,
    #[regex(r#"(u8|[LuU])?""#)]
    String,
    #[regex("(u8|[LuU])?'")]
    Char,
    #[token("/*")]
    BlockComment,
    #[token("//")]
    LineComment,
    #[token("(", |_| K::LParen)]
    #[token(")", |_| K::RParen)]
    #[regex(r"\[|<:", |_| K::LBracket)]
    #[regex(r"\]|:>", |_| K::RBracket)]
    #[regex(r"\{|<%", |_| K::LBrace)]
    #[regex(r"\}|%>", |_| K::RBrace)]
    #[regex("#|%:", |_| K::Hash)]
    #[regex("##|%:%:", |_| K::HashHash)]
    #[token("|", |_| K::Pipe)]
    #[token("||", |_| K::PipePipe)]
    #[token("|=", |_| K::PipeEq)]
    #[token("^", |_| K::Caret)]
    #[token("^=", |_| K::CaretEq)]
    #[token("~", |_| K::Tilde)]
    #[token(";", |_| K::Semicolon)]
    #[token(",", |_| K::Comma)]
    #[token(":", |_| K::Colon)]
    #[token("?", |_| K::Question)]
    #[token(".", |_| K::Dot)]
    #[token("...", |_| K::Ellipsis)]
    #[token("->", |_| K::Arrow)]
    #[token("++", |_| K::PlusPlus)]
    #[token("--", |_| K::MinusMinus)]
    #[token("+", |_| K::Plus)]
    #[token("-", |_| K::Minus)]
    #[token("*", |_| K::Star)]
    #[token("/", |_| K::Slash)]
    #[token("%", |_| K::Percent)]
    #[token("&", |_| K::Amp)]
    #[token("&&", |_| K::AmpAmp)]
    #[token("!", |_| K::Bang)]
    #[token("<<", |_| K::LtLt)]
    #[token(">>", |_| K::GtGt)]
    #[token("<", |_| K::Lt)]
    #[token(">", |_| K::Gt)]
    #[token("<=", |_| K::LtEq)]
    #[token(">=", |_| K::GtEq)]
    #[token("==", |_| K::EqEq)]
    #[token("!=", |_| K::BangEq)]
    #[token("=", |_| K::Eq)]
    #[token("+=", |_| K::PlusEq)]
    #[token("-=", |_| K::MinusEq)]
    #[token("*=", |_| K::StarEq)]
    #[token("/=", |_| K::SlashEq)]
    #[token("%=", |_| K::PercentEq)]
    #[token("&=", |_| K::AmpEq)]
    #[token("<<=", |_| K::LtLtEq)]
    #[token(">>=", |_| K::GtGtEq)]
    Mark(K),
    /// A character that starts no token.
    Stray,
}

impl Raw {
    /// Every word has the kind `Ident`.
    pub(super) fn kind(self) -> K {
        match self {
            Raw::Word => K::Ident,
            Raw::Number => K::Number,
            Raw::String => K::String,
            Raw::Char => K::Char,
            Raw::Mark(kind) => kind,
            Raw::BlockComment | Raw::LineComment | Raw::Stray => K::Unknown,
        }
    }
}

pub(super) struct RawToken {
    pub(super) raw: Raw,
    pub(super) start: usize,
    pub(super) end: usize,
    /// A string or comment that has its closer, or any other token.
    pub(super) is_closed: bool,
    pub(super) has_splice: bool,
    /// How far the text was read, if that is more than a few bytes past the end.
    pub(super) seen: usize,
}

impl RawToken {
    #[inline]
    pub(super) fn range(&self) -> Range<usize> {
        self.start..self.end
    }

    /// Its text without line splices.
    #[inline(always)]
    pub(super) fn spelling<'a>(&self, text: &'a str) -> Cow<'a, str> {
        let text = &text[self.range()];
        if self.has_splice {
            scan::unspliced(text, 0).map(|it| it.1).collect()
        } else {
            text.into()
        }
    }
}

/// The token at `start`, or only its opener if it is a literal or a comment.
#[inline(always)]
pub(super) fn opening_at(text: &str, start: usize) -> RawToken {
    let bytes = text.as_bytes();
    let (raw, len) = match bytes[start] {
        // These are two in five tokens, and need no automaton.
        b'(' => (Raw::Mark(K::LParen), 1),
        b')' => (Raw::Mark(K::RParen), 1),
        b',' => (Raw::Mark(K::Comma), 1),
        b';' => (Raw::Mark(K::Semicolon), 1),
        _ => first(&bytes[start..]),
    };
    let end = start + len;
    let is_unusual =
        |at: usize| bytes.get(at).is_some_and(|&it| matches!(it, b'\\' | b'?' | 0x80..));
    if raw == Raw::Stray || is_unusual(end) || (raw == Raw::Mark(K::Dot) && is_unusual(end + 1)) {
        return unusual_token_at(text, start);
    }
    RawToken { raw, start, end, is_closed: true, has_splice: false, seen: 0 }
}

#[inline(always)]
fn first(bytes: &[u8]) -> (Raw, usize) {
    let mut lexer = Raw::lexer(bytes);
    match lexer.next() {
        Some(Ok(raw)) => (raw, lexer.span().end),
        _ => (Raw::Stray, 1),
    }
}

/// Lexes a copy of the text in which splices and trigraphs are gone and extended letters are plain.
#[cold]
fn unusual_token_at(text: &str, start: usize) -> RawToken {
    let mut letters = scan::letters(text, start);
    let (mut copy, mut ends) = (Vec::new(), Vec::new());
    let (raw, len) = loop {
        let wanted = copy.len() + 8;
        for (end, byte) in letters.by_ref().take(wanted) {
            copy.push(byte);
            ends.push(end);
        }
        let (raw, len) = first(&copy);
        if len + 4 < copy.len() || copy.len() < 2 * wanted - 8 {
            break (raw, len);
        }
    };
    let end = ends.get(len - 1).copied().unwrap_or(text.len());
    let seen = ends.last().copied().unwrap_or(end) + 12;
    RawToken {
        raw,
        start,
        end,
        is_closed: true,
        has_splice: text[start..end].contains(['\\', '?']),
        seen,
    }
}
