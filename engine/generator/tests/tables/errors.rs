//! Errors and warnings about grammars.

use expect_test::expect;
use lrmend_gen::Grammar;
use miette::Diagnostic;

use crate::errors;

fn each(grammars: &[&str]) -> String {
    grammars.iter().map(|grammar| errors(grammar)).collect()
}

#[test]
fn each_declaration_reports_its_syntax_error() {
    let grammar = r#"start S = a b
a = 'x' | ( 'y';
b = "text";
c = /x/;
precedence { left '+'; }
recovery { insert 255 'x'; }
token T = ;
d = 'é' >;"#;
    expect![[r#"
        1:14: error: expected `;`, found `a`
        2:16: error: expected `)`, found `;`
        3:5: error: expected a name or a literal, found "text"
          help: a literal goes in single quotes
        4:5: error: expected a name or a literal, found a pattern
          help: name a pattern with `token Name = /…/;`
        5:19: error: expected a level from 0 to 65535, found '+'
        6:19: error: expected `never` or a cost from 0 to 254, found `255`
        7:11: error: expected a pattern or a literal, found `;`
        8:8: error: expected `;`, found `>`
    "#]]
    .assert_eq(&errors(grammar));
}

#[test]
fn lexemes() {
    let grammars =
        ["a = 'x", "a = '';", r"a = '\q';", "token A = /x", "token A = /[/;", "/* */", "\u{1b}"];
    expect![[r#"
        1:5: error: this `'` is not closed on its line
        1:5: error: there is nothing between these quotes
        1:5: error: unknown escape between these quotes: use \\, \', \", \n, \r, \t or \u{…}
        1:11: error: this pattern is not closed; only one that starts with `(?x)` may span lines
        1:11: error: a `[` in this pattern is not closed: write `\[` for the character
        1:1: error: a comment starts with `//`
        1:1: error: `\u{1b}` has no meaning in a grammar
    "#]]
    .assert_eq(&each(&grammars));
}

#[test]
fn declarations() {
    let grammar = "token A; token A; token B = 'b'; token C = 'b';
token D as Nothing; token E as B = /e/;
start Error = A; x as y = A; choice Z = x; w as Z = A;";
    expect![[r#"
        1:16: error: `A` is declared twice
          1:7: first declared here
        1:44: error: 'b' already has a name
        2:12: error: `Nothing` is not a token
        2:32: error: `B` spells this token, so it takes no pattern or literal of its own
        3:7: error: `Error` is the name of a built-in kind
        3:23: error: the name of a node starts with a capital letter
        3:49: error: `Z` is a rule that makes no node
    "#]]
    .assert_eq(&errors(grammar));
}

#[test]
fn references() {
    let grammar = "token Ident; trivia Space;
start S = Idnet if Space list Ident<S>;
list<X> = [old] X %tight;
inline i = 'a' @hook;
start lower = ('a' @hook);
precedence { left 1 'a' 'a'; right 1 'b'; runtime word; }
recovery { pair 'a' 'a'; terminator '!'; }";
    expect![[r#"
        2:11: error: `Idnet` is not a rule or a token
          help: did you mean `Ident`?
        2:17: error: `if` is not a rule or a token
          help: declare it, or write 'if' for the literal text
        2:20: error: `Space` is trivia, which no rule can see
        2:26: error: `list` takes 1 argument, not 0
        2:31: error: `Ident` takes 0 arguments, not 1
        3:12: error: `old` is not a dialect or a context
          help: declare it with `dialect old;` or `context old;`; an optional part is `( … )?`
        3:20: error: `tight` has no static level
          help: give it one, as in `precedence { left 10 tight; }`
        4:17: error: a hook ends a top-level alternative of a rule that is not `inline`
        5:7: error: a start rule makes the root, so it is capitalised and has no parameters
        5:21: error: a hook ends a top-level alternative of a rule that is not `inline`
        6:25: error: this already has level 1
        6:30: error: level 1 has two associativities
          6:14: the other is here
        6:51: error: `word` is not a token
        7:21: error: a pair is two different tokens
        7:37: error: no rule uses '!'
    "#]]
    .assert_eq(&errors(grammar));
}

#[test]
fn shapes() {
    expect![[r#"
        1:1: error: the grammar has no start rule
          help: write `start` before a capitalised rule
        1:29: error: inline rule `a` contains itself
          help: remove `inline`: a lower-case rule makes no node either
        1:11: error: the repeated part can be empty
          help: make each round take at least one token
        1:25: error: each alternative of a `choice` is one rule
          help: give this alternative a capitalised rule of its own
        1:7: error: rule `S` matches no text
          help: each alternative needs this rule again, or another that never ends
        1:11: error: `S` can consist of nothing but itself
          help: S → a → S, and all that stands beside them can be empty
        1:30: error: before 'y' the parser would complete `e = •` forever
          help: a rule reaches itself after parts that can be empty, and precedence picks the empty reading, or a declared conflict tries it
    "#]].assert_eq(&each(&[
        "",
        "start S = a; inline a = 'x' a?;",
        "start S = ('a'? 'b'?)*;",
        "start S = C; choice C = 'a';",
        "start S = 'a' S;",
        "start S = a | 'x'; a = b S; b = 'y'?;",
        "start S = e S 'x' | 'y'; e = %high; precedence { left 1 'y'; left 2 high; }",
    ]));
}

#[test]
fn patterns() {
    let grammar = r"token A = /a*/;
token B = /b(/;
token C = /c$/;
token D = /é\p{Nope}/;
start S = A B C D;";
    expect![[r#"
        1:11: error: this pattern matches the empty text
        2:13: error: invalid pattern: unclosed group
        3:11: error: a token's pattern cannot look around it with `^`, `$` or `\b`
          help: only a `^` at the very start is read, for a token that starts a line
                to let what follows rule a token out, write `lexer { unless Token /text and what follows/; }`
        4:13: error: invalid pattern: Unicode property not found
    "#]]
    .assert_eq(&errors(grammar));
    expect![[r#"
        1:16: error: this is no `N`
    "#]]
    .assert_eq(&errors("token N sample 'x' = /[0-9]/; start S = N;"));
}

#[test]
fn editor_hints() {
    let grammar = "start S = name:'a';
editor { symbol func S name; symbol function T name; highlight type U; }";
    expect![[r#"
        2:17: error: `func` is not a kind of symbol
          help: use one of: file, module, namespace, package, class, method, property, field, constructor, enum, interface, function, variable, constant, string, number, boolean, array, object, key, null, enumMember, struct, event, operator, typeParameter
        2:46: error: `T` is not a node
        2:69: error: `U` is not a token or a node
    "#]].assert_eq(&errors(grammar));
    expect![[r#"
        1:48: error: `S` has no child labelled `title`
    "#]]
    .assert_eq(&errors("start S = name:'a'; editor { symbol function S title; }"));
}

#[test]
fn warnings() {
    let grammar = "token Id = /[a-z]+/; token Hidden = /ab/; token Idle = /0/;
trivia Space = / /; node Skipped; token Type as Id;
precedence { left 1 '+' spare; }
start S = Id | Hidden | endless;
endless = '(' endless ')';
Lonely = Id;";
    let grammar = Grammar::parse(grammar).unwrap();
    let warnings: String = grammar.warnings().iter().map(|it| format!("{it:#}\n")).collect();
    expect![[r#"
        1:28: warning: no text is ever a `Hidden`
          help: a literal or an earlier pattern wins wherever this one matches
                to lex it where the parser can take it, write `lexer { contextual Hidden; }`
        1:49: warning: token `Idle` is never used
        3:21: warning: `'+'` has a level but is never used
        3:25: warning: `spare` has a level but is never used
        5:1: warning: rule `endless` matches no text
          help: each alternative needs this rule again, or another that never ends
        6:1: warning: rule `Lonely` is never used
    "#]]
    .assert_eq(&warnings);
    grammar.table().unwrap();
}

#[test]
fn errors_are_diagnostics() {
    let errors = lrmend_gen::table("start S = Missing;").unwrap_err();
    let label = errors[0].labels().unwrap().next().unwrap();
    let source = errors[0].source_code().unwrap().read_span(label.inner(), 0, 0).unwrap();
    assert_eq!(source.data(), b"Missing");
    assert!(errors[0].help().is_some());
}
