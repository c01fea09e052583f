//! Runs all the literals and patterns side by side, which gives one DFA, and minimises that.

use lrmend::TokenKind;
use lrmend::raw::LexerData;
use regex_automata::util::primitives::StateID;
use rustc_hash::FxHashMap;

use super::Overlaps;
use super::pattern::Pattern;
use crate::automaton::minimize::{Transition, minimize};
use crate::limits;

/// A token that the bytes read so far may still become.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Thread {
    /// An index into the literals, and how many bytes have been read.
    Literal(usize, usize),
    /// An index into the patterns, and its state.
    Pattern(usize, StateID),
}

pub(super) struct Literal<'l> {
    pub kind: TokenKind,
    pub text: &'l [u8],
    pub is_caseless: bool,
}

impl Literal<'_> {
    /// The bytes that may stand for this one of the text.
    fn cases(&self, byte: u8) -> [u8; 2] {
        if self.is_caseless {
            [byte.to_ascii_lowercase(), byte.to_ascii_uppercase()]
        } else {
            [byte; 2]
        }
    }
}

pub(super) struct Product<'p> {
    pub literals: Vec<Literal<'p>>,
    /// The earlier one wins a tie.
    pub patterns: Vec<&'p Pattern>,
}

impl Product<'_> {
    /// `None` if the lexer is over a limit.
    pub fn build(&self, overlaps: &mut Overlaps) -> Option<LexerData> {
        let (classes, examples) = self.byte_classes();
        let literals = (0..self.literals.len()).map(|index| Thread::Literal(index, 0));
        let patterns = self.patterns.iter().enumerate();
        let patterns = patterns.map(|(index, pattern)| Thread::Pattern(index, pattern.start));
        let mut states: Vec<Vec<Thread>> = vec![literals.chain(patterns).collect()];
        let mut ids = FxHashMap::default();
        let (mut matches, mut transitions) = (Vec::new(), Vec::new());
        let (mut work, mut next) = (0, Vec::new());
        while let Some(threads) = states.get_mut(matches.len()).map(std::mem::take) {
            work += threads.len() * examples.len();
            if states.len() > limits::LEXER_STATES || work > limits::LEXER_WORK {
                return None;
            }
            let from = matches.len() as u32;
            // A match is never empty, even if a pattern allows that.
            matches.push(threads.iter().find_map(|&it| self.matched(it)).filter(|_| from > 0));
            self.note_overlaps(&threads, overlaps);
            for (label, &byte) in (0..).zip(&examples) {
                next.clear();
                for &thread in &threads {
                    if let Some(thread) = self.step(thread, byte) {
                        next.push(thread);
                    }
                }
                if next.is_empty() {
                    continue;
                }
                self.yield_to_opener(&mut next);
                let to = ids.get(&next).copied().unwrap_or_else(|| {
                    ids.insert(next.clone(), states.len() as u32);
                    states.push(next.clone());
                    states.len() as u32 - 1
                });
                transitions.push(Transition { from, label, to });
            }
        }
        Some(minimal(classes, examples.len(), &matches, transitions))
    }

    fn note_overlaps(&self, threads: &[Thread], overlaps: &mut Overlaps) {
        let mut matching = threads.iter().filter_map(|&it| Some((it, self.matched(it)?)));
        if let Some((Thread::Pattern(index, _), winner)) = matching.next()
            && self.patterns[index].is_open_ended
        {
            overlaps.extend(matching.map(|(_, loser)| (winner, loser)));
        }
    }

    /// Once an opener has matched, no plain pattern goes on.
    fn yield_to_opener(&self, threads: &mut Vec<Thread>) {
        let is_opener = |thread: Thread| match thread {
            Thread::Literal(..) => None,
            Thread::Pattern(index, _) => Some(self.patterns[index].is_opener),
        };
        if threads.iter().any(|&it| is_opener(it) == Some(true) && self.matched(it).is_some()) {
            threads.retain(|&it| is_opener(it) != Some(false));
        }
    }

    fn step(&self, thread: Thread, byte: u8) -> Option<Thread> {
        match thread {
            Thread::Literal(index, read) => {
                let literal = &self.literals[index];
                let [one, other] = literal.cases(*literal.text.get(read)?);
                (byte == one || byte == other).then_some(Thread::Literal(index, read + 1))
            }
            Thread::Pattern(index, state) => {
                Some(Thread::Pattern(index, self.patterns[index].next(state, byte)?))
            }
        }
    }

    fn matched(&self, thread: Thread) -> Option<TokenKind> {
        match thread {
            Thread::Literal(index, read) => {
                let literal = &self.literals[index];
                (read == literal.text.len()).then_some(literal.kind)
            }
            Thread::Pattern(index, state) => {
                let pattern = self.patterns[index];
                pattern.is_match(state).then_some(pattern.kind)
            }
        }
    }

    /// The class of each byte, and a byte of each class.
    fn byte_classes(&self) -> (Vec<u8>, Vec<u8>) {
        let mut in_literal = [false; 256];
        for literal in &self.literals {
            for byte in literal.text.iter().flat_map(|&byte| literal.cases(byte)) {
                in_literal[usize::from(byte)] = true;
            }
        }
        let (mut ids, mut examples) = (FxHashMap::default(), Vec::new());
        let class_of = |byte: u8| {
            let classes = self.patterns.iter().map(|it| it.dfa.byte_classes().get(byte));
            let key = (in_literal[usize::from(byte)].then_some(byte), classes.collect::<Vec<_>>());
            *ids.entry(key).or_insert_with(|| {
                examples.push(byte);
                (examples.len() - 1) as u8
            })
        };
        let classes = (0..=u8::MAX).map(class_of).collect();
        (classes, examples)
    }
}

/// State 0 of the arguments is the start.
fn minimal(
    classes: Vec<u8>,
    class_count: usize,
    matches: &[Option<TokenKind>],
    mut transitions: Vec<Transition>,
) -> LexerData {
    let is_live = can_reach_match(matches, &transitions);
    transitions.retain(|transition| is_live[transition.to as usize]);
    // The start is a class of its own, and the hopeless states join it there to be dropped.
    let class = |(state, token): (usize, &Option<TokenKind>)| match token {
        _ if state == 0 || !is_live[state] => 0,
        None => 1,
        Some(token) => 2 + u32::from(token.0),
    };
    let blocks = minimize(&matches.iter().enumerate().map(class).collect::<Vec<_>>(), &transitions);
    let mut numbers = vec![0_u16; matches.len()];
    let mut lexer = LexerData { classes, class_count: class_count as u16, ..LexerData::default() };
    lexer.matches.push(None);
    for state in (0..matches.len()).filter(|&state| state == 0 || is_live[state]) {
        let number = &mut numbers[blocks[state] as usize];
        if *number == 0 {
            *number = lexer.matches.len() as u16;
            lexer.matches.push(matches[state]);
        }
    }
    let number = |state: u32| numbers[blocks[state as usize] as usize];
    lexer.next = vec![0; lexer.matches.len() * class_count];
    for Transition { from, label, to } in transitions {
        lexer.next[usize::from(number(from)) * class_count + label as usize] = number(to);
    }
    lexer
}

fn can_reach_match(matches: &[Option<TokenKind>], transitions: &[Transition]) -> Vec<bool> {
    let mut sources = vec![Vec::new(); matches.len()];
    for transition in transitions {
        sources[transition.to as usize].push(transition.from as usize);
    }
    let mut is_live = vec![false; matches.len()];
    let mut pending: Vec<_> = (0..matches.len()).filter(|&s| matches[s].is_some()).collect();
    while let Some(state) = pending.pop() {
        if !std::mem::replace(&mut is_live[state], true) {
            pending.extend(&sources[state]);
        }
    }
    is_live
}
