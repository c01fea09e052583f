//! Splits a yacc file into lexemes, up to its second `%%`.

use lrmend::{TextRange, TextSize};

use super::{Imported, fail};
use crate::error::printable;
use crate::limits;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum SymbolSpelling {
    Name(String),
    /// `'+'`
    Char(String),
    /// `"number"`
    String(String),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum YaccLexeme {
    Symbol(SymbolSpelling),
    Number {
        is_zero: bool,
    },
    /// `%token`, without the `%`.
    Directive(String),
    /// `%%`
    Separator,
    /// `{ … }`
    Code,
    /// `%{ … %}`
    Prologue,
    /// What follows the second `%%`.
    Epilogue,
    /// `<double>`
    Tag,
    /// `[left]`
    Reference(String),
    Mark(char),
}

pub(super) fn scan(text: &str) -> Imported<Vec<(YaccLexeme, TextRange)>> {
    if text.len() > limits::TEXT {
        let message = format!("the grammar is over the limit of {} bytes", limits::TEXT);
        return fail(TextRange::default(), message);
    }
    let offset = |rest: &str| TextSize::new((text.len() - rest.len()) as u32);
    let mut lexemes = Vec::new();
    let mut separators = 0;
    let mut rest = text.strip_prefix('\u{feff}').unwrap_or(text);
    loop {
        rest = rest.trim_start();
        let Some(first) = rest.chars().next() else { return Ok(lexemes) };
        let start = TextRange::at(offset(rest), TextSize::of(first));
        if separators == 2 {
            lexemes.push((YaccLexeme::Epilogue, start));
            return Ok(lexemes);
        }
        let Some((lexeme, after)) = lexeme(first, rest) else {
            let shown = printable(&first.to_string());
            return match first {
                '{' | '%' | '<' | '[' | '\'' | '"' | '/' => {
                    fail(start, format!("what this `{shown}` starts is empty or never closed"))
                }
                _ => fail(start, format!("`{shown}` has no meaning in a yacc grammar")),
            };
        };
        separators += usize::from(lexeme == Some(YaccLexeme::Separator));
        lexemes.extend(lexeme.map(|lexeme| (lexeme, TextRange::new(start.start(), offset(after)))));
        rest = after;
    }
}

/// The lexeme at the start of `rest`, if that is no comment, and the text after it.
fn lexeme(first: char, rest: &str) -> Option<(Option<YaccLexeme>, &str)> {
    let tail = &rest[first.len_utf8()..];
    let (lexeme, after) = match first {
        '/' => return Some((None, after_comment(rest)?)),
        // `_("text")` marks an alias for translation.
        '_' if tail.starts_with("(\"") => return Some((None, &tail[1..])),
        ')' | ',' => return Some((None, tail)),
        '#' if tail.starts_with("line") => return Some((None, after_line(tail))),
        '%' if tail.starts_with('%') => (YaccLexeme::Separator, &tail[1..]),
        '%' if tail.starts_with('{') => (YaccLexeme::Prologue, after_code(&tail[1..], true)?),
        '%' if tail.starts_with('?') => (YaccLexeme::Directive("?".to_owned()), &tail[1..]),
        '%' => {
            let (name, after) = word(tail);
            (!name.is_empty()).then(|| (YaccLexeme::Directive(name.replace('_', "-")), after))?
        }
        '{' => (YaccLexeme::Code, after_code(tail, false)?),
        '<' => (YaccLexeme::Tag, after_tag(tail)?),
        '[' => {
            let (name, after) = word(tail.trim_start());
            (YaccLexeme::Reference(name.to_owned()), after.trim_start().strip_prefix(']')?)
        }
        '\'' | '"' => {
            let (text, after) = quoted(first, tail)?;
            let spelling = if first == '"' {
                SymbolSpelling::String(text)
            } else {
                SymbolSpelling::Char(text)
            };
            (YaccLexeme::Symbol(spelling), after)
        }
        '0'..='9' => {
            let (digits, after) = word(rest);
            (YaccLexeme::Number { is_zero: digits.chars().all(|c| "0xX".contains(c)) }, after)
        }
        'a'..='z' | 'A'..='Z' | '_' | '.' => {
            let (name, after) = word(rest);
            (YaccLexeme::Symbol(SymbolSpelling::Name(name.to_owned())), after)
        }
        ':' | '|' | ';' | '=' => (YaccLexeme::Mark(first), tail),
        _ => return None,
    };
    Some((Some(lexeme), after))
}

fn word(text: &str) -> (&str, &str) {
    let end = text.find(|c: char| !c.is_ascii_alphanumeric() && !"_.-".contains(c));
    text.split_at(end.unwrap_or(text.len()))
}

pub(super) fn after_line(text: &str) -> &str {
    text.split_once(['\n', '\r']).map_or("", |(_, after)| after)
}

pub(super) fn after_comment(text: &str) -> Option<&str> {
    match text.strip_prefix("/*") {
        Some(inside) => Some(inside.split_once("*/")?.1),
        None => text.strip_prefix("//").map(after_line),
    }
}

/// Braces in strings, characters and comments do not count.
pub(super) fn after_code(mut rest: &str, is_prologue: bool) -> Option<&str> {
    let mut depth = 1_usize;
    loop {
        rest = &rest[rest.find(['{', '}', '%', '\'', '"', '/'])?..];
        let (mark, tail) = rest.split_at(1);
        rest = match mark {
            "%" if is_prologue && tail.starts_with('}') => return Some(&tail[1..]),
            "}" if !is_prologue && depth == 1 => return Some(tail),
            "{" | "}" if !is_prologue => {
                depth = if mark == "{" { depth + 1 } else { depth - 1 };
                tail
            }
            "/" if tail.starts_with(['*', '/']) => after_comment(rest)?,
            // A character is short. Any other apostrophe is a digit separator or a lifetime.
            "'" if tail.starts_with('\\') || tail.chars().nth(1) == Some('\'') => {
                after_string('\'', tail)
            }
            "\"" => after_string('"', tail),
            _ => tail,
        };
    }
}

/// A string that is not closed ends with its line.
pub(super) fn after_string(quote: char, text: &str) -> &str {
    let mut chars = text.chars();
    while let Some(c) = chars.next().filter(|&c| c != quote && !matches!(c, '\n' | '\r')) {
        if c == '\\' && chars.next() == Some('\r') && chars.as_str().starts_with('\n') {
            chars.next();
        }
    }
    chars.as_str()
}

/// Tags nest, as in `<std::vector<int>>`, and may hold `->`.
fn after_tag(text: &str) -> Option<&str> {
    let mut depth = 1_usize;
    for (at, mark) in text.match_indices(['<', '>']) {
        if mark == "<" {
            depth += 1;
        } else if !text[..at].ends_with('-') {
            depth -= 1;
        }
        if depth == 0 {
            return Some(&text[at + 1..]);
        }
    }
    None
}

pub(super) fn quoted(quote: char, mut rest: &str) -> Option<(String, &str)> {
    let mut text = String::new();
    loop {
        let c = rest.chars().next().filter(|c| !matches!(c, '\n' | '\r'))?;
        rest = &rest[c.len_utf8()..];
        match c {
            _ if c == quote => return (quote == '"' || !text.is_empty()).then_some((text, rest)),
            '\\' => text.push(escape(&mut rest)?),
            _ => text.push(c),
        }
    }
}

pub(super) fn escape(rest: &mut &str) -> Option<char> {
    let first = rest.chars().next()?;
    let (skipped, radix, most) = match first {
        '0'..='7' => (0, 8, 3),
        'x' => (1, 16, usize::MAX),
        'u' => (1, 16, 4),
        'U' => (1, 16, 8),
        _ => {
            *rest = &rest[first.len_utf8()..];
            let control = "abtnvfr".find(first).map(|index| char::from(7 + index as u8));
            return Some(control.unwrap_or(first));
        }
    };
    let count = rest[skipped..].chars().take(most).take_while(|c| c.is_digit(radix)).count();
    let (digits, after) = rest[skipped..].split_at(count);
    *rest = after;
    char::from_u32(u32::from_str_radix(digits, radix).ok()?)
}
