//! Keeps source text and file names from acting on a terminal.

use std::fmt::{self, Formatter};

/// Shows text on one line, with `\u{1b}` for an escape character and so on.
pub struct Escaped<'a>(pub &'a str);

/// Like [`Escaped`], but keeps tabs and line ends.
pub struct EscapedLines<'a>(pub &'a str);

/// Shows text as a JSON string.
pub struct Quoted<'a>(pub &'a str);

/// Control characters, and the invisible ones that break a line or reorder the text around them.
pub(crate) fn is_active(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{feff}')
}

impl fmt::Display for Escaped<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        replace(f, self.0, is_active, |f, character| character.escape_default().fmt(f))
    }
}

impl fmt::Display for EscapedLines<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        // A lone CR would let a line overwrite the one before it.
        let text = self.0.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
        let is_special = |character| is_active(character) && !matches!(character, '\t' | '\n');
        replace(f, &text, is_special, |f, character| character.escape_default().fmt(f))
    }
}

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str("\"")?;
        let is_special = |character| is_active(character) || matches!(character, '"' | '\\');
        replace(f, self.0, is_special, |f, character| match character {
            '"' | '\\' | '\n' | '\r' | '\t' => character.escape_default().fmt(f),
            _ => write!(f, "\\u{:04x}", u32::from(character)),
        })?;
        f.write_str("\"")
    }
}

fn replace(
    f: &mut Formatter<'_>,
    text: &str,
    is_special: impl Fn(char) -> bool,
    write_special: impl Fn(&mut Formatter<'_>, char) -> fmt::Result,
) -> fmt::Result {
    let mut written = 0;
    for (offset, character) in text.char_indices().filter(|&(_, it)| is_special(it)) {
        f.write_str(&text[written..offset])?;
        write_special(f, character)?;
        written = offset + character.len_utf8();
    }
    f.write_str(&text[written..])
}
