//! The flags that choose and adjust the language.

use expect_test::expect;

use crate::sandbox::{Run, Sandbox};

const GRAMMAR: &str = include_str!("../lsp/lets.lrm");

fn with_grammar() -> Sandbox {
    Sandbox::with("lets.lrm", GRAMMAR).and("src/a.lets", "let a = 1\nlet b = 2;\n")
}

/// Only the first is valid C.
const SAMPLES: [(&str, &str, &str); 5] = [
    ("c", "a.c", "int a[] = {1, 2};\n"),
    ("python", "a.py", "def f():\n    return [1, 2]\n"),
    ("javascript", "a.js", "const a = () => [1, 2];\n"),
    ("lua", "a.lua", "local a = {1, 2}\n"),
    ("json", "a.json", "{\"a\": [1, 2]}\n"),
];

#[test]
fn a_named_file_gets_the_language_of_its_extension() {
    for (_, name, text) in SAMPLES {
        let shouted = format!("loud/{}", name.to_uppercase());
        let sandbox = Sandbox::with(name, text).and(&shouted, text).and("a.txt", text);
        assert_eq!(sandbox.run(&format!("check {name} {shouted}")).to_string(), "[status 0]\n");
        assert_eq!(sandbox.run("check a.txt").status(), 2);
        let broken = Sandbox::with(name, text.replace("2]", "2").replace("2}", "2"));
        assert_eq!(broken.run(&format!("fix --guess {name}")).stdout(), text);
    }
}

#[test]
fn python_and_javascript_have_several_extensions() {
    for (text, extensions) in [(SAMPLES[1].2, ["pyi", "pyw"]), (SAMPLES[2].2, ["mjs", "cjs"])] {
        for name in extensions.map(|it| format!("a.{it}")) {
            assert_eq!(
                Sandbox::with(&name, text).run(&format!("check {name}")).status(),
                0,
                "{name}"
            );
        }
    }
}

#[test]
fn a_script_gets_the_language_of_its_first_line() {
    let sandbox = Sandbox::with("bin/a", "#!/usr/bin/env python3.12\npass\n")
        .and("bin/b", "#!/usr/bin/env -S node --no-warnings\r\nlet a\r\n")
        .and("bin/c.cgi", "#!/usr/bin/lua5.4\nlocal a\n")
        .and("bin/d.py", "#!/bin/lua\npass\n")
        .and("bin/SConstruct", "pass\n")
        .and("bin/shell", "#!/bin/sh\nls -l\n")
        .and("bin/typed.coffee", "#!/usr/bin/env node\nlet a: number\n")
        .and("bin/a.orig", "#!/usr/bin/python\nprint(\n");
    let roots =
        |run: Run| run.json().iter().map(|it| it["tree"]["kind"].clone()).collect::<Vec<_>>();
    for paths in ["bin", "bin/SConstruct bin/a bin/b bin/c.cgi bin/d.py"] {
        let run = sandbox.run(&format!("parse --format json {paths}"));
        assert_eq!(roots(run), ["Module", "Module", "Program", "Chunk", "Module"]);
    }
    assert_eq!(roots(sandbox.run("parse --format json --language lua bin/c.cgi")), ["Chunk"]);
    assert_eq!(roots(sandbox.pipe("#!/bin/lua\n", "parse --format json -")), ["Chunk"]);
    for call in ["bin/shell", "bin/typed.coffee", "--start Chunk bin/a"] {
        assert_eq!(sandbox.run(&format!("check {call}")).status(), 2, "{call}");
    }
}

#[test]
fn an_error_in_preprocessed_text_says_where_it_came_from() {
    let sandbox =
        Sandbox::with("a.i", "int a\n#line 7\nint b\n# 40 \"list\u{1b}.h\" 1\nint c;\nint d\n");
    sandbox.run("check --format short a.i").is(expect![[r#"
        a.i:1:6: error: expected `;` in declaration, found `int`
        a.i:3:6: error: expected `;` in declaration, found `int` (from line 7)
        a.i:6:6: error: expected `;` in declaration, found end of input (from list\u{1b}.h:41)
        [status 1]
    "#]]);
    assert!(sandbox.run("check a.i").stdout().contains("  note: from list\\u{1b}.h:41\n"));
    let errors = &sandbox.run("check --format json a.i").json()[0]["diagnostics"];
    let origins = [0, 1, 2].map(|index| errors[index]["origin"].to_string());
    assert_eq!(
        origins,
        ["null", r#"{"file":null,"line":7}"#, r#"{"file":"list\u001b.h","line":41}"#]
    );
}

#[test]
fn one_run_reads_several_languages() {
    let sandbox = SAMPLES.iter().fold(Sandbox::with("b", ""), |all, it| all.and(it.1, it.2));
    let run = sandbox.run("parse --format json a.json a.c a.lua a.py");
    let roots: Vec<_> = run.json().iter().map(|it| it["tree"]["kind"].clone()).collect();
    assert_eq!(roots, ["Document", "TranslationUnit", "Chunk", "Module"]);
}

#[test]
fn the_flag_chooses_for_folders_and_overrides_extensions() {
    let sandbox = SAMPLES.iter().fold(Sandbox::with("b", ""), |all, it| all.and(it.1, it.2));
    let paths = |call: &str| {
        sandbox.run(call).json().iter().map(|it| it["path"].clone()).collect::<Vec<_>>()
    };
    assert_eq!(
        paths("check --format json ."),
        ["./a.c", "./a.js", "./a.json", "./a.lua", "./a.py"]
    );
    for (language, name, text) in SAMPLES {
        assert_eq!(
            paths(&format!("check --format json --language {language} .")),
            [format!("./{name}")]
        );
        assert_eq!(sandbox.pipe(text, &format!("check --language {language} -")).status(), 0);
        let status = sandbox.run(&format!("check --language {language} a.json")).status();
        // An object in JSON is also an expression in Python.
        assert_eq!(status, i32::from(!matches!(language, "json" | "python")));
    }
    for call in
        ["--language lua --strict", "--language c --grammar b", "--language cobol", "--start Chunk"]
    {
        assert_eq!(sandbox.run(&format!("check {call} a.lua a.c")).status(), 2, "{call}");
    }
}

#[test]
fn a_grammar_file_is_checked_as_one() {
    let sandbox = Sandbox::with("bad.lrm", "start S = Missing;\n")
        .and("odd.lrm", "start S = 'a';\nspare = 'b';");
    sandbox.run("check --format short bad.lrm odd.lrm").is(expect![[r#"
        bad.lrm:1:11: error: `Missing` is not a rule or a token
        odd.lrm:2:1: warning: rule `spare` is never used
        [status 1]
    "#]]);
    sandbox.run("check --format json odd.lrm").is(expect![[r#"
        {"path":"odd.lrm","diagnostics":[],"findings":[{"start":15,"end":20,"line":2,"column":1,"message":"rule `spare` is never used","severity":"warning","labels":[],"help":null}]}
        [status 0]
    "#]]);
}

#[test]
fn a_grammar_serves_every_command() {
    let sandbox = with_grammar().and("src/not-read.c", "@");
    sandbox.run("check --grammar lets.lrm src").is(expect![[r#"
        error: expected `;` in let statement, found `let`
           ,-[src/a.lets:1:10]
         1 | let a = 1
           :          ^
           :          `-- help: insert `;` [sure]
           `----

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
           ,-[a.lrm:1:14]
         1 | start File = Stmt*;
           :              ^^^^
           `----
          help: declare it, or write 'Stmt' for the literal text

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
