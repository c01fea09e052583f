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
    let sandbox = Sandbox::with("z.txt", "").and("src/.ignore", "skipped.c\n");
    let sandbox = files.iter().fold(sandbox, |sandbox, name| sandbox.and(name, VALID));
    let run = sandbox.run("check --format json z.txt src");
    assert_eq!(paths(&run), ["z.txt", "src/a/z.i", "src/b.h", "src/c.c"]);
    let run = sandbox.run("check --format json --extension txt,.h src");
    assert_eq!(paths(&run), ["src/b.h", "src/d.txt"]);
    sandbox.run("check --extension lua src").is(expect![[r#"
        [stderr]
        error: found no file with the extension lua; see --extension
        [status 2]
    "#]]);
}

#[test]
fn threads_do_not_change_the_output() {
    // The first file takes longest, so the others finish before their turn.
    let sandbox = Sandbox::with("src/0.c", slips(20, "\n"));
    let sandbox = (1..16).fold(sandbox, |it, n| it.and(&format!("src/{n}.c"), slips(n % 3, "\n")));
    for command in ["check", "parse --format json"] {
        let [one, four] = [1, 4].map(|jobs| sandbox.run(&format!("{command} --jobs {jobs} src")));
        assert_eq!(one.to_string(), four.to_string());
    }
}

#[cfg(unix)]
#[test]
fn unreadable_files_do_not_stop_the_others() {
    let sandbox = Sandbox::with("a.c", BROKEN).and("a.o", b"\x7fELF\x02\x01\0\0\xff");
    sandbox.run("check --format short gone.c a.o a.c").is(expect![[r#"
        a.c:2:13: error: expected `;` in return statement, found `}`
        [stderr]
        error: cannot read gone.c: No such file or directory
        error: cannot read a.o: it is a binary file
        [status 2]
    "#]]);
    sandbox.run("check --format json a.o").is(expect![[r#"
        {"path":"a.o","error":"it is a binary file","diagnostics":[]}
        [stderr]
        error: cannot read a.o: it is a binary file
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
        "fix .",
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
