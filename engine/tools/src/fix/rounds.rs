//! Chooses the repairs of one text. A repair can change how the text round it is read, so the
//! repaired text is checked again.

use lrmend::{Diagnostic, Edit, TextRange};

use crate::edits;
use crate::report::has_effect;

/// Each round leaves far fewer errors than the one before, and most texts need only one.
const MOST_ROUNDS: usize = 9;

/// What repairing a text has come to.
#[derive(Default)]
pub struct Repaired {
    pub text: String,
    /// They turn the first text into `text`.
    pub edits: Vec<Edit>,
    /// The errors whose repairs were made, in order, at their places in the first text.
    pub fixed: Vec<Diagnostic>,
    /// The errors of `text`.
    pub left: Vec<Diagnostic>,
}

/// Makes the sure repairs of `errors`, and with `takes_guesses` all others too.
///
/// A repair that a later round finds rests on the earlier ones, and the user could not have seen it
/// in a check. It therefore counts as a guess.
pub fn repair(
    text: &str,
    errors: Vec<Diagnostic>,
    takes_guesses: bool,
    check: impl Fn(&str) -> Vec<Diagnostic>,
) -> Repaired {
    let mut state = Repaired { text: text.to_owned(), left: errors, ..Repaired::default() };
    for _ in 0..MOST_ROUNDS {
        let Repaired { text, edits, fixed, left } = &mut state;
        let is_taken = |it: &mut Diagnostic| {
            (takes_guesses || it.repair.is_sure) && has_effect(text, &it.repair)
        };
        let mut taken: Vec<_> = left.extract_if(.., is_taken).collect();
        if taken.is_empty() {
            break;
        }
        let later = edits::of_repairs(text, taken.iter().map(|it| &it.repair));
        move_back(&mut taken, edits);
        fixed.append(&mut taken);
        *edits = edits::compose(edits, text, &later);
        *text = edits::apply(text, 0..text.len(), &later);
        *left = check(text);
        left.iter_mut().for_each(|it| it.repair.is_sure = false);
    }
    state.fixed.sort_by_key(|it| it.range.start());
    state
}

/// Gives errors of the edited text their places in the text before `edits`.
fn move_back(errors: &mut [Diagnostic], edits: &[Edit]) {
    let undo = edits::undoing(edits);
    for error in errors {
        error.range = TextRange::new(undo(error.range.start()), undo(error.range.end()));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Sure repairs turn `a.` into `bb.`, and that into `bb!`, which has an error with no repair.
    fn check(text: &str) -> Vec<Diagnostic> {
        let (start, new) = if text == "a." { (0, "bb") } else { (2, "!") };
        let mut error = Diagnostic::default();
        error.range = TextRange::at(start.into(), 1.into());
        error.repair.edits.push(Edit { range: error.range, text: new.into() });
        error.repair.is_sure = true;
        vec![error]
    }

    fn summary(errors: &[Diagnostic]) -> Vec<(u32, bool)> {
        errors.iter().map(|it| (it.range.start().into(), it.repair.is_sure)).collect()
    }

    #[test]
    fn a_repair_in_a_later_round_is_a_guess() {
        let it = repair("a.", check("a."), false, check);
        assert_eq!((&*it.text, summary(&it.fixed)), ("bb.", vec![(0, true)]));
        assert_eq!(summary(&it.left), [(2, false)]);
    }

    #[test]
    fn every_round_is_listed_at_its_place_in_the_first_text() {
        let it = repair("a.", check("a."), true, check);
        assert_eq!(edits::apply("a.", 0..2, &it.edits), "bb!");
        assert_eq!(summary(&it.fixed), [(0, true), (1, false)]);
        assert_eq!(summary(&it.left), [(2, false)]);
    }
}
