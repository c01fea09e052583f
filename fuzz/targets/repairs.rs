//! Valid C, derived from the grammar and then damaged: the repairs give text with no error.
#![no_main]

#[allow(dead_code)]
#[path = "../../grammars/c11/tests/properties/inputs.rs"]
mod inputs;

use lrmend::Options;
use lrmend_c11::C;
use lrmend_testkit::{Choices, checked, damaged, repaired};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (slips, code) = bytes.split_at(bytes.len().min(16));
    let (mut slips, mut code) = (Choices::Bytes(slips), Choices::Bytes(code));
    let valid = inputs::derived(code.below(64), &mut code);
    let text = damaged(&valid, 1 + slips.below(3), inputs::TOKENS, &mut slips);
    if !inputs::repair_names_a_type(&text) {
        repaired(&C::strict(), &text);
    }
    // With guesses, the repaired text may be read in another way, so only the invariants are sure.
    checked(&C::new(), &text, &Options::default());
});
