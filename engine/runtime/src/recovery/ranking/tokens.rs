//! Tokens as the ranking sees them in any language: a role, a gap and a hash of the text.

use crate::TokenKind;
use crate::language::{Language, Terminal, spacing};
use crate::machine::Probe;
use crate::recovery::{costs, limits};
use crate::table::lookup::Class;
use crate::text::quote_of;

#[derive(Clone, Copy, Default, PartialEq)]
pub(in crate::recovery) enum Role {
    /// An end of the text, or a token of layout.
    #[default]
    Edge,
    Unknown,
    Name,
    Literal,
    String,
    Keyword,
    /// Keywords that leave a block, that go on with a statement, and that start a definition.
    Jump,
    Branch,
    Definition,
    WordOpener,
    WordCloser,
    Operator,
    Comparison,
    Assignment,
    Dot,
    Colon,
    Comma,
    Semicolon,
    LeftParenthesis,
    RightParenthesis,
    LeftSquare,
    RightSquare,
    LeftBrace,
    RightBrace,
}

pub(in crate::recovery) const ROLES: usize = Role::RightBrace as usize + 1;

impl Role {
    pub(in crate::recovery) fn of<L: Language>(probe: &Probe<'_, L>, kind: TokenKind) -> Role {
        let info = probe.table().token_info(kind);
        match (probe.class_of(kind), info.sample.as_str()) {
            _ if kind == TokenKind::UNKNOWN => Role::Unknown,
            _ if kind == TokenKind::END || probe.table().raw().is_layout(kind) => Role::Edge,
            _ if probe.table().lookup().rules.traits(kind).is_verbatim => Role::String,
            (Class::Operand, "x") => Role::Name,
            (Class::Operand, sample) if quote_of(sample).is_some() => Role::String,
            (Class::Operand, _) => Role::Literal,
            (Class::Opener, "(") => Role::LeftParenthesis,
            (Class::Closer, ")") => Role::RightParenthesis,
            (Class::Opener, _) => Role::LeftSquare,
            (Class::Closer, _) => Role::RightSquare,
            (Class::BlockOpener, "{") => Role::LeftBrace,
            (Class::BlockCloser, "}") => Role::RightBrace,
            (Class::BlockOpener, _) => Role::WordOpener,
            (Class::BlockCloser, _) => Role::WordCloser,
            (Class::Terminator, _) | (_, ";") => Role::Semicolon,
            (Class::Separator, _) => Role::Comma,
            (_, "." | "->" | "?." | "&.") => Role::Dot,
            (Class::Mark, "::") if probe.language().is_contextual() => Role::Dot,
            (_, ":") => Role::Colon,
            (_, "=") => Role::Assignment,
            (_, "==" | "===" | "!=" | "!==" | "~=" | "<" | ">" | "<=" | ">=") => Role::Comparison,
            (_, "true" | "false" | "null" | "nil" | "True" | "False" | "None") => Role::Literal,
            (_, "this" | "self" | "super") => Role::Name,
            (_, "return" | "break" | "continue" | "throw" | "raise" | "goto" | "pass") => {
                Role::Jump
            }
            (Class::Outdent, _) | (_, "else" | "elif" | "except" | "catch" | "finally") => {
                Role::Branch
            }
            (_, "def" | "class" | "function" | "fn" | "func" | "@") => Role::Definition,
            (Class::Keyword, _) => Role::Keyword,
            (Class::Mark, _) => Role::Operator,
        }
    }
}

/// What stands between a token and the one before.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Blank {
    #[default]
    None,
    Space,
    Wide,
    Line,
    /// A repair has made the two neighbours, so it is not known.
    Open,
    /// The same where this gap or another of the repair's has a line break.
    OpenAtBreak,
}

pub(super) const GAPS: usize = Blank::OpenAtBreak as usize + 1;

impl Blank {
    pub(super) fn between(text: &str, before: Terminal, token: Terminal) -> Blank {
        match token.start.saturating_sub(before.end) {
            0 => Blank::None,
            _ if spacing::has_line_break(text, before.end, token.start) => Blank::Line,
            1 => Blank::Space,
            _ => Blank::Wide,
        }
    }
}

#[derive(Clone, Copy, Default)]
pub(super) struct Word {
    pub(super) kind: TokenKind,
    /// A hash of an operand's text without its quotes, or 0.
    pub(super) text: u32,
    pub(super) gap: Blank,
}

impl Word {
    #[inline]
    pub(super) fn of<L: Language>(probe: &Probe<'_, L>, before: Terminal, token: Terminal) -> Word {
        let (text, gap) = (token.text(probe.text()), Blank::between(probe.text(), before, token));
        let is_told_apart = probe.class_of(token.kind) == Class::Operand
            && (1..=limits::LONGEST_WORD).contains(&text.len());
        let letters = text.bytes().filter(|it| !matches!(it, b'"' | b'\''));
        let hash = if is_told_apart { letters.fold(1, |sum, it| mix(sum, it.into())) } else { 0 };
        Word { kind: token.kind, text: (hash >> 32) as u32 | u32::from(is_told_apart), gap }
    }
}

/// The same on every machine, so that even the rare clashes are.
pub(in crate::recovery) fn mix(sum: u64, value: u64) -> u64 {
    (sum ^ value).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29)
}

/// Keywords and operators that many languages have, and that their roles do not tell apart.
pub(super) const VOCABULARY: [&str; 48] = [
    "",
    "if",
    "else",
    "elif",
    "elseif",
    "for",
    "while",
    "do",
    "then",
    "end",
    "return",
    "break",
    "continue",
    "pass",
    "throw",
    "raise",
    "try",
    "catch",
    "except",
    "switch",
    "case",
    "with",
    "in",
    "of",
    "is",
    "not",
    "and",
    "or",
    "as",
    "from",
    "import",
    "export",
    "def",
    "class",
    "function",
    "lambda",
    "local",
    "var",
    "let",
    "const",
    "new",
    "typeof",
    "instanceof",
    "extends",
    "==",
    "+",
    "*",
    "@",
];

/// The index in the vocabulary of a keyword or an operator, or 0 for any other of those.
pub(super) fn vocable<L: Language>(probe: &Probe<'_, L>, kind: TokenKind) -> Option<usize> {
    let literal = probe.table().token_literal(kind)?;
    let known = VOCABULARY.iter().position(|it| *it == literal);
    known.or((!costs::is_punctuation(probe, kind)).then_some(0))
}
