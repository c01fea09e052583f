//! Sequences of edits to C or another language: each reparse equals a fresh parse.
#![no_main]

#[allow(dead_code)]
#[path = "../../grammars/c11/tests/properties/inputs.rs"]
mod inputs;
mod languages;

use lrmend_c11::C;
use lrmend_testkit::{Choices, edit_at_random};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let count = (bytes.len() / 8).min(8);
    let choices = &mut Choices::Bytes(bytes);
    if bytes.len().is_multiple_of(4) {
        let (text, pieces) = (inputs::WITH_MACROS, [inputs::MACROS, inputs::TOKENS].concat());
        edit_at_random(&inputs::with_itself(text), &text.repeat(3), count, &pieces, choices);
    } else if bytes.len().is_multiple_of(2) {
        edit_at_random(&C::new(), inputs::PROGRAM, count, &inputs::all_pieces(), choices);
    } else {
        languages::with_sample!(choices.below(256), |it| {
            edit_at_random(&it.language, &it.text, count, &it.pieces, choices)
        });
    }
});
