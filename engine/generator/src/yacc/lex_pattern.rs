//! Translates a pattern of lex into one of the notation.

use rustc_hash::FxHashMap;

use super::scanner::{escape, quoted};
use crate::limits;

/// The named patterns of the first section, as written.
pub(super) type Definitions<'d> = FxHashMap<&'d str, &'d str>;

/// Why a pattern has no translation, to follow "it".
type Translated<T> = Result<T, &'static str>;

const MALFORMED: &str = "is malformed";

/// Splits a rule where its pattern ends: at a blank outside quotes and classes.
pub(super) fn split(rule: &str) -> (&str, &str) {
    let mut rest = rule;
    while let Some(next) = rest.chars().next().filter(|it| !it.is_ascii_whitespace()) {
        rest = &rest[next.len_utf8()..];
        match next {
            '\\' => _ = escape(&mut rest),
            '"' => rest = quoted('"', rest).map_or(rest, |(_, after)| after),
            '[' => _ = class(&mut rest),
            _ => {}
        }
    }
    rule.split_at(rule.len() - rest.len())
}

pub(super) fn translate(pattern: &str, definitions: &Definitions<'_>) -> Translated<String> {
    if pattern.starts_with('^') || pattern.ends_with('$') && !pattern.ends_with("\\$") {
        return Err("looks at the text around it");
    }
    let mut out = String::new();
    append(pattern, definitions, 0, &mut out)?;
    Ok(out)
}

fn append(
    mut rest: &str,
    definitions: &Definitions<'_>,
    depth: usize,
    out: &mut String,
) -> Translated<()> {
    // Where the open groups start, where the last operand does, and whether it has a suffix.
    let (mut groups, mut operand, mut has_suffix) = (Vec::new(), out.len(), false);
    while let Some(next) = rest.chars().next() {
        if depth > limits::NESTING || out.len() > limits::PATTERN_TEXT {
            return Err("is too large");
        }
        rest = &rest[next.len_utf8()..];
        let is_count = next == '{' && rest.starts_with(|it: char| it.is_ascii_digit());
        let is_suffix = is_count || matches!(next, '*' | '+' | '?');
        if !is_suffix {
            operand = if next == ')' { groups.pop().ok_or(MALFORMED)? } else { out.len() };
        } else if has_suffix {
            // In lex `a+?` is `(a+)?`, and not lazy.
            out.insert(operand, '(');
            out.push(')');
        }
        has_suffix = is_suffix;
        match next {
            '/' => return Err("looks at the text around it"),
            '(' if rest.starts_with('?') => return Err("has a group with options"),
            '(' => {
                groups.push(out.len());
                out.push('(');
            }
            ')' | '|' | '.' | '*' | '+' | '?' => out.push(next),
            '[' => out.push_str(&class(&mut rest).ok_or(MALFORMED)?),
            '\\' => out.push_str(&spelt(escape(&mut rest).ok_or(MALFORMED)?)),
            '"' => {
                let text;
                (text, rest) = quoted('"', rest).ok_or(MALFORMED)?;
                let is_repeated =
                    text.chars().count() != 1 && rest.starts_with(['*', '+', '?', '{']);
                let text: String = text.chars().map(spelt).collect();
                out.push_str(&if is_repeated { format!("({text})") } else { text });
            }
            '{' => {
                let inside;
                (inside, rest) = rest.split_once('}').ok_or(MALFORMED)?;
                if is_count {
                    out.push_str(&format!("{{{inside}}}"));
                    continue;
                }
                let named = definitions.get(inside).ok_or("uses a name that is not defined")?;
                out.push('(');
                append(named, definitions, depth + 1, out)?;
                out.push(')');
            }
            _ => out.push_str(&spelt(next)),
        }
    }
    if groups.is_empty() { Ok(()) } else { Err(MALFORMED) }
}

/// Takes a class from after its `[`.
fn class(rest: &mut &str) -> Option<String> {
    let mut out = String::from("[");
    if let Some(after) = rest.strip_prefix('^') {
        out.push('^');
        *rest = after;
    }
    let empty = out.len();
    while out.len() == empty || !rest.starts_with(']') {
        let name = rest
            .strip_prefix("[:")
            .map(|it| it.trim_start_matches(|c: char| c == '^' || c.is_ascii_lowercase()));
        if let Some(after) = name.and_then(|it| it.strip_prefix(":]")) {
            out.push_str(&rest[..rest.len() - after.len()]);
            *rest = after;
            continue;
        }
        out.push_str(&spelt(member(rest)?));
        if let Some(after) = rest.strip_prefix('-').filter(|it| !it.starts_with(']')) {
            *rest = after;
            // Lex reads bytes, and a range up to the last one stands for the rest of Unicode.
            let last = member(rest)?;
            out.push('-');
            out.push_str(&spelt(if last == '\u{ff}' { char::MAX } else { last }));
        }
    }
    *rest = &rest[1..];
    Some(out + "]")
}

fn member(rest: &mut &str) -> Option<char> {
    let next = rest.chars().next().filter(|&it| it != '\n')?;
    *rest = &rest[next.len_utf8()..];
    if next == '\\' { escape(rest) } else { Some(next) }
}

fn spelt(character: char) -> String {
    match character {
        '\n' | '\r' | '\t' => character.escape_default().collect(),
        _ if character.is_control() || character == char::MAX => {
            character.escape_unicode().collect()
        }
        _ if character == '/' || regex_syntax::is_meta_character(character) => {
            format!("\\{character}")
        }
        _ => character.to_string(),
    }
}
