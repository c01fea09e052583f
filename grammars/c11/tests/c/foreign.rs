//! Headers that are C++, Objective-C or assembly, and C that resembles them.

use expect_test::expect;
use lrmend::Document;
use lrmend_c11::C;
use lrmend_testkit::{edit, edited};

use crate::cases::valid;
use crate::support::{checked, errors};

/// The one error of each text, which is a guess that changes nothing.
fn verdicts(texts: &[&str]) -> String {
    let verdict = |text: &&str| {
        let parse = checked(&C::new(), text);
        let [error] = parse.diagnostics() else { panic!("{}in\n{text}", errors(&C::new(), text)) };
        assert!(!error.repair.is_sure);
        assert_eq!(lrmend::apply_repairs(text, parse.diagnostics()), *text);
        format!("{error}: {}\n", &text[error.range])
    };
    texts.iter().map(verdict).collect()
}

#[test]
fn cpp_gets_one_message() {
    let late = format!("{}template <class T> T max(T &a, T &b);\n", "int f(void);\n".repeat(900));
    expect![[r#"
        this is C++, not C: namespace a
        this is C++, not C: class API Shape
        this is C++, not C: private
        this is C++, not C: virtual
        this is C++, not C: std::string
        this is C++, not C: class a
        this is C++, not C: enum class
        this is C++, not C: template <
    "#]]
    .assert_eq(&verdicts(&[
        "#ifndef A_H\n#define A_H\n#include <map>\nnamespace a {\nint f(int &b);\n}\n#endif\n",
        "int f(int &a, int b = 0);\nclass API Shape : public Base {\n    Shape();\n};\n",
        "struct shape {\n    shape();\nprivate:\n    int sides;\n};\n",
        "struct shape {\n    virtual ~shape();\n};\n",
        "std::string name(const std::vector<int> &a);\n",
        "#if HAS_CLASSES\nint a;\n#else\n#endif\n#if MORE\nclass a { a(); };\n#endif\n",
        "enum class colour { red };\n",
        &late,
    ]));
}

#[test]
fn macros_may_stand_in_the_head_of_a_class() {
    expect![[r#"
        this is C++, not C: class API Reader FINAL
        this is C++, not C: class __declspec(dllexport) Reader
        this is C++, not C: struct API(2) Reader
    "#]]
    .assert_eq(&verdicts(&[
        "class API Reader FINAL : public Stream {\n};\n",
        "class __declspec(dllexport) Reader {\n};\n",
        "struct API(2) Reader : private Stream {\n};\n",
    ]));
}

#[test]
fn objective_c_gets_one_message() {
    let late = format!("{}@protocol Counting\n@end\n", "int f(void);\n".repeat(900));
    expect![[r#"
        this is Objective-C, not C: @interface
        this is Objective-C, not C: @class
        this is Objective-C, not C: typedef NS_ENUM
        this is Objective-C, not C: @protocol
    "#]].assert_eq(&verdicts(&[
        "#import <a.h>\ntypedef void (^Done)(void);\n@interface Counter : NSObject\n- (void)add;\n@end\n",
        "@class Counter;\n",
        "typedef NS_ENUM(NSInteger, Side) { Left, Right };\n",
        &late,
    ]));
}

#[test]
fn assembly_gets_one_message() {
    expect![[r#"
        this is assembly, not C: .macro
        this is assembly, not C: .text
        this is assembly, not C: %macro
        this is assembly, not C: movq %rdi, %rax
        this is assembly, not C: ldr r0, [r1]
    "#]]
    .assert_eq(&verdicts(&[
        "#ifndef A_H\n#define A_H\n\t.macro save reg\n\tpush {\\reg}\n\t.endm\n#endif\n",
        "# Saves the registers\n# for a call.\n\t.text\n",
        "; if it is not set\n%macro save 1\n%endmacro\n",
        "ENTRY(copy)\n\tmovq %rdi, %rax\n\tmovq %rdx, %rcx\n\tret\n",
        "\tldr r0, [r1]\n\tadd r0, r0, #4\n",
    ]));
}

#[test]
fn c_may_use_their_words() {
    for text in [
        "typedef int class, template;\nclass a;\ntemplate b;\nstruct namespace { class private : 1; };",
        "int\nclass(int template, int using)\n{\nprivate:\n    using++;\npublic:\n    return template < using;\n}",
        "struct s {\n    unsigned\n    private : WIDTH;\n};",
        "int a;\n#ifdef __cplusplus\nnamespace a {\nclass b { };\n}\n#endif\n",
        "#ifndef __ASSEMBLY__\nDECLARE(a)\n#else\n.macro a\n.endm\n#endif\n",
        "/*\nclass a {\n.macro\n*/\nchar *a = \"std::a std::b\";\n[[gnu::cold, gnu::pure]] int f(void);",
        "/*\n@interface a\n*/\ntypedef int class;\nclass make(void) { return 0; }",
        "NAME(std::a)\nNAME(std::b)\n",
        "TABLE(a) = {\n.text = 1,\n.data.size = 2,\n};",
        "CODE(\n.text\nmov a, %b\nmov b, %a\n)\n",
    ] {
        valid(&C::new(), text);
    }
}

#[test]
fn one_weak_sign_or_a_macro_gives_no_verdict() {
    for text in [
        "#define class struct\nclass a { int b; };",
        "int a;\n#define class struct\nclass a { int b; };",
        "using namespace std;\nint a;",
        "int a = std::max(1, 2);",
        "struct s a =\n.text = 1 };",
    ] {
        assert!(!errors(&C::new(), text).contains("not C"), "{text}");
    }
}

#[test]
fn an_edit_brings_and_lifts_the_verdict() {
    for lines in [100, 900] {
        let text = "int f(void);\n".repeat(lines);
        let (c, end) = (Document::new(C::new(), text.clone()), text.len());
        let cpp = edited(&C::new(), &c, &[edit(end..end, "class a { a(); };\n")]);
        assert_eq!(cpp.parse().diagnostics()[0].message, "this is C++, not C");
        let c = edited(&C::new(), &cpp, &[edit(end..end + "class a { a(); }".len(), "int a")]);
        assert_eq!(c.parse().diagnostics(), []);
    }
}

#[test]
fn a_sign_is_found_behind_a_comment_and_at_the_end_of_the_reach() {
    let (code, filler) = ("int a;\n".repeat(8), "int ab;\n".repeat(504));
    let texts = [
        format!("{code}struct A /* (x) */ : B {{ int x; }};\n"),
        format!("{code}struct A\n#if defined(X)\n#endif\n: B {{ int x; }};\n"),
        format!("{code}{filler}extern \"C++\" {{ }}\n"),
    ];
    for text in &texts {
        assert!(verdicts(&[text]).starts_with("this is C++, not C"), "{text}");
    }
}
