//! The `lrmend` command.

mod grammar;
mod languages;
mod load;
mod reader;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{ColorChoice, CommandFactory, Parser, Subcommand};
use lrmend_tools::{Failure, Status, Tool};

/// Building a tree is mostly small allocations.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Finds and repairs syntax errors in C, Python, JavaScript, TypeScript, Lua, JSON or any grammar's language
#[derive(Parser)]
#[command(name = "lrmend", version, max_term_width = 100)]
#[command(after_help = "Exit status: 0 for no errors, 1 for syntax errors or grammar conflicts, \
                        2 for a wrong call or an unreadable file. `search` gives 1 for no match.")]
struct Cli {
    #[command(subcommand)]
    command: TopCommand,
    /// When to use colour; `auto` means on a terminal, unless NO_COLOR is set
    #[arg(long, global = true, value_name = "WHEN", default_value_t, display_order = 100)]
    color: ColorChoice,
}

#[derive(Subcommand)]
enum TopCommand {
    #[command(flatten)]
    Tool(Box<lrmend_tools::Command<languages::Flags>>),
    /// Check, show, trace, test or import a grammar
    Grammar(grammar::GrammarArgs),
    /// Print a completion script for a shell
    Completions {
        /// The shell that will read the script
        shell: clap_complete::Shell,
    },
}

fn main() -> ExitCode {
    let Cli { command, color } = Cli::parse();
    let tool = Tool::new("lrmend", env!("CARGO_PKG_VERSION"));
    let result = match command {
        TopCommand::Tool(command) => tool.run(*command, color, |flags| flags.languages(color)),
        TopCommand::Grammar(args) => grammar::run(args, color),
        TopCommand::Completions { shell } => completions(shell),
    };
    result.unwrap_or_else(|failure| failure.report(color)).into()
}

fn completions(shell: clap_complete::Shell) -> Result<Status, Failure> {
    // The generator panics if a write fails, so it must not meet a closed pipe.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "lrmend", &mut script);
    io::stdout().write_all(&script)?;
    Ok(Status::Clean)
}
