//! What a caller says about names decides what no guess can.

use expect_test::expect;
use lrmend_c11::{C, MacroRole, SyntaxKind as K};

use crate::cases::{nodes, valid};
use crate::macros::macros;
use crate::support::errors;

/// A use of the macro `m`, which does not look like one.
fn use_of(role: MacroRole) -> &'static str {
    match role {
        MacroRole::Attribute => "int f(m int a, m char *b);",
        MacroRole::Type => "void f(void) { static m(a) b; }",
        MacroRole::Parameters => "int f m((int a));",
        MacroRole::Statement => "void f(int a) { m(a) a++; }",
        MacroRole::Loop => "void f(int a) { m a = 1; }",
        MacroRole::If => "void f(int a) { m(a) a++; }",
        MacroRole::Case => "void f(int a) { switch (a) { m(1) a++; } }",
        MacroRole::Function => "m(a) { return; }",
        MacroRole::String => "void f(void) { g(\"%\" m); }",
        MacroRole::Entry => "int a[] = { m(1) 2 };",
        MacroRole::Operator => "int f(int a) { return a m a; }",
        MacroRole::Expression => "int f(int a) { return m(a, <, a a); }",
        _ => panic!("no example of {role:?}"),
    }
}

#[test]
fn every_role_gives_its_node() {
    let line = |&role: &MacroRole| {
        let (hinted, text) = (C::new().with_macro("m", role), use_of(role));
        let found = match role {
            MacroRole::Operator => nodes(&hinted, |kind| kind == K::BinaryExpr, &[text]),
            _ => macros(&hinted, &[text]),
        };
        format!("{}: {found}", role.name())
    };
    expect![[r#"
        attribute: MacroAttribute⟨m⟩ MacroAttribute⟨m⟩
        type: MacroType⟨m(a)⟩
        parameters: MacroParams⟨m((int a))⟩
        statement: MacroStmt⟨m(a)⟩
        loop: MacroLoopStmt⟨m a = 1;⟩
        if: MacroIfStmt⟨m(a) a++;⟩
        case: MacroCaseStmt⟨m(1) a++;⟩
        function: MacroFunctionDef⟨m(a) { return; }⟩
        string: MacroString⟨m⟩
        entry: MacroEntry⟨m(1)⟩
        operator: BinaryExpr⟨a m a⟩
        expression: MacroCallExpr⟨m(a, <, a a)⟩
    "#]]
    .assert_eq(&MacroRole::ALL.iter().map(line).collect::<String>());
}

#[test]
fn a_macro_may_have_several_roles() {
    let c = C::new().with_macro("m", MacroRole::Statement).with_macro("m", MacroRole::Entry);
    expect![[r#"
        MacroEntry⟨m(1)⟩ MacroStmt⟨m(a)⟩
    "#]]
    .assert_eq(&macros(&c, &["void f(int a) { int b[] = { m(1) 2 }; m(a) }"]));
}

#[test]
fn a_hinted_type_yields_to_a_declaration() {
    let texts = ["int f(int a) { return (word) - a; }", "int f(int word) { return (word) - 1; }"];
    let is_telling = |kind| matches!(kind, K::CastExpr | K::BinaryExpr);
    for c in [C::new(), C::strict()] {
        let found = nodes(&c.with_type("word"), is_telling, &texts);
        assert_eq!(found, "CastExpr⟨(word) - a⟩\nBinaryExpr⟨(word) - 1⟩\n");
    }
}

#[test]
fn the_strict_dialect_knows_only_the_types_it_is_told() {
    assert_ne!(errors(&C::strict(), "size_t length;"), "");
    valid(&C::strict().with_type("size_t"), "size_t length;");
}

#[test]
fn roles_are_read_from_their_names() {
    for &role in MacroRole::ALL {
        assert_eq!(role.name().parse(), Ok(role));
    }
    assert!("Loop".parse::<MacroRole>().is_err());
}
