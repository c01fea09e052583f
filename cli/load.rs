//! Reads a grammar or a saved table, and builds as much as its faults allow.

use std::io::{self, BufWriter, Write};
use std::path::Path;

use clap::{Args, ColorChoice};
use lrmend::{LoadError, Table};
use lrmend_gen::{Analysis, Bases, Grammar, GrammarError, GrammarErrors};
use lrmend_tools::input::{self, LARGEST_INPUT};
use lrmend_tools::report::{Detail, Human, Located, Palette};
use lrmend_tools::{Failure, Finding, Status};

use crate::languages;
use crate::reader::Reader;

/// How to read a grammar and build its table. The comments here are the text of `--help`.
#[derive(Args, Default)]
pub struct BuildArgs {
    /// Leave out the alternatives of this dialect; may be repeated
    #[arg(long, value_name = "DIALECT")]
    without: Vec<String>,
    /// Largest automaton to build [default: 20000000]
    #[arg(long, value_name = "ITEMS")]
    max_automaton: Option<usize>,
    #[command(flatten)]
    pub reader: Reader,
}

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
    pub fn new(path: &Path, args: &BuildArgs) -> Result<Loaded, Failure> {
        if lrmend_tree_sitter::is_library(path) {
            let why = "a compiled tree-sitter grammar is only for --grammar of the commands that read code";
            return Err(Failure::unreadable(path, why));
        }
        let bytes = input::read_bytes(path, LARGEST_INPUT)
            .map_err(|why| Failure::unreadable(path, &why))?;
        let mut loaded = Loaded { name: input::name(path), ..Loaded::default() };
        match Table::from_bytes(&bytes) {
            Ok(_) if !args.without.is_empty() => {
                return Err(Failure::Message("--without needs a grammar, not a table".to_owned()));
            }
            Ok(table) => loaded.table = Some(table),
            Err(LoadError::NotATable) => {
                loaded.text = args.reader.decode(path, bytes)?.text;
                match Grammar::parse_with(&loaded.text, &mut bases(Some(path))) {
                    Ok(grammar) => loaded.build(&configured(grammar, args)?),
                    Err(errors) => loaded.faults = errors.to_vec(),
                }
            }
            Err(error) => return Err(Failure::unreadable(path, &error.to_string())),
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
        self.faults.chunk_by(|a, b| a.base == b.base).try_for_each(|faults| {
            let file = match &faults[0].base {
                Some(base) => Located::new(&base.name, &base.text),
                None => Located::new(&self.name, &self.text),
            };
            Human::new(palette, Detail::Source).write_findings(out, &file, &findings(faults))
        })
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

/// What a grammar can extend: the files round it, and then the built-in grammars.
fn bases(grammar: Option<&Path>) -> Bases {
    let built_in = languages::GRAMMARS.into_iter().fold(Bases::new(), Bases::with_texts);
    grammar.into_iter().fold(built_in, Bases::beside)
}

fn configured(mut grammar: Grammar, args: &BuildArgs) -> Result<Grammar, Failure> {
    for dialect in &args.without {
        let without = grammar.without_dialect(dialect);
        grammar = without.map_err(|errors| Failure::Message(errors[0].message.clone()))?;
    }
    Ok(args.max_automaton.into_iter().fold(grammar, Grammar::with_automaton_limit))
}

/// The table of a grammar that has no errors, and that can split text into tokens.
pub fn usable_table(path: &Path, args: &BuildArgs, color: ColorChoice) -> Result<Table, Failure> {
    match Loaded::new(path, args)?.into_table(color)? {
        (table, Status::Clean) => require_lexer(&table, path).map(|()| table),
        (_, status) => Err(Failure::Reported(status)),
    }
}

/// What `read` makes of a file in the notation. Its errors are reported on standard error.
pub fn read_with<T>(
    path: &Path,
    color: ColorChoice,
    read: impl FnOnce(&str) -> Result<T, GrammarErrors>,
) -> Result<T, Failure> {
    let bytes =
        input::read_bytes(path, LARGEST_INPUT).map_err(|why| Failure::unreadable(path, &why))?;
    let text = Reader::default().decode(path, bytes)?.text;
    read(&text).or_else(|errors| {
        let loaded =
            Loaded { name: input::name(path), text, faults: errors.to_vec(), ..Loaded::default() };
        Err(Failure::Reported(loaded.into_table(color)?.1))
    })
}

pub fn require_lexer(table: &Table, path: &Path) -> Result<(), Failure> {
    if table.has_lexer() {
        return Ok(());
    }
    let advice = "give each token a pattern, as in `token Number = /[0-9]+/;`";
    Err(Failure::Message(format!("{} needs a lexer of its own; {advice}", input::name(path))))
}

/// The errors, conflicts and warnings of a grammar, all at places in its own text.
pub fn faults(path: Option<&Path>, text: &str) -> Vec<Finding> {
    let mut loaded = Loaded::default();
    match Grammar::parse_with(text, &mut bases(path)) {
        Ok(grammar) => loaded.build(&grammar),
        Err(errors) => loaded.faults = errors.to_vec(),
    }
    let in_own_text = |fault: &GrammarError| match fault.in_given_text() {
        _ if fault.base.is_none() => finding(fault),
        (range, message) => {
            fault.help.iter().fold(Finding::error(range, message), Finding::with_help)
        }
    };
    loaded.faults.iter().map(in_own_text).collect()
}

pub fn findings(faults: &[GrammarError]) -> Vec<Finding> {
    faults.iter().map(finding).collect()
}

fn finding(fault: &GrammarError) -> Finding {
    let mut finding = Finding::error(fault.range, &fault.message);
    finding.is_warning = fault.is_warning;
    finding.labels = fault.labels.clone();
    finding.help = fault.help.clone();
    finding
}
