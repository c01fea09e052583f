//! How declarations resolve conflicts.

use lrmend_gen::Grammar;

use crate::interpreter::parse;
use crate::table;

#[track_caller]
fn check(grammar: &str, cases: &[(&str, &str)]) {
    let tables = [table(grammar), Grammar::parse(grammar).unwrap().canonical_table().unwrap()];
    for (table, (input, expected)) in tables.iter().flat_map(|t| cases.iter().map(move |c| (t, c)))
    {
        assert_eq!(parse(table, input), *expected, "{input}");
    }
}

#[test]
fn static_levels() {
    check(
        "precedence { none 1 '=='; left 2 '-'; right 3 '^'; right 4 prefix; }
         start E = E ('==' | '-' | '^') E | '-' E %prefix | '~' E %'-' | 'n';",
        &[
            ("n - n - n", "[[n - n] - n]"),
            ("n ^ n ^ n", "[n ^ [n ^ n]]"),
            ("- n ^ n", "[[- n] ^ n]"),
            ("~ n ^ n - n", "[[~ [n ^ n]] - n]"),
            ("n == n - n == n", "error at 5"),
        ],
    );
}

#[test]
fn run_time_levels_flow_through_operator_rules_and_not_through_operands() {
    check(
        "token Op; precedence { left 10 '||'; left 20 'is'; right 40 prefix; runtime Op; }
         start E = E op bang E | '-' E %prefix | section | 'n';
         op = 'is' 'not' | '||' | Op;
         bang = '!'?;
         section = '(' Op ')';",
        &[
            ("n Op:1 n Op:2 n", "[n Op [n Op n]]"),
            ("n Op:2 n Op:1 n", "[[n Op n] Op n]"),
            ("n is not n || n", "[[n is not n] || n]"),
            ("n || n is not n", "[n || [n is not n]]"),
            ("n Op:30 ! n is not n", "[[n Op ! n] is not n]"),
            ("- n Op:30 n", "[[- n] Op n]"),
            ("- n Op:50 n", "[- [n Op n]]"),
            ("n Op:1 ( Op:9 ) Op:2 n", "[n Op [( Op ) Op n]]"),
        ],
    );
}

#[test]
fn merging_does_not_spread_a_run_time_decision() {
    check(
        "token A; token N; token PLUS; token STAR; precedence { runtime PLUS; left 9 high; }
         start S = A X PLUS | STAR X; X = N %high | N PLUS N;",
        &[("STAR N PLUS:1 N", "[STAR [N PLUS N]]"), ("A N PLUS:1", "[A N PLUS]")],
    );
}

#[test]
fn shift_resolves_the_dangling_else() {
    check(
        "start S = 'if' S (%shift 'else' S)? | 'x';",
        &[
            ("if if x else x", "[if [if x else x]]"),
            ("if if x else x else x", "[if [if x else x] else x]"),
        ],
    );
}

#[test]
fn shift_makes_rules_and_repetitions_greedy() {
    check(
        "start S = Head Attr* ';'; Head = 'h' %shift Attr*; Attr = '@' 'a';",
        &[("h @ a @ a ;", "[[h [@ a] [@ a]] ;]")],
    );
    check(
        "start S = 'if' S %shift Else? | 'x'; Else = 'else' S;",
        &[("if if x else x", "[if [if x [else x]]]")],
    );
}

#[test]
fn shift_applies_only_where_it_is_written() {
    let grammar = "start S = A 'x'* ';' | B 'x'* ';'; A = 'a' %shift 'x'*; B = 'b' 'x'*;";
    let errors = lrmend_gen::table(grammar).unwrap_err();
    assert!(errors.iter().all(|error| error.message.contains("`B`")), "{errors}");
}

#[test]
fn a_grammar_that_is_not_lalr_has_no_conflict_and_one_more_state() {
    let grammar = "start S = 'a' e 'c' | 'a' f 'd' | 'b' f 'c' | 'b' e 'd'; e = 'x'; f = 'x';";
    check(
        grammar,
        &[("a x c", "[a x c]"), ("a x d", "[a x d]"), ("b x c", "[b x c]"), ("b x d", "[b x d]")],
    );
    assert_eq!(states_and_cores(grammar), (14, 13));
}

#[test]
fn an_lalr_grammar_has_one_state_for_each_core() {
    assert_eq!(states_and_cores("start S = C C; C = 'c' C | 'd';"), (7, 7));
    assert_eq!(states_and_cores("start S = L '=' R | R; L = '*' R | 'id'; R = L;"), (10, 10));
}

fn states_and_cores(grammar: &str) -> (usize, usize) {
    let table = table(grammar);
    let cores: std::collections::BTreeSet<_> =
        table.raw().states.iter().map(|s| &s.items).collect();
    (table.raw().states.len(), cores.len())
}
