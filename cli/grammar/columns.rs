//! Lines up rows of cells.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use lrmend_tools::report::Escaped;

const GAP: usize = 2;

/// The width of each column. Rows are made once to be measured and again to be written, so that a
/// long output is never held in memory.
pub struct Columns(Vec<usize>);

impl Columns {
    pub fn measure(rows: impl Iterator<Item = Vec<String>>) -> Columns {
        let mut widths = Vec::new();
        for row in rows {
            widths.resize(widths.len().max(row.len()), 0);
            for (width, cell) in widths.iter_mut().zip(row) {
                *width = Escaped(&cell).to_string().width().max(*width);
            }
        }
        Columns(widths)
    }

    /// Where the column with this index starts.
    pub fn offset(&self, column: usize) -> usize {
        self.0.iter().take(column).map(|width| width + GAP).sum()
    }

    pub fn write(&self, out: &mut impl Write, row: &[String]) -> io::Result<()> {
        let mut line = String::new();
        for (cell, width) in row.iter().zip(&self.0) {
            let cell = Escaped(cell).to_string();
            line += &cell;
            line += &" ".repeat(width + GAP - cell.width());
        }
        writeln!(out, "{}", line.trim_end())
    }
}
