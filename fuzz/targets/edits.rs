//! Sequences of edits to C: each reparse equals a fresh parse.
#![no_main]

#[allow(dead_code)]
#[path = "../../grammars/c11/tests/properties/inputs.rs"]
mod inputs;

use lrmend_c11::C;
use lrmend_testkit::{Choices, edit_at_random};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let count = (bytes.len() / 8).min(8);
    let pieces = inputs::all_pieces();
    edit_at_random(&C::new(), inputs::PROGRAM, count, &pieces, &mut Choices::Bytes(bytes));
});
