//! From the plain grammar's text to a table that is ready to parse with.

use crate::Result;
use crate::markdown::{self, milliseconds, ratio};
use crate::plain::{Gazelle, Grammar, Lrmend, Lrpar};
use crate::timing::{consume, race};

const ROUNDS: usize = 3;

pub fn run() -> Result<()> {
    let grammar = Grammar::c11();
    let ours = Lrmend::notation(&grammar);
    let (gazelle, yacc) = (Gazelle::notation(&grammar), Lrpar::notation(&grammar));
    // This also shows that each build below succeeds.
    let analysis = lrmend_gen::Grammar::parse(&ours)?.analyze()?;
    let states = [analysis.states, Gazelle::new(&grammar)?.states(), Lrpar::new(&grammar)?.states];
    if let Some(conflicts) = analysis.conflicts {
        return Err(conflicts.into());
    }

    let mut build_lrmend = || consume(Lrmend::build_table(&ours));
    let mut build_gazelle = || consume(Gazelle::build_table(&gazelle));
    let mut build_lrpar = || consume(Lrpar::build_table(&yacc));
    let seconds = race(ROUNDS, [&mut build_lrmend, &mut build_gazelle, &mut build_lrpar]);

    markdown::heading("Table construction");
    markdown::paragraph(&format!(
        "From the text of the plain ISO C11 grammar to its table, median of {ROUNDS} rounds. It has \
         {} terminals, {} rules and {} productions, and its canonical LR(1) automaton has {} states.",
        grammar.terminals.len(),
        grammar.rules.len(),
        grammar.productions().count(),
        analysis.canonical_states,
    ));
    let names = ["lrmend", "Gazelle", "lrpar (Pager's algorithm)"];
    let row = |generator: usize| {
        [
            names[generator].to_owned(),
            milliseconds(seconds[generator]),
            ratio(seconds[generator], seconds[0]),
            states[generator].to_string(),
        ]
    };
    markdown::table(["Generator", "Time", "Ratio", "States"], [0, 1, 2].map(row));
    Ok(())
}
