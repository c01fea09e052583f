//! Reads the C code of a lex rule, as far as needed to say which token it gives.

use rustc_hash::FxHashSet;

use super::scanner::{Spelling, after_code, after_comment, after_line, after_string, quoted};

/// What an action does with its text.
pub(super) enum Effect {
    Skips,
    Returns(Spelling),
    /// A character is its own token, which needs no declaration.
    ReturnsCharacter,
}

/// An action ends with the first line break outside braces, strings and comments.
pub(super) fn after_action(mut rest: &str) -> &str {
    while let Some(at) = rest.find(['\n', '{', '"', '\'', '/']) {
        let (from, tail) = (&rest[at..], &rest[at + 1..]);
        rest = match from.as_bytes() {
            [b'\n', ..] | [b'/', b'/', ..] => return after_line(from),
            [b'{', ..] => after_code(tail, false).unwrap_or(""),
            [b'/', b'*', ..] => after_comment(from).unwrap_or(""),
            [b'"', ..] => after_string('"', tail),
            [b'\'', ..] => after_string('\'', tail),
            _ => tail,
        };
    }
    ""
}

/// The names, quoted texts and marks of C code.
pub(super) fn words(mut rest: &str) -> Vec<&str> {
    let mut words = Vec::new();
    while let Some(next) = rest.chars().next() {
        let is_name = |it: char| it.is_alphanumeric() || it == '_';
        let after = match next {
            '"' | '\'' => after_string(next, &rest[1..]),
            '/' if rest[1..].starts_with(['*', '/']) => {
                rest = after_comment(rest).unwrap_or("");
                continue;
            }
            _ if is_name(next) => rest.trim_start_matches(is_name),
            _ => &rest[next.len_utf8()..],
        };
        words.extend((!next.is_whitespace()).then_some(&rest[..rest.len() - after.len()]));
        rest = after;
    }
    words
}

pub(super) fn changes_condition(word: &str) -> bool {
    matches!(word, "BEGIN" | "yy_push_state" | "yy_pop_state")
}

pub(super) fn effect(action: &str, tokens: &FxHashSet<&Spelling>) -> Result<Effect, &'static str> {
    let words = words(action);
    if words
        .iter()
        .any(|it| matches!(*it, "REJECT" | "yymore" | "yyless" | "input" | "yyinput" | "unput"))
    {
        return Err("reads or gives back text in its action");
    }
    // What each `return` is followed by, up to its `;`.
    let values = words.split(|&word| word == "return").skip(1);
    let values: Vec<_> =
        values.filter_map(|after| after.split(|&word| word == ";").next()).collect();
    if values.is_empty() {
        let is_named = |word: &&str| tokens.contains(&Spelling::Name((*word).to_owned()));
        let does_more = |word: &&str| {
            changes_condition(word) || word.to_lowercase().contains("error") || is_named(word)
        };
        return if words.iter().any(does_more) {
            Err("does more than skip its text")
        } else {
            Ok(Effect::Skips)
        };
    }
    let spelling = |word: &&str| match word.strip_prefix('\'') {
        Some(inside) => Some(Spelling::Char(quoted('\'', inside)?.0)),
        None => Some(Spelling::Name((*word).to_owned())).filter(|name| tokens.contains(name)),
    };
    let mut returned: Vec<_> =
        values.iter().map(|value| value.iter().filter_map(spelling).collect::<Vec<_>>()).collect();
    returned.dedup();
    let is_character = |value: &&[&str]| {
        value.windows(3).any(|it| it == ["yytext", "[", "0"])
            || value.windows(2).any(|it| it == ["*", "yytext"])
    };
    match &*returned {
        [only] if only.len() == 1 => Ok(Effect::Returns(only[0].clone())),
        [only] if only.is_empty() && values.iter().all(is_character) => {
            Ok(Effect::ReturnsCharacter)
        }
        _ => Err("does not return one known token"),
    }
}
