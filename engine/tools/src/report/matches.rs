//! What `search` has found, for people and as JSON.

use std::io::{self, Write};

use lrmend::TextRange;
use lrmend_query::{Match, Rewritten};
use serde::Serialize;

use super::json::write_list;
use super::{Escaped, EscapedLines, Located, Palette, Quoted};

/// The most bytes of a line that are shown before a match, and from its start on.
const SHOWN_BEFORE: usize = 80;
const SHOWN_FROM: usize = 160;

#[derive(Serialize)]
struct Span {
    start: u32,
    end: u32,
}

#[derive(Serialize)]
struct MatchRecord<'a> {
    #[serde(flatten)]
    span: Span,
    pattern: usize,
    captures: Vec<CaptureRecord<'a>>,
}

#[derive(Serialize)]
struct CaptureRecord<'a> {
    name: &'a str,
    #[serde(flatten)]
    span: Span,
}

#[derive(Serialize)]
struct EditRecord<'a> {
    #[serde(flatten)]
    span: Span,
    text: &'a str,
}

#[derive(Serialize)]
struct SkippedRecord {
    #[serde(flatten)]
    span: Span,
    reason: String,
}

impl From<TextRange> for Span {
    fn from(range: TextRange) -> Span {
        Span { start: range.start().into(), end: range.end().into() }
    }
}

/// Writes the first line of each match as `grep` does, or else a line for each capture.
pub fn write_lines(
    out: &mut impl Write,
    file: &Located,
    matches: &[Match],
    shows_captures: bool,
    palette: Palette,
) -> io::Result<()> {
    for found in matches {
        if !shows_captures || found.captures.is_empty() {
            write_line(out, file, found.range, None, palette)?;
        }
        for capture in found.captures.iter().filter(|_| shows_captures) {
            write_line(out, file, capture.range, Some(capture.name), palette)?;
        }
    }
    Ok(())
}

/// A capture is shown without the rest of its line.
fn write_line(
    out: &mut impl Write,
    file: &Located,
    range: TextRange,
    capture: Option<&str>,
    Palette { strong, gutter, error, .. }: Palette,
) -> io::Result<()> {
    let (place, text) = (file.place(range.start()), file.text);
    write!(out, "{strong}{}:{place}:{strong:#} ", Escaped(file.name))?;
    let mut line = file.line_range(place);
    if let Some(name) = capture {
        write!(out, "{gutter}@{}{gutter:#} ", Escaped(name))?;
        line = line.intersect(range).unwrap_or(TextRange::empty(line.end()));
    }
    let (line_start, line_end) = (usize::from(line.start()), usize::from(line.end()));
    let start = usize::from(range.start()).clamp(line_start, line_end);
    let first = text.ceil_char_boundary(start.saturating_sub(SHOWN_BEFORE)).max(line_start);
    let last = text.floor_char_boundary(start + SHOWN_FROM).min(line_end);
    let end = usize::from(range.end()).clamp(start, last);
    let dots = |is_clipped| if is_clipped { "..." } else { "" };
    writeln!(
        out,
        "{}{}{error}{}{error:#}{}{}",
        dots(first > line_start),
        EscapedLines(text[first..start].trim_start()),
        EscapedLines(&text[start..end]),
        EscapedLines(text[end..last].trim_end()),
        dots(last < line_end),
    )
}

pub fn write_json(
    out: &mut impl Write,
    name: &str,
    matches: &[Match],
    rewritten: Option<&Rewritten>,
) -> io::Result<()> {
    write!(out, r#"{{"path":{}"#, Quoted(name))?;
    write_list(out, "matches", matches.iter().map(record))?;
    if let Some(Rewritten { edits, skipped, .. }) = rewritten {
        let edits = edits.iter().map(|it| EditRecord { span: it.range.into(), text: &it.text });
        write_list(out, "edits", edits)?;
        let skipped = skipped.iter();
        let skipped = skipped
            .map(|it| SkippedRecord { span: it.range.into(), reason: it.reason.to_string() });
        write_list(out, "skipped", skipped)?;
    }
    writeln!(out, "}}")
}

/// The line of a file that was not searched.
pub fn write_json_error(out: &mut impl Write, name: &str, reason: &str) -> io::Result<()> {
    writeln!(out, r#"{{"path":{},"error":{},"matches":[]}}"#, Quoted(name), Quoted(reason))
}

fn record<'a>(found: &Match<'a>) -> MatchRecord<'a> {
    let captures = found.captures.iter();
    let captures = captures.map(|it| CaptureRecord { name: it.name, span: it.range.into() });
    MatchRecord { span: found.range.into(), pattern: found.pattern, captures: captures.collect() }
}
