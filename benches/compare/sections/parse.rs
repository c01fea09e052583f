//! Whole valid files, against tree-sitter.

use lrmend::Parse;

use crate::Result;
use crate::c::TreeSitter;
use crate::corpus::{Corpus, File};
use crate::debian::{self, Listing};
use crate::markdown::{self, figure, megabytes, ratio, share};
use crate::timing::{consume, race};

const ROUNDS: usize = 3;
/// In a smaller file one search is already most of the time.
const SIZABLE: usize = 10_000;
const SUSPECTS: usize = 40;
const SHOWN: usize = 8;
const METHOD: &str = "Each tree is built and dropped, on one thread. A clean file has no error.";

/// For lrmend and for tree-sitter.
struct Measured {
    bytes: usize,
    seconds: [f64; 2],
    is_clean: [bool; 2],
}

pub fn large() -> Result<()> {
    let (files, measured) = c_projects("Large C projects", &debian::C, 1)?;
    slowest(&files, &measured);
    Ok(())
}

pub fn unseen() -> Result<()> {
    c_projects("C projects that lrmend was not tuned on", &debian::unseen::C, ROUNDS).map(drop)
}

fn c_projects(title: &str, listing: &Listing, rounds: usize) -> Result<(Vec<File>, Vec<Measured>)> {
    let (mut rows, mut all, mut all_files) = (Vec::new(), Vec::new(), Vec::new());
    for package in listing.packages {
        let files = listing.files_of(package)?;
        let measured = measure(&files, rounds, lrmend_c11::parse, TreeSitter::new());
        rows.push(row(package.project, &measured));
        all.extend(measured);
        all_files.extend(files);
    }
    rows.push(row("**All**", &all));
    let timing = match rounds {
        1 => "once".to_owned(),
        _ => format!("{rounds} times for the median"),
    };
    markdown::heading(title);
    markdown::paragraph(&format!(
        "Each `.c` and `.h` file is parsed {timing}, with no headers. {METHOD}"
    ));
    print_table(rows);
    Ok((all_files, all))
}

/// One timing of a small file is mostly noise, so the suspects are timed again beside usual ones.
fn slowest(files: &[File], measured: &[Measured]) {
    let cost = |it: &Measured| it.seconds[0] / it.bytes as f64;
    let mut sizable: Vec<_> =
        files.iter().zip(measured).filter(|it| it.1.bytes > SIZABLE).collect();
    let usual: Vec<&File> =
        sizable.iter().step_by(sizable.len() / SUSPECTS).map(|it| it.0).collect();
    sizable.sort_by(|a, b| cost(b.1).total_cmp(&cost(a.1)));
    let usual_bytes: usize = usual.iter().map(|it| it.text.len()).sum();
    let times_usual = |file: &File| {
        let mut run_own = || consume(lrmend_c11::parse(&file.text));
        let mut run_usual = || usual.iter().for_each(|it| consume(lrmend_c11::parse(&it.text)));
        let [own, usual] = race(ROUNDS, [&mut run_own, &mut run_usual]);
        own / file.text.len() as f64 / (usual / usual_bytes as f64)
    };
    let mut suspects: Vec<_> =
        sizable[..SUSPECTS].iter().map(|it| (times_usual(it.0), it)).collect();
    suspects.sort_by(|a, b| b.0.total_cmp(&a.0));
    let rows = suspects.iter().take(SHOWN).map(|&(times, (file, measured))| {
        let name = file.path.file_name().unwrap_or_default().display();
        let errors = if measured.is_clean[0] { "no" } else { "yes" };
        [
            format!("`{name}`"),
            megabytes(measured.bytes as f64),
            errors.to_owned(),
            ratio(times, 1.0),
        ]
    });
    markdown::paragraph(&format!(
        "The slowest files of over {SIZABLE} bytes, against an even sample of such files."
    ));
    markdown::table(["File", "Size", "Errors", "Time for a byte"], rows);
}

pub fn vendored(corpus: &Corpus) -> Result<()> {
    let projects = corpus.projects.iter();
    let raw = measure(
        projects.clone().flat_map(|it| &it.raw),
        ROUNDS,
        lrmend_c11::parse,
        TreeSitter::new(),
    );
    let preprocessed = measure(
        projects.flat_map(|it| &it.preprocessed),
        ROUNDS,
        lrmend_c11::parse,
        TreeSitter::new(),
    );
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
