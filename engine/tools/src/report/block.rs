//! One error in full: the message, the source and notes.

use std::io::{self, Write};

use super::snippet::{self, Mark};
use super::{Escaped, Located, Palette};
use crate::finding::Finding;

pub struct Block<'a> {
    pub is_warning: bool,
    pub message: &'a str,
    pub marks: Vec<Mark<'a>>,
    /// Titles with their lines. One with no lines is left out.
    pub notes: Vec<(&'a str, Vec<String>)>,
}

impl<'a> Block<'a> {
    pub fn of_finding(finding: &'a Finding) -> Block<'a> {
        let mark = |range, label| Mark { range, is_primary: range == finding.range, label };
        let labelled = finding.labels.iter().map(|(range, label)| mark(*range, label));
        let help = finding.help.iter().flat_map(|help| help.lines()).map(String::from).collect();
        Block {
            is_warning: finding.is_warning,
            message: &finding.message,
            marks: labelled.chain([mark(finding.range, "")]).collect(),
            notes: vec![("help", help)],
        }
    }

    pub fn write(self, out: &mut impl Write, file: &Located, palette: Palette) -> io::Result<()> {
        let ((severity, style), strong) = (palette.severity(self.is_warning), palette.strong);
        writeln!(out, "{style}{severity}{style:#}{strong}: {}{strong:#}", Escaped(self.message))?;
        snippet::write(out, file, self.marks, self.is_warning, palette)?;
        for (title, lines) in &self.notes {
            let Some((first, rest)) = lines.split_first() else { continue };
            writeln!(out, "  {strong}{title}{strong:#}: {}", Escaped(first))?;
            for line in rest {
                let indent = if line.is_empty() { 0 } else { "  : ".len() + title.len() };
                writeln!(out, "{:indent$}{}", "", Escaped(line))?;
            }
        }
        writeln!(out)
    }
}
