//! Phrases that only C++ has. Each of its keywords is a fair name in C.

use super::{CodeToken, LONGEST_ITEM_HEAD, Sign};
use crate::lexer::raw::Raw;

/// The tokens that it takes to tell a phrase with no macro in it.
const LONGEST_SIGN: usize = 6;

pub(in crate::lexer) fn opens_item(word: &str) -> bool {
    matches!(word, "class" | "namespace" | "template" | "using")
}

fn is_keyword(word: &str) -> bool {
    opens_item(word) || matches!(word, "struct" | "enum" | "extern")
}

fn is_access(word: &str) -> bool {
    matches!(word, "public" | "protected" | "private" | "virtual")
}

pub(super) fn signs<'a>(tokens: &'a [CodeToken<'_>]) -> impl Iterator<Item = Sign> + 'a {
    // For each open brace, whether members follow it.
    let (mut braces, mut parens, mut in_attribute) = (Vec::new(), 0usize, false);
    (0..tokens.len()).filter_map(move |at| {
        let before = |count: usize| at.checked_sub(count).map_or("", |at| tokens[at].text);
        match tokens[at].text {
            "{" => braces.push(before(1) == "struct" || before(2) == "struct"),
            "}" => _ = braces.pop(),
            "(" => parens += 1,
            ")" => parens = parens.saturating_sub(1),
            "[" => in_attribute |= before(1) == "[",
            "]" => in_attribute = false,
            _ => {}
        }
        // Nearly all tokens of C start no phrase, and are not worth an outline.
        let word = tokens[at].text;
        let is_keyword = is_keyword(word) || is_access(word);
        if !is_keyword && tokens.get(at + 1).is_none_or(|it| it.text != ":") {
            return None;
        }
        // The arguments of a macro may be anything.
        let starts_item = parens == 0 && !matches!(before(1), "struct" | "union" | "enum");
        let is_member = starts_item && braces.last() == Some(&true);
        let rest = &tokens[at..];
        (starts_item.then(|| item(rest)).flatten())
            .or_else(|| is_member.then(|| member(rest)).flatten())
            .or_else(|| (!in_attribute).then(|| qualified_name(rest, parens > 0)).flatten())
    })
}

/// The first few tokens, with `x` for each name that is no keyword of a sign.
fn outline<'a>(tokens: &[CodeToken<'a>]) -> [&'a str; LONGEST_SIGN] {
    std::array::from_fn(|at| match tokens.get(at) {
        Some(token) if is_access(token.text) => "public",
        Some(token) if token.raw == Raw::Word && !is_keyword(token.text) => "x",
        token => token.map_or("", |it| it.text),
    })
}

pub(super) fn item(tokens: &[CodeToken<'_>]) -> Option<Sign> {
    let (len, is_decisive) = match outline(tokens) {
        ["namespace", "x", "{", ..] | ["namespace", "x", ":", ":", ..] => (2, true),
        ["namespace", "{", ..] => (2, false),
        ["template", "<", ">", ..] | ["template", "<", "x" | "class", "x" | "...", ..] => (2, true),
        ["class", "x", "{", ..] | ["class", "x", "x", "{", ..] => (2, true),
        ["class" | "struct", "x", ":", "public", "x", ..] => (2, true),
        ["class" | "struct", "x", "x", ":", "public", "x"] => (3, true),
        ["class" | "struct", "x", ":", "x", "{", ..] => (2, true),
        ["enum", "class", "x", "{" | ":", ..] => (2, true),
        ["extern", "\"C++\"", ..] => (2, true),
        ["using", "namespace", "x", ..] => (2, false),
        ["class" | "struct", "x", ..] => (head_with_macros(tokens)?, true),
        _ => return None,
    };
    Sign::new(&tokens[..len], is_decisive)
}

/// The length of a class's head in which macros stand round the name, with or without arguments:
/// `class API(2) Reader FINAL : public Stream`.
fn head_with_macros(tokens: &[CodeToken<'_>]) -> Option<usize> {
    let (mut depth, mut words) = (0usize, 0);
    for (at, token) in tokens.iter().enumerate().take(LONGEST_ITEM_HEAD).skip(1) {
        match token.text {
            "(" => depth += 1,
            ")" => depth = depth.checked_sub(1)?,
            _ if depth > 0 => {}
            _ if token.raw == Raw::Word => words += 1,
            ":" => return tokens.get(at + 1).filter(|it| is_access(it.text)).map(|_| at),
            // With `class` for a type, `class make(void) {` is a function, and a `struct` is C's too.
            "{" if tokens[0].text == "class" && words > 1 && tokens[at - 1].raw == Raw::Word => {
                return Some(at);
            }
            _ => return None,
        }
    }
    None
}

/// An access label or a virtual function. In C, `private : WIDTH;` would be a bit-field.
fn member(tokens: &[CodeToken<'_>]) -> Option<Sign> {
    let is_sign = match outline(tokens) {
        ["public", ":", "x" | "struct" | "enum", "x" | "(", ..] => tokens[0].starts_line,
        ["public", "~", ..] | ["public", "x", "x", "(", ..] => tokens[0].text == "virtual",
        _ => false,
    };
    Sign::new(&tokens[..1], true).filter(|_| is_sign)
}

/// `std::string`. Between parentheses only a type counts, since `asm` and macros take `::` too.
fn qualified_name(tokens: &[CodeToken<'_>], is_in_parentheses: bool) -> Option<Sign> {
    let ["x", ":", ":", "x", next, _] = outline(tokens) else { return None };
    let is_joined = tokens[3].start == tokens[0].start + tokens[0].text.len() + "::".len();
    let is_type = matches!(next, "x" | "&" | "*" | "<");
    Sign::new(&tokens[..4], false).filter(|_| is_joined && (is_type || !is_in_parentheses))
}
