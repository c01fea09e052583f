//! Finding the ends of things in bytes. Line splices may stand anywhere.

use memchr::{memchr, memchr2, memchr3};

/// The length of the line splice at `at`, or 0. Like compilers, it lets spaces follow the backslash.
#[inline]
pub(super) fn splice(bytes: &[u8], at: usize) -> usize {
    if bytes.get(at) != Some(&b'\\') {
        return 0;
    }
    let spaces =
        bytes[at + 1..].iter().take(8).take_while(|&&it| it == b' ' || it == b'\t').count();
    match bytes[at + 1 + spaces..] {
        [b'\r', b'\n', ..] => spaces + 3,
        [b'\r' | b'\n', ..] => spaces + 2,
        _ => 0,
    }
}

pub(super) fn past_splices(bytes: &[u8], mut at: usize) -> usize {
    while let len @ 1.. = splice(bytes, at) {
        at += len;
    }
    at
}

/// Passes white space, and says whether a line ends in it.
#[inline(always)]
pub(super) fn space(bytes: &[u8], mut at: usize) -> (usize, bool) {
    let mut ends_line = false;
    loop {
        match bytes.get(at) {
            Some(b'!'..=b'[' | b']'..) | None => return (at, ends_line),
            Some(b' ' | b'\t' | 0x0b | 0x0c) => at += 1,
            Some(b'\n' | b'\r') => (at, ends_line) = (at + 1, true),
            Some(_) => match splice(bytes, at) {
                0 => return (at, ends_line),
                len => at += len,
            },
        }
    }
}

/// Passes white space and comments.
pub(super) fn trivia(bytes: &[u8], mut at: usize) -> usize {
    loop {
        at = space(bytes, at).0;
        match comment(bytes, at) {
            Some(end) => at = end,
            None => return at,
        }
    }
}

/// The end of the comment that starts at `at`, if one does.
fn comment(bytes: &[u8], at: usize) -> Option<usize> {
    let second = bytes.get(at).filter(|&&it| it == b'/').map(|_| past_splices(bytes, at + 1))?;
    match bytes.get(second)? {
        b'*' => Some(block_comment(bytes, second + 1).0),
        b'/' => Some(line_end(bytes, second)),
        _ => None,
    }
}

/// The end of a comment whose body starts at `body`, and whether it is closed.
pub(super) fn block_comment(bytes: &[u8], body: usize) -> (usize, bool) {
    let mut at = body;
    // Slashes are rarer in comments than stars are.
    while let Some(slash) = memchr(b'/', &bytes[at..]).map(|len| at + len) {
        let mut before = slash;
        while let Some(start) = splice_ending_at(bytes, before).filter(|&start| start >= body) {
            before = start;
        }
        if before > body && bytes[before - 1] == b'*' {
            return (slash + 1, true);
        }
        at = slash + 1;
    }
    (bytes.len(), false)
}

fn splice_ending_at(bytes: &[u8], end: usize) -> Option<usize> {
    matches!(bytes[end - 1], b'\n' | b'\r').then(|| {
        (end.saturating_sub(11)..end).rev().find(|&start| start + splice(bytes, start) == end)
    })?
}

/// Where the logical line ends, before its line break.
pub(super) fn line_end(bytes: &[u8], mut at: usize) -> usize {
    while let Some(found) = memchr3(b'\n', b'\r', b'\\', &bytes[at..]).map(|len| at + len) {
        if bytes[found] != b'\\' {
            return found;
        }
        at = found + splice(bytes, found).max(1);
    }
    bytes.len()
}

/// The same for a line of code, in which a comment may span line breaks.
pub(super) fn code_line_end(bytes: &[u8], mut at: usize) -> usize {
    while let Some(&byte) = bytes.get(at) {
        at = match byte {
            b'\n' | b'\r' => break,
            b'"' | b'\'' => match quoted(bytes, at + 1, byte) {
                (end, true) => end,
                // An apostrophe in prose, or a digit separator.
                _ if byte == b'\'' => at + 1,
                (end, false) => end,
            },
            b'/' => comment(bytes, at).unwrap_or(at + 1),
            b'\\' => at + splice(bytes, at).max(1),
            _ => at + 1,
        };
    }
    at
}

/// Whether the code leaves a block comment open, which would swallow any line after it.
pub(super) fn ends_in_comment(code: &str) -> bool {
    let (probe, mut at) = ([code.as_bytes(), b"\n\n;"].concat(), 0);
    while at < probe.len() - 1 {
        at = trivia(&probe, code_line_end(&probe, at));
    }
    at == probe.len()
}

/// The end of a string or character whose body starts at `at`, and whether it is closed. If not, it
/// ends with its line.
pub(super) fn quoted(bytes: &[u8], mut at: usize, quote: u8) -> (usize, bool) {
    while let Some(&byte) = bytes.get(at) {
        at += match byte {
            b'\n' | b'\r' => break,
            b'\\' => match splice(bytes, at) {
                0 => {
                    let escaped = past_splices(bytes, at + 1);
                    escaped - at
                        + usize::from(!matches!(bytes.get(escaped), None | Some(b'\n' | b'\r')))
                }
                len => len,
            },
            _ if byte == quote => return (at + 1, true),
            _ => 1,
        };
    }
    (at, false)
}

pub(super) fn physical_line_end(bytes: &[u8], at: usize) -> usize {
    memchr2(b'\n', b'\r', &bytes[at..]).map_or(bytes.len(), |len| at + len)
}

/// The characters from `at` on, each with its end, and without line splices.
pub(super) fn unspliced(text: &str, mut at: usize) -> impl Iterator<Item = (usize, char)> {
    std::iter::from_fn(move || {
        at = past_splices(text.as_bytes(), at);
        let next = text[at..].chars().next()?;
        at += next.len_utf8();
        Some((at, next))
    })
}

/// The same as bytes, with `_` for each extended letter and universal character name.
pub(super) fn letters(text: &str, mut at: usize) -> impl Iterator<Item = (usize, u8)> {
    std::iter::from_fn(move || {
        let mut characters = unspliced(text, at);
        let (mut end, mut next) = characters.next()?;
        if next == '\\'
            && let Some((_, marker @ ('u' | 'U'))) = characters.next()
        {
            let count = if marker == 'u' { 4 } else { 8 };
            let digits = characters.take(count).take_while(|(_, it)| it.is_ascii_hexdigit());
            if let Some((_, (digits_end, _))) =
                digits.enumerate().find(|&(nth, _)| nth + 1 == count)
            {
                (end, next) = (digits_end, '_');
            }
        }
        at = end;
        Some((
            end,
            if next.is_ascii() {
                next as u8
            } else if is_extended_letter(next) {
                b'_'
            } else {
                b'@'
            },
        ))
    })
}

/// Annex D of C11, short of the invisible characters that it also allows.
fn is_extended_letter(it: char) -> bool {
    matches!(it as u32,
        0xA8 | 0xAA | 0xAF | 0xB2..=0xB5 | 0xB7..=0xBA | 0xBC..=0xBE | 0xC0..=0xD6 | 0xD8..=0xF6
        | 0xF8..=0x37D | 0x37F..=0x167F | 0x1681..=0x180D | 0x180F..=0x1FFF | 0x203F | 0x2040 | 0x2054
        | 0x2070..=0x218F | 0x2460..=0x24FF | 0x2776..=0x2793 | 0x2C00..=0x2DFF | 0x2E80..=0x2FFF
        | 0x3004..=0x3007 | 0x3021..=0x302F | 0x3031..=0xD7FF | 0xF900..=0xFD3D | 0xFD40..=0xFDCF
        | 0xFDF0..=0xFE44 | 0xFE47..=0xFEFE | 0xFF10..=0xFF19 | 0xFF21..=0xFF3A | 0xFF41..=0xFF5A
        | 0xFF66..=0xFFDC | 0x10000..=0xEFFFD)
}
