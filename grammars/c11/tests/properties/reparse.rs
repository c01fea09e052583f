//! A document equals a fresh parse after any edits, and reparses little.

use lrmend_c11::C;
use lrmend_testkit::{cases, edit_at_random};

use crate::inputs::{PROGRAM, TOKENS, all_pieces, derived};

#[test]
fn slips_in_tokens() {
    for mut choices in cases(4) {
        edit_at_random(&C::new(), &PROGRAM.repeat(3), 20, TOKENS, &mut choices);
    }
}

#[test]
fn edits_of_typedefs_directives_comments_and_strings() {
    for mut choices in cases(8) {
        edit_at_random(&C::new(), &PROGRAM.repeat(2), 20, &all_pieces(), &mut choices);
    }
}

#[test]
fn edits_of_derived_code() {
    for mut choices in cases(6) {
        let c = if choices.one_in(2) { C::strict() } else { C::new() };
        edit_at_random(&c, &derived(600, &mut choices), 15, &all_pieces(), &mut choices);
    }
}

#[test]
fn edits_of_a_text_that_is_longer_than_the_window() {
    for mut choices in cases(1) {
        edit_at_random(&C::new(), &PROGRAM.repeat(100), 8, &all_pieces(), &mut choices);
    }
}
