//! Work that runs in a process of its own, so that its memory is not mixed up with other work's.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use clap::ValueEnum;
use lrmend::{Document, Options};
use lrmend_c11::C;

use crate::Result;
use crate::c::{self, typing};
use crate::corpus::{File, output_of};
use crate::random::Random;
use crate::timing::timed;

pub const EDITS: usize = 100_000;
pub const EDITS_PER_READING: usize = 10_000;

/// How the benchmark calls itself.
#[derive(clap::Args)]
#[group(skip)]
pub struct Arguments {
    #[arg(long, hide = true, requires = "file")]
    pub task: Option<Task>,
    #[arg(long, hide = true, requires = "task")]
    pub file: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Task {
    Read,
    Check,
    Parse,
    Document,
    TreeSitter,
    /// Gives a reading after every [`EDITS_PER_READING`] edits. The others give one, at their end.
    Edit,
}

/// Sizes are resident bytes.
pub struct Reading {
    pub seconds: f64,
    /// Before the file was read.
    pub initial: f64,
    pub current: f64,
    pub peak: f64,
}

/// Runs a task on a file in a new process. There is at least one reading.
pub fn run(task: Task, file: &Path, seed: u64) -> Result<Vec<Reading>> {
    let task = task.to_possible_value().ok_or("the task has no name")?;
    let mut command = Command::new(env::current_exe()?);
    command.args(["--task", task.get_name(), "--seed", &seed.to_string(), "--file"]).arg(file);
    let reading = |line: &str| {
        let [seconds, initial, current, peak] = serde_json::from_str(line)?;
        Ok(Reading { seconds, initial, current, peak })
    };
    String::from_utf8(output_of(&mut command)?)?.lines().map(reading).collect()
}

/// The other end of [`run`].
pub fn serve(task: Task, file: &Path, seed: u64) -> Result<()> {
    let initial = resident("VmRSS:")?;
    let report = |seconds: f64| {
        println!("{:?}", [seconds, initial, resident("VmRSS:")?, resident("VmHWM:")?]);
        Ok(())
    };
    let (text, options) = (File::read(file.to_owned())?.text, Options::default());
    match task {
        Task::Read => report(0.0),
        Task::Check => report(timed(|| lrmend::check_with(&C::new(), &text, &options)).1),
        Task::Parse => report(timed(|| lrmend_c11::parse(&text)).1),
        Task::Document => report(timed(|| Document::with_options(C::new(), text, &options)).1),
        Task::TreeSitter => report(timed(|| c::TreeSitter::new().parse(&text, None)).1),
        Task::Edit => {
            let places = typing::places(&text);
            let mut edits = typing::added_and_removed(&places, Random::new(seed));
            let mut document = Document::with_options(C::new(), text, &options);
            for _ in 0..EDITS / EDITS_PER_READING {
                let mut edits = edits.by_ref().take(EDITS_PER_READING);
                let (edited, seconds) =
                    timed(|| edits.try_for_each(|edit| document.edit_in_place(&[edit])));
                edited?;
                report(seconds)?;
            }
            Ok(())
        }
    }
}

fn resident(field: &str) -> Result<f64> {
    let status = fs::read_to_string("/proc/self/status")
        .map_err(|error| format!("memory is measured on Linux only: {error}"))?;
    let value = status.lines().find_map(|line| line.strip_prefix(field)?.strip_suffix("kB"));
    Ok(value.ok_or(format!("the kernel reports no {field}"))?.trim().parse::<f64>()? * 1024.0)
}
