//! The command `fix`.

mod rounds;
mod tally;

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use lrmend::Diagnostic;

use crate::args::FixArgs;
use crate::batch::{Batch, File};
use crate::input::{self, Replacement};
use crate::output::{FILES_AHEAD, Output};
use crate::report::{Detail, Escaped, Human, Palette};
use crate::setup::Setup;
use crate::status::{Failure, Status};
use rounds::Repaired;
use tally::{Files, Tally};

struct Fixer<'a> {
    args: &'a FixArgs,
    setup: &'a Setup,
    batch: Batch<'a>,
    output: Output,
}

/// A file with its repairs, before anything is written.
struct PlannedFix<'a> {
    file: File<'a>,
    /// The errors of the file as it is.
    errors: Vec<Diagnostic>,
    repaired: Repaired,
    /// The repaired file, or why it cannot be encoded.
    bytes: Result<Vec<u8>, String>,
}

pub fn run(args: &FixArgs, setup: &Setup) -> Result<Status, Failure> {
    let batch = Batch::new(&args.batch, setup)?.without_repeats();
    let output = Output::new(args.diff, args.write, &batch, setup.color)?;
    let fixer = Fixer { args, setup, batch, output };
    let mut tally = Tally::default();
    let written = fixer.batch.for_each(
        FILES_AHEAD,
        |file| fixer.plan(file),
        |path, plan, progress| match plan {
            Ok(plan) if plan.errors.is_empty() && !fixer.output.prints_whole_file() => Ok(()),
            Ok(plan) => progress.hidden(|| fixer.carry_out(plan, &mut tally)),
            Err(reason) => {
                let failure = Failure::unreadable(path, &reason);
                tally.status = progress.hidden(|| failure.report(setup.color));
                Ok(())
            }
        },
    );
    tally.status.after(written.and_then(|()| fixer.summarize(&tally)))
}

impl<'a> Fixer<'a> {
    fn plan(&self, file: File<'a>) -> PlannedFix<'a> {
        let options = self.setup.options_for(file.language);
        let check = |text: &str| file.language.check(file.path, text, &options).diagnostics;
        let mut errors = check(&file.source.text);
        file.suspect_encoding(&mut errors, &mut []);
        let repaired = rounds::repair(&file.source.text, errors.clone(), self.args.guess, check);
        let bytes = match errors.is_empty() {
            true => Ok(file.source.bytes().to_vec()),
            false => file.source.edited(&repaired.edits),
        };
        PlannedFix { file, errors, repaired, bytes }
    }

    fn carry_out(&self, plan: PlannedFix, tally: &mut Tally) -> io::Result<()> {
        let PlannedFix { file, errors, repaired, bytes } = plan;
        let saved = bytes.map_err(io::Error::other).and_then(|bytes| {
            let writes = self.args.write && !repaired.edits.is_empty();
            let backup = if writes { write(&file, &repaired, &bytes)? } else { None };
            Ok((bytes, backup))
        });
        let (bytes, backup) = match saved {
            Ok(saved) => saved,
            Err(error) => return self.refuse(&file, errors, &error, tally),
        };
        tally.add(&repaired, !self.args.guess);
        self.output.print(&file, &repaired.edits, &repaired.text, &bytes)?;
        let left = if self.args.guess { Detail::Short } else { Detail::Unrepaired };
        self.list(&file, &repaired, left)?;
        backup.into_iter().try_for_each(|backup| {
            let name = input::name(&backup);
            let kept = "the old text is kept as a backup";
            writeln!(io::stderr(), "applied a guess, so {kept} in {}", Escaped(&name))
        })
    }

    /// Leaves the file as it is, with all its errors, and says why.
    fn refuse(
        &self,
        file: &File,
        errors: Vec<Diagnostic>,
        reason: &io::Error,
        tally: &mut Tally,
    ) -> io::Result<()> {
        let unchanged =
            Repaired { text: file.source.text.clone(), left: errors, ..Repaired::default() };
        tally.add(&unchanged, false);
        tally.status = Status::Failed;
        self.output.print_unchanged(file)?;
        self.list(file, &unchanged, Detail::Short)?;
        let (name, reason) = (input::name(file.path), input::reason(reason));
        Failure::Message(format!("cannot fix {name}: {reason}")).report(self.setup.color);
        Ok(())
    }

    /// Lists every repair that was made, and then the errors that are left.
    fn list(&self, file: &File, repaired: &Repaired, left_detail: Detail) -> io::Result<()> {
        let (Repaired { text, fixed, left, .. }, name) = (repaired, input::name(file.path));
        let mut out = BufWriter::new(io::stderr().lock());
        let human = Human::new(Palette::new(self.setup.color, &io::stderr()), Detail::Repaired);
        human.write(&mut out, &file.language.locate(&name, &file.source.text, fixed), fixed)?;
        let human = Human { detail: left_detail, max_errors: self.setup.max_errors, ..human };
        human.write(&mut out, &file.language.locate(&name, text, left), left)?;
        out.flush()
    }

    fn summarize(&self, tally: &Tally) -> io::Result<()> {
        let files = match self.batch.is_one_file() {
            true => Files::One(Escaped(&input::name(&self.args.batch.paths[0])).to_string()),
            false => Files::Several(self.batch.len()),
        };
        if self.args.write {
            tally.write_fixed(&mut io::stderr(), files)?;
        }
        tally.write_left(&mut io::stderr())
    }
}

/// Replaces the file. Returns where its old text is kept, if a repair was a guess.
fn write(file: &File, repaired: &Repaired, bytes: &[u8]) -> io::Result<Option<PathBuf>> {
    let replacement = Replacement::new(file.path, file.source.bytes(), bytes)?;
    if repaired.fixed.iter().all(|it| it.repair.is_sure) {
        return replacement.commit().map(|()| None);
    }
    let backup = replacement.commit_with_backup()?;
    // The user knows the folder by the name that they gave, unless a link leads out of it.
    Ok(Some(match backup.file_name() {
        Some(name) if !file.path.is_symlink() => file.path.with_file_name(name),
        _ => backup,
    }))
}
