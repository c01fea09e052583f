//! The command `search`.

mod request;
mod tally;

use std::cell::LazyCell;
use std::io::{self, Write};
use std::path::Path;

use lrmend::{DiagnosticKind, TextRange};
use lrmend_query::{Limit, QueryError, Rewritten};
use request::{Compiled, FileLanguage, Request};
use tally::Tally;

use crate::args::{SearchArgs, SearchFormat};
use crate::batch::{Batch, File};
use crate::finding::Finding;
use crate::frontend::Frontend;
use crate::input::{self, Replacement};
use crate::output::{FILES_AHEAD, Output};
use crate::report::{Detail, Human, Located, Palette, matches};
use crate::setup::Setup;
use crate::status::{Failure, Status};

/// Without a rewrite, a waiting file holds only its lines of output.
const LISTINGS_AHEAD: usize = 256;

struct Searcher<'a> {
    args: &'a SearchArgs,
    setup: &'a Setup,
    request: &'a Request<'a>,
    batch: Batch<'a>,
    output: Output,
    palette: Palette,
}

/// What became of a readable file.
enum Outcome<'a> {
    Searched(Box<Searched<'a>>),
    /// The pattern or the query does not suit its language.
    Unsuited(&'a Frontend, &'a QueryError),
    TooCostly(Limit),
}

#[derive(Default)]
struct Searched<'a> {
    has_match: bool,
    /// Its matches as they are printed.
    listing: Vec<u8>,
    warnings: Vec<u8>,
    rewritten: Option<(File<'a>, Rewritten)>,
}

pub fn run(mut args: SearchArgs, setup: &Setup) -> Result<Status, Failure> {
    let (request, args) = (&Request::take(&mut args, setup)?, &args);
    let batch = Batch::new(&args.batch, setup)?;
    let (batch, lead) = match args.rewrite {
        Some(_) => (batch.without_repeats(), FILES_AHEAD),
        None => (batch, LISTINGS_AHEAD),
    };
    let output = Output::new(args.diff, args.write, &batch, setup.color)?;
    let palette = Palette::new(setup.color, &io::stdout());
    let searcher = Searcher { args, setup, request, batch, output, palette };
    setup.with_stack(|| {
        let mut tally = Tally::default();
        let written = searcher.batch.for_each(
            lead,
            |file| searcher.search(file),
            |path, outcome, progress| match outcome {
                Ok(Outcome::Searched(it)) if it.is_silent() => {
                    tally.searched += 1;
                    Ok(())
                }
                outcome => progress.hidden(|| searcher.deliver(path, outcome, &mut tally)),
            },
        );
        let palette = Palette::new(setup.color, &io::stderr());
        let written = written.and_then(|()| tally.summarize(request, args.write, palette));
        tally.status().after(written)
    })
}

impl Searched<'_> {
    fn is_silent(&self) -> bool {
        self.listing.is_empty() && self.warnings.is_empty() && self.rewritten.is_none()
    }
}

impl<'a> Searcher<'a> {
    fn is_json(&self) -> bool {
        self.args.format == SearchFormat::Json
    }

    fn search(&self, file: File<'a>) -> Outcome<'a> {
        let language = file.language;
        match self.request.compiled(language).map(|it| self.search_by(it, file)) {
            Ok(Ok(searched)) => Outcome::Searched(Box::new(searched)),
            Ok(Err(limit)) => Outcome::TooCostly(limit),
            Err(fault) => Outcome::Unsuited(language, fault),
        }
    }

    fn search_by(&self, compiled: &Compiled, file: File<'a>) -> Result<Searched<'a>, Limit> {
        let (text, name) = (&file.source.text, input::name(file.path));
        let (query, options) = (compiled.query(), self.setup.options_for(file.language));
        let rewritten = match compiled {
            Compiled::Search(_) => None,
            Compiled::Rewrite(rewrite) => {
                let language = FileLanguage(file.language, Some(file.path));
                Some(rewrite.apply_if(&language, text, &options, |_| true)?)
            }
        };
        let lists = rewritten.is_none() || self.is_json();
        let parse = (lists && query.may_match(text))
            .then(|| file.language.parse(file.path, text, &options));
        let found = parse.as_ref().map_or(Ok(Vec::new()), |it| query.matches(it))?;

        let limits = parse
            .iter()
            .flat_map(|it| it.diagnostics())
            .filter(|it| it.kind == DiagnosticKind::Limit);
        let warning = |range: TextRange, message: String| Finding::warning(range, message);
        let mut warnings: Vec<_> = limits
            .map(|it| warning(it.range, format!("matches may be missed: {}", it.message)))
            .collect();
        let skipped = rewritten.iter().flat_map(|it| &it.skipped);
        warnings
            .extend(skipped.map(|it| warning(it.range, format!("not rewritten: {}", it.reason))));

        let has_site =
            rewritten.as_ref().is_some_and(|it| it.replaced.len() + it.skipped.len() > 0);
        let mut searched =
            Searched { has_match: has_site || !found.is_empty(), ..Searched::default() };
        let (listing, located) =
            (&mut searched.listing, LazyCell::new(|| Located::new(&name, text)));
        let mut written = match self.is_json() {
            true => matches::write_json(listing, &name, &found, rewritten.as_ref()),
            false if found.is_empty() => Ok(()),
            false => {
                matches::write_lines(listing, &located, &found, self.request.is_query, self.palette)
            }
        };
        if !warnings.is_empty() {
            let human = Human::new(Palette::new(self.setup.color, &io::stderr()), Detail::Short);
            let human = Human { max_errors: self.setup.max_errors, ..human };
            written =
                written.and(human.write_findings(&mut searched.warnings, &located, &warnings));
        }
        written.expect("a vector takes any bytes");
        drop((found, located));
        self.batch.release(file.path, text.len(), parse);
        searched.rewritten = rewritten.map(|it| (file, it));
        Ok(searched)
    }

    fn deliver(
        &self,
        path: &Path,
        outcome: Result<Outcome<'a>, String>,
        tally: &mut Tally<'a>,
    ) -> io::Result<()> {
        let name = input::name(path);
        let reason = match outcome {
            Ok(Outcome::Searched(searched)) => return self.carry_out(*searched, tally),
            Ok(Outcome::Unsuited(language, fault)) => {
                tally.add_unsuited(language, fault);
                fault.to_string()
            }
            Ok(Outcome::TooCostly(limit)) => {
                self.fail(Failure::Message(format!("cannot search {name}: {limit}")), tally);
                limit.to_string()
            }
            Err(reason) => {
                self.fail(Failure::unreadable(path, &reason), tally);
                reason
            }
        };
        match self.is_json() {
            true => matches::write_json_error(&mut io::stdout(), &name, &reason),
            false => Ok(()),
        }
    }

    fn carry_out(&self, searched: Searched, tally: &mut Tally) -> io::Result<()> {
        tally.searched += 1;
        tally.has_match |= searched.has_match;
        if let Some((file, rewritten)) = &searched.rewritten {
            self.change(file, rewritten, tally)?;
        }
        io::stdout().write_all(&searched.listing)?;
        io::stderr().write_all(&searched.warnings)
    }

    /// Writes or prints a rewritten file. If it cannot be saved exactly, it stays as it is.
    fn change(&self, file: &File, rewritten: &Rewritten, tally: &mut Tally) -> io::Result<()> {
        let Rewritten { edits, text, .. } = rewritten;
        let save = || {
            let bytes = file.source.edited(edits).map_err(io::Error::other)?;
            if self.args.write {
                Replacement::new(file.path, file.source.bytes(), &bytes)?.commit()?;
            }
            io::Result::Ok(bytes)
        };
        tally.skipped += rewritten.skipped.len();
        let bytes = match (!edits.is_empty()).then(save).transpose() {
            Ok(bytes) => bytes.inspect(|_| tally.add_rewritten(rewritten)),
            Err(error) => {
                let (name, reason) = (input::name(file.path), input::reason(&error));
                self.fail(Failure::Message(format!("cannot rewrite {name}: {reason}")), tally);
                None
            }
        };
        match bytes {
            _ if self.is_json() => Ok(()),
            Some(bytes) => self.output.print(file, edits, text, &bytes),
            None => self.output.print_unchanged(file),
        }
    }

    fn fail(&self, failure: Failure, tally: &mut Tally) {
        failure.report(self.setup.color);
        tally.has_failed = true;
    }
}
