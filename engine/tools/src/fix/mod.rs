//! The command `fix`.

mod diff;
mod rounds;

use std::io::{self, BufWriter, IsTerminal, Write};

use clap::ColorChoice;
use lrmend::{Diagnostic, Edit};

use crate::args::FixArgs;
use crate::input::{self, ByteEdit, Source, splice};
use crate::report::{Detail, Escaped, EscapedLines, Human, Located, Palette, counted};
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
    let diagnostics = language.check(&source.text, &setup.options);
    let repairs = |text: &str| edits(text, &language.check(text, &setup.options));
    let edits = rounds::settle(&source.text, edits(&source.text, &diagnostics), repairs);

    let mut written = Ok(());
    if !args.write {
        written = print(&name, &source, &edits, args.diff, setup.color);
    } else if !edits.is_empty() {
        source
            .write(&args.file, &edits)
            .map_err(|error| Failure::unwritable(&args.file, &error))?;
    }
    if diagnostics.is_empty() {
        return Status::Clean.after(written);
    }
    let file = Located::new(&name, &source.text);
    Status::Errors.after(written.and_then(|()| list_repairs(args, &file, &diagnostics, setup)))
}

/// The edits of all repairs, in order and apart, with the line ending that the file uses.
fn edits(text: &str, diagnostics: &[Diagnostic]) -> Vec<Edit> {
    let line_end = match text.find(['\r', '\n']).map(|offset| &text.as_bytes()[offset..]) {
        Some([b'\r', b'\n', ..]) => "\r\n",
        Some([b'\r', ..]) => "\r",
        _ => "\n",
    };
    let mut edits: Vec<Edit> =
        diagnostics.iter().flat_map(|it| &it.repair.edits).cloned().collect();
    edits.sort_by_key(|edit| edit.range.start());
    edits.dedup_by(|edit, previous| edit.range.start() < previous.range.end());
    for edit in edits.iter_mut().filter(|edit| !edit.text.contains('\r')) {
        edit.text = edit.text.replace('\n', line_end);
    }
    edits
}

/// A pipe gets the file's own bytes. A terminal gets decoded text that cannot act on it.
fn print(
    name: &str,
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
        diff::Diff { palette, for_terminal }.write(&mut out, name, bytes, &edits)?;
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

fn list_repairs(
    args: &FixArgs,
    file: &Located,
    diagnostics: &[Diagnostic],
    setup: &Setup,
) -> io::Result<()> {
    let mut out = BufWriter::new(io::stderr().lock());
    let (palette, max_errors) = (Palette::new(setup.color, &io::stderr()), setup.max_errors);
    Human { palette, detail: Detail::Repaired, max_errors }.write(&mut out, file, diagnostics)?;
    if args.write {
        let fixed = diagnostics.iter().filter(|it| !it.repair.edits.is_empty()).count();
        let errors = counted(diagnostics.len(), "error");
        writeln!(out, "fixed {fixed} of {errors} in {}", Escaped(file.name))?;
    }
    out.flush()
}
