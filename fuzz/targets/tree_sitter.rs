//! Two compiled tree-sitter grammars: any text gives a tree, and each reparse equals a fresh parse.
#![no_main]

use std::sync::LazyLock;

use lrmend::Options;
use lrmend_testkit::{Choices, checked, edit_at_random, pieces_of};
use lrmend_tree_sitter::Grammar;

static SAMPLES: LazyLock<[(Grammar, &str); 2]> = LazyLock::new(|| {
    let go = include_str!("../../engine/tree-sitter/tests/grammars/sample.go.txt");
    let ruby = include_str!("../../engine/tree-sitter/tests/grammars/sample.rb.txt");
    [(tree_sitter_go::LANGUAGE, go), (tree_sitter_ruby::LANGUAGE, ruby)]
        .map(|(language, text)| (Grammar::new(language).unwrap(), text))
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((&first, rest)) = bytes.split_first() else { return };
    let (grammar, sample) = &SAMPLES[usize::from(first & 1)];
    if first & 2 == 0 {
        let mut options = Options::default();
        options.repair_steps = 1000;
        checked(grammar, &String::from_utf8_lossy(&rest[..rest.len().min(96)]), &options);
    } else {
        let (count, choices) = ((rest.len() / 8).min(3), &mut Choices::Bytes(rest));
        edit_at_random(grammar, sample, count, &pieces_of(sample), choices);
    }
});
