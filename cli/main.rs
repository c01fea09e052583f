//! The `lrmend` command.

mod args;
mod check;
mod fix;
mod grammar;
mod input;
mod language;
mod lsp;
mod ordered;
mod preorder;
mod progress;
mod report;
mod status;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use args::{Cli, Command};
use status::{Failure, Status};

/// Building a tree is mostly small allocations.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    let Cli { command, color } = Cli::parse();
    let result = match command {
        Command::Check(args) => check::check(args, color),
        Command::Parse(args) => check::parse(args, color),
        Command::Fix(args) => fix::run(args, color),
        Command::Grammar(args) => grammar::run(args, color),
        Command::Lsp(args) => lsp::run(args, color),
        Command::Completions { shell } => completions(shell),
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
