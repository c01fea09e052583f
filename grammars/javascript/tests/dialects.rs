//! Versions, contexts, JSX and other languages.

use lrmend_javascript::ast::{AstNode, JsxElement};
use lrmend_javascript::{Lang, parse, table};
use lrmend_testkit::verdicts::{
    assert_clean, assert_foreign, assert_misplaced, assert_needs, assert_rejected,
};

#[test]
fn the_newest_syntax_parses() {
    assert_clean(
        table(),
        r#"
        { using a = b, c = d }  { await using a = b }  for (using a of b);  for (await using a of b);
        using⏎a  using[0]  for (using of b);  import source a from "b"  import source from "b"
        import defer * as a from "b"  import.source("a")  @a.b(c) export class D {}
        export @a class B { @c() static accessor #d; accessor⏎e }  x = @(a[0]) class {}"#,
    );
    assert_rejected(
        table(),
        r#"using [a] = b, using c  export using a = b  import defer a from "b"  @a let b"#,
    );
}

#[test]
fn jsx_parses() {
    assert_clean(
        table(),
        r#"
        <a b="c\" d-e='f' class={g} {...h} i:j k=<l /> />  <a.B>don't // `c` {d}{/* e */}</a.B>
        <><a />⏎</>  <a>={b ? <c /> : d < e}</a>  a < b > c  <a>{`b${<c />}`}$</a>"#,
    );
    assert_rejected(table(), "<a>  <a>b > c</a>  <a b={} />  <a /><b />  <a b - c />");

    let root = parse("<a b='c'>d<e /></a>").syntax::<Lang>();
    let element = root.descendants().find_map(JsxElement::cast).unwrap();
    assert_eq!(element.opening().unwrap().name().unwrap().syntax().text(), "a");
    assert_eq!((element.text().count(), element.children().count()), (1, 1));
}

#[test]
fn a_construct_in_the_wrong_place_is_a_finding() {
    assert_misplaced(table(), "
        ‹break›  switch (a) { case 1: ‹continue› }  while (a) f(() => { ‹break› })  while (a) break ‹b›
        do a; while (b) ‹break›  function f() { g(‹await› a) }  async function f() { () => ‹await› a }
        function* f() { function g() { ‹yield› 1 } }  function f() { for ‹await› (a of b); }
        class A { static { ‹return› } }  class A { b = ‹await› c }  <a><b></b>‹</c>›  <>‹</a>›");
    assert_clean(table(), "
        return  await a  a: { break a }  while (a) switch (b) { case 1: continue }  async a => await a
        x = { async *a() { yield await b } }  class A { static async b() { await c } }");
}

#[test]
fn a_module_may_not_return_or_name_await() {
    let mut options = lrmend::Options::default();
    options.start = Some("Module".to_owned());
    let check = |text| lrmend::check_with_findings(table(), text, &options);
    assert_eq!((check("return").findings.len(), check("await a").findings.len()), (1, 0));
    assert_ne!(check("var await").diagnostics, []);
}

#[test]
fn await_and_yield_are_keywords_only_in_their_functions() {
    let kinds = |text| {
        let root = parse(text).syntax::<Lang>();
        root.descendants()
            .map(|it| format!("{:?} ", it.kind()))
            .filter(|it| it.ends_with("Expr "))
            .collect::<String>()
    };
    assert_eq!(
        kinds("function f() { await (a); yield * 2; yield / 2 / b }"),
        "CallExpr BinaryExpr BinaryExpr BinaryExpr "
    );
    assert_eq!(
        kinds("async function* f() { await (a); yield * 2; yield / 2 /g }"),
        "AwaitExpr ParenExpr YieldExpr YieldExpr "
    );
    assert_clean(
        table(),
        "function f(await, yield) {}  async function* f() { a.await({ yield: 1 }) }",
    );
    assert_rejected(
        table(),
        "async () => await  async function f() { var await }  function* f(yield) {}",
    );
}

#[test]
fn a_target_names_what_it_lacks() {
    let needs = |targets, name, list| assert_needs(table(), targets, name, list);
    needs(["es2015", "es2016"], "ES2016", "a ** b  a **= b");
    needs(
        ["es2016", "es2017"],
        "ES2017",
        "async () => a  async function f() {}  x = { async a() {} }",
    );
    needs(
        ["es2017", "es2018"],
        "ES2018",
        "x = { ...a }  let { ...a } = b  async function* f() {}  /a/s",
    );
    needs(["es2018", "es2019"], "ES2019", "try {} catch {}");
    needs(
        ["es2019", "es2020"],
        "ES2020",
        "a?.b ?? c  1n  import('a')  import.meta  export * as a from 'b'",
    );
    needs(["es2020", "es2021"], "ES2021", "a ||= b  1_000");
    needs(
        ["es2021", "es2022"],
        "ES2022",
        "class A { b }  class A { #b() {} }  class A { static {} }  /a/d",
    );
    needs(["es2023", "es2024"], "ES2024", r"/[/]\/s/v");
    needs(["es2024", "es2025"], "ES2025", "import a from 'b' with { type: 'json' }");
    needs(["es2025", "es2026"], "ES2026", "{ using a = b }");
    needs(["es2026", "esnext"], "esnext", "@a class B {}  import source a from 'b'");
}

#[test]
fn types_are_named_as_typescript_or_flow() {
    assert_foreign(table(), "TypeScript or Flow", "
        import type { A } from 'a'  import { type A, b } from 'a'  export type A = B  interface A {⏎b: B⏎}
        function f(a: string, b?: B) {}  const a: Map<A, B> = b  const f = ({ a }: Props) => a
        function f(): void {}  x = a as any;  class A extends B<C> {}  class A {⏎private b = 1⏎}");
    for slip in ["x = { a: B c: D }", "f(a ? b(c) : D", "import * as A 'a'", "f('a: string' b)"] {
        assert!(parse(slip).diagnostics().iter().all(|it| !it.message.contains("Flow")), "{slip}");
    }
}
