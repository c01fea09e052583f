//! Splits a grammar file into lexemes.

use lrmend::{TextRange, TextSize};

use crate::error::{GrammarError, printable};
use crate::limits;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Word,
    Number,
    /// `'let'`
    Literal,
    /// `"let statement"`
    Display,
    /// `/[0-9]+/`
    Pattern,
    Mark(char),
    End,
}

#[derive(Clone, Debug)]
pub(super) struct NotationToken {
    pub kind: Kind,
    /// Without delimiters. Escapes have been read, except in a pattern.
    pub text: String,
    pub range: TextRange,
}

/// The last lexeme is [`Kind::End`]. The text's first byte has the offset `origin`.
pub(super) fn scan(text: &str, origin: TextSize) -> Result<Vec<NotationToken>, Box<GrammarError>> {
    let mut lexemes = Vec::new();
    let mut rest = text.strip_prefix('\u{feff}').unwrap_or(text);
    loop {
        rest = rest.trim_start();
        if rest.starts_with("//") {
            rest = rest.trim_start_matches(|c| !matches!(c, '\n' | '\r'));
            continue;
        }
        let start = origin + TextSize::new((text.len() - rest.len()) as u32);
        let Some(first) = rest.chars().next() else {
            let end = lexemes.last().map_or(start, |last: &NotationToken| last.range.end());
            let range = TextRange::empty(end);
            lexemes.push(NotationToken { kind: Kind::End, text: String::new(), range });
            return Ok(lexemes);
        };
        let (kind, text, length) = lexeme(first, rest).map_err(|message| {
            GrammarError::new(TextRange::at(start, TextSize::of(first)), message)
        })?;
        let range = TextRange::at(start, TextSize::new(length as u32));
        if kind != Kind::Pattern && text.len() > limits::WORD {
            let message = format!("this is longer than the limit of {} bytes", limits::WORD);
            return Err(Box::new(GrammarError::new(range, message)));
        }
        lexemes.push(NotationToken { kind, text, range });
        rest = &rest[length..];
    }
}

fn lexeme(first: char, rest: &str) -> Result<(Kind, String, usize), String> {
    let run = |kind, continues: fn(char) -> bool| {
        let length = rest.find(|c| !continues(c)).unwrap_or(rest.len());
        Ok((kind, rest[..length].to_owned(), length))
    };
    match first {
        'a'..='z' | 'A'..='Z' | '_' => run(Kind::Word, |c| c.is_ascii_alphanumeric() || c == '_'),
        '0'..='9' => run(Kind::Number, |c| c.is_ascii_digit()),
        '\'' => quoted(Kind::Literal, first, rest),
        '"' => quoted(Kind::Display, first, rest),
        '/' if rest.starts_with("/*") => Err("a comment starts with `//`".to_owned()),
        '/' => pattern(rest),
        _ if "=;|:,?*+-~%@()[]{}<>".contains(first) => {
            Ok((Kind::Mark(first), first.to_string(), 1))
        }
        _ => Err(format!("`{}` has no meaning in a grammar", printable(&first.to_string()))),
    }
}

fn quoted(kind: Kind, quote: char, rest: &str) -> Result<(Kind, String, usize), String> {
    let mut text = String::new();
    let mut chars = rest[1..].chars();
    loop {
        text.push(match chars.next() {
            None | Some('\n' | '\r') => {
                return Err(format!("this `{quote}` is not closed on its line"));
            }
            Some(c) if c == quote && text.is_empty() => {
                return Err("there is nothing between these quotes".to_owned());
            }
            Some(c) if c == quote => return Ok((kind, text, rest.len() - chars.as_str().len())),
            Some('\\') => escape(&mut chars).ok_or(
                r#"unknown escape between these quotes: use \\, \', \", \n, \r, \t or \u{…}"#,
            )?,
            Some(c) => c,
        });
    }
}

fn escape(chars: &mut std::str::Chars<'_>) -> Option<char> {
    match chars.next()? {
        c @ ('\\' | '\'' | '"') => Some(c),
        'n' => Some('\n'),
        'r' => Some('\r'),
        't' => Some('\t'),
        'u' => {
            let (digits, rest) = chars.as_str().strip_prefix('{')?.split_once('}')?;
            *chars = rest.chars();
            char::from_u32(u32::from_str_radix(digits, 16).ok()?)
        }
        _ => None,
    }
}

/// A slash ends the pattern unless it is escaped or inside a class. Only a pattern that starts
/// with `(?x)` may span lines, so that a lost slash is reported where it is.
fn pattern(rest: &str) -> Result<(Kind, String, usize), String> {
    let mut open_classes = 0_usize;
    let mut chars = rest.char_indices().skip(1);
    while let Some((at, c)) = chars.next() {
        match c {
            '\n' | '\r' if !rest.starts_with("/(?x)") => break,
            '\\' => _ = chars.next(),
            '[' => open_classes += 1,
            ']' => open_classes = open_classes.saturating_sub(1),
            // Only a line feed ends a `#` comment in a pattern.
            '/' if open_classes == 0 => {
                return Ok((Kind::Pattern, rest[1..at].replace('\r', "\n"), at + 1));
            }
            _ => {}
        }
    }
    Err(match open_classes {
        0 => {
            "this pattern is not closed; only one that starts with `(?x)` may span lines".to_owned()
        }
        _ => r"a `[` in this pattern is not closed: write `\[` for the character".to_owned(),
    })
}
