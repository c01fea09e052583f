//! The commands `check` and `parse`.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::Path;

use lrmend::Diagnostic;
use lrmend::rowan::GreenNode;

use crate::args::{BatchArgs, CheckArgs, CheckFormat, ParseArgs, ParseFormat};
use crate::batch::{Batch, File};
use crate::finding::Finding;
use crate::frontend::Frontend;
use crate::input;
use crate::report::{self, Detail, Escaped, Human, Located, Palette, counted};
use crate::setup::Setup;
use crate::status::{Failure, Status};

pub fn check(args: &CheckArgs, setup: &Setup) -> Result<Status, Failure> {
    let output = match args.format {
        CheckFormat::Human => Output::Errors,
        CheckFormat::Short => Output::ShortErrors,
        CheckFormat::Json => Output::Json,
    };
    run(&args.batch, output, args.explain, setup)
}

pub fn parse(args: &ParseArgs, setup: &Setup) -> Result<Status, Failure> {
    let output = match args.format {
        ParseFormat::Tree => Output::Tree,
        ParseFormat::Json => Output::JsonWithTree,
        ParseFormat::None => Output::Nothing,
    };
    run(&args.batch, output, args.explain, setup)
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
struct CheckedFile<'a> {
    language: &'a Frontend,
    /// Empty if no diagnostic needs it.
    text: String,
    diagnostics: Vec<Diagnostic>,
    findings: Vec<Finding>,
    /// Only if it is to be printed.
    tree: Option<GreenNode>,
}

struct Checker<'a> {
    batch: Batch<'a>,
    setup: &'a Setup,
    output: Output,
    explains: bool,
}

#[derive(Default)]
struct CheckTally {
    status: Status,
    errors: usize,
    broken_files: usize,
}

fn run(args: &BatchArgs, output: Output, explains: bool, setup: &Setup) -> Result<Status, Failure> {
    let checker = Checker { batch: Batch::new(args, setup)?, setup, output, explains };
    setup.with_stack(|| {
        let mut tally = CheckTally::default();
        let written = checker.run(&mut tally).and_then(|()| checker.summarize(&tally));
        tally.status.after(written)
    })
}

impl<'a> Checker<'a> {
    fn run(&'a self, tally: &mut CheckTally) -> io::Result<()> {
        // A waiting tree is large. Without one, the workers may run far past a slow file.
        let lead = if self.prints_trees() { 2 } else { 256 };
        let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
        self.batch.for_each(
            lead,
            |file| self.check(file),
            |path, result, progress| {
                tally.add(&result);
                let is_clean = result.as_ref().is_ok_and(CheckedFile::is_clean);
                if !is_clean || self.output == Output::Json || self.prints_trees() {
                    progress.hidden(|| self.print(&mut out, path, &result))?;
                }
                self.batch.release(path, 0, result);
                Ok(())
            },
        )
    }

    fn prints_trees(&self) -> bool {
        matches!(self.output, Output::Tree | Output::JsonWithTree)
    }

    fn check(&self, file: File<'a>) -> CheckedFile<'a> {
        let (path, language, text) = (file.path, file.language, &file.source.text);
        let (options, mut tree) = (self.setup.options_for(language), None);
        let needs_tree =
            self.prints_trees() || self.output == Output::Nothing || language.has_findings();
        let (mut diagnostics, mut findings) = if needs_tree {
            let parse = language.parse(path, text, &options);
            tree = self.prints_trees().then(|| parse.green().clone());
            let found = (parse.diagnostics().to_vec(), language.findings(Some(path), text, &parse));
            self.batch.release(path, text.len(), parse);
            found
        } else {
            let checked = language.check(path, text, &options);
            (checked.diagnostics, checked.findings.iter().map(Finding::from).collect())
        };
        file.suspect_encoding(&mut diagnostics, &mut findings);
        let mut parsed = CheckedFile { language, text: String::new(), diagnostics, findings, tree };
        if !parsed.is_clean() {
            parsed.text = file.source.text;
        }
        parsed
    }

    fn print(
        &self,
        out: &mut impl Write,
        path: &Path,
        result: &Result<CheckedFile, String>,
    ) -> io::Result<()> {
        let name = input::name(path);
        let parsed = match result {
            Ok(parsed) => parsed,
            Err(reason) => {
                Failure::unreadable(path, reason).report(self.setup.color);
                if matches!(self.output, Output::Json | Output::JsonWithTree) {
                    report::json::write_unreadable(out, &name, reason)?;
                }
                return out.flush();
            }
        };
        let language = parsed.language;
        let (file, table) =
            (language.locate(&name, &parsed.text, &parsed.diagnostics), language.table());
        match self.output {
            Output::Errors | Output::ShortErrors => {
                parsed.write(out, &file, self.human(&io::stdout()))?;
            }
            Output::Json | Output::JsonWithTree => {
                let json = report::json::Json { table, explain: self.explains };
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
                    if self.batch.len() > 1 {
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
            _ if self.explains => Detail::Explained,
            _ => Detail::Source,
        };
        let max_errors = self.setup.max_errors;
        Human { palette: Palette::new(self.setup.color, stream), detail, max_errors }
    }

    fn summarize(&self, tally: &CheckTally) -> io::Result<()> {
        if self.output != Output::Errors {
            return Ok(());
        }
        let (errors, files) = (counted(tally.errors, "error"), counted(self.batch.len(), "file"));
        match (tally.errors, self.batch.len()) {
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

impl CheckedFile<'_> {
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

impl CheckTally {
    fn add(&mut self, result: &Result<CheckedFile, String>) {
        match result.as_ref().map(CheckedFile::errors) {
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
