//! `--grammar` with a compiled tree-sitter grammar.

#[path = "../../engine/tree-sitter/tests/grammars/mock.rs"]
mod mock;

use expect_test::expect;

use crate::sandbox::Sandbox;

fn sandbox() -> Sandbox {
    let sandbox = Sandbox::with("code/a.mock", "(word\n)")
        .and("code/b.mock", "(word))\n")
        .and("code/c.txt", "?");
    mock::build(&sandbox.path("mock.so"), 14);
    sandbox
}

#[test]
fn a_library_checks_parses_and_fixes_its_own_files() {
    let sandbox = sandbox();
    sandbox.run("check --format short --grammar mock.so code").is(expect![[r#"
        code/b.mock:1:6: error: unmatched `)`
        [status 1]
    "#]]);
    sandbox.run("parse --grammar mock.so code/a.mock").is(expect![[r#"
        list@0..7
          (@0..1 "("
          word@1..5 "word"
          Whitespace@5..6 "\n"
          )@6..7 ")"
        [status 0]
    "#]]);
    sandbox.run("fix --guess --write --grammar mock.so code");
    assert_eq!(sandbox.read("code/b.mock"), b"(word)\n");
}

#[test]
fn a_library_is_never_loaded_unasked() {
    assert_eq!(sandbox().run("check code/a.mock").status(), 2);
}

#[test]
fn a_fault_in_a_library_or_its_hints_is_named() {
    let sandbox = sandbox().and("hints.lrm", "recovery { insert 3 name; }");
    sandbox.run("check --grammar mock.so --hints hints.lrm code").is(expect![[r#"
        [stderr]
        error: `name` is not a token
           ,-[hints.lrm:1:21]
         1 | recovery { insert 3 name; }
           :                     ^^^^
           `----

        [status 1]
    "#]]);
    mock::build(&sandbox.path("mock.so"), 13);
    sandbox.run("check --grammar mock.so code").is(expect![[r#"
        [stderr]
        error: cannot read mock.so: the grammar is for tree-sitter's ABI 13, and only 14 and 15 are read; generate it again with `tree-sitter generate --abi 15`
        [status 2]
    "#]]);
}
