//! The commands and their flags. The comments here are the text of `--help`.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::builder::RangedU64ValueParser;
use clap::{Args, ColorChoice, Parser, Subcommand, ValueEnum, ValueHint};
use lrmend::Options;
use lrmend_c11::MacroRole;

/// Decoding can triple a file's size, and offsets have 32 bits.
pub const LARGEST_INPUT: usize = 1 << 30;
/// Each level of a tree takes stack to drop.
const DEEPEST_TREE: u64 = 1_000_000;

/// Finds and repairs syntax errors in C, and in any language with an lrmend grammar
#[derive(Parser)]
#[command(name = "lrmend", version, max_term_width = 100)]
#[command(after_help = "Exit status: 0 for no errors, 1 for syntax errors or grammar conflicts, \
                        2 for a wrong call or an unreadable file.")]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
    /// When to use colour; `auto` means on a terminal, unless NO_COLOR is set
    #[arg(long, global = true, value_name = "WHEN", default_value_t, display_order = 100)]
    pub color: ColorChoice,
}

#[derive(Subcommand)]
pub enum Command {
    /// Report every syntax error
    Check(CheckArgs),
    /// Print the syntax tree
    Parse(ParseArgs),
    /// Repair the syntax errors in a file
    Fix(FixArgs),
    /// Check, show, trace or import a grammar
    Grammar(crate::grammar::GrammarArgs),
    /// Run a language server on standard input and output
    Lsp(LspArgs),
    /// Print a completion script for a shell
    Completions {
        /// The shell that will read the script
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub struct CheckArgs {
    /// How to print errors
    #[arg(long, value_enum, default_value_t = CheckFormat::Human)]
    pub format: CheckFormat,
    #[command(flatten)]
    pub batch: BatchArgs,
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
    pub format: ParseFormat,
    #[command(flatten)]
    pub batch: BatchArgs,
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

/// What `check` and `parse` share.
#[derive(Args)]
pub struct BatchArgs {
    /// Files, folders to walk, or - for standard input
    #[arg(required = true, value_name = "PATH", value_hint = ValueHint::AnyPath)]
    pub paths: Vec<PathBuf>,
    /// Add the parser's stack and active items to each error
    #[arg(long)]
    pub explain: bool,
    /// Which files to read in folders [default: c,h,i, or the grammar's name: json for json.lrm]
    #[arg(long = "extension", value_name = "EXT", value_delimiter = ',')]
    pub extensions: Vec<String>,
    /// Number of threads [default: one for each core]
    #[arg(long, short, value_name = "N")]
    pub jobs: Option<NonZeroUsize>,
    #[command(flatten)]
    pub language: LanguageArgs,
    #[command(flatten)]
    pub shown: ShownArgs,
}

#[derive(Args)]
pub struct FixArgs {
    /// The file to repair, or - for standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub file: PathBuf,
    /// Print a unified diff instead of the repaired text
    #[arg(long, conflicts_with = "write")]
    pub diff: bool,
    /// Replace the file instead of printing the repaired text
    #[arg(long)]
    pub write: bool,
    #[command(flatten)]
    pub language: LanguageArgs,
    #[command(flatten)]
    pub shown: ShownArgs,
}

#[derive(Args)]
pub struct LspArgs {
    /// Has no effect; some clients pass it to every server
    #[arg(long, hide = true)]
    stdio: bool,
    #[command(flatten)]
    pub language: LanguageArgs,
    #[command(flatten)]
    pub shown: ShownArgs,
}

#[derive(Args)]
#[command(next_help_heading = "Limits")]
pub struct ShownArgs {
    /// Most errors to show for one file, or 0 for all; JSON always has all
    #[arg(long, value_name = "N", default_value_t = 100)]
    max_errors: usize,
}

impl ShownArgs {
    pub fn limit(&self) -> usize {
        if self.max_errors == 0 { usize::MAX } else { self.max_errors }
    }
}

#[derive(Args)]
#[command(next_help_heading = "Language")]
pub struct LanguageArgs {
    /// Read the language of this grammar file or saved table instead of C
    #[arg(long, value_name = "GRAMMAR", value_hint = ValueHint::FilePath)]
    #[arg(conflicts_with_all = ["strict", "types", "macros"])]
    pub grammar: Option<PathBuf>,
    /// The start rule [default: the grammar's first]
    #[arg(long, value_name = "RULE")]
    pub start: Option<String>,
    /// Accept ISO C11 alone, with no guesses and no extensions
    #[arg(long)]
    pub strict: bool,
    /// Read NAME as a type; may be repeated
    #[arg(long = "type", value_name = "NAME", value_delimiter = ',')]
    pub types: Vec<String>,
    #[arg(long = "macro", value_name = "NAME=ROLE", value_delimiter = ',', value_parser = named_macro)]
    #[arg(help = format!("Read NAME as a macro; may be repeated [roles: {}]", role_names()))]
    pub macros: Vec<(String, MacroRole)>,
    #[command(flatten)]
    pub limits: LimitArgs,
}

#[derive(Args)]
#[command(next_help_heading = "Limits")]
pub struct LimitArgs {
    /// Largest input to read
    #[arg(long, value_name = "BYTES", value_parser = up_to(LARGEST_INPUT as u64))]
    #[arg(default_value_t = Options::default().max_input)]
    pub max_input: usize,
    /// Deepest tree to build
    #[arg(long, value_name = "N", value_parser = up_to(DEEPEST_TREE))]
    #[arg(default_value_t = Options::default().max_depth)]
    pub max_depth: usize,
    /// Most steps in the search for one repair
    #[arg(long, value_name = "N", default_value_t = Options::default().repair_steps)]
    pub repair_steps: usize,
    /// Dearest repair to search for
    #[arg(long, value_name = "COST", default_value_t = Options::default().max_repair_cost)]
    pub max_repair_cost: u32,
    /// Stop at the first error in each file
    #[arg(long)]
    pub no_recover: bool,
}

fn up_to(largest: u64) -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(1..=largest)
}

fn named_macro(text: &str) -> Result<(String, MacroRole), String> {
    let named = text.split_once('=').filter(|(name, _)| !name.is_empty());
    let parsed = named.and_then(|(name, role)| Some((name.to_owned(), role.parse().ok()?)));
    parsed.ok_or_else(|| format!("expected NAME=ROLE, where ROLE is one of {}", role_names()))
}

fn role_names() -> String {
    MacroRole::ALL.iter().map(|role| role.name()).collect::<Vec<_>>().join(", ")
}
