//! `grammar test`, and the examples of the built-in grammars.

use std::path::Path;

use expect_test::expect;

use crate::sandbox::Sandbox;

const WORDS: &str =
    r"token Word = /[^\s;]+/; trivia Space = /\s+/; start File = Line*; Line = Word+ ';';";

fn with_examples(contents: impl AsRef<[u8]>) -> Sandbox {
    Sandbox::with("words.lrm", WORDS).and("tests/a.txt", contents)
}

/// `UPDATE_EXPECT=1` rewrites them, as it does the snapshots.
#[test]
fn the_built_in_grammars_pass_their_examples() {
    let tables = [
        ("python", lrmend_python::table()),
        ("javascript", lrmend_javascript::table()),
        ("lua", lrmend_lua::table()),
        ("json", lrmend_json::table()),
    ];
    for (name, table) in tables {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("grammars").join(name);
        let sandbox = Sandbox::with("table", table.to_bytes());
        let mut command = sandbox.command("grammar test table");
        command.arg(folder.join("tests/examples"));
        command.args(std::env::var_os("UPDATE_EXPECT").map(|_| "--update"));
        let run = crate::sandbox::Run(command.output().unwrap());
        assert_eq!(run.status(), 0, "{run}");
    }
}

#[test]
fn update_fills_in_and_rewrites_only_what_differs() {
    let long = "word ".repeat(16);
    let sandbox = with_examples(format!(
        "A comment.\n=== Kept\na;\n---\n( File\n  (Line 'a'\n ';'))\n=== Stale\nb\n---\n(File)\n\n\
         ===== Fenced\n---\n=== it's\n;\n-----\n=== Long\n{long};\nc;\n=== Last\nd;"
    ));
    assert_eq!(sandbox.run("grammar test words.lrm tests").status(), 1);
    let run = sandbox.run("grammar test words.lrm tests --update");
    assert!(run.status() == 0 && run.stdout().ends_with("updated 4 of 5 examples\n"), "{run}");
    expect![[r#"
        A comment.
        === Kept
        a;
        ---
        ( File
          (Line 'a'
         ';'))
        === Stale
        b
        ---
        (File (Line 'b' (missing Semicolon)))
        error 1:2: expected `;`, found end of input (fix: insert `;`)

        ===== Fenced
        ---
        === it's
        ;
        -----
        (File (Line '---' '===' 'it\'s' ';'))

        === Long
        word word word word word word word word word word word word word word word word ;
        c;
        ---
        (File
          (Line 'word' 'word' 'word' 'word' 'word' 'word' 'word' 'word' 'word' 'word' 'word' 'word' 'word'
            'word' 'word' 'word' ';')
          (Line 'c' ';'))

        === Last
        d;
        ---
        (File (Line 'd' ';'))
    "#]].assert_eq(str::from_utf8(&sandbox.read("tests/a.txt")).unwrap());
    assert_eq!(
        sandbox.run("grammar test words.lrm tests").to_string(),
        "5 examples passed\n[status 0]\n"
    );
}

#[test]
fn update_overwrites_no_text() {
    let text = "=== A\na\n---\nb;\n";
    let sandbox = with_examples(text);
    let run = sandbox.run("grammar test words.lrm tests --update");
    assert!(run.status() == 2 && run.stderr().contains("no tree follows the divider"), "{run}");
    assert_eq!(sandbox.read("tests/a.txt"), text.as_bytes());
    let run =
        with_examples("=== A\na;\n==== B\n---\nb;\n").run("grammar test words.lrm tests --update");
    assert!(run.stdout().ends_with("updated 2 of 2 examples\n"), "{run}");
}

#[test]
fn spaces_count_inside_a_token() {
    let sandbox =
        Sandbox::with("a.lrm", r"token Text = /[^;\n]+/; trivia End = /\n/; start File = Text;");
    let status = |tree: &str| {
        sandbox.pipe(&format!("=== A\nit's  so\n---\n{tree}"), "grammar test a.lrm -").status()
    };
    assert_eq!([r"(File 'it\'s  so')", r"(File 'it\'s so')"].map(status), [0, 1]);
}

#[test]
fn update_keeps_the_encoding_and_the_line_ending() {
    let saved = |text: &str| -> Vec<u8> {
        let text = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        text.encode_utf16().flat_map(u16::to_le_bytes).collect()
    };
    let sandbox = with_examples(saved("=== A\né;\n"));
    sandbox.run("grammar test words.lrm tests --update");
    assert_eq!(sandbox.read("tests/a.txt"), saved("=== A\né;\n---\n(File (Line 'é' ';'))\n"));
}

#[test]
fn a_run_that_tests_nothing_fails() {
    let sandbox = with_examples("a;\n---\n(File)\n").and("other/a.md", "");
    sandbox.run("grammar test words.lrm tests").is(expect![[r#"
        0 examples passed
        [stderr]
        error: cannot read tests/a.txt: it has no example, which starts with a line `=== NAME`
        [status 2]
    "#]]);
    assert_eq!(sandbox.run("grammar test words.lrm other").status(), 2);
}
