//! Turns an alternative with many options into a few rules, where multiplying out would give 2ⁿ
//! productions.
//!
//! The ways to spell the alternative are the paths of an automaton without loops. Each state of its
//! deterministic form becomes a rule for the rest of the alternative: `rest = symbol | symbol next`.
//! No such rule is empty and each recurs only on the right. So nothing is reduced before the
//! alternative's end, where the multiplied productions would be too, and no conflict is added.

use std::collections::{BTreeMap, BTreeSet};

use lrmend::raw::{MAX_CELLS, MAX_STATES, RuleId, Symbol, TableData};
use lrmend::{Precedence, TextRange};
use rustc_hash::{FxHashMap, FxHashSet};

use super::sequence::{Sequence, Sequences, single};
use super::{Expanded, Expander};
use crate::grammar::{Dialects, Origin, Part};
use crate::ids::Id;
use crate::limits;

/// An alternative with no more productions than this is always multiplied out.
const MAX_MULTIPLIED: usize = 256;

/// An alternative whose terms have been expanded.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct FoldKey {
    pub terms: Vec<Sequences>,
    pub level: Option<Precedence>,
    pub dialects: Dialects,
}

#[derive(Clone)]
pub(super) struct Folded {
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

/// Where some symbols lead.
#[derive(Default)]
struct Reached {
    places: BTreeSet<FoldPosition>,
    /// The ways in which the alternative can end here.
    ends: BTreeSet<Marks>,
    entered: FxHashSet<(usize, Marks)>,
}

impl Reached {
    /// Adds the beginnings of a term, and of those after it as long as they can be left out.
    fn enter(&mut self, terms: &[Sequences], term: usize, marks: Marks) {
        let mut pending = vec![(term, marks)];
        // Dialects can combine in too many ways. The caller then runs into its limit.
        while self.size() <= limits::EXPANSION_WORK
            && let Some((term, marks)) = pending.pop()
        {
            if !self.entered.insert((term, marks)) {
                continue;
            }
            self.ends.extend((term == terms.len()).then_some(marks));
            for (way, sequence) in terms.get(term).into_iter().flatten().enumerate() {
                let marks = (sequence.level.or(marks.0), sequence.dialects | marks.1);
                if sequence.parts.is_empty() {
                    pending.push((term + 1, marks));
                } else {
                    self.places.insert(FoldPosition { term, way, read: 0, marks });
                }
            }
        }
    }

    fn size(&self) -> usize {
        self.places.len() + self.entered.len()
    }
}

/// The rules that one alternative has become so far.
#[derive(Default)]
struct Rests {
    ids: FxHashMap<Rest, RuleId>,
    all: Vec<(Rest, RuleId)>,
}

impl Expander<'_> {
    pub(super) fn fold(&mut self, key: FoldKey, range: TextRange) -> Expanded<Sequences> {
        if let Some(Folded { expansion, rules }) = self.folds.get(&key).cloned() {
            rules.into_iter().for_each(|rule| self.share(rule));
            return Ok(expansion);
        }
        let (mut start, mut rests) = (Reached::default(), Rests::default());
        start.enter(&key.terms, 0, (None, key.dialects));
        self.spend(start.size(), range)?;
        let first = Rest { places: start.places, level: None };
        let mut expansion = self.continuations(&key, &first, &mut rests, range)?;
        let empty = |(level, dialects): Marks| Sequence {
            parts: Vec::new(),
            level: key.level.or(level),
            dialects,
        };
        expansion.extend(start.ends.into_iter().map(empty));
        let mut rules = Vec::new();
        while let Some((rest, rule)) = rests.all.get(rules.len()).cloned() {
            for sequence in self.continuations(&key, &rest, &mut rests, range)? {
                self.add_production(rule, sequence, None, range)?;
            }
            rules.push(rule);
        }
        self.folds.insert(key, Folded { expansion: expansion.clone(), rules });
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
        let mut steps: BTreeMap<_, (Part, Reached)> = BTreeMap::new();
        for &place in &rest.places {
            let parts = &key.terms[place.term][place.way].parts;
            let part = &parts[place.read];
            let step = steps.entry((part.symbol, part.guard));
            let (kept, reached) = step.or_insert_with(|| (part.clone(), Reached::default()));
            kept.prefers_shift |= part.prefers_shift;
            let size = reached.size();
            if place.read + 1 < parts.len() {
                reached.places.insert(FoldPosition { read: place.read + 1, ..place });
            } else {
                reached.enter(&key.terms, place.term + 1, place.marks);
            }
            self.spend(1 + reached.size() - size, range)?;
        }
        let mut expansion = Vec::new();
        for (part, Reached { places, ends, .. }) in steps.into_values() {
            let level = match part.symbol {
                Symbol::Token(token) if self.grammar.runtime_tokens.contains(token.index()) => None,
                Symbol::Token(token) => {
                    self.grammar.data.tokens[token.index()].precedence.or(rest.level)
                }
                Symbol::Rule(_) => rest.level,
            };
            for (own, dialects) in ends {
                let level = key.level.or(own).or(level);
                expansion.push(Sequence { parts: vec![part.clone()], level, dialects });
            }
            if !places.is_empty() {
                let rule = self.rest_rule(Rest { places, level }, rests, range)?;
                let mut sequence = single(Symbol::Rule(rule));
                sequence.parts.insert(0, part);
                expansion.push(sequence);
            }
        }
        Ok(expansion)
    }

    fn rest_rule(&mut self, rest: Rest, rests: &mut Rests, range: TextRange) -> Expanded<RuleId> {
        if let Some(&rule) = rests.ids.get(&rest) {
            return Ok(rule);
        }
        let name =
            format!("{}…{}", self.file.rules[self.owner].name.text, self.grammar.data.rules.len());
        let rule = self.add_rule(name, None, Origin::Rest, range)?;
        rests.ids.insert(rest.clone(), rule);
        rests.all.push((rest, rule));
        Ok(rule)
    }
}
