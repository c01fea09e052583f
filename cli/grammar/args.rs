//! The tools and their flags. The comments here are the text of `--help`.

use std::path::PathBuf;

use clap::{Args, Subcommand, ValueEnum, ValueHint};

use crate::load::BuildArgs;
use crate::reader::Reader;

#[derive(Args)]
pub struct GrammarArgs {
    #[command(subcommand)]
    pub tool: GrammarCommand,
}

#[derive(Subcommand)]
pub enum GrammarCommand {
    /// Report a grammar's errors, conflicts, warnings and size
    Check(SourceArgs),
    /// Print the ACTION and GOTO tables, or save them
    Table(TableArgs),
    /// Print the automaton in Graphviz DOT
    Graph(SourceArgs),
    /// Print the stack, the input and the action at each step of a parse
    Trace(TraceArgs),
    /// Compare example texts with their expected trees and errors
    Test(TestArgs),
    /// Print a yacc or Bison grammar in lrmend's notation
    Import {
        /// The yacc file, or - for standard input
        #[arg(value_hint = ValueHint::FilePath)]
        file: PathBuf,
        /// Take the tokens' patterns from this lex or flex file
        #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
        lexer: Option<PathBuf>,
        #[command(flatten)]
        reader: Reader,
    },
}

#[derive(Args)]
pub struct SourceArgs {
    /// A grammar file or a saved table, or - for standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub grammar: PathBuf,
    #[command(flatten)]
    pub build: BuildArgs,
}

#[derive(Args)]
pub struct TableArgs {
    #[command(flatten)]
    pub source: SourceArgs,
    /// How to print the tables [default: grid, or list if that would be too wide]
    #[arg(long, value_enum, conflicts_with = "save")]
    pub format: Option<TableFormat>,
    /// Write the table to a file that --grammar can load, and print nothing
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub save: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum TableFormat {
    /// A row for each state and a column for each symbol
    Grid,
    /// Each state with its items and actions
    List,
}

#[derive(Args)]
pub struct TraceArgs {
    #[command(flatten)]
    pub source: SourceArgs,
    /// The text to parse, or - for standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub file: PathBuf,
    /// The start rule [default: the grammar's first]
    #[arg(long, value_name = "RULE")]
    pub start: Option<String>,
}

#[derive(Args)]
pub struct TestArgs {
    #[command(flatten)]
    pub source: SourceArgs,
    /// Files of examples, or folders to walk for .txt files
    #[arg(required = true, value_name = "PATH", value_hint = ValueHint::AnyPath)]
    pub paths: Vec<PathBuf>,
    /// Rewrite the expected trees and errors that differ from what is found
    #[arg(long)]
    pub update: bool,
    /// The start rule [default: the grammar's first]
    #[arg(long, value_name = "RULE")]
    pub start: Option<String>,
}
