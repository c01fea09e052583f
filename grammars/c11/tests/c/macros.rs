//! Macros that nothing but their use gives away, and the nodes that they make.

use expect_test::expect;
use lrmend_c11::{C, SyntaxKind as K};

use crate::cases::{in_functions, nodes, slips};
use crate::support::checked;

/// The uses of macros in each of the valid texts.
#[track_caller]
pub fn macros(c: &C, texts: &[&str]) -> String {
    let is_part = |kind| matches!(kind, K::MacroArgs | K::MacroBody | K::MacroParamList);
    nodes(c, |kind| format!("{kind:?}").contains("Macro") && !is_part(kind), texts)
}

#[test]
fn attributes() {
    expect![[r#"
        MacroAttribute⟨API⟩
        MacroAttribute⟨API⟩ MacroAttribute⟨WINAPI⟩ MacroAttribute⟨IN⟩ MacroAttribute⟨OUT⟩ MacroAttribute⟨OPTIONAL⟩
        MacroAttribute⟨DEPRECATED("old")⟩ MacroAttribute⟨PRINTF_LIKE(1, 2)⟩ MacroAttribute⟨NORETURN⟩
        MacroAttribute⟨CALLBACK⟩ MacroAttribute⟨FAR⟩
        MacroAttribute⟨ALIGNED(8)⟩
        MacroAttribute⟨__init⟩
        MacroAttribute⟨my_inline⟩ MacroAttribute⟨my_unused⟩ MacroAttribute⟨my_nothrow⟩
    "#]].assert_eq(&macros(&C::new(), &[
        "API int f(void);",
        "API handle WINAPI f(IN int a, OUT char *b OPTIONAL);",
        "DEPRECATED(\"old\") int f(char *, ...) PRINTF_LIKE(1, 2) NORETURN;",
        "typedef int (CALLBACK *f)(char FAR *a);",
        "struct s { int a ALIGNED(8); };",
        "static int __init f(void) { return 0; }",
        "static my_inline my_unused int f(void) my_nothrow;",
    ]));
}

#[test]
fn wrappers_round_types_names_and_parameters() {
    expect![[r#"
        MacroType⟨LIST_OF(int)⟩
        MacroType⟨TAILQ_ENTRY(s)⟩
        MacroType⟨EXPORT(const char *)⟩
        MacroType⟨list_of(struct s)⟩
        MacroParams⟨PROTO((int a, char *))⟩
        MacroName⟨PREFIXED(node)⟩
    "#]]
    .assert_eq(&macros(
        &C::new(),
        &[
            "static LIST_OF(int) *numbers;",
            "struct s { TAILQ_ENTRY(s) link; };",
            "EXPORT(const char *) name(void);",
            "typedef list_of(struct s) list_t;\nstatic list_t all;",
            "int f PROTO((int a, char *));",
            "struct PREFIXED(node) *first;",
        ],
    ));
}

#[test]
fn items_members_and_function_headers() {
    expect![[r#"
        MacroItem⟨BEGIN_DECLS⟩ MacroItem⟨END_DECLS⟩
        MacroItem⟨REGISTER(a, 1)⟩ MacroItem⟨REGISTER(b, 2)⟩
        MacroItem⟨define_list(int)⟩ MacroItem⟨define_list(long)⟩ MacroItem⟨define_list(char)⟩
        MacroItem⟨static DEFINE_LOCK(lock);⟩
        MacroMember⟨OBJECT_HEAD⟩ MacroMember⟨FIELDS(b)⟩
        MacroFunctionDef⟨TEST(suite, name) { return; }⟩
        MacroEnd⟨END(table)⟩
    "#]]
    .assert_eq(&macros(
        &C::new(),
        &[
            "BEGIN_DECLS\n\nint a;\n\nEND_DECLS\n",
            "REGISTER(a, 1)\nREGISTER(b, 2)\n",
            "define_list(int)\ndefine_list(long)\ndefine_list(char)\n",
            "static DEFINE_LOCK(lock);",
            "struct s {\n    OBJECT_HEAD\n    int a;\n    FIELDS(b)\n};",
            "TEST(suite, name) { return; }",
            "static const int table[] = { 1, 2 } END(table)\nint a;\n",
        ],
    ));
}

#[test]
fn statements_and_their_headers() {
    expect![[r#"
        MacroStmt⟨BEGIN_THREADS⟩ MacroStmt⟨END_THREADS⟩
        MacroLoopStmt⟨for_each(x, p) { y++; }⟩
        MacroIfStmt⟨IF_SET(x) { y++; } else { y--; }⟩
        MacroCaseStmt⟨CASE(1): break;⟩
        MacroCondition⟨likely(x)⟩
    "#]]
    .assert_eq(&in_functions(
        macros,
        &C::new(),
        &[
            "BEGIN_THREADS\nx++;\nEND_THREADS",
            "for_each(x, p) {\n    y++;\n}",
            "IF_SET(x) { y++; } else { y--; }",
            "switch (x) {\nCASE(1):\n    break;\n}",
            "if likely(x) { y++; }",
        ],
    ));
}

#[test]
fn pieces_of_expressions_and_lists() {
    expect![[r#"
        MacroString⟨PRIu64⟩
        MacroString⟨FMT⟩
        MacroString⟨FMT⟩
        MacroString⟨PREFIX⟩ MacroString⟨STRINGIFY(x)⟩
        MacroSuffixExpr⟨64 KB⟩
        MacroEntry⟨ENTRY(1)⟩ MacroEntry⟨ENTRY(2)⟩
    "#]]
    .assert_eq(&in_functions(
        macros,
        &C::new(),
        &[
            r#"printf("%" PRIu64, x);"#,
            r#"printf("%" FMT "\n", x);"#,
            r#"printf("%" FMT, x);"#,
            r#"puts(PREFIX "a" STRINGIFY(x));"#,
            "x = 64 KB;",
            "int a[] = {\n    ENTRY(1)\n    ENTRY(2)\n    3\n};",
        ],
    ));
}

#[test]
fn arguments_need_not_be_expressions() {
    expect![[r#"
        MacroCallExpr⟨va_arg(y, unsigned long)⟩
        MacroCallExpr⟨NEW(struct s, 2)⟩
        MacroCallExpr⟨COMPARE(x, <, y)⟩
        MacroCallExpr⟨SUM({1, 2})⟩
        MacroCallExpr⟨LOCKED(x++; return y;)⟩
        MacroCallExpr⟨PICK(, y)⟩
        MacroCallExpr⟨PICK(y, )⟩
        MacroCallExpr⟨PICK(x, , y)⟩
    "#]]
    .assert_eq(&in_functions(
        macros,
        &C::new(),
        &[
            "x = va_arg(y, unsigned long);",
            "p = NEW(struct s, 2);",
            "x = COMPARE(x, <, y);",
            "x = SUM({1, 2});",
            "LOCKED(x++; return y;);",
            "x = PICK(, y);",
            "x = PICK(y, );",
            "x = PICK(x, , y);",
        ],
    ));
}

#[test]
fn a_define_in_the_file_is_evidence() {
    expect![[r#"
        MacroLoopStmt⟨forever a++;⟩
        MacroIfStmt⟨unless(a) a++;⟩
        MacroStmt⟨step(a)⟩ MacroStmt⟨step(a)⟩
        MacroAttribute⟨local⟩
        MacroString⟨width⟩
    "#]]
    .assert_eq(&macros(
        &C::new(),
        &[
            "#define forever for (;;)\nvoid f(int a) { forever a++; }",
            "#define unless(c) if (!(c))\nvoid f(int a) { unless(a) a++; }",
            "#define step(a) a++;\nvoid f(int a) { step(a) step(a) }",
            "#define local static\nlocal word f(void);",
            "#define width \"8\"\nchar *a = \"%\" width \"d\";",
        ],
    ));
}

#[test]
fn unknown_names_are_types_where_they_must_be() {
    let is_telling = |kind| matches!(kind, K::TypeRef | K::CastExpr | K::BinaryExpr | K::CallExpr);
    expect![[r#"
        TypeRef⟨word⟩ TypeRef⟨node⟩ TypeRef⟨callback⟩
        CastExpr⟨(word)y⟩ TypeRef⟨word⟩
        CastExpr⟨(word *)p⟩ TypeRef⟨word⟩
        BinaryExpr⟨(limit) - y⟩
        CastExpr⟨(off_t) - y⟩ TypeRef⟨off_t⟩
        TypeRef⟨word⟩ CastExpr⟨(word) - y⟩ TypeRef⟨word⟩
        TypeRef⟨FILE⟩
        BinaryExpr⟨scale * y⟩
        CallExpr⟨release(p)⟩
    "#]]
    .assert_eq(&in_functions(
        |c, texts| nodes(c, is_telling, texts),
        &C::new(),
        &[
            "word a; node *b; callback (*c)(int);",
            "x = (word)y;",
            "x = (word *)p;",
            "x = (limit) - y;",
            "x = (off_t) - y;",
            "word a; x = (word) - y;",
            "x = sizeof(FILE);",
            "x = scale * y;",
            "release(p);",
        ],
    ));
}

#[test]
fn a_slip_is_not_taken_for_a_macro() {
    expect![[r#"
        3:14: expected `;` in statement, found `return` (insert `;`)
        3:14: expected `;` in statement, found `update` (insert `;`)
        3:14: expected `;` in statement, found `return`; `LIMIT` may be a macro whose definition is unknown (insert `;`)
        3:13: expected `,` in argument list, found `y` (insert `,`)
        3:16: expected `,` in argument list, found `2` (insert `,`)
        3:16: expected `,` in argument list, found `x` (insert `,`)
        3:14: unexpected `,` in argument list (remove `,`)
    "#]]
    .assert_eq(&in_functions(
        slips,
        &C::new(),
        &[
            "update(x)«→;»\nreturn y;",
            "update(x)«→;»\nupdate(y);",
            "x = LIMIT«→;»\nreturn y;",
            "update(x«→,» y);",
            "update(x, 1«→,» 2);",
            "printf(\"%d\"«→,» x);",
            "update(x«,→», y);",
        ],
    ));
    expect![[r#"
        1:12: expected `,` in parameter list, found `int` (insert `,`)
        1:14: expected `,` in parameter list, found `size_t` (insert `,`)
        1:12: expected `;` in declaration, found `int` (insert `;`)
    "#]]
    .assert_eq(&slips(
        &C::new(),
        &[
            "int f(int a«→,» int b);",
            "int f(char *a«→,» size_t b) { return 0; }",
            "int f(void)«→;»\nint g(void);\n",
        ],
    ));
}

#[test]
fn what_no_slip_explains_is_a_macro() {
    expect![[r#"
        MacroSuffixExpr⟨x WHEN(, y) WHEN(, p)⟩ MacroSuffixExpr⟨x WHEN(, y)⟩
        MacroSuffixExpr⟨1 WHEN(|| y == 2)⟩
        MacroString⟨flag⟩ MacroString⟨flag⟩
        MacroString⟨operation⟩
        MacroString⟨PRItime⟩
        MacroEntry⟨MORE⟩ MacroEntry⟨MORE⟩
        MacroString⟨LOAD(%[a])⟩ MacroString⟨LOAD(%[b])⟩ MacroEntry⟨SCRATCH⟩
        MacroCallExpr⟨OPERATOR(->>, 2)⟩
        MacroCallExpr⟨DEBUG_ONLY(word *a = (word *)p)⟩
        MacroCallExpr⟨BUFFER(word, a, [64])⟩
        MacroName⟨ALIGNED(8, int, a)⟩
    "#]]
    .assert_eq(&in_functions(
        macros,
        &C::new(),
        &[
            "g(x WHEN(, y) WHEN(, p));",
            "if (x == 1 WHEN(|| y == 2)) y++;",
            r#"g("a" flag "b" flag "c");"#,
            r#"g(operation " failed");"#,
            r#"printf("%"PRItime"\n", x);"#,
            "struct s a[] = { { { 1 } MORE }, { { 2 } MORE } };",
            r#"asm(LOAD(%[a]) LOAD(%[b]) : SCRATCH [a] "=r"(x));"#,
            "x = OPERATOR(->>, 2);",
            "DEBUG_ONLY(word *a = (word *)p);",
            "BUFFER(word, a, [64]);",
            "ALIGNED(8, int, a)[2] = { 1, 2 };",
        ],
    ));
}

#[test]
fn a_run_of_any_length_takes_one_search() {
    let mut options = lrmend::Options::default();
    options.repair_steps = 300;
    for (open, piece, close) in [
        ("struct s a[] = {\n", "    ROW_№\n", "    { 0 }\n};"),
        ("struct s a[] = {\n", "    ROW(№)\n", "};"),
        ("enum e {\n", "    ROW(№)\n", "    LAST\n};"),
        ("char *a = \"\"\n", "    flag_№ \"b\"\n", ";"),
        ("char *a =\n", "    WHEN(\"№\")\n", ";"),
    ] {
        let run: String = (0..500).map(|nth| piece.replace('№', &nth.to_string())).collect();
        let errors = lrmend::check_with(&C::new(), &[open, &run, close].concat(), &options);
        assert_eq!(errors, [], "{piece}");
    }
}

fn count(text: &str, kind: K) -> usize {
    let parse = checked(&C::new(), text);
    assert_eq!(parse.diagnostics(), []);
    parse.syntax::<lrmend_c11::Lang>().descendants().filter(|it| it.kind() == kind).count()
}

#[test]
fn rows_of_a_macro_with_several_roles_are_items_or_entries() {
    let rows = |name: &str| format!("{name}(1)\n").repeat(5);
    let items = format!("#define BOTH(n) GET(n) SET(n)\n{}\nint after;", rows("BOTH"));
    assert_eq!(count(&items, K::MacroItem), 5);
    let defines = "#define ROW(n) #n\n#undef ROW\n#define ROW(n) { n },\n";
    let entries = format!("{defines}struct s a[] = {{\n{}}};", rows("ROW"));
    assert_eq!(count(&entries, K::MacroEntry), 5);
}

#[test]
fn a_lone_name_ends_a_table_of_macros() {
    let text = "#define ROW(n) { n },\nBEGIN_ROWS\n  ROW(a)\nEND_ROWS\n\nMODULE(m)\n";
    assert_eq!(count(&text.replace("  ROW(a)\n", &"  ROW(a)\n".repeat(20)), K::MacroItem), 22);
}

#[test]
fn attributes_that_may_be_turned_off_are_no_items() {
    let text =
        "#define NONNULL(n)\n#define FORMAT(n)\nNONNULL(1)\nFORMAT(2)\nvoid f(char *a, char *b);";
    assert_eq!(count(text, K::MacroAttribute), 2);
}

#[test]
fn an_argument_that_is_left_out_twice_shows_a_macro() {
    let twice = "void f(void) {\n    init(1, , a);\n    init(2, , b);\n}\n";
    assert_eq!(count(twice, K::MacroCallExpr), 2);
    assert_eq!(lrmend::check(&C::new(), &twice.replace("2, ,", "2,")).len(), 1);
}

#[test]
fn a_macro_is_found_before_any_number_of_arguments() {
    let text = format!("void f(void) {{\n    copy({}a,,, b);\n}}\n", "p->rows[1], ".repeat(30));
    assert_eq!(count(&text, K::MacroCallExpr), 1);
}

#[test]
fn one_lost_mark_beside_a_macro_is_still_a_slip() {
    expect![[r#"
        3:10: expected `;` in statement, found `DECLARE`; `DECLARE` may be a macro whose definition is unknown (insert `;`)
        3:14: expected `;` in statement, found `word`; `LIMIT` may be a macro whose definition is unknown (insert `;`)
        3:22: expected `,` in initializer list, found `SECOND`; `FIRST` may be a macro whose definition is unknown (insert `,`)
        3:19: expected `,` in argument list, found `x` (insert `,`)
        3:19: expected `,` in argument list, found `"a"` (insert `,`)
    "#]]
    .assert_eq(&in_functions(
        slips,
        &C::new(),
        &[
            "x = y«→;»\nDECLARE(int, a);",
            "x = LIMIT«→;»\nword a;",
            "int a[] = { FIRST«→,» SECOND, THIRD };",
            "printf(\"%d %d\"«→,» x, y);",
            "fprintf(stderr«→,» \"a\");",
        ],
    ));
}

#[test]
fn spelling_and_layout_show_a_macro() {
    expect![[r#"
        MacroString⟨REG_a⟩
        MacroString⟨FLT_FILTER_NAME⟩
        MacroStmt⟨PUSH_WARNINGS⟩ MacroStmt⟨NO_WARNINGS⟩ MacroStmt⟨POP_WARNINGS⟩
        MacroAttribute⟨noinline⟩
        MacroAttribute⟨CALLBACK⟩ MacroAttribute⟨UNUSED⟩
        MacroParams⟨PROTO((word size))⟩
        MacroAttribute⟨SECTION("shared")⟩
    "#]]
    .assert_eq(&macros(
        &C::new(),
        &[
            "void f(void) { asm(\"mov %%\"REG_a\", %0\"); }",
            "void f(FLT_FILTER_SIZE size) { puts(FLT_FILTER_NAME \": a\"); }",
            "void f(void)\n{\nPUSH_WARNINGS\nNO_WARNINGS\n    g();\nPOP_WARNINGS\n}\n",
            "static void noinline\nrun(int a)\n{\n}\n",
            "    static INT_PTR CALLBACK\nrun(HWND a, UINT b UNUSED)\n{\n}\n",
            "typedef word (*make) PROTO((word size));",
            "word rows[8]\n#if SHARED\nSECTION(\"shared\")\n#endif\n;\n",
        ],
    ));
}

#[test]
fn a_name_that_never_has_its_semicolon_is_a_macro() {
    expect![[r#"
        MacroStmt⟨expected_if(x)⟩ MacroStmt⟨expected_if(y)⟩
        MacroStmt⟨expected_if(x)⟩ MacroStmt⟨expected_if(y)⟩
        MacroStmt⟨expected⟩ MacroStmt⟨expected⟩
    "#]]
    .assert_eq(&in_functions(
        macros,
        &C::new(),
        &[
            "expected_if(x)\ncheck(x);\nexpected_if(y)\ncheck(y);",
            "expected_if(x)\ncheck(x);\nexpected_if(y) check(y);",
            "expected\ncheck(x);\nexpected\ncheck(y);",
        ],
    ));
    let with_one = crate::cases::function("show(x)\nx++;\nshow(y)\ny++;\nshow(p);");
    assert_eq!(lrmend::check(&C::new(), &with_one).len(), 2);
}

#[test]
fn a_long_run_of_string_macros_may_end_in_a_literal() {
    let rows = "ROW(a, b)\n".repeat(60);
    let defines = format!("#define ROW(a, b) a,\nint a[] = {{\n{rows}}};\n#undef ROW\n");
    let text = format!("{defines}#define ROW(a, b) #b\nchar names[] =\n{rows}\"last\";");
    assert_eq!(count(&text, K::MacroString), 60);
}
