//! Directives, which are nodes that may stand between any two tokens.

use expect_test::expect;
use lrmend_c11::{C, SyntaxKind as K};

use crate::cases::{rejected, slips, trees, valid};
use crate::iso::in_both;

#[test]
fn each_directive_has_its_parts() {
    let texts = [
        "#include <sys/a.h>\n# include \"a\\b.h\" // why\n#include HEADER\n#include PATH(a)\n",
        "#define A\n#define B (a) + 1\n#define C(a, ...) #a ## __VA_ARGS__\n#define D()\n#undef A\n",
        "#if defined A && !defined(B) || HAS(<c.h>)\n#elif A + 1 > 'a' ? 1 : 0\n#else\n#endif\n",
        "#ifdef A\n#endif\n#ifndef A\n#endif",
        "#line 7 \"a.c\"\n#pragma omp for (\n#error don't\n#\n",
    ];
    expect![[r#"
        IncludeDirective⟨# include <sys/a.h>⟩
        IncludeDirective⟨# include "a\b.h"⟩
        IncludeDirective⟨# include NameRef:HEADER⟩
        IncludeDirective⟨# include MacroCallExpr⟨PATH MacroArgs⟨( a )⟩⟩⟩
        DefineDirective⟨# define Name:A⟩
        DefineDirective⟨# define Name:B MacroBody⟨( a ) + 1⟩⟩
        DefineDirective⟨# define Name:C MacroParamList⟨( Name:a , ... )⟩ MacroBody⟨# a ## __VA_ARGS__⟩⟩
        DefineDirective⟨# define Name:D MacroParamList⟨( )⟩⟩
        UndefDirective⟨# undef Name:A⟩
        IfDirective⟨# if BinaryExpr⟨BinaryExpr⟨DefinedExpr⟨defined Name:A⟩ && PrefixExpr⟨! DefinedExpr⟨defined ( Name:B )⟩⟩⟩ || MacroCallExpr⟨HAS MacroArgs⟨( < c . h > )⟩⟩⟩⟩
        ElifDirective⟨# elif ConditionalExpr⟨BinaryExpr⟨BinaryExpr⟨NameRef:A + Literal:1⟩ > Literal:'a'⟩ ? Literal:1 : Literal:0⟩⟩
        ElseDirective⟨# else⟩
        EndifDirective⟨# endif⟩
        IfdefDirective⟨# ifdef Name:A⟩
        EndifDirective⟨# endif⟩
        IfdefDirective⟨# ifndef Name:A⟩
        EndifDirective⟨# endif⟩
        LineDirective⟨# line 7 "a.c"⟩
        PragmaDirective⟨# pragma omp for (⟩
        ErrorDirective⟨# error don't⟩
        OtherDirective:#
    "#]].assert_eq(&in_both(|c| trees(c, &texts)));
}

#[test]
fn a_directive_may_stand_between_any_two_tokens() {
    let tokens: Vec<&str> =
        "static word * f ( int a ) { if ( a ) return g ( a , \"x\" \"y\" ) [ 1 ] ; else a ++ ; }"
            .split(' ')
            .collect();
    let kinds = |text: &str| -> Vec<K> {
        valid(&C::new(), text).descendants().map(|it| it.kind()).collect()
    };
    let plain = kinds(&tokens.join(" "));
    for at in 0..=tokens.len() {
        let mut found =
            kinds(&format!("{}\n#pragma p\n{}", tokens[..at].join(" "), tokens[at..].join(" ")));
        found.remove(found.iter().position(|&it| it == K::PragmaDirective).unwrap());
        assert_eq!(found, plain, "before token {at}");
    }
}

#[test]
fn slips_in_directives_are_repaired() {
    expect![[r#"
        1:2: unknown directive `#inlcude` (replace it with `#include`)
        1:2: unknown directive `#defien` (replace it with `#define`)
        1:14: unterminated header name (close it with `>`)
        1:14: unterminated header name (close it with `"`)
        1:12: expected `,` in macro parameters, found `b` (insert `,`)
        1:14: expected `)` in `defined`, found end of line (insert `)`)
        1:7: unmatched `)` (remove `)`)
    "#]]
    .assert_eq(&slips(
        &C::new(),
        &[
            "#«inlcude→include» <a.h>\nint a;\n",
            "#«defien→define» A 1\n",
            "#include <a.h«→>»\nint a;\n",
            "#include \"a.h«→\"»\nint a;\n",
            "#define F(a«→,» b) a\n",
            "#if defined(A«→)»\n#endif\n",
            "#if (A«)→»)\n#endif\n",
        ],
    ));
}

#[test]
fn malformed_directives_are_errors() {
    expect![[r#"
        1:9: expected identifier in `#include`, found end of line (add an identifier)
        1:8: expected macro name in `#define`, found end of line (add a macro name)
        1:8: expected macro name in `#define`, found `1` (add a macro name)
        1:14: expected parameter name in macro parameters, found `1` ()
        1:7: expected macro name in `#undef`, found end of line (add a macro name)
        1:4: expected condition in `#if`, found end of line (add a condition)
        1:8: expected expression in condition, found end of line (add an expression)
        1:7: expected `==`, found `=` (replace `=` with `==`)
        1:7: expected macro name in `#ifdef`, found end of line (add a macro name)
        1:1: unknown directive `#frobnicate` (remove the directive)
        1:8: a comment starts with `//`, not with `#` (replace `#` with `//`)
    "#]]
    .assert_eq(&rejected(
        &C::new(),
        &[
            "#include\nint a;\n",
            "#define\nint a;\n",
            "#define 1 2\n",
            "#define F(a, 1) a\n",
            "#undef\n",
            "#if\n#endif\n",
            "#if A +\n#endif\n",
            "#if A = 1\n#endif\n",
            "#ifdef\n#endif\n",
            "#frobnicate a\n",
            "int a; #define A\n",
        ],
    ));
}

#[test]
fn unmatched_directives_are_errors() {
    expect![[r#"
        2:1: `#endif` without `#if` (remove the directive)
        1:1: `#else` without `#if` (remove the directive)
        1:1: `#elif` without `#if` (remove the directive)
        3:1: expected `#endif`, found end of input (insert `#endif`)
        2:7: expected `#endif`, found end of input (insert `#endif`)
        3:1: `#else` after `#else` (remove the directive)
        3:1: `#elif` after `#else` (remove the directive)
    "#]]
    .assert_eq(&rejected(
        &C::new(),
        &[
            "int a;\n#endif\n",
            "#else\nint a;\n",
            "#elif A\nint a;\n",
            "#ifdef A\nint a;\n",
            "#if 0\nint a;",
            "#if A\n#else\n#else\n#endif\n",
            "#if A\n#else\n#elif B\n#endif\n",
        ],
    ));
}

#[test]
fn a_literal_with_a_prefix_is_no_name_of_a_directive() {
    let errors = lrmend::check(&lrmend_c11::C::new(), "#u8\"a\u{b}b\"\n");
    assert_eq!(errors[0].message, "expected directive name after `#`");
}

#[test]
fn an_unknown_directive_is_named_without_its_line_splices() {
    for text in ["#de\\\nfin A\n", "#de??/\nfin A\n"] {
        let errors = lrmend::check(&lrmend_c11::C::new(), text);
        assert_eq!(errors[0].message, "unknown directive `#defin`");
        assert_eq!(lrmend::apply_repairs(text, &errors), "#define A\n");
    }
}
