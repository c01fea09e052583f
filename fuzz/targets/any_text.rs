//! Any bytes as C and as another language: the tree spells them, the invariants hold, and three runs agree.
#![no_main]

#[allow(dead_code)]
#[path = "../../grammars/c11/tests/properties/inputs.rs"]
mod inputs;
#[allow(dead_code)]
mod languages;

use lrmend::Options;
use lrmend_c11::C;
use lrmend_testkit::checked;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = String::from_utf8_lossy(bytes);
    // The length picks the settings, so that a seed or a finding is a plain C file.
    let c = match bytes.len() % 4 {
        0 | 1 => C::new(),
        2 => inputs::with_itself(&text),
        _ => C::strict(),
    };
    let mut options = Options::default();
    match bytes.len() % 13 {
        0 => options.recover = false,
        1 => options.repair_steps = 0,
        2 => options.max_depth = 5,
        3 => {}
        // Shorter searches, for more runs.
        _ => options.repair_steps = 1000,
    }
    checked(&c, &text, &options);
    languages::with_sample!(bytes.len() / 4, |it| checked(&it.language, &text, &options));
});
