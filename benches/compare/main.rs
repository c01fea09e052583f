//! Measures lrmend beside its peers on real code, and prints Markdown.
//!
//! ```text
//! cargo bench --features peers --bench compare [-- SECTION... --seed N]
//! ```
//!
//! The feature `fastest-peers` adds the section `fastest`.
//!
//! It needs a C compiler as `cc`, Linux for the figures on memory, and Debian 12's `apt-get` for
//! the sections `large`, `unseen`, `languages`, `fastest` and `profile`. The first run fetches the
//! code that it parses, and keeps it under `target/tmp/compare`.

mod c;
mod child;
mod corpus;
mod debian;
mod markdown;
mod plain;
mod random;
mod sections;
mod timing;

use std::process::ExitCode;
use std::time::Instant;

use clap::Parser;

use crate::sections::Section;

/// The binary's allocator. It serves the peers written in Rust too, but not tree-sitter.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error + Send + Sync>>;

/// Measures lrmend beside its peers on real code.
#[derive(Parser)]
struct Arguments {
    /// What to measure [default: everything]
    sections: Vec<Section>,
    /// Chooses the slips and the places to type at
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// Cargo passes this to every benchmark.
    #[arg(long, hide = true)]
    bench: bool,
    #[command(flatten)]
    child: child::Arguments,
}

fn main() -> ExitCode {
    match run(Arguments::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn run(Arguments { sections, seed, child, .. }: Arguments) -> Result<()> {
    if let Some((task, file)) = child.task.zip(child.file) {
        return child::serve(task, &file, seed);
    }
    let mut corpus = None;
    println!("# lrmend and its peers\n\nSeed {seed}. A ratio above 1 is in lrmend's favour.");
    let all = <Section as clap::ValueEnum>::value_variants();
    for section in if sections.is_empty() { all } else { &sections } {
        let start = Instant::now();
        section.run(&mut corpus, seed)?;
        eprintln!("{section:?} took {:.0?}", start.elapsed());
    }
    Ok(())
}
