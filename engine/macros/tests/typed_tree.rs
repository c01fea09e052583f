//! The typed tree's accessors, on valid and broken text.

use lang::ast::{self, AstNode};
use lang::{SyntaxKind, SyntaxNode};

mod lang {
    lrmend_macros::grammar!(
        r#"
        token Name "name" = /[a-z]+/;
        token Number "number" = /[0-9]+/;
        trivia Space = /\s+/;
        trivia Comment = /#[^\n]*/;

        start File = stmts:Stmt*;
        start Line = Expr;
        choice Stmt "statement" = For | Let | Use | Either | Show | Array;
        For = 'for' '(' init:Expr? ';' cond:Expr? ';' step:Expr? ')' body:Stmt;
        Let = 'let' binding '=' value:Expr ';';
        binding = name:Name (':' type:Name)?;
        Use = 'use' path:separated<Name, '.'> ('as' alias:Name)? ';';
        Either = 'either' first:Body 'or' second:Body 'end';
        Body = Stmt*;
        Show = 'show' what:(Let | Ref ';') 'in' Ref ';';
        Array = '[' size:(Expr | '*') ']';

        choice Expr "expression" = conditional | Comma;
        choice Operand = Ref | Literal | Call;
        Comma = lhs:Expr ',' rhs:conditional;
        conditional = sum | Conditional;
        Conditional = cond:sum '?' then:Expr? ':' else:conditional;
        sum = product | add;
        add as Binary = lhs:sum op:('+' | '-') rhs:product;
        product = Operand | multiply;
        multiply as Binary = lhs:product op:'*' rhs:Operand;
        Call = callee:callee '(' args:separated<conditional, ','>? ')';
        callee = Ref | Call;
        Ref = Name;
        Literal = Number;
        separated<X, S> = X | separated<X, S> S X;
        "#
    );
}

/// The first node of a type, in a text with that many errors.
#[track_caller]
fn first<N: AstNode<Language = lang::Lang>>(text: &str, errors: usize) -> N {
    let (file, diagnostics) = ast::File::parse(text);
    assert_eq!(diagnostics.len(), errors, "{diagnostics:#?}");
    file.syntax().descendants().find_map(N::cast).unwrap()
}

fn text(node: Option<impl AstNode>) -> String {
    node.map(|node| node.syntax().to_string()).unwrap_or_default()
}

#[test]
fn children_of_one_kind_are_told_apart_by_place() {
    for present in 0..8 {
        let parts =
            [(1, "a"), (2, "b"), (4, "c")].map(|(bit, it)| if present & bit > 0 { it } else { "" });
        let node: ast::For = first(&format!("for ( # why\n{}) [*]", parts.join(" ; ")), 0);
        assert_eq!([node.init(), node.cond(), node.step()].map(text), parts);
    }
    let node: ast::Conditional = first("[a ?: c]", 0);
    assert_eq!([node.cond(), node.then(), node.r#else()].map(text), ["a", "", "c"]);
}

#[test]
fn an_empty_node_is_absent_and_keeps_its_place() {
    let node: ast::Either = first("either or [1] end", 0);
    assert_eq!([node.first(), node.second()].map(text), ["", "[1]"]);
}

#[test]
fn an_invented_operand_is_none_and_keeps_its_place() {
    let (line, errors) = ast::Line::parse("a +");
    let Some(ast::Expr::Binary(sum)) = line.expr() else { panic!("{line:#?}") };
    assert_eq!((text(sum.lhs()), text(sum.rhs()), errors.len()), ("a".into(), "".into(), 1));

    // Deleting all of `? b :` would cost more than an operand does.
    let node: ast::Conditional = first("[? b + 1 : c]", 1);
    assert_eq!([node.cond(), node.then(), node.r#else()].map(text), ["", "b + 1", "c"]);
}

#[test]
fn an_invented_token_is_none() {
    let node: ast::Let = first("let = 1;", 1);
    assert_eq!((node.name(), text(node.value())), (None, "1".into()));
}

#[test]
fn deleted_text_is_passed_over() {
    let node: ast::For = first("for (a $ ; ; c) [*]", 1);
    assert_eq!([node.init(), node.cond(), node.step()].map(text), ["a", "", "c"]);
}

#[test]
fn labels_in_a_lower_case_rule_belong_to_the_parent() {
    let node: ast::Let = first("let a: int = 1;", 0);
    assert_eq!([node.name(), node.r#type()].map(|it| it.unwrap().to_string()), ["a", "int"]);
}

#[test]
fn a_label_on_a_list_leaves_out_the_separators() {
    let node: ast::Use = first("use a.b.c as d;", 0);
    assert_eq!(node.path().map(|it| it.to_string()).collect::<String>(), "abc");
    assert_eq!(node.alias().unwrap().text(), "d");

    let node: ast::Call = first("[f(1, g(2), 3 * 4)]", 0);
    assert_eq!(node.args().map(Some).map(text).collect::<Vec<_>>(), ["1", "g(2)", "3 * 4"]);
}

#[test]
fn a_label_has_the_smallest_type_that_covers_it() {
    let callee: Option<ast::Operand> = first::<ast::Call>("[f()]", 0).callee();
    assert!(matches!(callee, Some(ast::Operand::Ref(_))));

    let node: ast::Binary = first("[1 - 2 * 3]", 0);
    assert!(matches!(node.rhs(), Some(ast::Expr::Binary(_))));
    assert_eq!(node.op().unwrap().kind(), SyntaxKind::Minus);

    let node: ast::Show = first("show a; in b;", 0);
    let what: SyntaxNode = node.what().unwrap();
    assert_eq!((what.to_string(), text(node.r#ref())), ("a".into(), "b".into()));

    assert!(first::<ast::Array>("[*]", 0).size().unwrap().as_token().is_some());
    assert!(first::<ast::Array>("[1]", 0).size().unwrap().as_node().is_some());
}

#[test]
fn kinds_convert_to_and_from_the_tables_numbers() {
    const LET: lrmend::TokenKind = SyntaxKind::LetKw.to_token();
    assert_eq!(lang::table().token("let"), Some(LET));
    assert_eq!(SyntaxKind::from(LET), SyntaxKind::LetKw);
    assert_eq!(lang::table().kind_name(SyntaxKind::Binary.into()), "Binary");
    assert_eq!(SyntaxKind::from_raw(lrmend::rowan::SyntaxKind(u16::MAX)), SyntaxKind::Error);
    assert_eq!(SyntaxKind::Binary.to_token(), lrmend::TokenKind::UNKNOWN);
    assert!(SyntaxKind::Comment.is_trivia() && !SyntaxKind::Name.is_trivia());
    assert_eq!(lang::parse("[1]").syntax::<lang::Lang>().kind(), SyntaxKind::File);
}
