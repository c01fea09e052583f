//! Macros that are expanded for the parser, where the text does not parse without.

use expect_test::expect;
use lrmend::Options;
use lrmend_c11::{C, SyntaxKind};

use crate::cases::{function, nodes, slips, trees};
use crate::support::{checked, errors};

fn defining(definitions: &str) -> C {
    C::new().with_definitions(definitions)
}

/// The macros that are expanded in each of these function bodies, which must be valid.
fn expanded(definitions: &str, bodies: &[&str]) -> String {
    let in_function = |body: &&str| function(body);
    let texts: Vec<String> = bodies.iter().map(in_function).collect();
    let texts: Vec<&str> = texts.iter().map(String::as_str).collect();
    nodes(&defining(definitions), |kind| kind == SyntaxKind::ExpandedMacro, &texts)
}

#[test]
fn the_tree_keeps_the_text_and_the_nodes_round_it() {
    let c = defining(
        "#define until(x) while (!(x))\n#define otherwise(x) ; else if (x)\n#define next ; y =\n\
         #define open_row {\n#define nothing\n#define end ;",
    );
    let texts = [
        "void f() { do x++; until(/* done */ x); }",
        "void f() { if (x) y++ otherwise(y) return; }",
        "void f() { x = 1 next 2; }",
        "int a[] = open_row 1 };",
        "int a = 1 nothing nothing + 2 end",
    ];
    expect![[r#"
        FunctionDef⟨DeclSpecifiers:void FunctionDeclarator⟨Name:f ParamList⟨( )⟩⟩ Block⟨{ DoStmt⟨do ExprStmt⟨PostfixExpr⟨NameRef:x ++⟩ ;⟩ ExpandedMacro⟨until ( x )⟩ ;⟩ }⟩⟩
        FunctionDef⟨DeclSpecifiers:void FunctionDeclarator⟨Name:f ParamList⟨( )⟩⟩ Block⟨{ IfStmt⟨if ( NameRef:x ) ExprStmt⟨PostfixExpr⟨NameRef:y ++⟩ ExpandedMacro⟨otherwise ( y )⟩⟩ IfStmt⟨ReturnStmt⟨return ;⟩⟩⟩ }⟩⟩
        FunctionDef⟨DeclSpecifiers:void FunctionDeclarator⟨Name:f ParamList⟨( )⟩⟩ Block⟨{ ExprStmt⟨AssignExpr⟨NameRef:x = Literal:1⟩ ExpandedMacro:next⟩ ExprStmt⟨AssignExpr⟨Literal:2⟩ ;⟩ }⟩⟩
        Declaration⟨DeclSpecifiers:int InitDeclarator⟨ArrayDeclarator⟨Name:a [ ]⟩ = InitializerList⟨ExpandedMacro:open_row Literal:1 }⟩⟩ ;⟩
        Declaration⟨DeclSpecifiers:int InitDeclarator⟨Name:a = BinaryExpr⟨Literal:1 ExpandedMacro:nothing ExpandedMacro:nothing + Literal:2⟩⟩ ExpandedMacro:end⟩
    "#]].assert_eq(&trees(&c, &texts));
}

#[test]
fn any_definition_that_parses_will_do() {
    let definitions = "#define op(a) + a\n#define op(a) while (a)\n#define op(a) a]";
    let bodies = ["do x++; op(x);", "x = p[op(y);"];
    expect![[r#"
        ExpandedMacro⟨op(x)⟩
        ExpandedMacro⟨op(y)⟩
    "#]]
    .assert_eq(&expanded(definitions, &bodies));
}

#[test]
fn brackets_may_be_far_from_their_partners() {
    let definitions = "#define each(i) for (i = 0; i < 9; i++) {\n#define call g(\n#define done )";
    let far = format!("each(x)\n{}}}", "    y++;\n".repeat(30));
    expect![[r#"
        ExpandedMacro⟨each(x)⟩
        ExpandedMacro⟨call⟩ ExpandedMacro⟨done⟩
    "#]]
    .assert_eq(&expanded(definitions, &[&far, "call 1, 2 done;"]));
}

#[test]
fn a_macro_may_open_a_function_whose_body_is_not_indented() {
    let body = "int a[] = { 1 };\nint b;\nint c;\nb++;\n";
    let text = format!("#define START void f(void) {{\nSTART\n{body}}}\n");
    assert_eq!(lrmend::check(&lrmend_c11::C::new(), &text), []);
}

#[test]
fn an_unknown_macro_may_stand_for_its_arguments_or_an_if() {
    let bodies = [
        "if (WHEN(x &&) g(y)) return;",
        "x = WHEN(y ? 1 :) p->a;",
        "void h(int a WHEN(, int b), int c);",
        "if (x) return;\nelse TRY(y)\nelse return;",
        "TRY(x);\nelse TRY(y);\nelse return;",
    ];
    expect![[r#"
        ExpandedMacro⟨WHEN(x &&)⟩
        ExpandedMacro⟨WHEN(y ? 1 :)⟩
        none
        ExpandedMacro⟨TRY(y)⟩
        ExpandedMacro⟨TRY(x)⟩ ExpandedMacro⟨TRY(y)⟩
    "#]]
    .assert_eq(&expanded("", &bodies));
    assert_ne!(
        errors(&defining(""), &function("if (x)\n    g();\n    TRY(y);\nelse\n    g();")),
        ""
    );
}

#[test]
fn a_definition_hides_no_slip() {
    let c = defining(
        "#define BIT (1 << 2)\n#define NONE -1\n#define twice(a) (2 * a)\n#define SUM(a, b) (a / b)\n\
         #define trace(a)\n#define trace(a) g(a)",
    );
    let bodies = [
        "g(x«→,» BIT);",
        "g(x«→,» NONE);",
        "x = twice(y«→)»;",
        "x = SUM(«→x» , y);",
        "trace(x)«→;»\nreturn;",
        "x = SUM(x, «.→» 2);",
    ];
    let texts = bodies.map(function);
    expect![[r#"
        3:8: expected `,` in argument list, found `BIT` (insert `,`)
        3:8: expected `,` in argument list, found `NONE` (insert `,`)
        3:16: expected `)` in argument list, found `;` (insert `)`)
        3:13: expected expression in argument list, found `,` (add an expression)
        3:13: expected `;` in statement, found `return` (insert `;`)
        3:16: unexpected `.` in argument list (remove `.`)
    "#]]
    .assert_eq(&slips(&c, &texts.each_ref().map(String::as_str)));
}

#[test]
fn macros_without_end_are_given_up() {
    let doubling = (0..40).map(|it| format!("#define m{it}(a) m{0}(a a) m{0}(a##a)\n", it + 1));
    let chain = (0..5000).map(|it| format!("#define c{it} c{}\n", it + 1));
    let cycles = "#define a b a\n#define b a b\n#define call(x) x(x) call\n";
    let c = defining(&(doubling.chain(chain).collect::<String>() + cycles));
    for body in ["do x++; m0(x);", "do x++; c0;", "do x++; a;", "do x++; call(call)(call);"] {
        assert_ne!(errors(&c, &function(body)), "", "{body}");
    }
}

#[test]
fn a_run_of_expansions_may_be_longer_than_the_window() {
    let c = defining("#define until(x) while (!(x))");
    let text = function(&"do x++; until(x + y > 2);\n".repeat(1500));
    assert_eq!(errors(&c, &text), "");
}

#[test]
fn macros_are_expanded_without_recovery_too() {
    let mut options = Options::default();
    options.recover = false;
    let (c, text) = (defining("#define until(x) while (!(x))"), function("do x++; until(x);"));
    assert_eq!(lrmend::parse_with(&c, &text, &options), checked(&c, &text));
    assert_eq!(errors(&c, &text), "");
}

#[test]
fn runs_of_known_entries_are_entries_and_a_macro_may_pass_for_a_typedef() {
    let rows = format!("#define ROW(a) {{ a }},\nint rows[] = {{\n{}}};", "ROW(1)\n".repeat(30));
    let found = nodes(&C::new(), |kind| kind == SyntaxKind::MacroEntry, &[&rows]);
    assert_eq!(found.matches("MacroEntry").count(), 30);
    let text = "typedef int NAMED(word);\nint f(int a) { NAMED(word) *p; return !NAMED(g)(a); }";
    assert_eq!(errors(&C::new(), text), "");
}

#[test]
fn statements_in_a_row_and_attributes_between_underscores() {
    let row = format!("#define STEP(a) a++;\n{}", function(&"STEP(x) STEP(y)\n".repeat(20)));
    let found = nodes(&C::new(), |kind| kind == SyntaxKind::MacroStmt, &[&row]);
    assert_eq!(found.matches("MacroStmt").count(), 40);
    assert_eq!(errors(&C::new(), &function("_cleanup_(drop) word *a = 0;\n_freed_ word *b;")), "");
}

#[test]
fn unknown_macros_in_a_row_are_statements_or_suffixes() {
    let body = "START(1, 4)\n    TEXT(x, y)\n    OPTIONAL\n    NUMBER(x)\n    PATH(x, y)\n    FLAG(y)\nEND();";
    let is_macro = |kind| format!("{kind:?}").starts_with("Macro") && kind != SyntaxKind::MacroArgs;
    let texts = [body, "g(x, y FILE_ARG LINE_ARG);", "g(\"% \"PRIsWORD\": %d\", x);"].map(function);
    expect![[r#"
        MacroLoopStmt⟨START(1, 4) TEXT(x, y)⟩ MacroStmt⟨TEXT(x, y)⟩ MacroStmt⟨OPTIONAL⟩ MacroStmt⟨NUMBER(x)⟩ MacroStmt⟨PATH(x, y)⟩ MacroStmt⟨FLAG(y)⟩
        MacroSuffixExpr⟨y FILE_ARG LINE_ARG⟩ MacroSuffixExpr⟨y FILE_ARG⟩
        MacroString⟨PRIsWORD⟩
    "#]].assert_eq(&nodes(&C::new(), is_macro, &texts.each_ref().map(String::as_str)));
}

#[test]
fn a_repair_beside_a_known_constant_is_sure() {
    let is_sure = |before: &str| {
        let text = format!("{before}\n{}", function("x = LIMIT\nreturn x;"));
        checked(&defining(&text), &text).diagnostics()[0].repair.is_sure
    };
    assert_eq!(["#define LIMIT 9", "enum { LIMIT };", ""].map(is_sure), [true, true, false]);
}

#[test]
fn the_shortest_call_expands_the_macros_of_the_file() {
    let is_valid = |before: &str, after: &str| {
        let text = format!("{before}\n{}{after}", function("do x++; until(x);"));
        let parse = lrmend_c11::parse(&text);
        assert_eq!(parse, checked(&C::new(), &text));
        // The same lines count alike in a text that is given apart.
        if !before.contains("#undef") {
            let apart = errors(&defining(before), &function("do x++; until(x);"));
            assert_eq!(apart.is_empty(), parse.diagnostics().is_empty(), "{before}");
        }
        parse.diagnostics().is_empty()
    };
    let define = "#define until(x) while (!(x))";
    let defining_lines = [
        define,
        "%:define until(x) while (!(x))",
        "\u{feff}/* a */ # /* b */ define un\\\ntil\\\n(x) /* c\n d */ while (!(x))",
        &format!("int a =\n#if A\n1\n#else\n{define}\n2\n#endif\n;"),
        &format!("#if 0\n#elif A\n{define}\n#endif"),
        &format!("{define}\n#if A\n#undef until\n#endif"),
    ];
    for lines in defining_lines {
        assert!(is_valid(lines, ""), "{lines}");
    }
    let other_lines = [
        format!("/*\n{define}\n*/"),
        format!("#if 0\n#if A\n#else\n{define}\n#endif\n#endif"),
        format!("#if 1\n#else\n{define}\n#endif"),
        format!("{define}\n#undef until"),
    ];
    for lines in other_lines {
        assert!(!is_valid(&lines, ""), "{lines}");
    }
    assert!(!is_valid("", define));
}
