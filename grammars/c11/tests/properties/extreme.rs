//! Extreme input ends, and gives a tree that fits a small stack.

use lrmend::Options;
use lrmend_c11::{C, SyntaxNode};
use lrmend_testkit::{checked, edit};

use crate::shapes;

fn on_small_stack(work: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(work).unwrap().join().unwrap();
}

#[test]
fn every_shape_keeps_the_invariants() {
    let mut options = Options::default();
    options.repair_steps = 300;
    for (_, text) in shapes::all(40) {
        checked(&C::new(), &text, &options);
    }
}

#[test]
fn trees_past_the_depth_limit_can_be_walked_printed_compared_and_dropped() {
    let is_deep = |name: &str| {
        ["open blocks", "nested parentheses", "nested calls", "sum", "else if"].contains(&name)
    };
    for (name, text) in shapes::all(12_000).filter(|(name, _)| is_deep(name)) {
        on_small_stack(move || {
            let parse = checked(&C::new(), &text, &Options::default());
            assert!(parse.diagnostics().iter().any(|it| it.message.contains("`max_depth`")));
            let root: SyntaxNode = parse.syntax();
            let last = root.descendants().last().unwrap();
            assert!(last.ancestors().count() <= Options::default().max_depth, "{name}");
        });
    }
}

#[test]
fn the_deepest_tree_can_be_printed_and_edited() {
    on_small_stack(|| {
        let depth = Options::default().max_depth - 4;
        let text = format!("int x = {}1{};", "(".repeat(depth), ")".repeat(depth));
        let document = lrmend::Document::new(C::new(), text.clone());
        let root: SyntaxNode = document.parse().syntax();
        assert_eq!(document.parse().diagnostics(), []);
        assert_eq!(root.to_string(), text);
        assert_eq!(format!("{root:#?}").matches("ParenExpr").count(), depth);
        assert!(format!("{:#?}", document.parse()).contains("diagnostics"));
        let literal = root.token_at_offset((8 + depth as u32).into()).right_biased().unwrap();
        assert_eq!(literal.parent_ancestors().count(), Options::default().max_depth);
        lrmend_testkit::edited(&C::new(), &document, &[edit(8 + depth..9 + depth, "2")]);
    });
}

#[test]
fn a_run_of_deleted_tokens_may_be_longer_than_the_window() {
    let text = format!("int x = 1 {};\nint y;", "@ ".repeat(40_000));
    let parse = checked(&C::new(), &text, &Options::default());
    let [error] = parse.diagnostics() else { panic!("{:?}", parse.diagnostics()) };
    assert_eq!(text[error.range].matches('@').count(), 40_000);
    assert_eq!(error.repair.edits, []);
}

#[test]
fn each_slip_in_a_long_chain_is_repaired_within_the_budget() {
    let chain = |end: &str| {
        format!("void f(int a) {{\n{}a++;\n}}\n", format!("if (a) a = 1{end}\nelse ").repeat(600))
    };
    let errors = lrmend::check(&C::new(), &chain(""));
    assert_eq!(lrmend::apply_repairs(&chain(""), &errors), chain(";"));
}

#[test]
fn a_semicolon_that_is_missing_on_every_line_needs_no_search() {
    let lines =
        |end: &str| format!("void f(void) {{\n{}}}\n", format!("  a = b + 1{end}\n").repeat(9));
    let mut options = Options::default();
    options.repair_steps = 0;
    let errors = lrmend::check_with(&C::new(), &lines(""), &options);
    assert_eq!(lrmend::apply_repairs(&lines(""), &errors), lines(";"));
    assert!(errors.iter().all(|it| it.repair.description == "insert `;`"), "{errors:?}");
}
