//! The files that a command works on: finding them, reading them and sharing them among threads.

mod ordered;
mod progress;

use std::collections::HashSet;
use std::io;
use std::num::NonZeroUsize;
use std::path::Path;

use encoding_rs::UTF_8;
use lrmend::Diagnostic;

use crate::args::BatchArgs;
use crate::finding::Finding;
use crate::frontend::Frontend;
use crate::input::{self, Entry, Exclusions, Source};
use crate::setup::Setup;
use crate::status::Failure;
use ordered::Schedule;
pub use progress::ProgressLine;

pub struct Batch<'a> {
    args: &'a BatchArgs,
    setup: &'a Setup,
    entries: Vec<Entry>,
}

/// A file that has been read.
pub struct File<'a> {
    pub path: &'a Path,
    pub language: &'a Frontend,
    pub source: Source,
}

impl<'a> Batch<'a> {
    /// Fails if folders hold nothing to read, since the call is then most likely wrong. Named files
    /// may all be left out, as those of a commit often are.
    pub fn new(args: &'a BatchArgs, setup: &'a Setup) -> Result<Batch<'a>, Failure> {
        let languages = &setup.languages;
        let exclusions = Exclusions::new(&args.exclude)
            .map_err(|reason| Failure::Message(format!("--exclude: {reason}")))?;
        let is_wanted = |path: &Path| match &args.extensions[..] {
            [] => languages.recognize(path),
            given => path.extension().is_some_and(|extension| {
                given.iter().any(|it| extension.eq_ignore_ascii_case(it.trim_start_matches('.')))
            }),
        };
        let mut entries = input::expand(&args.paths, &exclusions, is_wanted);
        if args.ignore_unknown {
            entries.retain(|it| !it.path.is_file() || languages.recognize(&it.path));
        }
        if entries.is_empty() && args.paths.iter().any(|it| input::is_folder(it)) {
            let known = languages.extensions();
            let extensions = if args.extensions.is_empty() { &known } else { &args.extensions };
            return Err(Failure::Message(format!(
                "found no file with the extension {}{}; see --extension",
                extensions.join(", "),
                if args.exclude.is_empty() { "" } else { " that is not excluded" }
            )));
        }
        let mut named = entries.iter().flat_map(|it| languages.of_named_file(&it.path, b""));
        named.try_for_each(|language| setup.check_start(language))?;
        if let Some(encoding) = args.encoding {
            languages.projects().for_each(|it| it.set_encoding(encoding));
        }
        Ok(Batch { args, setup, entries })
    }

    /// Keeps only the first of the paths that lead to one file.
    pub fn without_repeats(mut self) -> Batch<'a> {
        let mut seen = HashSet::new();
        self.entries.retain(|it| it.path.canonicalize().map_or(true, |it| seen.insert(it)));
        self
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn has_stdin(&self) -> bool {
        self.args.paths.iter().any(|it| input::is_stdin(it))
    }

    /// Whether the user has named one file, and nothing else.
    pub fn is_one_file(&self) -> bool {
        matches!(&self.args.paths[..], [path] if !input::is_folder(path))
    }

    /// Calls `work` for each readable file on any thread. `deliver` gets the result, or the reason
    /// why the file was not read, in order and on this thread. Each thread may run `lead` files
    /// ahead of the delivery.
    pub fn for_each<R: Send>(
        &'a self,
        lead: usize,
        work: impl Fn(File<'a>) -> R + Sync,
        mut deliver: impl FnMut(&Path, Result<R, String>, &ProgressLine) -> io::Result<()>,
    ) -> io::Result<()> {
        // Counting the cores reads several system files, which one file does not repay.
        let cores = || (self.len() > 1).then(std::thread::available_parallelism)?.ok();
        let threads = self.args.jobs.or_else(cores).map_or(1, NonZeroUsize::get);
        let (window, stack_size) = (threads.saturating_mul(lead), self.setup.stack_size());
        let mut progress = ProgressLine::new(self.len());
        ordered::for_each(
            &self.entries,
            &Schedule { threads, stack_size, window },
            |entry| self.read(entry).map(&work),
            |entry, result| deliver(&entry.path, result, &progress).map(|()| progress.advance()),
        )
    }

    fn read(&self, Entry { path, problem }: &'a Entry) -> Result<File<'a>, String> {
        if let Some(problem) = problem {
            return Err(problem.clone());
        }
        let bytes = input::read_bytes(path, self.setup.options.max_input)?;
        let language = self.setup.languages.of_named_file(path, &bytes)?;
        // `new` could not know the language of a `#!` line.
        if let Err(Failure::Message(reason)) = self.setup.check_start(language) {
            return Err(reason);
        }
        let encoding = self.args.encoding.or_else(|| language.declared_encoding(&bytes));
        let source = Source::decode(bytes, encoding.unwrap_or(UTF_8));
        Ok(File { path, language, source: source.map_err(|it| it + "; see --encoding")? })
    }

    /// Frees what a file of `len` bytes needed. The exit does that far more quickly, so it is left
    /// to the exit if the files still to come have little use for the room.
    pub fn release<T>(&self, path: &Path, len: usize, value: T) {
        const MOST_LATER: usize = 8;
        let from_last = || self.entries.iter().rev().map(|it| &*it.path);
        let later = from_last().take(MOST_LATER + 1).position(|it| std::ptr::eq(it, path));
        let Some(later) = later else { return };
        let sizes = from_last().take(later).map(|it| it.metadata().map_or(0, |it| it.len()));
        if sizes.sum::<u64>() <= len as u64 / 4 {
            std::mem::forget(value);
        }
    }
}

impl File<'_> {
    /// Bytes that could not be decoded may have hidden or made quotes and backslashes. So the first
    /// error of such a file names the encoding, and no repair in it is sure.
    pub fn suspect_encoding(&self, diagnostics: &mut [Diagnostic], findings: &mut [Finding]) {
        let Some(encoding) = self.source.violated_encoding() else { return };
        diagnostics.iter_mut().for_each(|it| it.repair.is_sure = false);
        let errors = findings.iter_mut().filter(|it| !it.is_warning).map(|it| &mut it.message);
        if let Some(message) = diagnostics.iter_mut().map(|it| &mut it.message).chain(errors).next()
        {
            *message += &format!(
                "; a likely cause is that the file is not valid {encoding} (see --encoding)"
            );
        }
    }
}
