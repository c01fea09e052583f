//! How conflicts are explained.

use expect_test::expect;
use lrmend_gen::Grammar;

use crate::errors;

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
                to take the longer match, write `%shift` before 'else'
                or let the parser try both: `conflicts { prefer If; }`
    "#]]
    .assert_eq(&errors(grammar));
}

#[test]
fn operators_without_levels_are_one_error_for_each_two_alternatives() {
    let grammar = "start S = Expr;
choice Expr = Binary | Negation | One;
Binary = Expr ('+' | '*') Expr;
Negation = '-' Expr;
One = '1';";
    expect![[r#"
        3:10: error: conflict before '+' or '*': end `Binary` or continue `Binary`?
          3:10: reduce: Binary = Expr '+' Expr •
          3:10: shift: Binary = Expr • '+' Expr
          help: this has two readings: Expr '+' Expr • '+' Expr
                  reduce: Binary[Expr '+' Expr] • '+' Expr
                  shift:  Expr '+' Binary[Expr • '+' Expr]
                give '+' a level, as in `precedence { left 10 '+'; }`
                or let the parser try both: `conflicts { prefer Binary; }`
        4:12: error: conflict before '+' or '*': end `Negation` or continue `Binary`?
          4:12: reduce: Negation = '-' Expr •
          3:10: shift: Binary = Expr • '+' Expr
          help: this has two readings: '-' Expr • '+' Expr
                  reduce: Binary[Negation['-' Expr] • '+' Expr]
                  shift:  Negation['-' Binary[Expr • '+' Expr]]
                give '+' a level, as in `precedence { left 10 '+'; }`, and give `Negation` one too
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
                give `E` a level: declare one for its operator, or end it with `%name`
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
                or write `%shift` before '.' to give up the first reading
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
                or write `%shift` before 'a' to give up the first reading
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
                to take the longer match, write `%shift` before 'w'+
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
                to take the longer match, write `%shift` before Tail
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
                other alternatives of these rules clash too (2 more)
                put off the choice: make `a` inline, or let one rule cover both
                or let the parser try both: `conflicts { prefer a b; }`, where the first that fits wins
    "#]].assert_eq(&crate::errors(rules));
}

#[test]
fn two_ends_of_one_rule_are_named_so() {
    let errors = lrmend_gen::table("start E = '<' E | C; C = 'c' | '<' 'c';").unwrap_err();
    assert_eq!(errors[0].message, "conflict before the end of the input: two ways to end `C`");
}
