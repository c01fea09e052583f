//! The flags that choose and adjust the language.

use expect_test::expect;

use crate::sandbox::Sandbox;

const GRAMMAR: &str = include_str!("../lsp/lets.lrm");

fn with_grammar() -> Sandbox {
    Sandbox::with("lets.lrm", GRAMMAR).and("src/a.lets", "let a = 1\nlet b = 2;\n")
}

#[test]
fn a_grammar_serves_every_command() {
    let sandbox = with_grammar().and("src/not-read.c", "@");
    sandbox.run("check --grammar lets.lrm src").is(expect![[r#"
        error: expected `;` in let statement, found `let`
         --> src/a.lets:1:10
          |
        1 | let a = 1
          |          ^ help: insert `;`

        1 error
        [status 1]
    "#]]);
    assert_eq!(
        sandbox.run("fix --grammar lets.lrm src/a.lets").stdout(),
        "let a = 1;\nlet b = 2;\n"
    );
    sandbox.pipe("(1)", "parse --grammar lets.lrm --start Input -").is(expect![[r#"
        Input@0..3
          Group@0..3
            LParen@0..1 "("
            Literal@1..2
              Number@1..2 "1"
            RParen@2..3 ")"
        [status 0]
    "#]]);
}

#[test]
fn a_grammar_may_have_a_byte_order_mark() {
    let sandbox = Sandbox::with("lets.lrm", format!("\u{feff}{GRAMMAR}"));
    let run = sandbox.pipe("let a = 1;", "check --grammar lets.lrm -");
    assert_eq!(run.to_string(), "[status 0]\n");
}

#[test]
fn a_saved_table_stands_in_for_its_grammar() {
    let table = lrmend_gen::table(GRAMMAR).unwrap().to_bytes();
    let sandbox =
        with_grammar().and("lets.table", &table).and("cut.table", &table[..table.len() / 2]);
    let [saved, source] =
        ["table", "lrm"].map(|it| sandbox.run(&format!("check --grammar lets.{it} src")));
    assert_eq!(saved.to_string(), source.to_string());
    sandbox.run("check --grammar cut.table src").is(expect![[r#"
        [stderr]
        error: cannot read cut.table: the saved table is damaged (bad checksum)
        [status 2]
    "#]]);
}

#[test]
fn a_faulty_grammar_is_shown() {
    Sandbox::with("a.lrm", "start File = Stmt*;\n").run("check --grammar a.lrm -").is(expect![[
        r#"
            [stderr]
            error: `Stmt` is not a rule or a token
             --> a.lrm:1:14
              |
            1 | start File = Stmt*;
              |              ^^^^
              = help: declare it, or write 'Stmt' for the literal text

            [status 1]
        "#
    ]]);
}

#[test]
fn a_grammar_needs_patterns_and_the_start_rule() {
    let sandbox = with_grammar().and("a.lrm", "token Word;\nstart File = Word*;\n");
    sandbox.run("check --grammar a.lrm -").is(expect![[r#"
        [stderr]
        error: a.lrm needs a lexer of its own; give each token a pattern, as in `token Number = /[0-9]+/;`
        [status 2]
    "#]]);
    sandbox.run("check --grammar lets.lrm --start Let -").is(expect![[r#"
        [stderr]
        error: `Let` is no start rule; the grammar has File, Input
        [status 2]
    "#]]);
}

#[test]
fn strict_makes_no_guesses() {
    let sandbox = Sandbox::with("a.c", "Unknown *f(Unknown *it);\n");
    assert_eq!(sandbox.run("check a.c").status(), 0);
    assert_eq!(sandbox.run("check --strict a.c").status(), 1);
    assert_eq!(sandbox.run("check --strict --type Unknown a.c").status(), 0);
}

#[test]
fn a_macro_can_be_named() {
    let sandbox = Sandbox::with("a.c", "void f(void) {\n    trace(1)\n    return;\n}\n");
    assert_eq!(sandbox.run("check a.c").status(), 1);
    assert_eq!(sandbox.run("check --macro trace=statement a.c").status(), 0);
}

#[test]
fn recovery_can_be_turned_off() {
    let run =
        Sandbox::with("a.c", crate::slips(3, "\n")).run("check --format short --no-recover a.c");
    assert_eq!((run.status(), run.stdout().lines().count()), (1, 1));
}
