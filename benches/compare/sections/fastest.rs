//! Whole valid files, against parsers that are written by hand for one language.

use lrmend::Table;
use oxc_allocator::Allocator;
use oxc_span::SourceType;

use crate::Result;
use crate::c::TreeSitter;
use crate::debian::{Listing, unseen};
use crate::markdown::{self, figure, megabytes, ratio};
use crate::timing::{consume, race};

const ROUNDS: usize = 5;

struct Contest<'a> {
    listing: Listing,
    table: &'static Table,
    tree_sitter: tree_sitter::Language,
    peer: &'static str,
    /// Builds and drops the peer's tree, and says whether the text is valid.
    peer_accepts: &'a mut dyn FnMut(&str) -> bool,
}

pub fn run() -> Result<()> {
    let mut arena = Allocator::default();
    let contests = [
        Contest {
            listing: unseen::PYTHON,
            table: lrmend_python::table(),
            tree_sitter: tree_sitter_python::LANGUAGE.into(),
            peer: "ruff",
            peer_accepts: &mut |text| ruff_python_parser::parse_module(text).map(consume).is_ok(),
        },
        Contest {
            listing: unseen::JAVASCRIPT,
            table: lrmend_javascript::table(),
            tree_sitter: tree_sitter_javascript::LANGUAGE.into(),
            peer: "oxc",
            peer_accepts: &mut |text| oxc_accepts(&mut arena, text),
        },
        Contest {
            listing: unseen::JSON,
            table: lrmend_json::table(),
            tree_sitter: tree_sitter_json::LANGUAGE.into(),
            peer: "serde_json",
            peer_accepts: &mut |text| {
                serde_json::from_str::<serde_json::Value>(text).map(consume).is_ok()
            },
        },
    ];
    let projects = contests.each_ref().map(|it| it.listing.projects()).join("; ");
    let rows: Vec<_> = contests.into_iter().map(row).collect::<Result<_>>()?;
    markdown::heading("The fastest parsers");
    markdown::paragraph(&format!(
        "{projects}. lrmend was not tuned on them. Only files that both it and the peer accept \
         count. `check` builds no tree. The others build and drop theirs, and oxc resets its arena. \
         A file's time is the median of {ROUNDS} rounds, on one thread."
    ));
    let header = [
        "Code and peer",
        "Files",
        "Size",
        "Peer MB/s",
        "`check` MB/s",
        "`parse` MB/s",
        "Peer to `check`",
        "Peer to `parse`",
        "tree-sitter to `check`",
        "tree-sitter to `parse`",
    ];
    markdown::table(header, rows);
    Ok(())
}

fn oxc_accepts(arena: &mut Allocator, text: &str) -> bool {
    arena.reset();
    let parsed = oxc_parser::Parser::new(arena, text, SourceType::unambiguous()).parse();
    let is_valid = !parsed.panicked && parsed.diagnostics.is_empty();
    consume(parsed);
    is_valid
}

fn row(contest: Contest<'_>) -> Result<[String; 10]> {
    let Contest { listing, table, tree_sitter, peer, peer_accepts } = contest;
    let (mut files, mut tree_sitter) = (listing.files()?, TreeSitter::of(tree_sitter));
    let found = files.len();
    files.retain(|it| peer_accepts(&it.text) && lrmend::check(table, &it.text).is_empty());
    let mut totals = [0.0; 4];
    for text in files.iter().map(|it| &*it.text) {
        let seconds = race(
            ROUNDS,
            [
                &mut || consume(lrmend::check(table, text)),
                &mut || consume(lrmend::parse(table, text)),
                &mut || consume(peer_accepts(text)),
                &mut || consume(tree_sitter.parse(text, None)),
            ],
        );
        totals.iter_mut().zip(seconds).for_each(|(total, seconds)| *total += seconds);
    }
    let [check, parse, theirs, tree_sitter] = totals;
    let bytes = files.iter().map(|it| it.text.len()).sum::<usize>() as f64;
    let speed = |seconds: f64| figure(bytes / 1e6 / seconds);
    Ok([
        format!("{}, {peer}", listing.language),
        format!("{} of {found}", files.len()),
        megabytes(bytes),
        speed(theirs),
        speed(check),
        speed(parse),
        ratio(theirs, check),
        ratio(theirs, parse),
        ratio(tree_sitter, check),
        ratio(tree_sitter, parse),
    ])
}
