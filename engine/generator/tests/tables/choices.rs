//! Guards and declared conflicts.

use expect_test::expect;
use lrmend_gen::Grammar;

use crate::interpreter::parse;
use crate::{errors, table};

#[test]
fn a_failed_guard_reduces_instead() {
    let table = table("start S = E+; E = 'x' | E %same_line '(' ')' | '(' ')';");
    assert_eq!(parse(&table, "x ( )"), "[x ( )]");
    assert_eq!(parse(&table, "x ¶( )"), "x [( )]");
}

#[test]
fn a_guard_before_a_rule_holds_for_its_first_token() {
    let table = table("start S = 'return' %same_line E; E = E '+' A | A; A = 'x' | '(' E ')';");
    assert_eq!(parse(&table, "return ( ¶x ) ¶+ ¶x"), "[return [[( x )] + x]]");
    assert_eq!(parse(&table, "return ¶x"), "error at 1");
}

#[test]
fn a_guard_before_a_repetition_holds_for_every_round() {
    let table = table("start S = W+; W = 'a' %adjacent 'b'* | 'b';");
    assert_eq!(parse(&table, "a ‿b ‿b b"), "[a b b] b");
    assert_eq!(parse(&table, "a b ‿b"), "a b b");
}

#[test]
fn precedence_still_decides_against_a_guarded_shift() {
    let table = table(
        "precedence { left 10 '+'; left 20 '!'; left 30 '-'; }
        start S = E | E '?' | P '!'; P = '*' E; E = 'x' | E '+' E | '-' E | E %adjacent '!';",
    );
    assert_eq!(parse(&table, "x + x ‿!"), "[x + [x !]]");
    assert_eq!(parse(&table, "- x ‿!"), "[[- x] !]");
    assert_eq!(parse(&table, "* x + x !"), "[[* [x + x]] !]");
}

#[test]
fn the_marks_are_still_precedence_words() {
    let table = table(
        "precedence { left 10 '+'; left 20 adjacent same_line; }
        start E = 'x' | E '+' E | '-' E %adjacent | '!' E %same_line;",
    );
    assert_eq!(parse(&table, "- x + ! x + x"), "[[[- x] + [! x]] + x]");
}

#[test]
fn a_mark_that_cannot_be_kept_is_explained() {
    let mixed = errors("start S = 'a' %same_line B | 'a' 'b' 'c';\nB = 'b';");
    let empty = errors("start S = 'a' %adjacent B;\nB = e 'b';\ne = | 'e';");
    expect![[r#"
        1:11: error: 'b' can come here both with `%same_line` and with no mark
          1:11: `%same_line`: S = 'a' • B
          1:30: no mark: S = 'a' • 'b' 'c'
          help: one shift serves both readings, so it cannot test just one of them
                mark both alike, or let them differ before this token
        1:11: error: `%adjacent` stands before `e`, which can be empty
          1:11: `%adjacent`: S = 'a' • B
          3:5: empty here
          help: make `e` inline, or never empty and optional where it is used
    "#]]
    .assert_eq(&(mixed + &empty));
}

const ARROWS: &str = "start S = E; E = 'x' | '(' E ')' | '(' P ')' '=>' E; P = 'x';";

#[test]
fn a_declared_conflict_follows_both_readings() {
    let table = table(&format!("conflicts {{ prefer E P; }} {ARROWS}"));
    assert_eq!(parse(&table, "( x ) => ( x )"), "[( x ) => [( x )]]");
    assert_eq!(parse(&table, "( ( x ) ) =>"), "error at 5");
}

#[test]
fn the_rule_named_first_is_preferred() {
    let rules = "start S = 'a' Long | short 'b' 'c'; Long = 'b' 'c'; short as Short = 'a';";
    let tree = |entry| parse(&table(&format!("conflicts {{ {entry}; }} {rules}")), "a b c");
    assert_eq!(tree("prefer Long Short"), "[a [b c]]");
    assert_eq!(tree("prefer short Long"), "[a b c]");
}

#[test]
fn a_rule_alone_shifts_first() {
    let table = table("conflicts { prefer E; } start E = E '+' E | 'x';");
    assert_eq!(parse(&table, "x + x + x"), "[x + [x + x]]");
}

#[test]
fn the_entry_in_a_conflicts_help_declares_it() {
    let grammars = [
        ARROWS,
        "start S = A 'x' 'a' | B 'x' 'b' | C; A = 'w'; B = 'w'; C = 'w' 'x' 'c';",
        "start S = list<'a'> '.' 'x' | T '.' 'y'; list<X> = X+; T = ('a' | 'b')+;",
    ];
    for rules in grammars {
        let errors = lrmend_gen::table(rules).unwrap_err();
        let entry = |error: &lrmend_gen::GrammarError| {
            error.help.as_ref().unwrap().rsplit('`').nth(1).unwrap().to_owned()
        };
        table(&(errors.iter().map(entry).collect::<String>() + rules));
    }
}

#[test]
fn an_entry_that_settles_nothing_is_a_warning() {
    let grammar =
        Grammar::parse(&format!("conflicts {{ prefer P E; prefer S; }} {ARROWS}")).unwrap();
    let warnings: Vec<_> = grammar.warnings().iter().map(|it| format!("{it:#}")).collect();
    assert_eq!(warnings, ["1:25: warning: this entry settles no conflict"]);
}

#[test]
fn a_trial_may_not_reduce_forever() {
    let text = "conflicts { prefer S e; } start S = e S 'b' | 'a'; e = ;";
    assert!(errors(text).contains("before 'a' the parser would complete `e = •` forever"));
}

#[test]
fn states_that_agree_on_a_trial_are_merged() {
    let states = |contexts| {
        let rules = format!(
            "conflicts {{ prefer A B; }} start S = {contexts}; e = A | B; A = 'w'; B = 'w';"
        );
        table(&rules).raw().states.len()
    };
    assert_eq!(states("'(' e ')' | '[' e ']'"), states("'(' e ')' | '[' e ')'"));
}

#[test]
fn what_may_come_next_is_known_though_the_readings_are_countless() {
    let table = lrmend_gen::table(
        "trivia Space = /\\s+/; conflicts { prefer S X; }
        start S = X X X; X = X* X X | X 'c' 'a' | 'a';",
    )
    .unwrap();
    let mut parser = lrmend::Parser::new(&table);
    table.tokens(&"a ".repeat(30)).for_each(|token| parser.push(token));
    let [a, c] = ["a", "c"].map(|it| table.token(it).unwrap());
    let mut expected = [lrmend::TokenKind::END, a, c];
    expected.sort();
    assert_eq!(parser.expected(), expected);
}
