//! How `check` shows errors.

use expect_test::expect;
use serde_json::json;

use crate::sandbox::Sandbox;
use crate::{BROKEN, VALID, slips};

#[test]
fn valid_and_empty_files_get_silence() {
    Sandbox::with("a.c", VALID).and("b.c", "").run("check a.c b.c").is(expect![[r#"
        [status 0]
    "#]]);
}

#[test]
fn human_format() {
    Sandbox::with("a.c", BROKEN).run("check a.c").is(expect![[r#"
        error: expected `;` in return statement, found `}`
           ,-[a.c:2:13]
         2 |     return 0
           :             ^
           :             `-- help: insert `;` [sure]
           `----

        1 error
        [status 1]
    "#]]);
}

#[test]
fn short_format() {
    Sandbox::with("a.c", slips(2, "\n")).run("check --format short a.c").is(expect![[r#"
        a.c:1:24: error: expected `;` in return statement, found `}`
        a.c:2:24: error: expected `;` in return statement, found `}`
        [status 1]
    "#]]);
}

#[test]
fn json_format() {
    let report = &Sandbox::with("a.c", BROKEN).run("check --format json a.c").json()[0];
    assert_eq!((&report["path"], report.get("tree")), (&json!("a.c"), None));
    let mut diagnostic = report["diagnostics"][0].clone();
    for list in ["expected", "alternatives"] {
        assert!(diagnostic.as_object_mut().unwrap().remove(list).unwrap().is_array());
    }
    expect![[r#"
        {
          "column": 13,
          "confidence": 0.961,
          "edits": [
            {
              "end": 29,
              "start": 29,
              "text": ";"
            }
          ],
          "end": 29,
          "fix": "insert `;`",
          "found": "`}`",
          "kind": "syntax",
          "line": 2,
          "message": "expected `;` in return statement, found `}`",
          "related": null,
          "rule": "return statement",
          "start": 29,
          "sure": true
        }"#]]
    .assert_eq(&format!("{diagnostic:#}"));
}

#[test]
fn an_error_has_a_kind() {
    let html = "<p class=\"a\">Some words, and more.</p>\n".repeat(2000);
    let texts = [
        ("syntax", "a.json", "[1 2]"),
        ("lexical", "a.py", "a = 'b\nc = 1\n"),
        ("cut-off", "a.json", "[1, [2,"),
        ("debris", "a.json", "```json\n[1]\n```\n"),
        ("dense", "a.lua", &html),
        ("limit", "a.json", "[[[[[[[[[[1]]]]]]]]]]"),
    ];
    for (kind, name, text) in texts {
        let call = if kind == "limit" { "parse --max-depth 5" } else { "check" };
        let run = Sandbox::with(name, text).run(&format!("{call} --format json {name}"));
        let errors = run.json()[0]["diagnostics"].take();
        assert_eq!(errors.as_array().unwrap().last().unwrap()["kind"], kind, "{text:.40}");
    }
}

#[test]
fn explain_adds_the_stack_and_the_items() {
    let sandbox = Sandbox::with("a.c", BROKEN);
    let run = sandbox.run("check --explain a.c");
    assert!(run.stdout().contains("  stack: ") && run.stdout().contains("  items: "), "{run}");
    let diagnostic = &sandbox.run("check --explain --format json a.c").json()[0]["diagnostics"][0];
    assert!(diagnostic["stack"][0]["label"].is_string() && diagnostic["items"][0].is_string());
}

#[test]
fn an_open_bracket_is_shown_too() {
    let sandbox =
        Sandbox::with("a.c", "int a = (1 + 2;\n").and("b.c", "int b = (1 +\n  2 +\n  3;\n");
    sandbox.run("check a.c b.c").is(expect![[r#"
        error: expected `)` in parenthesised expression, found `;`
           ,-[a.c:1:15]
         1 | int a = (1 + 2;
           :         ^     ^
           :         |     `-- help: insert `)` [sure]
           :         `-- to match this `(`
           `----

        error: expected `)` in parenthesised expression, found `;`
           ,-[b.c:1:9]
         1 | int b = (1 +
           :         ^
           :         `-- to match this `(`
           `----
           ,-[b.c:3:4]
         3 |   3;
           :    ^
           :    `-- help: insert `)` [sure]
           `----

        2 errors in 2 of 2 files
        [status 1]
    "#]]);
}

#[test]
fn the_caret_allows_for_tabs_and_wide_characters() {
    let text = "char *f(void) {\n\treturn\t\"日本語 e\u{301}\"\n}\n";
    Sandbox::with("a.c", text).run("check a.c").is(expect![[r#"
        error: expected `;` in return statement, found `}`
           ,-[a.c:2:17]
         2 |     return    "日本語 é"
           :                         ^
           :                         `-- help: insert `;` [sure]
           `----

        1 error
        [status 1]
    "#]]);
}

#[test]
fn an_error_at_the_very_end_has_a_caret() {
    Sandbox::with("a.c", "int x = 1").run("check a.c").is(expect![[r#"
        error: expected `;` in declaration, found end of input
           ,-[a.c:1:10]
         1 | int x = 1
           :          ^
           :          `-- help: insert `;` [guessed]
           `----

        1 error
        [status 1]
    "#]]);
}

#[test]
fn a_huge_line_is_trimmed() {
    let filler = "int x; ".repeat(10_000);
    let text = format!("{filler}int f(void) {{ return 0 }} {filler}");
    Sandbox::with("a.c", text).run("check a.c").is(expect![[r#"
        error: expected `;` in return statement, found `}`
           ,-[a.c:1:70023]
         1 | ...int x; int x; int x; int x; int f(void) { return 0 } int x; int x; int x; int x; int x; int x; int x...
           :                                                      ^
           :                                                      `-- help: insert `;` [guessed]
           `----

        1 error
        [status 1]
    "#]]);
}

#[test]
fn marks_far_apart_on_a_huge_line_keep_their_columns() {
    let text = format!("{}int a = (1{};\nint b;\n", " ".repeat(200), " + 1".repeat(1000));
    Sandbox::with("a.c", text).run("check a.c").is(expect![[r#"
        error: expected `)` in parenthesised expression, found `;`
           ,-[a.c:1:4211]
         1 | ...                                          int a = (1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1... 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1;
           :                                                      ^                                                                                                      ^
           :                                                      |                                                                                                      `-- help: insert `)` [guessed]
           :                                                      `-- to match this `(`
           `----

        1 error
        [status 1]
    "#]]);
}

#[test]
fn marks_on_neighbouring_or_empty_lines_are_drawn() {
    let sandbox = Sandbox::with("a.c", "int a = (1 +\r  2;\rint b;\r").and("b.json", "");
    sandbox.run("check a.c b.json").is(expect![[r#"
        error: expected `)` in parenthesised expression, found `;`
           ,-[a.c:2:4]
         1 | int a = (1 +
           :         ^
           :         `-- to match this `(`
         2 |   2;
           :    ^
           :    `-- help: insert `)` [guessed]
           `----

        error: expected value, found end of input
           ,-[b.json:1:1]
         1 |
           : ^
           : `-- help: add a value [guessed]
           `----

        2 errors in 2 of 2 files
        [status 1]
    "#]]);
}

#[test]
fn only_json_goes_past_the_limit_on_errors() {
    let sandbox = Sandbox::with("a.c", slips(102, " "));
    sandbox.run("check --format short --max-errors 1 a.c").is(expect![[r#"
        a.c:1:24: error: expected `;` in return statement, found `}`
        a.c: note: 101 more errors not shown; --max-errors 0 shows all
        [status 1]
    "#]]);
    assert_eq!(sandbox.run("check --format short a.c").stdout().lines().count(), 101);
    assert_eq!(
        sandbox.run("check --format short --max-errors 0 a.c").stdout().lines().count(),
        102
    );
    let report = &sandbox.run("check --format json a.c").json()[0];
    assert_eq!(report["diagnostics"].as_array().unwrap().len(), 102);
}

#[test]
fn colour_is_for_terminals_unless_forced() {
    let sandbox = Sandbox::with("a.c", BROKEN);
    assert!(!sandbox.run("check a.c").stdout().contains('\x1b'));
    assert!(sandbox.run("check --color always a.c").stdout().contains('\x1b'));
}

#[cfg(unix)]
#[test]
fn control_characters_stay_text() {
    let text = "int x = 1 \x1b /* \x1b[2J \x07 \x7f \u{9b} \u{202e} */;\n";
    let sandbox = Sandbox::with("\x1b[2J\n.c", text);
    let formats = ["check --explain", "check --format short", "parse", "parse --format json"];
    for command in formats.into_iter().chain(["fix --write", "fix --guess --write"]) {
        let output = sandbox.run(&format!("{command} \x1b[2J\n.c")).to_string();
        let is_active = |it: char| it != '\n' && it.is_control() || it == '\u{202e}';
        assert!(!output.contains(is_active), "{command}: {output:?}");
    }
    sandbox.run("check \x1b[2J.h").is(expect![[r#"
        [stderr]
        error: cannot read \u{1b}[2J.h: No such file or directory
        [status 2]
    "#]]);
}
