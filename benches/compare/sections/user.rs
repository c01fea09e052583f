//! The programs in `benches/user`, which are built as Cargo builds a user's by default.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crate::Result;
use crate::c::TreeSitter;
use crate::corpus::{File, output_of, scratch};
use crate::debian::{self, unseen};
use crate::markdown::{self, figure, milliseconds, ratio};
use crate::timing::{consume, median, timed};

const PROFILE: &str = "default-release";
const ROUNDS: usize = 5;

pub fn profile() -> Result<()> {
    let program = build("parse")?;
    let mut rows = Vec::new();
    for (listing, table) in [
        (debian::C, None),
        (debian::PYTHON, Some(lrmend_python::table())),
        (debian::JAVASCRIPT, Some(lrmend_javascript::table())),
        (debian::LUA, Some(lrmend_lua::table())),
    ] {
        let (mut ours, mut theirs) =
            (Command::new(env!("CARGO_BIN_EXE_lrmend")), Command::new(&program));
        ours.args(["parse", "--format", "none", "--jobs", "1"]);
        let files = listing.files()?;
        // Every fourth file of the large projects takes long enough.
        let paths = files.iter().step_by(if table.is_some() { 1 } else { 4 }).map(|it| &it.path);
        for command in [&mut ours, &mut theirs] {
            if let Some(table) = table {
                let saved = scratch("tables")?.join(listing.language);
                fs::write(&saved, table.to_bytes())?;
                command.arg("--grammar").arg(saved);
            }
            command.args(paths.clone()).stderr(Stdio::null());
        }
        let (mut first, mut second) = (Vec::new(), Vec::new());
        for _ in 0..ROUNDS {
            first.push(seconds(&mut ours)?);
            second.push(seconds(&mut theirs)?);
        }
        let (ours, theirs) = (median(&first), median(&second));
        let more = format!("{:+.0}%", 100.0 * (theirs / ours - 1.0));
        rows.push([listing.language.to_owned(), milliseconds(ours), milliseconds(theirs), more]);
    }
    markdown::heading("In a user's program");
    markdown::paragraph(&format!(
        "The whole process of `lrmend parse --format none --jobs 1`, and of a program that calls \
         `parse` with Cargo's default release profile and the system's allocator. C is every fourth \
         file of the large projects. Times are medians of {ROUNDS} runs."
    ));
    markdown::table(["Code", "`lrmend`", "A user's program", "Difference"], rows);
    against_tree_sitter(&program)
}

fn against_tree_sitter(program: &Path) -> Result<()> {
    let mut rows = Vec::new();
    for (listing, table, language) in [
        (unseen::C, None, tree_sitter_c::LANGUAGE),
        (unseen::PYTHON, Some(lrmend_python::table()), tree_sitter_python::LANGUAGE),
        (unseen::JAVASCRIPT, Some(lrmend_javascript::table()), tree_sitter_javascript::LANGUAGE),
    ] {
        let (files, mut command) = (listing.files()?, Command::new(program));
        if let Some(table) = table {
            let saved = scratch("tables")?.join(listing.language);
            fs::write(&saved, table.to_bytes())?;
            command.arg("--grammar").arg(saved);
        }
        command.args(files.iter().map(|it| &it.path));
        let mut tree_sitter = TreeSitter::of(language.into());
        let mut read_and_parse = |file: &File| {
            File::read(file.path.clone()).map(|it| consume(tree_sitter.parse(&it.text, None)))
        };
        let (mut ours, mut theirs) = (Vec::new(), Vec::new());
        for _ in 0..ROUNDS {
            ours.push(seconds(&mut command)?);
            let (outcome, seconds) = timed(|| files.iter().try_for_each(&mut read_and_parse));
            theirs.push(outcome.map(|()| seconds)?);
        }
        let (ours, theirs) = (median(&ours), median(&theirs));
        let size = files.iter().map(|it| it.text.len()).sum::<usize>() as f64 / 1e6;
        let name = format!("{}: {}", listing.language, listing.projects());
        rows.push([name, figure(size / ours), figure(size / theirs), ratio(theirs, ours)]);
    }
    markdown::paragraph(
        "The same program on code that lrmend was not tuned on. tree-sitter reads and parses the \
         same files, but starts no process.",
    );
    markdown::table(["Code", "A user's program MB/s", "tree-sitter MB/s", "Ratio"], rows);
    Ok(())
}

pub fn actions() -> Result<()> {
    let output = String::from_utf8(output_of(&mut Command::new(build("actions")?))?)?;
    let mut lines = output.lines();
    let tokens: f64 = lines.next().unwrap_or_default().parse()?;
    let (mut rows, mut ours) = (Vec::new(), None);
    for (seconds, name) in lines.filter_map(|line| line.split_once(' ')) {
        let seconds: f64 = seconds.parse()?;
        let speed = figure(tokens / 1e6 / seconds);
        rows.push([name.to_owned(), speed, ratio(seconds, *ours.get_or_insert(seconds))]);
    }
    markdown::heading("Typed actions");
    markdown::paragraph(&format!(
        "Each parser builds the same owned tree through its generated actions, from {tokens} tokens \
         of a random program in a small language, lexed beforehand. The build has Cargo's default \
         release profile and the system's allocator. The ratio is to the first row's time."
    ));
    markdown::table(["Parser", "Million tokens/s", "Ratio"], rows);
    Ok(())
}

/// Builds all the programs, and returns the path of one.
fn build(name: &str) -> Result<PathBuf> {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["build", "--package", "lrmend-user", "--features", "rivals", "--profile", PROFILE]);
    let target = Path::new(env!("CARGO_TARGET_TMPDIR")).parent().ok_or("no target folder")?;
    output_of(cargo.arg("--target-dir").arg(target).current_dir(env!("CARGO_MANIFEST_DIR")))?;
    Ok(target.join(PROFILE).join(name))
}

fn seconds(command: &mut Command) -> Result<f64> {
    match timed(|| command.status()) {
        // 1 stands for syntax errors, which are no failure of the command.
        (Ok(status), seconds) if matches!(status.code(), Some(0 | 1)) => Ok(seconds),
        (status, _) => Err(format!("{:?} failed: {status:?}", command.get_program()).into()),
    }
}
