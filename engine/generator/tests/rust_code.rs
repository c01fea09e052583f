//! What `to_rust` refuses or leaves out. The macro's tests compile and run its output.

use expect_test::expect;
use lrmend_gen::{Grammar, RustOptions};

fn generate(grammar: &str, options: &RustOptions) -> Result<String, String> {
    Grammar::parse(grammar).unwrap().to_rust(options).map_err(|errors| errors.to_string())
}

#[test]
fn options_choose_the_parts() {
    let parts = |options| {
        let code = generate("start S = 'x' @seen;", &options).unwrap();
        ["mod hook", "pub fn table", "mod ast", "mod actions"].map(|part| code.contains(part))
    };
    assert_eq!(parts(RustOptions::new()), [true, true, true, false]);
    let others = RustOptions::new().table(false).tree(false).actions(true);
    assert_eq!(parts(others), [true, false, false, true]);
}

#[test]
fn a_label_with_no_single_type_is_an_error_only_for_actions() {
    let grammar = "start S = mixed:(A | '*') either:(A | B) outer:wrapped;
        wrapped = inner:A; A = 'a'; B = 'b';";
    assert!(generate(grammar, &RustOptions::new()).is_ok());
    expect![[r#"
        1:11: error: for actions, `mixed` in `S` cannot hold both tokens and nodes
          help: give the tokens a label of their own
        1:27: error: for actions, `either` in `S` has no single type
          help: declare a `choice` of the rules that it can hold
        2:19: error: for actions, `inner` in `S` cannot share a value with a label around it
          help: remove one of the labels"#]]
    .assert_eq(&generate(grammar, &RustOptions::new().actions(true)).unwrap_err());
}

#[test]
fn rules_that_double_at_each_level_share_their_parts() {
    let rules: String =
        (0..30).map(|n| format!("r{n} = '(' r{0} ',' r{0} ')' | 'x';", n + 1)).collect();
    let grammar = format!("start S = all:r0; {rules} r30 = 'y';");
    assert!(generate(&grammar, &RustOptions::new().table(false)).is_ok());
}

#[test]
fn labels_that_nest_in_too_many_ways_are_an_error() {
    let rules: String =
        (0..30).map(|n| format!("r{n} = 'a' l{n}:r{0} | 'b' r{0};", n + 1)).collect();
    let error = generate(&format!("start S = r0; {rules} r30 = 'y';"), &RustOptions::new());
    expect![[r#"
        1:7: error: `S` has too many parts to be given a Rust type
          help: capitalise some of the lower-case rules that it uses"#]]
    .assert_eq(&error.unwrap_err());
}

#[test]
fn an_unused_rule_whose_arguments_grow_is_cut_short() {
    let grammar = "start S = 'x'; unused = grow<'x'>; grow<X> = X | grow<(X X)>;";
    assert!(generate(grammar, &RustOptions::new()).is_ok());
}
