//! lrmend against itself: ten times the input, twice the threads, and no input at all.

use std::fs;
use std::io;
use std::path::Path;
use std::process::{Command, ExitStatus, Stdio};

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
const FOLDER_ROUNDS: usize = 15;
const START_UP_ROUNDS: usize = 101;

pub fn run(corpus: &Corpus, seed: u64) -> Result<()> {
    markdown::heading("Scale");
    larger_inputs(corpus, seed)?;
    threads(corpus)?;
    start_up()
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

fn threads(corpus: &Corpus) -> Result<()> {
    let project = corpus.project("libgit2")?;
    let copies = scratch("scale/copies")?;
    for copy in 0..GROWTH {
        let folder = scratch(&format!("scale/copies/{copy}"))?;
        for (index, file) in project.raw.iter().enumerate() {
            fs::write(folder.join(format!("{index}.c")), &file.text)?;
        }
    }
    let rows = [
        folder_row("Folder", &project.folder)?,
        folder_row(&format!("Folder ×{GROWTH}"), &copies)?,
    ];
    markdown::paragraph(&format!(
        "The whole process of `lrmend check`, on libgit2's folder ({} files, {}) and on {GROWTH} \
         copies of its files. The last column is a control: the gain from running two \
         one-thread processes at once. Times are medians of {FOLDER_ROUNDS} runs, on {} cores.",
        project.raw.len(),
        megabytes(project.raw.iter().map(|file| file.text.len() as f64).sum()),
        std::thread::available_parallelism()?,
    ));
    markdown::table(["Input", "One thread", "Two threads", "Speed-up", "Two processes"], rows);
    Ok(())
}

fn folder_row(name: &str, folder: &Path) -> Result<[String; 5]> {
    let (mut one, mut two, mut pair) = (Vec::new(), Vec::new(), Vec::new());
    for _ in 0..FOLDER_ROUNDS {
        one.push(time_checks(1, &["--jobs", "1"], folder)?);
        two.push(time_checks(1, &["--jobs", "2"], folder)?);
        pair.push(time_checks(2, &["--jobs", "1"], folder)?);
    }
    let (one, two, pair) = (median(&one), median(&two), median(&pair));
    Ok([
        name.to_owned(),
        milliseconds(one),
        milliseconds(two),
        ratio(one, two),
        ratio(2.0 * one, pair),
    ])
}

fn start_up() -> Result<()> {
    let empty = scratch("scale")?.join("empty.c");
    fs::write(&empty, "")?;
    let seconds = (0..START_UP_ROUNDS).map(|_| time_checks(1, &[], &empty));
    let seconds = median(&seconds.collect::<Result<Vec<_>>>()?);
    markdown::paragraph(&format!(
        "On an empty file it takes {}, the median of {START_UP_ROUNDS} runs.",
        milliseconds(seconds)
    ));
    Ok(())
}

/// The time until all of `processes` runs of `lrmend check`, started together, have ended.
fn time_checks(processes: usize, options: &[&str], path: &Path) -> Result<f64> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_lrmend"));
    command.arg("check").args(options).arg(path).stdout(Stdio::null()).stderr(Stdio::null());
    let (statuses, seconds) = timed(|| -> io::Result<Vec<ExitStatus>> {
        let children = (0..processes).map(|_| command.spawn()).collect::<io::Result<Vec<_>>>()?;
        children.into_iter().map(|mut child| child.wait()).collect()
    });
    // 1 stands for syntax errors, which are no failure of the command.
    if statuses?.iter().all(|status| matches!(status.code(), Some(0 | 1))) {
        Ok(seconds)
    } else {
        Err(format!("{command:?} failed").into())
    }
}
