//! Measuring weights: how many slips are mended, and whether a confidence means what it says.

use lrmend::{Diagnostic, DiagnosticKind};

use crate::runs::Run;
use crate::slips::Goal;

/// The stretches of confidence whose repairs are counted.
const BINS: [(f64, f64); 5] = [(0.1, 0.3), (0.45, 0.55), (0.75, 0.85), (0.93, 0.97), (0.99, 1.0)];

/// What has become of one case.
pub struct Outcome {
    pub kind: &'static str,
    is_placed: bool,
    /// `None` if what was lost cannot be known.
    is_mended: Option<bool>,
    is_sure: bool,
    /// Each error that has edits, and whether they are right.
    pub repairs: Vec<(Diagnostic, bool)>,
}

pub fn outcomes(run: &Run) -> Vec<Outcome> {
    run.each(false, |case, marker, errors, _| {
        let mut edits: Vec<_> = errors.iter().flat_map(|it| it.repair.edits.clone()).collect();
        edits.sort_by_key(|it| (it.range.start(), it.range.end()));
        let (first, is_near) =
            (case.slips[0].kind, |it: &Diagnostic| marker.distance(it.range.start().into()) <= 1);
        let repairs = errors.iter().filter(|it| !it.repair.edits.is_empty());
        Outcome {
            kind: ["", first.name, "two nearby", "three nearby"][case.slips.len()],
            is_placed: errors.len() == case.slips.len() && errors.iter().all(is_near),
            is_mended: (first.goal != Goal::Place).then(|| marker.mends_all(&edits)),
            is_sure: errors.iter().all(|it| it.repair.is_sure),
            repairs: repairs.map(|it| (it.clone(), marker.mends_some(&it.repair.edits))).collect(),
        }
    })
}

fn percent(all: impl Iterator<Item = bool>) -> String {
    match all.fold((0, 0), |(held, count), it| (held + u32::from(it), count + 1)) {
        (_, 0) => "-".to_owned(),
        (held, count) => format!("{:.1}%", 100.0 * f64::from(held) / f64::from(count)),
    }
}

pub const HEADER: &str =
    "| Slips | Cases | Placed | Mended | Sure | Right when sure |\n|---|--:|--:|--:|--:|--:|";

pub fn row<'a>(name: &str, outcomes: impl Iterator<Item = &'a Outcome> + Clone) -> String {
    let knowable = outcomes.clone().filter(|it| it.is_mended.is_some());
    let cells = [
        outcomes.clone().count().to_string(),
        percent(outcomes.clone().map(|it| it.is_placed)),
        percent(outcomes.clone().filter_map(|it| it.is_mended)),
        percent(knowable.map(|it| it.is_sure)),
        percent(outcomes.filter(|it| it.is_sure).map(|it| it.is_mended == Some(true))),
    ];
    format!("| {name} | {} |", cells.join(" | "))
}

/// A row of the share that is right for each stretch of confidence.
pub fn calibration<'a>(name: &str, outcomes: impl Iterator<Item = &'a Outcome> + Clone) -> String {
    let cell = |(least, most): (f64, f64)| {
        let repairs = outcomes.clone().flat_map(|it| &it.repairs);
        let within = repairs.filter(|it| (least..=most).contains(&it.0.repair.confidence()));
        format!("{} of {}", percent(within.clone().map(|it| it.1)), within.count())
    };
    format!("| {name} | {} |", BINS.map(cell).join(" | "))
}

pub fn calibration_header() -> String {
    let bins = BINS.map(|(least, most)| format!("{least} to {most}"));
    format!("| Confidence | {} |\n|---|{}", bins.join(" | "), "--:|".repeat(BINS.len()))
}

/// The share that is right of the repairs that no ranking has chosen: a lexer's, and those of debris.
pub fn unranked_shares(outcomes: &[Outcome]) -> [f32; 2] {
    let repairs = || outcomes.iter().flat_map(|it| &it.repairs);
    let is_lexers = |it: &Diagnostic| {
        it.kind == DiagnosticKind::Lexical
            && it.repair.confidence() == lrmend::training::lexer_confidence()
    };
    let share = |is_meant: &dyn Fn(&Diagnostic) -> bool| {
        let (right, count) = repairs()
            .filter(|it| is_meant(&it.0))
            .fold((0.0, 0.0), |sum, it| (sum.0 + f32::from(it.1), sum.1 + 1.0));
        // Laplace's rule, since there are few of them.
        (right + 1.0) / (count + 2.0)
    };
    [share(&is_lexers), share(&|it| it.kind == DiagnosticKind::Debris)]
}
