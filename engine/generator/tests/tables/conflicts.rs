//! How conflicts are explained.

use expect_test::expect;
use lrmend_gen::Grammar;

use crate::{errors, outline, table};

#[test]
fn dangling_else() {
    let grammar = "start If = 'if' 'c' Stmt ('else' Stmt)?;\nchoice Stmt = If | Nop; Nop = ';';";
    expect![[r#"
        1:12: error: conflict before 'else': end `If` or continue `If`?
          1:12: reduce: If = 'if' 'c' Stmt •
          1:12: shift: If = 'if' 'c' Stmt • 'else' Stmt
          help: this has two readings: 'if' 'c' 'if' 'c' Stmt • 'else' Stmt
                  reduce: If['if' 'c' If['if' 'c' Stmt] • 'else' Stmt]
                  shift:  If['if' 'c' If['if' 'c' Stmt • 'else' Stmt]]
                to reduce, and leave the token to what comes after, write `%reduce 'else'` after the alternative of `If = 'if' 'c' Stmt`
                to shift, and take the longer match, write `%shift` before 'else' in `If`
                or let the parser try both: `conflicts { prefer If; }`
    "#]]
    .assert_eq(&errors(grammar));
}

#[test]
fn all_operators_without_levels_are_one_error() {
    let grammar = "start S = Expr;
choice Expr = Binary | Negation | One;
Binary = Expr ('+' | '*') Expr;
Negation = '-' Expr;
One = '1';";
    expect![[r#"
        4:12: error: conflict before '+' or '*': end `Negation` or continue `Binary`?
          4:12: reduce: Negation = '-' Expr •
          3:10: shift: Binary = Expr • '+' Expr
          help: this has two readings: '-' Expr • '+' Expr
                  reduce: Binary[Negation['-' Expr] • '+' Expr]
                  shift:  Negation['-' Binary[Expr • '+' Expr]]
                other alternatives clash for the same reason (1 more)
                give each operator a level, as with `precedence { left 10 '+'; left 20 '*'; right 30 prefix; }`, and `%prefix` after the alternative of `Negation = '-' Expr`
                the higher level binds tighter; on one level, `left` reduces and `right` shifts
                or let the parser try both: `conflicts { prefer Binary Negation; }`, where the first that fits wins
    "#]]
    .assert_eq(&errors(grammar));
    let analysis = Grammar::parse(grammar).unwrap().analyze().unwrap();
    assert_eq!((analysis.shift_reduce_cells, analysis.reduce_reduce_cells), (6, 0));
}

#[test]
fn a_production_without_a_level() {
    let grammar = "precedence { left 1 '+'; }\nstart E = E '+' E | '-' E | '1';";
    expect![[r#"
        2:21: error: conflict before '+': end `E` or continue `E`?
          2:21: reduce: E = '-' E •
          2:11: shift: E = E • '+' E
          help: this has two readings: '-' E • '+' E
                  reduce: E[E['-' E] • '+' E]
                  shift:  E['-' E[E • '+' E]]
                give each operator a level, as with `precedence { right 11 prefix; }`, and `%prefix` after the alternative of `E = '-' E`
                the higher level binds tighter; on one level, `left` reduces and `right` shifts
                or let the parser try both: `conflicts { prefer E; }`
    "#]]
    .assert_eq(&errors(grammar));
}

#[test]
fn two_rules_for_one_text() {
    let grammar = "token Id;\nstart S = Decl | Product ';';\nDecl = Type '*' Id ';';
Product = Var '*' Var;\nType = Id;\nVar = Id;";
    expect![[r#"
        5:8: error: conflict before '*': end `Type` or end `Var`?
          5:8: first: Type = Id •
          6:7: second: Var = Id •
          help: this has two readings: Id • '*' Id ';'
                  first:  Decl[Type[Id] • '*' Id ';']
                  second: S[Product[Var[Id] • '*' Id] ';']
                let only one of the two match this text
                or let the parser try both: `conflicts { prefer Type Var; }`, where the first that fits wins
    "#]]
    .assert_eq(&errors(grammar));
}

#[test]
fn two_rules_at_the_end_of_the_input() {
    expect![[r#"
        2:5: error: conflict before the end of the input: end `A` or end `B`?
          2:5: first: A = 'x' •
          3:5: second: B = 'x' •
          help: this has two readings: 'x' •
                  first:  A['x']
                  second: B['x']
                let only one of the two match this text
                or let the parser try both: `conflicts { prefer A B; }`, where the first that fits wins
    "#]]
    .assert_eq(&errors("start S = A | B;\nA = 'x';\nB = 'x';"));
}

#[test]
fn too_little_lookahead_gives_two_examples() {
    let grammar = "start S = A 'x' 'y' | B 'x' 'z';\nA = 'a';\nB = 'a';";
    expect![[r#"
        2:5: error: conflict before 'x': end `A` or end `B`?
          2:5: first: A = 'a' •
          3:5: second: B = 'a' •
          help: one token does not tell these apart
                  first:  S[A['a'] • 'x' 'y']
                  second: S[B['a'] • 'x' 'z']
                put off the choice: let one rule cover both
                or let the parser try both: `conflicts { prefer A B; }`, where the first that fits wins
    "#]]
    .assert_eq(&errors(grammar));
    let grammar = "start S = Path '.' '*';\nPath = 'p' ('.' 'p')?;";
    expect![[r#"
        2:8: error: conflict before '.': end `Path` or continue `Path`?
          2:8: reduce: Path = 'p' •
          2:8: shift: Path = 'p' • '.' 'p'
          help: one token does not tell these apart
                  reduce: S[Path['p'] • '.' '*']
                  shift:  Path['p' • '.' 'p']
                put off the choice: let one rule cover both
                or give up one reading:
                to reduce, and leave the token to what comes after, write `%reduce '.'` after the alternative of `Path = 'p'`
                to shift, and take the longer match, write `%shift` before '.' in `Path`
                or let the parser try both: `conflicts { prefer Path; }`
    "#]]
    .assert_eq(&errors(grammar));
}

#[test]
fn an_empty_rule_at_the_start() {
    expect![[r#"
        2:9: error: conflict before 'a': end `flags` or start `S`?
          2:9: reduce: flags = •
          1:27: shift: S = • 'a' 'c'
          help: one token does not tell these apart
                  reduce: S[flags[] • 'a' 'b']
                  shift:  S[• 'a' 'c']
                put off the choice: make `flags` inline, or let one rule cover both
                or give up one reading:
                to reduce, and leave the token to what comes after, write `%reduce 'a'` after the alternative of `flags = ()`
                to shift, and take the longer match, write `%shift` before 'a' in `S`
                or let the parser try both: `conflicts { prefer S flags; }`, where the first that fits wins
    "#]]
    .assert_eq(&errors("start S = flags 'a' 'b' | 'a' 'c';\nflags = 'f'?;"));
}

#[test]
fn lists_of_lists() {
    expect![[r#"
        2:9: error: conflict before 'w': end `Words` or continue `'w'+`?
          2:9: reduce: Words = 'w'+ •
          2:9: shift: 'w'+ = 'w'+ • 'w'
          help: this has two readings: 'w'+ • 'w'
                  reduce: Words+[Words['w'+] • 'w']
                  shift:  'w'+['w'+ • 'w']
                to reduce, and leave the token to what comes after, write `%reduce 'w'` after the alternative of `Words = 'w'+`
                to shift, and take the longer match, write `%shift` before 'w'+ in `Words`
                or let the parser try both: `conflicts { prefer Words; }`
    "#]]
    .assert_eq(&errors("start S = Words+;\nWords = 'w'+;"));
}

#[test]
fn tokens_that_start_one_part_are_one_conflict() {
    let grammar = "start S = 'if' S Tail? | 'x';\nchoice Tail = Else | Elif;\nElse = 'else' S; Elif = 'elif' S;";
    expect![[r#"
        1:11: error: conflict before 'else' or 'elif': end `S` or continue `S`?
          1:11: reduce: S = 'if' S •
          1:11: shift: S = 'if' S • Tail
          help: this has two readings: 'if' 'if' S • 'else' S
                  reduce: S['if' S['if' S] Else[• 'else' S]]
                  shift:  S['if' S['if' S Else[• 'else' S]]]
                to reduce, and leave the token to what comes after, write `%reduce 'else' 'elif'` after the alternative of `S = 'if' S`
                to shift, and take the longer match, write `%shift` before Tail in `S`
                or let the parser try both: `conflicts { prefer S; }`
    "#]]
    .assert_eq(&errors(grammar));
}

#[test]
fn the_ends_of_two_rules_are_one_error() {
    let rules = "start S = a 'x' 'y' | b 'x' 'z'; a = 'p' | 'q' | 'r'; b = 'p' | 'q' | 'r';";
    expect![[r#"
        1:38: error: conflict before 'x': end `a` or end `b`?
          1:38: first: a = 'p' •
          1:59: second: b = 'p' •
          help: one token does not tell these apart
                  first:  S[a['p'] • 'x' 'y']
                  second: S[b['p'] • 'x' 'z']
                other alternatives clash for the same reason (2 more)
                put off the choice: make `a` inline, or let one rule cover both
                or let the parser try both: `conflicts { prefer a b; }`, where the first that fits wins
    "#]].assert_eq(&crate::errors(rules));
}

#[test]
fn two_ends_of_one_rule_are_named_so() {
    let errors = lrmend_gen::table("start E = '<' E | C; C = 'c' | '<' 'c';").unwrap_err();
    assert_eq!(errors[0].message, "conflict before the end of the input: two ways to end `C`");
}

/// The texts in backquotes on the line of the one error's help that starts with some words.
#[track_caller]
fn hints(grammar: &str, start: &str) -> Vec<String> {
    let errors = lrmend_gen::table(grammar).unwrap_err();
    let [error] = &*errors else { panic!("{errors}") };
    let line = error.help.as_ref().unwrap().lines().find(|it| it.starts_with(start)).unwrap();
    line.split('`').skip(1).step_by(2).map(String::from).collect()
}

#[test]
fn the_proposed_levels_fit_in_with_those_that_are_there() {
    let rules = "start E = E '*' E | E '+' E | E '-' E | E '<' E | E '**' E | E '(' ')' | '1';";
    for known in ["", "precedence { left 10 '+'; }", "precedence { left 1 '<'; left 9 '*'; }"] {
        let block = &hints(&format!("{known} {rules}"), "give each")[0];
        assert_eq!(
            outline(&table(&format!("{known} {rules} {block}")), "1<1-1+1*1**1**1()")
                .replace("E[1]", "1"),
            "E[1 < E[E[1 - 1] + E[1 * E[1 ** E[1 ** E[1 ( )]]]]]]",
            "{block}"
        );
    }
}

#[test]
fn either_side_of_an_open_range_can_be_taken() {
    let grammar = |mark: &str, end: &str| {
        format!(
            "start File = (For | Let)*; For = 'for' Expr Block; Let = 'let' Expr ';'; Block = '{{' '}}';
             choice Expr = Range | Block; Range = '0..' ({mark} Expr)? {end};"
        )
    };
    let reduce = &hints(&grammar("", ""), "to reduce")[0];
    assert_eq!(
        outline(&table(&grammar("", reduce)), "for0..{}let0..{};"),
        "File[For[for Range[0..] Block[{ }]] Let[let Range[0.. Block[{ }]] ;]]"
    );
    let shift = &hints(&grammar("", ""), "to shift")[0];
    assert_eq!(
        outline(&table(&grammar(shift, "")), "for0..{}{}"),
        "File[For[for Range[0.. Block[{ }]] Block[{ }]]]"
    );
}

#[test]
fn an_ending_that_competes_with_several_symbols_is_one_error() {
    let grammar = "start S = Stmt*; Stmt = 'x' ('(' ')' | '[' ']')? | '(' ')' | '[' ']';";
    assert_eq!(hints(grammar, "to reduce"), ["%reduce '(' '['", "Stmt = 'x'"]);
    assert_eq!(hints(grammar, "to shift"), ["%shift", "Stmt", "Stmt"]);
}

#[test]
fn reduce_stands_only_at_the_top() {
    expect![[r#"
        1:24: error: `%reduce` ends a top-level alternative of a rule that is not `inline`
        1:41: error: no rule uses 'c'
    "#]]
    .assert_eq(&errors("start S = ('a' %reduce 'b') 'b' %reduce 'c';"));
}
