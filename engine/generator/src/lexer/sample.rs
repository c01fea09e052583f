//! Finds a short text for each token, for repairs to insert.

use lrmend::TokenKind;
use lrmend::raw::LexerData;
use rustc_hash::FxHashMap;

const START: usize = 1;
/// A name, a number and a string, as people would write them.
const USUAL: [&str; 3] = ["x", "0", "\"\""];

/// A sample for each token that the lexer can produce.
pub(super) fn samples(lexer: &LexerData) -> FxHashMap<TokenKind, String> {
    let mut samples = FxHashMap::default();
    for text in USUAL {
        if let Some(token) = token_of(lexer, text) {
            samples.entry(token).or_insert_with(|| text.to_owned());
        }
    }
    // Of two texts of one length, the one whose bytes come earlier here is taken.
    let printable = (b'a'..=b'z').chain(b'A'..=b'Z').chain(b'0'..=b'9').chain(b'!'..=b'~');
    let printable: Vec<u8> = printable.chain([b' ']).chain(0x80..=0xff).collect();
    let any: Vec<u8> = printable.iter().copied().chain([b'\n']).chain(0..0x80).collect();
    for alphabet in [printable, any] {
        add_shortest(lexer, &alphabet, &mut samples);
    }
    samples
}

/// The token that all of `text` spells.
pub(super) fn token_of(lexer: &LexerData, text: &str) -> Option<TokenKind> {
    lexer.matches[text.bytes().fold(START, |state, byte| next(lexer, state, byte))]
}

/// The longest token at the start of `text`, and its length.
pub(crate) fn longest_match(lexer: &LexerData, text: &str) -> Option<(TokenKind, usize)> {
    let (mut state, mut found) = (START, None);
    for (length, byte) in (1..).zip(text.bytes()) {
        state = next(lexer, state, byte);
        found = lexer.matches[state].map(|token| (token, length)).or(found);
    }
    found
}

pub(crate) fn next(lexer: &LexerData, state: usize, byte: u8) -> usize {
    let class = lexer.classes[usize::from(byte)];
    lexer.next[state * usize::from(lexer.class_count) + usize::from(class)].into()
}

fn add_shortest(lexer: &LexerData, alphabet: &[u8], samples: &mut FxHashMap<TokenKind, String>) {
    let mut parents: Vec<Option<(usize, u8)>> = vec![None; lexer.matches.len()];
    let mut queue = std::collections::VecDeque::from([START]);
    while let Some(state) = queue.pop_front() {
        if let Some(token) = lexer.matches[state] {
            samples.entry(token).or_insert_with(|| {
                let steps = std::iter::successors(parents[state], |&(parent, _)| parents[parent]);
                let mut bytes: Vec<_> = steps.map(|(_, byte)| byte).collect();
                bytes.reverse();
                String::from_utf8_lossy(&bytes).into_owned()
            });
        }
        for &byte in alphabet {
            let target = next(lexer, state, byte);
            if target > START && parents[target].is_none() {
                parents[target] = Some((state, byte));
                queue.push_back(target);
            }
        }
    }
}
