//! The shift-reduce loops alone: the same grammar, the same tokens, no lexer and no tree.

use crate::Result;
use crate::corpus::Corpus;
use crate::markdown::{self, figure, ratio};
use crate::plain::{Gazelle, Grammar, Lrmend, Lrpar, input, terminals};
use crate::timing::race;

const ROUNDS: usize = 5;
/// About a large file. One huge input would measure lrpar's copy of it more than its loop.
const TOKENS_PER_INPUT: usize = 20_000;

pub fn run(corpus: &Corpus) -> Result<()> {
    let grammar = Grammar::c11();
    let (lrmend, lrpar) = (Lrmend::new(&grammar)?, Lrpar::new(&grammar)?);
    let gazelle = Gazelle::new(&grammar)?;
    let items = input::items(corpus, &grammar, &gazelle);
    let inputs = input::join(&items.accepted, TOKENS_PER_INPUT);
    let tokens: usize = inputs.iter().map(Vec::len).sum();

    let (mut seconds, mut reductions) = ([0.0; 4], [0; 4]);
    for input in &inputs {
        let ours = lrmend.prepare(input);
        let kinds: Vec<lrmend::TokenKind> = ours.iter().map(|token| token.kind).collect();
        let (symbols, lexemes) =
            (gazelle.prepare(&terminals(input)), lrpar.prepare(&terminals(input)));
        let [mut bare, mut by_lrmend, mut by_gazelle, mut by_lrpar] = [None; 4];
        let mut run_bare = || bare = lrmend.recognize(&kinds).then_some(0);
        let mut run_lrmend = || by_lrmend = lrmend.parse(&ours);
        let mut run_gazelle = || by_gazelle = gazelle.parse(&symbols);
        let mut run_lrpar = || by_lrpar = lrpar.parse(&lexemes);
        let times =
            race(ROUNDS, [&mut run_bare, &mut run_lrmend, &mut run_gazelle, &mut run_lrpar]);
        for (parser, count) in [bare, by_lrmend, by_gazelle, by_lrpar].into_iter().enumerate() {
            reductions[parser] += count.ok_or("a parser rejects tokens that another accepts")?;
            seconds[parser] += times[parser];
        }
    }

    markdown::heading("Bare automaton");
    markdown::paragraph(&format!(
        "The plain ISO C11 grammar on {tokens} tokens of preprocessed C, classified beforehand, \
         with GNU attributes dropped. {} of {} top-level items need other extensions and are left \
         out. No parser builds anything. `Recognizer` skips chains of unit reductions, and the \
         others count each one. Times are medians of {ROUNDS} rounds.",
        items.rejected,
        items.rejected + items.accepted.len(),
    ));
    let names = [
        "lrmend: `Recognizer::push`",
        "lrmend: `EventParser::push`, then `next_event`",
        "Gazelle: `Parser::maybe_reduce`, then `shift`",
        "lrpar: `parse_map` to `()`, recovery off",
    ];
    let row = |parser: usize| {
        [
            names[parser].to_owned(),
            figure(tokens as f64 / 1e6 / seconds[parser]),
            ratio(seconds[2], seconds[parser]),
            if parser == 0 { "not reported".to_owned() } else { reductions[parser].to_string() },
        ]
    };
    markdown::table(
        ["Parser", "Million tokens/s", "Against Gazelle", "Reductions"],
        [0, 1, 2, 3].map(row),
    );
    Ok(())
}
