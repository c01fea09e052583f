//! The repairs give text with no error.

use lrmend_testkit::{cases, damaged, garbage, repaired};

use crate::languages;

#[test]
fn damaged_text_is_repaired() {
    for sample in languages::all() {
        for mut choices in cases(100) {
            let (text, slips) = (sample.text(100, &mut choices), 1 + choices.below(3));
            repaired(&sample.table, &damaged(&text, slips, sample.pieces, &mut choices));
        }
    }
}

#[test]
fn garbage_is_repaired() {
    for sample in languages::all() {
        for mut choices in cases(30) {
            repaired(&sample.table, &garbage(choices.below(30), sample.pieces, &mut choices));
        }
    }
}
