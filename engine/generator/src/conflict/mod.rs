//! Explains conflicts in the grammar's own words.

mod advice;
mod example;
mod operators;

use std::collections::{BTreeMap, BTreeSet};

use lrmend::raw::{Item, MAX_BRANCHES, RuleId, Symbol};
use lrmend::{ProductionId, TextRange, TokenKind};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::error::GrammarError;
use crate::grammar::{Lowered, RuleOrigin};
use crate::ids::Id;
use crate::lr::{Automaton, Conflict};
use example::Examples;

/// Each explanation costs a search, and nobody reads more.
const MAX_EXPLAINED: usize = 50;
/// The steps that the searches for ambiguous examples share, for each state of the LR(0) automaton.
const BUDGET_PER_CORE: usize = 100;
const MAX_BUDGET: usize = 200_000;
const MAX_TOKENS_NAMED: usize = 6;

/// What the conflicts of one report have in common.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Cause {
    /// The ends of these two rules, or of two alternatives of one.
    Ends([TextRange; 2]),
    /// Operators lack levels. One `precedence` block has to rank them all.
    Operators,
    /// This alternative could end, or go on.
    Ending(TextRange),
    /// This symbol of an alternative could come next, or something could end first.
    Shifting(TextRange, Symbol),
}

/// All the conflicts that have one cause.
struct Clash {
    /// The one with the shortest way to it.
    first: Conflict,
    /// The item that shifts, or the other finished one.
    rival: Item,
    tokens: BTreeSet<TokenKind>,
    /// The rules of all the actions in its cells, with those that shift first.
    rules: Vec<RuleId>,
    /// The pairs of alternatives.
    places: FxHashSet<[TextRange; 2]>,
    /// The productions that could end, each with the tokens before which it is in conflict.
    endings: BTreeMap<ProductionId, BTreeSet<TokenKind>>,
    /// The items that could shift, each with one of its tokens.
    shifts: BTreeSet<(Item, TokenKind)>,
    is_of_operators: bool,
}

/// `conflicts` are in breadth-first order of their states.
pub(crate) fn explain(automaton: &Automaton<'_>, conflicts: &[Conflict]) -> Vec<GrammarError> {
    let grammar = automaton.grammar;
    let mut clashes: Vec<Clash> = Vec::new();
    let mut clash_ids = FxHashMap::default();
    let mut shifting_items = FxHashMap::default();
    for cell in conflicts.chunk_by(|a, b| (a.state, a.token) == (b.state, b.token)) {
        let rival = |&conflict: &Conflict| match conflict.rival {
            Some(production) => finished(grammar, production),
            None => *shifting_items
                .entry((automaton.core_of(conflict.state), conflict.token))
                .or_insert_with(|| shifting_item(automaton, conflict)),
        };
        let rivals: Vec<_> = cell.iter().map(rival).collect();
        let rules = rules_of(grammar, cell, &rivals);
        for (&conflict, &rival) in cell.iter().zip(&rivals) {
            let productions = [conflict.reduction, rival.production];
            let ranges = productions.map(|id| grammar.source(id).range);
            let owners = productions
                .map(|id| grammar.rule_sources[grammar.production(id).rule.index()].range);
            let causes = match shifted_symbol(grammar, rival) {
                None => [Cause::Ends(if owners[0] != owners[1] { owners } else { ranges }); 2],
                Some(_) if operators::are_rivals(grammar, conflict.reduction, rival) => {
                    [Cause::Operators; 2]
                }
                Some(symbol) => [Cause::Ending(ranges[0]), Cause::Shifting(ranges[1], symbol)],
            };
            let index =
                causes.iter().find_map(|it| clash_ids.get(it).copied()).unwrap_or(clashes.len());
            for cause in causes {
                clash_ids.entry(cause).or_insert(index);
            }
            if index == clashes.len() {
                let (tokens, rules, places, endings, shifts) = Default::default();
                let is_of_operators = causes[0] == Cause::Operators;
                clashes.push(Clash {
                    first: conflict,
                    rival,
                    tokens,
                    rules,
                    places,
                    endings,
                    shifts,
                    is_of_operators,
                });
            }
            let clash = &mut clashes[index];
            clash.endings.entry(conflict.reduction).or_default().insert(conflict.token);
            clash.shifts.insert((rival, conflict.token));
            clash.places.insert(ranges);
            clash.tokens.insert(conflict.token);
            for rule in &rules {
                if clash.rules.len() < MAX_BRANCHES && !clash.rules.contains(rule) {
                    clash.rules.push(*rule);
                }
            }
        }
    }
    // Two `prefer` entries must not ask for opposite orders.
    let mut ranks = FxHashMap::default();
    for clash in &mut clashes {
        for &rule in &clash.rules {
            let next = ranks.len();
            ranks.entry(grammar.rule_sources[rule.index()].owners.first()).or_insert(next);
        }
        clash.rules.sort_by_key(|rule| ranks[&grammar.rule_sources[rule.index()].owners.first()]);
    }
    let shared_budget = (automaton.cores.len() * BUDGET_PER_CORE).min(MAX_BUDGET);
    let budget = (shared_budget / clashes.len()).max(example::LEAST_BUDGET);
    let mut errors: Vec<_> = clashes
        .iter()
        .take(MAX_EXPLAINED)
        .map(|clash| describe(automaton, clash, budget))
        .collect();
    if clashes.len() > MAX_EXPLAINED {
        let ranges = errors.iter().map(|error| error.range);
        let last = ranges.max_by_key(|range| range.start()).unwrap_or_default();
        let message = format!("{} more conflicts are not shown", clashes.len() - MAX_EXPLAINED);
        errors.push(GrammarError::new(last, message));
    }
    errors.iter_mut().for_each(|error| error.is_conflict = true);
    errors
}

/// The rule that shifts, and then those that end. `rivals` has an item for each conflict.
fn rules_of(grammar: &Lowered, cell: &[Conflict], rivals: &[Item]) -> Vec<RuleId> {
    let shifts = rivals.iter().filter(|&&item| grammar.next_symbol(item).is_some());
    let ends =
        cell.iter().flat_map(|conflict| [Some(conflict.reduction), conflict.rival]).flatten();
    let productions = shifts.map(|item| item.production).chain(ends).take(2 * MAX_BRANCHES);
    productions.map(|id| grammar.production(id).rule).collect()
}

/// The entry that would declare the clash, as advice.
fn declaration(grammar: &Lowered, clash: &Clash) -> String {
    let mut names: Vec<&str> = Vec::new();
    for rule in &clash.rules {
        let owner = grammar.rule_sources[rule.index()].owners.first();
        let name = owner.map(|&index| &*grammar.ast.rules[index].name.text);
        names.extend(name.filter(|name| !names.contains(name)));
    }
    let order = if names.len() > 1 { ", where the first that fits wins" } else { "" };
    format!("or let the parser try both: `conflicts {{ prefer {}; }}`{order}", names.join(" "))
}

/// The symbol before which `%shift` would prefer the item's shift. `None` if the item is finished.
fn shifted_symbol(grammar: &Lowered, item: Item) -> Option<Symbol> {
    let next = grammar.next_symbol(item)?;
    Some(if is_next_round(grammar, item) {
        grammar.production(item.production).symbols[0]
    } else {
        next
    })
}

fn is_next_round(grammar: &Lowered, item: Item) -> bool {
    let production = grammar.production(item.production);
    grammar.origin(production.rule) == RuleOrigin::Repetition
        && item.dot == 1
        && production.symbols[0] == Symbol::Rule(production.rule)
}

fn finished(grammar: &Lowered, production: ProductionId) -> Item {
    Item { production, dot: grammar.production(production).symbols.len() as u16 }
}

/// The outermost item that the shift goes on with, since that is where `%shift` belongs.
fn shifting_item(automaton: &Automaton<'_>, conflict: Conflict) -> Item {
    let grammar = automaton.grammar;
    let core = &automaton.cores[automaton.core_of(conflict.state).index()];
    let mut items = core.closure.iter().map(|&position| automaton.items.item(position));
    let shifts = |&item: &Item| match grammar.next_symbol(item) {
        Some(Symbol::Rule(rule)) => item.dot > 0 && automaton.items.can_start(rule, conflict.token),
        next => next == Some(Symbol::Token(conflict.token)),
    };
    items.find(shifts).expect("a shifted token stands after some dot")
}

fn describe(automaton: &Automaton<'_>, clash: &Clash, budget: usize) -> GrammarError {
    let grammar = automaton.grammar;
    let (own, rival) = (finished(grammar, clash.first.reduction), clash.rival);
    let rule = |item: Item| {
        grammar.data.symbol_text(Symbol::Rule(grammar.production(item.production).rule))
    };
    let range = |item: Item| grammar.source(item.production).range;
    let is_shift = clash.first.rival.is_none();
    let (verb, names) = match (is_shift, rival.dot) {
        (true, 0) => ("start", ["reduce", "shift"]),
        (true, _) => ("continue", ["reduce", "shift"]),
        (false, _) => ("end", ["first", "second"]),
    };
    let tokens = token_list(grammar, &clash.tokens);
    let message = match (rule(own), rule(rival)) {
        (own, other) if own == other && !is_shift => {
            format!("conflict before {tokens}: two ways to end `{own}`")
        }
        (own, other) => format!("conflict before {tokens}: end `{own}` or {verb} `{other}`?"),
    };
    let examples = example::find(automaton, clash.first, budget);
    let (heading, [first, second]) = match &examples {
        Examples::Ambiguous(text, readings) => (format!("this has two readings: {text}"), readings),
        Examples::Separate(readings) => ("one token does not tell these apart".into(), readings),
    };
    let is_ambiguous = matches!(examples, Examples::Ambiguous(..));
    let [first_name, second_name] = names.map(|name| format!("{name}:"));
    let advice = advice::for_clash(grammar, clash, is_ambiguous);
    let more = match clash.places.len() - 1 {
        0 => String::new(),
        count => format!("\nother alternatives clash for the same reason ({count} more)"),
    };
    let declaration = declaration(grammar, clash);
    let help = format!(
        "{heading}\n  {first_name:7} {first}\n  {second_name:7} {second}{more}\n{advice}\n{declaration}"
    );
    GrammarError::new(range(own), message)
        .with_label(range(own), format!("{}: {}", names[0], grammar.data.item_text(own)))
        .with_label(range(rival), format!("{}: {}", names[1], grammar.data.item_text(rival)))
        .with_help(help)
}

fn token_list(grammar: &Lowered, tokens: &BTreeSet<TokenKind>) -> String {
    let name = |&token: &TokenKind| match token {
        TokenKind::END => "the end of the input".to_owned(),
        _ => grammar.data.symbol_text(Symbol::Token(token)),
    };
    let mut names: Vec<_> = tokens.iter().take(MAX_TOKENS_NAMED).map(name).collect();
    if tokens.len() > MAX_TOKENS_NAMED {
        names.push(format!("{} more", tokens.len() - MAX_TOKENS_NAMED));
    }
    match &*names {
        [most @ .., last] if !most.is_empty() => format!("{} or {last}", most.join(", ")),
        _ => names.concat(),
    }
}
