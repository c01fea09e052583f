//! Finds short inputs that show a conflict.
//!
//! Two parsers read the shortest way to the conflict, and each takes one of its actions. They then
//! read the same symbols and reduce as they please. If their stacks become equal, the symbols have
//! two derivations. Ambiguity is undecidable, so the search is bounded; when it fails, each parser
//! goes on alone.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};
use std::rc::Rc;

use lrmend::raw::{Item, Symbol};
use lrmend::{ProductionId, TokenKind};
use rustc_hash::FxHashSet;

use crate::automaton::subset::CoreId;
use crate::grammar::Origin;
use crate::ids::Id;
use crate::lr::{Automaton, Conflict};

/// The stack entries that one search may copy.
const BUDGET: usize = 400_000;
const DOT: &str = "•";

pub(super) enum Examples {
    /// One run of symbols, and its two readings.
    Ambiguous(String, [String; 2]),
    /// Two readings that agree up to the token after the conflict.
    Separate([String; 2]),
}

pub(super) fn find(automaton: &Automaton<'_>, conflict: Conflict) -> Examples {
    let (start, prefix) = automaton.path_to(conflict.state);
    let search = Search { automaton, token: conflict.token, prefix };
    let bottom = Entry { core: start, start: 0, text: Rc::from("") };
    let mut shared = Reading { stack: vec![bottom], must_shift: true };
    for (position, &symbol) in search.prefix.iter().enumerate() {
        let text = Rc::from(automaton.grammar.symbol_text(symbol));
        search.push(&mut shared, symbol, position, text).expect("the path exists");
    }
    let readings = [Some(conflict.reduction), conflict.rival].map(|production| {
        let reduce = |id| search.reduce(&shared, id, search.prefix.len(), true);
        production.and_then(reduce).unwrap_or_else(|| shared.clone())
    });
    if let Some(found) = search.run(readings.to_vec()) {
        return search.ambiguity(&found);
    }
    Examples::Separate(readings.map(|reading| match search.run(vec![reading.clone()]) {
        Some(found) if !found.suffix.is_empty() => found.readings[0].text_from(1),
        found => {
            let reading = found.as_ref().map_or(&reading, |found| &found.readings[0]);
            let next = automaton.grammar.symbol_text(Symbol::Token(conflict.token));
            format!("{} {DOT} {next}", reading.text_from(1)).trim_start().to_owned()
        }
    }))
}

/// One parser. It follows the LR(0) automaton, so it may reduce on any token.
#[derive(Clone)]
struct Reading {
    stack: Vec<Entry>,
    /// It has chosen the shift and not made it yet.
    must_shift: bool,
}

#[derive(Clone)]
struct Entry {
    core: CoreId,
    /// How many of the example's symbols come before this entry.
    start: usize,
    /// The derivation, with brackets.
    text: Rc<str>,
}

impl Reading {
    fn top(&self) -> &Entry {
        &self.stack[self.stack.len() - 1]
    }

    fn cores(&self) -> impl Iterator<Item = CoreId> {
        self.stack.iter().map(|entry| entry.core)
    }

    fn text_from(&self, index: usize) -> String {
        self.stack[index..].iter().map(|entry| &*entry.text).collect::<Vec<_>>().join(" ")
    }
}

#[derive(Clone)]
struct Candidate {
    readings: Vec<Reading>,
    /// The symbols read after the conflict.
    suffix: Vec<Symbol>,
    /// Symbols read, and empty productions reduced.
    cost: usize,
}

struct Search<'s> {
    automaton: &'s Automaton<'s>,
    token: TokenKind,
    prefix: Vec<Symbol>,
}

impl Search<'_> {
    /// A best-first search for the shortest way to finish all of `readings` on the same symbols.
    fn run(&self, readings: Vec<Reading>) -> Option<Candidate> {
        let mut candidates = vec![Candidate { readings, suffix: Vec::new(), cost: 0 }];
        let mut frontier = BinaryHeap::from([Reverse((0, 0))]);
        let mut seen = FxHashSet::default();
        let mut budget = BUDGET;
        while let Some(Reverse((_, index))) = frontier.pop() {
            if self.is_finished(&candidates[index]) {
                return Some(candidates.swap_remove(index));
            }
            for next in self.successors(&candidates[index]) {
                let stacks: Vec<Vec<_>> =
                    next.readings.iter().map(|r| r.cores().collect()).collect();
                let size = next.readings.iter().map(|r| r.stack.len() + r.top().text.len() / 16);
                budget = budget.checked_sub(size.sum())?;
                if seen.insert((stacks, next.suffix.is_empty())) {
                    let owed = next.readings.iter().map(|reading| self.symbols_owed(reading)).max();
                    frontier.push(Reverse((next.cost + owed.unwrap_or(0), candidates.len())));
                    candidates.push(next);
                }
            }
        }
        None
    }

    fn is_finished(&self, candidate: &Candidate) -> bool {
        let grammar = self.automaton.grammar;
        match &*candidate.readings {
            [a, b] => !b.must_shift && a.cores().eq(b.cores()),
            [alone] if self.token == TokenKind::END => self.kernel(alone).any(|item| {
                let rule = grammar.production(item.production).rule;
                item.dot == 1 && grammar.origin(rule) == Origin::Start
            }),
            // One rule covers the token, and what is before it if anything is.
            [alone] => {
                !candidate.suffix.is_empty()
                    && alone.top().start < self.prefix.len().max(1)
                    && alone.top().text.ends_with(']')
            }
            _ => false,
        }
    }

    fn successors(&self, candidate: &Candidate) -> Vec<Candidate> {
        let mut successors = Vec::new();
        let position = self.prefix.len() + candidate.suffix.len();
        for (index, reading) in candidate.readings.iter().enumerate() {
            let finished = &self.automaton.facts[reading.top().core.index()].finished;
            for &production in finished.iter().filter(|_| !reading.must_shift) {
                if let Some(reduced) = self.reduce(reading, production, position, false) {
                    let mut next = candidate.clone();
                    next.cost += usize::from(reduced.stack.len() > reading.stack.len());
                    next.readings[index] = reduced;
                    successors.push(next);
                }
            }
        }
        // Only symbols that bring some reading nearer to its end are worth trying.
        let items = candidate.readings.iter().flat_map(|reading| self.kernel(reading));
        let symbols: BTreeSet<_> = match candidate.suffix.is_empty() {
            true => BTreeSet::from([Symbol::Token(self.token)]),
            false => items.filter_map(|item| self.automaton.grammar.next_symbol(item)).collect(),
        };
        successors.extend(symbols.into_iter().filter_map(|symbol| self.shift(candidate, symbol)));
        successors
    }

    fn shift(&self, candidate: &Candidate, symbol: Symbol) -> Option<Candidate> {
        for reading in &candidate.readings {
            self.target(reading, symbol)?;
        }
        let mut text = self.automaton.grammar.symbol_text(symbol);
        if candidate.suffix.is_empty() {
            text = format!("{DOT} {text}");
        }
        let mut next = candidate.clone();
        for reading in &mut next.readings {
            self.push(reading, symbol, self.prefix.len() + next.suffix.len(), Rc::from(&*text))?;
            reading.must_shift = false;
        }
        next.suffix.push(symbol);
        next.cost += 1;
        Some(next)
    }

    /// Brackets around a lone symbol are clutter, unless they are what the conflict is about.
    fn reduce(
        &self,
        reading: &Reading,
        id: ProductionId,
        position: usize,
        is_disputed: bool,
    ) -> Option<Reading> {
        let production = self.automaton.grammar.production(id);
        let (rule, kept) =
            (Symbol::Rule(production.rule), reading.stack.len() - production.symbols.len());
        let text = match &reading.stack[kept..] {
            [only] if !is_disputed => only.text.clone(),
            _ => {
                format!("{}[{}]", self.automaton.grammar.symbol_text(rule), reading.text_from(kept))
                    .into()
            }
        };
        let start = reading.stack.get(kept).map_or(position, |entry| entry.start);
        let mut reduced = Reading { stack: reading.stack[..kept].to_vec(), must_shift: false };
        self.push(&mut reduced, rule, start, text)?;
        Some(reduced)
    }

    fn push(
        &self,
        reading: &mut Reading,
        symbol: Symbol,
        start: usize,
        text: Rc<str>,
    ) -> Option<()> {
        reading.stack.push(Entry { core: self.target(reading, symbol)?, start, text });
        Some(())
    }

    fn target(&self, reading: &Reading, symbol: Symbol) -> Option<CoreId> {
        let edges = &self.automaton.dfa.cores[reading.top().core.index()].edges;
        let found = edges.binary_search_by_key(&self.automaton.items.label(symbol), |edge| edge.0);
        Some(edges[found.ok()?].1)
    }

    fn kernel(&self, reading: &Reading) -> impl Iterator<Item = Item> {
        let kernel = &self.automaton.dfa.cores[reading.top().core.index()].kernel;
        kernel.iter().map(|&position| self.automaton.items.item(position))
    }

    /// The fewest symbols that finish a production in progress.
    fn symbols_owed(&self, reading: &Reading) -> usize {
        let length = |item: Item| self.automaton.grammar.production(item.production).symbols.len();
        self.kernel(reading).map(|item| length(item) - usize::from(item.dot)).min().unwrap_or(0)
    }

    /// Leaves out the context on which the two readings agree.
    fn ambiguity(&self, found: &Candidate) -> Examples {
        let (a, b) = (&found.readings[0], &found.readings[1]);
        let agreed = a.stack.iter().zip(&b.stack).take_while(|(a, b)| a.text == b.text).count();
        let from = agreed.min(a.stack.len() - 1);
        let spell = |symbol: &Symbol| self.automaton.grammar.symbol_text(*symbol);
        let before = self.prefix.iter().skip(a.stack[from].start).map(spell);
        let words: Vec<_> =
            before.chain([DOT.into()]).chain(found.suffix.iter().map(spell)).collect();
        Examples::Ambiguous(words.join(" "), [a.text_from(from), b.text_from(from)])
    }
}
