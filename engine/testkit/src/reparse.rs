//! A reparse equals a fresh parse.

use std::ops::Range;
use std::sync::atomic::AtomicBool;

use lrmend::{Document, Edit, Language, Options};

use crate::{Choices, edit, random_edit};

/// Edits a document that has the default options, and compares it with a fresh parse.
pub fn edited<L: Language + Clone>(language: &L, old: &Document<L>, edits: &[Edit]) -> Document<L> {
    let new = old.edit(edits).expect("the edits are in the text and apart");
    check(language, old.text(), edits, &new, &Options::default());
    new
}

/// The same in place, after a first try that is cancelled and must leave no trace.
fn edit_in_place<L: Language + Clone>(
    language: &L,
    document: &mut Document<L>,
    edits: &[Edit],
    options: &Options,
) {
    let old = document.text().to_owned();
    if document.edit_in_place_cancellable(edits, &AtomicBool::new(true)).is_err() {
        assert!(document.text() == old, "cancelling {edits:?} leaves another text");
        document.edit_in_place(edits).expect("the edits are in the text and apart");
    }
    check(language, &old, edits, document, options);
}

fn check<L: Language + Clone>(
    language: &L,
    old: &str,
    edits: &[Edit],
    new: &Document<L>,
    options: &Options,
) {
    let mut text = old.to_owned();
    for edit in edits.iter().rev() {
        text.replace_range(Range::<usize>::from(edit.range), &edit.text);
    }
    assert!(new.text() == text, "{edits:?} give another text");

    let (fresh, changed) = (lrmend::parse_with(language, &text, options), new.changed());
    let context = || format!("after {edits:?}, with {changed:?} reparsed, of\n{old}");
    let (ours, theirs) = (new.parse().diagnostics(), fresh.diagnostics());
    if let Some(nth) = (0..ours.len().max(theirs.len())).find(|&it| ours.get(it) != theirs.get(it))
    {
        panic!("{:?}\nshould be\n{:?}\n{}", ours.get(nth), theirs.get(nth), context());
    }
    assert_eq!(new.parse().findings(), fresh.findings(), "{}", context());
    assert!(new.parse().green() == fresh.green(), "the trees differ {}", context());
    assert!(
        changed.is_sorted_by(|a, b| a.end() < b.start())
            && changed.iter().all(|range| usize::from(range.end()) <= text.len()),
        "the changed ranges are wrong {}",
        context()
    );
}

/// Checks a sequence of edits. Many are near the one before or take it back, as in real typing.
pub fn edit_at_random<L: Language + Clone>(
    language: &L,
    text: &str,
    count: usize,
    pieces: &[&str],
    choices: &mut Choices,
) {
    let mut options = Options::default();
    // Short searches are quick, and one that is cut off shows any difference in the steps taken.
    options.repair_steps =
        choices.pick(&[300, 600, 1000, 1500, 2000, 3000, 4000, options.repair_steps]);
    edit_with_options(language, text, count, pieces, &options, choices);
}

/// The same with the caller's options.
pub fn edit_with_options<L: Language + Clone>(
    language: &L,
    text: &str,
    count: usize,
    pieces: &[&str],
    options: &Options,
    choices: &mut Choices,
) {
    let mut document = Document::with_options(language.clone(), text, options);
    let (mut undo, mut cursor): (Vec<Vec<Edit>>, usize) = (Vec::new(), 0);
    for _ in 0..count {
        if let Some(edits) = undo.pop_if(|_| choices.below(5) < 2) {
            edit_in_place(language, &mut document, &edits, options);
            continue;
        }
        let text = document.text();
        let mut edits = Vec::new();
        for _ in 0..choices.pick(&[1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 2, 2, 3, 12]) {
            cursor = match choices.one_in(2) {
                true => (cursor + choices.below(256)).saturating_sub(128),
                false => choices.below(text.len() + 1),
            };
            edits.push(random_edit(text, cursor, pieces, choices));
        }
        edits.sort_by_key(|edit| edit.range.start());
        edits.dedup_by(|later, earlier| later.range.start() <= earlier.range.end());
        undo.push(inverse(text, &edits));
        edit_in_place(language, &mut document, &edits, options);
    }
}

fn inverse(text: &str, edits: &[Edit]) -> Vec<Edit> {
    let (mut added, mut removed) = (0, 0);
    let invert = |it: &Edit| {
        let start = usize::from(it.range.start()) + added - removed;
        (added, removed) = (added + it.text.len(), removed + usize::from(it.range.len()));
        edit(start..start + it.text.len(), &text[it.range])
    };
    edits.iter().map(invert).collect()
}
