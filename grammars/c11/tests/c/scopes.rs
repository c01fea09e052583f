//! Which names are types. `T * x;` is a declaration exactly where `T` is one.

use expect_test::expect;
use lrmend_c11::{C, SyntaxKind as K, SyntaxNode};

use crate::cases::{slips, trees, valid};
use crate::iso::in_both;
use crate::support::checked;

/// In `text`, `@type` and `@value` stand for `T * x`, and say what `T` must be there.
#[track_caller]
fn check_with_errors(error_count: usize, text: &str) {
    let marks = text.split('@').skip(1).map(|rest| rest.starts_with("type"));
    let expected: Vec<bool> = marks.collect();
    let text =
        format!("typedef int T;\n{text}").replace("@type", "T * x").replace("@value", "T * x");
    for c in [C::strict(), C::new()] {
        let parse = checked(&c, &text);
        let root: SyntaxNode = parse.syntax();
        let is_type = |(at, _)| {
            let token = root.token_at_offset((at as u32).into()).right_biased().unwrap();
            token.parent().unwrap().kind() == K::TypeRef
        };
        let found: Vec<bool> = text.match_indices("T * x").map(is_type).collect();
        assert_eq!((parse.diagnostics().len(), &found), (error_count, &expected), "{text}");
    }
}

#[track_caller]
fn check(text: &str) {
    check_with_errors(0, text);
}

#[test]
fn a_variable_hides_a_type_until_its_block_ends() {
    check("void f(void) { @type; { int T; @value; { typedef long T; @type; } @value; } @type; }");
    check("void f(void) { T T; @value; } void g(void) { @type; }");
    check("void f(void) { unsigned T; @value; }");
    check("void f(void) { const T *(T)[2]; @value; }");
    check("void f(void) { int T(void); @value; }");
}

#[test]
fn a_name_is_visible_from_the_end_of_its_declarator() {
    check("void f(int x) { int T = (@value); }");
    check("void f(int x) { int T[sizeof(T *)], y = (@value); }");
    check("void f(void) { int T; { typedef int T, U[sizeof(T *)]; @type; } }");
}

#[test]
fn a_parameter_hides_a_type_in_its_list_and_in_the_body() {
    check("void f(int T) { @value; } void g(void) { @type; }");
    check("void f(int T); void g(void) { @type; }");
    check("void f(int x, T T, int a[@value]); void g(@type);");
    check("void f(void (*g)(int T), @type) { { @type; } }");
}

#[test]
fn only_the_defined_functions_own_parameters_reach_its_body() {
    check("int (*f(int T))(int a) { @value; }");
    check("int (*f(int a))(int T) { @type; }");
    check("int (f)(int T) { @value; }");
    check("int f(enum { T } a) { @value; } void g(void) { @type; }");
}

#[test]
fn an_enumerator_hides_a_type_after_its_value() {
    check(
        "void f(int x) { enum { T = sizeof(T *), U = @value }; @value; } void g(void) { @type; }",
    );
    check("void f(void) { struct s { enum { T } e; }; @value; }");
    check("void f(int x) { x = (enum { T })0; @value; }");
}

#[test]
fn members_tags_and_labels_hide_nothing() {
    check("struct T { T T; } s; void f(struct T *p) { p->T = s.T; @type; }");
    check("void f(void) { T: goto T; @type; }");
    check("enum T { A }; struct s { int T; } s = { .T = 1 }; void f(void) { @type; }");
}

#[test]
fn selections_and_loops_are_scopes() {
    check("void f(int x) { for (int T = 0; @value; @value) @value; @type; }");
    check("void f(void) { while (sizeof(enum { T })) @value; @type; }");
    check("void f(void) { switch (sizeof(enum { T })) { default: @value; } @type; }");
    check("void f(void) { do ; while (sizeof(enum { T })); @type; }");
    check("void f(void) { if (sizeof(enum { T })) @value; else @value; @type; }");
}

#[test]
fn their_bodies_are_scopes_too() {
    check("void f(int x) { if (x) x = sizeof(enum { T }); else x = sizeof(T *); @type; }");
    check("void f(int x) { do x = sizeof(enum { T }); while (sizeof(T *)); @type; }");
}

#[test]
fn the_token_after_an_if_with_no_else_is_outside_its_scope() {
    check("void f(void) { if (sizeof(enum { T })) ; @type; }");
    check("void f(int x) { for (int T;;) if (x) @value; @type; }");
    check("void f(int x) { for (int T;;) if (x) ; else @value; @type; }");
}

#[test]
fn a_type_in_parentheses_is_a_parameter_list() {
    let texts = [
        "typedef int T; int f(int(T));",
        "int f(int(T));",
        "typedef int T; void f(void) { int(T); }",
    ];
    let last = |c: &C, text| trees(c, &[text]).lines().last().unwrap().to_owned() + "\n";
    expect![[r#"
        Declaration⟨DeclSpecifiers:int InitDeclarator⟨FunctionDeclarator⟨Name:f ParamList⟨( Param⟨DeclSpecifiers:int FunctionDeclarator⟨ParamList⟨( Param⟨DeclSpecifiers⟨TypeRef:T⟩⟩ )⟩⟩⟩ )⟩⟩⟩ ;⟩
        Declaration⟨DeclSpecifiers:int InitDeclarator⟨FunctionDeclarator⟨Name:f ParamList⟨( Param⟨DeclSpecifiers:int ParenDeclarator⟨( Name:T )⟩⟩ )⟩⟩⟩ ;⟩
        FunctionDef⟨DeclSpecifiers:void FunctionDeclarator⟨Name:f ParamList⟨( Param⟨DeclSpecifiers:void⟩ )⟩⟩ Block⟨{ Declaration⟨DeclSpecifiers:int InitDeclarator⟨ParenDeclarator⟨( Name:T )⟩⟩ ;⟩ }⟩⟩
    "#]].assert_eq(&in_both(|c| texts.map(|text| last(c, text)).concat()));
    check("void f(int(T), @type) { { @type; } }");
}

#[test]
fn a_bit_field_is_named_only_after_a_type() {
    let text = "typedef int T; struct s { unsigned T : 3; const T : 3; T : 2; };";
    expect![[r#"
        Declaration⟨DeclSpecifiers⟨typedef int⟩ InitDeclarator⟨Name:T⟩ ;⟩
        Declaration⟨DeclSpecifiers⟨StructSpecifier⟨struct Name:s FieldList⟨{ FieldDecl⟨DeclSpecifiers:unsigned FieldDeclarator⟨Name:T : Literal:3⟩ ;⟩ FieldDecl⟨DeclSpecifiers⟨const TypeRef:T⟩ FieldDeclarator⟨: Literal:3⟩ ;⟩ FieldDecl⟨DeclSpecifiers⟨TypeRef:T⟩ FieldDeclarator⟨: Literal:2⟩ ;⟩ }⟩⟩⟩ ;⟩
    "#]].assert_eq(&in_both(|c| trees(c, &[text])));
}

#[test]
fn atomic_before_a_parenthesis_is_a_specifier() {
    let text = "typedef int T; _Atomic(T) a; _Atomic T b; int *_Atomic c; _Atomic (T) (d);";
    expect![[r#"
        Declaration⟨DeclSpecifiers⟨typedef int⟩ InitDeclarator⟨Name:T⟩ ;⟩
        Declaration⟨DeclSpecifiers⟨AtomicSpecifier⟨_Atomic ( TypeDesc⟨DeclSpecifiers⟨TypeRef:T⟩⟩ )⟩⟩ InitDeclarator⟨Name:a⟩ ;⟩
        Declaration⟨DeclSpecifiers⟨_Atomic TypeRef:T⟩ InitDeclarator⟨Name:b⟩ ;⟩
        Declaration⟨DeclSpecifiers:int InitDeclarator⟨PointerDeclarator⟨* _Atomic Name:c⟩⟩ ;⟩
        Declaration⟨DeclSpecifiers⟨AtomicSpecifier⟨_Atomic ( TypeDesc⟨DeclSpecifiers⟨TypeRef:T⟩⟩ )⟩⟩ InitDeclarator⟨ParenDeclarator⟨( Name:d )⟩⟩ ;⟩
    "#]].assert_eq(&in_both(|c| trees(c, &[text])));
}

#[test]
fn scope_tells_casts_from_calls_and_operators() {
    for (body, kind) in
        [("(T)(x)", K::CallExpr), ("(T) - x", K::BinaryExpr), ("(T)&x", K::BinaryExpr)]
    {
        for c in [C::strict(), C::new()] {
            for (name, expected) in [("T", kind), ("other", K::CastExpr)] {
                let text = format!("typedef int T; int f(int x, int {name}) {{ return {body}; }}");
                let statement =
                    valid(&c, &text).descendants().find(|it| it.kind() == K::ReturnStmt);
                assert_eq!(statement.unwrap().first_child().unwrap().kind(), expected, "{text}");
            }
        }
    }
}

#[test]
fn scopes_hold_during_a_repair() {
    let texts = [
        "int a«→;»\ntypedef int T; T x;\n",
        "typedef int T«→;»\nT x;\n",
        "«typdef→typedef» int T;\nT x;\n",
        "typedef struct { int a«→;» } T;\nT x;\n",
    ];
    expect![[r#"
        1:6: expected `;` in declaration, found `typedef` (insert `;`)
        1:14: expected `;` in declaration, found `T` (insert `;`)
        1:1: misspelt keyword: expected `typedef`, found `typdef` (replace `typdef` with `typedef`)
        1:23: expected `;` in member declaration, found `}` (insert `;`)
    "#]]
    .assert_eq(&in_both(|c| slips(c, &texts)));
}

#[test]
fn scopes_hold_after_a_repair() {
    check_with_errors(1, "void f(void) {\n    int T\n    @value;\n}\nvoid g(void) { @type; }\n");
    check_with_errors(1, "void f(int T {\n    @value;\n}\nvoid g(void) { @type; }\n");
    check_with_errors(1, "void f(int T) {\n    @value;\n\nvoid g(void) {\n    @type;\n}\n");
    check_with_errors(
        1,
        "void f(int a) {\n    if (a) {\n        int T;\n        @value;\n    @type;\n}\n",
    );
    check_with_errors(1, "void f(int a) {\n    int T;\n    a++;\n    }\n    @value;\n}\n");
}
