//! Compares `lrmend search` with ast-grep, and queries on a parsed file with tree-sitter's.
//!
//! `cargo bench --features search-peers --bench search -- PYTHON_FOLDER C_FOLDER` needs `ast-grep` on
//! the path.

#[allow(dead_code)]
#[path = "compare/timing.rs"]
mod timing;

use std::path::PathBuf;
use std::process::Command;

use lrmend::Language as _;
use lrmend_tools::input::{self, Exclusions};
use lrmend_tree_sitter::{Grammar, LanguageFn};
use timing::race;
use tree_sitter::StreamingIterator;

const ROUNDS: usize = 3;
const THREADS: &str = "2";
/// All the trees of this many files are held at once.
const MOST_FILES: usize = 300;

struct Subject {
    language: &'static str,
    extension: &'static str,
    /// The first has no word by which files can be passed over unparsed.
    patterns: [&'static str; 3],
    grammar: LanguageFn,
    highlights: &'static str,
}

const SUBJECTS: [Subject; 2] = [
    Subject {
        language: "python",
        extension: "py",
        patterns: ["$A.$M($B, $C)", "isinstance($A, $B)", "$A is not None"],
        grammar: tree_sitter_python::LANGUAGE,
        highlights: tree_sitter_python::HIGHLIGHTS_QUERY,
    },
    Subject {
        language: "c",
        extension: "c",
        patterns: ["$A->$B = $C;", "$A = strlen($B);", "return NULL;"],
        grammar: tree_sitter_c::LANGUAGE,
        highlights: tree_sitter_c::HIGHLIGHT_QUERY,
    },
];

fn main() {
    let folders: Vec<_> = std::env::args().skip(1).filter(|it| !it.starts_with("--")).collect();
    assert_eq!(folders.len(), SUBJECTS.len(), "name a folder of Python and a folder of C");
    println!("| Task | lrmend, s | Peer, s | Ratio | lrmend's matches | The peer's |");
    println!("|---|--:|--:|--:|--:|--:|");
    for (subject, folder) in SUBJECTS.iter().zip(&folders) {
        subject.patterns.iter().for_each(|it| compare_commands(subject, it, folder));
        compare_queries(subject, folder);
    }
}

fn compare_commands(subject: &Subject, pattern: &str, folder: &str) {
    let Subject { language, extension, .. } = *subject;
    let mut ours = Command::new(env!("CARGO_BIN_EXE_lrmend"));
    ours.args(["search", "--language", language, "--extension", extension, "--jobs", THREADS]);
    ours.args([pattern, folder]);
    let mut theirs = Command::new("ast-grep");
    theirs.args(["run", "--lang", language, "--globs", &format!("*.{extension}")]);
    theirs.args(["--threads", THREADS, "--pattern", pattern, folder]);
    let lines = |command: &mut Command| {
        let output = command.output().expect("the program is on the path");
        output.stdout.iter().filter(|&&it| it == b'\n').count()
    };
    let times = race(ROUNDS, [&mut || _ = lines(&mut ours), &mut || _ = lines(&mut theirs)]);
    // Only in JSON does ast-grep print one line for each match.
    let counts = [lines(&mut ours), lines(theirs.arg("--json=stream"))];
    print_row(&format!("`{pattern}`"), times, counts);
}

fn compare_queries(subject: &Subject, folder: &str) {
    let is_wanted =
        |path: &std::path::Path| path.extension().is_some_and(|it| it == subject.extension);
    let files = input::expand(&[PathBuf::from(folder)], &Exclusions::default(), is_wanted);
    let sample = files.iter().step_by(files.len().div_ceil(MOST_FILES));
    let texts: Vec<_> = sample.filter_map(|it| std::fs::read_to_string(&it.path).ok()).collect();

    let (grammar, language) = (Grammar::new(subject.grammar).unwrap(), subject.grammar.into());
    let mut parser = tree_sitter::Parser::new();
    parser.set_language(&language).unwrap();
    let trees = texts.iter().map(|text| (text, parser.parse(text, None).unwrap()));
    let valid = trees.filter(|it| !it.1.root_node().has_error());
    let parsed: Vec<_> =
        valid.map(|(text, tree)| (text, lrmend::parse(&grammar, text), tree)).collect();

    let our_query = lrmend_query::Query::new(grammar.table(), subject.highlights).unwrap();
    let their_query = tree_sitter::Query::new(&language, subject.highlights).unwrap();
    let (mut our_count, mut their_count, mut cursor) = (0, 0, tree_sitter::QueryCursor::new());
    let mut ours =
        || our_count = parsed.iter().map(|it| our_query.matches(&it.1).unwrap().len()).sum();
    let mut theirs = || {
        their_count = 0;
        for (text, _, tree) in &parsed {
            their_count += cursor.matches(&their_query, tree.root_node(), text.as_bytes()).count();
        }
    };
    let times = race(ROUNDS, [&mut ours, &mut theirs]);
    print_row(&format!("{}'s `highlights.scm`", subject.language), times, [our_count, their_count]);
}

fn print_row(task: &str, [ours, theirs]: [f64; 2], [our_count, their_count]: [usize; 2]) {
    let ratio = theirs / ours;
    println!("| {task} | {ours:.3} | {theirs:.3} | {ratio:.1}× | {our_count} | {their_count} |");
}
