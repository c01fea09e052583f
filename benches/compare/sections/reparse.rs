//! The time from a key to a new tree, against tree-sitter-c, and memory over a long session.

use std::ops::Range;

use lrmend::{Document, Edit};
use lrmend_c11::C;
use tree_sitter::{InputEdit, Point};

use crate::Result;
use crate::c::{TreeSitter, line_of, line_start, typing};
use crate::child::{self, EDITS_PER_READING, Task};
use crate::corpus::{Corpus, File};
use crate::markdown::{self, megabytes, milliseconds, ratio};
use crate::random::Random;
use crate::timing::{percentile, timed};

/// The project, the file and the number of statements. tree-sitter is slow on the large file.
const SESSIONS: [(&str, &str, usize); 2] = [("Lua", "lparser.c", 40), ("SQLite", "sqlite3.c", 12)];

pub fn run(corpus: &Corpus, seed: u64) -> Result<()> {
    markdown::heading("Reparse");
    markdown::paragraph(
        "Statements are typed key by key into functions, so most texts on the way are broken. \
         lrmend's time is `Document::edit_in_place`, which also makes the new text and the diagnostics. \
         tree-sitter's is `Tree::edit` and `Parser::parse`. Both drop the old tree.",
    );
    let (mut rows, mut random) = (Vec::new(), Random::new(seed));
    for (project, name, statements) in SESSIONS {
        let text = &corpus.file(project, name)?.text;
        let keys = typing::typed(&typing::places(text), statements, &mut random);
        let (ours, theirs) = time_keys(text, &keys)?;
        for (statistic, percent) in [("median", 50), ("99th percentile", 99)] {
            let (ours, theirs) = (percentile(&ours, percent), percentile(&theirs, percent));
            rows.push([
                format!("`{name}`, {statistic}"),
                megabytes(text.len() as f64),
                keys.len().to_string(),
                milliseconds(ours),
                milliseconds(theirs),
                ratio(theirs, ours),
            ]);
        }
    }
    markdown::table(["File", "Size", "Keys", "lrmend", "tree-sitter", "Ratio"], rows);
    long_session(corpus.file("Lua", "lparser.c")?, seed)
}

/// Each key's time in lrmend and in tree-sitter.
fn time_keys(text: &str, keys: &[Edit]) -> Result<(Vec<f64>, Vec<f64>)> {
    let mut document = Document::new(C::new(), text);
    let mut tree_sitter = TreeSitter::new();
    let (mut tree, mut text) = (tree_sitter.parse(text, None), text.to_owned());
    let (mut ours, mut theirs) = (Vec::new(), Vec::new());
    for key in keys {
        let (edited, seconds) = timed(|| document.edit_in_place(std::slice::from_ref(key)));
        edited?;
        ours.push(seconds);

        let change = apply_key(&mut text, key);
        let reparse = || {
            tree.edit(&change);
            tree = tree_sitter.parse(&text, Some(&tree));
        };
        theirs.push(timed(reparse).1);
    }
    if *document.parse() != lrmend_c11::parse(&text) {
        return Err("the edited document differs from a fresh parse".into());
    }
    Ok((ours, theirs))
}

/// Edits the text, and describes the edit for tree-sitter.
fn apply_key(text: &mut String, key: &Edit) -> InputEdit {
    let point = |text: &str, at| Point::new(line_of(text, at), at - line_start(text, at));
    let Range { start: start_byte, end: old_end_byte } = key.range.into();
    let (start_position, old_end_position) = (point(text, start_byte), point(text, old_end_byte));
    text.replace_range(start_byte..old_end_byte, &key.text);
    let new_end_byte = start_byte + key.text.len();
    let new_end_position = point(text, new_end_byte);
    InputEdit {
        start_byte,
        old_end_byte,
        new_end_byte,
        start_position,
        old_end_position,
        new_end_position,
    }
}

fn long_session(file: &File, seed: u64) -> Result<()> {
    markdown::paragraph(&format!(
        "One `Document` of `lparser.c` in a process of its own. Statements with new names are pasted \
         and cut again. One in {} is typed and erased key by key.",
        typing::PASTED_PER_TYPED
    ));
    let readings = child::run(Task::Edit, &file.path, seed)?;
    let rows = readings.iter().zip(1..).map(|(reading, number)| {
        [
            (number * EDITS_PER_READING).to_string(),
            megabytes(reading.current),
            milliseconds(reading.seconds / EDITS_PER_READING as f64),
        ]
    });
    markdown::table(["Edits", "Resident", "Mean time of an edit"], rows);
    Ok(())
}
