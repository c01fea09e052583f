//! Runs a command for a program's languages.

use std::process::ExitCode;

use clap::{Args, ColorChoice, CommandFactory, FromArgMatches, Parser};

use crate::args::Command;
use crate::frontend::Frontend;
use crate::languages::Languages;
use crate::setup::Setup;
use crate::status::{Failure, Status};
use crate::{check, fix, search};

/// A program that offers the commands.
#[derive(Clone, Copy, Debug)]
pub struct Tool {
    name: &'static str,
    version: &'static str,
}

/// Finds and repairs syntax errors
#[derive(Parser)]
#[command(max_term_width = 100)]
struct Plain {
    #[command(subcommand)]
    command: Command<()>,
    /// When to use colour; `auto` means on a terminal, unless NO_COLOR is set
    #[arg(long, global = true, value_name = "WHEN", default_value_t, display_order = 100)]
    color: ColorChoice,
}

impl Tool {
    /// The name and the version stand in `--version`, and the server gives them to the editor.
    pub fn new(name: &'static str, version: &'static str) -> Tool {
        Tool { name, version }
    }

    /// Runs the command that the process's arguments name.
    ///
    /// Each file gets the language of its name or its `#!` line. Any other file is passed over in a
    /// folder, and gets the first language if it is named.
    pub fn main(self, languages: Vec<Frontend>) -> ExitCode {
        let matches = Plain::command().name(self.name).version(self.version).get_matches();
        let Plain { command, color } =
            Plain::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
        let result = self.run(command, color, |()| Ok(languages));
        result.unwrap_or_else(|failure| failure.report(color)).into()
    }

    /// Like [`Tool::main`], for a program that reads its own arguments. `languages` gets the flags
    /// that the program has added to the command, and gives a `Vec<Frontend>` or [`Languages`].
    pub fn run<Flags: Args, L: Into<Languages>>(
        self,
        command: Command<Flags>,
        color: ColorChoice,
        languages: impl FnOnce(&Flags) -> Result<L, Failure>,
    ) -> Result<Status, Failure> {
        let languages = |flags: &Flags| languages(flags).map(L::into);
        match command {
            Command::Check { args, setup } => {
                check::check(&args, &Setup::new(&setup, color, languages)?)
            }
            Command::Parse { args, setup } => {
                check::parse(&args, &Setup::new(&setup, color, languages)?)
            }
            Command::Fix { args, setup } => fix::run(&args, &Setup::new(&setup, color, languages)?),
            Command::Search { args, setup } => {
                search::run(args, &Setup::new(&setup, color, languages)?)
            }
            #[cfg(feature = "server")]
            Command::Lsp { setup, .. } => {
                crate::server::run(&Setup::new(&setup, color, languages)?, self.name, self.version)
            }
        }
    }
}
