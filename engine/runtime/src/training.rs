//! What the trainer needs of the engine: to try other weights, and to see each ranking.

use std::sync::{Arc, Mutex, PoisonError};

use crate::Edit;
use crate::language::Language;
use crate::machine::Probe;
use crate::recovery::Ranking;
pub use crate::recovery::{FAMILIES, Features, SPELLINGS};
use crate::report;

/// The weights that are built in, in 256ths of a bit.
pub static WEIGHTS: &[i16] = crate::weights::WEIGHTS;

/// That of each repair that a lexer makes itself.
pub fn lexer_confidence() -> f64 {
    let edit = Edit { range: Default::default(), text: String::new() };
    crate::Repair::new(String::new(), vec![edit], crate::weights::LEXER_CONFIDENCE).confidence()
}

/// Takes the place of the built-in weights, and may keep the rankings that are made with its own.
#[derive(Clone, Debug)]
pub struct Tutor {
    weights: Arc<[i16]>,
    lessons: Option<Arc<Mutex<Vec<Lesson>>>>,
}

/// The repairs that were ranked for one error.
#[derive(Debug)]
pub struct Lesson {
    /// The best comes first.
    pub offers: Vec<Offer>,
    /// The features of "none of these".
    pub doubt: Features,
}

/// One repair in a [`Lesson`].
#[derive(Debug)]
pub struct Offer {
    /// What it does to the text.
    pub edits: Vec<Edit>,
    /// What it is judged by.
    pub features: Features,
    /// Whether the parse stops again after it.
    pub stops: bool,
}

impl Tutor {
    /// One that only keeps lessons if it `listens`.
    pub fn new(weights: Arc<[i16]>, listens: bool) -> Tutor {
        Tutor { weights, lessons: listens.then(Arc::default) }
    }

    /// Those since the last call.
    pub fn take_lessons(&self) -> Vec<Lesson> {
        let lessons =
            self.lessons.iter().map(|it| it.lock().unwrap_or_else(PoisonError::into_inner));
        lessons.flat_map(|mut it| std::mem::take(&mut *it)).collect()
    }

    pub(crate) fn weights(&self) -> &[i16] {
        &self.weights
    }
}

impl PartialEq for Tutor {
    fn eq(&self, other: &Tutor) -> bool {
        self.weights == other.weights
    }
}

impl Eq for Tutor {}

pub(crate) fn observe<L: Language>(probe: &Probe<'_, L>, ranking: &Ranking) {
    let Some(lessons) = probe.options().tutor.as_ref().and_then(|it| it.lessons.as_ref()) else {
        return;
    };
    let (rows, doubt) = ranking.rows();
    let offer =
        |(fix, features, stops)| Offer { edits: report::edits_of(probe, fix), features, stops };
    let lesson = Lesson { offers: rows.into_iter().map(offer).collect(), doubt: doubt.clone() };
    lessons.lock().unwrap_or_else(PoisonError::into_inner).push(lesson);
}
