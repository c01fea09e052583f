//! The targets. Each has a file here, and a folder in `seeds`.

mod any_text;
mod edits;
mod grammar_files;
mod repairs;
mod search;
mod tables;
mod tree_sitter;

use crate::effort::Effort;

pub struct Target {
    pub name: &'static str,
    pub run: fn(&[u8], Effort),
    /// Few inputs have more bytes.
    pub usual_length: usize,
}

pub const TARGETS: &[Target] = &[
    Target { name: "any_text", run: any_text::run, usual_length: 40 },
    Target { name: "edits", run: edits::run, usual_length: 16 },
    Target { name: "grammar_files", run: grammar_files::run, usual_length: 1536 },
    Target { name: "repairs", run: repairs::run, usual_length: 96 },
    Target { name: "search", run: search::run, usual_length: 144 },
    Target { name: "tables", run: tables::run, usual_length: 128 },
    Target { name: "tree_sitter", run: tree_sitter::run, usual_length: 16 },
];
