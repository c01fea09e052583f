//! Prints errors with their source lines, and keeps users' text from acting on a terminal.

mod block;
mod escape;
mod excerpt;
mod human;
#[cfg(feature = "commands")]
pub(crate) mod json;
#[cfg(feature = "commands")]
pub(crate) mod matches;
mod origin;
mod records;
mod snippet;
pub(crate) mod tree;

use std::collections::BTreeMap;
use std::env;
use std::fmt;
use std::io::IsTerminal;
use std::ops::Range;

use anstyle::{AnsiColor, Style};
#[cfg(feature = "commands")]
use clap::ColorChoice;
use lrmend::{ColumnUnit, LineIndex, Repair, TextRange, TextSize};

pub(crate) use escape::is_active;
pub use escape::{Escaped, EscapedLines, Quoted};
pub use human::{Detail, Human};
pub use origin::Origin;
pub use records::{DiagnosticRecord, Records, Remark};

/// A named text whose offsets can be shown as lines and columns.
pub struct Located<'a> {
    pub(crate) name: &'a str,
    text: &'a str,
    lines: LineIndex,
    /// Of the places where errors start.
    pub(crate) origins: BTreeMap<TextSize, Origin>,
}

/// A line and a column in characters, counted from 1. It prints as `3:14`.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    line: u32,
    column: u32,
}

impl<'a> Located<'a> {
    /// `name` is what messages call the text.
    pub fn new(name: &'a str, text: &'a str) -> Located<'a> {
        Located { name, text, lines: LineIndex::new(text), origins: BTreeMap::new() }
    }

    /// The line and the column of a byte offset.
    pub fn place(&self, offset: TextSize) -> Place {
        self.place_in(offset, ColumnUnit::Char)
    }

    /// A byte-order mark is no column.
    fn place_in(&self, offset: TextSize, unit: ColumnUnit) -> Place {
        let found = self.lines.line_column(offset, unit);
        let mark = match found.line == 0 && self.has_mark() {
            true => self.lines.line_column(TextSize::of('\u{feff}'), unit).column,
            false => 0,
        };
        Place { line: found.line + 1, column: found.column.saturating_sub(mark) + 1 }
    }

    /// The line of `place`, without its ending or a byte-order mark.
    fn line_range(&self, place: Place) -> TextRange {
        let range = self.lines.line_range(place.line - 1).unwrap_or_default();
        let mark = if self.has_mark() { TextSize::of('\u{feff}') } else { 0.into() };
        TextRange::new(range.start().max(mark), range.end())
    }

    fn has_mark(&self) -> bool {
        self.text.starts_with('\u{feff}')
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}

/// The styles for one stream. By default all are plain.
#[derive(Clone, Copy, Default)]
pub struct Palette {
    pub(crate) error: Style,
    pub(crate) warning: Style,
    pub(crate) strong: Style,
    pub(crate) gutter: Style,
    pub(crate) added: Style,
    pub(crate) removed: Style,
}

impl Palette {
    /// The styles that `choice` gives on `stream`.
    #[cfg(feature = "commands")]
    pub fn new(choice: ColorChoice, stream: &impl IsTerminal) -> Palette {
        let is_colored = match choice {
            ColorChoice::Always => true,
            ColorChoice::Never => false,
            ColorChoice::Auto => {
                stream.is_terminal()
                    && env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
                    && env::var_os("TERM").is_none_or(|value| value != "dumb")
            }
        };
        if is_colored { Palette::colored() } else { Palette::default() }
    }

    /// The styles for a terminal that shows colours.
    pub fn colored() -> Palette {
        Palette {
            error: AnsiColor::BrightRed.on_default().bold(),
            warning: AnsiColor::Yellow.on_default().bold(),
            strong: Style::new().bold(),
            gutter: AnsiColor::BrightBlue.on_default().bold(),
            added: AnsiColor::Green.on_default(),
            removed: AnsiColor::Red.on_default(),
        }
    }

    fn is_colored(&self) -> bool {
        !self.error.is_plain()
    }

    /// The word that starts a message, and its style.
    fn severity(&self, is_warning: bool) -> (&'static str, Style) {
        if is_warning { ("warning", self.warning) } else { ("error", self.error) }
    }
}

/// A lexer can report an error only with an edit, which may thus change nothing.
pub(crate) fn has_effect(text: &str, repair: &Repair) -> bool {
    repair.edits.iter().any(|edit| text.get(Range::<usize>::from(edit.range)) != Some(&edit.text))
}

/// "1 error", "2 errors".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
