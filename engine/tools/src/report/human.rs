//! Errors for people to read.

use std::io::{self, Write};

use lrmend::{Diagnostic, Repair, TextRange};

use super::block::Block;
use super::snippet::Mark;
use super::{Escaped, Located, Palette, counted, has_effect};
use crate::finding::Finding;

/// Writes errors for people to read.
#[derive(Clone, Copy)]
pub struct Human {
    pub(crate) palette: Palette,
    pub(crate) detail: Detail,
    pub(crate) max_errors: usize,
}

/// How much to say of each error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Detail {
    /// One line: the place and the message.
    Short,
    /// One line: the place and what the repair did.
    Repaired,
    /// One line: the place, the message, and the guess that `fix` did not apply.
    Unrepaired,
    /// The message, the source line and the fix.
    Source,
    /// That, and the state of the parser.
    Explained,
}

impl Human {
    /// A writer that shows every error.
    pub fn new(palette: Palette, detail: Detail) -> Human {
        Human { palette, detail, max_errors: usize::MAX }
    }

    /// Writes syntax errors.
    pub fn write(
        &self,
        out: &mut impl Write,
        file: &Located,
        diagnostics: &[Diagnostic],
    ) -> io::Result<()> {
        for diagnostic in diagnostics.iter().take(self.max_errors) {
            match self.detail {
                Detail::Short | Detail::Repaired | Detail::Unrepaired => {
                    self.write_line(out, file, diagnostic)?
                }
                Detail::Source | Detail::Explained => self.write_block(out, file, diagnostic)?,
            }
        }
        self.note_hidden(out, file, diagnostics.len(), "more error")
    }

    /// Writes other errors and warnings.
    pub fn write_findings(
        &self,
        out: &mut impl Write,
        file: &Located,
        findings: &[Finding],
    ) -> io::Result<()> {
        for it in findings.iter().take(self.max_errors) {
            if let Detail::Short | Detail::Repaired | Detail::Unrepaired = self.detail {
                self.start_line(out, file, it.range, it.is_warning, &it.message)?;
                writeln!(out)?;
            } else {
                Block::of_finding(it).write(out, file, self.palette)?;
            }
        }
        self.note_hidden(out, file, findings.len(), "more message")
    }

    fn note_hidden(
        &self,
        out: &mut impl Write,
        file: &Located,
        count: usize,
        noun: &str,
    ) -> io::Result<()> {
        if count <= self.max_errors {
            return Ok(());
        }
        let (name, hidden) = (Escaped(file.name), counted(count - self.max_errors, noun));
        writeln!(out, "{name}: note: {hidden} not shown; --max-errors 0 shows all")
    }

    fn start_line(
        &self,
        out: &mut impl Write,
        file: &Located,
        range: TextRange,
        is_warning: bool,
        message: &str,
    ) -> io::Result<()> {
        let (severity, style) = self.palette.severity(is_warning);
        let (name, place, strong) =
            (Escaped(file.name), file.place(range.start()), self.palette.strong);
        write!(
            out,
            "{strong}{name}:{place}:{strong:#} {style}{severity}{style:#}: {}",
            Escaped(message)
        )
    }

    fn write_line(&self, out: &mut impl Write, file: &Located, it: &Diagnostic) -> io::Result<()> {
        self.start_line(out, file, it.range, false, &it.message)?;
        if let Some(origin) = file.origins.get(&it.range.start()) {
            write!(out, " (from {})", Escaped(&origin.to_string()))?;
        }
        let description = Escaped(&it.repair.description);
        match self.detail {
            Detail::Repaired if it.repair.edits.is_empty() => writeln!(out, " (no fix)"),
            Detail::Unrepaired if !has_effect(file.text, &it.repair) => {
                writeln!(out, " (no fix)")
            }
            Detail::Repaired => writeln!(out, " (fix: {description}) {}", certainty(&it.repair)),
            Detail::Unrepaired => writeln!(out, " (not fixed; --guess would {description})"),
            _ => writeln!(out),
        }
    }

    fn write_block(&self, out: &mut impl Write, file: &Located, it: &Diagnostic) -> io::Result<()> {
        let help = match &*it.repair.description {
            "" => String::new(),
            advice if !has_effect(file.text, &it.repair) => {
                format!("help: {advice}")
            }
            description => format!("help: {description} {}", certainty(&it.repair)),
        };
        let mut marks = vec![Mark { range: it.range, is_primary: true, label: &help }];
        marks.extend(it.related.iter().map(|related| Mark {
            range: related.range,
            is_primary: false,
            label: &related.message,
        }));
        let origin = file.origins.get(&it.range.start());
        let mut notes = vec![("note", origin.iter().map(|it| format!("from {it}")).collect())];
        if self.detail == Detail::Explained {
            notes.extend(explanation(file, it));
        }
        Block { is_warning: false, message: &it.message, marks, notes }.write(
            out,
            file,
            self.palette,
        )
    }
}

fn certainty(repair: &Repair) -> &'static str {
    if repair.is_sure { "[sure]" } else { "[guessed]" }
}

fn explanation(file: &Located, it: &Diagnostic) -> Vec<(&'static str, Vec<String>)> {
    let stack = it.stack.iter().map(|it| format!("{} at {}", it.label, file.place(it.start)));
    let percent = |it: &Repair| format!("{:.0}%", 100.0 * it.confidence());
    let other = |it: &Repair| format!("{} ({})", it.description, percent(it));
    vec![
        ("confidence", Vec::from_iter((!it.repair.edits.is_empty()).then(|| percent(&it.repair)))),
        ("expected", it.expected.chunks(12).map(|line| line.join(", ")).collect()),
        ("stack", stack.collect()),
        ("items", it.items.clone()),
        ("other fixes", it.alternatives.iter().map(other).collect()),
    ]
}
