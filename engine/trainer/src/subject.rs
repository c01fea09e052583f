//! One language behind one type.

use lrmend::{Diagnostic, Language, Options, Parse, Table};

pub struct Subject {
    pub name: &'static str,
    pub suffix: &'static str,
    pub parser: Parser,
}

pub enum Parser {
    C(lrmend_c11::C),
    Table(&'static Table),
}

impl Subject {
    pub fn table(&self) -> &Table {
        match &self.parser {
            Parser::C(c) => c.table(),
            Parser::Table(table) => table,
        }
    }

    pub fn check(&self, text: &str, options: &Options) -> Vec<Diagnostic> {
        match &self.parser {
            Parser::C(c) => lrmend::check_with(c, text, options),
            Parser::Table(table) => lrmend::check_with(*table, text, options),
        }
    }

    /// `None` if the text has an error.
    pub fn parse(&self, text: &str) -> Option<Parse> {
        let parse = match &self.parser {
            Parser::C(c) => lrmend::parse_with(c, text, &without_recovery()),
            Parser::Table(table) => lrmend::parse_with(*table, text, &without_recovery()),
        };
        parse.diagnostics().is_empty().then_some(parse)
    }

    pub fn rejects(&self, text: &str) -> bool {
        !self.check(text, &without_recovery()).is_empty()
    }
}

fn without_recovery() -> Options {
    let mut options = Options::default();
    options.recover = false;
    options
}
