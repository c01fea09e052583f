//! Replacing matches.

use expect_test::expect;
use lrmend::Options;
use lrmend_c11::C;
use lrmend_query::{ParseText, Reason, Rewrite};

use crate::{fault, javascript, python};

struct Rule<'a>(&'a dyn ParseText, Rewrite);

fn rule<'a>(language: &'a dyn ParseText, pattern: &str, replacement: &str) -> Rule<'a> {
    Rule(language, Rewrite::new(language, pattern, replacement).unwrap())
}

impl Rule<'_> {
    #[track_caller]
    fn gives(&self, text: &str, expected: &str) -> &Self {
        self.gives_but(text, expected, &[])
    }

    #[track_caller]
    fn refuses(&self, text: &str, reason: Reason) -> &Self {
        self.gives_but(text, text, &[reason])
    }

    #[track_caller]
    fn gives_but(&self, text: &str, expected: &str, reasons: &[Reason]) -> &Self {
        let rewritten = self.1.apply(self.0, text).unwrap();
        assert_eq!(rewritten.text, expected);
        assert_eq!(rewritten.skipped.iter().map(|it| it.reason).collect::<Vec<_>>(), reasons);
        let mut edited = text.to_owned();
        for edit in rewritten.edits.iter().rev() {
            edited.replace_range(std::ops::Range::<usize>::from(edit.range), &edit.text);
        }
        assert_eq!(edited, expected);
        self
    }
}

#[test]
fn parentheses_come_only_where_they_are_needed() {
    rule(python(), "twice($A)", "$A * 2")
        .gives("twice(a + b), twice(c), twice(a * b)", "(a + b) * 2, c * 2, a * b * 2")
        .gives("x / twice(c), twice(c) / x, twice(c).d", "x / (c * 2), c * 2 / x, (c * 2).d")
        .gives("x - twice(a + b)", "x - (a + b) * 2")
        .gives("twice(lambda: 1), twice(not a)", "(lambda: 1) * 2, (not a) * 2");
    rule(python(), "next($A)", "$A + 1").gives("x / next(a * b)", "x / (a * b + 1)");
    rule(python(), "x = $A", "f($A)").gives("x = a, b", "f((a, b))");
    rule(javascript(), "id($A)", "$A")
        .gives("id({a: 1}); x = () => id({}); id({});", "({a: 1}); x = () => ({}); ({});")
        .gives("id(a ?? b) || c; id(-a) ** 2; id(1).d", "(a ?? b) || c; (-a) ** 2; (1).d");
}

#[test]
fn tokens_do_not_run_together() {
    rule(python(), "not $A == $B", "$A!=$B").gives("x = not a == b", "x = a!=b");
    rule(python(), "id($A)", "$A").gives("id(a)if id(b)else c", "a if b else c");
    rule(javascript(), "neg($A)", "-$A").gives("a-neg(b), a+neg(b), neg(-c)", "a- -b, a+-b, - -c");
    rule(&C::new(), "at($A)", "*$A").gives("int x = a/at(p); /**/", "int x = a/(*p); /**/");
}

#[test]
fn nested_matches_are_rewritten_once() {
    rule(python(), "twice($A)", "$A * 2").gives("twice(twice(a + b))", "(a + b) * 2 * 2");
    rule(python(), "$A + $B", "$B + $A").gives("a + b + c", "c + (b + a)");
    rule(python(), "f($A)", "f(f($A))").gives("f(f(a))", "f(f(f(f(a))))");
    rule(python(), "sq($A)", "$A * $A").gives("sq(sq(a))", "a * a * (a * a)");
    rule(python(), "f($A, $B)", "$A").gives("f(a, f(b, c))", "a");
    rule(python(), "a()\na()", "b()").gives_but(
        "a()\na()\na()\n",
        "b()\na()\n",
        &[Reason::Overlaps],
    );
}

#[test]
fn an_empty_run_takes_its_comma_or_its_line() {
    rule(python(), "log($$$A)", "info(x, $$$A)")
        .gives("log(); log(a, b,)", "info(x); info(x, a, b)");
    rule(python(), "log($$$A)", "info($$$A, x)").gives("log(); log(a)", "info(x); info(a, x)");
    rule(javascript(), "while (1) { $$$B }", "for (;;) {\n  $$$B\n}")
        .gives("while (1) {}", "for (;;) {\n}");
}

#[test]
fn comments_and_layout_stay() {
    let call = "(\n    a,  # why\n    b,\n)  # after\n";
    rule(python(), "log($$$A)", "info($$$A)").gives(&format!("log{call}"), &format!("info{call}"));
    rule(python(), "if $C: $B", "while $C: $B")
        .gives("if a:  # c\n  b\n  d\n", "while a:  # c\n  b\n  d\n");
    rule(lrmend_lua::table(), "if $C then $$$B end", "while $C do $$$B end")
        .gives("if a then\n  b()\n  c()\nend", "while a do\n  b()\n  c()\nend");
    rule(javascript(), "f($A, $B)", "g($B, $A)")
        .gives("f(/* 1 */ a, b /* 2 */)", "g(b /* 2 */, /* 1 */ a)")
        .refuses("f /* lost */ (a, b)", Reason::LosesComment)
        .refuses("f(a, b // swallows\n)", Reason::DoesNotFit);
    rule(javascript(), "f($A, $B)", "$A").refuses("f(a, b /* lost */ + c)", Reason::LosesComment);
}

#[test]
fn lines_are_indented_to_their_place() {
    let old = "def f():\n\tsave(\n\t\ta,\n\t\t'''x\n\ty''')\n";
    let new = "def f():\n\twith lock:\n\t    save(\n\t    \ta,\n\t    \t'''x\n\ty''')\n";
    rule(python(), "save($$$A)", "with lock:\n    save($$$A)")
        .gives(old, new)
        .gives(&old.replace('\n', "\r\n"), &new.replace('\n', "\r\n"))
        .gives("\u{feff}save(a)\n", "\u{feff}with lock:\n    save(a)\n");
    rule(python(), "if True: $B", "$B").gives(
        "def f():\n  if True:\n    a\n\n    if True:\n      b\n      c\n",
        "def f():\n  a\n\n  b\n  c\n",
    );
    rule(python(), "doc()", "'''a\nb'''").gives("if x:\n  doc()\n", "if x:\n  '''a\nb'''\n");
}

#[test]
fn a_semicolon_that_the_pattern_lacks_stays() {
    rule(javascript(), "var $A = $B", "let $A = $B")
        .gives("var a = 1;\nvar b = 2\n", "let a = 1;\nlet b = 2\n");
    rule(&C::new(), "exit($A)", "return $A").gives("int f() { exit(1); }", "int f() { return 1; }");
}

#[test]
fn an_empty_replacement_deletes() {
    rule(python(), "print($$$)", "")
        .gives("if a:\n  print(1)\n  print(2)\n  b\n", "if a:\n  b\n")
        .refuses("if a:\n  print(1)\n", Reason::DoesNotFit)
        .refuses("a - print(1) - b", Reason::DoesNotFit);
    rule(&C::new(), "trace()", "")
        .gives("void f() {\n  trace();\n  a();\n}", "void f() {\n  a();\n}")
        .refuses("void f() { if (a) trace(); b(); }", Reason::DoesNotFit);
}

#[test]
fn the_code_round_a_match_keeps_its_tree() {
    let c = &C::new();
    rule(c, "free($P);", "free($P);\n$P = 0;")
        .gives("void f() {\n  free(a);\n}", "void f() {\n  free(a);\n  a = 0;\n}")
        .refuses("void f() { if (x) free(a); }", Reason::DoesNotFit);
    rule(c, "drop($P);", "if ($P) free($P);")
        .refuses("void f() { if (x) drop(a); else y(); }", Reason::DoesNotFit);
    rule(javascript(), "id($A)", "$A")
        .refuses("a\nid((b))", Reason::DoesNotFit)
        .refuses("a\nid(`b`)", Reason::DoesNotFit);
}

#[test]
fn no_error_is_added_and_repaired_text_is_left_alone() {
    rule(python(), "twice($A)", "$A * 2")
        .gives_but("twice(a=1), twice(b)", "twice(a=1), b * 2", &[Reason::DoesNotFit])
        .gives_but(
            "twice(a\nx = 1\ny = twice(b)\n",
            "twice(a\nx = 1\ny = b * 2\n",
            &[Reason::Repaired],
        );
    rule(python(), "wait($A)", "await $A")
        .gives("async def f(): wait(a)\n", "async def f(): await a\n")
        .refuses("def f(): wait(a)\n", Reason::DoesNotFit);
}

#[test]
fn a_filter_chooses_among_the_matches() {
    let (rewrite, text) = (Rewrite::new(python(), "f($A)", "$A").unwrap(), "f(a), f(b)");
    let is_b = |found: &lrmend_query::Match| &text[found.get("A").unwrap()] == "b";
    let rewritten = rewrite.apply_if(python(), text, &Options::default(), is_b).unwrap();
    assert_eq!((&*rewritten.text, &text[rewritten.replaced[0]]), ("f(a), b", "f(b)"));
}

#[test]
fn faults_of_the_replacement() {
    let faults = ["g($ARG)", "g($$$ARGS)", "g($_)", "g($ARGS"].map(|text| {
        let error = Rewrite::new(python(), "f($ARGS, $_)", text).unwrap_err();
        assert!(error.is_in_replacement);
        fault(text, &error)
    });
    expect![[r#"
        "$ARG": the pattern has no hole `$ARG`; the nearest is `$ARGS`
        "$$$ARGS": the pattern has no hole `$$$ARGS`; the nearest is `$ARGS`
        "$_": `$_` captures nothing, so it cannot be filled in
        "": the code ends too soon
    "#]]
    .assert_eq(&faults.concat());
}
