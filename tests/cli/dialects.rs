//! Targets, findings, the variants of a language, and grammars that extend others.

use expect_test::expect;

use crate::sandbox::Sandbox;

#[test]
fn each_language_takes_its_own_target() {
    let sandbox = Sandbox::with("a.py", "match a:\n    case 1: pass\n")
        .and("b.js", "a?.b;\nc ?? d;\n")
        .and("c.ts", "a?.b\n");
    assert_eq!(sandbox.run("check .").status(), 0);
    sandbox.run("check --target python3.9 --target es2019 .").is(expect![[r#"
        error: `match` needs Python 3.10
           ,-[./a.py:1:1]
         1 | match a:
           : ^^^^^
           `----

        error: `?.` needs ES2020
           ,-[./b.js:1:2]
         1 | a?.b;
           :  ^^
         2 | c ?? d;
           :   ^^
           :    `-- so does this
           `----

        2 errors in 2 of 3 files
        [status 1]
    "#]]);
    sandbox.run("fix --guess --target es2019 b.js").is(expect![[r#"
        a?.b;
        c ?? d;
        [stderr]
        b.js:1:2: error: `?.` needs ES2020
        left 1 error with no repair
        [status 1]
    "#]]);
    sandbox.run("check --language lua --target lua6 a.py").is(expect![[r#"
        [stderr]
        error: `lua6` is no target; use lua5.1, lua5.2, lua5.3, lua5.4, lua5.5, luajit
        [status 2]
    "#]]);
}

#[test]
fn a_breach_of_context_is_a_finding() {
    let sandbox = Sandbox::with("a.js", "return;\n").and("a.mjs", "return;\n");
    assert_eq!(sandbox.run("check a.js").status(), 0);
    sandbox.run("check --format json a.mjs").is(expect![[r#"
        {"path":"a.mjs","diagnostics":[],"findings":[{"start":0,"end":6,"line":1,"column":1,"message":"`return` is outside a function","severity":"error","labels":[],"help":null}]}
        [status 1]
    "#]]);
    assert_eq!(
        sandbox.run("parse --format json a.mjs").json()[0]["findings"].as_array().unwrap().len(),
        1
    );
}

#[test]
fn a_file_s_name_chooses_the_variant() {
    let (settings, lines) = ("{\"a\": 1, /* b */}", "1\n2\n");
    let files = [
        ("a.mts", "let a = <A>b"),
        ("a.tsx", "let a: A = <b />"),
        ("a.jsx", "<a />"),
        ("a.jsonc", settings),
        ("tsconfig.build.json", settings),
        (".vscode/settings.json", settings),
        ("a.ndjson", lines),
    ];
    for (name, text) in files {
        assert_eq!(
            Sandbox::with(name, text).run(&format!("check {name}")).to_string(),
            "[status 0]\n",
            "{name}"
        );
    }
    let sandbox = Sandbox::with("settings.json", settings)
        .and("tsconfig.json", settings)
        .and("a.tsx", "<a />");
    let statuses =
        ["settings.json", "--language json tsconfig.json", "--language typescript a.tsx"];
    assert_eq!(statuses.map(|it| sandbox.run(&format!("check {it}")).status()), [1, 1, 0]);
}

#[test]
fn a_grammar_extends_a_file_or_a_built_in_grammar() {
    let sandbox = Sandbox::with("grammars/a.lrm", "extends 'parts/b.lrm';\nLiteral |= 'NaN';\n")
        .and("grammars/parts/b.lrm", "extends 'json.lrm';\nLiteral |= 'Infinity';\n");
    assert_eq!(sandbox.pipe("[NaN, Infinity]", "check --grammar grammars/a.lrm -").status(), 0);

    let sandbox =
        sandbox.and("grammars/parts/b.lrm", "extends 'json.lrm';\nLiteral |= Infinity;\n");
    sandbox.run("grammar check grammars/a.lrm").is(expect![[r#"
        error: `Infinity` is not a rule or a token
           ,-[grammars/parts/b.lrm:2:12]
         2 | Literal |= Infinity;
           :            ^^^^^^^^
           `----
          help: declare it, or write 'Infinity' for the literal text

        [status 1]
    "#]]);
    sandbox.run("check --format short grammars/a.lrm").is(expect![[r#"
        grammars/a.lrm:1:9: error: grammars/parts/b.lrm:2:12: `Infinity` is not a rule or a token
        [status 1]
    "#]]);
}
