//! `lrmend check` and `lrmend parse`.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::num::NonZeroUsize;

use clap::ColorChoice;
use lrmend::Diagnostic;
use lrmend::rowan::GreenNode;

use crate::args::{BatchArgs, CheckArgs, CheckFormat, ParseArgs, ParseFormat};
use crate::input::{self, Entry};
use crate::language::Setup;
use crate::ordered::{self, Schedule};
use crate::progress::Progress;
use crate::report::{self, Detail, Escaped, Human, Located, Palette, counted};
use crate::status::{Failure, Status};

pub fn check(args: CheckArgs, color: ColorChoice) -> Result<Status, Failure> {
    let output = match args.format {
        CheckFormat::Human => Output::Errors,
        CheckFormat::Short => Output::ShortErrors,
        CheckFormat::Json => Output::Json,
    };
    run(&args.batch, output, color)
}

pub fn parse(args: ParseArgs, color: ColorChoice) -> Result<Status, Failure> {
    let output = match args.format {
        ParseFormat::Tree => Output::Tree,
        ParseFormat::Json => Output::JsonWithTree,
        ParseFormat::None => Output::Nothing,
    };
    run(&args.batch, output, color)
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
struct Parsed {
    /// Empty if no diagnostic needs it.
    text: String,
    diagnostics: Vec<Diagnostic>,
    /// Only if it is to be printed.
    tree: Option<GreenNode>,
}

struct Batch<'a> {
    args: &'a BatchArgs,
    setup: &'a Setup,
    entries: &'a [Entry],
    output: Output,
    color: ColorChoice,
}

#[derive(Default)]
struct Tally {
    status: Status,
    errors: usize,
    broken_files: usize,
}

fn run(args: &BatchArgs, output: Output, color: ColorChoice) -> Result<Status, Failure> {
    let setup = Setup::new(&args.language, color)?;
    let extensions = extensions(args);
    let threads = threads(args);
    let entries = input::expand(&args.paths, &extensions);
    if entries.is_empty() {
        let extensions = extensions.join(", ");
        let message = format!("found no file with the extension {extensions}; see --extension");
        return Err(Failure::Message(message));
    }
    let batch = Batch { args, setup: &setup, entries: &entries, output, color };
    setup.with_stack(|| {
        let mut tally = Tally::default();
        let written = batch.run(threads, &mut tally).and_then(|()| batch.summarize(&tally));
        tally.status.after(written)
    })
}

fn extensions(args: &BatchArgs) -> Vec<String> {
    match &args.language.grammar {
        _ if !args.extensions.is_empty() => args.extensions.clone(),
        Some(path) => vec![path.file_stem().unwrap_or_default().to_string_lossy().into_owned()],
        None => ["c", "h", "i"].map(String::from).into(),
    }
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
            let is_clean = result.as_ref().is_ok_and(|it| it.diagnostics.is_empty());
            if !is_clean || self.output == Output::Json || self.prints_trees() {
                progress.hidden(|| self.print(&mut out, entry, &result))?;
            }
            progress.advance();
            self.release(entry, 0, result);
            Ok(())
        };
        ordered::for_each(self.entries, &schedule, |entry| self.read(entry), deliver)
    }

    fn prints_trees(&self) -> bool {
        matches!(self.output, Output::Tree | Output::JsonWithTree)
    }

    fn read(&self, entry: &Entry) -> Result<Parsed, String> {
        if let Some(problem) = &entry.problem {
            return Err(problem.clone());
        }
        let text = input::read(&entry.path, self.setup.options.max_input)?.text;
        let (diagnostics, tree) = if self.prints_trees() || self.output == Output::Nothing {
            let parse = self.setup.parse(&text);
            let tree = self.prints_trees().then(|| parse.green().clone());
            let diagnostics = parse.diagnostics().to_vec();
            self.release(entry, text.len(), parse);
            (diagnostics, tree)
        } else {
            (self.setup.check(&text), None)
        };
        let text = if diagnostics.is_empty() { String::new() } else { text };
        Ok(Parsed { text, diagnostics, tree })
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
                Failure::Message(format!("cannot read {name}: {reason}")).report(self.color);
                if matches!(self.output, Output::Json | Output::JsonWithTree) {
                    report::json::write_unreadable(out, &name, reason)?;
                }
                return out.flush();
            }
        };
        let (file, table) = (Located::new(&name, &parsed.text), self.setup.table());
        match self.output {
            Output::Errors | Output::ShortErrors => {
                self.human(&io::stdout()).write(out, &file, &parsed.diagnostics)?;
            }
            Output::Json | Output::JsonWithTree => {
                let json = report::json::Json { table, explain: self.args.explain };
                json.write(out, &file, &parsed.diagnostics, parsed.tree.as_ref())?;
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
                self.human(&io::stderr()).write(&mut errors, &file, &parsed.diagnostics)?;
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
        let max_errors = self.args.shown.limit();
        Human { palette: Palette::new(self.color, stream), detail, max_errors }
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

impl Tally {
    fn add(&mut self, result: &Result<Parsed, String>) {
        match result {
            Ok(parsed) if parsed.diagnostics.is_empty() => {}
            Ok(parsed) => {
                self.status = self.status.max(Status::Errors);
                self.errors += parsed.diagnostics.len();
                self.broken_files += 1;
            }
            Err(_) => self.status = Status::Failed,
        }
    }
}
