//! Reads a grammar or a saved table, and builds as much as its faults allow.

use std::io::{self, BufWriter, Write};
use std::path::Path;

use clap::ColorChoice;
use lrmend::{LoadError, Table};
use lrmend_gen::{Analysis, Grammar, GrammarError};

use super::args::SourceArgs;
use crate::args::LARGEST_INPUT;
use crate::input::{self, Source};
use crate::report::{self, Located, Palette};
use crate::status::{Failure, Status};

#[derive(Default)]
pub struct Loaded {
    pub name: String,
    text: String,
    /// Warnings, then errors.
    faults: Vec<GrammarError>,
    /// Absent after an error other than a conflict.
    pub table: Option<Table>,
    /// Also absent for a saved table.
    pub analysis: Option<Analysis>,
}

impl Loaded {
    pub fn new(args: &SourceArgs) -> Result<Loaded, Failure> {
        let path = &args.grammar;
        let bytes = input::read_bytes(path, LARGEST_INPUT).map_err(|why| unreadable(path, &why))?;
        let mut loaded = Loaded { name: input::name(path), ..Loaded::default() };
        match Table::from_bytes(&bytes) {
            Ok(_) if !args.without.is_empty() => {
                return Err(Failure::Message("--without needs a grammar, not a table".to_owned()));
            }
            Ok(table) => loaded.table = Some(table),
            Err(LoadError::NotATable) => {
                loaded.text = Source::decode(bytes).map_err(|why| unreadable(path, &why))?.text;
                match Grammar::parse(&loaded.text) {
                    Ok(grammar) => loaded.build(&configured(grammar, args)?),
                    Err(errors) => loaded.faults = errors.to_vec(),
                }
            }
            Err(error) => return Err(unreadable(path, &error.to_string())),
        }
        Ok(loaded)
    }

    fn build(&mut self, grammar: &Grammar) {
        self.faults = grammar.warnings().to_vec();
        match grammar.analyze() {
            Ok(analysis) => {
                self.faults.extend_from_slice(analysis.conflicts.as_deref().unwrap_or_default());
                self.table = Some(analysis.table.clone());
                self.analysis = Some(analysis);
            }
            Err(errors) => self.faults.extend_from_slice(&errors),
        }
    }

    pub fn status(&self) -> Status {
        if self.faults.iter().all(|fault| fault.is_warning) {
            Status::Clean
        } else {
            Status::Errors
        }
    }

    pub fn write_faults(&self, out: &mut impl Write, palette: Palette) -> io::Result<()> {
        report::faults::write(out, &Located::new(&self.name, &self.text), &self.faults, palette)
    }

    /// Reports errors on standard error. A table with conflicts is still worth looking at.
    pub fn into_table(mut self, color: ColorChoice) -> Result<(Table, Status), Failure> {
        self.faults.retain(|fault| !fault.is_warning);
        let palette = Palette::new(color, &io::stderr());
        let status =
            self.status().after(self.write_faults(&mut BufWriter::new(io::stderr()), palette))?;
        Ok((self.table.ok_or(Failure::Reported(status))?, status))
    }
}

fn configured(mut grammar: Grammar, args: &SourceArgs) -> Result<Grammar, Failure> {
    for dialect in &args.without {
        let without = grammar.without_dialect(dialect);
        grammar = without.map_err(|errors| Failure::Message(errors[0].message.clone()))?;
    }
    Ok(args.max_automaton.into_iter().fold(grammar, Grammar::with_automaton_limit))
}

pub fn unreadable(path: &Path, why: &str) -> Failure {
    Failure::Message(format!("cannot read {}: {why}", input::name(path)))
}
