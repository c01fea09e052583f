//! Whether a slip in a real file gives the error and the repair that its author would want.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use crate::Result;
use crate::c::outcome::{self, Node, Outcome};
use crate::c::slips::{self, KINDS, Kind, Slip};
use crate::c::tokens::skeleton;
use crate::c::{apply, edit, line_end, line_of, line_start};
use crate::corpus::Corpus;
use crate::markdown::{self, share};

/// Found, once, placed, mended and kept. A measure that does not apply to the slip is `None`.
type Score = [Option<bool>; 5];

pub fn run(corpus: &Corpus, seed: u64) -> Result<()> {
    let slips = slips::confirmed(corpus, seed)?;
    let scores =
        [outcome::of_lrmend, outcome::of_tree_sitter].map(|parse| score_all(&slips, parse));

    markdown::heading("Recovery quality");
    markdown::paragraph(&format!(
        "{} seeded slips in raw files of Lua, zlib and zstd, one at a time, each rejected by `cc \
         -fsyntax-only`. A cell is lrmend / tree-sitter. What a parser reports on the undamaged \
         file is not counted.\n\n\
         - **Found:** an error is reported.\n\
         - **Once:** exactly one is.\n\
         - **Placed:** that one starts within a line of the slip.\n\
         - **Mended:** the repairs restore the tokens, with all names and literals alike. \
         tree-sitter's `ERROR` nodes are read as deletions, and its `MISSING` tokens as insertions.\n\
         - **Kept:** every node off the damaged line keeps its kind, range and depth.",
        slips.len()
    ));
    let row = |name: &str, kinds: &[Kind]| {
        let cell = |measure: usize| {
            let shares = scores.each_ref().map(|scores| {
                let chosen = scores.iter().zip(&slips).filter(|(_, it)| kinds.contains(&it.kind));
                share(chosen.filter_map(|(score, _)| score[measure]))
            });
            shares.join(" / ")
        };
        [name.to_owned(), cell(0), cell(1), cell(2), cell(3), cell(4)]
    };
    let rows = KINDS.iter().map(|&kind| row(kind.name(), &[kind])).chain([row("**All**", &KINDS)]);
    markdown::table(["Slip", "Found", "Once", "Placed", "Mended", "Kept"], rows);
    Ok(())
}

fn score_all(slips: &[Slip<'_>], parse: fn(&str) -> Outcome) -> Vec<Score> {
    let mut undamaged = HashMap::new();
    let score = |slip: &Slip<'_>| {
        let before =
            undamaged.entry(slip.file.path.clone()).or_insert_with(|| parse(&slip.file.text));
        let broken = slip.broken_text();
        score(slip, &broken, before, &parse(&broken))
    };
    slips.iter().map(score).collect()
}

fn score(slip: &Slip<'_>, broken: &str, before: &Outcome, after: &Outcome) -> Score {
    let (valid, damaged) = (&slip.file.text, Range::<usize>::from(slip.edit.range));
    let moved = |at: usize| if at < damaged.end { at } else { at + broken.len() - valid.len() };
    let moved_range =
        |range: Range<usize>| moved(range.start)..moved(range.end).max(moved(range.start));

    let old_errors: HashSet<usize> = before.errors.iter().map(|&at| moved(at)).collect();
    let errors: Vec<usize> =
        after.errors.iter().copied().filter(|at| !old_errors.contains(at)).collect();
    let is_near = |at| line_of(broken, at).abs_diff(line_of(valid, damaged.start)) <= 1;

    let old_edits: HashSet<_> =
        before.edits.iter().map(|it| edit(moved_range(it.range.into()), &it.text)).collect();
    let mended = apply(broken, after.edits.iter().filter(|it| !old_edits.contains(it)));
    // Nobody can know how a half-typed line was to go on.
    let can_be_mended = slip.kind != Kind::HalfTypedLine;

    let line = line_start(valid, damaged.start)..line_end(valid, damaged.end);
    let is_off_line = |node: &&Node| node.range.end < line.start || line.end < node.range.start;
    let nodes: HashSet<&Node> = after.nodes.iter().collect();
    let is_kept =
        |node: &Node| nodes.contains(&Node { range: moved_range(node.range.clone()), ..*node });

    [
        Some(!errors.is_empty()),
        Some(errors.len() == 1),
        Some(matches!(errors[..], [at] if is_near(at))),
        can_be_mended.then(|| skeleton(&mended) == skeleton(valid)),
        Some(before.nodes.iter().filter(is_off_line).all(is_kept)),
    ]
}
