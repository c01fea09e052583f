//! The invariants hold, and a reparse equals a fresh parse, also round macros that are expanded.

use lrmend::Options;
use lrmend_c11::C;
use lrmend_testkit::{cases, checked, damaged, edit_at_random, garbage};

use crate::inputs::{MACROS, TOKENS, WITH_MACROS, all_pieces, with_itself};

#[test]
fn the_program_needs_its_macros() {
    let options = Options::default();
    for c in [with_itself(WITH_MACROS), C::new().with_definitions(WITH_MACROS)] {
        assert_eq!(checked(&c, WITH_MACROS, &options).diagnostics(), []);
    }
    assert_ne!(checked(&C::new(), WITH_MACROS, &options).diagnostics(), []);
}

#[test]
fn damaged_code_and_garbage() {
    let (c, pieces) = (with_itself(WITH_MACROS), [MACROS, MACROS, MACROS, &all_pieces()].concat());
    let mut options = Options::default();
    options.repair_steps = 1000;
    for mut choices in cases(20) {
        let text = damaged(WITH_MACROS, 1 + choices.below(4), &pieces, &mut choices);
        checked(&with_itself(&text), &text, &options);
        checked(&c, &garbage(choices.below(20), &pieces, &mut choices), &options);
    }
}

#[test]
fn edits() {
    let (c, pieces) = (with_itself(WITH_MACROS), [MACROS, MACROS, TOKENS].concat());
    for mut choices in cases(2) {
        edit_at_random(&c, &WITH_MACROS.repeat(4), 8, &pieces, &mut choices);
    }
}
