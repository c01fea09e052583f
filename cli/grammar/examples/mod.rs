//! `lrmend grammar test`: compares example texts with their expected trees and errors.

mod file;
mod outcome;

use std::io::{self, Write};
use std::ops::Range;
use std::path::{Path, PathBuf};

use lrmend::{Edit, Options, Table, TextRange};
use lrmend_tools::input::{self, Exclusions};
use lrmend_tools::report::{Escaped, EscapedLines, Located, counted};
use lrmend_tools::{Failure, Status};
use similar::TextDiff;

use crate::reader::Reader;
use file::Example;

/// Of the files that are read in a folder.
const EXTENSION: &str = "txt";

pub struct Runner<'r> {
    pub table: &'r Table,
    pub options: &'r Options,
    pub reader: Reader,
    /// Rewrites what is expected instead of failing.
    pub updates: bool,
}

#[derive(Default)]
struct ExampleTally {
    examples: usize,
    differing: usize,
    /// It is printed once all files are done with, so a closed pipe stops no update.
    report: String,
}

impl Runner<'_> {
    pub fn run(&self, paths: &[PathBuf], color: clap::ColorChoice) -> Result<Status, Failure> {
        let is_wanted = |path: &Path| path.extension().is_some_and(|it| it == EXTENSION);
        let entries = input::expand(paths, &Exclusions::default(), is_wanted);
        if entries.is_empty() {
            return Err(Failure::Message(format!("found no file with the extension {EXTENSION}")));
        }
        let (mut tally, mut status) = (ExampleTally::default(), Status::Clean);
        for entry in entries {
            let result = match &entry.problem {
                Some(problem) => Err(Failure::unreadable(&entry.path, problem)),
                None => self.run_file(&entry.path, &mut tally),
            };
            status = status.max(result.map_or_else(|it| it.report(color), |()| Status::Clean));
        }
        let ExampleTally { examples, differing, report } = tally;
        let verdict = match differing {
            0 => format!("{} passed", counted(examples, "example")),
            _ if self.updates => format!("updated {differing} of {}", counted(examples, "example")),
            _ => {
                status = status.max(Status::Errors);
                format!(
                    "{differing} of {} failed; --update accepts what was found",
                    counted(examples, "example")
                )
            }
        };
        status.after(writeln!(io::stdout(), "{report}{verdict}"))
    }

    fn run_file(&self, path: &Path, tally: &mut ExampleTally) -> Result<(), Failure> {
        let source = self.reader.read(path, self.options.max_input)?;
        let (name, text) = (input::name(path), &*source.text);
        let examples = file::examples(text);
        if examples.is_empty() {
            return Err(Failure::unreadable(
                path,
                "it has no example, which starts with a line `=== NAME`",
            ));
        }
        let (located, mut edits, mut report) =
            (Located::new(&name, text), Vec::new(), String::new());
        for example in &examples {
            let input = with_line_feeds(&text[example.text.clone()]);
            let found = outcome::describe(
                self.table,
                &input,
                &lrmend::parse_with(self.table, &input, self.options),
            );
            let expected = with_line_feeds(&text[example.expected.clone().unwrap_or_default()]);
            let place = located.place((example.start as u32).into());
            // It may be more of the text, which an update must not overwrite.
            if expected.trim_start().starts_with(|first| first != '(') {
                let advice = "if the text has a line of `-`, use more `=` and `-` round it";
                return Err(Failure::Message(format!(
                    "{name}:{place}: no tree follows the divider; {advice}"
                )));
            }
            if !outcome::agree(&expected, &found) {
                report += &format!(
                    "{}:{place}: {}\n{}\n",
                    Escaped(&name),
                    Escaped(example.name),
                    diff(&expected, &found)
                );
                edits.push(update(text, example, &found));
            }
        }
        if self.updates && !edits.is_empty() {
            source.write(path, &edits).map_err(|error| Failure::unwritable(path, &error))?;
        }
        tally.examples += examples.len();
        tally.differing += edits.len();
        tally.report += &report;
        Ok(())
    }
}

/// An example means the same however a checkout ends its lines.
fn with_line_feeds(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

fn diff(expected: &str, found: &str) -> String {
    let lines = expected.trim().lines().map(|line| [line, "\n"].concat()).collect::<String>();
    let diff = TextDiff::from_lines(&*lines, found);
    EscapedLines(&diff.unified_diff().header("expected", "found").to_string()).to_string()
}

/// Leaves the example's name and text as they are.
fn update(file: &str, example: &Example, found: &str) -> Edit {
    let Range { start, end } =
        example.expected.clone().unwrap_or(example.text.end..example.text.end);
    let mut text = String::from(if file[..start].ends_with(['\n', '\r']) { "" } else { "\n" });
    if example.expected.is_none() {
        text += &format!("{}\n", "-".repeat(example.fence));
    }
    text.extend([found, if end < file.len() { "\n" } else { "" }]);
    let range = TextRange::new((start as u32).into(), (end as u32).into());
    Edit { range, text: text.replace('\n', file::line_end(file)) }
}
