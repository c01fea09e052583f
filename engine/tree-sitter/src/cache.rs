//! Remembers what the generated lexer has made of short texts. Code repeats itself, and each path of a
//! fork lexes the same text, so most tokens need no call.

use std::cell::RefCell;
use std::ops::Range;

use crate::ffi::{Compiled, Scan};

const SLOTS: usize = 1 << 12;
/// The most bytes that a key holds.
const WIDTH: usize = 32;

/// What the lexer finds at an offset.
#[derive(Clone)]
pub(crate) struct Found {
    pub(crate) symbol: u16,
    /// The keyword that a word spells, or 0.
    pub(crate) keyword: u16,
    pub(crate) range: Range<usize>,
}

/// The text is padded with a byte that UTF-8 lacks.
#[derive(Clone, Copy, Default, PartialEq)]
struct Key {
    text: [u64; WIDTH / 8],
    grammar: usize,
    state: u16,
}

#[derive(Clone, Copy, Default)]
struct Slot {
    key: Key,
    symbols: [u16; 2],
    range: [u8; 2],
}

thread_local! {
    static CACHE: RefCell<Vec<Slot>> = const { RefCell::new(Vec::new()) };
}

/// For each length, the padding of a key.
static PADDINGS: [[u8; WIDTH]; WIDTH + 1] = {
    let (mut paddings, mut at) = ([[0; WIDTH]; WIDTH + 1], 0);
    while at < WIDTH * WIDTH {
        paddings[at / WIDTH][at % WIDTH] = if at % WIDTH >= at / WIDTH { u8::MAX } else { 0 };
        at += 1;
    }
    paddings
};

/// The token at an offset. What it rests on is noted in the scan.
#[inline(always)]
pub(crate) fn lex(
    scan: &mut Scan<'_>,
    grammar: Compiled,
    state: u16,
    offset: usize,
) -> Option<Found> {
    let Some((key, len)) = key(scan.text(), grammar, state, offset) else {
        return lex_anew(scan, grammar, state, offset);
    };
    let mix =
        |sum: u64, word: u64| (sum.rotate_left(23) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let index = (key.text.into_iter().fold(state.into(), mix) >> 40) as usize % SLOTS;
    scan.note_seen(offset + len);
    let known = CACHE.with_borrow(|it| {
        it.get(index).filter(|it| it.key == key).map(|it| (it.symbols, it.range))
    });
    match known {
        Some(([symbol, keyword], [start, end])) => Some(Found {
            symbol,
            keyword,
            range: offset + usize::from(start)..offset + usize::from(end),
        }),
        None => lex_and_keep(scan, grammar, (key, index), offset..offset + len),
    }
}

#[inline(never)]
fn lex_and_keep(
    scan: &mut Scan<'_>,
    grammar: Compiled,
    (key, index): (Key, usize),
    keyed: Range<usize>,
) -> Option<Found> {
    let earlier = scan.forget_seen();
    let found = lex_anew(scan, grammar, key.state, keyed.start);
    if let Some(it) = found.as_ref().filter(|_| scan.seen().end <= keyed.end) {
        let range = [it.range.start, it.range.end].map(|at| (at - keyed.start) as u8);
        CACHE.with_borrow_mut(|slots| {
            slots.resize(SLOTS, Slot::default());
            slots[index] = Slot { key, symbols: [it.symbol, it.keyword], range };
        });
    }
    scan.note_seen(earlier);
    found
}

#[inline(never)]
fn lex_anew(scan: &mut Scan<'_>, grammar: Compiled, state: u16, offset: usize) -> Option<Found> {
    let (symbol, range) = (scan.lex(grammar, state, offset)?, scan.range());
    let is_word = symbol == grammar.word() && symbol != 0;
    let keyword = is_word.then(|| scan.lex_keyword(grammar, range.start)).flatten();
    let keyword = keyword.filter(|_| scan.range().end == range.end).unwrap_or(0);
    Some(Found { symbol, keyword, range })
}

/// It holds a guess at all that the lexer will read, of this length: blanks, a word or a mark, and
/// the byte after that.
#[inline(always)]
fn key(text: &str, grammar: Compiled, state: u16, offset: usize) -> Option<(Key, usize)> {
    static IS_WORD: [bool; 256] = {
        let (mut table, mut byte) = ([false; 256], 0u8);
        while byte.is_ascii() {
            table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'_';
            byte += 1;
        }
        table
    };
    // The lexer passes over a byte-order mark, but only at the start.
    let bytes: &[u8; WIDTH] =
        text.as_bytes().get(offset..)?.first_chunk().filter(|_| offset > 0)?;
    let start = bytes.iter().position(|&it| it > b' ')?;
    let end = match bytes[start..].iter().position(|&it| !IS_WORD[usize::from(it)])? {
        0 if matches!(
            bytes.get(start + 1)?,
            b'=' | b'&' | b'|' | b'<' | b'>' | b':' | b'+' | b'-'
        ) =>
        {
            start + 2
        }
        len => start + len.max(1),
    };
    let (words, padding) = (bytes.as_chunks::<8>().0, PADDINGS.get(end + 1)?.as_chunks::<8>().0);
    let text = std::array::from_fn(|nth| {
        u64::from_le_bytes(words[nth]) | u64::from_le_bytes(padding[nth])
    });
    Some((Key { text, grammar: grammar.address(), state }, end + 1))
}
