//! Paths, folders, pipes and wrong calls.

use std::io::Read;

use expect_test::expect;

use crate::sandbox::{Run, Sandbox};
use crate::{BROKEN, VALID, slips};

fn paths(run: &Run) -> Vec<String> {
    run.json().iter().map(|it| it["path"].as_str().unwrap().replace('\\', "/")).collect()
}

#[test]
fn a_dash_is_standard_input() {
    Sandbox::with("a.c", VALID).pipe(BROKEN, "check --format short a.c -").is(expect![[r#"
        <stdin>:2:13: error: expected `;` in return statement, found `}`
        [status 1]
    "#]]);
}

#[test]
fn folders_are_filtered_and_sorted() {
    let files = ["src/b.h", "src/a/z.i", "src/c.c", "src/d.txt", "src/.hidden.c", "src/skipped.c"];
    let sandbox = Sandbox::with("z.lua", "").and("src/.ignore", "skipped.c\n");
    let sandbox = files.iter().fold(sandbox, |sandbox, name| sandbox.and(name, VALID));
    let run = sandbox.run("check --format json z.lua src");
    assert_eq!(paths(&run), ["z.lua", "src/a/z.i", "src/b.h", "src/c.c"]);
    let run = sandbox.run("check --format json --language c --extension txt,.h src");
    assert_eq!(paths(&run), ["src/b.h", "src/d.txt"]);
    sandbox.run("check --extension lua src").is(expect![[r#"
        [stderr]
        error: found no file with the extension lua; see --extension
        [status 2]
    "#]]);
}

fn with_files(names: &[&str]) -> Sandbox {
    names.iter().fold(Sandbox::with("notes.md", "# Notes\n"), |sandbox, name| sandbox.and(name, ""))
}

#[test]
fn a_folder_is_checked_in_every_language() {
    let sandbox = with_files(&["a.h", "b.rb", "c.toml"]).and("d.py", "print(1\n");
    for command in ["check", "parse", "fix", "fix --diff"] {
        assert_eq!(sandbox.run(&format!("{command} .")).status(), 1, "{command}");
    }
    assert_eq!(paths(&sandbox.run("check --format json .")), ["./a.h", "./d.py"]);
}

#[test]
fn a_named_file_of_no_known_language_is_refused() {
    let sandbox = Sandbox::with("a.rb", BROKEN).and("b.c", VALID);
    sandbox.run("check --format json a.rb b.c").is(expect![[r#"
        {"path":"a.rb","error":"its language is not known; name one with --language or --grammar","diagnostics":[]}
        {"path":"b.c","diagnostics":[]}
        [stderr]
        error: cannot read a.rb: its language is not known; name one with --language or --grammar
        [status 2]
    "#]]);
    for command in ["parse", "fix", "fix --guess --write"] {
        let run = sandbox.run(&format!("{command} a.rb"));
        assert_eq!((run.status(), run.stdout()), (2, ""), "{command}");
    }
    assert_eq!(sandbox.read("a.rb"), BROKEN.as_bytes());
    assert_eq!(sandbox.run("fix --language c a.rb").stdout(), VALID);
}

#[test]
fn the_hooks_pass_over_files_of_no_known_language() {
    let hooks = include_str!("../../.pre-commit-hooks.yaml").lines();
    let calls: Vec<_> = hooks.filter_map(|it| it.strip_prefix("  entry: lrmend ")).collect();
    assert_eq!(calls.len(), 2);
    for (call, after) in calls.into_iter().zip([BROKEN, VALID]) {
        let sandbox = with_files(&["LICENSE"]).and("a.c", BROKEN);
        assert_eq!(sandbox.run(&format!("{call} notes.md LICENSE")).to_string(), "[status 0]\n");
        assert_eq!(sandbox.run(&format!("{call} notes.md a.c")).status(), 1);
        assert_eq!(sandbox.read("a.c"), after.as_bytes());
        assert_eq!(sandbox.run(&format!("{call} gone.md")).status(), 2);
    }
}

#[test]
fn files_and_folders_can_be_excluded() {
    let all = ["p/a.js", "p/a.min.js", "p/gen/b.c", "p/src/gen/c.c"];
    let sandbox = with_files(&all);
    let absolute = format!("--exclude {}", sandbox.path("p/src").canonicalize().unwrap().display());
    let cases = [
        ("--exclude *.min.js --exclude gen", &all[..1]),
        ("--exclude gen/", &all[..2]),
        ("--exclude p/src", &all[..3]),
        ("--exclude ./p/src/", &all[..3]),
        ("--exclude **/src/**", &all[..3]),
        (&absolute, &all[..3]),
        ("--exclude *.js --exclude !*.min.js", &all[1..]),
    ];
    for (flags, kept) in cases {
        for named in ["p", &all.join(" ")] {
            let run = sandbox.run(&format!("check --format json {flags} {named}"));
            assert_eq!(paths(&run), kept, "{flags} {named}");
        }
    }
    assert_eq!(paths(&sandbox.run("check --format json --exclude src/gen p")), all[..3]);
    assert_eq!(sandbox.run("check --exclude *.js p/a.js").to_string(), "[status 0]\n");
    sandbox.run("check --exclude {a p").is(expect![[r#"
        [stderr]
        error: --exclude: error parsing glob '{a': unclosed alternate group; missing '}' (maybe escape '{' with '[{]'?)
        [status 2]
    "#]]);
}

#[test]
fn a_gitignore_counts_outside_git_but_does_not_reach_into_a_repository() {
    let sandbox = with_files(&["src/a.c", "src/made.c", "own/made.c", "own/.git/HEAD"]);
    let sandbox = sandbox.and(".gitignore", "made.c\n");
    assert_eq!(paths(&sandbox.run("check --format json src own")), ["src/a.c", "own/made.c"]);
}

#[test]
fn threads_do_not_change_the_output() {
    // The first file takes longest, so the others finish before their turn.
    let sandbox = Sandbox::with("src/0.c", slips(20, "\n"));
    let sandbox = (1..16).fold(sandbox, |it, n| it.and(&format!("src/{n}.c"), slips(n % 3, "\n")));
    for command in ["check", "parse --format json", "fix --diff"] {
        let [one, four] = [1, 4].map(|jobs| sandbox.run(&format!("{command} --jobs {jobs} src")));
        assert_eq!(one.to_string(), four.to_string());
    }
}

#[cfg(unix)]
#[test]
fn unreadable_files_do_not_stop_the_others() {
    let sandbox = Sandbox::with("a.c", BROKEN).and("b.c", b"\x7fELF\x02\x01\0\0\xff");
    sandbox.run("check --format short gone.c b.c a.c").is(expect![[r#"
        a.c:2:13: error: expected `;` in return statement, found `}`
        [stderr]
        error: cannot read gone.c: No such file or directory
        error: cannot read b.c: it is a binary file, or its encoding is not UTF-8; see --encoding
        [status 2]
    "#]]);
    sandbox.run("check --format json b.c").is(expect![[r#"
        {"path":"b.c","error":"it is a binary file, or its encoding is not UTF-8; see --encoding","diagnostics":[]}
        [stderr]
        error: cannot read b.c: it is a binary file, or its encoding is not UTF-8; see --encoding
        [status 2]
    "#]]);
}

#[test]
fn an_input_past_the_limit_is_refused() {
    Sandbox::with("a.c", VALID).pipe(VALID, "check --max-input 10 a.c -").is(expect![[r#"
        [stderr]
        error: cannot read a.c: it is larger than the limit of 10 bytes (--max-input)
        error: cannot read <stdin>: it is larger than the limit of 10 bytes (--max-input)
        [status 2]
    "#]]);
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let sandbox = Sandbox::with("a.c", format!("int x; /*{}*/\n", " ".repeat(500)).repeat(1000));
    for command in ["parse --jobs 2 a.c a.c a.c", "parse --format json a.c", "fix a.c"] {
        let mut child = sandbox.command(command).spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
        let run = Run(child.wait_with_output().unwrap());
        assert_eq!((run.status(), run.stderr()), (0, ""), "{command}");
    }
}

#[test]
fn wrong_calls_have_status_2() {
    let sandbox = Sandbox::with("a.c", VALID);
    let calls = [
        "check",
        "check --jobs 0 a.c",
        "check --format tree a.c",
        "check --macro API a.c",
        "check --start Nothing a.c",
        "check --strict --grammar a.lrm a.c",
        "fix --diff --write a.c",
        "fix --write -",
        "fix --write a.c -",
        "fix --sure --guess a.c",
    ];
    for call in calls {
        let run = sandbox.run(call);
        assert_eq!((run.status(), run.stdout()), (2, ""), "{call}");
        assert!(run.stderr().starts_with("error: "), "{call}: {run}");
    }
}

#[test]
fn shells_get_completions() {
    for shell in ["bash", "zsh", "fish"] {
        let run = Sandbox::with("a.c", "").run(&format!("completions {shell}"));
        assert!(run.status() == 0 && run.stdout().contains("max-errors"), "{shell}");
    }
}
