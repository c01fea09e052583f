//! Properties of tables, on seeded random grammars.

use std::collections::BTreeSet;

use lrmend::raw::{Symbol, TableData};
use lrmend::{Associativity, Precedence, Table, TokenKind};
use lrmend_gen::{Analysis, Grammar, GrammarErrors};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use crate::interpreter::{Gap, Interpreter};

const LONGEST_INPUT: usize = 5;
const PLAIN_TERMS: &[&str] = &["a", "a", "b", "b", "c", "c", "S", "X", "X", "Y", "Y", "Z"];
const RICH_TERMS: &[&str] =
    &["a", "a", "b", "b", "c", "c", "S", "X", "X", "Y", "Z", "a?", "X*", "%shift b", "%shift Y+"];
const GUARDED_TERMS: &[&str] = &[
    "a",
    "a",
    "a",
    "b",
    "b",
    "c",
    "S",
    "X",
    "X",
    "Y",
    "Y",
    "Z",
    "a?",
    "%same_line c",
    "%adjacent b+",
    "%same_line Z",
];

pub fn samples<S: Strategy>(count: usize, strategy: S) -> impl Iterator<Item = S::Value> {
    let mut runner = TestRunner::deterministic();
    (0..count).map(move |_| strategy.new_tree(&mut runner).unwrap().current())
}

fn rules(terms: &'static [&str], levels: &'static [&str]) -> impl Strategy<Value = String> {
    let length = select(&[0, 1, 1, 1, 2, 2, 2, 3, 3, 3][..]);
    let alternative = (vec(select(terms), 3), length, select(levels))
        .prop_map(|(terms, length, level)| format!("{} {level}", terms[..length].join(" ")));
    vec(vec(alternative, 1..4), 4).prop_map(|rules| {
        let heads = ["start S", "start X", "Y", "Z"].iter().zip(rules);
        let rules: String =
            heads.map(|(head, rule)| format!("{head} = {};\n", rule.join("| "))).collect();
        format!("token a; token b; token c;\n{rules}")
    })
}

pub fn grammars_with_precedence() -> impl Strategy<Value = String> {
    let levels = vec(select(&["left 1", "right 2", "none 3", "left 4", "runtime"][..]), 3);
    (rules(RICH_TERMS, &["", "", "%low", "%high"]), levels).prop_map(|(rules, levels)| {
        let [a, b, c] = levels[..] else { unreachable!() };
        format!("{rules}precedence {{ {a} a; {b} b; {c} c; right 2 low; none 3 high; }}")
    })
}

fn grammars_with_choices() -> impl Strategy<Value = String> {
    let entries = select(&["", "prefer S X Y Z;", "prefer Z Y X S;", "prefer Y X; prefer S;"][..]);
    let levels = select(&["", "left 1 a; right 2 b;", "runtime a; none 3 b c;"][..]);
    (rules(GUARDED_TERMS, &[""]), entries, levels).prop_map(|(rules, entries, levels)| {
        format!("{rules}conflicts {{ {entries} }} precedence {{ {levels} }}")
    })
}

/// Tries every token after every viable prefix, which compares the error positions and the expected
/// tokens as well as the trees.
fn compare(canonical: &Interpreter, minimal: &Interpreter, length: usize, seed: usize, text: &str) {
    assert_eq!(canonical.reductions, minimal.reductions, "{text}");
    for token in [0, 2, 3, 4].into_iter().filter(|_| length <= LONGEST_INPUT) {
        let seed = seed * 7 + usize::from(token);
        let sides = [Associativity::Left, Associativity::Right, Associativity::None];
        let pushed = Precedence { level: (seed % 5) as u16, associativity: sides[seed % 3] };
        let (token, gap) = (TokenKind(token), [Gap::None, Gap::Space, Gap::Line][seed / 5 % 3]);
        let [canonical, minimal] =
            [canonical, minimal].map(|it| it.all_after(token, Some(pushed), gap));
        assert_eq!(canonical.len(), minimal.len(), "{token:?} after {length} tokens in\n{text}");
        // An ambiguous grammar has too many readings to follow them all.
        let length = if token == TokenKind::END { usize::MAX } else { length + canonical.len() };
        for (canonical, minimal) in canonical.iter().zip(&minimal) {
            compare(canonical, minimal, length, seed, text);
        }
    }
}

#[test]
fn the_minimal_table_agrees_with_the_canonical_one() {
    compare_tables(samples(2000, grammars_with_precedence()));
}

#[test]
fn it_agrees_with_guards_and_declared_conflicts_too() {
    compare_tables(samples(1400, grammars_with_choices()));
}

fn compare_tables(grammars: impl Iterator<Item = String>) {
    let (mut compared, mut shrunk) = (0, 0);
    for text in grammars {
        let Ok(grammar) = Grammar::parse(&text) else { continue };
        let outcome = |analysis: Result<Analysis, GrammarErrors>| {
            analysis.map(|it| {
                (it.table.to_bytes(), it.conflicts, it.shift_reduce_cells, it.reduce_reduce_cells)
            })
        };
        assert_eq!(outcome(grammar.analyze()), outcome(grammar.analyze_canonically()), "{text}");
        let Ok(canonical) = grammar.canonical_table() else {
            assert!(grammar.table().is_err(), "{text}");
            continue;
        };
        let minimal = crate::table(&text);
        for start in 0..2 {
            let (a, b) = (Interpreter::new(&canonical, start), Interpreter::new(&minimal, start));
            compare(&a, &b, 0, compared, &text);
        }
        compared += 1;
        shrunk += usize::from(minimal.raw().states.len() < canonical.raw().states.len());
    }
    assert!(compared > 300 && shrunk > 150, "only {compared} grammars, of which {shrunk} shrank");
}

type Sentences = BTreeSet<Vec<TokenKind>>;

/// The short sentences of each rule, straight from the productions.
fn derive(data: &TableData) -> Vec<Sentences> {
    let mut sentences = vec![Sentences::new(); data.rules.len()];
    loop {
        let before = sentences.clone();
        for production in &data.productions {
            let mut heads = Sentences::from([Vec::new()]);
            for &symbol in &production.symbols {
                let tails = match symbol {
                    Symbol::Token(token) => &Sentences::from([vec![token]]),
                    Symbol::Rule(rule) => &before[usize::from(rule.0)],
                };
                let pairs =
                    heads.iter().flat_map(|head| tails.iter().map(move |tail| (head, tail)));
                let short = pairs.filter(|(head, tail)| head.len() + tail.len() <= LONGEST_INPUT);
                heads = short.map(|(head, tail)| [&head[..], tail].concat()).collect();
            }
            sentences[usize::from(production.rule.0)].extend(heads);
        }
        if sentences == before {
            return sentences;
        }
    }
}

fn accepted(table: &Table) -> Sentences {
    let mut sentences = Sentences::new();
    let mut pending = vec![(Interpreter::new(table, 0), Vec::new())];
    while let Some((parser, prefix)) = pending.pop() {
        for token in [2, 3, 4].map(TokenKind).into_iter().filter(|_| prefix.len() < LONGEST_INPUT) {
            pending
                .extend(parser.after(token, None).map(|p| (p, [&prefix[..], &[token]].concat())));
        }
        sentences.extend(parser.after(TokenKind::END, None).map(|_| prefix));
    }
    sentences
}

#[test]
fn a_table_accepts_what_its_grammar_derives() {
    let mut compared = 0;
    for text in samples(800, rules(PLAIN_TERMS, &[""])) {
        let Ok(table) = lrmend_gen::table(&text) else { continue };
        let data = table.raw();
        let start = data.productions[usize::from(data.starts[0].production.0)].rule;
        assert_eq!(accepted(&table), derive(data)[usize::from(start.0)], "{text}");
        compared += 1;
    }
    assert!(compared > 150, "only {compared} grammars");
}

/// Cuts, copies and overwrites pieces of `text`.
pub fn mutants(count: usize, text: &str) -> impl Iterator<Item = String> {
    let original: Vec<char> = text.chars().collect();
    let edit = (0..original.len(), 0..6_usize, 0..original.len(), 0..12_usize);
    samples(count, vec(edit, 1..4)).map(move |edits| {
        let mut chars = original.clone();
        for (at, removed, from, copied) in edits {
            let range = at.min(chars.len())..(at + removed).min(chars.len());
            chars.splice(range, original[from..].iter().copied().take(copied));
        }
        chars.into_iter().collect()
    })
}

#[test]
fn a_damaged_grammar_gives_a_table_or_errors_inside_its_text() {
    for text in mutants(1500, crate::lowering::EVERY_FEATURE)
        .chain(mutants(500, include_str!("version-2.lrm")))
        .chain(mutants(500, include_str!("version-4.lrm")))
    {
        match lrmend_gen::table(&text) {
            Ok(table) => _ = Table::from_bytes(&table.to_bytes()).expect(&text),
            Err(errors) => {
                let labels = errors.iter().flat_map(|error| &error.labels).map(|label| label.0);
                for range in errors.iter().map(|error| error.range).chain(labels) {
                    assert!(text.get(std::ops::Range::from(range)).is_some(), "{text}");
                }
            }
        }
    }
}
