//! Runs all rules side by side as flex does, and reads the result character by character.

use regex_automata::dfa::{Automaton as _, StartKind, dense};
use regex_automata::nfa::thompson;
use regex_automata::util::primitives::StateID;
use regex_automata::util::start;
use regex_automata::{Anchored, MatchKind};
use regex_syntax::hir::{ClassUnicodeRange, Hir};
use regex_syntax::utf8::{Utf8Range, Utf8Sequence, Utf8Sequences};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Rule;
use super::action::Effect;
use crate::limits;
use crate::yacc::scanner::SymbolSpelling;

/// The first state is the start, and no edge leads back to it.
pub(super) struct ScannerAutomaton {
    pub states: Vec<ScannerState>,
    /// Once flex has stopped inside a character, it skips the rest of that and no more.
    pub skips_rest_of_character: bool,
}

/// Stands for the texts that lead to it. Rules are named by their indices.
#[derive(Default)]
pub(super) struct ScannerState {
    /// The rule that flex takes if this is its longest match, and what comes of it.
    pub winner: Option<(usize, Effect)>,
    /// The rule that matches up to the middle of the last character, if none takes all of it.
    pub cut: Option<usize>,
    /// The rules whose [`Rule::characters`] match.
    pub matches: Vec<usize>,
    /// In the order of their characters.
    pub edges: Vec<(ClassUnicodeRange, usize)>,
}

/// All that a state and those after it depend on.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct StateKey {
    step: ByteStep,
    /// The first character, if the grammar has it as a literal.
    first: Option<char>,
    /// The rule of the longest match so far, if it ends the input.
    ended: Option<usize>,
}

/// Where the bytes of a character lead.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct ByteStep {
    state: StateID,
    /// As [`ScannerState::cut`].
    cut: Option<usize>,
}

impl ScannerAutomaton {
    /// `None` if it is over a limit.
    pub fn new(rules: &[Rule<'_>], literals: &FxHashSet<String>) -> Option<ScannerAutomaton> {
        let bytes = ByteAutomaton::new(rules)?;
        let state = bytes.dfa.start_state(&start::Config::new().anchored(Anchored::Yes)).ok()?;
        let mut keys =
            vec![StateKey { step: ByteStep { state, cut: None }, first: None, ended: None }];
        let (mut states, mut ids, mut work) = (Vec::new(), FxHashMap::default(), 0);
        while let Some(&key) = keys.get(states.len()) {
            // A match is never empty, even if a pattern allows that.
            let is_start = states.is_empty();
            let mut state = if is_start { ScannerState::default() } else { bytes.state(key) };
            let ended = state.winner.as_ref().filter(|it| it.1 == Effect::Ends).map(|it| it.0);
            for (range, step) in bytes.steps(key.step.state) {
                work += 1;
                if bytes.dfa.is_dead_state(step.state) && step.cut.or(ended).is_none() {
                    continue;
                }
                let literal = |it: &char| literals.contains(&it.to_string());
                let first = if is_start { Some(range.start()).filter(literal) } else { key.first };
                let next = StateKey { step, first: first.filter(char::is_ascii), ended };
                let target = *ids.entry(next).or_insert_with(|| {
                    keys.push(next);
                    keys.len() - 1
                });
                add_edge(&mut state.edges, range, target);
            }
            states.push(state);
            if keys.len() > limits::LEXER_STATES || work > limits::LEXER_WORK {
                return None;
            }
        }
        let skips_rest_of_character = (0x80..=0xbf).all(|byte| bytes.skips_alone(state, byte));
        Some(ScannerAutomaton { states, skips_rest_of_character })
    }

    /// The rule that flex takes for exactly this text, and what comes of it.
    pub fn winner(&self, text: &str) -> Option<&(usize, Effect)> {
        let state = text.chars().try_fold(&self.states[0], |state, character| {
            let is_on = |it: &ClassUnicodeRange| (it.start()..=it.end()).contains(&character);
            state.edges.iter().find(|edge| is_on(&edge.0)).map(|edge| &self.states[edge.1])
        });
        state?.winner.as_ref()
    }

    /// An ASCII character that is no match by itself, and a printable one if there is any.
    pub fn unmatched(&self) -> Option<char> {
        ('!'..='~')
            .chain(['\n'])
            .chain('\0'..='\x7f')
            .find(|it| self.winner(&it.to_string()).is_none())
    }
}

/// Joins a range to the last edge if that ends just before it and has the same target.
pub(super) fn add_edge(
    edges: &mut Vec<(ClassUnicodeRange, usize)>,
    range: ClassUnicodeRange,
    target: usize,
) {
    match edges.last_mut() {
        Some((last, to)) if *to == target && (last.end()..range.start()).nth(1).is_none() => {
            *last = ClassUnicodeRange::new(last.start(), range.end());
        }
        _ => edges.push((range, target)),
    }
}

/// Has two patterns for each rule: its [`Rule::bytes`], and then its [`Rule::characters`].
struct ByteAutomaton<'b> {
    rules: &'b [Rule<'b>],
    dfa: dense::DFA<Vec<u32>>,
    /// The encodings of all characters beyond ASCII, in order.
    encodings: Vec<Utf8Sequence>,
}

impl<'b> ByteAutomaton<'b> {
    fn new(rules: &'b [Rule<'b>]) -> Option<ByteAutomaton<'b>> {
        let (limit, nothing) = (Some(limits::ALL_PATTERN_BYTES), Hir::fail());
        let both = |it: &'b Rule<'b>| [Some(&it.bytes), it.characters.as_ref()];
        let patterns: Vec<_> =
            rules.iter().flat_map(both).map(|it| it.unwrap_or(&nothing)).collect();
        let config = thompson::Config::new().which_captures(thompson::WhichCaptures::None);
        let mut compiler = thompson::Compiler::new();
        compiler.configure(config.utf8(false).nfa_size_limit(Some(limits::PATTERN_BYTES)));
        let nfa = compiler.build_many_from_hir(&patterns).ok()?;
        let config = dense::Config::new()
            .match_kind(MatchKind::All)
            .start_kind(StartKind::Anchored)
            .accelerate(false)
            .dfa_size_limit(limit)
            .determinize_size_limit(limit);
        let dfa = dense::Builder::new().configure(config).build_from_nfa(&nfa).ok()?;
        let encodings = Utf8Sequences::new('\u{80}', char::MAX).collect();
        Some(ByteAutomaton { rules, dfa, encodings })
    }

    /// The patterns that match the bytes which led to `state`. The DFA reports them one step late.
    fn patterns(&self, state: StateID) -> impl Iterator<Item = usize> {
        let end = self.dfa.next_eoi_state(state);
        let count = if self.dfa.is_match_state(end) { self.dfa.match_len(end) } else { 0 };
        (0..count).map(move |index| self.dfa.match_pattern(end, index).as_usize())
    }

    fn first_rule(&self, state: StateID) -> Option<usize> {
        self.patterns(state).filter(|it| it % 2 == 0).min().map(|it| it / 2)
    }

    /// Whether a match that starts with this byte is always that byte alone, and is skipped.
    fn skips_alone(&self, start: StateID, byte: u8) -> bool {
        let next = |state| (0..=u8::MAX).map(move |byte| self.dfa.next_state(state, byte));
        let state = self.dfa.next_state(start, byte);
        let is_hopeless =
            |it| self.first_rule(it).is_none() && next(it).all(|it| self.dfa.is_dead_state(it));
        self.first_rule(state).is_some_and(|rule| self.rules[rule].effect == Effect::Skips)
            && next(state).collect::<FxHashSet<_>>().into_iter().all(is_hopeless)
    }

    /// Leaves out the edges.
    fn state(
        &self,
        StateKey { step: ByteStep { state, cut }, first, ended }: StateKey,
    ) -> ScannerState {
        let matches: Vec<_> =
            self.patterns(state).filter(|it| it % 2 == 1).map(|it| it / 2).collect();
        // A rule that would take any byte of a character takes the whole of it instead.
        let rule = self.first_rule(state).or(cut.filter(|it| matches.contains(it))).or(ended);
        let effect = |rule: usize| match (&self.rules[rule].effect, first) {
            (Effect::ReturnsFirstCharacter, Some(it)) => {
                Effect::Returns(SymbolSpelling::Char(it.into()))
            }
            (Effect::ReturnsFirstCharacter, None) => Effect::Fails,
            (effect, _) => effect.clone(),
        };
        ScannerState {
            winner: rule.map(|rule| (rule, effect(rule))),
            cut,
            matches,
            edges: Vec::new(),
        }
    }

    /// Where each character leads. Those of ASCII come one by one.
    fn steps(&self, state: StateID) -> Vec<(ClassUnicodeRange, ByteStep)> {
        let ascii = ('\0'..='\x7f').map(|it| {
            let state = self.dfa.next_state(state, it as u8);
            (ClassUnicodeRange::new(it, it), ByteStep { state, cut: None })
        });
        let (mut steps, mut characters) = (ascii.collect::<Vec<_>>(), '\u{80}'..=char::MAX);
        let from = ByteStep { state, cut: None };
        for (count, step) in self.encodings.iter().flat_map(|it| self.runs(from, it.as_slice())) {
            let ends = characters.clone().next().zip(characters.nth(count - 1));
            steps.extend(ends.map(|(first, last)| (ClassUnicodeRange::new(first, last), step)));
        }
        steps
    }

    /// Where the byte sequences within `ranges` lead, in order: how many in a row, and to what.
    fn runs(&self, from: ByteStep, ranges: &[Utf8Range]) -> Vec<(usize, ByteStep)> {
        let Some((range, rest)) =
            ranges.split_first().filter(|_| !self.dfa.is_dead_state(from.state))
        else {
            return vec![(ranges.iter().map(|it| (it.start..=it.end).len()).product(), from)];
        };
        let states = (range.start..=range.end).map(|byte| self.dfa.next_state(from.state, byte));
        let mut runs: Vec<(usize, ByteStep)> = Vec::new();
        for same in states.collect::<Vec<_>>().chunk_by(PartialEq::eq) {
            let cut = match self.first_rule(same[0]) {
                Some(rule) => (!rest.is_empty()).then_some(rule),
                None => from.cut,
            };
            let inner = match *self.runs(ByteStep { state: same[0], cut }, rest) {
                [(count, step)] => vec![(count * same.len(), step)],
                ref several => several.repeat(same.len()),
            };
            for (count, step) in inner {
                match runs.last_mut() {
                    Some(last) if last.1 == step => last.0 += count,
                    _ => runs.push((count, step)),
                }
            }
        }
        runs
    }
}
