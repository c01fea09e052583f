//! The repairs give text with no error.

use lrmend::Options;
use lrmend_c11::C;
use lrmend_testkit::{Choices, cases, checked, damaged, garbage, repaired, repairs_needed};

use crate::inputs::{PROGRAM, TOKENS, all_pieces, derived, repair_names_a_type};

fn repair_strictly(text: &str) {
    if !repair_names_a_type(&lrmend::parse(&C::strict(), text)) {
        repaired(&C::strict(), text);
    }
}

#[test]
fn the_texts_that_get_damaged_are_valid() {
    assert_eq!(lrmend_c11::parse(PROGRAM).diagnostics(), []);
    let is_valid = |seed: &u64| {
        let text = derived(30, &mut Choices::Seeded(*seed));
        lrmend::check(&C::strict(), &text).is_empty()
    };
    let valid = (0..200).filter(is_valid).count();
    assert!(valid >= 190, "only {valid} of 200 derived texts are valid");
}

#[test]
fn damaged_strict_code_is_repaired() {
    for mut choices in cases(30) {
        let (valid, slips) = (derived(30, &mut choices), 1 + choices.below(3));
        repair_strictly(&damaged(&valid, slips, TOKENS, &mut choices));
    }
}

#[test]
fn strict_garbage_is_repaired() {
    for mut choices in cases(20) {
        repair_strictly(&garbage(choices.below(20), &all_pieces(), &mut choices));
    }
}

#[test]
fn a_type_is_no_member_once_the_dot_before_it_is_removed() {
    let fixed = repaired(&C::strict(), "typedef int T;\nint a;\n_Static_assert . T, \"\");\n");
    assert_eq!(fixed, "typedef int T;\nint a;\n_Static_assert(x . T, \"\");\n");
}

/// A repair changes what stands round an unknown name, and so may change the guess.
#[test]
fn damaged_code_with_unknown_names_is_nearly_always_repaired() {
    let (mut count, mut failures) = (0, Vec::new());
    for mut choices in cases(30) {
        let text = damaged(PROGRAM, 1 + choices.below(2), TOKENS, &mut choices);
        checked(&C::new(), &text, &Options::default());
        count += 1;
        failures.extend((repairs_needed(&C::new(), &text, 1) > 1).then_some(text));
    }
    assert!(failures.len() * 20 <= count, "of {count} texts, these keep errors: {failures:?}");
}

#[test]
fn twenty_slips_in_twenty_functions_are_twenty_errors() {
    let slips = [
        "a = a + 1",
        "a = (a + 1;",
        "a = a + 1);",
        "a = a + ;",
        "g(a 1);",
        "g(a, );",
        "if a > 0) g(a);",
        "if (a > 0 g(a);",
        "whiel (a) a--;",
        "for (a = 0, a < 9; a++) g(a);",
        "int b[2 = { 0 };",
        "int b[] = { 1, 2 ;",
        "g(\"text);",
        "a = a ? 1 2;",
        "do a--; while (a)",
        "switch (a) { case 1 break; }",
        "a = g(a];",
        "a = 1 @;",
        "if (a) {\n        g(a);",
        "struct { int b } c;",
    ];
    let functions = slips.iter().enumerate();
    let functions: Vec<String> = functions
        .map(|(nth, slip)| format!("int f{nth}(int a)\n{{\n    {slip}\n    return a;\n}}\n"))
        .collect();
    let text = functions.concat();
    for c in [C::new(), C::strict()] {
        let function_of =
            |it: &lrmend::Diagnostic| text[..it.range.start().into()].matches("int f").count();
        let places: Vec<usize> =
            lrmend::parse(&c, &text).diagnostics().iter().map(function_of).collect();
        assert_eq!(places, Vec::from_iter(1..=20));
        repaired(&c, &text);
    }
}

#[test]
fn two_hundred_tokens_of_garbage_are_repaired() {
    let text = garbage(200, TOKENS, &mut Choices::Seeded(0));
    repaired(&C::strict(), &text);
    repaired(&C::new(), &text);
}

#[test]
fn fifty_open_blocks_are_one_error() {
    let lines = (1..50).map(|depth| format!("{}if (a) {{\n", "  ".repeat(depth)));
    let text = format!("void f(int a) {{\n{}", lines.collect::<String>());
    assert_eq!(lrmend_c11::parse(&text).diagnostics().len(), 1);
    assert_eq!(repaired(&C::new(), &text).matches('}').count(), 50);
}
