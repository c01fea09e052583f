//! A lost quote where strings may span lines. It turns all the text after it inside out.

use std::iter::successors;

use memchr::memmem::Finder;

use super::line::TextLine;
use super::search::DebrisSearch;
use super::{Confirmation, Debris, Removal};
use crate::text::ends_in_escape;

const QUOTES: [&str; 4] = ["`", "\"\"\"", "'''", "\""];
/// In a long text the few errors of a half-typed line are no reason to read all of it, which an
/// editor would do at every key. It takes one more error for each so many bytes, up to a few.
const BYTES_PER_ERROR: usize = 256 << 10;
const FEW_ERRORS: usize = 3;
const COMMENTS: [&str; 5] = ["//", "/*", "*", "#", "--"];

/// The last quote on a line that has an odd number of them, short of comments and of those in quotes.
fn unpaired(line: TextLine<'_>, quote: &str) -> Option<usize> {
    let content = line.content();
    let is_quoted = |at: usize| {
        ["'", "\""].iter().any(|it| {
            *it != quote
                && content[..at].ends_with(it)
                && content[at + quote.len()..].starts_with(it)
        })
    };
    let places = memchr::memmem::find_iter(content.as_bytes(), quote);
    let places = places.filter(|&at| !ends_in_escape(&content[..at]) && !is_quoted(at));
    let (nth, at) = places.enumerate().last()?;
    (nth % 2 == 0 && !COMMENTS.iter().any(|it| content.trim_ascii_start().starts_with(it)))
        .then_some(at)
}

pub(super) fn find(search: &DebrisSearch<'_>, text: &str) -> Option<Debris> {
    (search.errors.len() > (text.len() / BYTES_PER_ERROR).min(FEW_ERRORS)).then_some(())?;
    QUOTES.into_iter().find_map(|quote| {
        let lines = lines_with(text, quote);
        let odd: Vec<_> = lines.filter_map(|line| Some((line, unpaired(line, quote)?))).collect();
        // Strings of several lines pair such lines. The first error after one with no partner tells.
        let suspect = search.errors.iter().filter(|_| odd.len() % 2 == 1).find_map(|error| {
            let start = usize::from(error.range.start());
            let passed = odd.partition_point(|it| it.0.end < start);
            let is_on_next = odd.get(passed).is_some_and(|it| it.0.start <= start);
            (passed % 2 == 1)
                .then(|| (odd[passed - 1], true))
                .or_else(|| is_on_next.then(|| (odd[passed], false)))
        });
        let ((line, at), is_far) = suspect?;
        let (before, after) =
            (&line.content()[..at], line.content()[at + quote.len()..].trim_ascii_end());
        let starts_value = before.trim_ascii_end().ends_with(['(', '[', '{', ',', '=', ':', '+'])
            || before.ends_with(' ');
        let (message, description, offset) =
            if !starts_value && after.chars().next().is_none_or(|it| ")]};,.: ".contains(it)) {
                ("this string lacks its opening quote", "open it", opening(before))
            } else {
                (
                    "unterminated string",
                    "close it on its line",
                    at + quote.len() + closing(before, after),
                )
            };
        let place = line.start + offset..line.start + offset;
        let removal = Removal(description, vec![(place.clone(), quote.to_owned())]);
        let proof = if is_far { Confirmation::Fewer } else { Confirmation::Several };
        Some(Debris::new(
            message,
            line.start + at..line.start + at + quote.len(),
            0..text.len(),
            removal,
            proof,
        ))
    })
}

fn lines_with<'a>(text: &'a str, quote: &'a str) -> impl Iterator<Item = TextLine<'a>> {
    let finder = Finder::new(quote);
    let from = move |at: usize| Some(TextLine::at(text, at + finder.find(&text.as_bytes()[at..])?));
    successors(from(0), move |line| from(line.end))
}

/// The brackets that the start of a line leaves open.
fn open_brackets(before: &str) -> Vec<usize> {
    before.bytes().enumerate().fold(Vec::new(), |mut open, (at, byte)| {
        open.extend(b"([{".contains(&byte).then_some(at));
        open.pop_if(|_| b")]}".contains(&byte));
        open
    })
}

/// Where a value starts that ends with `before`.
fn opening(before: &str) -> usize {
    let leads = ["= ", ": ", "return "].iter().filter_map(|it| Some(before.find(it)? + it.len()));
    let bracket = open_brackets(before).pop().map(|at| at + 1);
    bracket.or(leads.min()).unwrap_or(before.len() - before.trim_ascii_start().len())
}

/// Where the text `after` a quote ends, if the marks at its end close the brackets `before` it.
fn closing(before: &str, after: &str) -> usize {
    let ended = after.strip_suffix([';', ',']).unwrap_or(after);
    open_brackets(before)
        .iter()
        .fold(ended, |rest, _| rest.strip_suffix([')', ']', '}']).map_or(rest, str::trim_ascii_end))
        .len()
}
