//! The automaton of the token patterns, rearranged to run on from one token into the next.
//!
//! A lexer that stops after each token has the processor mispredict each stop. This one notes the
//! ends in passing, with no branch. It takes only the usual tokens: those in ASCII that end where
//! the automaton does, and of which nothing else is declared.

use std::ops::Range;

use super::TokenKind;
use super::raw::{LexerData, TableData};
use super::token_rules::TokenRules;

/// A state is the index of its row's first cell. Those that find no room are left out.
const CELLS: usize = 1 << u16::BITS;
/// The bytes that are read before their tokens are handed out.
const BLOCK: usize = 1 << u8::BITS;
/// The state after an unusual token, and the column of all bytes outside ASCII.
const STOP: u16 = 0;
/// In this column, a row has the kind of the token that ends in its state.
const KIND: usize = 1;

#[derive(Debug)]
pub(crate) struct BatchLexer {
    columns: [u8; 256],
    /// Long enough for any state and column, so that no index needs a check.
    cells: Box<[u16; CELLS + 256]>,
    /// A state below this one has read the first byte of a token, right after the end of another.
    start: u16,
}

impl BatchLexer {
    pub(super) fn new(data: &TableData, rules: &TokenRules) -> Option<BatchLexer> {
        // It does not know where lines start.
        let dfa = data.lexer.as_ref().filter(|_| data.lookaround.line_start.is_none())?;
        let (columns, samples) = columns(dfa);
        let width = KIND + 1 + samples.len();
        let is_usual = usual_kinds(data, rules);
        let mut cells: Box<[u16; CELLS + 256]> = vec![STOP; CELLS + 256].try_into().ok()?;

        // The DFA's state for each row: the stop, one for each first byte, the start, and the rest.
        let firsts = samples.iter().map(|&byte| dfa.step(LexerData::START, byte));
        let mut states: Vec<u16> = [LexerData::DEAD].into_iter().chain(firsts).collect();
        let start = (states.len() * width) as u16;
        let mut rows = vec![STOP; dfa.matches.len()];
        states.push(LexerData::START);
        let mut row = 1;
        while let Some(&state) = states.get(row) {
            let kind = dfa.matched(state).filter(|kind| is_usual[usize::from(kind.0)]);
            cells[row * width + KIND] = kind.unwrap_or_default().0;
            for (nth, &byte) in samples.iter().enumerate() {
                let next = dfa.step(state, byte);
                let known = &mut rows[usize::from(next)];
                if next != LexerData::DEAD && *known == STOP && (states.len() + 1) * width <= CELLS
                {
                    *known = (states.len() * width) as u16;
                    states.push(next);
                }
                let is_cut = next == LexerData::DEAD && kind.is_some();
                cells[row * width + KIND + 1 + nth] =
                    if is_cut { ((nth + 1) * width) as u16 } else { *known };
            }
            row += 1;
        }
        Some(BatchLexer { columns, cells, start })
    }

    /// Visits the usual tokens that `range` starts with, but not one that reaches its end. Returns
    /// the end of the last, and how far it has read.
    #[inline]
    pub(crate) fn lex(
        &self,
        text: &str,
        range: Range<usize>,
        mut visit: impl FnMut(TokenKind, Range<usize>),
    ) -> (usize, usize) {
        let (mut start, mut read, mut state) = (range.start, range.start, self.start);
        let mut ends = [(0, 0); BLOCK];
        for block in text.as_bytes().get(range).unwrap_or_default().chunks(BLOCK - 1) {
            let (count, len) = self.find_ends(block, &mut state, &mut ends);
            for &(last, at) in &ends[..count] {
                let end = read + usize::from(at);
                visit(TokenKind(self.cells[usize::from(last) + KIND]), start..end);
                start = end;
            }
            read += len;
            if state == STOP {
                break;
            }
        }
        (start, read)
    }

    /// Notes each token's last state and its end. Returns their number, and that of the bytes read.
    #[inline(never)]
    fn find_ends(
        &self,
        block: &[u8],
        state: &mut u16,
        ends: &mut [(u16, u16); BLOCK],
    ) -> (usize, usize) {
        let (mut count, mut now, mut len) = (0u8, *state, block.len());
        for (at, &byte) in block.iter().enumerate() {
            ends[usize::from(count)] = (now, at as u16);
            now = self.cells[usize::from(self.columns[usize::from(byte)])..][usize::from(now)];
            if now == STOP {
                len = at;
                break;
            }
            count += u8::from(now < self.start);
        }
        *state = now;
        (count.into(), len)
    }
}

/// The column of each byte, and a byte for each column after [`KIND`].
fn columns(dfa: &LexerData) -> ([u8; 256], Vec<u8>) {
    let (mut columns, mut by_class, mut samples) = ([STOP as u8; 256], [None; 256], Vec::new());
    for byte in 0..0x80 {
        let class = dfa.classes[usize::from(byte)];
        columns[usize::from(byte)] = *by_class[usize::from(class)].get_or_insert_with(|| {
            samples.push(byte);
            (KIND + samples.len()) as u8
        });
    }
    (columns, samples)
}

/// For each kind of token, whether its longest match is all there is to it.
fn usual_kinds(data: &TableData, rules: &TokenRules) -> Vec<bool> {
    let is_usual = |kind: TokenKind| {
        !rules.traits(kind).ends_batch
            && !rules.traits(kind).joins_lines
            && data.lookaround.exceptions.iter().all(|it| it.0 != kind)
            && data.lexing.delimited.iter().all(|it| it.kind != kind)
    };
    (0..data.tokens.len() as u16).map(TokenKind).map(is_usual).collect()
}
