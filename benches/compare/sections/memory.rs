//! Peak memory on one very large file, against tree-sitter-c.

use crate::Result;
use crate::child::{self, Task};
use crate::corpus::Corpus;
use crate::markdown::{self, megabytes, ratio};

const TASKS: [(&str, Task); 4] = [
    ("lrmend `parse`", Task::Parse),
    ("lrmend `Document`, ready for edits", Task::Document),
    ("lrmend `check`, with no tree", Task::Check),
    ("Reading the file and no more", Task::Read),
];

pub fn run(corpus: &Corpus, seed: u64) -> Result<()> {
    let file = corpus.file("SQLite", "sqlite3.c")?;
    let peak = |task| Result::Ok(child::run(task, &file.path, seed)?[0].peak);
    let theirs = peak(Task::TreeSitter)?;
    let row = |name: &str, peak| [name.to_owned(), megabytes(peak), ratio(theirs, peak)];
    let mut rows = vec![row("tree-sitter", theirs)];
    for (name, task) in TASKS {
        rows.push(row(name, peak(task)?));
    }

    markdown::heading("Memory");
    markdown::paragraph(&format!(
        "The peak resident size of a process that reads the raw `sqlite3.c` ({}) and parses it once.",
        megabytes(file.text.len() as f64)
    ));
    markdown::table(["Work", "Peak", "Ratio"], rows);
    Ok(())
}
