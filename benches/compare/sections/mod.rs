//! One module for each section of the output.

mod automaton;
#[cfg(feature = "fastest-peers")]
mod fastest;
mod memory;
mod parse;
mod quality;
mod repair;
mod reparse;
mod scale;
mod table;
mod user;

use crate::Result;
use crate::corpus::Corpus;

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
pub enum Section {
    /// Large C projects, against tree-sitter-c
    Large,
    /// C projects that lrmend was not tuned on, against tree-sitter-c
    Unseen,
    /// Smaller C projects, raw and preprocessed, against tree-sitter-c
    Parse,
    /// Python, JavaScript and Lua, against tree-sitter
    Languages,
    /// Python, JavaScript and JSON, against ruff, oxc and serde_json
    #[cfg(feature = "fastest-peers")]
    Fastest,
    /// The library with Cargo's default profile, against the `lrmend` command and tree-sitter
    Profile,
    /// An owned tree through generated actions, against Gazelle and LALRPOP
    Actions,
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
    /// `corpus` is loaded by the first section that needs it.
    pub fn run(self, corpus: &mut Option<Corpus>, seed: u64) -> Result<()> {
        match self {
            Section::Large => parse::large(),
            Section::Unseen => parse::unseen(),
            Section::Parse => parse::vendored(loaded(corpus)?),
            Section::Languages => parse::languages(),
            #[cfg(feature = "fastest-peers")]
            Section::Fastest => fastest::run(),
            Section::Profile => user::profile(),
            Section::Actions => user::actions(),
            Section::Automaton => automaton::run(loaded(corpus)?),
            Section::Table => table::run(),
            Section::Repair => repair::run(loaded(corpus)?, seed),
            Section::Quality => quality::run(loaded(corpus)?, seed),
            Section::Reparse => reparse::run(loaded(corpus)?, seed),
            Section::Memory => memory::run(loaded(corpus)?, seed),
            Section::Scale => scale::run(loaded(corpus)?, seed),
        }
    }
}

fn loaded(corpus: &mut Option<Corpus>) -> Result<&Corpus> {
    let loaded = corpus.take().map_or_else(Corpus::load, Ok)?;
    Ok(corpus.insert(loaded))
}
