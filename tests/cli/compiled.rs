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
    sandbox.run("check --format short --grammar mock.so code").is(expect![[""]]);
    sandbox.run("parse --grammar mock.so code/a.mock").is(expect![[""]]);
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
    sandbox.run("check --grammar mock.so --hints hints.lrm code").is(expect![[""]]);
    mock::build(&sandbox.path("mock.so"), 13);
    sandbox.run("check --grammar mock.so code").is(expect![[""]]);
}
