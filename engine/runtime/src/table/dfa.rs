//! Running the automaton of token patterns.

use super::TokenKind;
use super::raw::LexerData;

impl LexerData {
    pub(crate) const DEAD: u16 = 0;
    pub(crate) const START: u16 = 1;

    #[inline(always)]
    pub(crate) fn step(&self, state: u16, byte: u8) -> u16 {
        let class = usize::from(self.classes[usize::from(byte)]);
        self.next[usize::from(state) * usize::from(self.class_count) + class]
    }

    #[inline(always)]
    pub(crate) fn matched(&self, state: u16) -> Option<TokenKind> {
        self.matches[usize::from(state)]
    }

    /// The live states that one byte leads to. Some may come several times.
    pub(super) fn successors(&self, state: u16) -> impl Iterator<Item = u16> {
        let width = usize::from(self.class_count);
        let row = self.next[usize::from(state) * width..][..width].chunk_by(|a, b| a == b);
        row.map(|same| same[0]).filter(|&next| next != Self::DEAD)
    }

    pub(crate) fn can_start(&self, byte: u8) -> bool {
        self.step(Self::START, byte) != Self::DEAD
    }

    /// The state after some text.
    pub(crate) fn run(&self, state: u16, text: &str) -> u16 {
        text.bytes().fold(state, |state, byte| self.step(state, byte))
    }

    /// Visits each token that starts the text with its length, the shortest first. Returns how
    /// many bytes could be a part of one.
    #[inline]
    pub(crate) fn prefixes(&self, text: &str, mut visit: impl FnMut(TokenKind, usize)) -> usize {
        let mut state = Self::START;
        for (read, byte) in text.bytes().enumerate() {
            state = self.step(state, byte);
            if state == Self::DEAD {
                return read;
            }
            if let Some(kind) = self.matched(state).filter(|_| text.is_char_boundary(read + 1)) {
                visit(kind, read + 1);
            }
        }
        text.len()
    }

    /// The length of the longest token that starts the text, or 0.
    pub(crate) fn longest(&self, text: &str) -> usize {
        let mut longest = 0;
        self.prefixes(text, |_, len| longest = len);
        longest
    }
}
