//! `fix` and its three outputs.

use std::fs;
use std::process::Command;

use expect_test::expect;

use crate::sandbox::Sandbox;
use crate::{BROKEN, VALID, slips};

/// The `;` is sure, and the operand has to be guessed.
const WITH_GUESS: &str = "int main(void) {\n    return 0\n}\nint a = ;\n";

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
    .assert_eq(Sandbox::with("a.c", text).run("fix --diff a.c").stdout());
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

#[test]
fn sure_leaves_guesses_out() {
    let sandbox = Sandbox::with("a.c", WITH_GUESS);
    let errors = &sandbox.run("check --format json a.c").json()[0]["diagnostics"];
    assert_eq!([&errors[0]["sure"], &errors[1]["sure"]], [true, false]);
    let expected = format!("{VALID}int a = ;\n");
    assert_eq!(sandbox.run("fix --sure a.c").stdout(), expected);
    sandbox.run("fix --sure --write a.c").is(expect![[r#"
        [stderr]
        a.c:2:13: error: expected `;` in return statement, found `}` (fix: insert `;`) [sure]
        a.c:4:8: error: expected expression in declaration, found `;` (fix: add an expression) [guessed]
        fixed 1 of 2 errors in a.c
        left out 1 guessed repair
        [status 1]
    "#]]);
    assert_eq!(sandbox.read("a.c"), expected.as_bytes());
    assert_eq!(fs::read_dir(sandbox.path("")).unwrap().count(), 1);
    let again = sandbox.run("fix --sure --diff a.c");
    assert_eq!((again.stdout(), again.status()), ("", 1));
}

#[test]
fn a_guess_is_written_only_with_a_new_backup() {
    let mut sandbox = Sandbox::with("src/a.c.orig", "someone else's");
    for number in 1..=2 {
        let text =
            [format!("/* {number} ").as_bytes(), b"\xe9 */\r\n", WITH_GUESS.as_bytes()].concat();
        sandbox = sandbox.and("src/a.c", &text);
        let (run, backup) = (sandbox.run("fix --write src/a.c"), format!("src/a.c.orig.{number}"));
        let last_line =
            format!("applied a guess, so the old text is kept as a backup in {backup}\n");
        assert!(run.stderr().replace('\\', "/").ends_with(&last_line), "{run}");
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
    sandbox.run("fix --write a.c");
    assert!(!sandbox.path("elsewhere").exists());
    assert_eq!(
        fs::metadata(sandbox.path("a.c.orig.1")).unwrap().permissions().mode() & 0o777,
        0o640
    );
}

#[test]
fn with_no_backup_nothing_is_written() {
    // File systems take no longer name.
    let name = "a".repeat(255);
    let sandbox = Sandbox::with(&name, WITH_GUESS);
    let run = sandbox.run(&format!("fix --write {name}"));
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
    sandbox.run("fix --write a.h").is(expect![[r#"
        [stderr]
        a.h:1:1: error: this is C++, not C (no fix)
        fixed 0 of 1 error in a.h
        [status 1]
    "#]]);
    assert_eq!(fs::read_dir(sandbox.path("")).unwrap().count(), 1);
}
