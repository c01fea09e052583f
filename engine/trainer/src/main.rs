//! Fits the weights of the ranking to seeded slips in published code, and measures them.

mod cases;
mod corpus;
mod excerpt;
mod fit;
mod labels;
mod languages;
mod report;
mod runs;
mod slips;
mod subject;

use std::io;
use std::path::PathBuf;
use std::sync::Arc;

use clap::Parser;
use lrmend::training::{FAMILIES, WEIGHTS};
use runs::Run;
use slips::{HELD_OUT, Kind, TRAINED};
use subject::Subject;

/// The share of the cases that each round has. A round learns from the errors and the candidates
/// that the weights of the one before lead to, and the first only serves to get started.
const ROUNDS: [f32; 3] = [0.08, 0.32, 0.6];

#[derive(Parser)]
#[command(about)]
struct Arguments {
    /// Only measure the weights that are built in
    #[arg(long)]
    measure: bool,
    /// Keep the weights that are built in, and only fit the confidences to them
    #[arg(long, conflicts_with = "measure")]
    calibrate: bool,
    /// The cases to learn from in each language
    #[arg(long, default_value_t = 16_000)]
    cases: usize,
    /// The cases to measure in each language
    #[arg(long, default_value_t = 3000)]
    test_cases: usize,
    /// Where the packages are kept
    #[arg(long, default_value = "target/trainer")]
    cache: PathBuf,
    /// Where the weights are written
    #[arg(long, default_value = "engine/runtime/src/weights.rs")]
    output: PathBuf,
}

fn main() -> io::Result<()> {
    let (arguments, subjects) = (Arguments::parse(), languages::all());
    let weights = match (arguments.measure, arguments.calibrate) {
        (true, _) => WEIGHTS.into(),
        (_, true) => calibrate(&arguments, &subjects, WEIGHTS.into())?,
        _ => calibrate(&arguments, &subjects, train(&arguments, &subjects)?.to_vec())?,
    };
    measure(&arguments, &subjects, &weights)
}

/// One for each language that the part has packages for.
fn runs<'a>(
    arguments: &Arguments,
    subjects: &'a [Subject],
    (part, kinds): (&str, &'static [Kind]),
    weights: &Arc<[i16]>,
    (cases, seed): (usize, u64),
) -> io::Result<Vec<Run<'a>>> {
    let mut runs = Vec::new();
    for subject in subjects {
        let packages = corpus::files(&arguments.cache, part, subject.suffix)?;
        runs.extend((!packages.is_empty()).then(|| Run {
            subject,
            packages,
            kinds,
            weights: weights.clone(),
            cases,
            seed,
        }));
    }
    Ok(runs)
}

fn train(arguments: &Arguments, subjects: &[Subject]) -> io::Result<Arc<[i16]>> {
    let (mut weights, mut examples): (Arc<[i16]>, _) = (fit::initial().into(), Vec::new());
    for (round, share) in (1..).zip(ROUNDS) {
        if round == 2 {
            examples.clear();
        }
        let cases = (arguments.cases as f32 * share) as usize;
        let runs = runs(arguments, subjects, ("train", TRAINED), &weights, (cases, round))?;
        examples.extend(runs.iter().flat_map(Run::examples));
        let (fitted, loss) = fit::fit(&examples);
        eprintln!("round {round}: {} rankings, {loss:.3} bits of surprise each", examples.len());
        weights = fitted.into();
    }
    Ok(weights)
}

/// Sets the last weight, which is that of the winner, and writes them all.
fn calibrate(
    arguments: &Arguments,
    subjects: &[Subject],
    mut weights: Vec<i16>,
) -> io::Result<Arc<[i16]>> {
    let last = weights.len() - 1;
    weights[last] = 0;
    let runs = runs(
        arguments,
        subjects,
        ("train", TRAINED),
        &weights.clone().into(),
        (arguments.cases / 10, 0),
    )?;
    let outcomes: Vec<_> = runs.iter().flat_map(report::outcomes).collect();
    let repairs = outcomes.iter().flat_map(|it| &it.repairs);
    weights[last] =
        fit::shortfall(&Vec::from_iter(repairs.map(|it| (it.0.repair.confidence(), it.1))));
    std::fs::write(&arguments.output, source(&weights, report::unranked_shares(&outcomes)))?;
    Ok(weights.into())
}

/// The Rust file that the engine takes its weights from.
fn source(mut weights: &[i16], [lexer, debris]: [f32; 2]) -> String {
    let mut source = format!(
        "//! Written by `engine/trainer`. The features are in `recovery/ranking/features.rs`.\n\n\
         /// The share that is right of the repairs that lexers make, and of those of debris.\n\
         pub(crate) const LEXER_CONFIDENCE: f32 = {lexer:.2};\n\
         pub(crate) const DEBRIS_CONFIDENCE: f32 = {debris:.2};\n\n\
         #[rustfmt::skip]\npub(crate) static WEIGHTS: &[i16] = &[\n"
    );
    for &(name, rows, columns) in FAMILIES {
        source += &format!("    // {name}\n");
        for row in weights.split_off(..rows * columns).unwrap_or_default().chunks(columns) {
            source += &format!(
                "    {},\n",
                row.iter().map(i16::to_string).collect::<Vec<_>>().join(", ")
            );
        }
    }
    source + "];\n"
}

/// Prints Markdown tables. No package in them was trained on.
fn measure(arguments: &Arguments, subjects: &[Subject], weights: &Arc<[i16]>) -> io::Result<()> {
    let outcomes = |kinds, cases| -> io::Result<Vec<_>> {
        let runs = runs(arguments, subjects, ("test", kinds), weights, (cases, 0))?;
        Ok(runs.iter().map(|run| (run.subject.name, report::outcomes(run))).collect())
    };
    let (trained, held_out) =
        (outcomes(TRAINED, arguments.test_cases)?, outcomes(HELD_OUT, arguments.test_cases / 8)?);
    let (all, unseen) = (trained.iter().flat_map(|it| &it.1), held_out.iter().flat_map(|it| &it.1));
    println!("{}", report::HEADER);
    for (language, outcomes) in &trained {
        println!("{}", report::row(language, outcomes.iter()));
    }
    let kinds = TRAINED.iter().map(|it| it.name).chain(["two nearby", "three nearby"]);
    for kind in kinds.chain(HELD_OUT.iter().map(|it| it.name)) {
        println!(
            "{}",
            report::row(kind, all.clone().chain(unseen.clone()).filter(|it| it.kind == kind))
        );
    }
    println!("\n{}\n{}", report::calibration_header(), report::calibration("All", all));
    for (language, outcomes) in &trained {
        println!("{}", report::calibration(language, outcomes.iter()));
    }
    println!("{}", report::calibration("Kinds that were held out", unseen));
    Ok(())
}
