//! The automaton of the token patterns, rearranged to run on from one token into the next.
//!
//! A lexer that stops after each token has the processor mispredict each stop, and wait for each
//! state before it can look up the next. This automaton never stops, so it can run over several
//! stretches of a text at once. It knows only the usual tokens: those that end where it does, of
//! which nothing else is declared, and whose pattern takes all characters outside ASCII alike.

use super::TokenKind;
use super::characters::{CONTINUATIONS, Characters, LEADS};
use super::raw::{LexerData, TableData};
use super::token_rules::TokenRules;

/// The index of a row's first cell. It fits in 16 bits, but widening it would delay each step.
pub(crate) type State = usize;

/// States that find no room are left out.
const CELLS: usize = 1 << u16::BITS;
/// In these columns, a row has the kind of the token that ends in its state, and whether that is trivia.
const KIND: usize = 0;
const IS_TRIVIA: usize = 1;
/// The columns of a character's later bytes, of the first bytes outside ASCII, and the first for ASCII.
const CONTINUATION: usize = 2;
const OTHER: usize = 3;
const PUNCTUATION: usize = 4;
const ASCII: usize = 5;
/// It has a column of its own, since some patterns end at the spaces and line breaks that it starts.
const PUNCTUATION_LEAD: u8 = 0xe2;

#[derive(Debug)]
pub(crate) struct BatchLexer {
    columns: [u8; 256],
    /// Long enough for any state and column, so that no index needs a check.
    cells: Box<[u16; CELLS + 256]>,
    start: u16,
}

impl BatchLexer {
    /// The kind of all tokens that are not usual. No pattern gives it.
    pub(crate) const UNUSUAL: TokenKind = TokenKind::END;

    pub(super) fn new(data: &TableData, rules: &TokenRules) -> Option<BatchLexer> {
        // It does not know where lines start.
        let dfa = data.lexer.as_ref().filter(|_| data.lookaround.line_start.is_none())?;
        let (columns, samples) = columns(dfa);
        let width = ASCII + samples.len();
        let is_usual = usual_kinds(data, rules);
        let mut cells: Box<[u16; CELLS + 256]> = vec![0; CELLS + 256].try_into().ok()?;

        // The DFA's state for each row: one for each first byte, the start, and the rest.
        let mut states: Vec<u16> =
            samples.iter().map(|&it| dfa.step(LexerData::START, it)).collect();
        let start = (states.len() * width) as u16;
        let mut rows = vec![start; dfa.matches.len()];
        states.push(LexerData::DEAD);
        let (mut row, mut characters) = (0, Characters::new(dfa));
        while let Some(&state) = states.get(row) {
            let cells = &mut cells[row * width..][..width];
            let is_live =
                |kind: &TokenKind| state != LexerData::DEAD && is_usual[usize::from(kind.0)];
            let kind = dfa.matched(state).filter(is_live).unwrap_or(Self::UNUSUAL);
            let is_trivia = data.tokens[usize::from(kind.0)].is_trivia;
            (cells[KIND], cells[IS_TRIVIA]) = (kind.0, is_trivia.into());
            cells[CONTINUATION] = start.max((row * width) as u16);
            let mut row_of = |next: u16| {
                let known = &mut rows[usize::from(next)];
                if *known == start && (states.len() + 1) * width <= CELLS {
                    *known = (states.len() * width) as u16;
                    states.push(next);
                }
                *known
            };
            let step = |byte| Some(dfa.step(state, byte)).filter(|_| state != LexerData::DEAD);
            for (nth, &byte) in samples.iter().enumerate() {
                let next = step(byte).filter(|&it| it != LexerData::DEAD);
                cells[ASCII + nth] = next.map_or((nth * width) as u16, &mut row_of);
            }
            for (column, is_punctuation) in [(OTHER, false), (PUNCTUATION, true)] {
                let leads = LEADS.filter(|&it| (it == PUNCTUATION_LEAD) == is_punctuation);
                let next = characters.after(state, leads).filter(|_| state != LexerData::DEAD);
                cells[column] = next.map_or(start, &mut row_of);
            }
            row += 1;
        }
        Some(BatchLexer { columns, cells, start })
    }

    /// The state before a token. A token that ends in it is unusual.
    #[inline(always)]
    pub(crate) fn start(&self) -> State {
        self.start.into()
    }

    #[inline(always)]
    pub(crate) fn step(&self, state: State, byte: u8) -> State {
        self.cells[usize::from(self.columns[usize::from(byte)])..][state % CELLS].into()
    }

    /// Whether the byte that has led to this state is the first of a token.
    #[inline(always)]
    pub(crate) fn is_first(&self, state: State) -> bool {
        (state as u16) < self.start
    }

    /// The token that ends in this state, and whether it is trivia.
    #[inline(always)]
    pub(crate) fn token(&self, state: State) -> (TokenKind, bool) {
        let row = &self.cells[state % CELLS..];
        (TokenKind(row[KIND]), row[IS_TRIVIA] != 0)
    }
}

/// The column of each byte, and a byte for each column from [`ASCII`] on.
fn columns(dfa: &LexerData) -> ([u8; 256], Vec<u8>) {
    let (mut columns, mut by_class, mut samples) = ([OTHER as u8; 256], [None; 256], Vec::new());
    CONTINUATIONS.for_each(|byte| columns[usize::from(byte)] = CONTINUATION as u8);
    columns[usize::from(PUNCTUATION_LEAD)] = PUNCTUATION as u8;
    for byte in 0..0x80 {
        let class = dfa.classes[usize::from(byte)];
        columns[usize::from(byte)] = *by_class[usize::from(class)].get_or_insert_with(|| {
            samples.push(byte);
            (ASCII + samples.len() - 1) as u8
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
