//! The commands `check` and `parse`.

mod ordered;
mod progress;

use std::io::{self, BufWriter, IsTerminal, Write};
use std::num::NonZeroUsize;

use lrmend::Diagnostic;
use lrmend::rowan::GreenNode;

use crate::args::{BatchArgs, CheckArgs, CheckFormat, ParseArgs, ParseFormat};
use crate::finding::Finding;
use crate::frontend::Frontend;
use crate::input::{self, Entry};
use crate::report::{self, Detail, Escaped, Human, Located, Palette, counted};
use crate::setup::Setup;
use crate::status::{Failure, Status};
use ordered::Schedule;
use progress::Progress;

pub fn check(args: &CheckArgs, setup: &Setup) -> Result<Status, Failure> {
    let output = match args.format {
        CheckFormat::Human => Output::Errors,
        CheckFormat::Short => Output::ShortErrors,
        CheckFormat::Json => Output::Json,
    };
    run(&args.batch, output, setup)
}

pub fn parse(args: &ParseArgs, setup: &Setup) -> Result<Status, Failure> {
    let output = match args.format {
        ParseFormat::Tree => Output::Tree,
        ParseFormat::Json => Output::JsonWithTree,
        ParseFormat::None => Output::Nothing,
    };
    run(&args.batch, output, setup)
}

/// What goes to standard output. If errors do not, they go to standard error.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Output {
    Errors,
    ShortErrors,
    Json,
    JsonWithTree,
    Tree,
    Nothing,
}

/// What became of a readable file.
#[derive(Default)]
struct Parsed {
    /// Empty if no diagnostic needs it.
    text: String,
    diagnostics: Vec<Diagnostic>,
    findings: Vec<Finding>,
    /// Only if it is to be printed.
    tree: Option<GreenNode>,
}

struct Batch<'a> {
    args: &'a BatchArgs,
    setup: &'a Setup,
    entries: &'a [Entry],
    output: Output,
}

#[derive(Default)]
struct Tally {
    status: Status,
    errors: usize,
    broken_files: usize,
}

fn run(args: &BatchArgs, output: Output, setup: &Setup) -> Result<Status, Failure> {
    let extensions = match &args.extensions[..] {
        [] => setup.default_language().extensions(),
        given => given,
    };
    let threads = threads(args);
    let entries = input::expand(&args.paths, extensions);
    if entries.is_empty() {
        let extensions = extensions.join(", ");
        let message = format!("found no file with the extension {extensions}; see --extension");
        return Err(Failure::Message(message));
    }
    let batch = Batch { args, setup, entries: &entries, output };
    entries.iter().try_for_each(|entry| setup.check_start(batch.language(entry)))?;
    setup.with_stack(|| {
        let mut tally = Tally::default();
        let written = batch.run(threads, &mut tally).and_then(|()| batch.summarize(&tally));
        tally.status.after(written)
    })
}

fn threads(args: &BatchArgs) -> usize {
    // Counting the cores reads several system files, which one file does not repay.
    let is_one_file = matches!(&args.paths[..], [path] if !path.is_dir());
    let cores = || if is_one_file { None } else { std::thread::available_parallelism().ok() };
    args.jobs.or_else(cores).map_or(1, NonZeroUsize::get)
}

impl Batch<'_> {
    fn run(&self, threads: usize, tally: &mut Tally) -> io::Result<()> {
        // A waiting tree is large. Without one, the workers may run far past a slow file.
        let window = threads.saturating_mul(if self.prints_trees() { 2 } else { 256 });
        let schedule = Schedule { threads, stack_size: self.setup.stack_size(), window };
        let mut progress = Progress::new(self.entries.len());
        let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
        let deliver = |entry: &Entry, result: Result<Parsed, String>| {
            tally.add(&result);
            let is_clean = result.as_ref().is_ok_and(Parsed::is_clean);
            if !is_clean || self.output == Output::Json || self.prints_trees() {
                progress.hidden(|| self.print(&mut out, entry, &result))?;
            }
            progress.advance();
            self.release(entry, 0, result);
            Ok(())
        };
        ordered::for_each(self.entries, &schedule, |entry| self.read(entry), deliver)
    }

    fn language(&self, entry: &Entry) -> &Frontend {
        match entry.is_from_folder {
            true => self.setup.default_language(),
            false => self.setup.language_of(&entry.path),
        }
    }

    fn prints_trees(&self) -> bool {
        matches!(self.output, Output::Tree | Output::JsonWithTree)
    }

    fn read(&self, entry: &Entry) -> Result<Parsed, String> {
        if let Some(problem) = &entry.problem {
            return Err(problem.clone());
        }
        let (language, options) = (self.language(entry), &self.setup.options);
        let text = input::read(&entry.path, options.max_input)?.text;
        let mut parsed = Parsed::default();
        if self.prints_trees() || self.output == Output::Nothing || language.has_findings() {
            let parse = language.parse(&entry.path, &text, options);
            parsed.tree = self.prints_trees().then(|| parse.green().clone());
            parsed.diagnostics = parse.diagnostics().to_vec();
            parsed.findings = language.findings(&text, &parse);
            self.release(entry, text.len(), parse);
        } else {
            parsed.diagnostics = language.check(&entry.path, &text, options);
        }
        if !parsed.is_clean() {
            parsed.text = text;
        }
        Ok(parsed)
    }

    /// Frees what a file of `len` bytes needed. The exit does that far more quickly, so it is left
    /// to the exit if the files still to come have little use for the room.
    fn release<T>(&self, entry: &Entry, len: usize, value: T) {
        const MOST_LATER: usize = 8;
        let mut later = self.entries.iter().rev().take(MOST_LATER + 1);
        let Some(count) = later.position(|it| std::ptr::eq(it, entry)) else { return };
        let sizes = self
            .entries
            .iter()
            .rev()
            .take(count)
            .map(|it| it.path.metadata().map_or(0, |it| it.len()));
        if sizes.sum::<u64>() <= len as u64 / 4 {
            std::mem::forget(value);
        }
    }

    fn print(
        &self,
        out: &mut impl Write,
        entry: &Entry,
        result: &Result<Parsed, String>,
    ) -> io::Result<()> {
        let name = input::name(&entry.path);
        let parsed = match result {
            Ok(parsed) => parsed,
            Err(reason) => {
                Failure::unreadable(&entry.path, reason).report(self.setup.color);
                if matches!(self.output, Output::Json | Output::JsonWithTree) {
                    report::json::write_unreadable(out, &name, reason)?;
                }
                return out.flush();
            }
        };
        let language = self.language(entry);
        let (file, table) =
            (language.locate(&name, &parsed.text, &parsed.diagnostics), language.table());
        match self.output {
            Output::Errors | Output::ShortErrors => {
                parsed.write(out, &file, self.human(&io::stdout()))?;
            }
            Output::Json | Output::JsonWithTree => {
                let json = report::json::Json { table, explain: self.args.explain };
                json.write(
                    out,
                    &file,
                    &parsed.diagnostics,
                    &parsed.findings,
                    parsed.tree.as_ref(),
                )?;
            }
            Output::Tree | Output::Nothing => {
                if let Some(tree) = &parsed.tree {
                    if self.entries.len() > 1 {
                        writeln!(out, "==> {} <==", Escaped(&name))?;
                    }
                    report::tree::write(out, table, tree)?;
                    out.flush()?;
                }
                let mut errors = BufWriter::new(io::stderr().lock());
                parsed.write(&mut errors, &file, self.human(&io::stderr()))?;
                errors.flush()?;
            }
        }
        out.flush()
    }

    fn human(&self, stream: &impl IsTerminal) -> Human {
        let detail = match self.output {
            Output::ShortErrors => Detail::Short,
            _ if self.args.explain => Detail::Explained,
            _ => Detail::Source,
        };
        let max_errors = self.setup.max_errors;
        Human { palette: Palette::new(self.setup.color, stream), detail, max_errors }
    }

    fn summarize(&self, tally: &Tally) -> io::Result<()> {
        if self.output != Output::Errors {
            return Ok(());
        }
        let (errors, files) = (counted(tally.errors, "error"), counted(self.entries.len(), "file"));
        match (tally.errors, self.entries.len()) {
            // Scripts get silence, but a person wants to know that something was checked.
            (0, _) if tally.status == Status::Clean && io::stdout().is_terminal() => {
                writeln!(io::stdout(), "no errors in {files}")
            }
            (0, _) => Ok(()),
            (_, 1) => writeln!(io::stdout(), "{errors}"),
            _ => writeln!(io::stdout(), "{errors} in {} of {files}", tally.broken_files),
        }
    }
}

impl Parsed {
    fn is_clean(&self) -> bool {
        self.diagnostics.is_empty() && self.findings.is_empty()
    }

    fn errors(&self) -> usize {
        self.diagnostics.len() + self.findings.iter().filter(|it| !it.is_warning).count()
    }

    fn write(&self, out: &mut impl Write, file: &Located, human: Human) -> io::Result<()> {
        human.write(out, file, &self.diagnostics)?;
        human.write_findings(out, file, &self.findings)
    }
}

impl Tally {
    fn add(&mut self, result: &Result<Parsed, String>) {
        match result.as_ref().map(Parsed::errors) {
            Ok(0) => {}
            Ok(errors) => {
                self.status = self.status.max(Status::Errors);
                self.errors += errors;
                self.broken_files += 1;
            }
            Err(_) => self.status = Status::Failed,
        }
    }
}
