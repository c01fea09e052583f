//! Runs the fuzz target that `FUZZ_TARGET` names. See `run` for how it is built and called.
#![no_main]

mod effort;
#[path = "../grammars/c11/tests/properties/inputs.rs"]
mod inputs;
mod languages;
mod mutation;
mod targets;

use std::sync::LazyLock;

use effort::Effort;
use targets::{TARGETS, Target};

static TARGET: LazyLock<&Target> = LazyLock::new(|| {
    let name = std::env::var("FUZZ_TARGET").unwrap_or_default();
    TARGETS.iter().find(|it| it.name == name).expect("FUZZ_TARGET names no target")
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| (TARGET.run)(
    bytes,
    Effort::of(bytes, TARGET.usual_length)
));

libfuzzer_sys::fuzz_mutator!(|buffer: &mut [u8], length: usize, longest: usize, seed: u32| {
    mutation::mutate(buffer, length, longest, TARGET.usual_length, seed)
});
