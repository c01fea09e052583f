//! A compiled query, pattern or rewrite.

use std::collections::HashSet;

use lrmend::TextRange;
use lrmend_query::{Argument, Capture, Directive, Limit, Match, Query, Rewrite};
use serde_json::json;

use crate::offsets::Offsets;
use crate::{Error, Grammar, Parse, Row, Settings, faults};

pub struct Search {
    grammar: Grammar,
    compiled: Compiled,
}

enum Compiled {
    Query(Query),
    Rewrite(Rewrite),
}

/// A match's pattern, start and end, and the name and the row of each capture.
pub type Found<'a> = (usize, usize, usize, Vec<(&'a str, u32)>);

impl Search {
    pub fn query(grammar: &Grammar, text: &str) -> Result<Search, Error> {
        let query = Query::new(&grammar.table, text);
        let query = query.map_err(|it| faults::of_query("<query>", text, grammar.unit, &it))?;
        Ok(Search { grammar: grammar.clone(), compiled: Compiled::Query(query) })
    }

    pub fn pattern(
        grammar: &Grammar,
        text: &str,
        replacement: Option<&str>,
    ) -> Result<Search, Error> {
        let compiled = match replacement {
            Some(replacement) => Rewrite::new(grammar, text, replacement).map(Compiled::Rewrite),
            None => Query::pattern(grammar, text).map(Compiled::Query),
        };
        let compiled =
            compiled.map_err(|error| match replacement.filter(|_| error.is_in_replacement) {
                Some(replacement) => {
                    faults::of_query("<replacement>", replacement, grammar.unit, &error)
                }
                None => faults::of_query("<pattern>", text, grammar.unit, &error),
            })?;
        Ok(Search { grammar: grammar.clone(), compiled })
    }

    fn as_query(&self) -> &Query {
        match &self.compiled {
            Compiled::Query(query) => query,
            Compiled::Rewrite(rewrite) => rewrite.pattern(),
        }
    }

    /// As JSON, with a list for each pattern. A capture among the arguments is an object.
    pub fn directives(&self) -> String {
        let argument = |it: &Argument| match it {
            Argument::Capture(name) => json!({"capture": name}),
            Argument::Text(text) => json!(text),
        };
        let directive = |it: &Directive| json!({"name": it.name, "arguments": Vec::from_iter(it.arguments.iter().map(argument))});
        let query = self.as_query();
        let of_pattern =
            |it| serde_json::Value::from_iter(query.directives(it).iter().map(directive));
        serde_json::Value::from_iter((0..query.pattern_count()).map(of_pattern)).to_string()
    }

    /// `rows` are those of the parse, which must be of the same grammar.
    pub fn matches<'a>(
        &'a self,
        parse: &'a Parse,
        rows: &[Row],
        within: Option<(usize, usize)>,
    ) -> Result<Vec<Found<'a>>, Error> {
        let offsets = Offsets::new(&parse.text, parse.unit);
        let matches = match within {
            None => self.as_query().matches(&parse.parse),
            Some((start, end)) => {
                let outside =
                    || Error::Argument(format!("{start} to {end} is no range of the text"));
                self.as_query().matches_in(
                    &parse.parse,
                    offsets.range_to_bytes(start, end).ok_or_else(outside)?,
                )
            }
        };
        let capture = |it: &Capture<'a>| {
            let (start, end) = offsets.range_to_host(it.range);
            let first = rows.partition_point(|row| (row.start as usize) < start);
            let is_it = |row: &Row| row.end as usize == end && row.kind == it.kind.0;
            Some((it.name, (first + rows[first..].iter().position(is_it)?) as u32))
        };
        let found = |it: &Match<'a>| {
            let (start, end) = offsets.range_to_host(it.range);
            (it.pattern, start, end, it.captures.iter().filter_map(capture).collect())
        };
        Ok(matches.map_err(refusal)?.iter().map(found).collect())
    }

    pub fn to_json(found: &[Found]) -> String {
        serde_json::to_string(found).expect("they hold only strings and numbers")
    }

    /// The edits, the number of replaced matches and the skipped ones, as JSON. `only` has the ranges of the
    /// matches that are wanted.
    pub fn rewrite(
        &self,
        text: &str,
        settings: Settings,
        only: Option<HashSet<(usize, usize)>>,
    ) -> Result<String, Error> {
        let Compiled::Rewrite(rewrite) = &self.compiled else {
            return Err(Error::Argument("there is no replacement".to_owned()));
        };
        let (offsets, options) =
            (Offsets::new(text, self.grammar.unit), self.grammar.options(settings)?);
        let span = |range: TextRange| offsets.range_to_host(range);
        let is_wanted =
            |it: &Match| only.as_ref().is_none_or(|only| only.contains(&span(it.range)));
        let done = rewrite.apply_if(&self.grammar, text, &options, is_wanted).map_err(refusal)?;
        let labelled = |range, key: &str, value: &str| {
            let (start, end) = span(range);
            json!({"start": start, "end": end, key: value})
        };
        let edits =
            Vec::from_iter(done.edits.iter().map(|it| labelled(it.range, "text", &it.text)));
        let skipped =
            done.skipped.iter().map(|it| labelled(it.range, "reason", &it.reason.to_string()));
        Ok(json!({"edits": edits, "count": done.replaced.len(), "skipped": Vec::from_iter(skipped)}).to_string())
    }
}

fn refusal(limit: Limit) -> Error {
    Error::Argument(format!("the text cannot be searched: {limit}"))
}
