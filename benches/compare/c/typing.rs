//! Someone typing statements into functions, one key at a time, with no help from the editor.

use lrmend::Edit;
use lrmend_c11::SyntaxKind;

use super::edit;
use crate::random::Random;

/// Most keys leave an error to repair, so a long session of keys alone would take minutes.
pub const PASTED_PER_TYPED: usize = 500;

/// `@` stands for a number, so that each statement brings a name that is new to the file.
const STATEMENTS: [&str; 6] = [
    "if (count@ > limit) return 0;",
    "total@ += lookup(table, key)->size;",
    "for (i = 0; i < n@; i++) { sum += a[i]; }",
    "const char *name@ = \"unnamed\";",
    "while (p@ != NULL) p@ = p@->next;",
    "flags@ = (unsigned)(mask & ~1);",
];

/// The ends of the expression statements that stand directly in a block, in order.
pub fn places(text: &str) -> Vec<usize> {
    let root = lrmend_c11::parse(text).syntax::<lrmend_c11::Lang>();
    let blocks = root.descendants().filter(|node| node.kind() == SyntaxKind::Block);
    let statements =
        blocks.flat_map(|it| it.children()).filter(|it| it.kind() == SyntaxKind::ExprStmt);
    let mut places: Vec<usize> = statements.map(|it| it.text_range().end().into()).collect();
    places.sort_unstable();
    places
}

/// The keys of some statements, each typed on a new line at one of the places.
pub fn typed(places: &[usize], statements: usize, random: &mut Random) -> Vec<Edit> {
    let mut chosen: Vec<usize> = (0..statements).map(|_| *random.pick(places)).collect();
    // From the bottom up, so that no statement moves the place of a later one.
    chosen.sort_unstable_by(|a, b| b.cmp(a));
    let keys = |(number, place)| keys(place, &line(number, random));
    chosen.into_iter().enumerate().flat_map(keys).collect()
}

/// Endless edits that add a statement and take it away again, so that the text does not grow.
pub fn added_and_removed(places: &[usize], mut random: Random) -> impl Iterator<Item = Edit> {
    (0..).flat_map(move |number| {
        let (place, line) = (*random.pick(places), line(number, &mut random));
        let range = place..place + line.len();
        if number % PASTED_PER_TYPED != 0 {
            return vec![edit(place..place, line), edit(range, "")];
        }
        keys(place, &line).into_iter().chain(range.rev().map(|at| edit(at..at + 1, ""))).collect()
    })
}

fn line(number: usize, random: &mut Random) -> String {
    format!("\n  {}", random.pick(&STATEMENTS).replace('@', &number.to_string()))
}

fn keys(place: usize, line: &str) -> Vec<Edit> {
    line.char_indices().map(|(at, key)| edit(place + at..place + at, key)).collect()
}
