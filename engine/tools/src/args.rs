//! The commands and their flags. The comments here are the text of `--help`.

use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::builder::RangedU64ValueParser;
use clap::{Args, Subcommand, ValueEnum, ValueHint};
use encoding_rs::Encoding;
use lrmend::Options;

use crate::input::{LARGEST_INPUT, encoding_named};

/// Each level of a tree takes stack to drop.
const DEEPEST_TREE: u64 = 1_000_000;

/// The commands, for `#[command(flatten)]` in a program's own enum. Each also takes `Flags`.
#[derive(Subcommand)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the fields are of private types")]
pub enum Command<Flags: Args> {
    /// Report every syntax error
    #[non_exhaustive]
    Check {
        #[command(flatten)]
        args: CheckArgs,
        #[command(flatten)]
        setup: SetupArgs<Flags>,
    },
    /// Print the syntax tree
    #[non_exhaustive]
    Parse {
        #[command(flatten)]
        args: ParseArgs,
        #[command(flatten)]
        setup: SetupArgs<Flags>,
    },
    /// Repair syntax errors
    #[non_exhaustive]
    Fix {
        #[command(flatten)]
        args: FixArgs,
        #[command(flatten)]
        setup: SetupArgs<Flags>,
    },
    /// Find code by a pattern or a query, and rewrite it
    #[non_exhaustive]
    Search {
        #[command(flatten)]
        args: SearchArgs,
        #[command(flatten)]
        setup: SetupArgs<Flags>,
    },
    /// Run a language server on standard input and output
    #[cfg(feature = "server")]
    #[non_exhaustive]
    Lsp {
        #[command(flatten)]
        args: LspArgs,
        #[command(flatten)]
        setup: SetupArgs<Flags>,
    },
}

#[derive(Args)]
pub struct CheckArgs {
    /// How to print errors
    #[arg(long, value_enum, default_value_t = CheckFormat::Human)]
    pub(crate) format: CheckFormat,
    /// Add the parser's stack and active items to each error
    #[arg(long)]
    pub(crate) explain: bool,
    #[command(flatten)]
    pub(crate) batch: BatchArgs,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum CheckFormat {
    /// With the source line and the fix
    Human,
    /// One line for each error
    Short,
    /// One line for each file
    Json,
}

#[derive(Args)]
pub struct ParseArgs {
    /// How to print the tree
    #[arg(long, value_enum, default_value_t = ParseFormat::Tree)]
    pub(crate) format: ParseFormat,
    /// Add the parser's stack and active items to each error
    #[arg(long)]
    pub(crate) explain: bool,
    #[command(flatten)]
    pub(crate) batch: BatchArgs,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum ParseFormat {
    /// Indented, with errors on standard error
    Tree,
    /// One line for each file, with its errors
    Json,
    /// Build the tree and print only errors, on standard error
    None,
}

#[derive(Args)]
pub struct FixArgs {
    /// Print a unified diff instead of the repaired text
    #[arg(long, conflicts_with = "write")]
    pub(crate) diff: bool,
    /// Replace the files instead of printing the repaired text
    #[arg(long)]
    pub(crate) write: bool,
    /// Apply only the repairs that are sure [default]
    #[arg(long, conflicts_with = "guess")]
    sure: bool,
    /// Apply the guessed repairs too; before one, --write keeps a backup
    #[arg(long)]
    pub(crate) guess: bool,
    #[command(flatten)]
    pub(crate) batch: BatchArgs,
}

#[derive(Args)]
#[command(mut_arg("paths", |paths| paths.required(false)))]
#[command(after_help = "Exit status: 0 if anything matched, 1 if nothing did, 2 for a fault.")]
pub struct SearchArgs {
    /// Code in which $NAME is a hole for one node, and $$$NAME for a run of them; not with --query
    #[arg(required_unless_present = "query")]
    pub(crate) pattern: Option<OsString>,
    /// Search by the query in this file, which is in tree-sitter's language
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub(crate) query: Option<PathBuf>,
    /// Replace each match by this code, which may use the pattern's holes
    #[arg(long, value_name = "TEXT", conflicts_with = "query", allow_hyphen_values = true)]
    pub(crate) rewrite: Option<String>,
    /// Print a unified diff instead of the rewritten text
    #[arg(long, requires = "rewrite", conflicts_with_all = ["write", "format", "query"])]
    pub(crate) diff: bool,
    /// Replace the files instead of printing the rewritten text
    #[arg(long, requires = "rewrite", conflicts_with = "query")]
    pub(crate) write: bool,
    /// How to print matches
    #[arg(long, value_enum, default_value_t = SearchFormat::Human)]
    pub(crate) format: SearchFormat,
    #[command(flatten)]
    pub(crate) batch: BatchArgs,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum SearchFormat {
    /// One line for each match, or for each capture of a query
    Human,
    /// One line for each file
    Json,
}

/// What the commands that read files share.
#[derive(Args)]
pub struct BatchArgs {
    /// Files, folders to walk, or - for standard input
    #[arg(required = true, value_name = "PATH", value_hint = ValueHint::AnyPath)]
    pub(crate) paths: Vec<PathBuf>,
    /// Leave out the files and folders that match, as in a .gitignore; may be repeated
    #[arg(long, value_name = "PATTERN")]
    pub(crate) exclude: Vec<String>,
    /// Which files to read in folders [default: all of a known language]
    #[arg(long = "extension", value_name = "EXT", value_delimiter = ',')]
    pub(crate) extensions: Vec<String>,
    /// Pass over a named file of no known language, as in a folder
    #[arg(long)]
    pub(crate) ignore_unknown: bool,
    /// The encoding of files with no byte-order mark, such as latin1 or shift_jis [default: the one
    /// that a file declares, or else utf-8]
    #[arg(long, value_name = "NAME", value_parser = encoding_named)]
    pub(crate) encoding: Option<&'static Encoding>,
    /// Number of threads [default: one for each core]
    #[arg(long, short, value_name = "N")]
    pub(crate) jobs: Option<NonZeroUsize>,
}

/// Some clients pass these to every server. They have no effect: the server ends with its input.
#[cfg(feature = "server")]
#[derive(Args)]
pub struct LspArgs {
    #[arg(long, hide = true)]
    stdio: bool,
    #[arg(long = "clientProcessId", hide = true)]
    client_process_id: Option<String>,
}

/// What all commands share.
#[derive(Args)]
#[command(next_help_heading = "Language")]
pub struct SetupArgs<Flags: Args> {
    #[command(flatten)]
    pub(crate) flags: Flags,
    /// The start rule [default: the grammar's first]
    #[arg(long, value_name = "RULE")]
    pub(crate) start: Option<String>,
    /// Allow only one version of a language; may be repeated for others [default: all versions]
    #[arg(long = "target", value_name = "NAME")]
    pub(crate) targets: Vec<String>,
    #[command(flatten)]
    pub(crate) limits: LimitArgs,
}

#[derive(Args)]
#[command(next_help_heading = "Limits")]
pub struct LimitArgs {
    /// Largest input to read
    #[arg(long, value_name = "BYTES", value_parser = up_to(LARGEST_INPUT as u64))]
    #[arg(default_value_t = Options::default().max_input)]
    pub(crate) max_input: usize,
    /// Deepest tree to build
    #[arg(long, value_name = "N", value_parser = up_to(DEEPEST_TREE))]
    #[arg(default_value_t = Options::default().max_depth)]
    pub(crate) max_depth: usize,
    /// Most steps in the search for one repair
    #[arg(long, value_name = "N", default_value_t = Options::default().repair_steps)]
    pub(crate) repair_steps: usize,
    /// Dearest repair to search for
    #[arg(long, value_name = "COST", default_value_t = Options::default().max_repair_cost)]
    pub(crate) max_repair_cost: u32,
    /// Stop at the first error in each file
    #[arg(long)]
    pub(crate) no_recover: bool,
    /// Most errors to show for one file, or 0 for all; JSON always has all
    #[arg(long, value_name = "N", default_value_t = 100)]
    pub(crate) max_errors: usize,
}

fn up_to(largest: u64) -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(1..=largest)
}
