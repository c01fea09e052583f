//! Two compiled tree-sitter grammars: any text gives a tree, and each reparse equals a fresh parse.

use std::sync::LazyLock;

use lrmend_testkit::{Choices, checked, edit_with_options, pieces_of};
use lrmend_tree_sitter::Grammar;

use crate::effort::Effort;

static SAMPLES: LazyLock<[(Grammar, &str); 2]> = LazyLock::new(|| {
    let go = include_str!("../../engine/tree-sitter/tests/grammars/sample.go.txt");
    let ruby = include_str!("../../engine/tree-sitter/tests/grammars/sample.rb.txt");
    [(tree_sitter_go::LANGUAGE, go), (tree_sitter_ruby::LANGUAGE, ruby)]
        .map(|(language, text)| (Grammar::new(language).unwrap(), text))
});

pub fn run(bytes: &[u8], effort: Effort) {
    let Some((&first, rest)) = bytes.split_first() else { return };
    let ((grammar, sample), mut options) = (&SAMPLES[usize::from(first & 1)], effort.options());
    // Recovery takes most of the time, but the `unsafe` code lies in the lexer.
    options.recover = !rest.len().is_multiple_of(3);
    if first & 2 == 0 {
        checked(grammar, &String::from_utf8_lossy(&rest[..rest.len().min(96)]), &options);
    } else {
        let count = rest.len().div_ceil(8).min(effort.pick(1, 3));
        let choices = &mut Choices::Bytes(rest);
        edit_with_options(grammar, sample, count, &pieces_of(sample), &options, choices);
    }
}
