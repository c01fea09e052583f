//! Reads predicates and directives.

use std::ops::Range;

use regex_automata::meta::Regex;

use super::Compiler;
use super::scanner::Word;
use crate::QueryError;
use crate::limits::MOST_REGEX_BYTES;
use crate::matcher::{Predicate, TextTest};

/// A directive, or a predicate that is not built in: `(#set! priority 105)`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Directive {
    /// Without its `#`, but with its `!` or `?`.
    pub name: String,
    /// In the order written.
    pub arguments: Vec<Argument>,
}

/// What a [`Directive`] is given.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Argument {
    /// The name of a capture, without its `@`.
    Capture(String),
    /// A string or a bare word.
    Text(String),
}

/// An argument with its place.
type Placed = (Argument, Range<usize>);

impl Compiler<'_> {
    /// Reads `(#name? …)`, and adds it to the current pattern.
    pub(super) fn predicate(&mut self) -> Result<(), QueryError> {
        let opener = self.scanner.offset();
        for mark in ['(', '#', '.'] {
            self.scanner.eat(mark);
        }
        let name = self.scanner.name(&['.', '?', '!']);
        let name = name.ok_or_else(|| self.scanner.expected("the name of a predicate"))?;
        if !name.text.ends_with(['?', '!']) {
            let message = "a predicate's name ends in `?`, and a directive's in `!`";
            return Err(QueryError::new(name.range, message));
        }
        let mut arguments = Vec::new();
        while !self.scanner.closes(')', opener)? {
            arguments.push(self.argument()?);
        }
        match self.built_in(&name, &arguments)? {
            Some(predicate) => self.predicates.push(predicate),
            None => {
                let arguments = arguments.into_iter().map(|it| it.0).collect();
                self.directives.push(Directive { name: name.text, arguments });
            }
        }
        Ok(())
    }

    fn argument(&mut self) -> Result<Placed, QueryError> {
        if let Some(Word { text, range }) = self.capture_name()? {
            if !self.captures.contains_key(&text) {
                let error =
                    QueryError::new(range, format!("nothing before this captures `@{text}`"));
                return Err(error.with_nearest(&text, self.captures.keys().map(String::as_str)));
            }
            return Ok((Argument::Capture(text), range));
        }
        let word = self.scanner.string()?.or_else(|| self.scanner.name(&['.', '?', '!']));
        let word = word.ok_or_else(|| self.scanner.expected("a capture, a string or `)`"))?;
        Ok((Argument::Text(word.text), word.range))
    }

    /// `None` for a name that is left to the caller.
    fn built_in(
        &mut self,
        name: &Word,
        arguments: &[Placed],
    ) -> Result<Option<Predicate>, QueryError> {
        use Argument::{Capture, Text};

        let after_any = name.text.strip_prefix("any-").filter(|&it| it != "of?");
        let rest = after_any.unwrap_or(&name.text);
        let verb = rest.strip_prefix("not-").unwrap_or(rest);
        let usage = match verb {
            "eq?" => "a capture, and then a string or another capture",
            "match?" => "a capture and a regular expression",
            "any-of?" => "a capture and strings",
            _ => return Ok(None),
        };
        let misused =
            || QueryError::new(name.range.clone(), format!("`#{}` takes {usage}", name.text));
        let [(Capture(capture), _), others @ ..] = arguments else { return Err(misused()) };
        let text = |it: &Placed| match &it.0 {
            Text(text) => Ok(text.clone()),
            Capture(_) => Err(misused()),
        };
        let test = match (verb, others) {
            ("eq?", [(Capture(other), _)]) => TextTest::SameAs(self.captures[other]),
            ("eq?", [_]) | ("any-of?", _) => {
                TextTest::OneOf(others.iter().map(text).collect::<Result<_, _>>()?)
            }
            ("match?", [(Text(regex), range)]) => TextTest::Matches(self.regex(regex, range)?),
            _ => return Err(misused()),
        };
        let (capture, is_negated) = (self.captures[capture], verb != rest);
        Ok(Some(Predicate::Text { capture, test, is_negated, is_for_any: after_any.is_some() }))
    }

    fn regex(&mut self, text: &str, range: &Range<usize>) -> Result<Regex, QueryError> {
        let left = MOST_REGEX_BYTES.saturating_sub(self.regex_bytes);
        // A full DFA would take longer to build than most searches take.
        let config = Regex::config().nfa_size_limit(Some(left)).dfa(false);
        let regex = Regex::builder().configure(config).build(text).map_err(|error| {
            let message = match error.syntax_error().map(ToString::to_string) {
                // The last line has the reason, and those before it repeat the expression.
                Some(report) => {
                    let reason = report.lines().last().unwrap_or_default();
                    format!("bad regular expression: {}", reason.trim_start_matches("error: "))
                }
                None => format!(
                    "the regular expressions need more than the limit of {MOST_REGEX_BYTES} bytes"
                ),
            };
            QueryError::new(range.clone(), message)
        })?;
        self.regex_bytes += regex.memory_usage();
        Ok(regex)
    }
}
