//! GNU C, C23, Microsoft's C and embedded C. The strict dialect rejects them all.

use expect_test::expect;
use lrmend_c11::{C, SyntaxKind as K};

use crate::cases::{nodes, slips, valid};
use crate::iso::in_both;
use crate::support::errors;

/// Each text must hold a node or token of its kind, and must not be ISO C11.
#[track_caller]
fn check(cases: &[(K, &str)]) {
    for &(kind, text) in cases {
        let root = valid(&C::new(), text);
        assert!(
            root.descendants_with_tokens().any(|it| it.kind() == kind),
            "no {kind:?} in {text}"
        );
        assert_ne!(errors(&C::strict(), text), "", "{text}");
    }
}

#[test]
fn gnu_declarations() {
    check(&[
        (K::GnuAttribute, "int f(char *, ...) __attribute__((format(printf, 1, 2), const,));"),
        (
            K::GnuAttribute,
            "struct __attribute__((packed)) s { int a __attribute__((aligned(8))); };",
        ),
        (K::GnuAttribute, "int *__attribute__((unused)) a, __attribute__(()) b;"),
        (K::GnuAttribute, "enum e { A __attribute__((deprecated)) = 1 };"),
        (K::AsmLabel, r#"int f(void) __asm__("" "g") __attribute__((weak));"#),
        (K::AsmDecl, r#"__asm__(".text");"#),
        (K::TypeofSpecifier, "__typeof__(1 + 1) a; __typeof(int *) b;"),
        (K::AutoTypeKw, "__auto_type a = 1;"),
        (K::ExtendedType, "unsigned __int128 a;"),
        (K::ComplexKw, "_Complex _Float32x a; _Float128 b;"),
        (K::ExtendedQualifier, "int *_Nonnull a;"),
        (K::ExtensionKw, "__extension__ typedef long long wide;"),
        (K::RestrictKw, "static __inline__ void f(char *__restrict a, __const int b);"),
        (K::ThreadLocalKw, "__thread int a;"),
        (K::EmptyDecl, "int a;;"),
        (K::FieldList, "struct s {};"),
        (K::IndexDesignator, "int a[] = { [0 ... 3] = 1 };"),
        (K::DesignatedInitializer, "struct s a = { b: 1 };"),
        (K::FunctionDef, "main() { return 0; }"),
        (K::Declaration, "static a = 1;"),
        (K::LineDirective, "# 1 \"a.c\" 3 4\nint a;"),
    ]);
}

#[test]
fn gnu_statements_and_expressions() {
    check(&[
        (K::StmtExpr, "int f(void) { return ({ int a = 1; a; }); }"),
        (K::LabelAddressExpr, "void f(void) { a: goto *&&a; }"),
        (K::LocalLabels, "void f(void) { __label__ a, b; a: b: ; }"),
        (K::CaseStmt, "void f(int a) { switch (a) { case 1 ... 3: ; } }"),
        (K::ConditionalExpr, "int a = 1 ?: 2;"),
        (K::BuiltinExpr, "int f(void *a) { return __builtin_va_arg(a, int); }"),
        (K::BuiltinExpr, "int a = __builtin_types_compatible_p(int, long *);"),
        (K::OffsetofExpr, "int a = __builtin_offsetof(struct s, b.c[1]);"),
        (K::RealKw, "double f(_Complex double z) { return __real__ z + __imag__ z; }"),
        (K::AlignofExpr, "int a, b = __alignof__ a;"),
        (
            K::AsmOperand,
            r#"void f(int a) { __asm__ volatile("" : [o] "=r"(a) : "r"(1) : "memory"); }"#,
        ),
        (K::AsmStmt, r#"void f(void) { asm goto("" :::: out); out: ; }"#),
        (K::GnuAttribute, "void f(void) { a: __attribute__((unused)) return; }"),
        (
            K::FunctionDef,
            "int f(void) {\n    int g(int a) {\n        return a;\n    }\n    return g(1);\n}",
        ),
    ]);
}

#[test]
fn c23() {
    check(&[
        (K::StdAttribute, r#"[[nodiscard("why"), gnu::const]] int f([[maybe_unused]] int a);"#),
        (K::AttributedStmt, "void f(int a) { [[likely]] if (a) ; }"),
        (K::TypeofSpecifier, "typeof(1) a; typeof_unqual(const int) b;"),
        (K::ConstexprKw, "constexpr int a = 1;"),
        (K::NullptrKw, "bool a = true; void *b = nullptr;"),
        (K::ThreadLocalKw, "thread_local int a;"),
        (K::AlignasSpecifier, "alignas(8) int a = alignof(int);"),
        (K::StaticAssert, "static_assert(1);"),
        (K::BitIntSpecifier, "unsigned _BitInt(7) a;"),
        (K::EnumSpecifier, "enum e : unsigned char { A };"),
        (K::InitializerList, "int a[2] = {};"),
        (K::Ellipsis, "int f(...);"),
        (K::AutoKw, "void f(void) { auto a = 1; }"),
        (K::LabelStmt, "void f(void) { a: int b; }"),
        (K::LabelStmt, "void f(void) { a: }"),
        (K::Number, "int a = 1'000'000;"),
        (K::Number, "int a = 0b101;"),
        (K::Number, "int a = 3uwb;"),
        (K::EmbedDirective, "char a[] = {\n#embed <a.bin>\n};"),
        (K::ElifdefDirective, "#if A\n#elifdef B\n#elifndef C\n#endif\n"),
        (K::ErrorDirective, "#warning don't\n"),
    ]);
}

#[test]
fn older_code_may_use_the_keywords_of_c23_as_names() {
    let texts = [
        "typedef enum { false, true } bool; bool a = true;",
        "typedef int bool; bool f(bool a);",
        "int constexpr, nullptr, typeof, alignas, thread_local, asm;",
        "int typeof(int a); int b(void) { return typeof(1); }",
        "struct s { int bool, true; }; int f(struct s *p) { return p->bool + p->true; }",
        "void static_assert(int alignof) { alignof++; }",
    ];
    let is_name = |kind| matches!(kind, K::Name | K::NameRef | K::TypeRef | K::FieldName);
    expect![[r#"
        Name⟨false⟩ Name⟨true⟩ Name⟨bool⟩ TypeRef⟨bool⟩ Name⟨a⟩ NameRef⟨true⟩
        Name⟨bool⟩ TypeRef⟨bool⟩ Name⟨f⟩ TypeRef⟨bool⟩ Name⟨a⟩
        Name⟨constexpr⟩ Name⟨nullptr⟩ Name⟨typeof⟩ Name⟨alignas⟩ Name⟨thread_local⟩ Name⟨asm⟩
        Name⟨typeof⟩ Name⟨a⟩ Name⟨b⟩ NameRef⟨typeof⟩
        Name⟨s⟩ Name⟨bool⟩ Name⟨true⟩ Name⟨f⟩ Name⟨s⟩ Name⟨p⟩ NameRef⟨p⟩ FieldName⟨bool⟩ NameRef⟨p⟩ FieldName⟨true⟩
        Name⟨static_assert⟩ Name⟨alignof⟩ NameRef⟨alignof⟩
    "#]].assert_eq(&in_both(|c| nodes(c, is_name, &texts)));
}

#[test]
fn microsoft() {
    check(&[
        (K::MsAttribute, "__declspec(dllexport) int f(void);"),
        (K::MsAttribute, "struct __declspec(align(16)) s { int a; };"),
        (K::CallingConvention, "int __cdecl f(void); typedef void (__stdcall *g)(int);"),
        (K::ExtendedType, "unsigned __int64 a;"),
        (K::ExtendedQualifier, "int *__ptr64 a; __unaligned int *b;"),
        (K::InlineKw, "__forceinline int f(void) { return 0; }"),
        (K::Number, "long long a = 1ui64;"),
        (K::TryStmt, "void f(void) { __try { } __except (1) { } }"),
        (K::LeaveStmt, "void f(void) { __try { __leave; } __finally { } }"),
        (K::AsmText, "void f(void) { __asm { mov eax, 1 } }"),
        (K::AsmText, "void f(void) {\n    __asm int 3\n}"),
        (K::MacroAttribute, "int f(_In_ int a, _Out_writes_(a) char *b);"),
    ]);
}

#[test]
fn addresses_and_interrupts_of_embedded_compilers() {
    let texts = [
        "void f(void) @ \"FAST\" { }",
        "volatile union { int a; } @ 0xFF80;",
        "const int a @ BASE + 4 = 1, b @ (BASE | 2), c[2] @ 16 NO_INIT;",
        "void tick(void) interrupt TIMER using 1 { }",
        "void tick(void) __interrupt 1 __using 2 __naked;",
        "__xdata __at 0xE600 volatile BYTE status;\nsfr at 0x80 P0;",
        "char text[256] _at_ 0xE000;",
    ];
    expect![[r#"
        EmbeddedAttribute⟨@ "FAST"⟩
        EmbeddedAttribute⟨@ 0xFF80⟩
        EmbeddedAttribute⟨@ BASE + 4⟩ EmbeddedAttribute⟨@ (BASE | 2)⟩ EmbeddedAttribute⟨@ 16⟩
        EmbeddedAttribute⟨using 1⟩
        EmbeddedAttribute⟨__interrupt 1⟩ EmbeddedAttribute⟨__using 2⟩
        EmbeddedAttribute⟨__at 0xE600⟩ EmbeddedAttribute⟨at 0x80⟩
        EmbeddedAttribute⟨_at_ 0xE000⟩
    "#]]
    .assert_eq(&nodes(&C::new(), |kind| kind == K::EmbeddedAttribute, &texts));
}

#[test]
fn memory_spaces_are_attributes() {
    let texts = [
        "unsigned char xdata buffer[8]; byte code table[] = { 1 };",
        "code byte table[] = { 1 }; xdata char flag;",
        "char code * data p; char far *q;",
        "void f(byte idata *p) { char data i; p = (byte idata *) 0; }",
    ];
    expect![[r#"
        MacroAttribute⟨xdata⟩ MacroAttribute⟨code⟩
        MacroAttribute⟨code⟩ MacroAttribute⟨xdata⟩
        MacroAttribute⟨code⟩ MacroAttribute⟨data⟩ MacroAttribute⟨far⟩
        MacroAttribute⟨idata⟩ MacroAttribute⟨data⟩ MacroAttribute⟨idata⟩
    "#]]
    .assert_eq(&nodes(&C::new(), |kind| kind == K::MacroAttribute, &texts));
}

#[test]
fn sdcc_and_com() {
    check(&[
        (K::AsmText, "void f(void) {\n  __asm\n  mov a, #1 ; it's {\n  __endasm;\n}"),
        (K::StructSpecifier, "typedef interface IPet { struct Methods *table; } IPet;"),
        (
            K::MacroName,
            "struct s {\n  STDMETHOD(Go)(IPet *a);\n  STDMETHOD_(long, Add)(IPet *a);\n};",
        ),
        (
            K::MacroMember,
            "struct s {\n  BEGIN_INTERFACE\n  STDMETHOD(Go)(THIS_ int n) PURE;\n  END_INTERFACE\n};",
        ),
        (K::MacroAttribute, "static void CALLBACK f() { }"),
        (K::ExtendedType, "unsigned _int64 a;"),
    ]);
}

#[test]
fn the_words_of_those_compilers_hide_no_slip_elsewhere() {
    let texts = [
        "int f(void) { int code«→,» n; return code; }",
        "struct s {\n    char *data«→;»\n    word *next;\n};",
        "int interrupt «→=» 5;",
        "int at «→=» 5;",
        "int a = 1 «@→» + 2;",
        "int f«@→»(int a);",
    ];
    expect![[r#"
        1:23: expected `,` in declaration, found `n` (insert `,`)
        2:15: expected `;` in member declaration, found `word` (insert `;`)
        1:14: expected `=` in declaration, found `5` (insert `=`)
        1:7: expected `=` in declaration, found `5` (insert `=`)
        1:11: unexpected `@` in declaration (remove `@`)
        1:6: unexpected `@` in declaration (remove `@`)
    "#]]
    .assert_eq(&slips(&C::new(), &texts));
}

#[test]
fn an_included_file_may_supply_part_of_an_initializer() {
    let texts = [
        "struct s a = { .a =\n#include \"a\"\n, .b =\n#include \"b\"\n};",
        "int a =\n#include \"a\"\n, b = 1 +\n#include \"b\"\n;",
        "int a[][1] = { { 1 }\n#include \"a\"\n{ 2\n#include \"b\"\n3 } };",
        "int a = g(1,\n#include \"a\"\n);",
        "int a[] = { 1,\n#include \"a\"\n2,\n#include \"b\"\n};",
    ];
    expect![[r#"
        AfterInclude⟨,⟩ AfterInclude⟨}⟩
        AfterInclude⟨,⟩ AfterInclude⟨;⟩
        AfterInclude⟨{⟩ AfterInclude⟨3⟩
        AfterInclude⟨)⟩
        none
    "#]]
    .assert_eq(&nodes(&C::new(), |kind| kind == K::AfterInclude, &texts));
    slips(&C::new(), &["int a = 1«→;»\n#include <a.h>\nint b;"]);
}
