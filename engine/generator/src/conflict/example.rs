//! Finds short inputs that show a conflict.
//!
//! Two parsers read the shortest way to the conflict, and each takes one of its actions. They then
//! read the same symbols and reduce as they please. If their stacks become equal, the symbols have
//! two derivations. Ambiguity is undecidable, so the search is bounded; when it fails, each parser
//! goes on alone.

use std::cell::Cell;
use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};
use std::rc::Rc;

use lrmend::raw::{Item, Symbol};
use lrmend::{ProductionId, TokenKind};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::automaton::cores::CoreId;
use crate::grammar::RuleOrigin;
use crate::ids::Id;
use crate::lr::{Automaton, Conflict};

/// The shifts and reductions that the search for one reading may make.
pub(super) const LEAST_BUDGET: usize = 500;
/// The empty rules that may be reduced in a row.
const MAX_EMPTY_RULES: usize = 4;
const DOT: &str = "•";

pub(super) enum Examples {
    /// One run of symbols, and its two readings.
    Ambiguous(String, [String; 2]),
    /// Two readings that agree up to the token after the conflict.
    Separate([String; 2]),
}

/// `budget` is the shifts and reductions that the search for an ambiguity may make.
pub(super) fn find(automaton: &Automaton<'_>, conflict: Conflict, budget: usize) -> Examples {
    let (start, prefix) = automaton.path_to(conflict.state);
    let search = ExampleSearch { automaton, token: conflict.token, prefix, budget: Cell::new(0) };
    let bottom = StackItem { core: start, start: 0, text: Rc::from("") };
    let mut shared = ExampleParser { stack: vec![bottom], must_shift: true };
    for (position, &symbol) in search.prefix.iter().enumerate() {
        let text = Rc::from(automaton.grammar.data.symbol_text(symbol));
        search.push(&mut shared, symbol, position, text).expect("the path exists");
    }
    let readings = [Some(conflict.reduction), conflict.rival].map(|production| {
        let reduce = |id| search.reduce(&shared, id, search.prefix.len(), true);
        production.and_then(reduce).unwrap_or_else(|| shared.clone())
    });
    if let Some(found) = search.run(readings.to_vec(), budget) {
        return search.ambiguity(&found);
    }
    Examples::Separate(readings.map(
        |reading| match search.run(vec![reading.clone()], LEAST_BUDGET) {
            Some(found) if !found.suffix.is_empty() => found.readings[0].text_from(1),
            found => {
                let reading = found.as_ref().map_or(&reading, |found| &found.readings[0]);
                let next = automaton.grammar.data.symbol_text(Symbol::Token(conflict.token));
                format!("{} {DOT} {next}", reading.text_from(1)).trim_start().to_owned()
            }
        },
    ))
}

/// One parser. It follows the LR(0) automaton, so it may reduce on any token.
#[derive(Clone)]
struct ExampleParser {
    stack: Vec<StackItem>,
    /// It has chosen the shift and not made it yet.
    must_shift: bool,
}

#[derive(Clone)]
struct StackItem {
    core: CoreId,
    /// How many of the example's symbols come before this entry.
    start: usize,
    /// The derivation, with brackets.
    text: Rc<str>,
}

impl ExampleParser {
    fn top(&self) -> &StackItem {
        &self.stack[self.stack.len() - 1]
    }

    fn cores(&self) -> Vec<CoreId> {
        self.stack.iter().map(|entry| entry.core).collect()
    }

    fn text_from(&self, index: usize) -> String {
        self.stack[index..].iter().map(|entry| &*entry.text).collect::<Vec<_>>().join(" ")
    }
}

#[derive(Default)]
struct ExampleCandidate {
    readings: Vec<ExampleParser>,
    /// The symbols read after the conflict.
    suffix: Vec<Symbol>,
}

struct ExampleSearch<'s> {
    automaton: &'s Automaton<'s>,
    token: TokenKind,
    prefix: Vec<Symbol>,
    budget: Cell<usize>,
}

impl ExampleSearch<'_> {
    /// A best-first search for the shortest way to finish all of `readings` on the same symbols.
    fn run(&self, readings: Vec<ExampleParser>, budget: usize) -> Option<ExampleCandidate> {
        self.budget.set(budget);
        let mut candidates = vec![ExampleCandidate { readings, suffix: Vec::new() }];
        let mut frontier = BinaryHeap::from([Reverse((0, 0))]);
        let mut seen = FxHashSet::default();
        while let Some(Reverse((_, index))) = frontier.pop() {
            let ExampleCandidate { readings, suffix } = std::mem::take(&mut candidates[index]);
            let variants = readings.into_iter().map(|it| self.reductions(it, suffix.len()));
            let variants = variants.collect::<Option<Vec<_>>>()?;
            if let Some(readings) = self.finished(&variants, &suffix) {
                return Some(ExampleCandidate { readings, suffix });
            }
            for next in self.shifts(&variants, &suffix)? {
                if seen.insert(next.readings.iter().map(ExampleParser::cores).collect::<Vec<_>>()) {
                    let owed = next.readings.iter().map(|reading| self.symbols_owed(reading)).max();
                    frontier.push(Reverse((suffix.len() + owed.unwrap_or(0), candidates.len())));
                    candidates.push(next);
                }
            }
        }
        None
    }

    /// `reading`, and all that it can become by reductions.
    fn reductions(
        &self,
        reading: ExampleParser,
        suffix_length: usize,
    ) -> Option<Vec<ExampleParser>> {
        let position = self.prefix.len() + suffix_length;
        let tallest = reading.stack.len() + MAX_EMPTY_RULES;
        let mut seen = FxHashSet::default();
        let mut variants = vec![reading];
        let mut index = 0;
        while let Some(reading) = variants.get(index).filter(|reading| !reading.must_shift) {
            let finished = &self.automaton.facts[reading.top().core.index()].finished;
            let mut reduced = Vec::new();
            for &id in finished {
                self.spend(reading)?;
                reduced.extend(self.reduce(reading, id, position, false));
            }
            reduced.retain(|it| it.stack.len() <= tallest && seen.insert(it.cores()));
            variants.extend(reduced);
            index += 1;
        }
        Some(variants)
    }

    /// One variant of each reading, if that completes the example.
    fn finished(
        &self,
        variants: &[Vec<ExampleParser>],
        suffix: &[Symbol],
    ) -> Option<Vec<ExampleParser>> {
        if let [firsts, seconds] = variants {
            let seconds = seconds.iter().filter(|second| !second.must_shift);
            let seconds: FxHashMap<_, _> = seconds.map(|it| (it.cores(), it)).collect();
            let meets = |first: &ExampleParser| {
                Some(vec![first.clone(), (*seconds.get(&first.cores())?).clone()])
            };
            return firsts.iter().find_map(meets);
        }
        let grammar = self.automaton.grammar;
        let accepts = |item: Item| {
            item.dot == 1
                && grammar.origin(grammar.production(item.production).rule) == RuleOrigin::Start
        };
        let is_complete = |reading: &&ExampleParser| match reading.top() {
            _ if self.token == TokenKind::END => self.kernel(reading).any(accepts),
            // One rule covers the token, and what is before it if anything is.
            top => {
                !suffix.is_empty()
                    && top.start < self.prefix.len().max(1)
                    && top.text.ends_with(']')
            }
        };
        Some(vec![variants[0].iter().find(is_complete)?.clone()])
    }

    /// The ways in which one variant of each reading can take the same symbol.
    fn shifts(
        &self,
        variants: &[Vec<ExampleParser>],
        suffix: &[Symbol],
    ) -> Option<Vec<ExampleCandidate>> {
        // Only symbols that bring some reading nearer to its end are worth trying.
        let items = variants.iter().flatten().flat_map(|reading| self.kernel(reading));
        let symbols: BTreeSet<_> = match suffix {
            [] => BTreeSet::from([Symbol::Token(self.token)]),
            _ => items.filter_map(|item| self.automaton.grammar.next_symbol(item)).collect(),
        };
        let mut candidates = Vec::new();
        for symbol in symbols {
            let text = self.automaton.grammar.data.symbol_text(symbol);
            let text = Rc::from(if suffix.is_empty() { format!("{DOT} {text}") } else { text });
            let mut choices = vec![Vec::new()];
            for variants in variants {
                let mut longer = Vec::new();
                for reading in variants.iter().filter(|it| self.target(it, symbol).is_some()) {
                    let mut shifted = ExampleParser { must_shift: false, ..reading.clone() };
                    self.push(
                        &mut shifted,
                        symbol,
                        self.prefix.len() + suffix.len(),
                        Rc::clone(&text),
                    );
                    for chosen in &choices {
                        self.spend(reading)?;
                        longer.push([chosen, std::slice::from_ref(&shifted)].concat());
                    }
                }
                choices = longer;
            }
            let suffix = [suffix, &[symbol]].concat();
            candidates.extend(
                choices
                    .into_iter()
                    .map(|readings| ExampleCandidate { readings, suffix: suffix.clone() }),
            );
        }
        Some(candidates)
    }

    /// Pays for one step of `reading`.
    fn spend(&self, reading: &ExampleParser) -> Option<()> {
        let cost = 1 + reading.stack.len() / 16 + reading.top().text.len() / 256;
        self.budget.set(self.budget.get().checked_sub(cost)?);
        Some(())
    }

    /// Brackets around a lone symbol are clutter, unless they are what the conflict is about.
    fn reduce(
        &self,
        reading: &ExampleParser,
        id: ProductionId,
        position: usize,
        is_disputed: bool,
    ) -> Option<ExampleParser> {
        let production = self.automaton.grammar.production(id);
        let (rule, kept) =
            (Symbol::Rule(production.rule), reading.stack.len() - production.symbols.len());
        let text = match &reading.stack[kept..] {
            [only] if !is_disputed => only.text.clone(),
            _ => format!(
                "{}[{}]",
                self.automaton.grammar.data.symbol_text(rule),
                reading.text_from(kept)
            )
            .into(),
        };
        let start = reading.stack.get(kept).map_or(position, |entry| entry.start);
        let mut reduced =
            ExampleParser { stack: reading.stack[..kept].to_vec(), must_shift: false };
        self.push(&mut reduced, rule, start, text)?;
        Some(reduced)
    }

    fn push(
        &self,
        reading: &mut ExampleParser,
        symbol: Symbol,
        start: usize,
        text: Rc<str>,
    ) -> Option<()> {
        reading.stack.push(StackItem { core: self.target(reading, symbol)?, start, text });
        Some(())
    }

    fn target(&self, reading: &ExampleParser, symbol: Symbol) -> Option<CoreId> {
        let edges = &self.automaton.cores[reading.top().core.index()].edges;
        let found = edges.binary_search_by_key(&self.automaton.items.label(symbol), |edge| edge.0);
        Some(edges[found.ok()?].1)
    }

    fn kernel(&self, reading: &ExampleParser) -> impl Iterator<Item = Item> {
        let kernel = &self.automaton.cores[reading.top().core.index()].kernel;
        kernel.iter().map(|&position| self.automaton.items.item(position))
    }

    /// The fewest symbols that finish a production in progress.
    fn symbols_owed(&self, reading: &ExampleParser) -> usize {
        let length = |item: Item| self.automaton.grammar.production(item.production).symbols.len();
        self.kernel(reading).map(|item| length(item) - usize::from(item.dot)).min().unwrap_or(0)
    }

    /// Leaves out the context on which the two readings agree.
    fn ambiguity(&self, found: &ExampleCandidate) -> Examples {
        let (a, b) = (&found.readings[0], &found.readings[1]);
        let agreed = a.stack.iter().zip(&b.stack).take_while(|(a, b)| a.text == b.text).count();
        let from = agreed.min(a.stack.len() - 1);
        let spell = |symbol: &Symbol| self.automaton.grammar.data.symbol_text(*symbol);
        let before = self.prefix.iter().skip(a.stack[from].start).map(spell);
        let words: Vec<_> =
            before.chain([DOT.into()]).chain(found.suffix.iter().map(spell)).collect();
        Examples::Ambiguous(words.join(" "), [a.text_from(from), b.text_from(from)])
    }
}
