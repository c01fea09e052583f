//! Valid Python and its trees.

use expect_test::expect;
use lrmend_python::ast::{AstNode, Expr, Fragment, Module, Stmt};
use lrmend_python::{Lang, SyntaxKind, SyntaxNode, parse};

/// A node on one line, with no trivia. Names and literals are shown as their text.
fn outline(node: &SyntaxNode) -> String {
    if matches!(node.kind(), SyntaxKind::NameRef | SyntaxKind::Literal) {
        return node.to_string();
    }
    let children = node.children_with_tokens().filter(|it| it.kind() != SyntaxKind::Whitespace);
    let parts = children.map(|it| it.as_node().map_or_else(|| it.to_string(), outline));
    format!("{:?}‹{}›", node.kind(), parts.collect::<Vec<_>>().join(" "))
}

fn stmts(text: &str) -> Vec<Stmt> {
    let (module, errors) = Module::parse(text);
    assert_eq!(errors, [], "{text}");
    module.stmts().collect()
}

/// A line for each statement.
fn outlines(text: &str) -> String {
    stmts(text).iter().map(|it| outline(it.syntax()) + "\n").collect()
}

fn expr(text: &str) -> Expr {
    let (fragment, errors) = Fragment::parse(text);
    assert_eq!(errors, [], "{text}");
    fragment.expr().unwrap()
}

fn texts<N: AstNode<Language = Lang>>(nodes: impl Iterator<Item = N>) -> Vec<String> {
    nodes.map(|it| it.syntax().to_string()).collect()
}

#[test]
fn every_construct_parses_with_any_line_ending() {
    for ending in ["\n", "\r\n", "\r"] {
        let text = include_str!("every_construct.py").replace('\n', ending);
        let parsed = parse(&text);
        assert_eq!(parsed.diagnostics(), []);
        let root = parsed.syntax::<Lang>();
        assert_eq!(root.text(), text.as_str());
        let kinds: Vec<_> = root.descendants().map(|node| node.kind() as u16).collect();
        for kind in SyntaxKind::Block as u16..=SyntaxKind::KeywordPattern as u16 {
            assert!(kinds.contains(&kind), "no node has the kind {kind}");
        }
    }
}

#[test]
fn a_text_needs_no_statement_and_no_last_line_break() {
    for (text, count) in [("", 0), ("  # a", 0), ("\u{feff}a", 1), ("if a:\n\tb\n  ", 1)] {
        assert_eq!(stmts(text).len(), count, "{text:?}");
    }
}

#[test]
fn operators_group_as_in_cpython() {
    let lines = [
        "-a ** -b ** c * d",
        "a - b - c << d & e ^ f | g",
        "await a.b ** c",
        "a or b or not c and d and e",
        "not a < b is not c + d",
        "a if b else c if d else lambda: e if f else g",
        "a := b or c",
        "yield *a | b, c",
        "a[b:c, d](e for e in f)",
    ];
    let trees = lines.map(|it| outline(expr(it).syntax()) + "\n");
    expect![[r#"
        BinaryExpr‹UnaryExpr‹- BinaryExpr‹a ** UnaryExpr‹- BinaryExpr‹b ** c›››› * d›
        BinaryExpr‹BinaryExpr‹BinaryExpr‹BinaryExpr‹BinaryExpr‹BinaryExpr‹a - b› - c› << d› & e› ^ f› | g›
        BinaryExpr‹AwaitExpr‹await AttributeExpr‹a . b›› ** c›
        BoolExpr‹a or b or BoolExpr‹UnaryExpr‹not c› and d and e››
        UnaryExpr‹not CompareExpr‹a < b is not BinaryExpr‹c + d›››
        ConditionalExpr‹a if b else ConditionalExpr‹c if d else LambdaExpr‹lambda : ConditionalExpr‹e if f else g››››
        NamedExpr‹a := BoolExpr‹b or c››
        YieldExpr‹yield TupleExpr‹StarredExpr‹* BinaryExpr‹a | b›› , c››
        CallExpr‹SubscriptExpr‹a [ TupleExpr‹SliceExpr‹b : c› , d› ]› ArgList‹GeneratorExpr‹( e ForClause‹for e in f› )›››
    "#]].assert_eq(&trees.concat());
}

#[test]
fn targets_make_the_nodes_of_expressions() {
    expect![[r#"
        AssignStmt‹TupleExpr‹a , ListExpr‹[ AttributeExpr‹b . c› , StarredExpr‹* d› ]›› = ParenExpr‹( e )› = TupleExpr‹f , ListExpr‹[ AttributeExpr‹g . h› , StarredExpr‹* i› ]›››
        ForStmt‹for TupleExpr‹( a , b )› in c : Block‹DelStmt‹del ParenExpr‹( d )› , SubscriptExpr‹e [ 0 ]››››
    "#]]
        .assert_eq(&outlines("a, [b.c, *d] = (e) = f, [g.h, *i]\nfor (a, b) in c: del (d), e[0]"));
}

#[test]
fn parentheses_after_with_hold_items_if_they_can() {
    expect![[r#"
        WithStmt‹with ( WithItem‹a› , WithItem‹b› ) : Block‹PassStmt‹pass›››
        WithStmt‹with WithItem‹TupleExpr‹( a , b )› as c› : Block‹PassStmt‹pass›››
        WithStmt‹with WithItem‹TupleExpr‹( a , StarredExpr‹* b› )›› : Block‹PassStmt‹pass›››
    "#]]
    .assert_eq(&outlines("with (a, b): pass\nwith (a, b) as c: pass\nwith (a, *b): pass"));
}

#[test]
fn soft_keywords_are_names_elsewhere() {
    let text = "match (a)\nmatch (a):\n case case: case\nmatch[a]: b\ntype type = type\ntype(a)";
    expect![[r#"
        ExprStmt‹CallExpr‹match ArgList‹( a )›››
        MatchStmt‹match ParenExpr‹( a )› : CaseClause‹case CapturePattern‹case› : Block‹ExprStmt‹case››››
        AnnAssignStmt‹SubscriptExpr‹match [ a ]› : b›
        TypeAliasStmt‹type type = type›
        ExprStmt‹CallExpr‹type ArgList‹( a )›››
    "#]].assert_eq(&outlines(text));
}

#[test]
fn f_strings_are_nodes() {
    let lines =
        [r#"f"a{{{b!r:#>{c}}\n" 'd'"#, r#"f"{a:=9}{(a:=9)}{a=}{a!=b}""#, r#"f"{f"{"a"}"}""#];
    let trees = lines.map(|it| outline(expr(it).syntax()) + "\n");
    expect![[r#"
        StringExpr‹FString‹f" a {{ Field‹{ b !r FormatSpec‹: #> Field‹{ c }›› }› \n "› 'd'›
        StringExpr‹FString‹f" Field‹{ a FormatSpec‹: =9› }› Field‹{ ParenExpr‹( NamedExpr‹a := 9› )› }› Field‹{ a = }› Field‹{ CompareExpr‹a != b› }› "››
        StringExpr‹FString‹f" Field‹{ StringExpr‹FString‹f" Field‹{ StringExpr‹"a"› }› "›› }› "››
    "#]].assert_eq(&trees.concat());
}

#[test]
fn f_strings_nest_deeply() {
    let nested = expr(&format!("{}a{}", "f'{".repeat(200), "}'".repeat(200)));
    let strings = nested.syntax().descendants().filter(|it| it.kind() == SyntaxKind::FString);
    assert_eq!(strings.count(), 200);
}

#[test]
fn a_block_ends_with_its_last_statement() {
    let text = "if a:\n    if b:\n        c\n    # One.\nelse:\n    d; e\n\n# Two.\nf\n";
    let [Stmt::IfStmt(it), Stmt::ExprStmt(_)] = &stmts(text)[..] else { panic!() };
    assert_eq!(it.body().unwrap().syntax().text(), "if b:\n        c");
    assert_eq!(texts(it.otherwise().unwrap().body().unwrap().stmts()), ["d", "e"]);
}

#[test]
fn labels_tell_the_parts_apart() {
    let [Stmt::AssignStmt(assign)] = &stmts("a = b, c = f(d, e=1, *g, **h)")[..] else { panic!() };
    assert_eq!(texts(assign.targets()), ["a", "b, c"]);
    let Some(Expr::CallExpr(call)) = assign.value() else { panic!() };
    assert_eq!(texts(call.args().unwrap().args()), ["d", "*g"]);
    assert_eq!(texts(call.args().unwrap().keywords()), ["e=1", "**h"]);

    let Expr::SliceExpr(slice) = expr("::a") else { panic!() };
    assert_eq!((slice.lower(), slice.upper()), (None, None));
    assert_eq!(texts(slice.step().into_iter()), ["a"]);

    let [Stmt::FunctionDef(it)] = &stmts("def f(a: b, /, c=d, *, e, **g): h")[..] else { panic!() };
    let params: Vec<_> = it.params().unwrap().params().collect();
    assert_eq!(texts(params.iter().cloned()), ["a: b", "c=d", "e", "**g"]);
    assert_eq!(texts(params.iter().filter_map(|it| it.annotation())), ["b"]);
    assert_eq!(texts(params.iter().filter_map(|it| it.default())), ["d"]);
}
