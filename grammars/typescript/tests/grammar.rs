//! What TypeScript and TSX accept, how they group it, and what they reject.

use expect_test::expect;
use lrmend_testkit::verdicts::{assert_clean, assert_misplaced, assert_rejected, texts};
use lrmend_typescript::{Lang, SyntaxKind, SyntaxNode, parse, table, tsx};

/// A line for each text, in which the nodes of operators and calls are in `Kind‹…›`.
fn outlines(list: &str) -> String {
    fn outline(node: &SyntaxNode) -> String {
        let parts =
            node.children_with_tokens().map(|it| it.as_node().map_or(it.to_string(), outline));
        let (inside, kind): (String, _) = (parts.collect(), format!("{:?}", node.kind()));
        let is_shown =
            ["Expr", "Type", "Function", "Assertion"].iter().any(|it| kind.ends_with(it));
        if is_shown { format!("{kind}‹{inside}›") } else { inside }
    }
    assert_clean(table(), list);
    texts(list)
        .map(|text| outline(&parse(&text).syntax::<Lang>()).replace('\n', "⏎") + "\n")
        .collect()
}

#[test]
fn every_construct_parses() {
    let parsed = parse(include_str!("every_construct.ts"));
    assert_eq!([parsed.diagnostics(), parsed.findings()].concat(), []);
    let kinds: Vec<_> = parsed.syntax::<Lang>().descendants().map(|it| it.kind() as u16).collect();
    for kind in SyntaxKind::InterfaceDecl as u16..=SyntaxKind::MappedSignature as u16 {
        assert!(kinds.contains(&kind), "no node has the kind {kind}");
    }
}

#[test]
fn angle_brackets_are_type_arguments_where_they_can_be() {
    expect![[r#"
        CallExpr‹a<B<C>>(d)›
        CallExpr‹f(CallExpr‹a<B, C>(d)›)›
        CallExpr‹f(BinaryExpr‹a < b›, BinaryExpr‹c > d›)›
        BinaryExpr‹a < BinaryExpr‹b >> c››
        LogicalExpr‹BinaryExpr‹a < b› || BinaryExpr‹c > ParenExpr‹(d)›››
        AssignExpr‹x = InstantiationExpr‹a<B>››;
        TypeAssertion‹<A>ParenExpr‹(b)››
        ArrowFunction‹<A>(b) => c›
        let a: A<B>= c
    "#]]
    .assert_eq(&outlines(
        "
        a<B<C>>(d)  f(a<B, C>(d))  f(a < b, c > d)  a < b >> c  a < b || c > (d)  x = a<B>;
        <A>(b)  <A>(b) => c  let a: A<B>= c",
    ));
}

#[test]
fn types_group_as_the_compiler_has_them() {
    expect![[r#"
        AsExpr‹BinaryExpr‹a + b› as UnionType‹C | D››
        LogicalExpr‹AsExpr‹a as B› && c›
        let a: UnionType‹OperatorType‹keyof ArrayType‹A[]›› | IntersectionType‹B & C››
        let a: FunctionType‹() => ConditionalType‹A extends B ? C : D››
        let a: ConditionalType‹A extends FunctionType‹<T>() => ConditionalType‹T extends B ? C : D›› ? E : F›
        let a: A⏎AssignExpr‹[b] = c›
        a⏎UnaryExpr‹!b›
        ConditionalExpr‹a ? ParenExpr‹(b)› : ArrowFunction‹c => d››
        ConditionalExpr‹a ? ArrowFunction‹(b): C => d› : e›
    "#]].assert_eq(&outlines(
        "
        a + b as C | D  a as B && c  let a: keyof A[] | B & C  let a: () => A extends B ? C : D
        let a: A extends <T>() => T extends B ? C : D ? E : F  let a: A⏎[b] = c  a⏎!b
        a ? (b) : c => d  a ? (b): C => d : e",
    ));
}

#[test]
fn its_words_are_names_elsewhere() {
    assert_clean(
        table(),
        "
        type⏎A = declare + namespace + module(abstract)  let is, out, of: keyof.A = satisfies
        class A { readonly; declare = 1; private() {} get<T>() {} }  import type from 'a'",
    );
}

#[test]
fn what_the_grammar_forbids_is_an_error() {
    assert_rejected(
        table(),
        "
        let a: A |  let a: A | | B  let a: A | () => B  type A<T = B  interface A { b: B c: C }
        a as  enum A { B C }  function f(a:) {}  x = <a>b</a>;⏎'",
    );
    assert_misplaced(
        table(),
        "‹return› 1  namespace A { ‹break› }  function f<T>(): T { ‹await› a }",
    );
}

#[test]
fn tsx_has_elements_and_no_assertions_in_angle_brackets() {
    assert_clean(tsx::table(), "
        <A<B> c={d as E} />  x = <T,>(a: T) => <b>({a})</b>  x = <T extends A>(a: T) => a  a<B>(<c />)");
    assert_rejected(tsx::table(), "x = <A>b");
    assert_rejected(table(), "x = <a />");
    assert_eq!(tsx::table().raw().nodes, table().raw().nodes);
}
