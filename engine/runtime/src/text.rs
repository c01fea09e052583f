//! Ranges and quotations of the source text.

use text_size::TextRange;

use crate::Edit;

pub(crate) const BYTE_ORDER_MARK: &str = "\u{feff}";

/// Where the first line starts.
pub(crate) fn top(text: &str) -> usize {
    if text.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK.len() } else { 0 }
}

#[inline]
pub(crate) fn text_range(range: std::ops::Range<usize>) -> TextRange {
    TextRange::new((range.start as u32).into(), (range.end as u32).into())
}

/// Source text for a message: short, on one line, and with no control characters.
pub(crate) fn quote(text: &str) -> String {
    const LONGEST: usize = 32;
    if text == "`" {
        return "backquote".to_owned();
    }
    let mut quoted = String::from("`");
    for (count, it) in text.chars().enumerate() {
        match it {
            _ if count == LONGEST => return quoted + "…`",
            _ if it.is_control() => quoted.extend(it.escape_default()),
            _ => quoted.push(it),
        }
    }
    quoted + "`"
}

/// Whether a backslash at the end would escape the next character.
pub(crate) fn ends_in_escape(text: &str) -> bool {
    text.bytes().rev().take_while(|&it| it == b'\\').count() % 2 == 1
}

/// The quote that opens a token, after a prefix of up to three letters.
pub(crate) fn quote_of(text: &str) -> Option<char> {
    text.chars().take(4).find(|it| !it.is_alphanumeric()).filter(|it| "\"'`".contains(*it))
}

/// A repair may drop no more words than this, and no more letters and digits.
const MOST_LOST_WORDS: usize = 4;
const MOST_LOST_LETTERS: usize = 64;

/// Whether the edits remove more than a few words that they do not write again.
pub(crate) fn loses_text(text: &str, edits: &[Edit]) -> bool {
    let removed = edits.iter().flat_map(|edit| words(&text[edit.range]));
    let lost = removed.filter(|word| !edits.iter().any(|edit| edit.text.contains(word)));
    let lost: Vec<&str> = lost.take(MOST_LOST_WORDS + 1).collect();
    lost.len() > MOST_LOST_WORDS || lost.concat().len() > MOST_LOST_LETTERS
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|it: char| !it.is_alphanumeric() && it != '_').filter(|word| !word.is_empty())
}
