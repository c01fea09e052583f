//! `fix` and its three outputs.

use std::fs;

use expect_test::expect;

use crate::sandbox::Sandbox;
use crate::{BROKEN, VALID, slips};

#[test]
fn prints_the_repaired_text() {
    let sandbox = Sandbox::with("a.c", BROKEN);
    sandbox.run("fix a.c").is(expect![[r#"
        int main(void) {
            return 0;
        }
        [stderr]
        a.c:2:13: error: expected `;` in return statement, found `}` (fix: insert `;`)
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
        --- a.c
        +++ a.c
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
        a.c:2:13: error: expected `;` in return statement, found `}` (fix: insert `;`)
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
