//! `lrmend grammar`: tools for the author of a grammar.

mod args;
mod columns;
mod graph;
mod load;
mod table;
mod trace;

use std::fs;
use std::io::{self, BufWriter, StdoutLock, Write};
use std::path::Path;

use clap::ColorChoice;
use lrmend::{EventParser, Options};

use crate::input;
use crate::report::{Detail, Escaped, EscapedLines, Human, Located, Palette, counted};
use crate::status::{Failure, Status, reason};
pub use args::GrammarArgs;
use args::{SourceArgs, TableArgs, Tool, TraceArgs};
use load::Loaded;

pub fn run(args: GrammarArgs, color: ColorChoice) -> Result<Status, Failure> {
    match args.tool {
        Tool::Check(source) => check(&source, color),
        Tool::Table(args) => show_table(&args, color),
        Tool::Graph(source) => {
            let (table, status) = Loaded::new(&source)?.into_table(color)?;
            print(status, |out| graph::write(out, table.raw()))
        }
        Tool::Trace(args) => show_trace(&args, color),
        Tool::Import { file } => import(&file, color),
    }
}

fn check(source: &SourceArgs, color: ColorChoice) -> Result<Status, Failure> {
    let loaded = Loaded::new(source)?;
    let palette = Palette::new(color, &io::stdout());
    print(loaded.status(), |out| {
        loaded.write_faults(out, palette)?;
        let Some(table) = &loaded.table else { return Ok(()) };
        let data = table.raw();
        // The built-in tokens and the added start productions are not the author's.
        let sizes = [
            counted(data.tokens.len() - 2, "token"),
            counted(data.rules.len().saturating_sub(data.starts.len()), "rule"),
            counted(data.productions.len().saturating_sub(data.starts.len()), "production"),
            counted(data.states.len(), "state"),
        ];
        write!(out, "{}: {}", Escaped(&loaded.name), sizes.join(", "))?;
        let Some(analysis) = &loaded.analysis else { return writeln!(out) };
        write!(out, " (canonical LR(1): {}), ", analysis.canonical_states)?;
        match (analysis.shift_reduce_cells, analysis.reduce_reduce_cells) {
            (0, 0) => writeln!(out, "no conflicts"),
            (shift, reduce) => {
                writeln!(out, "conflicts: {shift} shift/reduce, {reduce} reduce/reduce")
            }
        }
    })
}

fn show_table(args: &TableArgs, color: ColorChoice) -> Result<Status, Failure> {
    let (table, status) = Loaded::new(&args.source)?.into_table(color)?;
    let Some(path) = &args.save else {
        return print(status, |out| table::write(out, table.raw(), args.format));
    };
    let refuse = |why: &str| Failure::Message(format!("cannot write {}: {why}", path.display()));
    if fs::canonicalize(path)
        .is_ok_and(|it| fs::canonicalize(&args.source.grammar).ok() == Some(it))
    {
        return Err(refuse("it is the grammar itself"));
    }
    if status == Status::Clean {
        fs::write(path, table.to_bytes()).map_err(|error| refuse(&reason(&error)))?;
    }
    Ok(status)
}

fn show_trace(args: &TraceArgs, color: ColorChoice) -> Result<Status, Failure> {
    let (table, grammar_status) = Loaded::new(&args.source)?.into_table(color)?;
    crate::language::require_lexer(&table, &input::name(&args.source.grammar))?;
    let mut options = Options::default();
    options.start = args.start.clone();
    let start = crate::language::start_rule(&table, &options)?;
    let (name, text) = (input::name(&args.file), read(&args.file, options.max_input)?);
    let mut parser = EventParser::from_text(&table, &text, &options);
    let events: Vec<_> = std::iter::from_fn(|| parser.next_event()).collect();
    let status = if parser.diagnostics().is_empty() { grammar_status } else { Status::Errors };
    print(status, |out| trace::write(out, table.raw(), start.state, &text, &events))?;
    let palette = Palette::new(color, &io::stderr());
    let human = Human { palette, detail: Detail::Repaired, max_errors: usize::MAX };
    let file = Located::new(&name, &text);
    status.after(human.write(&mut BufWriter::new(io::stderr()), &file, parser.diagnostics()))
}

fn import(path: &Path, color: ColorChoice) -> Result<Status, Failure> {
    let text = read(path, crate::args::LARGEST_INPUT)?;
    match lrmend_gen::import_yacc(&text) {
        Ok(grammar) => print(Status::Clean, |out| write!(out, "{}", EscapedLines(&grammar))),
        Err(errors) => {
            let (name, palette) = (input::name(path), Palette::new(color, &io::stderr()));
            let file = Located::new(&name, &text);
            Status::Errors.after(crate::report::faults::write(
                &mut io::stderr(),
                &file,
                &errors,
                palette,
            ))
        }
    }
}

fn read(path: &Path, limit: usize) -> Result<String, Failure> {
    Ok(input::read(path, limit).map_err(|why| load::unreadable(path, &why))?.text)
}

fn print(
    status: Status,
    write: impl FnOnce(&mut BufWriter<StdoutLock<'static>>) -> io::Result<()>,
) -> Result<Status, Failure> {
    let mut out = BufWriter::new(io::stdout().lock());
    status.after(write(&mut out).and_then(|()| out.flush()))
}
