//! Errors for people to read.

use std::io::{self, Write};

use lrmend::Diagnostic;

use super::block::Block;
use super::snippet::Mark;
use super::{Escaped, Located, Palette, counted};

pub struct Human {
    pub palette: Palette,
    pub detail: Detail,
    pub max_errors: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    /// One line: the place and the message.
    Short,
    /// One line: the place and what the repair did.
    Repaired,
    /// The message, the source line and the fix.
    Source,
    /// That, and the state of the parser.
    Explained,
}

impl Human {
    pub fn write(
        &self,
        out: &mut impl Write,
        file: &Located,
        diagnostics: &[Diagnostic],
    ) -> io::Result<()> {
        let limit = self.max_errors;
        for diagnostic in diagnostics.iter().take(limit) {
            match self.detail {
                Detail::Short | Detail::Repaired => self.write_line(out, file, diagnostic)?,
                Detail::Source | Detail::Explained => self.write_block(out, file, diagnostic)?,
            }
        }
        if diagnostics.len() > limit {
            let (name, hidden) =
                (Escaped(file.name), counted(diagnostics.len() - limit, "more error"));
            writeln!(out, "{name}: note: {hidden} not shown; --max-errors 0 shows all")?;
        }
        Ok(())
    }

    fn write_line(&self, out: &mut impl Write, file: &Located, it: &Diagnostic) -> io::Result<()> {
        let Palette { error, strong, .. } = self.palette;
        let (name, place) = (Escaped(file.name), file.place(it.range.start()));
        let message = Escaped(&it.message);
        write!(out, "{strong}{name}:{place}:{strong:#} {error}error{error:#}: {message}")?;
        match self.detail {
            Detail::Repaired if it.repair.edits.is_empty() => writeln!(out, " (no fix)"),
            Detail::Repaired => writeln!(out, " (fix: {})", Escaped(&it.repair.description)),
            _ => writeln!(out),
        }
    }

    fn write_block(&self, out: &mut impl Write, file: &Located, it: &Diagnostic) -> io::Result<()> {
        let Palette { error: style, gutter, .. } = self.palette;
        let help = match &*it.repair.description {
            "" => String::new(),
            description => format!("help: {description}"),
        };
        let mut marks = vec![Mark { range: it.range, symbol: "^", style, label: &help }];
        marks.extend(it.related.iter().map(|related| Mark {
            range: related.range,
            symbol: "-",
            style: gutter,
            label: &related.message,
        }));
        let notes =
            if self.detail == Detail::Explained { explanation(file, it) } else { Vec::new() };
        let (message, start) = (&it.message, it.range.start());
        Block { severity: "error", style, message, start, marks, notes }.write(
            out,
            file,
            self.palette,
        )
    }
}

fn explanation(file: &Located, it: &Diagnostic) -> Vec<(&'static str, Vec<String>)> {
    let stack = it.stack.iter().map(|it| format!("{} at {}", it.label, file.place(it.start)));
    vec![
        ("expected", it.expected.chunks(12).map(|line| line.join(", ")).collect()),
        ("stack", stack.collect()),
        ("items", it.items.clone()),
        ("other fixes", it.alternatives.iter().map(|it| it.description.clone()).collect()),
    ]
}
