//! Valid text that is long or deep is accepted, or gets an error that names the limit.

use std::path::{Path, PathBuf};

use expect_test::expect;
use lrmend_c11::{C, HeaderSource, Headers, SyntaxKind as K};

use crate::cases::{function, valid};
use crate::support::errors;

fn numbered(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(line).collect()
}

#[track_caller]
fn accepted(text: &str) {
    let errors = lrmend::check(&C::new(), text);
    assert_eq!(errors.first().map(|it| &it.message), None, "in\n{}", &text[..200]);
}

#[test]
fn an_expansion_may_be_long_and_deep() {
    let until = "#define until(x) while (!(x))\n#define same(x) x\n";
    let long = format!("do x++; until({}y);", "x + ".repeat(15_000));
    accepted(&format!("{until}{}", function(&long)));

    let nested = format!("do x++; {}until(x){};", "same(".repeat(70), ")".repeat(70));
    accepted(&format!("{until}{}", function(&nested)));

    let chain = numbered(2000, |it| format!("#define c{it} c{}\n", it + 1));
    accepted(&format!("{chain}#define c2000 while (x)\n{}", function("do x++; c0;")));
}

#[test]
fn inner_macros_that_are_too_large_stay_as_they_are() {
    let doubling = numbered(40, |it| format!("#define m{it} (m{0} + m{0})\n", it + 1));
    accepted(&format!("{doubling}#define forever while (m0)\n{}", function("do x++; forever;")));
}

#[test]
fn any_of_many_definitions_will_do() {
    let others = numbered(40, |it| format!("#elif N == {it}\n#define inner(x) + {it}\n"));
    let definitions =
        format!("#if A\n#define inner(x) while (x)\n{others}#endif\n#define outer(x) inner(x)\n");
    accepted(&format!("{definitions}{}", function("do x++; inner(x);\ndo x++; outer(x);")));
}

#[test]
fn arguments_may_be_long_and_deep() {
    let long = "a b + ; ".repeat(1500);
    let deep = format!("{}int{}, <", "(".repeat(200), ")".repeat(200));
    for arguments in [&long, &deep] {
        accepted(&format!("int a;\nREGISTER({arguments})\nint b;"));
        accepted(&function(&format!("EACH({arguments}) {{ x++; }}\nx = CALL(if, {arguments});")));
    }
}

#[test]
fn a_condition_may_be_long_and_deep() {
    let long = format!("0 && (A{})", " || B".repeat(200));
    let deep = format!("{}defined __cplusplus{}", "!!(".repeat(200), ")".repeat(200));
    for condition in [long, deep] {
        accepted(&format!("#if {condition}\nNot C at all.\n#endif\n"));
    }
}

#[test]
fn conditionals_that_are_too_deep_are_named() {
    let nested = |depth| format!("{}int a;\n{}", "#if A\n".repeat(depth), "#endif\n".repeat(depth));
    assert_eq!(errors(&C::new(), &nested(256)), "");
    expect![[r#"
        257:1: conditionals are nested deeper than the limit of 256 (errors after this one may be false)
    "#]]
    .assert_eq(&errors(&C::new(), &nested(300)));
}

#[test]
fn alternatives_that_are_too_deep_are_not_checked() {
    let text = format!("int a =\n{}2\n{};", "#if A\n1\n#else\n".repeat(20), "#endif\n".repeat(20));
    let root = valid(&C::new(), &text);
    let count = |kind| root.descendants().filter(|it| it.kind() == kind).count();
    assert_eq!((count(K::AlternativeBranch), count(K::InactiveBranch)), (8, 1));
}

#[test]
fn quotations_in_strings_may_be_of_any_length() {
    let words = "word ".repeat(200);
    accepted(&format!("char *a = \"“{words}” \\\"{words}\\\"\"; // “{words}”\n"));
}

#[test]
fn too_many_headers_are_named() {
    /// Header `n` includes header `n - 1`, and the last has the macro.
    struct Chain;
    impl HeaderSource for Chain {
        fn find(&self, name: &str, _is_quoted: bool, _includer: &Path) -> Option<PathBuf> {
            Some(name.into())
        }
        fn read(&self, path: &Path) -> Option<String> {
            Some(match path.to_str()?.parse::<usize>().ok()? {
                0 => "#define until(x) while (!(x))".to_owned(),
                number => format!("#include <{}>", number - 1),
            })
        }
    }
    let headers = Headers::new();
    let checked = |count: usize, body: &str| {
        let text = format!("#include <{}>\n{}", count - 1, function(body));
        errors(&C::new().with_headers(&headers, &Chain, Path::new("a.c"), &text), &text)
    };
    assert_eq!(checked(20_000, "do x++; until(x);"), "");
    expect![[r#"
        1:1: this file includes more than 20000 headers, which is the limit (errors after this one may be false)
    "#]]
    .assert_eq(&checked(20_001, "x++;"));
}

#[test]
fn a_bracket_macro_may_be_far_from_its_partner() {
    let definitions = "#define each(i) for (;; i++) {\n#define done }\n";
    let lines = "y++;\n".repeat(1000);
    for body in [format!("each(x)\n{lines}}}"), format!("if (x) {{\ndone\n{lines}")] {
        let text = function(&body) + &function("x++;");
        accepted(&format!("{definitions}{text}"));
        assert_eq!(lrmend::check(&C::new().with_definitions(definitions), &text), []);
    }
}

#[test]
fn constants_do_not_crowd_out_the_macro_that_is_needed() {
    let body = format!("TRY({}x);\nelse return;", "ONE + ".repeat(30));
    accepted(&format!("#define ONE 1\n#define TRY(a) if (a) g()\n{}", function(&body)));
}

#[test]
fn an_error_names_the_limit_that_kept_a_macro_from_being_read() {
    let doubling = numbered(40, |it| format!("#define m{it}(x) m{0}(m{0}(x))\n", it + 1));
    let others = numbered(300, |it| format!("#elif N == {it}\n#define m(x) + {it}\n"));
    let sizes = format!("TRY({}x);\nelse return;", "SIZE + ".repeat(20));
    let texts = [
        format!("{doubling}#define m40(x) x\n{}", function("do x++; m0(while (x));")),
        format!("#if A\n#define m(x) while (x)\n{others}#endif\n{}", function("do x++; m(x);")),
        function(&format!("g(M({}<{}));", "(".repeat(300), ")".repeat(300))),
        format!("#define SIZE sizeof x\n#define TRY(a) if (a) g()\n{}", function(&sizes)),
    ];
    let cause = |text: &String| {
        let errors = lrmend::check(&C::new(), text);
        errors.first().map_or("none", |it| it.message.rsplit("; ").next().unwrap()).to_owned()
            + "\n"
    };
    expect![[r#"
        the text may be valid, but it is past the limit on the work for one macro's expansion
        the text may be valid, but it is past the limit on the definitions of one macro
        the text may be valid, but it is past the limit on nested parentheses in a macro's arguments
        the text may be valid, but it is past the limit on the macros that are tried at one error
    "#]]
    .assert_eq(&texts.iter().map(cause).collect::<String>());
}

#[test]
fn a_line_of_unclosed_apostrophes_is_read_once() {
    accepted(&format!("#if 0\n'{} /*\n#endif */\n#endif\nint a;\n", "\\'".repeat(300_000)));
}
