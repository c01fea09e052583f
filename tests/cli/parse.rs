//! How `parse` shows trees.

use expect_test::expect;
use serde_json::Value;

use crate::sandbox::Sandbox;
use crate::{BROKEN, VALID};

/// Appends the text of `element`, and checks its offsets on the way.
fn spell(element: &Value, text: &mut String) {
    assert_eq!(element["start"], text.len());
    match element["children"].as_array() {
        Some(children) => children.iter().for_each(|child| spell(child, text)),
        None => text.push_str(element["text"].as_str().unwrap()),
    }
    assert_eq!(element["end"], text.len());
}

#[test]
fn tree_format() {
    Sandbox::with("a.c", "int x = 1\n").run("parse a.c").is(expect![[r#"
        TranslationUnit@0..10
          Declaration@0..9
            DeclSpecifiers@0..3
              IntKw@0..3 "int"
            Whitespace@3..4 " "
            InitDeclarator@4..9
              Name@4..5
                Ident@4..5 "x"
              Whitespace@5..6 " "
              Eq@6..7 "="
              Whitespace@7..8 " "
              Literal@8..9
                Number@8..9 "1"
            Semicolon@9..9 (missing)
          Whitespace@9..10 "\n"
        [stderr]
        error: expected `;` in declaration, found end of input
           ,-[a.c:1:10]
         1 | int x = 1
           :          ^
           :          `-- help: insert `;` [guessed]
           `----

        [status 1]
    "#]]);
}

#[test]
fn several_trees_are_named() {
    Sandbox::with("a.c", "").and("b.c", "\n").run("parse a.c b.c").is(expect![[r#"
        ==> a.c <==
        TranslationUnit@0..0
        ==> b.c <==
        TranslationUnit@0..1
          Whitespace@0..1 "\n"
        [status 0]
    "#]]);
}

#[test]
fn the_json_tree_spells_the_file() {
    let odd = "\u{feff}char *s = \"\\\"é\t𝄞\"; /* \x1b \u{85} \u{2028} */\r\n@";
    for text in ["", VALID, BROKEN, odd] {
        let report = &Sandbox::with("a.c", text).run("parse --format json a.c").json()[0];
        let mut spelt = String::new();
        spell(&report["tree"], &mut spelt);
        assert_eq!(spelt, text);
    }
}

#[test]
fn format_none_still_reports_errors() {
    let run = Sandbox::with("a.c", BROKEN).run("parse --format none a.c");
    assert_eq!((run.status(), run.stdout()), (1, ""));
    assert!(run.stderr().contains("a.c:2:13"), "{run}");
}

#[test]
fn a_deep_tree_prints_in_short_lines() {
    let text = format!("int x = {}1{};", "(".repeat(8_000), ")".repeat(8_000));
    let sandbox = Sandbox::with("a.c", &text).and("b.c", &text);
    for jobs in [1, 2] {
        let run = sandbox.run(&format!("parse --max-depth 9000 --jobs {jobs} a.c b.c"));
        assert_eq!(run.status(), 0, "{}", run.stderr());
        assert!(run.stdout().contains("[8000] "));
        assert!(run.stdout().lines().all(|line| line.len() < 150));
    }
}
