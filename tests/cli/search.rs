//! `lrmend search`.

use expect_test::expect;
use serde_json::json;

use crate::sandbox::Sandbox;

const CALLS: &str = "x = twice(a + b)  # é\nif y:\n    twice(\n        c)\n";

fn project() -> Sandbox {
    Sandbox::with("a.py", CALLS).and("b.py", "pass\n").and("c.c", "int x = twice(2);\n")
}

#[test]
fn lists_the_first_line_of_each_match() {
    project().run("search twice($A) .").is(expect![[r#"
        ./a.py:1:5: x = twice(a + b)  # é
        ./a.py:3:5: twice(
        ./c.c:1:9: int x = twice(2);
        [status 0]
    "#]]);
    assert_eq!(project().run("search thrice($A) .").to_string(), "[status 1]\n");
    assert_eq!(
        project().pipe("f(1)", "search --language lua f($_) -").stdout(),
        "<stdin>:1:1: f(1)\n"
    );
}

#[test]
fn json_has_a_line_for_each_file_in_order() {
    let run = project().run("search --format json --jobs 2 twice($A) c.c b.py gone.py");
    let capture = json!({"name": "A", "start": 14, "end": 15});
    let found = json!({"start": 8, "end": 16, "pattern": 0, "captures": [capture]});
    let gone = json!({"path": "gone.py", "error": "No such file or directory", "matches": []});
    let lines =
        [json!({"path": "c.c", "matches": [found]}), json!({"path": "b.py", "matches": []}), gone];
    assert_eq!((run.json(), run.status()), (lines.into(), 2));
}

#[test]
fn a_query_lists_its_captures() {
    let sandbox =
        project().and("q.scm", "\u{feff}; Calls.\r\n(CallExpr callee: (_) @f) @call\r\n(PassStmt)");
    sandbox.run("search --query q.scm a.py b.py").is(expect![[r#"
        a.py:1:5: @call twice(a + b)
        a.py:1:5: @f twice
        a.py:3:5: @call twice(
        a.py:3:5: @f twice
        b.py:1:1: pass
        [status 0]
    "#]]);
}

#[test]
fn a_fault_is_shown_at_its_place() {
    let sandbox = project().and("q.scm", "(CallExpr\n  (NameRf))");
    let calls = [
        "--query q.scm a.py",
        "f($A)) a.py",
        "f($A) --rewrite g($B) .",
        "f($A)",
        "--query no.scm .",
    ];
    expect![[r#"
        [stderr]
        error: the grammar has no kind `NameRf`
           ,-[q.scm:2:4]
         2 |   (NameRf))
           :    ^^^^^^
           `----
          help: the nearest is `NameRef`

        [status 2]
        [stderr]
        error: the code does not parse at `)`
           ,-[<pattern>:1:6]
         1 | f($A))
           :      ^
           `----

        [status 2]
        [stderr]
        error: the pattern has no hole `$B`
           ,-[<replacement>:1:3]
         1 | g($B)
           :   ^^
           `----

        [status 2]
        [stderr]
        error: name a file or a folder to search, or - for standard input
        [status 2]
        [stderr]
        error: cannot read no.scm: No such file or directory
        [status 2]
    "#]]
    .assert_eq(&calls.map(|it| sandbox.run(&format!("search {it}")).to_string()).concat());
}

#[test]
fn a_language_that_the_pattern_is_not_in_is_passed_over() {
    project().and("d.json", "{}").run("search twice(2) .").is(expect![[r#"
        ./c.c:1:9: int x = twice(2);
        [stderr]
        passed over 1 file in json, where the code does not parse at `twice`
        [status 0]
    "#]]);
}

#[test]
fn a_rewrite_prints_the_text_a_diff_or_edits_and_writes_nothing() {
    let (sandbox, rewrite) = (project(), "search twice($A) --rewrite $A*2");
    sandbox.run(&format!("{rewrite} --diff .")).is(expect![[r#"
        --- ./a.py
        +++ ./a.py
        @@ -1,4 +1,3 @@
        -x = twice(a + b)  # é
        +x = (a + b)*2  # é
         if y:
        -    twice(
        -        c)
        +    c*2
        --- ./c.c
        +++ ./c.c
        @@ -1,1 +1,1 @@
        -int x = twice(2);
        +int x = 2*2;
        [status 0]
    "#]]);
    assert_eq!(sandbox.run(&format!("{rewrite} c.c")).stdout(), "int x = 2*2;\n");
    assert_eq!(sandbox.run(&format!("{rewrite} b.py")).to_string(), "pass\n[status 1]\n");
    let line = &sandbox.run(&format!("{rewrite} --format json c.c")).json()[0];
    assert_eq!(line["edits"], json!([{"start": 8, "end": 16, "text": "2*2"}]));
    assert_eq!(sandbox.read("a.py"), CALLS.as_bytes());
}

#[test]
fn write_changes_each_file_once_and_says_what_it_has_left() {
    let sandbox = Sandbox::with("a.py", "f(a)\nf(b=1)\n").and("b.py", "pass\n");
    sandbox.run("search f($A) --rewrite f(-$A) --write a.py .").is(expect![[r#"
        [stderr]
        a.py:2:1: warning: not rewritten: the replacement would not parse as it is meant here
        rewrote 1 match in 1 of 2 files
        left 1 match alone
        [status 0]
    "#]]);
    assert_eq!(sandbox.read("a.py"), b"f(-a)\nf(b=1)\n");
    assert_eq!(sandbox.run("search f($A) --rewrite $A --write -").status(), 2);
}

#[test]
fn write_keeps_the_encoding_the_mark_and_the_line_endings() {
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    let sandbox = Sandbox::with("a.py", utf16("\u{feff}f(é)\r\n"))
        .and("b.py", b"# coding: latin-1\rf(\xe9)\r")
        .and("c.py", "\u{feff}f(é)");
    assert_eq!(sandbox.run("search f($A) --rewrite g($A)\nh() --write .").status(), 0);
    assert_eq!(sandbox.read("a.py"), utf16("\u{feff}g(é)\r\nh()\r\n"));
    assert_eq!(sandbox.read("b.py"), b"# coding: latin-1\rg(\xe9)\rh()\r");
    assert_eq!(sandbox.read("c.py"), "\u{feff}g(é)\nh()".as_bytes());
}

#[test]
fn a_file_that_cannot_be_saved_exactly_stays_as_it_is() {
    let (invalid, latin) = (b"f(a) # \xe9\n", b"# coding: latin-1\nf(a)\n");
    let sandbox = Sandbox::with("a.py", invalid).and("b.py", latin);
    sandbox.run("search f($A) --rewrite λ($A) --write .").is(expect![[r#"
        [stderr]
        error: cannot rewrite ./a.py: some of its bytes would change if it were saved as UTF-8
        error: cannot rewrite ./b.py: windows-1252 lacks a new character
        rewrote 0 matches in 0 of 2 files
        [status 2]
    "#]]);
    assert_eq!((sandbox.read("a.py"), sandbox.read("b.py")), (invalid.into(), latin.into()));
}

#[test]
fn a_long_line_is_clipped_and_cannot_act_on_a_terminal() {
    let text = format!("x = ['{0}', f('\x1b[2J'), '{0}']\n", "é".repeat(5000));
    let run = Sandbox::with("a.py", text).run("search f($A) a.py");
    assert!(run.stdout().len() < 300 && run.stdout().contains(r"f('\u{1b}[2J')"), "{run}");
}

#[test]
fn a_tree_that_is_too_deep_gets_a_warning() {
    let run = Sandbox::with("a.py", "[[[[[[f(a)]]]]]]\n").run("search --max-depth 4 f($A) a.py");
    assert!(run.stderr().contains("warning: matches may be missed: the tree is deeper"), "{run}");
}

/// Each `console` block of the guide is a transcript, in which `cat` shows a file.
#[test]
fn the_guide_shows_the_real_output() {
    let blocks = include_str!("../../docs/search.md").split("```console\n$ ").skip(1);
    let steps = blocks.flat_map(|it| it.split_once("```").unwrap().0.split("\n$ "));
    let (mut sandbox, mut runs) = (Sandbox::with("empty", ""), 0);
    for (command, shown) in steps.map(|it| it.split_once('\n').unwrap()) {
        let (words, shown) = (shlex::split(command).unwrap(), format!("{}\n", shown.trim_end()));
        if words[0] == "cat" {
            sandbox = sandbox.and(&words[1], shown);
            continue;
        }
        let output = sandbox.command(&words[1]).args(&words[2..]).output().unwrap();
        assert_eq!(String::from_utf8([output.stdout, output.stderr].concat()).unwrap(), shown);
        runs += 1;
    }
    assert!(runs >= 2);
}
