//! One module for each section of the output.

mod automaton;
mod memory;
mod parse;
mod quality;
mod repair;
mod reparse;
mod scale;
mod table;

use crate::Result;
use crate::corpus::Corpus;

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
pub enum Section {
    /// Whole files, against tree-sitter-c
    Parse,
    /// Tokens with no tree, against Gazelle and lrpar
    Automaton,
    /// Building a table, against Gazelle and lrpar
    Table,
    /// The time that recovery takes, against lrpar
    Repair,
    /// How well slips are reported and mended, against tree-sitter-c
    Quality,
    /// Typing, against tree-sitter-c
    Reparse,
    /// Peak memory, against tree-sitter-c
    Memory,
    /// Larger inputs, more threads and start-up
    Scale,
}

impl Section {
    pub fn run(self, corpus: &Corpus, seed: u64) -> Result<()> {
        match self {
            Section::Parse => parse::run(corpus),
            Section::Automaton => automaton::run(corpus),
            Section::Table => table::run(),
            Section::Repair => repair::run(corpus, seed),
            Section::Quality => quality::run(corpus, seed),
            Section::Reparse => reparse::run(corpus, seed),
            Section::Memory => memory::run(corpus, seed),
            Section::Scale => scale::run(corpus, seed),
        }
    }
}
