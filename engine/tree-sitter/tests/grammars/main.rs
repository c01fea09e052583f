//! Two real grammars, with tree-sitter's own runtime as the oracle, and one that misbehaves.

mod loading;
mod mock;
mod properties;
mod queries;
mod slips;
mod trees;

use std::sync::LazyLock;

use lrmend_tree_sitter::Grammar;

/// ABI 15, with reserved words and declared conflicts.
static GO: LazyLock<Grammar> = LazyLock::new(|| Grammar::new(tree_sitter_go::LANGUAGE).unwrap());
/// ABI 14, with a scanner that has a state, and a rule that may stand anywhere.
static RUBY: LazyLock<Grammar> =
    LazyLock::new(|| Grammar::new(tree_sitter_ruby::LANGUAGE).unwrap());

const GO_TEXT: &str = include_str!("sample.go.txt");
const RUBY_TEXT: &str = include_str!("sample.rb.txt");
