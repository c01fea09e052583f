//! Builds one owned syntax tree through the generated actions of each parser generator.
//!
//! Prints the number of tokens, and then a line for each parser: its median seconds and its name.

mod ast;
mod program;
#[cfg(feature = "rivals")]
mod with_gazelle;
#[cfg(feature = "rivals")]
mod with_lalrpop;
mod with_lrmend;

use std::time::Instant;

use ast::Stmt;

const STATEMENTS: usize = 2000;
const ROUNDS: usize = 31;

type Contender<'a> = (&'static str, &'a dyn Fn() -> Vec<Stmt>);

fn main() {
    let (text, tree) = program::generate(STATEMENTS);
    let tokens = with_lrmend::tokens(&text);
    let contenders: &[Contender<'_>] = &[
        ("lrmend, pushed tokens", &|| with_lrmend::push(&tokens)),
        #[cfg(feature = "rivals")]
        ("Gazelle", &|| with_gazelle::push(&tokens)),
        #[cfg(feature = "rivals")]
        ("LALRPOP", &|| with_lalrpop::parse(&tokens)),
        ("lrmend `parse`, which also lexes", &|| with_lrmend::parse(&text)),
    ];
    let mut times = vec![Vec::new(); contenders.len()];
    for _ in 0..ROUNDS {
        for ((name, run), times) in contenders.iter().zip(&mut times) {
            let start = Instant::now();
            let built = run();
            times.push(start.elapsed());
            assert!(built == tree, "{name} builds another tree");
        }
    }
    println!("{}", tokens.len());
    for ((name, _), times) in contenders.iter().zip(&mut times) {
        times.sort();
        println!("{} {name}", times[ROUNDS / 2].as_secs_f64());
    }
}

#[test]
fn lrmend_builds_the_tree_that_the_text_was_written_from() {
    let (text, tree) = program::generate(100);
    assert_eq!(with_lrmend::push(&with_lrmend::tokens(&text)), tree);
    assert_eq!(with_lrmend::parse(&text), tree);
}
