//! Each setting, and what happens past each limit.

use expect_test::expect;
use lrmend::{Options, Table};
use lrmend_testkit::checked;

use crate::languages::JSON;

/// A line for each error, and the repaired text.
fn outcome(table: &Table, text: &str, set: impl FnOnce(&mut Options)) -> String {
    let mut options = Options::default();
    set(&mut options);
    let parse = checked(table, text, &options);
    let errors = parse.diagnostics().iter().map(|it| format!("{:?}: {it}\n", it.range));
    errors.chain([lrmend::apply_repairs(text, parse.diagnostics())]).collect()
}

#[test]
fn without_recovery_only_the_first_error_is_reported() {
    expect![[r#"
        3..4: expected `]` or `,` in array, found `2`
        [1 2, 3 4]"#]]
    .assert_eq(&outcome(&JSON.table, "[1 2, 3 4]", |it| it.recover = false));
}

#[test]
fn costs_decide_between_repairs() {
    let [comma, number] = [",", "Number"].map(|name| JSON.table.token(name).unwrap());
    let fixed = |set: &dyn Fn(&mut Options)| {
        outcome(&JSON.table, "[1 2]", set).lines().last().unwrap().to_owned()
    };
    assert_eq!(fixed(&|_| {}), "[1, 2]");
    assert_eq!(
        fixed(&|it| it.insert_costs = vec![(comma, u8::MAX)]),
        "[1 2]",
        "no value is dropped"
    );
    assert_eq!(fixed(&|it| it.delete_costs = vec![(number, 4)]), "[ 2]");
}

#[test]
fn past_either_budget_text_is_skipped() {
    let text = "[[1 2], 3, 4]";
    let skipped = outcome(&JSON.table, text, |it| it.repair_steps = 0);
    expect![[r#"
        4..5: expected `]` or `,` in array, found `2`
        [[1 2], 3, 4]"#]]
    .assert_eq(&skipped);
    assert_eq!(outcome(&JSON.table, text, |it| it.max_repair_cost = 0), skipped);
}

#[test]
fn the_largest_settings_do_no_harm() {
    let unbounded = outcome(&JSON.table, "[[1 2]: }", |it| {
        (it.max_input, it.max_depth) = (usize::MAX, usize::MAX);
        (it.repair_steps, it.max_repair_cost) = (usize::MAX, u32::MAX);
    });
    assert_eq!(unbounded, outcome(&JSON.table, "[[1 2]: }", |_| {}));
}

#[test]
fn a_text_past_the_input_limit_is_not_parsed() {
    assert_eq!(outcome(&JSON.table, "[1, 2]", |it| it.max_input = 6), "[1, 2]");
    expect![[r#"
        0..0: the text is longer than the limit of 5 bytes (`max_input`)
        [1, 2]"#]]
    .assert_eq(&outcome(&JSON.table, "[1, 2]", |it| it.max_input = 5));
}

#[test]
fn a_tree_past_the_depth_limit_is_flattened() {
    assert_eq!(outcome(&JSON.table, "[[[1]]]", |it| it.max_depth = 5), "[[[1]]]");
    expect![[r#"
        7..7: the tree is deeper than the limit of 4 (`max_depth`), so the nodes round this place are left out
        [[[1]]]"#]].assert_eq(&outcome(&JSON.table, "[[[1]]]", |it| it.max_depth = 4));
    assert!(outcome(&JSON.table, "[[[1]]]", |it| it.max_depth = 0).contains("limit of 0"));
}

#[test]
fn the_start_rule_is_chosen_by_name() {
    let table = lrmend_gen::table("start List = Item+; start Item = 'x';").unwrap();
    let from = |start: &str| outcome(&table, "xx", |it| it.start = Some(start.to_owned()));
    assert_eq!(from("List"), "xx");
    expect![[r#"
        1..2: unexpected `x`
        x"#]]
    .assert_eq(&from("Item"));
    expect![[r#"
        0..0: the grammar has no start rule `Other`
        xx"#]]
    .assert_eq(&from("Other"));
}
