//! Run-time precedence, with a Pratt parser as the oracle.

use std::iter::Peekable;

use lrmend::Associativity::{self, Left, Right};
use lrmend::rowan::{GreenNodeData, NodeOrToken};
use lrmend::{Parser, Precedence, Table, Token};
use lrmend_gen::Grammar;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

const COMMON: &str = "
    token Number; token Infix; token Is; token Before; token After;
    precedence { none 2 '=='; left 3 '+'; right 4 '^'; right 7 negation; }
    precedence { runtime Infix Is Before After; }
    start File = Expr;
    choice Expr = Atom | Paren | Binary | Negation | Prefix | Postfix;
    Atom = Number;
    Paren = '(' Expr ')';
    Negation = '-' Expr %negation;
    Prefix = Before Expr;
    Postfix = Expr After;
";

/// Ways to say the same thing. The precedence must get through each to the binary rule.
const BINARY_RULES: &[&str] = &[
    "Binary = Expr (Infix | Is 'not'? | '==' | '+' | '^') '!'? Expr;",
    "Binary = Expr op mark Expr; op = Infix | Is | Is 'not' | '==' | '+' | '^'; mark = '!'?;",
    "Binary = Expr Op Mark Expr; Op = Infix | is | '==' | '+' | '^'; is = Is not; not = 'not'?;
     Mark = '!'?;",
    "Binary = Expr outer Expr; outer = inner '!'?; inner = Infix | Is 'not'? | '==' | '+' | '^';",
];

#[derive(Clone, Copy, Debug)]
struct Word {
    /// The token's name or literal.
    kind: &'static str,
    text: &'static str,
    /// What the token brings at run time.
    precedence: Option<Precedence>,
}

fn plain(text: &'static str) -> Word {
    let kind = if text.starts_with(|c: char| c.is_ascii_digit()) { "Number" } else { text };
    Word { kind, text, precedence: None }
}

/// Each level has one associativity, the same as in the grammar.
fn level(level: u16) -> Precedence {
    let associativity = [Left, Right, Associativity::None][usize::from(level % 3)];
    Precedence { level, associativity }
}

fn operator(kind: &'static str, text: &'static str, at: u16) -> Word {
    Word { kind, text, precedence: Some(level(at)) }
}

fn tables() -> Vec<Table> {
    BINARY_RULES.iter().map(|rules| table(&format!("{COMMON}{rules}"))).collect()
}

fn table(grammar: &str) -> Table {
    Grammar::parse(grammar).and_then(|it| it.table()).unwrap_or_else(|error| panic!("{error}"))
}

/// The words with each operation in brackets, or `None` for a syntax error.
fn parse(table: &Table, words: &[Word]) -> Option<String> {
    let mut parser = Parser::new(table);
    for word in words {
        let token = Token::new(table.token(word.kind).unwrap(), word.text);
        parser.push(word.precedence.map_or(token, |it| token.with_precedence(it)));
    }
    let parse = parser.finish();
    parse.diagnostics().is_empty().then(|| bracketed(table, parse.green()))
}

fn bracketed(table: &Table, node: &GreenNodeData) -> String {
    let children = node.children().map(|child| match child {
        NodeOrToken::Node(node) => bracketed(table, node),
        NodeOrToken::Token(token) => token.text().to_owned(),
    });
    let text = children.collect::<Vec<_>>().join(" ");
    match table.kind_name(node.kind()) {
        "Binary" | "Negation" | "Prefix" | "Postfix" => format!("[{text}]"),
        _ => text,
    }
}

/// Reads the operand to the right of an operator with the precedence `left`.
fn pratt(
    words: &mut Peekable<impl Iterator<Item = Word>>,
    left: Option<Precedence>,
) -> Option<String> {
    let first = words.next()?;
    let mut result = match first.kind {
        "(" => format!("( {} {}", pratt(words, None)?, words.next()?.text),
        "-" => format!("[- {}]", pratt(words, Some(level(7)))?),
        "Before" => format!("[{} {}]", first.text, pratt(words, first.precedence)?),
        _ => first.text.to_owned(),
    };
    while let Some(&next) = words.peek().filter(|next| next.kind != ")") {
        let right = match next.kind {
            "==" => level(2),
            "+" => level(3),
            "^" => level(4),
            _ => next.precedence?,
        };
        match left.map(|left| (left.level.cmp(&right.level), left.associativity)) {
            Some((std::cmp::Ordering::Equal, Associativity::None)) => return None,
            Some((std::cmp::Ordering::Equal, Left) | (std::cmp::Ordering::Greater, _)) => break,
            _ => {}
        }
        result = format!("[{result} {}", words.next()?.text);
        while let Some(word) = words.next_if(|word| matches!(word.kind, "not" | "!")) {
            result = format!("{result} {}", word.text);
        }
        if next.kind != "After" {
            result = format!("{result} {}", pratt(words, Some(right))?);
        }
        result.push(']');
    }
    Some(result)
}

fn expression() -> impl Strategy<Value = Vec<Word>> {
    let runtime = |kind, text| (0..9u16).prop_map(move |at| vec![operator(kind, text, at)]);
    let fixed = |text| Just(vec![plain(text)]);
    fixed("1").prop_recursive(5, 24, 3, move |operand| {
        let infix = prop_oneof![
            3 => runtime("Infix", "@"),
            1 => runtime("Is", "is"),
            1 => runtime("Is", "is").prop_map(|is| [is, vec![plain("not")]].concat()),
            2 => prop_oneof![fixed("=="), fixed("+"), fixed("^")],
        ];
        let mark = prop_oneof![3 => Just(vec![]), 1 => fixed("!")];
        let prefix = prop_oneof![fixed("-"), runtime("Before", "~")];
        let binary = (operand.clone(), infix, mark, operand.clone());
        prop_oneof![
            6 => binary.prop_map(|(a, b, c, d)| [a, b, c, d].concat()),
            2 => (prefix, operand.clone()).prop_map(|(a, b)| [a, b].concat()),
            1 => (operand.clone(), runtime("After", "?")).prop_map(|(a, b)| [a, b].concat()),
            1 => operand.prop_map(|it| [vec![plain("(")], it, vec![plain(")")]].concat()),
        ]
    })
}

#[test]
fn random_expressions_group_as_a_pratt_parser_groups_them() {
    let tables = tables();
    let config = Config { cases: 1000, failure_persistence: None, ..Config::default() };
    let rng = TestRng::deterministic_rng(RngAlgorithm::ChaCha);
    let result = TestRunner::new_with_rng(config, rng).run(&expression(), |words| {
        let expected = pratt(&mut words.iter().copied().peekable(), None);
        for (table, rules) in tables.iter().zip(BINARY_RULES) {
            prop_assert_eq!(&parse(table, &words), &expected, "{}", rules);
        }
        Ok(())
    });
    result.unwrap();
}

#[track_caller]
fn check(words: &[Word], expected: Option<&str>) {
    for (table, rules) in tables().iter().zip(BINARY_RULES) {
        assert_eq!(parse(table, words).as_deref(), expected, "{rules}");
    }
}

#[test]
fn an_operator_of_two_tokens_keeps_the_level_of_the_first() {
    let (is, or) = (operator("Is", "is", 3), operator("Infix", "||", 0));
    check(&[plain("1"), is, plain("not"), plain("2"), or, plain("3")], Some("[[1 is not 2] || 3]"));
}

#[test]
fn an_empty_optional_after_the_operator_keeps_its_level() {
    let (times, or) = (operator("Infix", "*", 6), operator("Infix", "||", 0));
    check(&[plain("1"), times, plain("2"), or, plain("3")], Some("[[1 * 2] || 3]"));
}

#[test]
fn a_static_prefix_level_is_weighed_against_run_time_ones() {
    let with = |at| [plain("-"), plain("1"), operator("Infix", "*", at), plain("2")];
    check(&with(6), Some("[[- 1] * 2]"));
    check(&with(9), Some("[- [1 * 2]]"));
}

#[test]
fn an_operand_does_not_lend_its_level_to_the_operator_before_it() {
    let (or, times) = (operator("Infix", "||", 0), operator("Infix", "*", 6));
    let words = [plain("1"), or, plain("2"), times, plain("3"), plain("+"), plain("4")];
    check(&words, Some("[1 || [[2 * 3] + 4]]"));
}

#[test]
fn operators_with_no_associativity_do_not_chain() {
    let less = operator("Infix", "<", 2);
    check(&[plain("1"), less, plain("2"), less, plain("3")], None);
    check(&[plain("1"), less, plain("2"), plain("=="), plain("3")], None);
}

/// After `A N`, `Plus` may be shifted or may follow `x`. After `Star N` it can only be shifted, and
/// merging the two states would let a high level reduce there.
#[test]
fn merging_states_adds_no_run_time_decision() {
    let table = table(
        "token A; token N; token Plus; token Star; precedence { runtime N Plus Star; }
         start S = A x Plus | Star x; x = N | N Plus N;",
    );
    let (star, plus) = (operator("Star", "*", 6), operator("Plus", "+", 3));
    let (high, low) = (operator("N", "n", 9), operator("N", "n", 0));
    assert_eq!(parse(&table, &[star, high, plus, high]).as_deref(), Some("* n + n"));
    assert_eq!(parse(&table, &[plain("A"), high, plus]).as_deref(), Some("A n +"));
    assert_eq!(parse(&table, &[plain("A"), low, plus, low, plus]).as_deref(), Some("A n + n +"));
}
