//! Where the author meant a comment or a long string to end, if no closer follows it at all.

use std::ops::Range;

use super::spacing::{self, TAB_STOP};
use crate::Table;

/// If more openers than this follow, the token takes all the rest of the text. Each of them would
/// otherwise search the rest for its closer.
pub(super) const MOST_OPENERS: usize = 64;

/// The end of the last line that belongs to the token, without white space.
pub(super) fn end(table: &Table, text: &str, opener: Range<usize>) -> usize {
    let indent = |at: usize| spacing::indent(text, at as u32, TAB_STOP);
    let (depth, sign) = (indent(opener.start), text[opener.clone()].chars().next_back());
    let mut lines = lines(text, opener.end);
    let mut last = lines.next().filter(|it| !it.is_empty()).unwrap_or(opener.end..opener.end);
    // After an opener that ends its line comes a paragraph of anything, such as disabled code.
    let (mut takes_code, mut follows_blank) = (last.is_empty(), false);
    for line in lines {
        if line.is_empty() {
            (takes_code, follows_blank) = (false, true);
            continue;
        }
        let content = &text[line.clone()];
        let is_decorated = sign.and_then(|sign| content.strip_prefix(sign)).is_some_and(|rest| {
            rest.chars().next().is_none_or(|it| it.is_whitespace() || Some(it) == sign)
        });
        let is_aligned = !follows_blank && indent(line.start) > depth && !ends_like_code(content);
        if is_decorated || is_aligned || !is_code(table, content) {
            takes_code = false;
        } else if !takes_code || indent(line.start) < depth {
            break;
        }
        (last, follows_blank) = (line, false);
    }
    before_closing_bracket(text, opener, last.end)
}

/// What closes the token at `end`. A space keeps the closer from joining a mark before it.
pub(super) fn closing(text: &str, opener: Range<usize>, end: usize, closer: &str) -> String {
    let body = &text[opener.end..end];
    let is_tight = !body.starts_with(char::is_whitespace)
        && body.ends_with(|it: char| it.is_alphanumeric() || ".!?".contains(it));
    format!("{}{closer}", if is_tight { "" } else { " " })
}

/// The rest of the line at `from` and the lines after it, without white space at their ends.
fn lines(text: &str, mut from: usize) -> impl Iterator<Item = Range<usize>> {
    std::iter::from_fn(move || {
        let rest = text.get(from..)?;
        let line = &rest[..memchr::memchr2(b'\n', b'\r', rest.as_bytes()).unwrap_or(rest.len())];
        let start = from + line.len() - line.trim_start().len();
        from += line.len() + if rest[line.len()..].starts_with("\r\n") { 2 } else { 1 };
        Some(start..start + line.trim().len())
    })
}

fn ends_like_code(line: &str) -> bool {
    line.ends_with([';', '{', '}'])
}

/// A line that shows no sign of either code or prose is taken for prose.
fn is_code(table: &Table, line: &str) -> bool {
    let is_keyword =
        |word: &str| table.raw().tokens.iter().any(|it| it.literal.as_deref() == Some(word));
    let is_word = |word: &&str| {
        word.starts_with(char::is_alphanumeric)
            && word.chars().all(|it| it.is_alphanumeric() || "'-".contains(it))
    };
    let is_bullet = |word: &&str| matches!(*word, "-" | "*" | "+") || word.starts_with('@');
    let bare = line.split_whitespace().map(|word| word.trim_end_matches([',', '.', ':']));
    let words: Vec<&str> = bare.skip_while(is_bullet).take_while(is_word).take(12).collect();
    // Code seldom has two names in a row, and then goes on with a mark.
    let is_sentence =
        words.len() > 2 && words.windows(2).any(|it| !it.iter().any(|word| is_keyword(word)));
    if ends_like_code(line) || (!is_sentence && !line.ends_with('.')) {
        let is_rule = line.len() > 3 && line.bytes().all(|it| it == line.as_bytes()[0]);
        let starts_with_mark =
            words.is_empty() && !line.starts_with(['@', '(']) && !line.starts_with("- ");
        return ends_like_code(line)
            || (!is_rule && (starts_with_mark || line.contains('=') || has_call(line)))
            || words.first().is_some_and(|word| is_keyword(word));
    }
    false
}

fn has_call(line: &str) -> bool {
    line.match_indices('(').any(|(at, _)| line[..at].ends_with(char::is_alphanumeric))
}

/// In `f(a /* why);` the token ends before the `)`, which closes a bracket from before it.
fn before_closing_bracket(text: &str, opener: Range<usize>, end: usize) -> usize {
    let open = |part: &str| part.matches('(').count() as isize - part.matches(')').count() as isize;
    let near = &text
        [text.ceil_char_boundary(opener.start.saturating_sub(spacing::LONGEST_LINE))..opener.start];
    let before = near.rsplit(['\n', '\r']).next().unwrap_or_default();
    let body = &text[opener.end..end];
    let surplus = open(before).min(-open(body));
    let tail = body.trim_end_matches([')', ';', ',', ':', '{', ' ']).len();
    let brackets = body[tail..].rmatch_indices(')').take(surplus.max(0) as usize);
    brackets.last().map_or(end, |(at, _)| opener.end + body[..tail + at].trim_end().len())
}
