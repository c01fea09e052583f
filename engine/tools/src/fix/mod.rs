//! The command `fix`.

mod diff;
mod diff_name;
mod rounds;

use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

use clap::ColorChoice;
use lrmend::{Diagnostic, Edit};

use crate::args::FixArgs;
use crate::input::{self, ByteEdit, Replacement, Source, splice};
use crate::report::{Detail, Escaped, EscapedLines, Human, Palette, counted, is_change};
use crate::setup::Setup;
use crate::status::{Failure, Status};

pub fn run(args: &FixArgs, setup: &Setup) -> Result<Status, Failure> {
    if args.write && input::is_stdin(&args.file) {
        return Err(Failure::Message("--write needs a file, not standard input".to_owned()));
    }
    let language = setup.language_of(&args.file);
    setup.check_start(language)?;
    let name = input::name(&args.file);
    let source = input::read(&args.file, setup.options.max_input)
        .map_err(|reason| Failure::unreadable(&args.file, &reason))?;
    let check = |text: &str| {
        let mut diagnostics = language.check(&args.file, text, &setup.options);
        // A lexer can report an error only with an edit, which may thus change nothing.
        for repair in diagnostics.iter_mut().map(|it| &mut it.repair) {
            repair.edits.retain(|edit| is_change(text, edit));
        }
        diagnostics
    };
    let diagnostics = check(&source.text);
    let mut selection =
        Selection { takes_guesses: !args.sure, has_taken_guess: false, guesses_left: 0 };
    let first = selection.edits(&source.text, &diagnostics);
    let edits = rounds::settle(&source.text, first, |text| selection.edits(text, &check(text)));

    let (mut written, mut backup) = (Ok(()), None);
    if !args.write {
        written = print(&args.file, &source, &edits, args.diff, setup.color);
    } else if !edits.is_empty() {
        backup = write(&args.file, &source, &edits, selection.has_taken_guess)
            .map_err(|error| Failure::unwritable(&args.file, &error))?;
    }
    if diagnostics.is_empty() {
        return Status::Clean.after(written);
    }
    let list = || {
        let mut out = BufWriter::new(io::stderr().lock());
        let (palette, max_errors) = (Palette::new(setup.color, &io::stderr()), setup.max_errors);
        let human = Human { palette, detail: Detail::Repaired, max_errors };
        human.write(&mut out, &language.locate(&name, &source.text, &diagnostics), &diagnostics)?;
        if args.write {
            let fixed = diagnostics.iter().filter(|it| selection.takes(it)).count();
            let errors = counted(diagnostics.len(), "error");
            writeln!(out, "fixed {fixed} of {errors} in {}", Escaped(&name))?;
        }
        if selection.guesses_left > 0 {
            writeln!(out, "left out {}", counted(selection.guesses_left, "guessed repair"))?;
        }
        if let Some(backup) = backup {
            writeln!(
                out,
                "applied a guess, so the old text is kept as a backup in {}",
                Escaped(&input::name(&backup))
            )?;
        }
        out.flush()
    };
    Status::Errors.after(written.and_then(|()| list()))
}

/// Which repairs are applied, in the first round and in all later ones.
struct Selection {
    takes_guesses: bool,
    has_taken_guess: bool,
    /// In the latest round.
    guesses_left: usize,
}

impl Selection {
    fn takes(&self, diagnostic: &Diagnostic) -> bool {
        !diagnostic.repair.edits.is_empty() && (diagnostic.repair.is_sure || self.takes_guesses)
    }

    fn edits(&mut self, text: &str, diagnostics: &[Diagnostic]) -> Vec<Edit> {
        let is_guess = |it: &&Diagnostic| !it.repair.is_sure && !it.repair.edits.is_empty();
        let guesses = diagnostics.iter().filter(is_guess).count();
        match self.takes_guesses {
            true => self.has_taken_guess |= guesses > 0,
            false => self.guesses_left = guesses,
        }
        edits(text, diagnostics.iter().filter(|it| self.takes(it)))
    }
}

/// The edits of the repairs, in order and apart, with the line ending that the file uses.
fn edits<'a>(text: &str, diagnostics: impl Iterator<Item = &'a Diagnostic>) -> Vec<Edit> {
    let line_end = match text.find(['\r', '\n']).map(|offset| &text.as_bytes()[offset..]) {
        Some([b'\r', b'\n', ..]) => "\r\n",
        Some([b'\r', ..]) => "\r",
        _ => "\n",
    };
    let mut edits: Vec<Edit> = diagnostics.flat_map(|it| &it.repair.edits).cloned().collect();
    edits.sort_by_key(|edit| edit.range.start());
    edits.dedup_by(|edit, previous| edit.range.start() < previous.range.end());
    for edit in edits.iter_mut().filter(|edit| !edit.text.contains('\r')) {
        edit.text = edit.text.replace('\n', line_end);
    }
    edits
}

/// Returns where the old text is kept.
fn write(
    path: &Path,
    source: &Source,
    edits: &[Edit],
    backs_up: bool,
) -> io::Result<Option<PathBuf>> {
    let replacement = Replacement::new(path, &source.edited(edits))?;
    let unsaved = |error| io::Error::other(format!("its backup failed: {}", input::reason(&error)));
    let backup =
        backs_up.then(|| replacement.back_up(source.bytes())).transpose().map_err(unsaved)?;
    replacement.commit()?;
    // The user knows the folder by the name that they gave, unless a link leads out of it.
    let as_given = |backup: PathBuf| match backup.file_name() {
        Some(name) if !path.is_symlink() => path.with_file_name(name),
        _ => backup,
    };
    Ok(backup.map(as_given))
}

/// A pipe gets the file's own bytes. A terminal gets decoded text that cannot act on it.
fn print(
    path: &Path,
    source: &Source,
    edits: &[Edit],
    as_diff: bool,
    color: ColorChoice,
) -> io::Result<()> {
    let for_terminal = io::stdout().is_terminal();
    // No tool applies a diff in UTF-16.
    let (bytes, edits) = if for_terminal || (as_diff && source.is_utf16()) {
        let in_utf8 =
            |it: &Edit| ByteEdit { range: it.range.into(), bytes: it.text.clone().into() };
        (source.text.as_bytes(), edits.iter().map(in_utf8).collect())
    } else {
        (source.bytes(), source.encode_edits(edits))
    };
    let mut out = BufWriter::new(io::stdout().lock());
    if as_diff {
        let palette = Palette::new(color, &io::stdout());
        diff::Diff { palette, for_terminal }.write(
            &mut out,
            &diff_name::diff_name(path),
            bytes,
            &edits,
        )?;
    } else {
        write_text(&mut out, &splice(bytes, 0..bytes.len(), &edits), for_terminal)?;
    }
    out.flush()
}

fn write_text(out: &mut impl Write, bytes: &[u8], for_terminal: bool) -> io::Result<()> {
    if for_terminal {
        write!(out, "{}", EscapedLines(&String::from_utf8_lossy(bytes)))
    } else {
        out.write_all(bytes)
    }
}

#[cfg(test)]
mod tests {
    use lrmend::TextRange;

    use super::*;

    /// A sure repair turns `a` into `b`, and a guess turns that into `c`.
    fn check(text: &str) -> Vec<Diagnostic> {
        let (new, is_sure) = match text {
            "a" => ("b", true),
            "b" => ("c", false),
            _ => return Vec::new(),
        };
        let mut diagnostic = Diagnostic::default();
        diagnostic.repair.edits.push(Edit { range: TextRange::up_to(1.into()), text: new.into() });
        diagnostic.repair.is_sure = is_sure;
        vec![diagnostic]
    }

    #[test]
    fn a_guess_in_a_later_round_counts_as_one() {
        for (takes_guesses, expected) in [(true, ("c", true, 0)), (false, ("b", false, 1))] {
            let mut selection =
                Selection { takes_guesses, has_taken_guess: false, guesses_left: 0 };
            let first = selection.edits("a", &check("a"));
            let edits = rounds::settle("a", first, |text| selection.edits(text, &check(text)));
            assert_eq!(
                (&*edits[0].text, selection.has_taken_guess, selection.guesses_left),
                expected
            );
        }
    }
}
