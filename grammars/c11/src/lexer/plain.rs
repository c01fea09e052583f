//! A short cut for the commonest tokens. Whatever needs a closer look is left to `raw`.

use lrmend::TokenKind;

use super::balance::weight;
use crate::SyntaxKind as K;

/// What a byte starts.
#[derive(Clone, Copy)]
pub(super) enum Lead {
    Word,
    Digit,
    /// A token of one byte, and its weight as a bracket.
    Mark {
        kind: TokenKind,
        weight: i8,
    },
    /// The same, unless it is the start of a longer token.
    Operator {
        kind: TokenKind,
        weight: i8,
    },
    RightBrace,
    Space,
    Other,
}

const LEADS: [Lead; 256] = {
    let (mut leads, mut byte) = ([Lead::Other; 256], 0u8);
    while byte < 0x80 {
        leads[byte as usize] = match byte {
            b'a'..=b'z' | b'A'..=b'Z' | b'_' => Lead::Word,
            b' ' | b'\t' | b'\n' | b'\r' => Lead::Space,
            b'0'..=b'9' => Lead::Digit,
            b'(' => mark(K::LParen),
            b')' => mark(K::RParen),
            b'{' => mark(K::LBrace),
            b'}' => Lead::RightBrace,
            b']' => mark(K::RBracket),
            b',' => mark(K::Comma),
            b';' => mark(K::Semicolon),
            b'[' => operator(K::LBracket),
            b'.' => operator(K::Dot),
            b'=' => operator(K::Eq),
            b'*' => operator(K::Star),
            b'&' => operator(K::Amp),
            b'+' => operator(K::Plus),
            b'-' => operator(K::Minus),
            b'!' => operator(K::Bang),
            b'<' => operator(K::Lt),
            b'>' => operator(K::Gt),
            _ => Lead::Other,
        };
        byte += 1;
    }
    leads
};

const fn mark(kind: K) -> Lead {
    Lead::Mark { kind: kind.to_token(), weight: weight(kind) }
}

const fn operator(kind: K) -> Lead {
    Lead::Operator { kind: kind.to_token(), weight: weight(kind) }
}

/// The first byte from `at` on that is no plain space.
#[inline(always)]
pub(super) fn next(bytes: &[u8], mut at: usize) -> Option<(usize, Lead)> {
    loop {
        match LEADS[usize::from(*bytes.get(at)?)] {
            Lead::Space => at += 1,
            lead => return Some((at, lead)),
        }
    }
}

/// The operator of two bytes at `start`, if it is a common one that starts no longer one.
#[inline(always)]
pub(super) fn pair(bytes: &[u8], start: usize) -> Option<TokenKind> {
    let kind = match bytes[start..].first_chunk()? {
        b"->" => K::Arrow,
        b"==" => K::EqEq,
        b"!=" => K::BangEq,
        b"&&" => K::AmpAmp,
        b"++" => K::PlusPlus,
        b"+=" => K::PlusEq,
        _ => return None,
    };
    Some(kind.into())
}

/// The end of the number at `start`, if it has nothing but letters and digits.
#[inline(always)]
pub(super) fn number_end(bytes: &[u8], start: usize) -> Option<usize> {
    word_end(bytes, start).filter(|&end| !matches!(bytes[end], b'.' | b'+' | b'-'))
}

/// Whether the operator at `start` is one byte long, and no half of a mistyped one like `= =`.
#[inline(always)]
pub(super) fn stands_alone(bytes: &[u8], start: usize) -> bool {
    match bytes[start + 1..] {
        [b' ', b'0'..=b'9', ..] => true,
        [b'0'..=b'9', ..] => bytes[start] != b'.',
        [b' ', next, ..] | [next, ..] => {
            matches!(LEADS[usize::from(next)], Lead::Word | Lead::Mark { .. } | Lead::RightBrace)
        }
        [] => false,
    }
}

/// The end of the word at `start`, unless it is a string's prefix or may go on in unusual ways.
#[inline(always)]
pub(super) fn word_end(bytes: &[u8], start: usize) -> Option<usize> {
    const IS_PLAIN_END: [bool; 256] = {
        let (mut is_plain, mut byte) = ([false; 256], 0u8);
        while byte < 0x80 {
            is_plain[byte as usize] = !matches!(byte, b'"' | b'\'' | b'\\' | b'$' | b'?');
            byte += 1;
        }
        is_plain
    };
    let end = ascii_word_end(bytes, start)?;
    IS_PLAIN_END[usize::from(*bytes.get(end)?)].then_some(end)
}

/// Passes letters, digits and `_`, eight bytes at a time. It gives up near the end of the text.
#[inline(always)]
fn ascii_word_end(bytes: &[u8], mut at: usize) -> Option<usize> {
    const fn each(byte: u8) -> u64 {
        u64::from_le_bytes([byte; 8])
    }
    // Sets the top bit of each byte that lies in the range, given that none has it set.
    let within = |low: u8, high: u8, seven_bits: u64| {
        (seven_bits + each(0x80 - low)) & !(seven_bits + each(0x7f - high))
    };
    loop {
        let chunk = u64::from_le_bytes(*bytes.get(at..)?.first_chunk()?);
        let ascii = chunk & each(0x7f);
        let letters = within(b'a', b'z', ascii | each(0x20));
        let word = (letters | within(b'0', b'9', ascii) | within(b'_', b'_', ascii)) & !chunk;
        match !word & each(0x80) {
            0 => at += 8,
            stops => return Some(at + stops.trailing_zeros() as usize / 8),
        }
    }
}
