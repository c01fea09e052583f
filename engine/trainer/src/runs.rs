//! Running the engine on many seeded cases, to learn from or to measure.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use lrmend::training::{Lesson, Tutor};
use lrmend::{Diagnostic, Options};
use lrmend_testkit::Choices;

use crate::cases::{self, Case, PER_EXCERPT};
use crate::fit::{Example, Row};
use crate::labels::Marker;
use crate::slips::Kind;
use crate::subject::Subject;

/// Errors past these in one text follow from wrong repairs, and would outweigh the other texts.
const MOST_LESSONS: usize = 8;

pub struct Run<'a> {
    pub subject: &'a Subject,
    pub packages: Vec<Vec<PathBuf>>,
    pub kinds: &'static [Kind],
    pub weights: Arc<[i16]>,
    pub cases: usize,
    pub seed: u64,
}

impl Run<'_> {
    /// What `judge` makes of each case, in an order that does not depend on the threads.
    pub fn each<T: Send>(
        &self,
        listens: bool,
        judge: impl Fn(&Case, &Marker, Vec<Diagnostic>, Vec<Lesson>) -> T + Sync,
    ) -> Vec<T> {
        let next = AtomicUsize::new(0);
        let work = || {
            let (mut options, tutor, mut results) =
                (Options::default(), Tutor::new(self.weights.clone(), listens), Vec::new());
            options.tutor = Some(tutor.clone());
            let numbers = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
            for nth in numbers.take_while(|&it| it < self.cases.div_ceil(PER_EXCERPT)) {
                let choices = &mut Choices::Seeded(self.seed << 32 | nth as u64);
                let Some(excerpt) = cases::excerpt(self.subject, &self.packages, choices) else {
                    continue;
                };
                for case in (0..PER_EXCERPT)
                    .filter_map(|_| cases::case(self.subject, &excerpt, self.kinds, choices))
                {
                    let (errors, marker) = (
                        self.subject.check(&case.broken, &options),
                        Marker::new(self.subject.table(), &case),
                    );
                    results.push((nth, judge(&case, &marker, errors, tutor.take_lessons())));
                }
            }
            results
        };
        let mut results: Vec<_> = std::thread::scope(|scope| {
            let count = std::thread::available_parallelism().map_or(1, usize::from);
            let threads: Vec<_> = (0..count).map(|_| scope.spawn(work)).collect();
            threads
                .into_iter()
                .flat_map(|it| it.join().expect("a case has made the engine panic"))
                .collect()
        });
        results.sort_by_key(|it| it.0);
        results.into_iter().map(|it| it.1).collect()
    }

    pub fn examples(&self) -> Vec<Example> {
        let examples = self.each(true, |case, marker, _, lessons| {
            // The lessons of a text with debris are about errors that nobody is shown.
            let count = if case.slips[0].kind.name == "debris" { 0 } else { MOST_LESSONS };
            let in_text = |it: &Lesson| {
                it.offers
                    .iter()
                    .flat_map(|it| &it.edits)
                    .all(|it| case.broken.get(std::ops::Range::<usize>::from(it.range)).is_some())
            };
            let lessons =
                lessons.into_iter().take(count).filter(|it| !it.offers.is_empty() && in_text(it));
            lessons.map(|it| example(case, marker, it)).collect::<Vec<_>>()
        });
        examples.into_iter().flatten().collect()
    }
}

/// Of the right repairs, the best placed is the nearest. If none is right, it is one beside the
/// slip that drops nothing, and after which the parse goes on.
fn example(case: &Case, marker: &Marker, Lesson { offers, doubt }: Lesson) -> Example {
    let are_right: Vec<bool> = offers.iter().map(|it| marker.mends_some(&it.edits)).collect();
    let has_right = are_right.contains(&true);
    let flaws = offers.iter().zip(&are_right).map(|(offer, &is_right)| {
        let distance =
            offer.edits.first().map_or(usize::MAX, |it| marker.distance(it.range.start().into()));
        let drops = offer.edits.iter().any(|it| !case.broken[it.range].trim().is_empty());
        match has_right {
            true => is_right.then_some(distance),
            false => (distance <= 1).then_some(2 * usize::from(offer.stops) + usize::from(drops)),
        }
    });
    let flaws: Vec<Option<usize>> = flaws.collect();
    let least = flaws.iter().flatten().min().copied();
    let row = |((offer, is_right), flaw): ((lrmend::training::Offer, bool), Option<usize>)| Row {
        features: offer.features,
        is_right,
        competes: is_right || !has_right,
        is_placed: flaw.is_some() && flaw == least,
    };
    let none = Row { features: doubt, is_right: !has_right, competes: false, is_placed: false };
    Example { rows: offers.into_iter().zip(are_right).zip(flaws).map(row).chain([none]).collect() }
}
