//! Which name in a declaration is the type, which an attribute, and which is declared.

use expect_test::expect;
use lrmend_c11::{C, SyntaxKind as K};

use crate::cases::{in_functions, nodes, slips, valid};

fn names(c: &C, texts: &[&str]) -> String {
    let is_name = |kind| {
        matches!(kind, K::Name | K::TypeRef | K::MacroAttribute | K::MacroType | K::MacroName)
    };
    nodes(c, is_name, texts)
}

#[test]
fn what_follows_a_body_is_an_attribute_only_if_it_cannot_be_declared() {
    expect![[r#"
        Name⟨s⟩ MacroAttribute⟨__packed⟩ MacroAttribute⟨__aligned(4)⟩
        Name⟨e⟩ MacroAttribute⟨__small⟩
        Name⟨u⟩ MacroAttribute⟨ALIGNED(8)⟩
        Name⟨s⟩ Name⟨GLOBALS⟩
        Name⟨__state⟩
        MacroAttribute⟨__packed⟩ Name⟨row⟩
        Name⟨s⟩ Name⟨__value⟩
    "#]]
    .assert_eq(&names(
        &C::new(),
        &[
            "struct s { } __packed __aligned(4);",
            "enum e { } __small;",
            "union u { } ALIGNED(8);",
            "struct s { } GLOBALS;",
            "typedef struct { } __state;",
            "typedef struct { } __packed row;",
            "struct s { union { } __value; };",
        ],
    ));
}

#[test]
fn a_type_may_stand_before_a_parenthesis() {
    expect![[r#"
        TypeRef⟨RESULT⟩ MacroAttribute⟨WINAPI⟩ Name⟨hook⟩
        Name⟨s⟩ TypeRef⟨status⟩ MacroAttribute⟨CALL⟩ Name⟨run⟩ TypeRef⟨word⟩ MacroAttribute⟨CALL_POINTER⟩ Name⟨get⟩
        TypeRef⟨word⟩ Name⟨rows⟩
        MacroName⟨PREFIXED(rows)⟩
    "#]].assert_eq(&names(
        &C::new(),
        &[
            "typedef RESULT (WINAPI *hook)(void);",
            "struct s { status (CALL *run)(void); word (CALL_POINTER get)(void); };",
            "word (*rows)[2];",
            "int *PREFIXED(rows)[2];",
        ],
    ));
}

#[test]
fn of_two_reserved_names_the_one_with_a_width_is_the_type() {
    expect![[r#"
        Name⟨a⟩ MacroAttribute⟨__force⟩ TypeRef⟨word⟩ Name⟨b⟩ TypeRef⟨__le16⟩ MacroAttribute⟨__force⟩
        Name⟨f⟩ TypeRef⟨__u8⟩ MacroAttribute⟨__user⟩ Name⟨p⟩
    "#]].assert_eq(&names(
        &C::new(),
        &["int a = (__force word)1, b = (__le16 __force)2;", "void f(__u8 __user *p);"],
    ));
}

#[test]
fn old_style_parameters_are_names_in_any_order() {
    expect![[r#"
        Name⟨f⟩ Name⟨a⟩ Name⟨b⟩ Name⟨c⟩ TypeRef⟨word⟩ Name⟨c⟩ Name⟨b⟩ Name⟨a⟩
        Name⟨f⟩ Name⟨a⟩ Name⟨b⟩ Name⟨a⟩
    "#]]
    .assert_eq(&names(
        &C::new(),
        &["int f(a, b, c) word c; char *b, a; { }", "f(a, b) int a; { }"],
    ));
}

#[test]
fn a_name_after_a_macro_s_members_may_be_a_type() {
    expect![[r#"
        MacroType⟨TABLE(a) SHARED ID(1) { int id; }⟩ MacroAttribute⟨SHARED⟩ MacroAttribute⟨ID(1)⟩ Name⟨id⟩ Name⟨row⟩ TypeRef⟨row⟩ Name⟨first⟩
    "#]].assert_eq(&names(&C::new(), &["TABLE(a) SHARED ID(1) { int id; } row;\nrow *first;"]));
}

#[test]
fn a_lone_name_in_parentheses_before_a_negative_number_is_a_type() {
    let casts = |c: &C, texts: &[&str]| nodes(c, |kind| kind == K::CastExpr, texts);
    expect![[r#"
        CastExpr⟨(word)-1⟩
        none
        none
        none
    "#]]
    .assert_eq(&in_functions(
        casts,
        &C::new(),
        &["x = (word)-1;", "x = (y)-1;", "x = (limit)-y;", "x = sizeof(buffer)-1; buffer[0] = 0;"],
    ));
}

#[test]
fn a_name_that_the_file_uses_is_not_respelt() {
    for text in [
        "int f(int a) { if (a) goto efault; return 0;\nefault:\n    return 1; }",
        "int f(int a) {\nefault:\n    if (a--) goto efault; return 1; }",
        "#define brek break\nvoid f(void) { for (;;) { brek; } }",
        "chr f(chr a) { return (chr)a; }",
    ] {
        valid(&C::new(), text);
    }
    expect![[r#"
        1:30: misspelt keyword: expected `default`, found `efault` (replace `efault` with `default`)
        1:7: misspelt keyword: expected `char`, found `chr` (replace `chr` with `char`)
    "#]]
    .assert_eq(&slips(
        &C::new(),
        &["void f(int a) { switch (a) { «efault→default»: break; } }", "int f(«chr→char» a);"],
    ));
}

#[test]
fn a_repeated_typo_is_no_attribute() {
    let text = "unsinged a;\nvoid f(void) { unsinged int b = a; }";
    assert_eq!(crate::support::repaired(&C::new(), text), text.replace("unsinged", "unsigned"));
}

#[test]
fn an_old_style_parameter_may_have_the_name_of_its_tag() {
    let (text, is_head) = ("int f(list) struct list *list; { }", |kind| kind == K::FunctionDef);
    assert_eq!(nodes(&C::new(), is_head, &[text]), format!("FunctionDef⟨{text}⟩\n"));
}
