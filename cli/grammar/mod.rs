//! `lrmend grammar`: tools for the author of a grammar.

mod args;
mod cell;
mod columns;
mod examples;
mod graph;
mod table;
mod trace;

use std::fs;
use std::io::{self, BufWriter, StdoutLock, Write};
use std::path::Path;

use clap::ColorChoice;
use lrmend::{Events, Options, Table};
use lrmend_tools::input::{self, LARGEST_INPUT};
use lrmend_tools::report::{Detail, Escaped, EscapedLines, Human, Located, Palette, counted};
use lrmend_tools::{Failure, Status};

use crate::load::{self, Loaded};
use crate::reader::Reader;
pub use args::GrammarArgs;
use args::{GrammarCommand, SourceArgs, TableArgs, TestArgs, TraceArgs};

pub fn run(args: GrammarArgs, color: ColorChoice) -> Result<Status, Failure> {
    match args.tool {
        GrammarCommand::Check(source) => check(&source, color),
        GrammarCommand::Table(args) => show_table(&args, color),
        GrammarCommand::Graph(source) => {
            let (table, status) = loaded(&source)?.into_table(color)?;
            print(status, |out| graph::write(out, table.raw()))
        }
        GrammarCommand::Trace(args) => show_trace(&args, color),
        GrammarCommand::Test(args) => test(&args, color),
        GrammarCommand::Import { file, lexer, reader } => {
            import(&file, lexer.as_deref(), reader, color)
        }
    }
}

fn loaded(source: &SourceArgs) -> Result<Loaded, Failure> {
    Loaded::new(&source.grammar, &source.build)
}

fn check(source: &SourceArgs, color: ColorChoice) -> Result<Status, Failure> {
    let loaded = loaded(source)?;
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
        // It is 0 if that automaton is over the limit.
        if analysis.canonical_states > 0 {
            write!(out, " (canonical LR(1): {})", analysis.canonical_states)?;
        }
        write!(out, ", ")?;
        match (analysis.shift_reduce_cells, analysis.reduce_reduce_cells) {
            (0, 0) => writeln!(out, "no conflicts"),
            (shift, reduce) => {
                writeln!(out, "conflicts: {shift} shift/reduce, {reduce} reduce/reduce")
            }
        }
    })
}

fn show_table(args: &TableArgs, color: ColorChoice) -> Result<Status, Failure> {
    let (table, status) = loaded(&args.source)?.into_table(color)?;
    let Some(path) = &args.save else {
        return print(status, |out| table::write(out, table.raw(), args.format));
    };
    if fs::canonicalize(path)
        .is_ok_and(|it| fs::canonicalize(&args.source.grammar).ok() == Some(it))
    {
        return Err(Failure::unwritable(path, &io::Error::other("it is the grammar itself")));
    }
    if status == Status::Clean {
        fs::write(path, table.to_bytes()).map_err(|error| Failure::unwritable(path, &error))?;
    }
    Ok(status)
}

fn show_trace(args: &TraceArgs, color: ColorChoice) -> Result<Status, Failure> {
    let (table, grammar_status) = loaded(&args.source)?.into_table(color)?;
    load::require_lexer(&table, &args.source.grammar)?;
    let options = options(&table, &args.start)?;
    let starts = &table.raw().starts;
    let start =
        starts.iter().find(|it| args.start.as_ref() == Some(&it.name)).unwrap_or(&starts[0]);
    let (name, text) = (
        input::name(&args.file),
        args.source.build.reader.read(&args.file, options.max_input)?.text,
    );
    let mut parser = Events::new(&table, &text, &options);
    let events: Vec<_> = parser.by_ref().collect();
    let status = if parser.diagnostics().is_empty() { grammar_status } else { Status::Errors };
    print(status, |out| trace::write(out, table.raw(), start.state, &text, &events))?;
    let palette = Palette::new(color, &io::stderr());
    let human = Human::new(palette, Detail::Repaired);
    let file = Located::new(&name, &text);
    status.after(human.write(&mut BufWriter::new(io::stderr()), &file, parser.diagnostics()))
}

fn test(args: &TestArgs, color: ColorChoice) -> Result<Status, Failure> {
    let table = load::usable_table(&args.source.grammar, &args.source.build, color)?;
    let options = options(&table, &args.start)?;
    examples::Runner {
        table: &table,
        options: &options,
        reader: args.source.build.reader,
        updates: args.update,
    }
    .run(&args.paths, color)
}

fn options(table: &Table, start: &Option<String>) -> Result<Options, Failure> {
    start.iter().try_for_each(|name| lrmend_tools::check_start_rule(table, name))?;
    let mut options = Options::default();
    options.start = start.clone();
    Ok(options)
}

fn import(
    path: &Path,
    lexer: Option<&Path>,
    reader: Reader,
    color: ColorChoice,
) -> Result<Status, Failure> {
    let text = reader.read(path, LARGEST_INPUT)?.text;
    let imported = match lexer {
        Some(lexer) => {
            lrmend_gen::import_yacc_with_lexer(&text, &reader.read(lexer, LARGEST_INPUT)?.text)
        }
        None => lrmend_gen::import_yacc(&text),
    };
    match imported {
        Ok(grammar) => print(Status::Clean, |out| write!(out, "{}", EscapedLines(&grammar))),
        Err(errors) => {
            let (name, palette) = (input::name(path), Palette::new(color, &io::stderr()));
            let file = Located::new(&name, &text);
            let human = Human::new(palette, Detail::Source);
            Status::Errors.after(human.write_findings(
                &mut io::stderr(),
                &file,
                &load::findings(&errors),
            ))
        }
    }
}

fn print(
    status: Status,
    write: impl FnOnce(&mut BufWriter<StdoutLock<'static>>) -> io::Result<()>,
) -> Result<Status, Failure> {
    let mut out = BufWriter::new(io::stdout().lock());
    status.after(write(&mut out).and_then(|()| out.flush()))
}
