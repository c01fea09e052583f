//! tree-sitter's query language.

use expect_test::expect;
use lrmend::{TextRange, parse};
use lrmend_query::{Argument, Query};

use crate::{fault, found, javascript, python};

#[track_caller]
fn assert_finds(query: &str, text: &str, expected: &[&str]) {
    let query = Query::new(javascript(), query).unwrap();
    assert_eq!(found(javascript(), &query, text), expected);
}

#[test]
fn kinds_keywords_and_wildcards() {
    assert_finds("(Number) @n", "f(1, a, 2)", &["n=1", "n=2"]);
    assert_finds(r#""if" @k (Comma) @c"#, "if (a, b) c", &["k=if", "c=,"]);
    assert_finds("(ArgList (_) @a)", "f(1, /*c*/ a)", &["a=1", "a=/*c*/", "a=a"]);
    assert_finds("(ArgList _ @a)", "f( 1 )", &["a=(", "a=1", "a=)"]);
    assert_finds("(_ (Literal)) @parent", "f([1, 2])", &["parent=[1, 2]"]);
}

#[test]
fn fields_and_negated_fields() {
    assert_finds("(BinaryExpr rhs: (_) @r)", "a + b * c", &["r=b * c", "r=c"]);
    assert_finds("lhs: (NameRef) @l", "a + b", &["l=a"]);
    assert_finds("(IfStmt !alternate) @i", "if (a) b; else c; if (d) e;", &["i=if (d) e;"]);
    assert_finds(
        "(CallExpr callee: [(NameRef) @f (MemberExpr) @m])",
        "f(g); a.b()",
        &["f=f", "m=a.b"],
    );
}

#[test]
fn supertypes() {
    assert_finds("(ArgList (Expr) @e)", "f(a + b, ...c)", &["e=a + b"]);
    assert_finds("(Expr/Literal) @e", "a + 1", &["e=1"]);
}

#[test]
fn anchors_pass_over_anonymous_tokens_only() {
    assert_finds("(ArrayExpr . (_) @first)", "[a, b, c]", &["first=a"]);
    assert_finds("(ArrayExpr (_) @last .)", "[a, b, c,]", &["last=c"]);
    assert_finds("(ArrayExpr (_) @x . (_) @y)", "[a, b, c]", &["x=a y=b", "x=b y=c"]);
    assert_finds("(ArrayExpr (NameRef) @x . (NameRef) @y)", "[a, /**/ b]", &[]);
    assert_finds("(ArrayExpr _ @x . (Literal))", "[a, 1]", &["x=,"]);
    assert_finds("(ArrayExpr (Literal) @x (. (Literal) @x)+)", "[1, a, 2, 3, 4]", &["x=2 x=3 x=4"]);
}

#[test]
fn siblings_match_in_every_way_that_captures_differently() {
    let pairs = ["x=a y=1", "x=b y=1", "x=a y=2", "x=b y=2"];
    assert_finds("(ArrayExpr (NameRef) @x (Literal) @y)", "[a, b, 1, 2]", &pairs);
    assert_finds("(ArrayExpr (NameRef) (Literal) @y)", "[a, b, 1]", &["y=1"]);
    assert_finds("((NameRef) (Literal) @y)", "[a, b, 1]", &["y=1"]);
    assert_finds("[(Number) (Number)] @n", "1", &["n=1"]);
}

#[test]
fn quantifiers_take_the_longest_runs() {
    let (docs, text) = ("((BlockComment)* @c . (FunctionDecl (Name) @f))", "function f() {}");
    assert_finds(
        docs,
        &format!("/*a*/ x; /*b*/ /*c*/ {text} {text}"),
        &["c=/*b*/ c=/*c*/ f=f", "f=f"],
    );
    assert_finds("(BlockComment)+ @c", "/*a*/ /*b*/ x; /*c*/", &["c=/*a*/ c=/*b*/", "c=/*c*/"]);
    assert_finds("(ArrayExpr (Literal)+ @n)", "[1, 2]", &["n=1", "n=2"]);
    assert_finds(r#"(ArrayExpr ((Literal) @n ","?)+)"#, "[1, 2, a, 3]", &["n=1 n=2", "n=3"]);
    assert_finds("(ReturnStmt (Literal)? @v)", "return; return 1;", &["return;", "v=1"]);
    assert_finds("(ArrayExpr (Literal)? @n (NameRef) @x)", "[a, 1, b]", &["x=a", "n=1 x=b"]);
}

#[test]
fn errors_and_missing_tokens() {
    assert_finds("(ERROR) @e", "f(a));", &["e=)"]);
    assert_finds(r#"(ArgList (MISSING ")")) @a"#, "f(a; g(b);", &["a=(a"]);
    assert_finds("(_ (MISSING)) @a", "f(a; g(b);", &["a=(a"]);
}

#[test]
fn predicates() {
    let names = |predicate| format!("((Name) @n {predicate})");
    assert_finds(&names(r#"(#eq? @n "b")"#), "a, b", &["n=b"]);
    assert_finds(&names("(#not-eq? @n b)"), "a, b", &["n=a"]);
    assert_finds(&names(r#"(#match? @n "^\\p{Lu}")"#), "a, Éa, aB", &["n=Éa"]);
    assert_finds(&names(r#"(#not-any-of? @n "a" "c")"#), "a, b, c", &["n=b"]);
    assert_finds(
        "(BinaryExpr lhs: _ @a rhs: _ @b (#eq? @a @b))",
        "x.y + x.y; x + y",
        &["a=x.y b=x.y"],
    );
    assert_finds(r#"(Name) @n (#eq? @n "b")"#, "a, b", &["n=b"]);

    let (run, text) = (|predicate| format!("((BlockComment)+ @c {predicate})"), "/*a*//*b*/;/*a*/");
    assert_finds(&run(r#"(#match? @c "a")"#), text, &["c=/*a*/"]);
    assert_finds(&run(r#"(#any-match? @c "b")"#), text, &["c=/*a*/ c=/*b*/"]);
    assert_finds(&run(r#"(#any-not-eq? @c "/*a*/")"#), text, &["c=/*a*/ c=/*b*/"]);
}

#[test]
fn directives_go_to_the_caller() {
    let query = r#"(Number) ; A comment.
        ((Name) @n (#is-not? local) (#strip! @n "\t"))"#;
    let query = Query::new(javascript(), query).unwrap();
    let shown: Vec<_> = query.directives(1).iter().map(|it| (&*it.name, &*it.arguments)).collect();
    let (text, capture) = (|it: &str| Argument::Text(it.into()), Argument::Capture("n".into()));
    assert_eq!(shown, [("is-not?", &[text("local")][..]), ("strip!", &[capture, text("\t")])]);
    assert_eq!((query.pattern_count(), query.directives(0)), (2, &[][..]));
    assert_eq!(found(javascript(), &query, "a"), ["n=a"]);
}

#[test]
fn matches_come_in_the_order_of_the_text_and_then_of_the_patterns() {
    assert_finds(
        "(Name) @a (CallExpr) @b (NameRef) @c",
        "f(x)",
        &["b=f(x)", "a=f", "c=f", "a=x", "c=x"],
    );
}

#[test]
fn a_range_limits_the_search() {
    let (query, text) =
        (Query::new(python(), "(Name) @n (CallExpr) @c").unwrap(), "a\nf(b, c)\nd\n");
    let parse = parse(python(), text);
    let within = |start: u32, end: u32| {
        let matches = query.matches_in(&parse, TextRange::new(start.into(), end.into())).unwrap();
        matches.iter().map(|it| &text[it.range]).collect::<Vec<_>>()
    };
    assert_eq!(within(4, 7), ["f(b, c)", "b"]);
    assert_eq!(within(1, 1), ["a"]);
    assert!(within(50, 60).is_empty());
}

#[test]
fn a_capture_leads_to_its_typed_node() {
    use lrmend::Language;

    let (c, parse) = (lrmend_c11::C::new(), lrmend_c11::parse("int a = b;"));
    let query = Query::new(c.table(), "(NameRef) @name").unwrap();
    let capture = query.matches(&parse).unwrap()[0].captures[0];
    let root = lrmend::rowan::ast::AstNode::syntax(&lrmend_c11::root(&parse)).clone();
    let node = capture.syntax(&root).unwrap().into_node().unwrap();
    assert_eq!(node.parent().unwrap().to_string(), "a = b");
}

#[test]
fn faults_name_their_place_and_the_nearest_name() {
    let queries = [
        "(call_expr)",
        "(CallExpr calee: (_))",
        "(_ calee: (_))",
        "(CallExpr !nothing)",
        r#""retrun""#,
        "(return)",
        "(Expr/IfStmt)",
        "(Name/Number)",
        "(CallExpr (NameRef)",
        "[]",
        "()",
        "CallExpr",
        "(Name) @",
        "(Name))",
        "\"if",
        r#"((Name) @name (#eq? @nam "a"))"#,
        "((Name) @n (#eq? @n))",
        r#"((Name) @n (#match? @n "(a"))"#,
        "((Name) (#local))",
        "(#set! a b)",
    ];
    let faults = queries.map(|it| fault(it, &Query::new(python(), it).unwrap_err()));
    expect![[r#"
        "call_expr": the grammar has no kind `call_expr`; the nearest is `CallExpr`
        "calee": this kind of node has no field `calee`; it has `args`, `callee`
        "calee": the grammar has no field `calee`; the nearest is `callee`
        "nothing": the grammar has no field `nothing`
        "\"retrun\"": the grammar has no keyword or mark `retrun`; the nearest is `return`
        "return": the grammar has no kind `return`; a keyword is written as "return"
        "IfStmt": `IfStmt` is no kind of `Expr`
        "Name": the grammar has no supertype `Name`
        "(": this lacks its `)`
        "]": expected a pattern, found `]`
        ")": expected a kind of node or a pattern, found `)`
        "CallExpr": a name cannot stand alone; write `(CallExpr)` for a node, or `CallExpr:` for a field
        "": expected the name of a capture, found the end of the query
        ")": expected a pattern, found `)`
        "\"": this string has no closing `"`
        "nam": nothing before this captures `@nam`; the nearest is `name`
        "eq?": `#eq?` takes a capture, and then a string or another capture
        "\"(a\"": bad regular expression: unclosed group
        "local": a predicate's name ends in `?`, and a directive's in `!`
        "(": a predicate must follow a pattern
    "#]].assert_eq(&faults.concat());
}
