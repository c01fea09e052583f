//! What holds for any text, and for any edits.

use lrmend::Options;
use lrmend_testkit::{cases, checked, damaged, edit_at_random, garbage, pieces_of};

use crate::{GO, GO_TEXT, RUBY, RUBY_TEXT};

#[test]
fn any_text_gives_a_tree_that_spells_it() {
    for (grammar, text) in [(&GO, GO_TEXT), (&RUBY, RUBY_TEXT)] {
        let pieces = pieces_of(text);
        for mut choices in cases(12) {
            checked(&**grammar, &damaged(text, 2, &pieces, &mut choices), &Options::default());
            checked(&**grammar, &garbage(8, &pieces, &mut choices), &Options::default());
        }
    }
}

#[test]
fn a_reparse_equals_a_fresh_parse() {
    for (grammar, text) in [(&GO, GO_TEXT), (&RUBY, RUBY_TEXT)] {
        for mut choices in cases(5) {
            edit_at_random(&**grammar, &text.repeat(2), 4, &pieces_of(text), &mut choices);
        }
    }
}
