//! What recovery costs: against lrpar on the plain grammar, and in real files with the C parser.

use crate::Result;
use crate::c::{TreeSitter, slips};
use crate::corpus::Corpus;
use crate::markdown::{self, figure, milliseconds, share};
use crate::plain::{Gazelle, Grammar, Lrmend, Lrpar, Recovery, Token, input, terminals};
use crate::random::Random;
use crate::timing::{consume, mean, median, percentile, timed};

const ROUNDS: usize = 3;
const TOKENS_PER_INPUT: usize = 1_000;
const INPUTS_WITH_A_SLIP: usize = 200;
/// Few, because lrpar often spends its whole time limit on one.
const INPUTS_CUT_SHORT: usize = 10;
/// A parse that takes this long is timed well enough by one round.
const SLOW_SECONDS: f64 = 0.1;

struct Case<'a> {
    valid: &'a [Token<'a>],
    broken: Vec<Token<'a>>,
}

type Recoverer<'a> = (&'a str, &'a dyn Fn(&[Token<'_>]) -> Recovery);

pub fn run(corpus: &Corpus, seed: u64) -> Result<()> {
    markdown::heading("Recovery time");
    against_lrpar(corpus, seed)?;
    in_real_files(corpus, seed)
}

fn against_lrpar(corpus: &Corpus, seed: u64) -> Result<()> {
    let grammar = Grammar::c11();
    let (lrmend, lrpar) = (Lrmend::new(&grammar)?, Lrpar::new(&grammar)?);
    let oracle = Gazelle::new(&grammar)?;
    let mut functions = input::items(corpus, &grammar, &oracle).accepted;
    functions.retain(|item| item.is_function && item.tokens.len() <= TOKENS_PER_INPUT);
    let inputs = input::join(&functions, TOKENS_PER_INPUT);
    let mark = |text| Some(Token { terminal: grammar.terminal(text)?, text, space: " " });
    let marks: Vec<Token<'_>> = slips::STRAY_MARKS.into_iter().filter_map(mark).collect();

    let mut random = Random::new(seed);
    let mut cases = |count, damage: &dyn Fn(&mut Vec<Token<'_>>, usize, &mut Random)| {
        let attempts = std::iter::repeat_with(|| {
            let valid = random.pick(&inputs);
            let mut broken = valid.clone();
            damage(&mut broken, 1 + random.below(valid.len() - 1), &mut random);
            Case { valid, broken }
        });
        attempts
            .filter(|it| !oracle.accepts(&terminals(&it.broken)))
            .take(count)
            .collect::<Vec<_>>()
    };
    let with_a_slip =
        cases(INPUTS_WITH_A_SLIP, &|tokens, at, random| slip(tokens, at, &marks, random));
    let cut_short = cases(INPUTS_CUT_SHORT, &|tokens, at, _| tokens.truncate(at));

    markdown::paragraph(&format!(
        "The plain ISO C11 grammar with default costs, on about {TOKENS_PER_INPUT} tokens of real \
         functions. A slip drops a token, adds a mark, or puts a mark in a token's place. lrmend is \
         also given the white space, which lrpar has no use for. Times are for the whole parse, and \
         lrpar gives up after half a second. An input is recovered if Gazelle accepts the repaired \
         tokens, and restored if they are the original ones."
    ));
    let recoverers: [Recoverer<'_>; 3] = [
        ("lrmend `Parser`", &|tokens| lrmend.recover_with_tree(tokens)),
        ("lrmend `EventParser`", &|tokens| lrmend.recover_with_events(tokens)),
        ("lrpar CPCT+", &|tokens| lrpar.recover(&terminals(tokens))),
    ];
    compare("with one slip", &with_a_slip, &recoverers, &oracle);
    compare("cut short", &cut_short, &recoverers, &oracle);
    Ok(())
}

fn slip(tokens: &mut Vec<Token<'_>>, at: usize, marks: &[Token<'static>], random: &mut Random) {
    let (mark, space) = (*random.pick(marks), tokens[at].space);
    match random.below(3) {
        0 => tokens.insert(at, mark),
        1 => tokens[at] = Token { space, ..mark },
        _ => {
            tokens.remove(at);
            // The line keeps its indentation when its first token goes.
            if let Some(next) = tokens.get_mut(at).filter(|next| !next.space.contains('\n')) {
                next.space = space;
            }
        }
    }
}

fn compare(title: &str, cases: &[Case<'_>], recoverers: &[Recoverer<'_>], oracle: &Gazelle) {
    let mut results: Vec<Vec<Recovery>> = recoverers.iter().map(|_| Vec::new()).collect();
    for case in cases {
        for ((_, recover), results) in recoverers.iter().zip(&mut results) {
            let first = recover(&case.broken);
            let rounds = if first.seconds < SLOW_SECONDS { ROUNDS } else { 1 };
            let later = (1..rounds).map(|_| recover(&case.broken).seconds);
            let times: Vec<f64> = later.chain([first.seconds]).collect();
            results.push(Recovery { seconds: median(&times), ..first });
        }
    }
    let row = |((name, _), results): (&Recoverer<'_>, &Vec<Recovery>)| {
        let times: Vec<f64> = results.iter().map(|it| it.seconds).collect();
        let errors: Vec<f64> = results.iter().map(|it| it.errors as f64).collect();
        let is_recovered = |result: &Recovery| oracle.accepts(&result.repaired);
        [
            (*name).to_owned(),
            milliseconds(median(&times)),
            milliseconds(mean(&times)),
            milliseconds(percentile(&times, 99)),
            share(results.iter().map(is_recovered)),
            share(results.iter().zip(cases).map(|(it, case)| it.repaired == terminals(case.valid))),
            figure(mean(&errors)),
        ]
    };
    let title = format!("{} inputs {title}", cases.len());
    let header =
        [&title, "Median", "Mean", "99th percentile", "Recovered", "Restored", "Errors each"];
    markdown::table(header, recoverers.iter().zip(&results).map(row));
}

fn in_real_files(corpus: &Corpus, seed: u64) -> Result<()> {
    let slips = slips::confirmed(corpus, seed)?;
    let (mut ours, mut theirs, mut tree_sitter) = (Vec::new(), Vec::new(), TreeSitter::new());
    for slip in &slips {
        let (valid, broken) = (&slip.file.text, &slip.broken_text());
        ours.push(added_time(valid, broken, |text| consume(lrmend_c11::parse(text))));
        theirs.push(added_time(valid, broken, |text| consume(tree_sitter.parse(text, None))));
    }
    markdown::paragraph(&format!(
        "The time that one slip adds to the full parse of a raw file, over the {} slips that \
         recovery's quality is measured on. Each is a difference of two medians of {ROUNDS} rounds, \
         so noise can make it negative.",
        slips.len()
    ));
    let row = |(name, added): (&str, Vec<f64>)| {
        let [median, high, worst] = [50, 99, 100].map(|it| milliseconds(percentile(&added, it)));
        [name.to_owned(), median, high, worst]
    };
    let rows = [("lrmend", ours), ("tree-sitter", theirs)].map(row);
    markdown::table(["Parser", "Median", "99th percentile", "Worst"], rows);
    Ok(())
}

fn added_time(valid: &str, broken: &str, mut parse: impl FnMut(&str)) -> f64 {
    let mut time = |text| timed(|| parse(text)).1;
    let (before, after): (Vec<f64>, Vec<f64>) =
        (0..ROUNDS).map(|_| (time(valid), time(broken))).unzip();
    median(&after) - median(&before)
}
