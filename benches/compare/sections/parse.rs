//! Whole valid files, against tree-sitter-c.

use crate::Result;
use crate::c::TreeSitter;
use crate::corpus::{Corpus, File};
use crate::markdown::{self, figure, megabytes, ratio, share};
use crate::timing::race;

const ROUNDS: usize = 3;

/// For lrmend and for tree-sitter.
struct Measured {
    bytes: usize,
    seconds: [f64; 2],
    is_clean: [bool; 2],
}

pub fn run(corpus: &Corpus) -> Result<()> {
    markdown::heading("Full parse");
    markdown::paragraph(&format!(
        "Each tree is built and dropped, on one thread. A file's time is the median of {ROUNDS} \
         rounds. The files are valid, so a clean one is one with no false error. Raw files are read \
         with no headers; preprocessed ones are the output of `cc -E -P`. lrmend allocates with \
         mimalloc, as its binary does, and tree-sitter with the system's `malloc`."
    ));
    let projects = corpus.projects.iter();
    print_table("Raw", projects.clone().map(|it| (it.name, &it.raw[..])));
    print_table("Preprocessed", projects.map(|it| (it.name, &it.preprocessed[..])));
    Ok(())
}

fn print_table<'a>(title: &str, projects: impl Iterator<Item = (&'a str, &'a [File])>) {
    let (mut rows, mut all, mut tree_sitter) = (Vec::new(), Vec::new(), TreeSitter::new());
    for (name, files) in projects.filter(|(_, files)| !files.is_empty()) {
        let first = all.len();
        all.extend(files.iter().map(|file| measure(&file.text, &mut tree_sitter)));
        rows.push(row(name, &all[first..]));
    }
    rows.push(row("**All**", &all));
    let header = [
        title,
        "Files",
        "Size",
        "lrmend MB/s",
        "tree-sitter MB/s",
        "Ratio",
        "lrmend clean",
        "tree-sitter clean",
    ];
    markdown::table(header, rows);
}

fn measure(text: &str, tree_sitter: &mut TreeSitter) -> Measured {
    let (mut ours, mut theirs) = (false, false);
    let mut run_lrmend = || ours = lrmend_c11::parse(text).diagnostics().is_empty();
    let mut run_tree_sitter = || theirs = !tree_sitter.parse(text, None).root_node().has_error();
    let seconds = race(ROUNDS, [&mut run_lrmend, &mut run_tree_sitter]);
    Measured { bytes: text.len(), seconds, is_clean: [ours, theirs] }
}

fn row(name: &str, files: &[Measured]) -> [String; 8] {
    let bytes = files.iter().map(|file| file.bytes).sum::<usize>() as f64;
    let [ours, theirs] =
        [0, 1].map(|parser| files.iter().map(|it| it.seconds[parser]).sum::<f64>());
    [
        name.to_owned(),
        files.len().to_string(),
        megabytes(bytes),
        figure(bytes / 1e6 / ours),
        figure(bytes / 1e6 / theirs),
        ratio(theirs, ours),
        share(files.iter().map(|file| file.is_clean[0])),
        share(files.iter().map(|file| file.is_clean[1])),
    ]
}
