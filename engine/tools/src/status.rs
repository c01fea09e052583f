//! How a command ends.

use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use clap::ColorChoice;

use crate::input::{self, reason};
use crate::report::{Escaped, Palette};

/// The exit status. A run over several files ends with the worst.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    /// No errors.
    #[default]
    Clean,
    /// Syntax errors, or faults in a grammar.
    Errors,
    /// A wrong call, or a file that cannot be read or written.
    Failed,
}

/// What stops a command early.
#[derive(Debug)]
#[non_exhaustive]
pub enum Failure {
    /// The user must be told this.
    Message(String),
    /// Writing the output failed.
    Output(io::Error),
    /// The user has been told already.
    Reported(Status),
}

impl Status {
    /// Keeps this status if the reader of the output has merely left, as `head` does.
    pub fn after(self, written: io::Result<()>) -> Result<Status, Failure> {
        match written {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.into()),
            _ => Ok(self),
        }
    }
}

impl Failure {
    /// A file cannot be read, for the reason given.
    pub fn unreadable(path: &Path, reason: &str) -> Failure {
        Failure::Message(format!("cannot read {}: {reason}", input::name(path)))
    }

    /// A file cannot be written.
    pub fn unwritable(path: &Path, error: &io::Error) -> Failure {
        Failure::Message(format!("cannot write {}: {}", input::name(path), reason(error)))
    }

    /// Explains the failure on standard error.
    pub fn report(self, color: ColorChoice) -> Status {
        let message = match self {
            Failure::Reported(status) => return status,
            Failure::Output(error) if error.kind() == io::ErrorKind::BrokenPipe => {
                return Status::Clean;
            }
            Failure::Output(error) => format!("cannot write the output: {}", reason(&error)),
            Failure::Message(message) => message,
        };
        let style = Palette::new(color, &io::stderr()).error;
        // There is nowhere left to report a failure of this write.
        let _ = writeln!(io::stderr(), "{style}error{style:#}: {}", Escaped(&message));
        Status::Failed
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Failure {
        Failure::Output(error)
    }
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> ExitCode {
        ExitCode::from(status as u8)
    }
}
