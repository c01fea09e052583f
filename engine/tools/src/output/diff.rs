//! A unified diff, read off the edits. Comparing the two texts would be quadratic in their number.

use std::io::{self, Write};
use std::ops::Range;

use anstyle::Style;
use lrmend::{Edit, TextSize};

use crate::edits;
use crate::input::Source;
use crate::report::{EscapedLines, Palette};

/// Unchanged lines on each side of a change.
const CONTEXT: usize = 3;

pub struct Diff<'a> {
    pub source: &'a Source,
    pub palette: Palette,
    pub for_terminal: bool,
}

/// Replaces whole lines.
struct LineChange {
    old: Range<usize>,
    new: Vec<String>,
}

impl Diff<'_> {
    /// `name` is written as it is.
    pub fn write(&self, out: &mut impl Write, name: &str, edits: &[Edit]) -> io::Result<()> {
        let Palette { strong, gutter, added, removed, .. } = self.palette;
        let lines: Vec<&str> = split_lines(&self.source.text).collect();
        let changes = changes(&self.source.text, &lines, edits);
        if !changes.is_empty() {
            writeln!(out, "{strong}--- {name}{strong:#}\n{strong}+++ {name}{strong:#}")?;
        }
        // The lines that the hunks so far have removed and added.
        let (mut lost, mut gained) = (0, 0);
        for hunk in changes.chunk_by(|a, b| b.old.start - a.old.end <= 2 * CONTEXT) {
            let start = hunk[0].old.start.saturating_sub(CONTEXT);
            let end = lines.len().min(hunk[hunk.len() - 1].old.end + CONTEXT);
            let new_start = start + gained - lost;
            lost += hunk.iter().map(|change| change.old.len()).sum::<usize>();
            gained += hunk.iter().map(|change| change.new.len()).sum::<usize>();
            let (old, new) = (span(start..end), span(new_start..end + gained - lost));
            writeln!(out, "{gutter}@@ -{old} +{new} @@{gutter:#}")?;
            let mut next = start;
            for run in hunk.chunk_by(|a, b| a.old.end == b.old.start) {
                let old = run[0].old.start..run[run.len() - 1].old.end;
                self.write_lines(out, ' ', Style::new(), &lines[next..old.start])?;
                next = old.end;
                self.write_lines(out, '-', removed, &lines[old])?;
                run.iter().try_for_each(|change| self.write_lines(out, '+', added, &change.new))?;
            }
            self.write_lines(out, ' ', Style::new(), &lines[next..end])?;
        }
        Ok(())
    }

    fn write_lines(
        &self,
        out: &mut impl Write,
        sign: char,
        style: Style,
        lines: &[impl AsRef<str>],
    ) -> io::Result<()> {
        for line in lines.iter().map(AsRef::as_ref) {
            write!(out, "{style}{sign}")?;
            if self.for_terminal {
                write!(out, "{}", EscapedLines(line.lines().next().unwrap_or_default()))?;
            } else {
                out.write_all(&self.source.encode_for_diff(line.trim_end_matches('\n')))?;
            }
            writeln!(out, "{style:#}")?;
            if !line.ends_with('\n') {
                writeln!(out, "\\ No newline at end of file")?;
            }
        }
        Ok(())
    }
}

fn changes(text: &str, lines: &[&str], edits: &[Edit]) -> Vec<LineChange> {
    let mut starts = vec![0];
    for line in lines {
        starts.push(starts[starts.len() - 1] + line.len());
    }
    // The end of the file counts as part of the last line.
    let line_of = |offset: TextSize| {
        starts[1..lines.len().max(1)].partition_point(|&start| start <= offset.into())
    };
    let share_line = |a: &Edit, b: &Edit| line_of(a.range.end()) == line_of(b.range.start());
    let change = |edits: &[Edit]| {
        let last = line_of(edits[edits.len() - 1].range.end());
        let mut old = line_of(edits[0].range.start())..lines.len().min(last + 1);
        let text = edits::apply(text, starts[old.start]..starts[old.end], edits);
        let new: Vec<&str> = split_lines(&text).collect();
        let mut new = &new[..];
        // Adding or removing whole lines leaves their neighbours as they were.
        while !old.is_empty() && new.first() == Some(&lines[old.start]) {
            (old.start, new) = (old.start + 1, &new[1..]);
        }
        while !old.is_empty() && new.last() == Some(&lines[old.end - 1]) {
            (old.end, new) = (old.end - 1, &new[..new.len() - 1]);
        }
        LineChange { old, new: new.iter().map(|&line| line.to_owned()).collect() }
    };
    edits.chunk_by(share_line).map(change).collect()
}

/// Only LF ends a line here, as for `patch`.
fn split_lines(text: &str) -> impl Iterator<Item = &str> {
    text.split_inclusive('\n')
}

/// An empty span is named by the line before it.
fn span(lines: Range<usize>) -> String {
    format!("{},{}", lines.start + usize::from(!lines.is_empty()), lines.len())
}
