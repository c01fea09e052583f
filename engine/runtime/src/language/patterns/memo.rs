//! What long scans have come to. A later scan that meets one of them takes its result, which keeps
//! lexing linear in spite of the longest-match rule (Reps, 1998), and of tokens that are
//! lexed ahead and then not taken.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::batch::Batch;
use crate::TokenKind;
use crate::raw::LexerData;

/// Scans that run on past their last match are remembered at offsets this far apart.
const NEAR: usize = 64;
/// So are all scans of this length, as their text may be lexed again for a path.
pub(super) const FAR: usize = 16 * NEAR;

/// How far an automaton has got.
#[derive(Clone, Copy, Debug)]
pub(super) struct Run {
    pub(super) longest: Option<(TokenKind, usize)>,
    pub(super) state: u16,
    pub(super) end: usize,
}

impl Run {
    /// Reads on, and returns whether it has come to the end of `bytes`.
    #[inline(always)]
    fn advance(&mut self, dfa: &LexerData, bytes: &[u8]) -> bool {
        while let Some(next) = bytes.get(self.end).map(|&byte| dfa.step(self.state, byte)) {
            if next == LexerData::DEAD {
                return false;
            }
            (self.state, self.end) = (next, self.end + 1);
            if let Some(kind) = dfa.matched(next) {
                self.longest = Some((kind, self.end));
            }
        }
        true
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Memo {
    /// By automaton, state and offset.
    runs: FxHashMap<(u16, u16, usize), Run>,
    /// For a kind of token and its closer, a stretch of text before the next such closer, if any.
    pub(super) closers: FxHashMap<(TokenKind, String), (Range<usize>, Option<usize>)>,
    /// By the range of its opener, the end of a token that nests, or how many levels stay open.
    pub(super) nests: FxHashMap<(TokenKind, Range<usize>), Result<usize, usize>>,
    pub(super) batch: Option<Box<Batch>>,
}

impl Memo {
    /// Runs an automaton from `start` for as long as it can. `which` tells the automata apart.
    #[inline(always)]
    pub(super) fn run(&mut self, dfa: &LexerData, which: u16, bytes: &[u8], start: usize) -> Run {
        let mut run = Run { longest: None, state: LexerData::START, end: start };
        let pause = bytes.len().min((start / NEAR + 2) * NEAR);
        match run.advance(dfa, &bytes[..pause]) && pause < bytes.len() {
            true => self.run_on(dfa, which, bytes, run),
            false => run,
        }
    }

    #[inline(never)]
    fn run_on(&mut self, dfa: &LexerData, which: u16, bytes: &[u8], mut first: Run) -> Run {
        let step = |run: &mut Run| {
            run.advance(dfa, &bytes[..bytes.len().min(run.end + NEAR)]) && run.end < bytes.len()
        };
        let mut run = first;
        let (met, whole) = loop {
            if let Some(&known) = self.runs.get(&(which, run.state, run.end)) {
                break (run.end, Run { longest: known.longest.or(run.longest), ..known });
            } else if !step(&mut run) {
                break (run.end, run);
            }
        };
        let matched = whole.longest.map_or(0, |(_, end)| end);
        if met - first.end > FAR || whole.end - matched > NEAR {
            while first.end < met {
                if first.end > matched || first.end.is_multiple_of(FAR) {
                    let longest = whole.longest.filter(|_| matched > first.end);
                    self.runs.insert((which, first.state, first.end), Run { longest, ..whole });
                }
                step(&mut first);
            }
        }
        whole
    }
}
