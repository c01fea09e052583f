//! A file with a query for the server. The other commands should not pay for compiling it.

use std::io;
use std::path::PathBuf;
use std::sync::OnceLock;

use clap::ColorChoice;
use lrmend::{Options, Table};
use lrmend_query::Query;

use crate::finding::Finding;
use crate::input;
use crate::report::{Detail, Human, Located, Palette};
use crate::status::Failure;

pub struct QueryFile {
    path: PathBuf,
    query: OnceLock<Option<Query>>,
}

impl QueryFile {
    /// `None` if there is no such file.
    pub fn at(path: PathBuf) -> Option<QueryFile> {
        path.is_file().then(|| QueryFile { path, query: OnceLock::new() })
    }

    /// `None` if it cannot be used. Editors keep standard error as a log, so the reason goes there.
    pub fn query(&self, table: &Table) -> Option<&Query> {
        let load = || self.load(table).map_err(|failure| failure.report(ColorChoice::Never)).ok();
        self.query.get_or_init(load).as_ref()
    }

    fn load(&self, table: &Table) -> Result<Query, Failure> {
        let source = input::read(&self.path, Options::default().max_input);
        let text = source.map_err(|reason| Failure::unreadable(&self.path, &reason))?.text;
        Query::new(table, &text).or_else(|fault| {
            let (human, name) =
                (Human::new(Palette::default(), Detail::Source), input::name(&self.path));
            human.write_findings(
                &mut io::stderr(),
                &Located::new(&name, &text),
                &[Finding::from(&fault)],
            )?;
            Err(Failure::Message(format!("{name} is not used")))
        })
    }
}
