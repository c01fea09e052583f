//! A rough lexer, so that neither parser under test decides where slips go or which are mended.

use std::ops::Range;

const KEYWORDS: [&str; 32] = [
    "auto", "break", "case", "char", "const", "continue", "default", "do", "double", "else",
    "enum", "extern", "float", "for", "goto", "if", "int", "long", "register", "return", "short",
    "signed", "sizeof", "static", "struct", "switch", "typedef", "union", "unsigned", "void",
    "volatile", "while",
];

/// Longer marks come before their prefixes.
const LONG_MARKS: [&str; 22] = [
    "...", "<<=", ">>=", "->", "++", "--", "<<", ">>", "<=", ">=", "==", "!=", "&&", "||", "*=",
    "/=", "%=", "+=", "-=", "&=", "^=", "|=",
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Class {
    Keyword,
    /// A name, a number or a character.
    Operand,
    String,
    Mark,
}

pub struct Token<'a> {
    pub class: Class,
    pub text: &'a str,
    pub range: Range<usize>,
}

/// The tokens outside comments and directives.
pub fn tokenize(text: &str) -> Vec<Token<'_>> {
    let (mut tokens, mut at, mut in_directive) = (Vec::new(), 0, false);
    while at < text.len() {
        let (class, length) = first_token(&text[at..]);
        let range = at..at + length;
        at = range.end;
        match (class, &text[range.clone()]) {
            (_, "#") => in_directive = true,
            (_, "\n") => in_directive = false,
            (Some(class), text) if !in_directive => tokens.push(Token { class, text, range }),
            _ => {}
        }
    }
    tokens
}

/// The tokens' texts with all names and literals alike, since no repair can know them.
pub fn skeleton(text: &str) -> Vec<&str> {
    let spell = |token: Token<'_>| match token.class {
        Class::Operand | Class::String => "x",
        Class::Keyword | Class::Mark => &text[token.range],
    };
    tokenize(text).into_iter().map(spell).collect()
}

/// The class and length of what the text starts with. Space and comments have no class.
fn first_token(text: &str) -> (Option<Class>, usize) {
    let until = |is_end: fn(char) -> bool| text.find(is_end).unwrap_or(text.len());
    let quoted = |class| match quoted_length(text.as_bytes()) {
        Some(length) => (Some(class), length),
        None => (Some(Class::Mark), 1),
    };
    match text.as_bytes() {
        [b'/', b'*', ..] => (None, text[2..].find("*/").map_or(text.len(), |length| length + 4)),
        [b'/', b'/', ..] => (None, until(|it| it == '\n')),
        [b'\\', b'\n', ..] => (None, 2),
        [b'\\', b'\r', b'\n', ..] => (None, 3),
        [b' ' | b'\t'..=b'\r', ..] => (None, 1),
        [b'"', ..] => quoted(Class::String),
        [b'\'', ..] => quoted(Class::Operand),
        [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => {
            (Some(Class::Operand), until(|it| !it.is_ascii_alphanumeric() && it != '.'))
        }
        [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => {
            let word = &text[..until(|it| !it.is_ascii_alphanumeric() && it != '_')];
            let class = if KEYWORDS.contains(&word) { Class::Keyword } else { Class::Operand };
            (Some(class), word.len())
        }
        _ => {
            let long = LONG_MARKS.iter().find(|mark| text.starts_with(**mark));
            (Some(Class::Mark), long.map_or(text.ceil_char_boundary(1), |mark| mark.len()))
        }
    }
}

/// Nothing if the line ends before the quote is closed.
fn quoted_length(text: &[u8]) -> Option<usize> {
    let mut at = 1;
    loop {
        match *text.get(at)? {
            b'\n' => return None,
            b'\\' => at += 2,
            byte if byte == text[0] => return Some(at + 1),
            _ => at += 1,
        }
    }
}
