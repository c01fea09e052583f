//! The shift-reduce loops alone: the same grammar, the same tokens, no lexer and no tree.

use crate::Result;
use crate::corpus::Corpus;
use crate::markdown::{self, figure, ratio};
use crate::plain::{Gazelle, Grammar, Lrmend, Lrpar, Token, input, terminals};
use crate::timing::race;

const ROUNDS: usize = 5;
/// About a large file. One huge input would measure lrpar's copy of it more than its loop.
const TOKENS_PER_INPUT: usize = 20_000;

#[derive(Clone, Copy, Default)]
struct Work {
    seconds: f64,
    reductions: usize,
}

pub fn run(corpus: &Corpus) -> Result<()> {
    let grammar = Grammar::c11();
    let (lrmend, lrpar) = (Lrmend::new(&grammar)?, Lrpar::new(&grammar)?);
    let gazelle = Gazelle::new(&grammar)?;
    let items = input::items(corpus, &grammar, &gazelle);
    let inputs = input::join(&items.accepted, TOKENS_PER_INPUT);
    let tokens: usize = inputs.iter().map(Vec::len).sum();

    let peer = (&gazelle, &inputs[..]);
    let events = beside(peer, |it| lrmend.prepare(it), |it| lrmend.parse(it))?;
    let by_lrpar = beside(peer, |it| lrpar.prepare(&terminals(it)), |it| lrpar.parse(it))?;

    markdown::heading("Bare automaton");
    markdown::paragraph(&format!(
        "The plain ISO C11 grammar on {tokens} tokens of preprocessed C, classified beforehand, \
         with GNU attributes dropped. {} of {} top-level items need other extensions and are left \
         out. No parser builds anything. Each counts its reductions, and \
         takes turns with Gazelle alone, and a time is the median of {ROUNDS} \
         rounds.",
        items.rejected,
        items.rejected + items.accepted.len(),
    ));
    let row = |name: &str, [own, by_gazelle]: [Work; 2]| {
        let speed = figure(tokens as f64 / 1e6 / own.seconds);
        [name.to_owned(), speed, ratio(by_gazelle.seconds, own.seconds), own.reductions.to_string()]
    };
    markdown::table(
        ["Parser", "Million tokens/s", "Against Gazelle", "Reductions"],
        [
            row("lrmend: `EventParser::push`, then `next_event`", events),
            row("Gazelle: `Parser::maybe_reduce`, then `shift`", [events[1]; 2]),
            row("lrpar: `parse_map` to `()`, recovery off", by_lrpar),
        ],
    );
    Ok(())
}

/// The work of a parser and of Gazelle. With more in one race, lrmend's parsers would warm the
/// processor's cache for each other, and lrpar would clear it for whichever came next.
fn beside<'a, Prepared>(
    (gazelle, inputs): (&Gazelle, &'a [Vec<Token<'a>>]),
    prepare: impl Fn(&'a [Token<'a>]) -> Prepared,
    parse: impl Fn(&Prepared) -> Option<usize>,
) -> Result<[Work; 2]> {
    let mut total = [Work::default(); 2];
    for input in inputs {
        let (prepared, symbols) = (prepare(input), gazelle.prepare(&terminals(input)));
        let [mut own, mut by_gazelle] = [None; 2];
        let mut run_own = || own = parse(&prepared);
        let mut run_gazelle = || by_gazelle = gazelle.parse(&symbols);
        let times = race(ROUNDS, [&mut run_own, &mut run_gazelle]);
        for ((work, count), seconds) in total.iter_mut().zip([own, by_gazelle]).zip(times) {
            work.reductions += count.ok_or("a parser rejects tokens that another accepts")?;
            work.seconds += seconds;
        }
    }
    Ok(total)
}
