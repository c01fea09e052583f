//! Turns part of an automaton into a pattern, and writes patterns in the notation.

use std::collections::{BTreeMap, BTreeSet};

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Repetition};
use rustc_hash::FxHashMap;

use super::automaton::{ScannerAutomaton, ScannerState, add_edge};
use crate::limits;

// A pattern can grow exponentially with the states that it is made from, and people have to read it.
const MOST_STATES: usize = 100;
const MOST_CLASSES: usize = 200;

/// Whether a state accepts, and its edges.
type StateRow = (bool, Vec<(ClassUnicodeRange, usize)>);

pub(super) struct Expressions<'e> {
    automaton: &'e ScannerAutomaton,
    /// The states with an edge to each.
    sources: Vec<Vec<usize>>,
    /// The steps that are left for all patterns together.
    work: usize,
}

impl<'e> Expressions<'e> {
    pub fn new(automaton: &'e ScannerAutomaton) -> Expressions<'e> {
        let mut sources = vec![Vec::new(); automaton.states.len()];
        for (from, state) in automaton.states.iter().enumerate() {
            state.edges.iter().for_each(|&(_, to)| sources[to].push(from));
        }
        Expressions { automaton, sources, work: limits::LEXER_WORK }
    }

    /// The pattern of the texts that lead to these states. `None` if it is too large.
    pub fn of(&mut self, accepting: &BTreeSet<usize>) -> Option<Hir> {
        let rows = self.live_rows(accepting)?;
        let rows = self.minimal(&rows).filter(|rows| rows.len() <= MOST_STATES)?;
        self.spend(rows.len() * MOST_CLASSES)?;
        without_states(&rows)
    }

    fn spend(&mut self, steps: usize) -> Option<()> {
        let left = self.work.checked_sub(steps);
        self.work = left.unwrap_or(0);
        left.map(drop)
    }

    /// The states that lead to an accepting one, numbered anew in their order.
    fn live_rows(&mut self, accepting: &BTreeSet<usize>) -> Option<Vec<StateRow>> {
        let (mut live, mut pending) = (BTreeSet::new(), Vec::from_iter(accepting.iter().copied()));
        while let Some(state) = pending.pop() {
            if live.insert(state) {
                self.spend(self.sources[state].len())?;
                pending.extend(&self.sources[state]);
            }
        }
        let numbers: FxHashMap<_, _> = live.iter().zip(0..).collect();
        let row = |id: &usize| {
            let ScannerState { edges, .. } = &self.automaton.states[*id];
            let edges = edges.iter().filter_map(|(range, to)| Some((*range, *numbers.get(to)?)));
            (accepting.contains(id), edges.collect())
        };
        Some(live.iter().map(row).collect())
    }

    /// Moore's algorithm, which needs no alphabet. The start stays the first state.
    fn minimal(&mut self, rows: &[StateRow]) -> Option<Vec<StateRow>> {
        let mut blocks = vec![0; rows.len()];
        loop {
            self.spend(rows.iter().map(|(_, edges)| 1 + edges.len()).sum())?;
            let (mut ids, mut merged) = (BTreeMap::new(), Vec::new());
            let block = |(accepts, edges): &StateRow| {
                let mut row = (*accepts, Vec::new());
                edges.iter().for_each(|&(range, to)| add_edge(&mut row.1, range, blocks[to]));
                *ids.entry(row).or_insert_with_key(|row| {
                    merged.push(row.clone());
                    merged.len() - 1
                })
            };
            let refined: Vec<_> = rows.iter().map(block).collect();
            if refined == blocks {
                return Some(merged);
            }
            blocks = refined;
        }
    }
}

/// State elimination: each state in turn gives way to edges that spell the paths through it.
fn without_states(rows: &[StateRow]) -> Option<Hir> {
    let (start, end) = (rows.len(), rows.len() + 1);
    // Each pattern comes with the number of its classes.
    let mut edges = BTreeMap::from([((start, 0), (Hir::empty(), 0))]);
    for (from, (accepts, ranges)) in rows.iter().enumerate() {
        let mut classes: BTreeMap<_, Vec<_>> = BTreeMap::new();
        ranges.iter().for_each(|&(range, to)| classes.entry(to).or_default().push(range));
        for (to, ranges) in classes {
            edges.insert((from, to), (Hir::class(Class::Unicode(ClassUnicode::new(ranges))), 1));
        }
        edges.extend(accepts.then(|| ((from, end), (Hir::empty(), 0))));
    }
    let mut left: BTreeSet<_> = (0..rows.len()).collect();
    while let Some(state) = least_crossed(&left, edges.keys()) {
        left.remove(&state);
        let (round, round_size) = edges.remove(&(state, state)).unwrap_or((Hir::empty(), 0));
        let entries: Vec<_> = edges.extract_if(.., |&(_, to), _| to == state).collect();
        let exits: Vec<_> = edges.extract_if(.., |&(from, _), _| from == state).collect();
        for ((from, _), (entry, entry_size)) in &entries {
            for ((_, to), (exit, exit_size)) in &exits {
                let mut path = Hir::concat(vec![then_any(entry, &round), exit.clone()]);
                let mut size = entry_size + round_size + exit_size;
                if let Some((other, other_size)) = edges.remove(&(*from, *to)) {
                    (path, size) = (either(other, path), size + other_size);
                }
                edges.insert((*from, *to), (path, size));
            }
            if edges.values().map(|&(_, size)| size).sum::<usize>() > MOST_CLASSES {
                return None;
            }
        }
    }
    edges.remove(&(start, end)).map(|(pattern, _)| pattern)
}

/// The last of the states with the fewest paths through them, which keeps the pattern short.
fn least_crossed<'k>(
    states: &BTreeSet<usize>,
    edges: impl Iterator<Item = &'k (usize, usize)>,
) -> Option<usize> {
    let (mut entries, mut exits) = ([0; MOST_STATES + 2], [0; MOST_STATES + 2]);
    for &(from, to) in edges.filter(|(from, to)| from != to) {
        exits[from] += 1;
        entries[to] += 1;
    }
    states.iter().rev().copied().min_by_key(|&state| entries[state] * exits[state])
}

/// `first` and then any number of `round`.
fn then_any(first: &Hir, round: &Hir) -> Hir {
    let (head, min) =
        parts(first).strip_suffix(parts(round)).map_or((parts(first), 0), |it| (it, 1));
    Hir::concat(head.iter().cloned().chain([repeated(round.clone(), min, None)]).collect())
}

fn either(one: Hir, other: Hir) -> Hir {
    let rest = match (one.kind(), other.kind()) {
        (HirKind::Empty, _) => other,
        (_, HirKind::Empty) => one,
        _ => return Hir::alternation(vec![one, other]),
    };
    match rest.kind() {
        HirKind::Repetition(it) if it.min <= 1 => repeated((*it.sub).clone(), 0, it.max),
        _ => repeated(rest, 0, Some(1)),
    }
}

fn repeated(sub: Hir, min: u32, max: Option<u32>) -> Hir {
    match sub.kind() {
        HirKind::Empty => sub,
        _ => Hir::repetition(Repetition { min, max, greedy: true, sub: Box::new(sub) }),
    }
}

fn parts(pattern: &Hir) -> &[Hir] {
    match pattern.kind() {
        HirKind::Concat(parts) => parts,
        _ => std::slice::from_ref(pattern),
    }
}

/// The text of a pattern that has just one, and whether it may be in any ASCII case.
pub(super) fn literal(pattern: &Hir) -> Option<(String, bool)> {
    let (mut text, mut has_fixed_letter, mut is_caseless) = (String::new(), false, false);
    for part in parts(pattern) {
        match part.kind() {
            HirKind::Literal(bytes) => {
                has_fixed_letter |= bytes.0.iter().any(u8::is_ascii_alphabetic);
                text.push_str(str::from_utf8(&bytes.0).ok()?);
            }
            HirKind::Class(class) => {
                let class = characters(class);
                let members: Vec<_> =
                    class.iter().flat_map(|it| it.start()..=it.end()).take(3).collect();
                let [upper, lower] = members[..] else { return None };
                text.push(upper.eq_ignore_ascii_case(&lower).then_some(lower)?);
                is_caseless = true;
            }
            _ => return None,
        }
    }
    (!(is_caseless && has_fixed_letter) && text.len() <= limits::WORD)
        .then_some((text, is_caseless))
}

/// The pattern as it stands between slashes. It must match only UTF-8.
pub(super) fn written(pattern: &Hir) -> String {
    let grouped = |it: &Hir| format!("({})", written(it));
    match pattern.kind() {
        HirKind::Literal(bytes) => String::from_utf8_lossy(&bytes.0)
            .chars()
            .map(|it| spelt(it, r"\/.+*?()|[]{}^$"))
            .collect(),
        HirKind::Class(class) => written_class(characters(class)),
        HirKind::Repetition(Repetition { min, max, sub, .. }) => {
            let is_atom = match sub.kind() {
                HirKind::Literal(bytes) => String::from_utf8_lossy(&bytes.0).chars().count() == 1,
                kind => matches!(kind, HirKind::Class(_)),
            };
            let suffix = match (*min, *max) {
                (0, None) => "*".to_owned(),
                (1, None) => "+".to_owned(),
                (0, Some(1)) => "?".to_owned(),
                (min, None) => format!("{{{min},}}"),
                (min, Some(max)) if min == max => format!("{{{min}}}"),
                (min, Some(max)) => format!("{{{min},{max}}}"),
            };
            (if is_atom { written(sub) } else { grouped(sub) }) + &suffix
        }
        HirKind::Concat(parts) => {
            let is_loose = |it: &Hir| matches!(it.kind(), HirKind::Alternation(_));
            parts.iter().map(|it| if is_loose(it) { grouped(it) } else { written(it) }).collect()
        }
        HirKind::Alternation(parts) => parts.iter().map(written).collect::<Vec<_>>().join("|"),
        HirKind::Empty | HirKind::Look(_) | HirKind::Capture(_) => String::new(),
    }
}

fn characters(class: &Class) -> ClassUnicode {
    match class {
        Class::Unicode(class) => class.clone(),
        Class::Bytes(class) => class.to_unicode_class().unwrap_or_else(ClassUnicode::empty),
    }
}

fn written_class(mut class: ClassUnicode) -> String {
    let ends = class.ranges().first().zip(class.ranges().last());
    let is_negated =
        ends.is_none_or(|(first, last)| first.start() == '\0' && last.end() == char::MAX);
    if is_negated {
        class.negate();
    }
    let member = |it| spelt(it, r"\/[]^-&~");
    let range = |it: &ClassUnicodeRange| match it.len() {
        1 | 2 => (it.start()..=it.end()).map(member).collect(),
        _ => format!("{}-{}", member(it.start()), member(it.end())),
    };
    match (is_negated, &*class.iter().map(range).collect::<String>()) {
        (true, "") => "(?s:.)".to_owned(),
        (true, r"\n") => ".".to_owned(),
        (true, members) => format!("[^{members}]"),
        (false, members) => format!("[{members}]"),
    }
}

fn spelt(character: char, marks: &str) -> String {
    match character {
        '\n' | '\r' | '\t' => character.escape_default().collect(),
        _ if marks.contains(character) => format!("\\{character}"),
        ' '..='~' => character.to_string(),
        _ => character.escape_unicode().collect(),
    }
}
