//! The characters of a text. Line splices and trigraphs may stand anywhere.

use memchr::memchr2;

/// The byte at `at` and its length in the text, which is 3 for a trigraph.
#[inline]
pub(super) fn character(bytes: &[u8], at: usize) -> (u8, usize) {
    let nth = match bytes[at..] {
        [b'?', b'?', last, ..] => b"=(/)'<!>-".iter().position(|&it| it == last),
        _ => None,
    };
    nth.map_or((bytes[at], 1), |nth| (b"#[\\]^{|}~"[nth], 3))
}

/// The length of the line splice at `at`, or 0. Like compilers, it lets spaces follow the backslash.
#[inline]
pub(super) fn splice(bytes: &[u8], at: usize) -> usize {
    let backslash = match bytes.get(at) {
        Some(b'\\') => 1,
        Some(b'?') if bytes[at..].starts_with(b"??/") => 3,
        _ => return 0,
    };
    let rest = &bytes[at + backslash..];
    let spaces = rest.iter().take(8).take_while(|&&it| it == b' ' || it == b'\t').count();
    match rest[spaces..] {
        [b'\r', b'\n', ..] => backslash + spaces + 2,
        [b'\r' | b'\n', ..] => backslash + spaces + 1,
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
pub(super) fn space(bytes: &[u8], at: usize) -> (usize, bool) {
    let (mut at, mut ends_line) = (space_in_line(bytes, at), false);
    while let Some(b'\n' | b'\r') = bytes.get(at) {
        (at, ends_line) = (space_in_line(bytes, at + 1), true);
    }
    (at, ends_line)
}

/// Passes white space up to the end of the logical line.
#[inline(always)]
pub(super) fn space_in_line(bytes: &[u8], mut at: usize) -> usize {
    loop {
        match bytes.get(at) {
            Some(b' ' | b'\t' | 0x0b | 0x0c) => at += 1,
            Some(b'\\' | b'?') if splice(bytes, at) > 0 => at += splice(bytes, at),
            _ => return at,
        }
    }
}

pub(super) fn physical_line_end(bytes: &[u8], at: usize) -> usize {
    memchr2(b'\n', b'\r', &bytes[at..]).map_or(bytes.len(), |len| at + len)
}

/// The characters from `at` on, each with its end, with trigraphs replaced and no splices.
pub(crate) fn unspliced(text: &str, mut at: usize) -> impl Iterator<Item = (usize, char)> {
    std::iter::from_fn(move || {
        at = past_splices(text.as_bytes(), at);
        let next = text[at..].chars().next()?;
        let (byte, len) = character(text.as_bytes(), at);
        at += len.max(next.len_utf8());
        Some((at, if next == '?' { byte.into() } else { next }))
    })
}

/// The same as bytes, with `_` for each extended letter and universal character name.
pub(super) fn letters(text: &str, mut at: usize) -> impl Iterator<Item = (usize, u8)> {
    std::iter::from_fn(move || {
        let mut characters = unspliced(text, at);
        let (end, next) = characters.next()?;
        let name_end = (next == '\\').then(|| end_of_character_name(characters)).flatten();
        at = name_end.unwrap_or(end);
        let is_letter = name_end.is_some() || is_extended_letter(next);
        Some((at, if is_letter { b'_' } else { u8::try_from(next).unwrap_or(b'@') }))
    })
}

/// For the `characters` after a backslash, if they are `u` or `U` and enough digits.
fn end_of_character_name(mut characters: impl Iterator<Item = (usize, char)>) -> Option<usize> {
    let (_, marker @ ('u' | 'U')) = characters.next()? else { return None };
    let mut digits = characters.take_while(|it| it.1.is_ascii_hexdigit());
    digits.nth(if marker == 'u' { 3 } else { 7 }).map(|it| it.0)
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
