//! GNU C, C23 and Microsoft's C. The strict dialect rejects them all.

use expect_test::expect;
use lrmend_c11::{C, SyntaxKind as K};

use crate::cases::{nodes, valid};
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
