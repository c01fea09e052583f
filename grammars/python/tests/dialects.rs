//! Versions, contexts and Python 2.

use lrmend_python::table;
use lrmend_testkit::verdicts::{
    assert_clean, assert_foreign, assert_misplaced, assert_needs, assert_rejected,
};

#[test]
fn a_target_names_what_it_lacks() {
    let needs = |targets, name, list| assert_needs(table(), targets, name, list);
    needs(
        ["python3.8", "python3.9"],
        "3.9",
        "with (a as b, c): d  @a[0].b⏎def f(): c  @a().b⏎class C: d  @a or b⏎class C: d",
    );
    needs(["python3.9", "python3.10"], "3.10", "match a:⏎ case 1: b  a[b := 1]");
    needs(["python3.10", "python3.11"], "3.11", "try: a⏎except* B: c  a[*b]  def f(*a: *B): c");
    needs(
        ["python3.11", "python3.12"],
        "3.12",
        r#"type A[T] = B  class A[T]: b  f"{a["b"]}"  f"{'\n'}""#,
    );
    needs(["python3.12", "python3.13"], "3.13", "def f[T = A](): b");
    needs(["python3.13", "python3.14"], "3.14", "t'{a}' rt'b'  try: a⏎except B, C: d");
    needs(
        ["python3.14", "python3.15"],
        "3.15",
        "
        lazy import a  lazy from a import b  [*a for a in b]  {**a for a in b}  f(*a for a in b)
        match a:⏎ case +1: b",
    );
}

#[test]
fn the_oldest_target_takes_what_only_looks_newer() {
    let mut options = lrmend::Options::default();
    options.target = Some("python3.8".to_owned());
    let text = r#"
@a.b(c[0], (d).e)  # [f]
@g
def h(match, type, lazy):
    with (a, b), (c) as d:
        return f"\n{a['b']}\"" f'''{a}'b'''
"#;
    assert_eq!(lrmend::check_with(table(), text, &options), []);
}

#[test]
fn a_construct_in_the_wrong_place_is_a_finding() {
    assert_misplaced(table(), "
        ‹return›  ‹yield›  class A: ‹return›  while a: b⏎else: ‹break›  for a in b:⏎ def f(): ‹continue›
        def f(): g(‹await› a)  async def f(): lambda: ‹await› a  def f(): [a ‹async› for a in b]
        def f():⏎ ‹async› with a: b  async def f(): yield ‹from› a  def f(a=(‹yield›)): b  ‹nonlocal› a
        def f(): from a import ‹*›  try: ‹lazy› import a⏎finally: b");
    assert_clean(table(), "
        lambda: (yield)  def f(): g(await a for a in b)  (a async for a in b)  while a:⏎ try: b⏎ finally: break
        async def f(): [await a async for a in b]  for a in b:⏎ while c: d⏎ else: break");
}

#[test]
fn the_newest_syntax_has_its_limits() {
    assert_rejected(
        table(),
        "t'a' 'b'  lazy from a import *  try: a⏎except B, C as d: e  [*a or b for a in c]",
    );
}

#[test]
fn python_2_is_named() {
    assert_foreign(table(), "Python 2", "
        print 'a'⏎print b, c  raise A, 'b'  a = 10L  a = ur'b'  exec a⏎b = `c`  a = 0755⏎if a <> b: c");
    // One such line is as likely a slip.
    let [error] = &*lrmend::check(table(), "print 'a'\n") else { panic!() };
    assert!(error.message.contains("Python 2") && !error.repair.edits.is_empty());
}

#[test]
fn a_hint_goes_with_the_slip_and_not_with_a_limit() {
    let mut options = lrmend::Options::default();
    (options.max_depth, options.repair_steps) = (5, 50);
    let parse = lrmend::parse_with(table(), "5({\n24ce(`+`nd", &options);
    assert!(parse.diagnostics()[0].message.ends_with("left out"));
    assert!(parse.diagnostics()[1].message.starts_with("unexpected `ce` in set; these are"));
}
