//! Where a DFA of bytes comes to after a whole character outside ASCII.
//!
//! In strings and comments that is mostly one state for all such characters, so that a lexer can go
//! there at the first byte and pass over the others.

use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;

use super::raw::LexerData;

pub(super) const CONTINUATIONS: RangeInclusive<u8> = 0x80..=0xbf;
pub(super) const LEADS: RangeInclusive<u8> = 0xc2..=0xf4;

pub(super) struct Characters<'a> {
    dfa: &'a LexerData,
    /// By a state inside a character, and the bytes that are left of it.
    known: FxHashMap<(u16, u8), Option<u16>>,
}

impl Characters<'_> {
    pub(super) fn new(dfa: &LexerData) -> Characters<'_> {
        Characters { dfa, known: FxHashMap::default() }
    }

    /// The live state after each character that starts with one of these bytes, if it is the same.
    pub(super) fn after(&mut self, state: u16, leads: impl Iterator<Item = u8>) -> Option<u16> {
        sole(leads.map(|lead| {
            let (inside, left) = (self.dfa.step(state, lead), lead.leading_ones() as u8 - 1);
            // UTF-8 has no surrogates, and no character in more bytes than it needs.
            match lead {
                _ if inside == LexerData::DEAD => None,
                0xe0 => self.after_any(inside, 0xa0..=0xbf, left),
                0xed => self.after_any(inside, 0x80..=0x9f, left),
                0xf0 => self.after_any(inside, 0x90..=0xbf, left),
                0xf4 => self.after_any(inside, 0x80..=0x8f, left),
                _ => self.after_rest(inside, left),
            }
        }))
    }

    fn after_any(&mut self, state: u16, next: RangeInclusive<u8>, left: u8) -> Option<u16> {
        sole(next.map(|byte| self.after_rest(self.dfa.step(state, byte), left - 1)))
    }

    fn after_rest(&mut self, state: u16, left: u8) -> Option<u16> {
        if state == LexerData::DEAD || left == 0 {
            return (state != LexerData::DEAD).then_some(state);
        }
        self.known.get(&(state, left)).copied().unwrap_or_else(|| {
            let end = self.after_any(state, CONTINUATIONS, left);
            self.known.insert((state, left), end);
            end
        })
    }
}

fn sole(mut states: impl Iterator<Item = Option<u16>>) -> Option<u16> {
    let first = states.next()??;
    states.all(|it| it == Some(first)).then_some(first)
}
