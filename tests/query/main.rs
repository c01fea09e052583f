//! Queries, code patterns and rewriting, in the built-in languages.

mod comments;
mod guide;
mod intended;
mod limits;
mod patterns;
mod queries;
mod rewrites;

use lrmend::Options;
use lrmend_query::{Match, ParseText, Query, QueryError};

fn python() -> &'static lrmend::Table {
    lrmend_python::table()
}

fn javascript() -> &'static lrmend::Table {
    lrmend_javascript::table()
}

/// Each match as its captures, or else as its text.
fn found(language: &dyn ParseText, query: &Query, text: &str) -> Vec<String> {
    let shown = |found: &Match| {
        let captures = found.captures.iter().map(|it| format!("{}={}", it.name, &text[it.range]));
        let captures: Vec<_> = captures.collect();
        if captures.is_empty() { text[found.range].to_owned() } else { captures.join(" ") }
    };
    let parse = language.parse_text(text, &Options::default());
    let matches = query.matches(&parse).unwrap();
    assert!(matches.is_empty() || query.may_match(text), "{text} would have been passed over");
    matches.iter().map(shown).collect()
}

/// The text at fault, and what is said of it.
fn fault(text: &str, error: &QueryError) -> String {
    format!("{:?}: {error}\n", &text[error.range])
}
