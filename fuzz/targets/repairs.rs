//! Valid text that is then damaged: the repairs give text with no error. C is derived from its grammar.
#![no_main]

#[allow(dead_code)]
#[path = "../../grammars/c11/tests/properties/inputs.rs"]
mod inputs;
mod languages;

use lrmend::{Language, Options};
use lrmend_c11::C;
use lrmend_testkit::{Choices, checked, damaged, repaired, repairs_needed};

/// Where the parser steers the lexer, a repair may change how the rest is cut.
const MOST_ROUNDS: usize = 4;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (slips, code) = bytes.split_at(bytes.len().min(16));
    let (mut slips, mut code) = (Choices::Bytes(slips), Choices::Bytes(code));
    if bytes.len() % 2 == 1 {
        return languages::with_sample!(code.below(256), |it| {
            let text = damaged(&it.text, 1 + slips.below(3), &it.pieces, &mut slips);
            checked(&it.language, &text, &Options::default());
            // No edit of the text spells a token that has no width.
            if it.language.table().has_lexer() {
                assert!(repairs_needed(&it.language, &text, MOST_ROUNDS) <= MOST_ROUNDS, "{text}");
            }
        });
    }
    let valid = inputs::derived(code.below(64), &mut code);
    let text = damaged(&valid, 1 + slips.below(3), inputs::TOKENS, &mut slips);
    if !inputs::repair_names_a_type(&text) {
        repaired(&C::strict(), &text);
    }
    // With guesses, the repaired text may be read in another way, so only the invariants are sure.
    checked(&C::new(), &text, &Options::default());
});
