//! The fast path of the lexer, for the tokens of code that their own text settles.

use super::raw::{self, Raw};
use super::words::{self, Word};
use super::{Lexer, numbers};
use crate::SyntaxKind as K;

const SPACE: u8 = 1;
const IN_WORD: u8 = 2;
/// After a token it may start a splice, an extended letter or a literal with a prefix.
const UNUSUAL: u8 = 4;

/// A table, since a chain of comparisons for each byte would be mispredicted.
const CLASSES: [u8; 256] = {
    let (mut classes, mut byte) = ([0; 256], 0);
    while byte < classes.len() {
        classes[byte] = match byte as u8 {
            b' ' | b'\t' | b'\n' | b'\r' => SPACE,
            b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z' | b'_' => IN_WORD,
            b'\\' | b'?' | b'"' | b'\'' | b'$' | 0x80.. => UNUSUAL,
            _ => 0,
        };
        byte += 1;
    }
    classes
};

/// Passes the bytes of a class. Returns the next byte and its offset, unless the text ends.
#[inline(always)]
fn past(class: u8, bytes: &[u8], mut at: usize) -> Option<(u8, usize)> {
    while CLASSES[usize::from(*bytes.get(at)?)] == class {
        at += 1;
    }
    Some((bytes[at], at))
}

impl Lexer<'_, '_> {
    /// Adds usual tokens after the token that ends at `at`, and returns the end of the last.
    #[inline(never)]
    pub(super) fn lex_usual(&mut self, mut at: usize) -> usize {
        while !self.sink.is_full()
            && let Some((kind, end)) = self.usual_token(at)
        {
            (self.state.previous, at) = (kind.into(), end);
        }
        at
    }

    #[inline(always)]
    fn usual_token(&mut self, at: usize) -> Option<(K, usize)> {
        let (text, bytes) = (self.text, self.text.as_bytes());
        let (first, start) = past(SPACE, bytes, at)?;
        let (kind, end) = match first {
            b'(' => (K::LParen, start + 1),
            b')' => (K::RParen, start + 1),
            b',' => return Some((self.emit(K::Comma, start..start + 1), start + 1)),
            b';' => return Some((self.emit(K::Semicolon, start..start + 1), start + 1)),
            _ if CLASSES[usize::from(first)] == IN_WORD => {
                let is_usual = |it: &(u8, usize)| CLASSES[usize::from(it.0)] != UNUSUAL;
                let (next, end) = past(IN_WORD, bytes, start + 1).filter(is_usual)?;
                if first.is_ascii_digit() {
                    let is_whole = !matches!(next, b'.' | b'+' | b'-');
                    let is_number = is_whole && numbers::is_bare_integer(&bytes[start..end]);
                    return is_number.then(|| (self.emit(K::Number, start..end), end));
                }
                let (name, word) = self.sink.intern(start..end, |it| words::classify(self.c, it).0);
                let word = Some(Word(word)).filter(|it| !it.leads_text())?;
                return Some((self.emit_word(name, word, start..end), end));
            }
            b'[' if bytes.get(start + 1).is_some_and(u8::is_ascii_alphanumeric) => {
                (K::LBracket, start + 1)
            }
            _ => match raw::usual_opening_at(text, start)? {
                (Raw::Mark(K::Hash | K::LBracket), _) => return None,
                (Raw::Mark(kind), end) => (kind, end),
                _ => return None,
            },
        };
        self.state.conditionals.balance.count(kind, bytes, start);
        Some((self.emit(kind, start..end), end))
    }
}
