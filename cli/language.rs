//! The language and the limits that the flags select.

use std::io::{self, BufWriter};
use std::path::Path;

use clap::ColorChoice;
use lrmend::raw::StartInfo;
use lrmend::{Diagnostic, Language, LoadError, Options, Parse, Table};
use lrmend_c11::C;

use crate::args::{LARGEST_INPUT, LanguageArgs};
use crate::input::{self, Source};
use crate::report::{self, Located, Palette};
use crate::status::{Failure, Status};

/// [`Language`] is not object safe, so this stands in for a trait object.
pub enum AnyLanguage {
    C(C),
    Grammar(Table),
}

/// A language with the options to parse it.
pub struct Setup {
    pub language: AnyLanguage,
    pub options: Options,
}

impl Setup {
    pub fn new(args: &LanguageArgs, color: ColorChoice) -> Result<Setup, Failure> {
        let language = match &args.grammar {
            Some(path) => AnyLanguage::Grammar(load_table(path, color)?),
            None => AnyLanguage::C(c(args)),
        };
        let mut options = Options::default();
        options.start = args.start.clone();
        options.recover = !args.limits.no_recover;
        options.max_input = args.limits.max_input;
        options.max_depth = args.limits.max_depth;
        options.repair_steps = args.limits.repair_steps;
        options.max_repair_cost = args.limits.max_repair_cost;
        let setup = Setup { language, options };
        start_rule(setup.table(), &setup.options)?;
        Ok(setup)
    }

    pub fn table(&self) -> &Table {
        match &self.language {
            AnyLanguage::C(c) => c.table(),
            AnyLanguage::Grammar(table) => table,
        }
    }

    pub fn check(&self, text: &str) -> Vec<Diagnostic> {
        match &self.language {
            AnyLanguage::C(c) => lrmend::check_with(c, text, &self.options),
            AnyLanguage::Grammar(table) => lrmend::check_with(table, text, &self.options),
        }
    }

    pub fn parse(&self, text: &str) -> Parse {
        match &self.language {
            AnyLanguage::C(c) => lrmend::parse_with(c, text, &self.options),
            AnyLanguage::Grammar(table) => lrmend::parse_with(table, text, &self.options),
        }
    }

    /// Enough stack to drop the deepest tree, which rowan does by recursion.
    pub fn stack_size(&self) -> usize {
        (2 << 20) + 512 * self.options.max_depth
    }

    /// Runs `work` here, or on a thread with more stack if the depth limit was raised.
    pub fn with_stack<T: Send>(
        &self,
        work: impl FnOnce() -> Result<T, Failure> + Send,
    ) -> Result<T, Failure> {
        if self.options.max_depth <= Options::default().max_depth {
            return work();
        }
        std::thread::scope(|scope| {
            let thread = std::thread::Builder::new().stack_size(self.stack_size());
            let running = thread.spawn_scoped(scope, work).map_err(|error| {
                Failure::Message(format!("cannot get the stack that --max-depth needs: {error}"))
            })?;
            running.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        })
    }
}

/// The start rule that `options` name, or else the first.
pub fn start_rule<'t>(table: &'t Table, options: &Options) -> Result<&'t StartInfo, Failure> {
    let starts = &table.raw().starts;
    let Some(wanted) = &options.start else { return Ok(&starts[0]) };
    starts.iter().find(|it| it.name == *wanted).ok_or_else(|| {
        let names = starts.iter().map(|it| &*it.name).collect::<Vec<_>>().join(", ");
        Failure::Message(format!("`{wanted}` is no start rule; the grammar has {names}"))
    })
}

fn c(args: &LanguageArgs) -> C {
    let c = if args.strict { C::strict() } else { C::new() };
    let c = args.types.iter().fold(c, |c, name| c.with_type(name));
    args.macros.iter().fold(c, |c, (name, role)| c.with_macro(name, *role))
}

/// Loads a grammar file or a saved table, which must be able to split text into tokens.
fn load_table(path: &Path, color: ColorChoice) -> Result<Table, Failure> {
    let name = input::name(path);
    let unreadable = |reason| Failure::Message(format!("cannot read {name}: {reason}"));
    let bytes = input::read_bytes(path, LARGEST_INPUT).map_err(unreadable)?;
    let table = match Table::from_bytes(&bytes) {
        Ok(table) => table,
        Err(LoadError::NotATable) => {
            compile(&name, &Source::decode(bytes).map_err(unreadable)?.text, color)?
        }
        Err(error) => return Err(unreadable(error.to_string())),
    };
    require_lexer(&table, &name)?;
    Ok(table)
}

pub fn require_lexer(table: &Table, name: &str) -> Result<(), Failure> {
    if !table.has_lexer() {
        let advice = "give each token a pattern, as in `token Number = /[0-9]+/;`";
        return Err(Failure::Message(format!("{name} needs a lexer of its own; {advice}")));
    }
    Ok(())
}

fn compile(name: &str, text: &str, color: ColorChoice) -> Result<Table, Failure> {
    lrmend_gen::table(text).map_err(|faults| {
        let (grammar, palette) = (Located::new(name, text), Palette::new(color, &io::stderr()));
        // There is nowhere left to report a failure of this write.
        let _ =
            report::faults::write(&mut BufWriter::new(io::stderr()), &grammar, &faults, palette);
        Failure::Reported(Status::Errors)
    })
}
