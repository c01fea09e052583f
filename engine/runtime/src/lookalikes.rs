//! Characters that word processors, web pages and input methods put in place of plain ones.

/// The name of such a character, and the one that it stands for.
pub(crate) fn plain(found: char) -> Option<(&'static str, char)> {
    Some(match found {
        _ if found.is_ascii() => return None,
        '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' | '\u{ad}' => {
            ("invisible character", ' ')
        }
        '\u{a0}' | '\u{202f}' => ("no-break space", ' '),
        _ if found.is_whitespace() => ("unusual space", ' '),
        '–' | '—' | '‐' | '‑' => ("dash", '-'),
        '−' => ("minus sign", '-'),
        '×' => ("multiplication sign", '*'),
        '\u{37e}' => ("Greek question mark", ';'),
        '！'..='～' => {
            ("full-width character", char::from_u32(found as u32 - '！' as u32 + '!' as u32)?)
        }
        _ => return None,
    })
}
