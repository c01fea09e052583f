//! Half-typed lines, and the typed tree of broken code.

use expect_test::expect;
use lrmend::rowan::ast::AstNode;
use lrmend_c11::{C, SyntaxKind as K, SyntaxNode, ast};

use crate::cases::{function, rejected, show};
use crate::support::{checked, outline};

fn first<N: AstNode<Language = lrmend_c11::Lang>>(text: &str) -> N {
    let root: SyntaxNode = checked(&C::new(), text).syntax();
    root.descendants().find_map(N::cast).unwrap()
}

#[test]
fn a_half_typed_line_gives_its_node_and_leaves_the_rest_alone() {
    let tree = |line: &str, next: &str| {
        let text = function(&format!("x++;\n{line}\n{next}")) + "int after;\n";
        outline(&checked(&C::new(), &text))
    };
    let mut snapshot = String::new();
    let lines = ["p->", "p->next.", "g(x,", "g(", "if (", "while (x <", "x = p[", "x = y +"];
    for line in lines {
        let mut nodes = Vec::new();
        for next in ["return y;", "while (y) y--;", "int b;", ""] {
            let (whole, broken) = (tree("", next), tree(line, next));
            let (before, after) = whole.split_at(whole.find("++⟩ ;⟩").unwrap() + "++⟩ ;⟩".len());
            let node = broken.strip_prefix(before).and_then(|rest| rest.strip_suffix(after));
            nodes.push(
                node.unwrap_or_else(|| panic!("{line} disturbs {next}:\n{broken}")).to_owned(),
            );
        }
        snapshot += &rejected(&C::new(), &[&function(&format!("{line}\nreturn y;"))]);
        snapshot += &format!("{}\n", nodes[0]);
    }
    expect![[r#"
        3:8: expected member name and `;` in member access, found `return` (add a member name and `;`)
         ExprStmt⟨MemberExpr⟨NameRef:p -> FieldName:<Ident>⟩ <Semicolon>⟩
        3:13: expected member name and `;` in member access, found `return` (add a member name and `;`)
         ExprStmt⟨MemberExpr⟨MemberExpr⟨NameRef:p -> FieldName:next⟩ . FieldName:<Ident>⟩ <Semicolon>⟩
        3:9: expected expression, `)` and `;` in argument list, found `return` (add an expression, `)` and `;`)
         ExprStmt⟨CallExpr⟨NameRef:g ArgList⟨( NameRef:x , NameRef:<Ident> <RParen>⟩⟩ <Semicolon>⟩
        3:7: expected `)` and `;` in argument list, found `return` (insert `) ;`)
         ExprStmt⟨CallExpr⟨NameRef:g ArgList⟨( <RParen>⟩⟩ <Semicolon>⟩
        3:9: expected expression, `)` and `;` in if statement, found `return` (add an expression, `)` and `;`)
         IfStmt⟨if ( NameRef:<Ident> <RParen> EmptyStmt:<Semicolon>⟩
        3:15: expected expression, `)` and `;` in binary expression, found `return` (add an expression, `)` and `;`)
         WhileStmt⟨while ( BinaryExpr⟨NameRef:x < NameRef:<Ident>⟩ <RParen> EmptyStmt:<Semicolon>⟩
        3:11: expected expression, `]` and `;` in subscript, found `return` (add an expression, `]` and `;`)
         ExprStmt⟨AssignExpr⟨NameRef:x = IndexExpr⟨NameRef:p [ NameRef:<Ident> <RBracket>⟩⟩ <Semicolon>⟩
        3:12: expected expression and `;` in binary expression, found `return` (add an expression and `;`)
         ExprStmt⟨AssignExpr⟨NameRef:x = BinaryExpr⟨NameRef:y + NameRef:<Ident>⟩⟩ <Semicolon>⟩
    "#]].assert_eq(&snapshot);
}

#[test]
fn a_block_with_a_body_is_not_taken_for_a_half_typed_one() {
    let rest = "    x++;\n".repeat(40);
    let text = |closer: &str| {
        let blocks =
            format!("    if (x) {{\n        g(x);{closer}\n    if (y) {{\n        h(y);\n    }}\n");
        format!("void f(int x, int y) {{\n{blocks}{rest}}}\nint after(void) {{}}\n")
    };
    let repaired = lrmend::apply_repairs(&text(""), checked(&C::new(), &text("")).diagnostics());
    assert_eq!(repaired, text("\n    }"));

    let text = format!(
        "void f(int x) {{\n    if (x)\n        g(x);\n    else {{\n        h(x);\n{rest}}}\n"
    );
    let repaired = lrmend::apply_repairs(&text, checked(&C::new(), &text).diagnostics());
    assert_eq!(repaired, text.replace("h(x);", "h(x);\n    }"));
}

#[test]
fn a_half_typed_line_does_not_swallow_the_next() {
    let lines = [
        "g(",
        "g(x,",
        "x = p[",
        "x = y -",
        "x = (unsigned)",
        "for (x = 0;",
        "while (x <",
        "x = (unsigned)(",
        "if (x) {",
        "if (x) { y",
        "if (x) { y = p[x",
        "if (x) { y++;",
        "word",
    ];
    let mut snapshot = String::new();
    for line in lines {
        let before = function("if (x) {\n    x++;\n}\nreturn y;").repeat(12);
        let text =
            before + &function(&format!("x++;\n{line}\np->n = 1;\nh(y);")) + "int after(void) {}\n";
        let (parse, end) = (checked(&C::new(), &text), text.find("\n    p->n").unwrap());
        let [error] = parse.diagnostics() else { panic!("{:?}", parse.diagnostics()) };
        assert!(error.repair.edits.iter().all(|it| usize::from(it.range.start()) == end), "{line}");
        snapshot += &format!("{line}: {}\n", error.repair.description);
    }
    expect![[r#"
        g(: insert `) ;`
        g(x,: add an expression, `)` and `;`
        x = p[: add an expression, `]` and `;`
        x = y -: add an expression and `;`
        x = (unsigned): add an expression and `;`
        for (x = 0;: insert `; ) ;`
        while (x <: add an expression, `)` and `;`
        x = (unsigned)(: add an expression, `)` and `;`
        if (x) {: insert `}`
        if (x) { y: insert `; }`
        if (x) { y = p[x: insert `] ; }`
        if (x) { y++;: insert `}`
        word: insert `;`
    "#]]
    .assert_eq(&snapshot);
}

#[test]
fn a_guessed_ending_is_not_sure() {
    let is_sure = |line: &str| {
        let text = function(&format!("{line}\nh(x);"));
        checked(&C::new(), &text).diagnostics()[0].repair.is_sure
    };
    assert_eq!(["x = 1", "g(", "word", "if (x) { y++;"].map(is_sure), [true, false, false, false]);
}

#[test]
fn a_member_access_keeps_its_receiver() {
    let access: ast::MemberExpr = first(&function("p->next->\nreturn y;"));
    assert_eq!(show(access.receiver().unwrap().syntax()), "MemberExpr⟨p->next⟩");
    assert_eq!(access.op().unwrap().kind(), K::Arrow);
    assert_eq!(access.name().and_then(|name| name.text()), None);
}

#[test]
fn a_call_keeps_its_callee_and_arguments() {
    let call: ast::CallExpr = first(&function("update(x, y\nreturn y;"));
    assert_eq!(show(call.callee().unwrap().syntax()), "NameRef⟨update⟩");
    let args: Vec<String> = call.args().unwrap().args().map(|it| show(it.syntax())).collect();
    assert_eq!(args, ["NameRef⟨x⟩", "NameRef⟨y⟩"]);
}

#[test]
fn the_parts_of_a_broken_for_header_keep_their_labels() {
    let header: ast::ForStmt = first(&function("for (; x < y x++) g(x);"));
    assert!(header.init().is_none());
    assert_eq!(show(header.condition().unwrap().syntax()), "BinaryExpr⟨x < y⟩");
    assert_eq!(show(header.step().unwrap().syntax()), "PostfixExpr⟨x++⟩");
}

#[test]
fn accessors_pass_over_deleted_text_and_directives() {
    let choice: ast::IfStmt = first(&function("if (x) @\n#pragma p\n    g(1);\nelse\n    g(2);"));
    assert_eq!(show(choice.condition().unwrap().syntax()), "NameRef⟨x⟩");
    assert_eq!(show(choice.then().unwrap().syntax()), "ExprStmt⟨g(1);⟩");
    assert_eq!(show(choice.otherwise().unwrap().syntax()), "ExprStmt⟨g(2);⟩");
}

#[test]
fn declared_name_finds_the_heart_of_a_declarator() {
    let name = |text: &str| first::<ast::Declarator>(text).declared_name().map(|it| it.to_string());
    for text in
        ["int a;", "int *const a[2];", "int *(*a[2])(int b);", "int (a)(int b", "int a P((int b));"]
    {
        assert_eq!(name(text).as_deref(), Some("a"), "{text}");
    }
    for text in ["_Atomic(int *) a;", "int PREFIXED(1)(int b) { return b; }", "int *"] {
        assert_eq!(name(text), None, "{text}");
    }
}

#[test]
fn a_repair_in_steps_words_its_operand_as_one_to_add() {
    let parse = checked(&C::new(), &function("while (p !\nreturn x;"));
    let error = &parse.diagnostics()[0];
    let repairs = std::iter::once(&error.repair).chain(&error.alternatives);
    let descriptions: Vec<&str> = repairs.map(|it| &*it.description).collect();
    assert!(
        descriptions.contains(&"insert `,`, then add an identifier and `)`"),
        "{descriptions:?}"
    );
}
