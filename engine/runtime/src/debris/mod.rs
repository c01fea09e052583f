//! Rules that rewrite more text than the parser has in sight: for what was pasted along with the
//! code, or has happened to it on the way. Each gives one error in place of the many that it causes.
//!
//! Signs are looked for round the errors. The text is then checked as the rule rewrites it, which
//! both tests the suspicion and finds the errors that are really there.

mod conflict;
mod cuts;
mod diff;
mod escapes;
mod fence;
mod line;
mod numbers;
mod prompts;
mod prose;
mod quotes;
mod search;
mod values;

use std::ops::Range;

use cuts::Cuts;

use crate::text::{quote, text_range};
use crate::weights::DEBRIS_CONFIDENCE;
use crate::{Diagnostic, DiagnosticKind, Edit, Options, Repair};

/// How often a text is checked again: without all that is suspected, and without what has held up.
pub(crate) const MOST_CHECKS: usize = 2;

/// Signs that belong together, and get one error.
struct Debris {
    message: &'static str,
    /// The first sign.
    sign: Range<usize>,
    /// The lines that it affects.
    span: Range<usize>,
    /// What the text is checked without.
    removal: Removal,
    /// Set if that drops lines of code, which only the author may choose to do.
    drops_code: bool,
    alternatives: Vec<Removal>,
    proof: Confirmation,
}

/// A description, and the stretches of text to remove, in order.
struct Removal(&'static str, Vec<Replacement>);

/// A stretch of text, and what takes its place.
type Replacement = (Range<usize>, String);

impl Removal {
    fn of(description: &'static str, ranges: impl IntoIterator<Item = Range<usize>>) -> Removal {
        Removal(description, ranges.into_iter().map(|range| (range, String::new())).collect())
    }
}

/// What must become of the errors once the signs are gone.
#[derive(Clone, Copy)]
enum Confirmation {
    /// For signs that are unmistakable, and at which the parser has stopped: no more in the span.
    NoMore,
    /// For such signs if it has not, as a repair may hide them in a string: fewer in all, with
    /// nothing else removed.
    Fewer,
    /// For signs that could be code: at most half as many in the span.
    Halved,
    /// For a cause of which recovery mends a lone case as well: at most half as many in all, with
    /// its own.
    Several,
}

/// The errors of `text` with its debris named, or `None` if it has none. `check` gets a number
/// below [`MOST_CHECKS`] and another text, and returns its errors.
pub(crate) fn named<E>(
    text: &str,
    errors: &[Diagnostic],
    options: &Options,
    mut check: impl FnMut(usize, &str) -> Result<Vec<Diagnostic>, E>,
) -> Result<Option<Vec<Diagnostic>>, E> {
    if !options.recover || errors.iter().all(is_limit) {
        return Ok(None);
    }
    let mut found = search::suspected(text, errors);
    // Checking the text again is dear, and cannot show that one error is several.
    let is_alone = || weight(text, errors, &(0..text.len())) < 2;
    found.retain(|it| !(matches!(it.proof, Confirmation::Several) && is_alone()));
    for nth in 0..MOST_CHECKS {
        if found.is_empty() {
            break;
        }
        let (count, cuts) =
            (found.len(), Cuts::new(text, found.iter().flat_map(|it| &it.removal.1)));
        let rest = check(nth, &cuts.text)?;
        if rest.iter().any(|it| cuts.is_undone_by(it)) {
            break;
        }
        let rest = rest.into_iter().filter(|it| !is_limit(it));
        let rest: Vec<Diagnostic> = rest.map(|it| cuts.restore(it)).collect();
        let weights = |span| (weight(text, errors, &span), weight(text, &rest, &span));
        let (all_before, all_after) = weights(0..text.len());
        found.retain(|it| match (it.proof, weights(it.span.clone())) {
            (Confirmation::NoMore, (before, after)) => after <= before,
            (Confirmation::Fewer, _) => count == 1 && all_after < all_before,
            (Confirmation::Several, _) => count == 1 && 2 * (all_after + 1) <= all_before,
            (Confirmation::Halved, (before, after)) => before > 0 && 2 * after <= before,
        });
        if found.len() == count && all_after <= all_before {
            let mut named: Vec<_> = found.into_iter().map(|it| it.diagnostic(text)).collect();
            named.extend(rest.into_iter().chain(errors.iter().filter(|it| is_limit(it)).cloned()));
            named.sort_by_key(|it| it.range.start());
            return Ok(Some(named));
        } else if found.len() == count {
            break;
        }
    }
    Ok(None)
}

/// A limit that was hit is about the tree or the size of the text, and stays as it is.
fn is_limit(error: &Diagnostic) -> bool {
    error.kind == DiagnosticKind::Limit
}

/// The indices of the errors that start in `span` or at its end.
fn within(errors: &[Diagnostic], span: &Range<usize>) -> Range<usize> {
    let before = |end: usize| errors.partition_point(|it| usize::from(it.range.start()) < end);
    before(span.start)..before(span.end + 1)
}

/// Counts the errors in `span`. One that skips text counts once for each line.
fn weight(text: &str, errors: &[Diagnostic], span: &Range<usize>) -> usize {
    let lines = |error: &Diagnostic| {
        let skipped = error.kind.skips_range().then_some(error.range);
        let removed = error.repair.edits.iter().map(|it| it.range).chain(skipped);
        1 + removed.map(|range| text[range].matches('\n').count()).sum::<usize>()
    };
    errors[within(errors, span)].iter().filter(|it| !is_limit(it)).map(lines).sum()
}

impl Confirmation {
    fn for_plain_signs(is_blamed: bool) -> Confirmation {
        if is_blamed { Confirmation::NoMore } else { Confirmation::Fewer }
    }
}

impl Debris {
    /// One whose repair keeps all the code.
    fn new(
        message: &'static str,
        sign: Range<usize>,
        span: Range<usize>,
        removal: Removal,
        proof: Confirmation,
    ) -> Debris {
        Debris { message, sign, span, removal, drops_code: false, alternatives: Vec::new(), proof }
    }

    fn diagnostic(self, text: &str) -> Diagnostic {
        let range = text_range(self.sign.clone());
        // Nothing tells the choices apart that are left to the author.
        let confidence = DEBRIS_CONFIDENCE / (1 + self.alternatives.len()) as f32;
        let mut repairs = [self.removal].into_iter().chain(self.alternatives).map(
            |Removal(description, cuts)| {
                let edits =
                    cuts.into_iter().map(|(range, text)| Edit { range: text_range(range), text });
                Repair::new(description.to_owned(), edits.collect(), confidence)
            },
        );
        let repair = if self.drops_code { None } else { repairs.next() };
        Diagnostic {
            found: quote(&text[self.sign]),
            repair: repair.unwrap_or_default(),
            alternatives: repairs.collect(),
            ..Diagnostic::new(DiagnosticKind::Debris, range, self.message.to_owned())
        }
    }
}
