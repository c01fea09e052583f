//! One grammar with several sets of actions.

use std::convert::Infallible;

use expect_test::expect;
use lang::actions::{
    Block, Build, Expr, Fallible, File, Ignore, Lexeme, Line, Place, Stmt, TextRange, Types,
};
use lrmend::Options;
use lrmend::actions::Stop;

mod lang {
    lrmend_macros::grammar!(
        r#"
        token Name "name" = /[a-z]+/;
        token Number "number" = /[0-9]+/;
        trivia Space = /\s+/;

        start File = Block;
        start Line = Expr;
        Block = stmts:Stmt*;
        choice Stmt "statement" = Set | Do;
        Set = targets:commas<Place> ('=' value:Expr)? ';';
        Do = 'do' body:Block 'end';

        choice Expr "expression" = sum;
        choice Place = Variable;
        sum = product | add;
        add as Binary = lhs:sum op:('+' | '-') rhs:product;
        product = atom | multiply;
        multiply as Binary = lhs:product op:('*' | '/') rhs:atom;
        atom = Literal | Place | '(' Expr ')';
        Literal = Number;
        Variable = path:Name ('.' path:Name)*;
        inline commas<X> = X (',' X)*;
        "#,
        actions
    );
}

/// Keeps every node, and so needs no action of its own.
struct Keep;

impl Fallible for Keep {
    type Error = Infallible;
}

impl Types for Keep {
    type Name = Lexeme;
    type Number = Lexeme;
    type File = File<Self>;
    type Line = Line<Self>;
    type Block = Block<Self>;
    type Stmt = Stmt<Self>;
    type Expr = Box<Expr<Self>>;
    type Place = Place<Self>;
}

/// Computes each expression, and notes it with its range.
#[derive(Default)]
struct Evaluate {
    log: Vec<String>,
}

impl Fallible for Evaluate {
    type Error = TextRange;
}

impl Types for Evaluate {
    type Name = Ignore;
    type Number = i64;
    type File = Ignore;
    type Line = Line<Self>;
    type Block = ();
    type Stmt = Ignore;
    type Expr = Option<i64>;
    type Place = Ignore;
}

impl Build<Lexeme, i64> for Evaluate {
    fn build(&mut self, number: Lexeme, range: TextRange) -> Result<i64, TextRange> {
        number.text.parse().map_err(|_| range)
    }
}

impl Build<Block<Self>, ()> for Evaluate {
    fn build(&mut self, block: Block<Self>, range: TextRange) -> Result<(), TextRange> {
        self.log.push(format!("{range:?} block of {}", block.stmts.len()));
        Ok(())
    }
}

impl Build<Expr<Self>, Option<i64>> for Evaluate {
    fn build(&mut self, expr: Expr<Self>, range: TextRange) -> Result<Option<i64>, TextRange> {
        let value = match expr {
            Expr::Literal { number } => number,
            Expr::Binary { lhs: Some(lhs), op: Some(op), rhs: Some(rhs) } => {
                Some(match &*op.text {
                    "+" => lhs + rhs,
                    "-" => lhs - rhs,
                    "*" => lhs * rhs,
                    _ => lhs.checked_div(rhs).ok_or(range)?,
                })
            }
            Expr::Binary { .. } | Expr::Place(Ignore) => None,
        };
        self.log.push(format!("{range:?} {value:?}"));
        Ok(value)
    }
}

fn range(start: u32, end: u32) -> TextRange {
    TextRange::new(start.into(), end.into())
}

#[test]
fn ready_made_actions_build_an_owned_tree() {
    let outcome = File::parse("a, b.c = 1 + d; do end e;", &mut Keep);
    assert_eq!(outcome.diagnostics, []);
    let stmts: Vec<_> =
        outcome.value.unwrap().block.stmts.iter().map(|it| format!("{it:?}")).collect();
    expect![[r#"
        Set { targets: [Variable { path: [Some(Name@0..1 "a")] }, Variable { path: [Some(Name@3..4 "b"), Some(Name@5..6 "c")] }], value: Some(Binary { lhs: Literal { number: Some(Number@9..10 "1") }, op: Some(Plus@11..12 "+"), rhs: Variable { path: [Some(Name@13..14 "d")] } }) }
        Do { body: Block { stmts: [] } }
        Set { targets: [Variable { path: [Some(Name@23..24 "e")] }], value: None }"#]].assert_eq(&stmts.join("\n"));
}

#[test]
fn the_same_grammar_evaluates_to_a_number() {
    let line = Line::parse("2 * (3 + 4) - 6 / 2", &mut Evaluate::default()).value.unwrap();
    assert_eq!(line.expr, Some(11));
}

#[test]
fn actions_run_bottom_up_with_ranges_that_leave_out_trivia() {
    let mut actions = Evaluate::default();
    File::parse(" do  end a = 1 + 2 ; ", &mut actions).value.unwrap();
    expect![[r#"
        3..3 block of 0
        13..14 Some(1)
        17..18 Some(2)
        13..18 Some(3)
        1..20 block of 2"#]]
    .assert_eq(&actions.log.join("\n"));
}

#[test]
fn actions_go_on_after_a_repair_and_run_once() {
    let mut actions = Evaluate::default();
    let outcome = File::parse("a = (1 + 2; b = 3; c = 4 $ * 5;", &mut actions);
    assert_eq!((outcome.value, outcome.diagnostics.len()), (Ok(Ignore), 2));
    expect![[r#"
        5..6 Some(1)
        9..10 Some(2)
        5..10 Some(3)
        16..17 Some(3)
        23..24 Some(4)
        29..30 Some(5)
        23..30 Some(20)
        0..31 block of 3"#]]
    .assert_eq(&actions.log.join("\n"));
}

#[test]
fn an_invented_token_is_a_missing_value() {
    let outcome = Line::parse("", &mut Keep);
    assert_eq!(outcome.diagnostics.len(), 1);
    expect!["Line { expr: Variable { path: [None] } }"]
        .assert_eq(&format!("{:?}", outcome.value.unwrap()));
}

#[test]
fn a_failed_action_is_the_last_to_run_and_syntax_errors_are_still_found() {
    let mut actions = Evaluate::default();
    let outcome = File::parse("a = 1 / 0; b = (2;", &mut actions);
    assert_eq!((outcome.value, outcome.diagnostics.len()), (Err(Stop::Action(range(4, 9))), 1));
    assert_eq!(actions.log, ["4..5 Some(1)", "8..9 Some(0)"]);
}

#[test]
fn the_callers_loop_sees_each_action_and_its_error() {
    let (mut parser, mut actions) = (File::parser(), Evaluate::default());
    let mut push = |text, actions: &mut Evaluate| {
        lang::table().tokens(text).try_for_each(|token| parser.push(token, actions))
    };
    assert_eq!(push("a=6*7;", &mut actions), Ok(()));
    assert_eq!(actions.log.last().unwrap(), "2..5 Some(42)");
    assert_eq!(push("b=1/0;", &mut actions), Err(range(8, 11)));
    assert_eq!(push("c=1;", &mut actions), Ok(()));
    assert_eq!(parser.finish(&mut actions).value, Err(Stop::Unfinished));
    assert_eq!(actions.log.len(), 5);
}

#[test]
fn without_recovery_a_syntax_error_leaves_no_value() {
    let mut options = Options::default();
    options.recover = false;
    for text in ["1 +", "1 1", "1 )", ""] {
        let mut parser = Line::parser_with(&options);
        lang::table().tokens(text).for_each(|token| parser.push(token, &mut Keep).unwrap());
        let outcome = parser.finish(&mut Keep);
        assert_eq!(
            (outcome.value.err(), outcome.diagnostics.len()),
            (Some(Stop::Unfinished), 1),
            "{text}"
        );
    }
}

#[test]
fn every_sequence_of_tokens_gives_a_value() {
    let words = ["a", "1", "do", "end", "=", ";", ",", ".", "+", "*", "(", ")", "$"];
    let mut seed = 1u32;
    for length in (0..10).cycle().take(60) {
        let word = |_| {
            seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            words[(seed >> 16) as usize % words.len()]
        };
        let text = (0..length).map(word).collect::<Vec<_>>().join(" ");
        let outcome = File::parse(&text, &mut Keep);
        assert!(outcome.value.is_ok(), "{text}");
        assert_eq!(outcome.diagnostics, lang::parse(&text).diagnostics(), "{text}");
    }
}
