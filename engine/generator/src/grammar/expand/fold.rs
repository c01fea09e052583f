//! Turns an alternative with many options into a few rules, where multiplying out would give 2ⁿ
//! productions.
//!
//! The ways to spell the alternative are the paths of an automaton without loops. Each state of its
//! deterministic form becomes a rule for the rest of the alternative: `rest = symbol | symbol next`.
//! No such rule is empty and each recurs only on the right. So nothing is reduced before the
//! alternative's end, where the multiplied productions would be too, and no conflict is added.
//!
//! In `(a:X 'p')? (b:X 'q')?` the field of `X` depends on what follows it. A production then goes on,
//! without a rule for the rest, until its symbols' fields are certain.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use lrmend::raw::{MAX_CELLS, MAX_STATES, RuleId, Symbol, TableData};
use lrmend::{Precedence, TextRange};
use rustc_hash::{FxHashMap, FxHashSet};

use super::fields::{RuleVariant, fields_of};
use super::sequence::{Sequence, Sequences};
use super::{Expanded, Expander};
use crate::grammar::fields::FieldsId;
use crate::grammar::{Dialects, Part, RuleOrigin};
use crate::ids::Id;
use crate::limits;

/// An alternative with no more productions than this is always multiplied out.
const MAX_MULTIPLIED: usize = 256;

/// An alternative whose terms have been expanded.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct FoldKey {
    pub terms: Vec<Sequences>,
    pub level: Option<Precedence>,
    pub dialects: Dialects,
}

/// The alternatives that have been folded.
#[derive(Default)]
pub(super) struct Folds {
    /// Alternatives that differ only in their labels share these rules.
    rules: FxHashMap<FoldKey, FxHashMap<Rest, RuleId>>,
    done: FxHashMap<(FoldKey, Vec<FieldsId>), Folded>,
}

#[derive(Clone)]
struct Folded {
    expansion: Sequences,
    rules: Vec<RuleId>,
}

pub(super) fn is_worthwhile(terms: &[Sequences]) -> bool {
    let product = terms.iter().map(Vec::len).fold(1, usize::saturating_mul);
    product > MAX_MULTIPLIED.max(2 * terms.iter().map(Vec::len).sum::<usize>())
}

/// Whether the productions of one rule start in more ways than a table can have states.
pub(super) fn has_too_many_states(data: &TableData) -> bool {
    let limit = MAX_STATES.min(MAX_CELLS / (data.tokens.len() + data.rules.len()));
    if data.productions.iter().map(|it| it.symbols.len()).sum::<usize>() <= limit {
        return false;
    }
    let mut prefixes = vec![FxHashMap::default(); data.rules.len()];
    for production in &data.productions {
        let (prefixes, mut prefix) = (&mut prefixes[production.rule.index()], 0);
        for &symbol in &production.symbols {
            let fresh = prefixes.len() + 1;
            prefix = *prefixes.entry((prefix, symbol)).or_insert(fresh);
        }
    }
    prefixes.iter().any(|prefixes| prefixes.len() > limit)
}

/// What the terms that have been passed say about the whole alternative.
type Marks = (Option<Precedence>, Dialects);

/// A place before a symbol: the term, the way to spell it, and the symbols of that way before it.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct FoldPosition {
    term: usize,
    way: usize,
    read: usize,
    marks: Marks,
}

/// A state of the deterministic automaton.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Rest {
    places: BTreeSet<FoldPosition>,
    /// That of the last token with a level, which the production that ends the alternative takes.
    level: Option<Precedence>,
}

/// Where some symbols lead. Each place comes with those symbols as the first way to it wrote them.
#[derive(Default)]
struct Reached {
    places: BTreeMap<FoldPosition, Vec<Part>>,
    /// The ways in which the alternative can end here.
    ends: BTreeMap<Marks, Vec<Part>>,
    entered: FxHashSet<(usize, Marks)>,
}

impl Reached {
    /// Adds the beginnings of a term, and of those after it as long as they can be left out.
    fn enter(&mut self, terms: &[Sequences], term: usize, marks: Marks, parts: &[Part]) {
        let mut pending = vec![(term, marks)];
        // Dialects can combine in too many ways. The caller then runs into its limit.
        while self.size() <= limits::EXPANSION_WORK
            && let Some((term, marks)) = pending.pop()
        {
            if !self.entered.insert((term, marks)) {
                continue;
            }
            self.ends.extend((term == terms.len()).then(|| (marks, parts.to_vec())));
            for (way, sequence) in terms.get(term).into_iter().flatten().enumerate() {
                let marks = (sequence.level.or(marks.0), sequence.dialects | marks.1);
                if sequence.parts.is_empty() {
                    pending.push((term + 1, marks));
                } else {
                    let place = FoldPosition { term, way, read: 0, marks };
                    self.places.entry(place).or_insert_with(|| parts.to_vec());
                }
            }
        }
    }

    fn size(&self) -> usize {
        self.places.len() + self.entered.len()
    }

    /// The symbols that have been read, if all places agree on their fields.
    fn agreed_parts(&self) -> Option<&[Part]> {
        let first = self.places.values().next()?;
        let agrees = |parts: &Vec<Part>| parts.iter().zip(first).all(|(a, b)| a.fields == b.fields);
        self.places.values().all(agrees).then_some(first)
    }
}

/// The rules that one alternative has become so far.
struct Rests {
    ids: FxHashMap<Rest, RuleId>,
    /// The variant of each rule that has this alternative's labels.
    variants: FxHashMap<RuleId, RuleVariant>,
    all: Vec<(Rest, RuleVariant)>,
}

impl Expander<'_> {
    pub(super) fn fold(&mut self, key: FoldKey, range: TextRange) -> Expanded<Sequences> {
        let labelled_key = (key.clone(), fields_of(key.terms.iter().flatten()));
        if let Some(Folded { expansion, rules }) = self.folds.done.get(&labelled_key).cloned() {
            rules.into_iter().for_each(|rule| self.share(rule));
            return Ok(expansion);
        }
        let ids = self.folds.rules.remove(&key).unwrap_or_default();
        let mut rests = Rests { ids, variants: FxHashMap::default(), all: Vec::new() };
        let mut start = Reached::default();
        start.enter(&key.terms, 0, (None, key.dialects), &[]);
        self.spend(start.size(), range)?;
        let first = Rest { places: start.places.into_keys().collect(), level: None };
        let mut expansion = self.continuations(&key, &first, &mut rests, range)?;
        let empty = |(level, dialects): Marks| Sequence {
            parts: Vec::new(),
            level: key.level.or(level),
            dialects,
        };
        expansion.extend(start.ends.into_keys().map(empty));
        let mut rules = Vec::new();
        while let Some((rest, variant)) = rests.all.get(rules.len()).cloned() {
            for sequence in self.continuations(&key, &rest, &mut rests, range)? {
                self.add_production(variant, sequence, None, range)?;
            }
            rules.push(variant.rule);
        }
        self.folds.rules.insert(key, rests.ids);
        self.folds.done.insert(labelled_key, Folded { expansion: expansion.clone(), rules });
        Ok(expansion)
    }

    /// Each symbol that can come next: alone if it ends the alternative, and with the rest after it.
    fn continuations(
        &mut self,
        key: &FoldKey,
        rest: &Rest,
        rests: &mut Rests,
        range: TextRange,
    ) -> Expanded<Sequences> {
        let mut expansion = Vec::new();
        let places = rest.places.iter().map(|&place| (place, Vec::new())).collect();
        let mut open = VecDeque::from([(places, rest.level)]);
        while let Some((places, earlier)) = open.pop_front() {
            for (symbol, reached) in self.next_symbols(key, places, range)? {
                let level = match symbol {
                    Symbol::Token(it) if self.grammar.runtime_tokens.contains(it.index()) => None,
                    Symbol::Token(it) => {
                        self.grammar.data.tokens[it.index()].precedence.or(earlier)
                    }
                    Symbol::Rule(_) => earlier,
                };
                for (&(own, dialects), parts) in &reached.ends {
                    let level = key.level.or(own).or(level);
                    expansion.push(Sequence { parts: parts.clone(), level, dialects });
                }
                if let Some(parts) = reached.agreed_parts() {
                    let places = reached.places.keys().copied().collect();
                    let variant = self.rest_rule(Rest { places, level }, rests, range)?;
                    let mut sequence = self.use_of(variant);
                    sequence.parts.splice(..0, parts.iter().cloned());
                    expansion.push(sequence);
                } else if !reached.places.is_empty() {
                    open.push_back((reached.places, level));
                }
            }
        }
        Ok(expansion)
    }

    /// Each symbol that can be read at some of the places, and where it leads.
    fn next_symbols(
        &mut self,
        key: &FoldKey,
        places: BTreeMap<FoldPosition, Vec<Part>>,
        range: TextRange,
    ) -> Expanded<Vec<(Symbol, Reached)>> {
        let way = |place: &FoldPosition| &key.terms[place.term][place.way].parts;
        let next = places.keys().map(|place| &way(place)[place.read]);
        let preferred: FxHashSet<_> =
            next.filter(|it| it.prefers_shift).map(|it| (it.symbol, it.guard)).collect();
        let mut steps: BTreeMap<_, Reached> = BTreeMap::new();
        for (place, mut parts) in places {
            let part = &way(&place)[place.read];
            let step = (part.symbol, part.guard);
            parts.push(Part { prefers_shift: preferred.contains(&step), ..part.clone() });
            let reached = steps.entry(step).or_default();
            let (size, length) = (reached.size(), parts.len());
            if place.read + 1 < way(&place).len() {
                reached.places.insert(FoldPosition { read: place.read + 1, ..place }, parts);
            } else {
                reached.enter(&key.terms, place.term + 1, place.marks, &parts);
            }
            self.spend((1 + reached.size() - size) * length, range)?;
        }
        Ok(steps.into_iter().map(|((symbol, _), reached)| (symbol, reached)).collect())
    }

    fn rest_rule(
        &mut self,
        rest: Rest,
        rests: &mut Rests,
        range: TextRange,
    ) -> Expanded<RuleVariant> {
        let rule = match rests.ids.get(&rest) {
            Some(&rule) => rule,
            None => {
                let owner = &self.file.rules[self.owner].name.text;
                let name = format!("{owner}…{}", self.grammar.data.rules.len());
                let rule = self.add_rule(name, None, RuleOrigin::Rest, range)?;
                rests.ids.insert(rest.clone(), rule);
                rule
            }
        };
        Ok(*rests.variants.entry(rule).or_insert_with(|| {
            let variant = self.new_variant(rule);
            self.share(rule);
            rests.all.push((rest, variant));
            variant
        }))
    }
}
