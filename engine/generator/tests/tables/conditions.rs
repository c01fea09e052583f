//! Targets, contexts and the signs of other languages.

use expect_test::expect;
use lrmend::{Diagnostic, Options};

use crate::{errors, table};

const BLOCKS: &str = r#"
    token Name = /[a-z]+/;
    token Word as Name;
    token Number = /[0-9_]+/;
    trivia Space = /\s+/;
    dialect two; dialect three; dialect always;
    targets { 'v1'; 'v2' = two; 'v3' = 'v2' three; }
    context loop; context async;
    lexer { soft 'await' as Name; soft 'await' as Word in async; }
    foreign { sign /let [a-z]+:/ "this is Typed"; hint /var / "this is Old"; }

    start File = [-loop -async] Stmt*;
    start Part = Stmt;
    Block = '{' Stmt* '}';
    Stmt =
          'while' [+loop] Block ('else' Block)?
        | 'fn' [-loop -async] Block | 'async' [+async] Block
        | '(' [+async] Stmt 'later' ')' | '(' Stmt ')'
        | [loop "no loop"] 'break' ';'
        | [not loop "in a loop"] 'let' Name ';'
        | ([async "not async"] 'await')? Name ('.' (Name | Word))? ';'
        | [two "needs v2"] 'match' Block | [always] 'pass' ';'
        | [three /.*_/ "needs v3"] Number ';'
        | Open Stmt* ([same /[a-z]+/ "other name"] Close);
    Open = '<' Name '>';
    Close = '</' Name '>';
"#;

/// For each text, its errors and findings with the texts that they point at.
fn breaches(options: &Options, texts: &[&str]) -> String {
    let table = table(BLOCKS);
    let line = |text: &&str| {
        let parse = lrmend::parse_with(&table, text, options);
        let show = |it: &Diagnostic| {
            let related =
                it.related.iter().map(|it| format!(" ({}: {})", it.message, &text[it.range]));
            format!(
                "  ‹{}: {it}: {}{}›",
                it.kind.name(),
                &text[it.range],
                related.collect::<String>()
            )
        };
        let all = parse.diagnostics().iter().chain(parse.findings());
        format!("{}{}\n", text.replace('\n', "⏎"), all.map(show).collect::<String>())
    };
    texts.iter().map(line).collect()
}

#[test]
fn the_innermost_switch_counts_until_its_symbol_ends() {
    let texts = [
        "break; let a;",
        "while { break; let a; }",
        "while { fn { break; } break; }",
        "while { a; } else { break; }",
        "while { } break;",
        "(await a;) (await b; later) (fn { await c; } later)",
        "<a> <b> </b> </c>",
    ];
    expect![[r#"
        break; let a;  ‹context: no loop: break›
        while { break; let a; }  ‹context: in a loop: let›
        while { fn { break; } break; }  ‹context: no loop: break›
        while { a; } else { break; }  ‹context: no loop: break›
        while { } break;  ‹context: no loop: break›
        (await a;) (await b; later) (fn { await c; } later)  ‹context: not async: await›  ‹context: not async: await›
        <a> <b> </b> </c>  ‹context: other name: </c> (it should match this: <a>)›
    "#]].assert_eq(&breaches(&Options::default(), &texts));
}

#[test]
fn a_context_that_is_not_switched_breaks_no_rule() {
    let mut options = Options::default();
    options.start = Some("Part".to_owned());
    assert_eq!(breaches(&options, &["break;", "let a;"]), "break;\nlet a;\n");
}

#[test]
fn a_context_reserves_a_soft_keyword() {
    let table = table(BLOCKS);
    let is_valid = |text| lrmend::check(&table, text).is_empty();
    assert!(is_valid("await; await.a; async { await a; a.await; fn { await; } }"));
    assert!(!is_valid("async { await; }"));
}

#[test]
fn a_target_gives_one_error_for_each_dialect_that_it_lacks() {
    let texts = ["pass; 10; match { } 1_0; match { match { } }"];
    let lines = ["v1", "v2", "v3"].map(|target| {
        let mut options = Options::default();
        options.target = Some(target.to_owned());
        breaches(&options, &texts)
    });
    expect![[r#"
        pass; 10; match { } 1_0; match { match { } }  ‹dialect: needs v2: match (so does this, and 1 more: match)›  ‹dialect: needs v3: 1_0›
        pass; 10; match { } 1_0; match { match { } }  ‹dialect: needs v3: 1_0›
        pass; 10; match { } 1_0; match { match { } }
    "#]].assert_eq(&lines.concat());
}

#[test]
fn a_syntax_error_hides_the_findings() {
    let parse = lrmend::parse(&table(BLOCKS), "break; a");
    assert_eq!((parse.diagnostics().len(), parse.findings()), (1, &[][..]));
}

#[test]
fn a_sign_or_two_hints_name_another_language() {
    let texts = ["a b;\n  let a: b;\nc d;", "var a;\nb;\nvar c;"];
    expect![[r#"
        a b;⏎  let a: b;⏎c d;  ‹dialect: this is Typed: let a: b;›
        var a;⏎b;⏎var c;  ‹dialect: this is Old: var a;›
    "#]]
    .assert_eq(&breaches(&Options::default(), &texts));

    let [error] = &*lrmend::check(&table(BLOCKS), "var a;\nb;") else { panic!() };
    assert!(error.message.ends_with("; this is Old"), "{error}");
    assert!(!error.repair.edits.is_empty() && !error.repair.is_sure);
}

#[test]
fn a_grammar_leaves_a_dialect_out_and_brings_it_back() {
    let takes_b = |choices| {
        lrmend::check(&table(&format!("dialect d; start S = 'a' | [d] 'b'; {choices}")), "b")
            .is_empty()
    };
    assert_eq!(["", "without d;", "without d; with d;"].map(takes_b), [true, false, true]);
}

#[test]
fn faults() {
    let texts = [
        "dialect d; context d; start S = 'a';",
        "dialect d; targets { 'a' = 'b' e; 'a'; } without f; start S = [not d] [+c] 'a';",
        "context c; start S = 'a' ([c] | 'b');",
        "context c; start S = 'a' t; t = [+c] T; T = 'b';",
        "context c; token N = /n/; lexer { soft 'a' as N in c; } start S = 'a' N;",
        "foreign { sign /a*/ \"b\"; } start S = 'a';",
    ];
    expect![[r#"
        1:20: error: `d` is declared twice
          1:9: first declared here
        1:28: error: 'b' is not an earlier target
        1:32: error: `e` is not a dialect
          help: declare it with `dialect e;`
        1:35: error: `a` is declared twice
          1:22: first declared here
        1:50: error: `f` is not a dialect
          help: declare it with `dialect f;`
        1:68: error: `not` stands only before a context
          help: give the older syntax a dialect of its own
        1:73: error: `c` is not a context
          help: declare it with `context c;`
        1:28: error: an empty alternative has no text for this condition to point at
        1:33: error: a context is switched before the parser can know that it is in this alternative
          help: switch it after the alternative's first symbol, or where the rule is used
        1:40: error: `'a'` needs a `soft` entry for the places outside the context
        1:16: error: this pattern matches the empty text
    "#]]
    .assert_eq(&texts.map(errors).concat());
}

#[test]
fn only_a_pattern_that_cuts_no_token_may_match_bytes() {
    let grammar = r#"
        token Name = /\w+/;
        foreign { sign /(?-u)[^:]*:/ "this is Typed"; }
        start File = Name;
    "#;
    let parse = lrmend::parse(&table(grammar), "été:");
    let messages: Vec<String> = parse.diagnostics().iter().map(ToString::to_string).collect();
    assert_eq!(messages, ["this is Typed"]);
    assert!(errors("token A = /(?-u)[^:]/; start S = A;").contains("invalid UTF-8"));
}
