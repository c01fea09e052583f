//! Grammars that would take too much time, memory or stack.

use expect_test::expect;
use lrmend_gen::Grammar;

fn numbered(count: usize, text: impl Fn(usize) -> String) -> String {
    (0..count).map(text).collect()
}

#[test]
fn each_limit_is_named() {
    let grammars = [
        format!("start S = {}'a';", "(".repeat(100_000)),
        format!("start S = 'a'{};", "?".repeat(100_000)),
        format!("start S = {}'a'{};", "(".repeat(40), ")????".repeat(40)),
        format!("start S = {}'a';", "f<".repeat(100_000)),
        format!(
            "start S = i0; {} i200 = 'a';",
            numbered(200, |i| format!("inline i{i} = i{};", i + 1))
        ),
        format!(
            "start S = i0; {} inline i50 = ;",
            numbered(50, |i| format!("inline i{i} = i{0} i{0};", i + 1))
        ),
        format!("start S = {};", numbered(400, |i| format!("'t{i}'? "))),
        format!("start S = {};", numbered(5000, |i| format!("'t{i}' | "))),
        "start S = f<'a'>; f<X> = X | f<X X>;".to_owned(),
        "start S = f<'a'>; f<X> = X | f<g<X>>; g<X> = X;".to_owned(),
        format!(
            "start S = r0; {} r80 = 'a';",
            numbered(80, |i| format!("r{i} = r{0} r{0};", i + 1))
        ),
        "token A = /[ab]*a[ab]{30}/; start S = A;".to_owned(),
        format!("token A = /{}a{}/; start S = A;", "(".repeat(5000), ")".repeat(5000)),
        " ".repeat(5 << 20),
        "a".repeat(501),
        format!("token A = /{}/; start S = A;", "a".repeat(20_000)),
    ];
    let message =
        |grammar: &String| lrmend_gen::table(grammar).unwrap_err()[0].message.clone() + "\n";
    expect![[r#"
        this is nested deeper than the limit of 48
        this is nested deeper than the limit of 48
        this is nested deeper than the limit of 48
        this is nested deeper than the limit of 48
        the grammar has more nested groups and inline rules than the limit of 128
        the grammar has more symbols to expand than the limit of 2000000
        the grammar has more symbols to expand than the limit of 2000000
        the grammar has more tokens than the limit of 4000
        the grammar has more symbols in one production than the limit of 1000
        the grammar has more rules than the limit of 10000
        the shortest text of `S` takes more than the limit of 100000 symbols
        this pattern's automaton is over the limit of 2097152 bytes
        invalid pattern: exceed the maximum number of nested parentheses/brackets (48)
        the grammar is over the limit of 4194304 bytes
        this is longer than the limit of 500 bytes
        the patterns are longer than the limit of 16384 bytes in all
    "#]]
    .assert_eq(&grammars.iter().map(message).collect::<String>());
}

#[test]
fn the_caller_bounds_the_automaton() {
    // After some letters, the state is the set of rules that have not seen their own.
    let rule = |own| {
        let others =
            numbered(24, |i| if i == own { String::new() } else { format!("'t{i}' r{own} | ") });
        format!("r{own} = {others} 'e{own}';")
    };
    let text =
        format!("start S = {} 'z'; {}", numbered(24, |i| format!("r{i} | ")), numbered(24, rule));
    let grammar = Grammar::parse(&text).unwrap().with_automaton_limit(100_000);
    expect![[r#"
        1:1: error: the grammar's automaton is larger than the limit of 100000 items
          help: raise it with `Grammar::with_automaton_limit` or `--max-automaton`"#]]
    .assert_eq(&grammar.table().unwrap_err().to_string());
}

#[test]
fn long_chains_need_no_stack() {
    let chain = numbered(3000, |i| format!("r{i} = r{};", i + 1));
    lrmend_gen::table(&format!("start S = r0; {chain} r3000 = 'a';")).unwrap();
}
