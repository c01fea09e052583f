//! What the user looks for, compiled for each language that is met.

use std::io::{self, Write};
use std::path::Path;
use std::sync::OnceLock;

use lrmend::{Options, Parse, Table};
use lrmend_query::{ParseText, Query, QueryError, Rewrite};

use crate::args::SearchArgs;
use crate::finding::Finding;
use crate::frontend::Frontend;
use crate::input;
use crate::report::{Detail, Human, Located, Palette};
use crate::setup::Setup;
use crate::status::Failure;

pub struct Request<'a> {
    /// The pattern or the query, and what messages call it.
    text: String,
    name: String,
    pub is_query: bool,
    replacement: Option<String>,
    compiled: Vec<(&'a Frontend, OnceLock<Result<Compiled, QueryError>>)>,
}

pub enum Compiled {
    Search(Query),
    Rewrite(Rewrite),
}

/// A language as it reads one file, or else as it reads a pattern.
pub struct FileLanguage<'a>(pub &'a Frontend, pub Option<&'a Path>);

impl<'a> Request<'a> {
    /// With `--query`, what clap has taken for the pattern goes back to the paths.
    pub fn take(args: &mut SearchArgs, setup: &'a Setup) -> Result<Request<'a>, Failure> {
        let (first, paths) = (args.pattern.take(), &mut args.batch.paths);
        let (text, name) = match &args.query {
            Some(path) => {
                paths.splice(..0, first.map(Into::into));
                if input::is_stdin(path) && paths.iter().any(|it| input::is_stdin(it)) {
                    let message = "standard input cannot be both the query and a file";
                    return Err(Failure::Message(message.to_owned()));
                }
                let source = input::read(path, setup.options.max_input);
                (
                    source.map_err(|reason| Failure::unreadable(path, &reason))?.text,
                    input::name(path),
                )
            }
            None => {
                let pattern = first.unwrap_or_default().into_string();
                let pattern =
                    pattern.map_err(|_| Failure::Message("the pattern is not UTF-8".to_owned()))?;
                (pattern, "<pattern>".to_owned())
            }
        };
        if paths.is_empty() {
            let message = "name a file or a folder to search, or - for standard input";
            return Err(Failure::Message(message.to_owned()));
        }
        let compiled = setup.languages.iter().map(|it| (it, OnceLock::new())).collect();
        let (is_query, replacement) = (args.query.is_some(), args.rewrite.clone());
        Ok(Request { text, name, is_query, replacement, compiled })
    }

    /// `language` must be one of the setup's.
    pub fn compiled(&self, language: &Frontend) -> Result<&Compiled, &QueryError> {
        let found = self.compiled.iter().find(|it| std::ptr::eq(it.0, language));
        let (reader, text) = (FileLanguage(language, None), &self.text);
        let compile = || match &self.replacement {
            _ if self.is_query => Query::new(language.table(), text).map(Compiled::Search),
            None => Query::pattern(&reader, text).map(Compiled::Search),
            Some(replacement) => Rewrite::new(&reader, text, replacement).map(Compiled::Rewrite),
        };
        found.expect("a file has one of the program's languages").1.get_or_init(compile).as_ref()
    }

    /// Shows a fault at its place.
    pub fn explain(
        &self,
        out: &mut impl Write,
        fault: &QueryError,
        palette: Palette,
    ) -> io::Result<()> {
        let file = match self.replacement.as_ref().filter(|_| fault.is_in_replacement) {
            Some(replacement) => Located::new("<replacement>", replacement),
            None => Located::new(&self.name, &self.text),
        };
        Human::new(palette, Detail::Source).write_findings(out, &file, &[Finding::from(fault)])
    }
}

impl Compiled {
    pub fn query(&self) -> &Query {
        match self {
            Compiled::Search(query) => query,
            Compiled::Rewrite(rewrite) => rewrite.pattern(),
        }
    }
}

impl ParseText for FileLanguage<'_> {
    fn parse_table(&self) -> &Table {
        self.0.table()
    }

    fn parse_text(&self, text: &str, options: &Options) -> Parse {
        match self.1 {
            Some(path) => self.0.parse(path, text, options),
            None => self.0.language().parse(text, options),
        }
    }
}
