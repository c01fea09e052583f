//! `fix` and its three outputs.

use std::fs;
use std::process::Command;

use expect_test::expect;

use crate::sandbox::Sandbox;
use crate::{BROKEN, VALID, slips};

/// The operand has to be guessed.
const WITH_GUESS: &str = "int a = ;\nint b;\n";

#[test]
fn prints_the_repaired_text() {
    let sandbox = Sandbox::with("a.c", BROKEN);
    sandbox.run("fix a.c").is(expect![[r#"
        int main(void) {
            return 0;
        }
        [stderr]
        a.c:2:13: error: expected `;` in return statement, found `}` (fix: insert `;`) [sure]
        [status 1]
    "#]]);
    assert_eq!(sandbox.read("a.c"), BROKEN.as_bytes());
    assert_eq!(sandbox.pipe(BROKEN, "fix -").stdout(), VALID);
}

#[test]
fn a_valid_file_is_left_alone() {
    let sandbox = Sandbox::with("a.c", VALID);
    let modified = || fs::metadata(sandbox.path("a.c")).unwrap().modified().unwrap();
    let before = modified();
    assert_eq!(sandbox.run("fix a.c").stdout(), VALID);
    for command in ["fix --diff a.c", "fix --write a.c"] {
        assert_eq!(sandbox.run(command).to_string(), "[status 0]\n");
    }
    assert_eq!(modified(), before);
}

#[test]
fn a_diff_joins_near_changes_and_splits_far_ones() {
    let text =
        format!("{}int a;\n{}{}int z = 1", slips(2, " "), slips(1, "\n"), "int b;\n".repeat(7));
    expect![[r#"
        --- ./a.c
        +++ ./a.c
        @@ -1,5 +1,5 @@
        -int f0(void) { return 0 } int f1(void) { return 0 } int a;
        -int f0(void) { return 0 }
        +int f0(void) { return 0; } int f1(void) { return 0; } int a;
        +int f0(void) { return 0; }
         int b;
         int b;
         int b;
        @@ -7,4 +7,4 @@
         int b;
         int b;
         int b;
        -int z = 1
        \ No newline at end of file
        +int z = 1;
        \ No newline at end of file
    "#]]
    .assert_eq(Sandbox::with("a.c", text).run("fix --guess --diff a.c").stdout());
}

#[test]
fn write_replaces_the_file() {
    let sandbox = Sandbox::with("a.c", BROKEN);
    sandbox.run("fix --write a.c").is(expect![[r#"
        [stderr]
        a.c:2:13: error: expected `;` in return statement, found `}` (fix: insert `;`) [sure]
        fixed 1 of 1 error in a.c
        [status 1]
    "#]]);
    assert_eq!(sandbox.read("a.c"), VALID.as_bytes());
    assert_eq!(fs::read_dir(sandbox.path("")).unwrap().count(), 1);
}

#[cfg(unix)]
#[test]
fn write_keeps_links_and_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let sandbox = Sandbox::with("real/a.c", BROKEN);
    fs::set_permissions(sandbox.path("real/a.c"), fs::Permissions::from_mode(0o751)).unwrap();
    symlink("real/a.c", sandbox.path("link.c")).unwrap();
    sandbox.run("fix --write link.c");
    assert!(sandbox.path("link.c").is_symlink());
    assert_eq!(sandbox.read("real/a.c"), VALID.as_bytes());
    assert_eq!(
        fs::metadata(sandbox.path("real/a.c")).unwrap().permissions().mode() & 0o7777,
        0o751
    );
}

#[cfg(unix)]
#[test]
fn write_keeps_extended_attributes() {
    let sandbox = Sandbox::with("a.c", WITH_GUESS);
    if let Err(error) = xattr::set(sandbox.path("a.c"), "user.origin", b"mail") {
        return assert_eq!(error.kind(), std::io::ErrorKind::Unsupported);
    }
    sandbox.run("fix --guess --write a.c");
    assert_ne!(sandbox.read("a.c"), WITH_GUESS.as_bytes());
    for name in ["a.c", "a.c.orig"] {
        assert_eq!(xattr::get(sandbox.path(name), "user.origin").unwrap().unwrap(), b"mail");
    }
}

#[test]
fn no_form_applies_a_guess_unless_it_is_asked_for() {
    let sandbox = Sandbox::with("a.c", WITH_GUESS);
    sandbox.run("fix a.c").is(expect![[r#"
        int a = ;
        int b;
        [stderr]
        a.c:1:8: error: expected expression in declaration, found `;` (not fixed; --guess would add an expression)
        left out 1 guessed repair, which --guess applies
        [status 1]
    "#]]);
    sandbox.run("fix --write a.c").is(expect![[r#"
        [stderr]
        a.c:1:8: error: expected expression in declaration, found `;` (not fixed; --guess would add an expression)
        fixed 0 of 1 error in a.c
        left out 1 guessed repair, which --guess applies
        [status 1]
    "#]]);
    for form in ["fix", "fix --diff", "fix --write"] {
        let [plain, sure] = ["", " --sure"].map(|it| sandbox.run(&format!("{form}{it} a.c")));
        assert_eq!(plain.to_string(), sure.to_string());
    }
    assert_eq!(sandbox.run("fix --diff a.c").stdout(), "");
    assert_eq!(sandbox.read("a.c"), WITH_GUESS.as_bytes());
    assert_eq!(fs::read_dir(sandbox.path("")).unwrap().count(), 1);
    sandbox.run("fix --guess a.c").is(expect![[r#"
        int a = x ;
        int b;
        [stderr]
        a.c:1:8: error: expected expression in declaration, found `;` (fix: add an expression) [guessed]
        [status 1]
    "#]]);
}

#[test]
fn the_edits_are_those_that_check_calls_sure() {
    let texts = [
        ("a.py", "print('a\nb = 1\n"),
        ("a.js", "f(g('a);\nlet b = [1 2];\n"),
        ("a.c", "int f(void) {\n    retun 0\n}\nint a = ;\n"),
        ("a.c", BROKEN),
    ];
    for (name, text) in texts {
        let sandbox = Sandbox::with(name, text);
        let report = &sandbox.run(&format!("check --format json {name}")).json()[0];
        let errors = report["diagnostics"].as_array().unwrap();
        let sure: Vec<_> = errors.iter().filter(|it| it["sure"] == true).collect();
        let mut expected = text.to_owned();
        for edit in sure.iter().flat_map(|it| it["edits"].as_array().unwrap()).rev() {
            let [start, end] = ["start", "end"].map(|it| edit[it].as_u64().unwrap() as usize);
            expected.replace_range(start..end, edit["text"].as_str().unwrap());
        }
        let run = sandbox.run(&format!("fix {name}"));
        assert_eq!(
            (run.stdout(), run.stderr().matches("(fix: ").count()),
            (&*expected, sure.len())
        );
    }
}

#[test]
fn every_repair_is_listed_whatever_the_limit_on_errors() {
    let run = Sandbox::with("a.c", slips(3, "\n")).run("fix --guess --max-errors 1 a.c");
    assert_eq!(run.stderr().matches("(fix: insert `;`)").count(), 3, "{run}");
}

#[test]
fn folders_and_several_files_are_fixed() {
    let sandbox = Sandbox::with("src/a.c", BROKEN)
        .and("src/b.c", WITH_GUESS)
        .and("src/c.c", VALID)
        .and("src/d.md", BROKEN)
        .and("e.py", "if a\n    pass\nb = 1");
    sandbox.run("fix src e.py").is(expect![[r#"
        ==> src/a.c <==
        int main(void) {
            return 0;
        }
        ==> e.py <==
        if a:
            pass
        b = 1
        [stderr]
        src/a.c:2:13: error: expected `;` in return statement, found `}` (fix: insert `;`) [sure]
        src/b.c:1:8: error: expected expression in declaration, found `;` (not fixed; --guess would add an expression)
        e.py:1:5: error: expected `:` in if statement, found end of line (fix: insert `:`) [sure]
        left out 1 guessed repair, which --guess applies
        [status 1]
    "#]]);
    expect![[r#"
        --- ./src/a.c
        +++ ./src/a.c
        @@ -1,3 +1,3 @@
         int main(void) {
        -    return 0
        +    return 0;
         }
        --- ./e.py
        +++ ./e.py
        @@ -1,3 +1,3 @@
        -if a
        +if a:
             pass
         b = 1
        \ No newline at end of file
    "#]]
    .assert_eq(sandbox.run("fix --diff src e.py ./e.py").stdout());
    sandbox.run("fix --write --jobs 2 . src").is(expect![[r#"
        [stderr]
        ./e.py:1:5: error: expected `:` in if statement, found end of line (fix: insert `:`) [sure]
        ./src/a.c:2:13: error: expected `;` in return statement, found `}` (fix: insert `;`) [sure]
        ./src/b.c:1:8: error: expected expression in declaration, found `;` (not fixed; --guess would add an expression)
        fixed 2 of 3 errors in 3 of 4 files
        left out 1 guessed repair, which --guess applies
        [status 1]
    "#]]);
    let texts = ["src/a.c", "src/b.c", "src/d.md"].map(|it| sandbox.read(it));
    assert_eq!(texts, [VALID, WITH_GUESS, BROKEN].map(str::as_bytes));
}

#[test]
fn a_guess_is_written_only_with_a_new_backup() {
    let mut sandbox = Sandbox::with("src/a.c.orig", "someone else's");
    for number in 1..=2 {
        let text =
            [format!("/* {number} ").as_bytes(), b"\xe9 */\r\n", WITH_GUESS.as_bytes()].concat();
        sandbox = sandbox.and("src/a.c", &text);
        let (run, backup) = (
            sandbox.run("fix --guess --write --encoding latin1 src/a.c"),
            format!("src/a.c.orig.{number}"),
        );
        let note = format!("applied a guess, so the old text is kept as a backup in {backup}\n");
        assert!(run.stderr().replace('\\', "/").contains(&note), "{run}");
        assert_eq!(sandbox.read(&backup), text);
        assert_eq!(sandbox.run("check src/a.c").status(), 0);
    }
    assert_eq!(sandbox.read("src/a.c.orig"), b"someone else's");
}

#[cfg(unix)]
#[test]
fn a_backup_is_as_private_as_its_file_and_follows_no_link() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let sandbox = Sandbox::with("a.c", WITH_GUESS);
    fs::set_permissions(sandbox.path("a.c"), fs::Permissions::from_mode(0o640)).unwrap();
    symlink("elsewhere", sandbox.path("a.c.orig")).unwrap();
    sandbox.run("fix --guess --write a.c");
    assert!(!sandbox.path("elsewhere").exists());
    assert_eq!(
        fs::metadata(sandbox.path("a.c.orig.1")).unwrap().permissions().mode() & 0o777,
        0o640
    );
}

#[test]
fn with_no_backup_nothing_is_written() {
    // File systems take no longer name.
    let name = "a".repeat(253) + ".c";
    let sandbox = Sandbox::with(&name, WITH_GUESS);
    let run = sandbox.run(&format!("fix --guess --write {name}"));
    assert!(run.status() == 2 && run.stderr().contains("its backup failed"), "{run}");
    assert_eq!(sandbox.read(&name), WITH_GUESS.as_bytes());
    assert_eq!(fs::read_dir(sandbox.path("")).unwrap().count(), 1);
}

#[cfg(unix)]
#[test]
fn patch_and_git_apply_a_diff_to_its_own_file() {
    let names = [
        "src/a.c",
        "./src/a.c",
        "src/../src/a.c",
        "/src/a.c",
        "link.c",
        "b.c",
        "src/a b.c",
        "src/\"é\t\u{1b}.c",
    ];
    for tool in [&["patch", "-p0", "-i"][..], &["git", "apply"]] {
        for name in names {
            let relative = name.trim_start_matches('/');
            let sandbox = Sandbox::with("a.c", BROKEN).and("src/a.c", BROKEN);
            std::os::unix::fs::symlink("src/a.c", sandbox.path("link.c")).unwrap();
            let sandbox = sandbox.and(relative, BROKEN);
            let path = if name == relative { name.into() } else { sandbox.path(relative) };
            let diff = sandbox.command("fix --diff").arg(path).output().unwrap().stdout;
            let sandbox = sandbox.and("diff", diff);
            let mut command = Command::new(tool[0]);
            // In a repository that holds the temporary folder, git would see other paths.
            command
                .env("GIT_CEILING_DIRECTORIES", sandbox.path(".."))
                .current_dir(sandbox.path(""));
            let applied = command
                .args(&tool[1..])
                .arg("diff")
                .output()
                .expect("the test needs patch and git");
            assert!(applied.status.success(), "{tool:?} {name}: {applied:?}");
            assert_eq!(
                (sandbox.read(relative), sandbox.read("a.c")),
                (VALID.into(), BROKEN.into()),
                "{name}"
            );
        }
    }
}

#[test]
fn a_diff_names_no_file_inside_for_one_outside() {
    let sandbox = Sandbox::with("a.c", BROKEN).and("in/a.c", BROKEN);
    let mut command = sandbox.command("fix --diff");
    let diff = command.current_dir(sandbox.path("in")).arg(sandbox.path("a.c")).output().unwrap();
    assert!(diff.stdout.starts_with(b"--- ./../a.c\n+++ ./../a.c\n"));
}

#[test]
fn a_file_in_another_language_is_left_alone() {
    let sandbox = Sandbox::with("a.h", "namespace a {\nclass B {\npublic:\n    B();\n};\n}\n");
    assert!(sandbox.run("check a.h").stdout().contains("the rest of the file is not checked\n"));
    sandbox.run("fix --guess --write a.h").is(expect![[r#"
        [stderr]
        a.h:1:1: error: this is C++, not C
        fixed 0 of 1 error in a.h
        left 1 error with no repair
        [status 1]
    "#]]);
    assert_eq!(fs::read_dir(sandbox.path("")).unwrap().count(), 1);
}

#[test]
fn errors_with_no_edits_are_counted_as_left() {
    let html = "<p class=\"a\">Some words, and more.</p>\n".repeat(2000);
    let sandbox = Sandbox::with("a.lua", &html);
    sandbox.run("fix --guess --write a.lua").is(expect![[r#"
        [stderr]
        a.lua:1:1: error: errors are too dense here to look for repairs; is this another language?
        fixed 0 of 1 error in a.lua
        left 1 error with no repair
        [status 1]
    "#]]);
    assert_eq!(sandbox.read("a.lua"), html.as_bytes());
}
