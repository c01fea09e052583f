//! Code with holes.

use expect_test::expect;
use lrmend_c11::C;
use lrmend_query::{ParseText, Query};

use crate::{fault, found, javascript, python};

#[track_caller]
fn assert_finds(language: &dyn ParseText, pattern: &str, text: &str, expected: &[&str]) {
    assert_eq!(found(language, &Query::pattern(language, pattern).unwrap(), text), expected);
}

#[test]
fn a_hole_is_one_node() {
    let text = "a.b!=None; f(x) != (None); c == None; d != None != e";
    assert_finds(python(), "$A != None", text, &["A=a.b"]);
    assert_finds(
        python(),
        "f($A)",
        "f(); f(a + b); f(a, b); g(a); f(f(c))",
        &["A=a + b", "A=f(c)", "A=c"],
    );
    assert_finds(python(), "$_.$M()", "a.b.c()", &["M=c"]);
    assert_finds(python(), "old", "old.old(older)", &["old", "old"]);
}

#[test]
fn a_run_may_be_empty_and_takes_its_comma() {
    assert_finds(python(), "log($$$A)", "log(); log(a, b=1,)", &["log()", "A=a A=b=1"]);
    assert_finds(
        python(),
        "f($$$A, x, $$$B)",
        "f(x); f(a, x, x, b); f(a)",
        &["f(x)", "A=a B=x B=b"],
    );
    assert_finds(python(), "{$$$}", "{}, {a}, {a: b}, [a]", &["{}", "{a}", "{a: b}"]);
    assert_finds(python(), r#"{$$$, "k": $V}"#, r#"{"a": 1, "k": 2}"#, &["V=2"]);
}

#[test]
fn a_hole_that_is_used_twice_matches_the_same_tokens() {
    assert_finds(python(), "$A == $A", "a.b == a . b; a == b; a.b == a.c", &["A=a.b"]);
    assert_finds(python(), "f($$$A) + g($$$A)", "f(a, b) + g(a,b); f(a) + g(a, b)", &["A=a A=b"]);
    assert_finds(python(), "[$$$, $X, $$$, $X, $$$]", "[a, b, c, b]; [a, b]", &["X=b"]);
}

#[test]
fn comments_last_commas_and_semicolons_do_not_count() {
    assert_finds(javascript(), "f($A /* c */)", "f(/* d */ a,)", &["A=a"]);
    assert_finds(javascript(), "return $A", "return a; return b\n return", &["A=a", "A=b"]);
    assert_finds(javascript(), "f($A);", "f(a); g(f(b)); f(c)", &["A=a", "A=c"]);
    assert_finds(javascript(), "[]", "[,], []", &["[]"]);
}

#[test]
fn statements_and_bodies() {
    let text = "def f():\n    z = 1\n    x = 2\n    return x\n";
    assert_finds(python(), "\n    $A = $B\n    return $A\n", text, &["A=x B=2"]);
    assert_finds(python(), "def $F():\n    $$$\n    return $X", text, &["F=f X=x"]);
    assert_finds(python(), "if $C: $$$", "if a:\n  b\n  c\nif d: e\nelse: f\n", &["C=a"]);
    assert_finds(python(), "except $E: pass", "try: a\nexcept B: pass\n", &["E=B"]);
    assert_finds(python(), "case $P: $$$", "match a:\n  case [b]: c\n", &["P=[b]"]);
}

#[test]
fn code_with_two_readings_matches_both() {
    let text = "function f(a) { b }\nx = function g() {}";
    assert_finds(javascript(), "function $F($$$) { $$$ }", text, &["F=f", "F=g"]);
    assert_finds(python(), "$A = $B", "a = f(b=1)", &["A=a B=f(b=1)"]);
}

#[test]
fn c_needs_a_context_and_semicolons() {
    let (c, text) =
        (&C::new(), "void free(void *p);\nint f() { T *q = g(); free(q); return sizeof q; }");
    assert_finds(c, "free($P)", text, &["P=q"]);
    assert_finds(c, "return $A", text, &["A=sizeof q"]);
    assert_finds(c, "$T *$X = $_;", text, &["T=T X=q"]);
    assert_finds(c, "{ $$$A free($_); $$$ }", text, &["A=T *q = g();"]);
    assert_finds(c, "if ($C) $S", "void f() { if (a) { b(); } }", &["C=a S={ b(); }"]);
    assert_finds(c, "#include $H", "#include <a.h>\n", &["H=<a.h>"]);
}

#[test]
fn holes_stand_where_no_name_could() {
    let (json, lua) = (lrmend_json::table(), lrmend_lua::table());
    assert_finds(json, r#"{$$$, "b": $V}"#, r#"{"a": 1, "b": [2]}"#, &["V=[2]"]);
    assert_finds(json, "$K: null", r#"{"a": 1, "b": null}"#, &[r#"K="b""#]);
    assert_finds(lua, "if $C then $$$ end", "if a then b() end if c then end", &["C=a", "C=c"]);
    assert_finds(javascript(), "switch ($A) { $$$ }", "switch (a) { case 1: b }", &["A=a"]);
}

#[test]
fn any_grammar_takes_patterns() {
    let grammar = r"token Word = /[A-Z]+/; trivia Space = /\s+/; lexer { caseless 'to'; }
        start Trip = 'go' Leg+; Leg = Place 'to' Place; Place = Word | '(' Leg ')';";
    let table = lrmend_gen::table(grammar).unwrap();
    assert_finds(&table, "$A to B", "go (C TO B) to D", &["A=C"]);
}

#[test]
fn other_dollars_are_code() {
    assert_finds(javascript(), "$($el, $A)", "$($el, 1); $(a, 2)", &["A=1"]);
    assert_finds(javascript(), r"f(\$A, '\$B')", "f($A, '$B'); f(a, '$B')", &["f($A, '$B')"]);
}

#[test]
fn a_text_without_the_words_is_not_worth_parsing() {
    let query = Query::pattern(python(), "$A.get(None)").unwrap();
    let verdicts = ["a.get(None)", "a.get(b)", "a.put(None)"].map(|it| query.may_match(it));
    assert_eq!(verdicts, [true, false, false]);
}

#[test]
fn faults_name_their_place() {
    let patterns = [
        "$A +",
        "f($A))",
        "f($A b)",
        "'a $B'",
        "get_$A",
        "$$$A",
        "f()\n$$$A",
        "f($A, $$$A)",
        "",
        "# a",
        "a ?",
    ];
    let faults = patterns.map(|it| fault(it, &Query::pattern(python(), it).expect_err(it)));
    expect![[r#"
        "": the code ends too soon; expected expression
        ")": the code does not parse at `)`
        "b": the code does not parse at `b`
        "$B": a hole cannot be a part of a token; write `\$B` for the text `$B`
        "$A": a hole cannot be a part of a token; write `\$A` for the text `$A`
        "$$$A": a run must stand between other code
        "$$$A": a run must stand between other code
        "$$$A": `A` is a hole both for one node and for a run
        "": the pattern is empty
        "": the code ends too soon; expected expression
        "?": the code does not parse at `?`
    "#]]
    .assert_eq(&faults.concat());
}
