//! Finding the ends of things in bytes. Line splices and trigraphs may stand anywhere.

use memchr::{memchr, memchr2, memchr3};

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
pub(super) fn space(bytes: &[u8], mut at: usize) -> (usize, bool) {
    let mut ends_line = false;
    loop {
        match bytes.get(at) {
            Some(b'!'..=b'>' | b'@'..=b'[' | b']'..) | None => return (at, ends_line),
            Some(b' ' | b'\t' | 0x0b | 0x0c) => at += 1,
            Some(b'\n' | b'\r') => (at, ends_line) = (at + 1, true),
            Some(_) => match splice(bytes, at) {
                0 => return (at, ends_line),
                len => at += len,
            },
        }
    }
}

/// The end of a comment whose body starts at `body`, and whether it is closed.
pub(super) fn block_comment(bytes: &[u8], body: usize, has_trigraphs: bool) -> (usize, bool) {
    let mut at = body;
    // Slashes are rarer in comments than stars are.
    while let Some(slash) = memchr(b'/', &bytes[at..]).map(|len| at + len) {
        let mut before = slash;
        while let Some(start) =
            splice_ending_at(bytes, before, has_trigraphs).filter(|&start| start >= body)
        {
            before = start;
        }
        if before > body && bytes[before - 1] == b'*' {
            return (slash + 1, true);
        }
        at = slash + 1;
    }
    (bytes.len(), false)
}

fn splice_ending_at(bytes: &[u8], end: usize, has_trigraphs: bool) -> Option<usize> {
    let is_splice = |&start: &usize| {
        (has_trigraphs || bytes[start] == b'\\') && start + splice(bytes, start) == end
    };
    matches!(bytes[end - 1], b'\n' | b'\r')
        .then(|| (end.saturating_sub(13)..end).rev().find(is_splice))?
}

/// Where the logical line ends, before its line break.
pub(super) fn line_end(bytes: &[u8], mut at: usize, has_trigraphs: bool) -> usize {
    while let Some(found) = memchr3(b'\n', b'\r', b'\\', &bytes[at..]).map(|len| at + len) {
        if bytes[found] == b'\\' {
            at = found + splice(bytes, found).max(1);
            continue;
        }
        at = found + 1 + usize::from(bytes[found..].starts_with(b"\r\n"));
        if !has_trigraphs || splice_ending_at(bytes, at, true).is_none() {
            return found;
        }
    }
    bytes.len()
}

/// The end of a quoted token and whether it is closed. `read` is [`character`], or takes one byte.
pub(super) fn quoted(
    bytes: &[u8],
    mut at: usize,
    quote: u8,
    read: impl Fn(&[u8], usize) -> (u8, usize),
) -> (usize, bool) {
    while at < bytes.len() {
        at = match read(bytes, at) {
            (b'\n' | b'\r', _) => break,
            (b'\\', len) => match splice(bytes, at) {
                0 => match past_splices(bytes, at + len) {
                    end if matches!(bytes.get(end), None | Some(b'\n' | b'\r')) => end,
                    escaped => escaped + read(bytes, escaped).1,
                },
                len => at + len,
            },
            (byte, _) if byte == quote => return (at + 1, true),
            (_, len) => at + len,
        };
    }
    (at, false)
}

pub(super) fn physical_line_end(bytes: &[u8], at: usize) -> usize {
    memchr2(b'\n', b'\r', &bytes[at..]).map_or(bytes.len(), |len| at + len)
}

/// The characters from `at` on, each with its end, with trigraphs replaced and no splices.
pub(super) fn unspliced(text: &str, mut at: usize) -> impl Iterator<Item = (usize, char)> {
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
