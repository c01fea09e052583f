//! One error as rustc lays it out: the message, the place, the source and notes.

use std::io::{self, Write};

use anstyle::Style;
use lrmend::TextSize;

use super::snippet::{self, Mark};
use super::{Escaped, Located, Palette};

pub struct Block<'a> {
    /// "error" or "warning".
    pub severity: &'a str,
    pub style: Style,
    pub message: &'a str,
    pub start: TextSize,
    pub marks: Vec<Mark<'a>>,
    /// Titles with their lines. One with no lines is left out.
    pub notes: Vec<(&'a str, Vec<String>)>,
}

impl Block<'_> {
    pub fn write(
        mut self,
        out: &mut impl Write,
        file: &Located,
        palette: Palette,
    ) -> io::Result<()> {
        let Palette { strong, gutter, .. } = palette;
        let Block { severity, style, .. } = self;
        self.marks.sort_by_key(|mark| mark.range.start());
        let last = self.marks.last().map_or(self.start, |mark| mark.range.start());
        let width = file.place(last).line.ilog10() as usize + 1;

        writeln!(out, "{style}{severity}{style:#}{strong}: {}{strong:#}", Escaped(self.message))?;
        let (name, place) = (Escaped(file.name), file.place(self.start));
        writeln!(out, "{:width$}{gutter}-->{gutter:#} {name}:{place}", "")?;
        snippet::write(out, file, &self.marks, width, palette)?;
        for (title, lines) in &self.notes {
            let Some((first, rest)) = lines.split_first() else { continue };
            write!(out, "{:width$} {gutter}={gutter:#} {strong}{title}{strong:#}: ", "")?;
            writeln!(out, "{}", Escaped(first))?;
            for line in rest {
                let indent = width + " = ".len() + title.len() + ": ".len();
                writeln!(
                    out,
                    "{:1$}{2}",
                    "",
                    if line.is_empty() { 0 } else { indent },
                    Escaped(line)
                )?;
            }
        }
        writeln!(out)
    }
}
