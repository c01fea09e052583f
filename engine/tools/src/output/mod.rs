//! Prints a file that `fix` or `search` has changed: as a whole or as a diff.

mod diff;
mod diff_name;

use std::io::{self, BufWriter, IsTerminal, Write};

use clap::ColorChoice;
use diff::Diff;
use diff_name::diff_name;
use lrmend::Edit;

use crate::batch::{Batch, File};
use crate::input;
use crate::report::{Escaped, EscapedLines, Palette};
use crate::status::Failure;

/// Each file that waits for its turn holds several copies of its text.
pub const FILES_AHEAD: usize = 16;

pub struct Output {
    as_diff: bool,
    writes: bool,
    is_one_file: bool,
    color: ColorChoice,
}

impl Output {
    pub fn new(
        as_diff: bool,
        writes: bool,
        batch: &Batch,
        color: ColorChoice,
    ) -> Result<Output, Failure> {
        if writes && batch.has_stdin() {
            return Err(Failure::Message("--write needs a file, not standard input".to_owned()));
        }
        Ok(Output { as_diff, writes, is_one_file: batch.is_one_file(), color })
    }

    /// The output then stands in for the file, so it is printed also if nothing has changed.
    pub fn prints_whole_file(&self) -> bool {
        !self.as_diff && !self.writes && self.is_one_file
    }

    pub fn print_unchanged(&self, file: &File) -> io::Result<()> {
        self.print(file, &[], &file.source.text, file.source.bytes())
    }

    /// A pipe gets the `bytes`, which are in the file's own encoding. A terminal gets decoded `text`
    /// that cannot act on it.
    pub fn print(&self, file: &File, edits: &[Edit], text: &str, bytes: &[u8]) -> io::Result<()> {
        if self.writes || (edits.is_empty() && !self.prints_whole_file()) {
            return Ok(());
        }
        let (mut out, for_terminal) =
            (BufWriter::new(io::stdout().lock()), io::stdout().is_terminal());
        if self.as_diff {
            let palette = Palette::new(self.color, &io::stdout());
            let diff = Diff { source: &file.source, palette, for_terminal };
            diff.write(&mut out, &diff_name(file.path), edits)?;
            return out.flush();
        }
        if !self.is_one_file {
            writeln!(out, "==> {} <==", Escaped(&input::name(file.path)))?;
        }
        match for_terminal {
            true => write!(out, "{}", EscapedLines(text))?,
            false => out.write_all(bytes)?,
        }
        if !self.is_one_file && !text.ends_with('\n') {
            writeln!(out)?;
        }
        out.flush()
    }
}
