//! What the grammar accepts, how it groups it, and what it rejects.

use expect_test::expect;
use lrmend_javascript::ast::{AstNode, Expr, Item, Program};
use lrmend_javascript::{Lang, SyntaxKind, SyntaxNode, parse};
use lrmend_testkit::verdicts::texts;

fn tree(text: &str) -> SyntaxNode {
    let parsed = parse(text);
    assert_eq!(parsed.diagnostics(), [], "{text}");
    parsed.syntax::<Lang>()
}

/// A line for each text, in which every node but a name, a literal or a key is in `Kind‹…›`.
fn outlines(texts: &[&str]) -> String {
    fn outline(node: &SyntaxNode) -> String {
        let parts =
            node.children_with_tokens().map(|it| it.as_node().map_or(it.to_string(), outline));
        let inside: String = parts.collect();
        match node.kind() {
            SyntaxKind::Program | SyntaxKind::NameRef | SyntaxKind::Literal | SyntaxKind::Key => {
                inside
            }
            kind => format!("{kind:?}‹{inside}›"),
        }
    }
    texts.iter().map(|text| outline(&tree(text)).replace('\n', "⏎") + "\n").collect()
}

#[test]
fn every_construct_parses() {
    let trees = [tree(include_str!("every_construct.js")), tree("with (a) b")];
    let kinds: Vec<_> =
        trees.iter().flat_map(SyntaxNode::descendants).map(|it| it.kind()).collect();
    for kind in SyntaxKind::Program as u16..=SyntaxKind::JsxExpr as u16 {
        assert!(kinds.iter().any(|&it| it as u16 == kind), "no node has the kind {kind}");
    }
}

#[test]
fn operators_group_as_the_standard_says() {
    fn grouped(expr: Option<Expr>) -> String {
        let (lhs, op, rhs) = match expr.unwrap() {
            Expr::BinaryExpr(it) => (grouped(it.lhs()), it.op(), it.rhs()),
            Expr::LogicalExpr(it) => (grouped(it.lhs()), it.op(), it.rhs()),
            Expr::AssignExpr(it) => (grouped(it.target()), it.op(), it.value()),
            Expr::UnaryExpr(it) => {
                return format!("({}{})", it.op().unwrap(), grouped(it.operand()));
            }
            other => return other.syntax().to_string(),
        };
        format!("({lhs} {} {})", op.unwrap(), grouped(rhs))
    }
    let text = "a = b += c || d && e | f ^ g & h; a == b in c << d + e * f; a ** b ** -c; \
                a - b - !c / d / e; a ?? b ?? c | d";
    let lines = Program::parse(text).0.items().map(|item| match item {
        Item::ExprStmt(it) => grouped(it.value()) + "\n",
        other => panic!("{other:?}"),
    });
    expect![[r#"
        (a = (b += (c || (d && (e | (f ^ (g & h)))))))
        (a == (b in (c << (d + (e * f)))))
        (a ** (b ** (-c)))
        ((a - b) - (((!c) / d) / e))
        ((a ?? b) ?? (c | d))
    "#]]
    .assert_eq(&lines.collect::<String>());
}

#[test]
fn what_follows_tells_a_pattern_from_an_expression() {
    let texts = [
        "[a, b.c]",
        "[a, b.c] = d",
        "(a, [b])",
        "(a, [b]) => c",
        "({ a = 1 } = b)",
        "({ a = 1 } = b) => c",
        "async (a)",
        "async (a) => b",
        "(a)++",
    ];
    expect![[r#"
        ExprStmt‹ArrayExpr‹[a, MemberExpr‹b.c›]››
        ExprStmt‹AssignExpr‹ArrayPattern‹[PatternElement‹a›, PatternElement‹MemberExpr‹b.c››]› = d››
        ExprStmt‹ParenExpr‹(SequenceExpr‹a, ArrayExpr‹[b]››)››
        ExprStmt‹ArrowFunction‹ParamList‹(Param‹a›, Param‹ArrayPattern‹[PatternElement‹b›]››)› => c››
        ExprStmt‹ParenExpr‹(AssignExpr‹ObjectPattern‹{ PropertyPattern‹a = 1› }› = b›)››
        ExprStmt‹ArrowFunction‹ParamList‹(Param‹ObjectPattern‹{ PropertyPattern‹a = 1› }› = b›)› => c››
        ExprStmt‹CallExpr‹async ArgList‹(a)›››
        ExprStmt‹ArrowFunction‹async ParamList‹(Param‹a›)› => b››
        ExprStmt‹UpdateExpr‹ParenExpr‹(a)›++››
    "#]].assert_eq(&outlines(&texts));
}

#[test]
fn the_place_decides_what_a_mark_means() {
    let texts = [
        "{ a: 1 }",
        "a => {}",
        "{} /a/g",
        "a /b/g",
        "a?.5:1",
        "new a.b().c",
        "a?.b.c()",
        "`a${{}}$`",
    ];
    expect![[r#"
        Block‹{ LabeledStmt‹a: ExprStmt‹1›› }›
        ExprStmt‹ArrowFunction‹ParamList‹Param‹a›› => Block‹{}›››
        Block‹{}› ExprStmt‹/a/g›
        ExprStmt‹BinaryExpr‹BinaryExpr‹a /b›/g››
        ExprStmt‹ConditionalExpr‹a?.5:1››
        ExprStmt‹MemberExpr‹NewExpr‹new MemberExpr‹a.b›ArgList‹()››.c››
        ExprStmt‹CallExpr‹MemberExpr‹MemberExpr‹a?.b›.c›ArgList‹()›››
        ExprStmt‹Template‹`aSubstitution‹${ObjectExpr‹{}›}›$`››
    "#]]
    .assert_eq(&outlines(&texts));
}

#[test]
fn a_line_break_ends_a_statement_only_where_it_must() {
    let texts = [
        "a\n(b)",
        "a\n++\nb",
        "return\n{}",
        "break\na",
        "async\nfunction f() {}",
        "let\na",
        "a => {}\n(b)",
        "class A { get\n*b() {} }",
    ];
    expect![[r#"
        ExprStmt‹CallExpr‹a⏎ArgList‹(b)›››
        ExprStmt‹a›⏎ExprStmt‹UpdateExpr‹++⏎b››
        ReturnStmt‹return›⏎Block‹{}›
        BreakStmt‹break›⏎ExprStmt‹a›
        ExprStmt‹async›⏎FunctionDecl‹function fParamList‹()› Block‹{}››
        VariableDecl‹let⏎Variable‹a››
        ExprStmt‹ArrowFunction‹ParamList‹Param‹a›› => Block‹{}›››⏎ExprStmt‹ParenExpr‹(b)››
        ClassDecl‹class A ClassBody‹{ Field‹get›⏎Method‹*bParamList‹()› Block‹{}›› }››
    "#]]
    .assert_eq(&outlines(&texts));
}

#[test]
fn odd_texts_are_accepted() {
    let list = r#"
        let = of + async + get + yield + await  for (let of of a);  for (let in a);  a.if.enum
        for (async of => 1;;);  import { as as as } from "a"  import from from "a"
        class A { static static; in⏎if }  for (var a = b in c);  for (a ? b in c : d;;);
        if (a) function f() {}  a: function f() {}  do ; while (a) b  a /*⏎*/ b  1..a  010.a  08.5
        [(a), ...b.c] = d  (a?.b).c = 1  (a,) => 1  (-a) ** b  ++a ** b  new new a()()  a`\u`
        class A extends ${}  \u0061b  a <!-- b c⏎--> d e  export default async () => {}
        x=[v0,{k:{v1,v2},k:{v3}}]=y  [a,[{}=b,[...c]]]=d
        function* f() { yield /a/ }  --> a b"#;
    for text in texts(list) {
        tree(&text);
    }
}

#[test]
fn what_the_grammar_forbids_is_an_error() {
    let tokens = r#"
        3in x  1.a  1_  0_1  01n  0b2  1e  "\x"  'a⏎'  `\u`  `${}`  /a/x  /* a  a #!b  enum"#;
    let expressions = "
        1 = x  f() = 1  a?.b = 1  ([a]) = 1  [a] += b  a + b = c  1++  a ?? b || c  a && b ?? c
        -a ** b  (1) => a  (a.b) => c  ((a)) => b  (...a,) => b  a || b => c  () => {} + 1  ()  (a,)
        ({a = 1})  [...a,] = b  ({...{a}} = b)  ({if})  ({#a: 1})  ({get a(b) {}})  ({set a() {}})
        new a?.b()  a?.b`c`  new import(a)  import()  super  #a";
    let statements = r#"
        function () {}  async function () {}  class {}  {a: 1, b: 2}  {a} = b  a => {b: 1, c: 2}
        if (a) class B {}  if (a) const b = 1  if (a) async function f() {}  if (a) b else c
        while (a) function f() {}  for (a in b;;);  for (a of b, c);  for (let a = b in c);
        const a  var [a]  try {}  switch (a) { default: default: }  class A { a b }
        { import "a" }  export { if }  export default a, b  export default class {}.a"#;
    let line_breaks = "
        throw⏎a  a⏎=> b  async⏎(a) => b  a⏎++  ({async⏎a() {}})  for (a⏎b⏎c);  if (a)⏎else b";
    for text in [tokens, expressions, statements, line_breaks].into_iter().flat_map(texts) {
        let parsed = parse(&text);
        assert_ne!(parsed.diagnostics(), [], "{text}");
        assert_eq!(parsed.syntax::<Lang>().text(), text.as_str());
    }
}

/// Trying both readings anew at each level would never end.
#[test]
fn deeply_nested_arrows_and_patterns_parse() {
    const DEPTH: usize = 60;
    for (open, close, end, kind) in [
        ("(a = ", ") => b", "", SyntaxKind::ArrowFunction),
        ("async (a = ", ") => b", "", SyntaxKind::ArrowFunction),
        ("(a = ", ")", "", SyntaxKind::ParenExpr),
        ("[a, ", "]", "", SyntaxKind::ArrayExpr),
        ("[a, ", "]", " = b", SyntaxKind::ArrayPattern),
        ("[{ a, b: ", " }]", "", SyntaxKind::ObjectExpr),
        ("[{ a, b: ", " }]", " = c", SyntaxKind::ObjectPattern),
        ("([a = ", "]) => b", "", SyntaxKind::ArrayPattern),
    ] {
        let root = tree(&format!("{}x{}{end}", open.repeat(DEPTH), close.repeat(DEPTH)));
        assert_eq!(root.descendants().filter(|it| it.kind() == kind).count(), DEPTH, "{open}");
    }
}
