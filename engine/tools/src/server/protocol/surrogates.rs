//! Text that an editor can hold and a Rust string cannot: halves of surrogate pairs, and bytes that
//! are not UTF-8. Dropping such a message would put the two texts out of step, so each gets a
//! stand-in that is as many columns wide.

/// Starts a half of a pair in a parsed message. Unicode keeps this character for internal use.
const MARKER: char = '\u{fdd0}';
/// Moves a half, after its marker, into the area for private use.
const SHIFT: u32 = 0x800;
const HALVES: std::ops::Range<u32> = 0xD800..0xE000;

/// Rewrites a message so that serde takes it. [`restore`] reads the texts that are then in it.
pub fn disguise(body: &[u8]) -> Vec<u8> {
    let (mut rewritten, mut rest) = (Vec::with_capacity(body.len()), body);
    loop {
        let (half, length) = match *rest {
            [] => break,
            [b'\\', b'u', a, b, c, d, ..] => (hexadecimal([a, b, c, d]), 6),
            [b'\\', b'\\', ..] => (None, 2),
            // Some editors encode a half as UTF-8 would if it allowed them.
            [0xED, b @ 0xA0..=0xBF, c @ 0x80..=0xBF, ..] => {
                (Some(0xD000 | u32::from(b & 0x3F) << 6 | u32::from(c & 0x3F)), 3)
            }
            _ => (None, 1),
        };
        match half.filter(|it| HALVES.contains(it)) {
            Some(half) => rewritten.extend(format!("{MARKER}\\u{:x}", half + SHIFT).bytes()),
            None => rewritten.extend(&rest[..length]),
        }
        rest = &rest[length..];
    }
    // U+FFFD would be three columns wide where columns count bytes.
    let parts = rewritten.utf8_chunks().map(|it| (it.valid().bytes(), it.invalid().iter()));
    parts.flat_map(|(valid, invalid)| valid.chain(invalid.map(|_| b'?'))).collect()
}

fn hexadecimal(digits: [u8; 4]) -> Option<u32> {
    u32::from_str_radix(str::from_utf8(&digits).ok()?, 16).ok()
}

/// The text of a message, with its halves joined, and U+FFFD for each that has no partner. If the
/// text replaces part of a pair, `before` or `after` is the half that stays.
pub fn restore(before: Option<u16>, text: String, after: Option<u16>) -> String {
    if before.is_none() && after.is_none() && !text.contains(MARKER) {
        return text;
    }
    let (mut units, mut given) = (Vec::from_iter(before), text.encode_utf16().peekable());
    while let Some(unit) = given.next() {
        let is_half = |&next: &u16| HALVES.contains(&u32::from(next).wrapping_sub(SHIFT));
        let half = given.next_if(|next| unit == MARKER as u16 && is_half(next));
        units.push(half.map_or(unit, |it| it - SHIFT as u16));
    }
    units.extend(after);
    String::from_utf16_lossy(&units)
}

#[test]
fn only_what_a_string_cannot_hold_is_changed() {
    let body = [br#""\ud800 \\ud800 \ud834\uDD1E \u00e9 \ufdd0 "#, &b"\xed\xb0\x80 \xe9\xe9\""[..]];
    let text = serde_json::from_slice(&disguise(&body.concat())).unwrap();
    assert_eq!(restore(None, text, None), "\u{fffd} \\ud800 𝄞 é \u{fdd0} \u{fffd} ??");
}
