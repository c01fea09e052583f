//! ISO C11, which both dialects must read alike.

use expect_test::expect;
use lrmend_c11::{C, SyntaxKind as K};

use crate::cases::{in_functions, nodes, rejected, trees};

/// What a check gives in both dialects.
#[track_caller]
pub fn in_both(check: impl Fn(&C) -> String) -> String {
    let strict = check(&C::strict());
    assert_eq!(check(&C::new()), strict, "the dialects differ");
    strict
}

fn expressions(texts: &[&str]) -> String {
    let line = |text: &&str| {
        let tree = in_both(|c| trees(c, &[&format!("void f(int a, int b, int c) {{ {text}; }}")]));
        let (_, statement) = tree.split_once("ExprStmt⟨").unwrap();
        statement.replace("NameRef:", "").replace(" ;⟩ }⟩⟩", "")
    };
    texts.iter().map(line).collect()
}

#[test]
fn every_form_of_literal_is_one_token() {
    let literals = r#"0 7 017 0x1F 0XaB 1u 1U 1l 1L 1ll 1LL 1ul 1LU 1ull 1LLu 0x1fULL
        1. .5 1.5 1e3 1E+3 1.e-3 .5e3 1.5f 1.5F 1.5l 1.5L 09.5 08e1 0x1p3 0x1.8P-3 0x.8p+1f 0xA.p0L
        'a' 'ab' '"' '\'' '\\' '\?' '\a' '\0' '\177' '\x7f' '\u00e9' L'a' u'a' U'\U0001F600'
        "" "'" "\"" "\\" "//" "/*" "\x41\101\n" "é" L"a" u"a" U"a" u8"a""#;
    for literal in literals.split_whitespace() {
        let text = format!("int a = {literal};");
        let kind = if literal.ends_with('"') { K::StringLiteral } else { K::Literal };
        let tree = in_both(|c| trees(c, &[&text]));
        assert!(tree.contains(&format!("= {kind:?}:{literal}⟩")), "{tree}");
    }
}

#[test]
fn malformed_literals_are_one_error_each() {
    for literal in ["08", "0x", "1e", "1.2.3", "12ab", "0x1.8", "1lul", "''"] {
        let error = in_both(|c| rejected(c, &[&format!("int a = {literal};")]));
        assert!(error.starts_with("1:9: "), "{error}");
    }
}

#[test]
fn operators_bind_as_the_standard_says() {
    expect![[r#"
        BinaryExpr⟨a || BinaryExpr⟨b && BinaryExpr⟨c | BinaryExpr⟨a ^ BinaryExpr⟨b & c⟩⟩⟩⟩⟩
        BinaryExpr⟨a & BinaryExpr⟨b == BinaryExpr⟨c < BinaryExpr⟨a << BinaryExpr⟨b + BinaryExpr⟨c * a⟩⟩⟩⟩⟩⟩
        BinaryExpr⟨BinaryExpr⟨a - b⟩ - c⟩
        BinaryExpr⟨BinaryExpr⟨BinaryExpr⟨BinaryExpr⟨BinaryExpr⟨a / b⟩ % c⟩ >> a⟩ >= b⟩ != c⟩
        AssignExpr⟨a = AssignExpr⟨b += c⟩⟩
        ConditionalExpr⟨a ? CommaExpr⟨b , c⟩ : ConditionalExpr⟨a ? b : c⟩⟩
        CommaExpr⟨CommaExpr⟨a , AssignExpr⟨b = c⟩⟩ , a⟩
        BinaryExpr⟨PostfixExpr⟨a ++⟩ + b⟩
        PrefixExpr⟨- PrefixExpr⟨* PrefixExpr⟨& PostfixExpr⟨a ++⟩⟩⟩⟩
        PrefixExpr⟨! PrefixExpr⟨~ PrefixExpr⟨+ PrefixExpr⟨-- a⟩⟩⟩⟩
        BinaryExpr⟨CastExpr⟨( TypeDesc⟨DeclSpecifiers:long⟩ ) CastExpr⟨( TypeDesc⟨DeclSpecifiers:char⟩ ) PrefixExpr⟨- a⟩⟩⟩ * b⟩
        BinaryExpr⟨SizeofExpr⟨sizeof a⟩ + BinaryExpr⟨SizeofExpr⟨sizeof ( TypeDesc⟨DeclSpecifiers:int⟩ )⟩ * SizeofExpr⟨sizeof IndexExpr⟨ParenExpr⟨( a )⟩ [ Literal:0 ]⟩⟩⟩⟩
        AlignofExpr⟨_Alignof ( TypeDesc⟨DeclSpecifiers:int PointerDeclarator:*⟩ )⟩
    "#]].assert_eq(&expressions(&[
        "a || b && c | a ^ b & c",
        "a & b == c < a << b + c * a",
        "a - b - c",
        "a / b % c >> a >= b != c",
        "a = b += c",
        "a ? b, c : a ? b : c",
        "a, b = c, a",
        "a+++b",
        "-*&a++",
        "!~+--a",
        "(long)(char)-a * b",
        "sizeof a + sizeof(int) * sizeof(a)[0]",
        "_Alignof(int *)",
    ]));
    for operator in ["*=", "/=", "%=", "-=", "<<=", ">>=", "&=", "^=", "|="] {
        assert_eq!(
            expressions(&[&format!("a {operator} b")]),
            format!("AssignExpr⟨a {operator} b⟩\n")
        );
    }
}

#[test]
fn postfix_and_primary_expressions() {
    expect![[r#"
        PostfixExpr⟨CallExpr⟨CallExpr⟨IndexExpr⟨MemberExpr⟨MemberExpr⟨a . FieldName:b⟩ -> FieldName:c⟩ [ Literal:1 ]⟩ ArgList⟨( a , ParenExpr⟨( CommaExpr⟨b , c⟩ )⟩ )⟩⟩ ArgList⟨( )⟩⟩ --⟩
        StringLiteral⟨"a" L"b"⟩
        IndexExpr⟨CompoundLiteral⟨( TypeDesc⟨DeclSpecifiers:int ArrayDeclarator⟨[ ]⟩⟩ ) InitializerList⟨{ Literal:1 , DesignatedInitializer⟨IndexDesignator⟨[ Literal:2 ]⟩ = Literal:3⟩ , }⟩⟩ [ Literal:0 ]⟩
        SizeofExpr⟨sizeof CompoundLiteral⟨( TypeDesc⟨DeclSpecifiers⟨StructSpecifier⟨struct Name:s⟩⟩⟩ ) InitializerList⟨{ DesignatedInitializer⟨FieldDesignator⟨. FieldName:a⟩ FieldDesignator⟨. FieldName:b⟩ IndexDesignator⟨[ Literal:0 ]⟩ = InitializerList⟨{ Literal:1 }⟩⟩ }⟩⟩⟩
        GenericExpr⟨_Generic ( a , GenericAssociation⟨TypeDesc⟨DeclSpecifiers:int⟩ : Literal:1⟩ , GenericAssociation⟨TypeDesc⟨DeclSpecifiers:char PointerDeclarator:*⟩ : Literal:2⟩ , GenericAssociation⟨default : Literal:3⟩ )⟩
    "#]].assert_eq(&expressions(&[
        "a.b->c[1](a, (b, c))()--",
        r#""a" L"b""#,
        "(int[]){1, [2] = 3,}[0]",
        "sizeof (struct s){.a.b[0] = {1}}",
        "_Generic(a, int: 1, char *: 2, default: 3)",
    ]));
}

#[test]
fn declarations() {
    let texts = [
        "extern _Thread_local const volatile unsigned long long int a, *restrict b = 0;",
        "long typedef double _Complex z;",
        "static inline _Noreturn void f(register _Bool, float _Imaginary, ...);",
        "_Alignas(8) _Alignas(long) _Atomic signed char a; _Atomic(short *) b;",
        "struct s; struct s { int a : 1, : 0; union { char b; }; _Static_assert(1, \"\"); int c[]; };",
        "enum e { A, B = 2, } e; enum e other;",
        "_Static_assert(1, \"a\" \"b\");",
    ];
    expect![[r#"
        Declaration⟨DeclSpecifiers⟨extern _Thread_local const volatile unsigned long long int⟩ InitDeclarator⟨Name:a⟩ , InitDeclarator⟨PointerDeclarator⟨* restrict Name:b⟩ = Literal:0⟩ ;⟩
        Declaration⟨DeclSpecifiers⟨long typedef double _Complex⟩ InitDeclarator⟨Name:z⟩ ;⟩
        Declaration⟨DeclSpecifiers⟨static inline _Noreturn void⟩ InitDeclarator⟨FunctionDeclarator⟨Name:f ParamList⟨( Param⟨DeclSpecifiers⟨register _Bool⟩⟩ , Param⟨DeclSpecifiers⟨float _Imaginary⟩⟩ , ... )⟩⟩⟩ ;⟩
        Declaration⟨DeclSpecifiers⟨AlignasSpecifier⟨_Alignas ( Literal:8 )⟩ AlignasSpecifier⟨_Alignas ( TypeDesc⟨DeclSpecifiers:long⟩ )⟩ _Atomic signed char⟩ InitDeclarator⟨Name:a⟩ ;⟩
        Declaration⟨DeclSpecifiers⟨AtomicSpecifier⟨_Atomic ( TypeDesc⟨DeclSpecifiers:short PointerDeclarator:*⟩ )⟩⟩ InitDeclarator⟨Name:b⟩ ;⟩
        Declaration⟨DeclSpecifiers⟨StructSpecifier⟨struct Name:s⟩⟩ ;⟩
        Declaration⟨DeclSpecifiers⟨StructSpecifier⟨struct Name:s FieldList⟨{ FieldDecl⟨DeclSpecifiers:int FieldDeclarator⟨Name:a : Literal:1⟩ , FieldDeclarator⟨: Literal:0⟩ ;⟩ FieldDecl⟨DeclSpecifiers⟨UnionSpecifier⟨union FieldList⟨{ FieldDecl⟨DeclSpecifiers:char FieldDeclarator⟨Name:b⟩ ;⟩ }⟩⟩⟩ ;⟩ StaticAssert⟨_Static_assert ( Literal:1 , StringLiteral:"" ) ;⟩ FieldDecl⟨DeclSpecifiers:int FieldDeclarator⟨ArrayDeclarator⟨Name:c [ ]⟩⟩ ;⟩ }⟩⟩⟩ ;⟩
        Declaration⟨DeclSpecifiers⟨EnumSpecifier⟨enum Name:e EnumeratorList⟨{ Enumerator⟨Name:A⟩ , Enumerator⟨Name:B = Literal:2⟩ , }⟩⟩⟩ InitDeclarator⟨Name:e⟩ ;⟩
        Declaration⟨DeclSpecifiers⟨EnumSpecifier⟨enum Name:e⟩⟩ InitDeclarator⟨Name:other⟩ ;⟩
        StaticAssert⟨_Static_assert ( Literal:1 , StringLiteral⟨"a" "b"⟩ ) ;⟩
    "#]].assert_eq(&in_both(|c| trees(c, &texts)));
}

#[test]
fn declarators() {
    let texts = [
        "int *const *(*a[2])(void), (b), c[1][2], d();",
        "void f(int a[static const 1], int b[const static 1], int c[*], int [restrict]);",
        "void f(int *, int (*)[2], int (), int (*(*)(void))[], int (int));",
    ];
    expect![[r#"
        Declaration⟨DeclSpecifiers:int InitDeclarator⟨PointerDeclarator⟨* const PointerDeclarator⟨* FunctionDeclarator⟨ParenDeclarator⟨( PointerDeclarator⟨* ArrayDeclarator⟨Name:a [ Literal:2 ]⟩⟩ )⟩ ParamList⟨( Param⟨DeclSpecifiers:void⟩ )⟩⟩⟩⟩⟩ , InitDeclarator⟨ParenDeclarator⟨( Name:b )⟩⟩ , InitDeclarator⟨ArrayDeclarator⟨ArrayDeclarator⟨Name:c [ Literal:1 ]⟩ [ Literal:2 ]⟩⟩ , InitDeclarator⟨FunctionDeclarator⟨Name:d ParamList⟨( )⟩⟩⟩ ;⟩
        Declaration⟨DeclSpecifiers:void InitDeclarator⟨FunctionDeclarator⟨Name:f ParamList⟨( Param⟨DeclSpecifiers:int ArrayDeclarator⟨Name:a [ static const Literal:1 ]⟩⟩ , Param⟨DeclSpecifiers:int ArrayDeclarator⟨Name:b [ const static Literal:1 ]⟩⟩ , Param⟨DeclSpecifiers:int ArrayDeclarator⟨Name:c [ * ]⟩⟩ , Param⟨DeclSpecifiers:int ArrayDeclarator⟨[ restrict ]⟩⟩ )⟩⟩⟩ ;⟩
        Declaration⟨DeclSpecifiers:void InitDeclarator⟨FunctionDeclarator⟨Name:f ParamList⟨( Param⟨DeclSpecifiers:int PointerDeclarator:*⟩ , Param⟨DeclSpecifiers:int ArrayDeclarator⟨ParenDeclarator⟨( PointerDeclarator:* )⟩ [ Literal:2 ]⟩⟩ , Param⟨DeclSpecifiers:int FunctionDeclarator⟨ParamList⟨( )⟩⟩⟩ , Param⟨DeclSpecifiers:int ArrayDeclarator⟨ParenDeclarator⟨( PointerDeclarator⟨* FunctionDeclarator⟨ParenDeclarator⟨( PointerDeclarator:* )⟩ ParamList⟨( Param⟨DeclSpecifiers:void⟩ )⟩⟩⟩ )⟩ [ ]⟩⟩ , Param⟨DeclSpecifiers:int FunctionDeclarator⟨ParamList⟨( Param⟨DeclSpecifiers:int⟩ )⟩⟩⟩ )⟩⟩⟩ ;⟩
    "#]].assert_eq(&in_both(|c| trees(c, &texts)));
}

#[test]
fn statements() {
    let texts = [
        "void f(int a) { if (a) if (a) ; else {} }",
        "void f(int a) { switch (a) { case 1: default: break; } }",
        "void f(int a) { while (a) continue; do a--; while (a); }",
        "void f(int a) { for (;;) return; for (auto int i = 0; i; i++) ; for (a = 0;;) ; }",
        "int f(void) { top: goto top; int late; _Static_assert(1, \"\"); return 0; }",
    ];
    expect![[r#"
        FunctionDef⟨DeclSpecifiers:void FunctionDeclarator⟨Name:f ParamList⟨( Param⟨DeclSpecifiers:int Name:a⟩ )⟩⟩ Block⟨{ IfStmt⟨if ( NameRef:a ) IfStmt⟨if ( NameRef:a ) EmptyStmt:; else Block⟨{ }⟩⟩⟩ }⟩⟩
        FunctionDef⟨DeclSpecifiers:void FunctionDeclarator⟨Name:f ParamList⟨( Param⟨DeclSpecifiers:int Name:a⟩ )⟩⟩ Block⟨{ SwitchStmt⟨switch ( NameRef:a ) Block⟨{ CaseStmt⟨case Literal:1 : DefaultStmt⟨default : BreakStmt⟨break ;⟩⟩⟩ }⟩⟩ }⟩⟩
        FunctionDef⟨DeclSpecifiers:void FunctionDeclarator⟨Name:f ParamList⟨( Param⟨DeclSpecifiers:int Name:a⟩ )⟩⟩ Block⟨{ WhileStmt⟨while ( NameRef:a ) ContinueStmt⟨continue ;⟩⟩ DoStmt⟨do ExprStmt⟨PostfixExpr⟨NameRef:a --⟩ ;⟩ while ( NameRef:a ) ;⟩ }⟩⟩
        FunctionDef⟨DeclSpecifiers:void FunctionDeclarator⟨Name:f ParamList⟨( Param⟨DeclSpecifiers:int Name:a⟩ )⟩⟩ Block⟨{ ForStmt⟨for ( ; ; ) ReturnStmt⟨return ;⟩⟩ ForStmt⟨for ( Declaration⟨DeclSpecifiers⟨auto int⟩ InitDeclarator⟨Name:i = Literal:0⟩ ;⟩ NameRef:i ; PostfixExpr⟨NameRef:i ++⟩ ) EmptyStmt:;⟩ ForStmt⟨for ( AssignExpr⟨NameRef:a = Literal:0⟩ ; ; ) EmptyStmt:;⟩ }⟩⟩
        FunctionDef⟨DeclSpecifiers:int FunctionDeclarator⟨Name:f ParamList⟨( Param⟨DeclSpecifiers:void⟩ )⟩⟩ Block⟨{ LabelStmt⟨Label:top : GotoStmt⟨goto Label:top ;⟩⟩ Declaration⟨DeclSpecifiers:int InitDeclarator⟨Name:late⟩ ;⟩ StaticAssert⟨_Static_assert ( Literal:1 , StringLiteral:"" ) ;⟩ ReturnStmt⟨return Literal:0 ;⟩ }⟩⟩
    "#]].assert_eq(&in_both(|c| trees(c, &texts)));
}

#[test]
fn old_style_definitions() {
    let texts = ["int (*f(a))() int (*a)(); { return a; }"];
    expect![[r#"
        FunctionDef⟨DeclSpecifiers:int FunctionDeclarator⟨ParenDeclarator⟨( PointerDeclarator⟨* FunctionDeclarator⟨Name:f ParamList⟨( Name:a )⟩⟩⟩ )⟩ ParamList⟨( )⟩⟩ Declaration⟨DeclSpecifiers:int InitDeclarator⟨FunctionDeclarator⟨ParenDeclarator⟨( PointerDeclarator⟨* Name:a⟩ )⟩ ParamList⟨( )⟩⟩⟩ ;⟩ Block⟨{ ReturnStmt⟨return NameRef:a ;⟩ }⟩⟩
    "#]].assert_eq(&in_both(|c| trees(c, &texts)));
}

#[test]
fn digraphs_and_universal_character_names() {
    let texts = [
        "%:define JOIN(a, b) a %:%: b\nint a<:2:> = <% 1 %>;",
        r"int caf\u00e9, \U000000e9t, été;",
    ];
    expect![[r#"
        DefineDirective⟨%: define Name:JOIN MacroParamList⟨( Name:a , Name:b )⟩ MacroBody⟨a %:%: b⟩⟩
        Declaration⟨DeclSpecifiers:int InitDeclarator⟨ArrayDeclarator⟨Name:a <: Literal:2 :>⟩ = InitializerList⟨<% Literal:1 %>⟩⟩ ;⟩
        Declaration⟨DeclSpecifiers:int InitDeclarator⟨Name:caf\u00e9⟩ , InitDeclarator⟨Name:\U000000e9t⟩ , InitDeclarator⟨Name:été⟩ ;⟩
    "#]].assert_eq(&in_both(|c| trees(c, &texts)));
}

#[test]
fn comments_hide_all_that_is_in_them() {
    let texts = ["int a /* int b; // */, c; // int d; /*\nint e; /*/ int f; */ /**/ int g;"];
    expect![[r#"
        Name⟨a⟩ Name⟨c⟩ Name⟨e⟩ Name⟨g⟩
    "#]]
    .assert_eq(&in_both(|c| nodes(c, |kind| kind == K::Name, &texts)));
}

#[test]
fn what_the_syntax_forbids_is_an_error() {
    let bodies = [
        "x + y = 1;",
        "x = y ? 1;",
        "int a[2] = {1,,2};",
        "g(x,);",
        "else x++;",
        "x = sizeof int;",
    ];
    expect![[r#"
        3:11: expected `==`, found `=` (replace `=` with `==`)
        3:14: expected `:` and expression in conditional expression, found `;` (add `:` and an expression)
        3:18: unexpected `,` in initializer list (remove `,`)
        3:8: unexpected `,` in argument list (remove `,`)
        3:5: unexpected `else` in block (remove `else`)
        3:15: expected `(` in `sizeof`, found `int` (insert `(` and `)`)
    "#]]
    .assert_eq(&in_functions(rejected, &C::strict(), &bodies));
}
