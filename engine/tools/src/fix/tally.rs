//! What `fix` says at its end.

use std::io::{self, Write};

use super::rounds::Repaired;
use crate::report::{counted, has_effect};
use crate::status::Status;

/// The sums over all files.
#[derive(Default)]
pub struct Tally {
    pub status: Status,
    errors: usize,
    fixed: usize,
    /// Errors that were left, and whose repair `--guess` would make.
    guesses_left: usize,
    unrepairable: usize,
    broken_files: usize,
}

impl Tally {
    /// `offers_guesses` says that a run with `--guess` would do more than this one.
    pub fn add(&mut self, Repaired { text, fixed, left, .. }: &Repaired, offers_guesses: bool) {
        if fixed.is_empty() && left.is_empty() {
            return;
        }
        let repairable = left.iter().filter(|it| has_effect(text, &it.repair)).count();
        self.status = self.status.max(Status::Errors);
        self.broken_files += 1;
        self.errors += fixed.len() + left.len();
        self.fixed += fixed.len();
        self.guesses_left += if offers_guesses { repairable } else { 0 };
        self.unrepairable += left.len() - repairable;
    }

    pub fn write_fixed(&self, out: &mut impl Write, files: Files) -> io::Result<()> {
        let errors = counted(self.errors, "error");
        let place = match files {
            _ if self.broken_files == 0 => return Ok(()),
            Files::One(name) => name,
            Files::Several(count) => format!("{} of {}", self.broken_files, counted(count, "file")),
        };
        writeln!(out, "fixed {} of {errors} in {place}", self.fixed)
    }

    pub fn write_left(&self, out: &mut impl Write) -> io::Result<()> {
        if self.guesses_left > 0 {
            let guesses = counted(self.guesses_left, "guessed repair");
            writeln!(out, "left out {guesses}, which --guess applies")?;
        }
        if self.unrepairable > 0 {
            writeln!(out, "left {} with no repair", counted(self.unrepairable, "error"))?;
        }
        Ok(())
    }
}

/// What the user has asked to fix.
pub enum Files {
    One(String),
    Several(usize),
}
