//! What `search` says at its end.

use std::io::{self, Write};

use lrmend_query::{QueryError, Rewritten};

use super::request::Request;
use crate::frontend::Frontend;
use crate::report::{Escaped, Palette, counted};
use crate::status::Status;

/// The sums over all files.
#[derive(Default)]
pub struct Tally<'a> {
    pub searched: usize,
    pub has_match: bool,
    pub has_failed: bool,
    pub skipped: usize,
    replaced: usize,
    changed_files: usize,
    unsuited: Vec<Unsuited<'a>>,
}

/// The files of a language in which the pattern or the query has a fault.
struct Unsuited<'a> {
    language: &'a str,
    fault: &'a QueryError,
    files: usize,
}

impl<'a> Tally<'a> {
    pub fn add_rewritten(&mut self, rewritten: &Rewritten) {
        self.replaced += rewritten.replaced.len();
        self.changed_files += 1;
    }

    pub fn add_unsuited(&mut self, language: &'a Frontend, fault: &'a QueryError) {
        match self.unsuited.iter_mut().find(|it| it.language == language.name()) {
            Some(known) => known.files += 1,
            None => self.unsuited.push(Unsuited { language: language.name(), fault, files: 1 }),
        }
    }

    /// A folder may hold several languages, of which the user means one. So a fault counts only if
    /// every language has one, or if the pattern parses and its replacement does not.
    fn fatal_fault(&self) -> Option<&Unsuited<'a>> {
        let is_fatal =
            |it: &&Unsuited| self.searched == 0 || (it.fault.is_in_replacement && !self.has_match);
        self.unsuited
            .iter()
            .filter(is_fatal)
            .max_by_key(|it| (it.fault.is_in_replacement, it.files))
    }

    pub fn status(&self) -> Status {
        match self.has_match {
            _ if self.has_failed || self.fatal_fault().is_some() => Status::Failed,
            true => Status::Clean,
            false => Status::Errors,
        }
    }

    pub fn summarize(&self, request: &Request, writes: bool, palette: Palette) -> io::Result<()> {
        let out = &mut io::stderr().lock();
        if let Some(Unsuited { fault, .. }) = self.fatal_fault() {
            return request.explain(out, fault, palette);
        }
        for &Unsuited { language, fault, files } in &self.unsuited {
            let (files, reason) = (counted(files, "file"), Escaped(&fault.message));
            writeln!(out, "passed over {files} in {}, where {reason}", Escaped(language))?;
        }
        let matches = |count| format!("{count} {}", if count == 1 { "match" } else { "matches" });
        if writes && self.has_match {
            let files = counted(self.searched, "file");
            writeln!(
                out,
                "rewrote {} in {} of {files}",
                matches(self.replaced),
                self.changed_files
            )?;
        }
        if self.skipped > 0 {
            writeln!(out, "left {} alone", matches(self.skipped))?;
        }
        Ok(())
    }
}
