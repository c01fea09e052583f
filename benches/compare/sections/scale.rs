//! lrmend against itself: ten times the input, twice the threads, and no input at all.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

use lrmend_c11::C;

use crate::Result;
use crate::c::apply;
use crate::c::slips::KINDS;
use crate::c::tokens::{Token, tokenize};
use crate::child::{self, Task};
use crate::corpus::{Corpus, scratch};
use crate::markdown::{self, megabytes, milliseconds, ratio};
use crate::random::Random;
use crate::timing::{median, timed};

const ROUNDS: usize = 3;
const GROWTH: usize = 10;
const TOKENS_PER_SLIP: usize = 1_000;
const FOLDER_ROUNDS: usize = 9;
const START_UP_ROUNDS: usize = 101;

pub fn run(corpus: &Corpus, seed: u64) -> Result<()> {
    markdown::heading("Scale");
    larger_inputs(corpus, seed)?;
    command_line(corpus)
}

fn larger_inputs(corpus: &Corpus, seed: u64) -> Result<()> {
    let valid: String = corpus.project("Lua")?.units().map(|file| file.text.as_str()).collect();
    let mut random = Random::new(seed);
    let damage = |tokens: &[Token<'_>]| random.pick(&KINDS).damage(&valid, tokens, &mut random);
    let slips: Vec<_> = tokenize(&valid).chunks(TOKENS_PER_SLIP).filter_map(damage).collect();
    let broken = apply(&valid, &slips);

    markdown::paragraph(&format!(
        "Lua's raw `.c` files joined into one, and that text {GROWTH} times over. The broken text has \
         a slip in every {TOKENS_PER_SLIP} tokens. Memory is what the process gains by reading and \
         parsing it. That includes the tables and the allocator's reserve, which do not grow. Figures \
         are medians of {ROUNDS} fresh processes, and here less growth is better."
    ));
    let mut rows = Vec::new();
    for (name, text) in [("Valid", &valid), ("Broken", &broken)] {
        let (small, large) = (Cost::of(text, seed)?, Cost::of(&text.repeat(GROWTH), seed)?);
        rows.extend([small.row(name, &small), large.row(&format!("{name} ×{GROWTH}"), &small)]);
    }
    markdown::table(["Text", "Size", "Errors", "Time", "Growth", "Memory", "Growth"], rows);
    Ok(())
}

struct Cost {
    bytes: usize,
    errors: usize,
    seconds: f64,
    memory: f64,
}

impl Cost {
    fn of(text: &str, seed: u64) -> Result<Cost> {
        let file = scratch("scale")?.join("input.c");
        fs::write(&file, text)?;
        let (mut seconds, mut memory) = (Vec::new(), Vec::new());
        for _ in 0..ROUNDS {
            let reading = &child::run(Task::Parse, &file, seed)?[0];
            seconds.push(reading.seconds);
            memory.push(reading.peak - reading.initial);
        }
        let errors = lrmend::check(&C::new(), text).len();
        Ok(Cost { bytes: text.len(), errors, seconds: median(&seconds), memory: median(&memory) })
    }

    fn row(&self, name: &str, base: &Cost) -> [String; 7] {
        [
            name.to_owned(),
            megabytes(self.bytes as f64),
            self.errors.to_string(),
            milliseconds(self.seconds),
            ratio(self.seconds, base.seconds),
            megabytes(self.memory),
            ratio(self.memory, base.memory),
        ]
    }
}

fn command_line(corpus: &Corpus) -> Result<()> {
    let project = corpus.project("libgit2")?;
    let (mut one, mut two) = (Vec::new(), Vec::new());
    for _ in 0..FOLDER_ROUNDS {
        one.push(time_check(&["--jobs", "1"], &project.folder)?);
        two.push(time_check(&["--jobs", "2"], &project.folder)?);
    }
    let (one, two) = (median(&one), median(&two));
    let empty = scratch("scale")?.join("empty.c");
    fs::write(&empty, "")?;
    let start_up = (0..START_UP_ROUNDS).map(|_| time_check(&[], &empty));
    let start_up = median(&start_up.collect::<Result<Vec<_>>>()?);

    markdown::paragraph(&format!(
        "The whole process of `lrmend check`, on libgit2's folder ({} files, {}) and on an empty \
         file. Times are medians of {FOLDER_ROUNDS} and {START_UP_ROUNDS} runs, on {} cores.",
        project.raw.len(),
        megabytes(project.raw.iter().map(|file| file.text.len() as f64).sum()),
        std::thread::available_parallelism()?,
    ));
    let rows = [
        ["Folder, one thread".to_owned(), milliseconds(one), ratio(one, one)],
        ["Folder, two threads".to_owned(), milliseconds(two), ratio(one, two)],
        ["Empty file".to_owned(), milliseconds(start_up), "-".to_owned()],
    ];
    markdown::table(["Input", "Time", "Speed-up"], rows);
    Ok(())
}

fn time_check(options: &[&str], path: &Path) -> Result<f64> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_lrmend"));
    command.arg("check").args(options).arg(path).stdout(Stdio::null()).stderr(Stdio::null());
    let (status, seconds) = timed(|| command.status());
    match status?.code() {
        // 1 stands for syntax errors, which are no failure of the command.
        Some(0 | 1) => Ok(seconds),
        _ => Err(format!("{command:?} failed").into()),
    }
}
