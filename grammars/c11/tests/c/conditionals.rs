//! Branches of `#if`: parsed in line, checked as alternatives, or left inactive.

use expect_test::expect;
use lrmend_c11::{C, SyntaxKind as K};

use crate::cases::{nodes, slips};

/// The branches of each valid text that are not parsed in line.
#[track_caller]
fn set_aside(texts: &[&str]) -> String {
    nodes(&C::new(), |kind| matches!(kind, K::AlternativeBranch | K::InactiveBranch), texts)
}

#[test]
fn whole_branches_are_parsed_in_line() {
    let found = set_aside(&[
        "#if A\nint a;\n#elif B\nlong a;\n#else\nchar a;\n#endif\n",
        "int a[] = {\n#if A\n1,\n#else\n2,\n#endif\n};",
        "void f(int a) {\n#if A\nif (a) {\n#endif\na++;\n#if A\n}\n#endif\n}",
    ]);
    assert_eq!(found, "none\n".repeat(3));
}

#[test]
fn branches_that_cannot_follow_each_other_are_alternatives() {
    expect![[r#"
        AlternativeBranch⟨int f(long a) {⟩ AlternativeBranch⟨int f(void) {⟩
        AlternativeBranch⟨2⟩
        AlternativeBranch⟨while (a) {⟩
        AlternativeBranch⟨#if B 2 #else 3 #endif⟩ AlternativeBranch⟨3⟩
        AlternativeBranch⟨#error no A⟩
        AlternativeBranch⟨3, 4⟩
    "#]].assert_eq(&set_aside(&[
        "#if A\nint f(int a) {\n#elif B\nint f(long a) {\n#else\nint f(void) {\n#endif\nreturn 0; }",
        "int a =\n#if A\n1\n#else\n2\n#endif\n;",
        "void f(int a) {\n#if A\nif (a) {\n#else\nwhile (a) {\n#endif\n}\n}",
        "int a =\n#if A\n1\n#else\n#if B\n2\n#else\n3\n#endif\n#endif\n;",
        "int a =\n#if A\n1\n#else\n#error no A\n#endif\n;",
        "int a[] = {\n#ifdef A\n1, 2\n#endif\n#ifdef B\n3, 4\n#endif\n};",
    ]));
}

#[test]
fn branches_that_no_c_compiler_takes_are_inactive() {
    expect![[r#"
        InactiveBranch⟨it's } not ( C #if A #endif⟩
        InactiveBranch⟨}⟩
        InactiveBranch⟨}⟩
        InactiveBranch⟨extern "C" {⟩ InactiveBranch⟨}⟩
        InactiveBranch⟨template <class T> T f();⟩
        InactiveBranch⟨.text⟩
    "#]]
    .assert_eq(&set_aside(&[
        "#if 0\nit's } not ( C\n#if A\n#endif\n#else\nint a;\n#endif\n",
        "#if 1\nint a;\n#else\n}\n#endif\n",
        "#if 0 && A\n}\n#endif\n",
        "#ifdef __cplusplus\nextern \"C\" {\n#endif\nint a;\n#ifdef __cplusplus\n}\n#endif\n",
        "#if defined(__cplusplus) && __cplusplus >= 201103L\ntemplate <class T> T f();\n#endif\n",
        "#ifndef __ASSEMBLER__\nint a;\n#else\n.text\n#endif\n",
    ]));
}

#[test]
fn an_unguarded_linkage_block_holds_its_items() {
    let texts = ["extern \"C\" { int a; }", "extern \"C\" int a;"];
    let is_item = |kind| matches!(kind, K::LinkageBlock | K::Declaration);
    expect![[r#"
        LinkageBlock⟨extern "C" { int a; }⟩ Declaration⟨int a;⟩
        Declaration⟨extern "C" int a;⟩
    "#]]
    .assert_eq(&nodes(&C::new(), is_item, &texts));
}

#[test]
fn a_slip_in_any_live_branch_is_reported() {
    expect![[r#"
        2:6: expected `;` in declaration, found end of input (insert `;`)
        4:11: expected `)` in parenthesised expression, found `;` (insert `)`)
        4:7: expected `;` in declaration, found `int` (insert `;`)
        3:6: expected `;` in declaration, found `int` (insert `;`)
        2:12: expected `,` in parameter list, found `int` (insert `,`)
        4:12: expected `,` in parameter list, found `int` (insert `,`)
        5:7: expected `)` in parenthesised expression, found end of branch (insert `)`)
    "#]]
    .assert_eq(&slips(
        &C::new(),
        &[
            "#if A\nint a«→;»\n#else\nlong a;\n#endif\n",
            "#if A\nint a;\n#elif B\nint a = (1«→)»;\n#else\nlong a;\n#endif\n",
            "#if A\nint a;\n#else\nlong a«→;»\n#endif\nint b;\n",
            "#if 0\n#else\nint a«→;»\n#endif\nint b;\n",
            "#if A\nint f(int a«→,» int b) {\n#else\nint f(void) {\n#endif\n    return 0;\n}\n",
            "#if A\nint f(void) {\n#else\nint f(int a«→,» int b) {\n#endif\n    return 0;\n}\n",
            "int a =\n#if A\n1\n#else\n(2 + 3«→)»\n#endif\n;",
        ],
    ));
}

#[test]
fn separate_conditionals_may_hold_heads_for_one_body() {
    expect![[r#"
        AlternativeBranch⟨int f(long a) {⟩
        none
        none
    "#]].assert_eq(&set_aside(&[
        "int a;\n#ifdef A\nint f(int a)\n{\n    int b;\n#endif\n#ifdef B\nint f(long a)\n{\n#endif\n    return a;\n}\n",
        "#ifdef A\nint f(int a) {\n#endif\n#ifdef B\nint g(void);\n#endif\n}\n",
        "void f(int a) {\n#if A\nif (a) {\n#endif\n#if B\nif (a) {\n#endif\n}\n}\n}\n",
    ]));
}

#[test]
fn a_branch_of_prose_is_inactive() {
    expect![[r#"
        InactiveBranch⟨Call STEP() SIZE-3 more times⟩
        InactiveBranch⟨You must first define A.⟩
        InactiveBranch⟨"A is needed"⟩
        none
    "#]]
    .assert_eq(&set_aside(&[
        "void f(int a) {\n    a++;\n#if SIZE != 3\n    Call STEP() SIZE-3 more times\n#endif\n}\n",
        "#ifdef A\nint a;\n#else\nYou must first\ndefine A.\n#endif\n",
        "#ifndef A\n\"A is needed\"\n#endif\n",
        "#ifdef A\nlocal word\n#endif\nf(void) { return 0; }",
    ]));
    expect![[r#"
        2:13: expected `;` in declaration, found `int` (insert `;`)
        2:18: expected `;` in declaration, found `int` (insert `;`)
    "#]]
    .assert_eq(&slips(
        &C::new(),
        &[
            "#if A\nword a, b, c«→;»\n#endif\nint d;\n",
            "#if A\nstruct word count«→;»\n#endif\nint d;\n",
        ],
    ));
}
