//! Running the batch lexer over a block of the text, in several lanes at once.
//!
//! Each lane but the first guesses that a token starts where it does. A wrong guess mostly comes
//! to the right state within a few bytes, so only those are read again.

use crate::table::batch_lexer::{BatchLexer, State};

const BYTES: usize = 4096;
const LANES: usize = 8;
/// The last block's lanes have no fixed length, so they take more registers.
const LAST_LANES: usize = 4;
/// The bytes whose token ends are found together, as the bits of a word.
pub(super) const CHUNK: usize = u64::BITS as usize;

#[derive(Clone, Debug)]
pub(super) struct Block {
    /// Its stretch of the text.
    pub(super) start: usize,
    pub(super) len: usize,
    /// The state before each byte, and after the last. The rest is padding for a chunk.
    states: [u16; BYTES + CHUNK + 1],
    /// From here on, each state follows from the one before.
    unbroken_from: usize,
}

impl Default for Block {
    fn default() -> Block {
        Block { start: 0, len: 0, states: [0; BYTES + CHUNK + 1], unbroken_from: 0 }
    }
}

impl Block {
    /// Becomes the block at the offset `start`, which the lexer enters in `state`.
    #[inline(never)]
    pub(super) fn fill(&mut self, lexer: &BatchLexer, text: &[u8], start: usize, state: State) {
        let rest = &text[start..];
        (self.start, self.len, self.unbroken_from) = (start, rest.len().min(BYTES), 0);
        self.states[0] = state as u16;
        match rest.first_chunk::<BYTES>() {
            Some(bytes) => self.run_lanes::<LANES>(lexer, bytes),
            None => self.run_lanes::<LAST_LANES>(lexer, rest),
        }
    }

    /// The last lane also takes what is left over.
    #[inline(always)]
    fn run_lanes<const COUNT: usize>(&mut self, lexer: &BatchLexer, bytes: &[u8]) {
        let (mut states, lane) = ([lexer.start(); COUNT], bytes.len() / COUNT);
        states[0] = self.state_before(0);
        let after = &mut self.states[1..][..bytes.len()];
        for at in 0..lane {
            for (nth, state) in states.iter_mut().enumerate() {
                *state = lexer.step(*state, bytes[nth * lane + at]);
                after[nth * lane + at] = *state as u16;
            }
        }
        let (mut state, mut at) = (states[0], lane);
        while let Some(&byte) = bytes.get(at) {
            state = lexer.step(state, byte);
            if std::mem::replace(&mut after[at], state as u16) == state as u16 && at < COUNT * lane
            {
                (state, at) = (states[at / lane], (at / lane + 1) * lane);
            } else {
                at += 1;
            }
        }
    }

    /// Starts a token at an offset. The states are then right up to the end of the next unusual one.
    #[inline]
    pub(super) fn restart(&mut self, lexer: &BatchLexer, text: &[u8], offset: usize) {
        let Some(first) = offset.checked_sub(self.start).filter(|&it| it < self.len) else {
            return self.fill(lexer, text, offset, lexer.start());
        };
        let (mut state, mut at) = (lexer.start(), first);
        for &byte in &text[offset..self.start + self.len] {
            let last = state;
            (state, at) = (lexer.step(last, byte), at + 1);
            if std::mem::replace(&mut self.states[at], state as u16) == state as u16
                && at >= self.unbroken_from
            {
                break;
            } else if at > first + 1
                && lexer.is_first(state)
                && lexer.token(last).0 == BatchLexer::UNUSUAL
            {
                self.unbroken_from = self.unbroken_from.max(at + 1);
                return;
            }
        }
        self.unbroken_from = first + 1;
    }

    /// The state before the byte with this index.
    #[inline(always)]
    pub(super) fn state_before(&self, at: usize) -> State {
        self.states[at].into()
    }

    /// A bit for each byte of the chunk at this index that starts a token.
    #[inline(always)]
    pub(super) fn token_starts(&self, lexer: &BatchLexer, at: usize) -> u64 {
        let states = &self.states[at + 1..][..CHUNK];
        let flags: [u8; CHUNK] =
            std::array::from_fn(|nth| lexer.is_first(states[nth].into()).into());
        // The product has the low bits of eight bytes side by side in its highest byte.
        let gather =
            |bytes: [u8; 8]| u64::from_le_bytes(bytes).wrapping_mul(0x0102_0408_1020_4080) >> 56;
        let bits = flags.as_chunks().0.iter().rev().fold(0, |bits, &it| bits << 8 | gather(it));
        bits & u64::MAX >> (at + CHUNK).saturating_sub(self.len)
    }
}
