//! Rules with too many options to multiply out.

use proptest::collection::vec;
use proptest::sample::select;

use crate::interpreter::parse;
use crate::random::samples;
use crate::table;

fn options(count: usize) -> String {
    (0..count).map(|index| format!("('k{index}' 'v')? ")).collect()
}

#[test]
fn sixty_options_keep_their_order() {
    let table = table(&format!("start S = 'item' {} ';';", options(60)));
    assert_eq!(parse(&table, "item k0 v k31 v k59 v ;"), "[item k0 v k31 v k59 v ;]");
    assert_eq!(parse(&table, "item ;"), "[item ;]");
    assert_eq!(parse(&table, "item k7 v k7 v ;"), "error at 3");
}

#[test]
fn a_few_options_are_multiplied_out() {
    assert_eq!(table(&format!("start S = {};", options(9))).raw().productions.len(), 513);
}

#[test]
fn options_with_too_many_states_between_them_build() {
    let options: String =
        (0..13).map(|index| format!("('k{index}' {})? ", "'v'".repeat(8))).collect();
    assert!(table(&format!("start S = {options};")).raw().states.len() < 1000);
}

/// One rule with too many productions makes all fold, so a small rule can be had both ways.
#[test]
fn folding_adds_no_conflict_and_changes_no_tree() {
    const TERMS: &[&str] = &["'a'?", "'b'?", "('a' 'c')?", "X?", "([loose] 'c')?", "('+' E)?"];
    let large =
        format!("start Large = {};", format!("({} 'z')", options(40).replace('?', "|")).repeat(3));
    let inputs = samples(150, vec(select(&["a", "b", "c", "x", "+", "y"][..]), 0..6));
    let inputs: Vec<_> = inputs.map(|words| words.join(" ")).collect();
    for terms in samples(6, vec(select(TERMS), 9)) {
        let rules = format!(
            "dialect loose; start S = A | 'y' 'a' 'b' 'c' X '+' E | 'x' 'a' 'c' 'y' 'y';
            A = 'x'? {}; X = 'y' 'x'; E = 'x';",
            terms.join(" ")
        );
        let (multiplied, folded) = (table(&rules), table(&format!("{rules} {large}")));
        assert!(folded.raw().rules.iter().any(|rule| rule.name.starts_with("A…")), "{rules}");
        for input in &inputs {
            assert_eq!(parse(&folded, input), parse(&multiplied, input), "{rules}\n{input}");
        }
    }
}

#[test]
fn a_level_holds_to_the_end_of_a_folded_rule() {
    let rules = |level| {
        let levels = format!("precedence {{ left 2 '+'; left {level} 'not'; }}");
        table(&format!("{levels} start E = 'x' | E '+' E | 'not' {} E;", options(16)))
    };
    assert_eq!(parse(&rules(3), "not k3 v x + x"), "[[not k3 v x] + x]");
    assert_eq!(parse(&rules(1), "not k3 v x + x"), "[not k3 v [x + x]]");
}
