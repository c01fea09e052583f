//! One slip gives one error, whose repair is what the author meant.

use expect_test::expect;
use lrmend_c11::C;

use crate::cases::{function, in_functions, rejected, slips};
use crate::support::{checked, errors, repaired};

#[track_caller]
fn in_bodies(bodies: &[&str]) -> String {
    in_functions(slips, &C::new(), bodies)
}

#[test]
fn semicolons_and_commas() {
    expect![[r#"
        3:10: expected `;` in statement, found `y` (insert `;`)
        3:10: expected `;` in declaration, found `int` (insert `;`)
        3:13: expected `;` in return statement, found `}` (insert `;`)
        3:10: expected `;` in statement, found `:` (replace `:` with `;`)
        3:26: expected `;` in do loop, found `return` (insert `;`)
        3:15: expected `;` in for loop, found `,` (replace `,` with `;`)
        3:22: expected `;` in for loop, found `x` (insert `;`)
        4:11: expected `:` in case label, found `;` (replace `;` with `:`)
        3:11: unexpected `;` in if statement (remove `;`)
        3:18: expected `,` in initializer list, found `2` (insert `,`)
        3:8: expected `,` in argument list, found `;` (replace `;` with `,`)
    "#]]
    .assert_eq(&in_bodies(&[
        "x = 1«→;»\ny = 2;",
        "int a«→;»\nint b;",
        "return x«→;»",
        "x = 1«:→;»\ny = 2;",
        "do { x++; } while (x)«→;»\nreturn x;",
        "for (x = 0«,→;» x < y; x++) g(x);",
        "for (x = 0; x < y«→;» x++) g(x);",
        "switch (x) {\ncase 1«;→:»\n    break;\n}",
        "if (x)«;→» {\n    y++;\n} else {\n    y--;\n}",
        "int a[] = { 1«→,» 2 };",
        "g(x«;→,» y);",
    ]));
    expect![[r#"
        3:2: expected `;` in declaration, found `int` (insert `;`)
        2:10: expected `;` in member declaration, found `int` (insert `;`)
        2:10: expected `,` in enumerator list, found `second` (insert `,`)
        1:12: unexpected `;` in function definition (remove `;`)
    "#]]
    .assert_eq(&slips(
        &C::new(),
        &[
            "struct s {\n    int a;\n}«→;»\n\nint f(void);\n",
            "struct s {\n    int a«→;»\n    int b;\n};\n",
            "enum e {\n    first«→,»\n    second\n};\n",
            "int f(void)«;→»\n{\n    return 0;\n}\n",
        ],
    ));
}

#[test]
fn parentheses_and_brackets() {
    expect![[r#"
        3:17: expected `)` in if statement, found `{` (insert `)`)
        3:7: expected `(` in if statement, found `x` (insert `(`)
        3:7: expected `(` in if statement, found `x` (insert `(` and `)`)
        3:11: expected `)` in argument list, found `;` (insert `)`)
        3:12: expected `]` in subscript, found `;` (insert `]`)
        3:8: expected `)` in argument list, found `]` (replace `]` with `)`)
        3:8: expected `)` in argument list, found `}` (replace `}` with `)`)
    "#]]
    .assert_eq(&in_bodies(&[
        "if (x > g(y)«→)» {\n    x++;\n}",
        "if «→(»x > y) x++;",
        "if «→(»x > y«→)» {\n    x++;\n}",
        "g(x, y«→)»;",
        "x = p[1«→]»;",
        "g(x«]→)»;",
        "g(x«}→)»;",
    ]));
}

#[test]
fn operators() {
    expect![[r#"
        3:11: expected `<=`, found `=<` (replace `=<` with `<=`)
        3:11: expected `>=`, found `=>` (replace `=>` with `>=`)
        3:11: expected `!=`, found `! =` (replace `! =` with `!=`)
        3:15: expected `:` in conditional expression, found `;` (replace `;` with `:`)
    "#]]
    .assert_eq(&in_bodies(&[
        "if (x «=<→<=» y) x++;",
        "if (x «=>→>=» y) x++;",
        "if (x «! =→!=» y) x++;",
        "x = y ? 1 «;→:» 2;",
    ]));
}

#[test]
fn misspelt_keywords() {
    expect![[r#"
        3:5: misspelt keyword: expected `return`, found `retrun` (replace `retrun` with `return`)
        3:5: misspelt keyword: expected `return`, found `retrun` (replace `retrun` with `return`)
        3:5: misspelt keyword: expected `return`, found `retrun` (replace `retrun` with `return`)
        3:5: misspelt keyword: expected `return`, found `retrun` (replace `retrun` with `return`)
        3:5: misspelt keyword: expected `return`, found `Return` (replace `Return` with `return`)
        3:5: misspelt keyword: expected `while`, found `whlie` (replace `whlie` with `while`)
        3:5: misspelt keyword: expected `if`, found `fi` (replace `fi` with `if`)
        5:7: misspelt keyword: expected `else`, found `esle` (replace `esle` with `else`)
        3:5: misspelt keyword: expected `for`, found `fro` (replace `fro` with `for`)
        3:5: misspelt keyword: expected `switch`, found `swtich` (replace `swtich` with `switch`)
        4:5: misspelt keyword: expected `case`, found `csae` (replace `csae` with `case`)
        4:9: misspelt keyword: expected `break`, found `brek` (replace `brek` with `break`)
        3:5: misspelt keyword: expected `unsigned`, found `unsinged` (replace `unsinged` with `unsigned`)
        3:5: misspelt keyword: expected `int`, found `itn` (replace `itn` with `int`)
        3:5: misspelt keyword: expected `struct`, found `stuct` (replace `stuct` with `struct`)
    "#]].assert_eq(&in_bodies(&[
        "«retrun→return» x;",
        "«retrun→return» 0;",
        "«retrun→return» -1;",
        "«retrun→return» g(x);",
        "«Return→return» x + 1;",
        "«whlie→while» (x) {\n    x--;\n}",
        "«fi→if» (x) {\n    x--;\n}",
        "if (x) {\n    x--;\n} «esle→else» {\n    x++;\n}",
        "«fro→for» (x = 0; x < y; x++) g(x);",
        "«swtich→switch» (x) {\ncase 1:\n    break;\n}",
        "switch (x) {\n«csae→case» 1:\n    break;\n}",
        "while (x) {\n    «brek→break»;\n}",
        "«unsinged→unsigned» int a;",
        "«itn→int» a = 1;",
        "«stuct→struct» s *q = p;",
    ]));
}

#[test]
fn a_declared_name_is_no_misspelling() {
    assert_eq!(errors(&C::new(), &function("typedef int itn;\nitn brek = 1;\nbrek;")), "");
}

#[test]
fn strings_and_characters() {
    expect![[r#"
        3:16: unterminated string literal (close it with `"`)
        3:21: unterminated string literal (close it with `"`)
        3:21: unterminated string literal (close it with `"`)
        3:13: unterminated string literal (close it with `"`)
        3:11: unterminated character constant (close it with `'`)
        3:17: unterminated character constant (close it with `'`)
        3:15: unescaped quote in string literal (escape it with `\`)
    "#]]
    .assert_eq(&in_bodies(&[
        "puts(\"hello«→\"»);",
        "printf(\"%d, %d\\n«→\"», x, y);",
        "char *a = \"hello«→\"»;",
        "if (g(\"a«→\"»)) {\n    x++;\n}",
        "x = 'a«→'»;",
        "if (x == '\\n«→'») x++;",
        "puts(\"say «→\\»\"hi«→\\»\" to them\");",
    ]));
}

#[test]
fn an_open_comment_is_reported_once() {
    let texts = [
        "int a; /* why\nint b;\n",
        "int f(int a) {\n    if (a) { /* why\n        a++;\n    }\n}\n",
    ];
    expect![[r#"
        1:8: unterminated comment (close it with `*/`)
        2:14: unterminated comment (close it with `*/`)
    "#]]
    .assert_eq(&rejected(&C::new(), &texts));
}

#[test]
fn close_runners_up_are_alternatives() {
    let text = function("x = (y + 1 * x;");
    let parse = checked(&C::new(), &text);
    let [error] = parse.diagnostics() else { panic!("{:?}", parse.diagnostics()) };
    assert!(!error.alternatives.is_empty());
    let mut texts = vec![repaired(&C::new(), &text)];
    for repair in &error.alternatives {
        let mut other = error.clone();
        other.repair = repair.clone();
        let fixed = lrmend::apply_repairs(&text, &[other]);
        assert_eq!(errors(&C::new(), &fixed), "", "{fixed}");
        assert!(!texts.contains(&fixed), "{fixed}");
        texts.push(fixed);
    }
}

#[test]
fn twenty_slips_give_twenty_errors() {
    let bodies = ["return x", "g(x;", "retrun x;", "if (x) {\n    x++;\nreturn x;", "puts(\"a);"];
    let text = bodies.map(function).concat().repeat(4);
    assert_eq!(errors(&C::new(), &text).lines().count(), 20);
    repaired(&C::new(), &text);
}

#[test]
fn fifty_open_blocks_are_one_error() {
    let text = format!("void f(int a) {}", "{ if (a) ".repeat(49) + "{");
    assert_eq!(errors(&C::new(), &text).lines().count(), 1);
    assert_eq!(repaired(&C::new(), &text).matches('}').count(), 50);
}
