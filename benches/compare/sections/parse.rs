//! Whole valid files, against tree-sitter.

use lrmend::Parse;
use lrmend_c11::C;

use crate::Result;
use crate::c::TreeSitter;
use crate::corpus::{Corpus, File};
use crate::debian;
use crate::markdown::{self, figure, megabytes, ratio, share};
use crate::timing::race;

const ROUNDS: usize = 3;
const METHOD: &str = "Each tree is built and dropped, on one thread. A clean file has no error.";

/// For lrmend and for tree-sitter.
struct Measured {
    bytes: usize,
    seconds: [f64; 2],
    is_clean: [bool; 2],
}

pub fn large() -> Result<()> {
    let (mut rows, mut all) = (Vec::new(), Vec::new());
    for package in debian::C.packages {
        let files = debian::C.files_of(package)?;
        let measured = measure(&files, 1, parse_c, TreeSitter::new());
        rows.push(row(package.project, &measured));
        all.extend(measured);
    }
    rows.push(row("**All**", &all));
    markdown::heading("Large C projects");
    markdown::paragraph(&format!(
        "Each `.c` and `.h` file is parsed once, with no headers. {METHOD}"
    ));
    print_table(rows);
    Ok(())
}

pub fn vendored(corpus: &Corpus) -> Result<()> {
    let projects = corpus.projects.iter();
    let raw = measure(projects.clone().flat_map(|it| &it.raw), ROUNDS, parse_c, TreeSitter::new());
    let preprocessed =
        measure(projects.flat_map(|it| &it.preprocessed), ROUNDS, parse_c, TreeSitter::new());
    markdown::heading("Smaller C projects");
    markdown::paragraph(&format!(
        "Lua, zlib, zstd, libgit2 and SQLite, raw with no headers and as the output of `cc -E -P`. \
         A file's time is the median of {ROUNDS} rounds. {METHOD}"
    ));
    print_table(vec![row("Raw", &raw), row("Preprocessed", &preprocessed)]);
    Ok(())
}

pub fn languages() -> Result<()> {
    let languages = [
        (debian::PYTHON, lrmend_python::table(), tree_sitter_python::LANGUAGE),
        (debian::JAVASCRIPT, lrmend_javascript::table(), tree_sitter_javascript::LANGUAGE),
        (debian::LUA, lrmend_lua::table(), tree_sitter_lua::LANGUAGE),
    ];
    let (mut rows, mut projects) = (Vec::new(), Vec::new());
    for (listing, table, theirs) in languages {
        let parse = |text: &str| lrmend::parse(table, text);
        let measured = measure(&listing.files()?, ROUNDS, parse, TreeSitter::of(theirs.into()));
        rows.push(row(listing.language, &measured));
        projects.push(listing.projects());
    }
    markdown::heading("Other languages");
    markdown::paragraph(&format!(
        "{}. A file's time is the median of {ROUNDS} rounds. {METHOD}",
        projects.join("; ")
    ));
    print_table(rows);
    Ok(())
}

/// As the command reads it, with the file's own macros.
fn parse_c(text: &str) -> Parse {
    lrmend::parse(&C::new().with_definitions(text), text)
}

fn print_table(rows: Vec<[String; 8]>) {
    let header = [
        "Code",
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

fn measure<'a>(
    files: impl IntoIterator<Item = &'a File>,
    rounds: usize,
    parse: impl Fn(&str) -> Parse,
    mut tree_sitter: TreeSitter,
) -> Vec<Measured> {
    let measure = |File { text, .. }: &File| {
        let (mut ours, mut theirs) = (false, false);
        let mut run_lrmend = || ours = parse(text).diagnostics().is_empty();
        let mut run_tree_sitter =
            || theirs = !tree_sitter.parse(text, None).root_node().has_error();
        let seconds = race(rounds, [&mut run_lrmend, &mut run_tree_sitter]);
        Measured { bytes: text.len(), seconds, is_clean: [ours, theirs] }
    };
    files.into_iter().map(measure).collect()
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
