//! Finds the holes in a pattern or a replacement.

use std::ops::Range;

use crate::QueryError;
use crate::limits::LONGEST_PATTERN;

/// A piece of code with holes.
#[derive(Debug)]
pub struct Snippet {
    /// Without white space round it, the indentation of its first line, or the `\` of an escaped hole.
    /// Its lines end in LF.
    pub code: String,
    pub holes: Vec<Hole>,
    /// For each byte of `code` and for its end, the offset in the text that was given.
    origins: Vec<usize>,
}

#[derive(Debug)]
pub struct Hole {
    /// In the snippet's code.
    pub range: Range<usize>,
    /// `$_` and `$$$` have none.
    pub name: Option<String>,
    pub is_run: bool,
}

impl Snippet {
    pub fn new(text: &str) -> Result<Snippet, QueryError> {
        if text.len() > LONGEST_PATTERN {
            let message = format!("it is longer than the limit of {LONGEST_PATTERN} bytes");
            return Err(QueryError::new(0..0, message));
        }
        let text = text.trim_end();
        let mut offset = text.len() - text.trim_start().len();
        let margin = text[..offset].rsplit(['\n', '\r']).next().unwrap_or_default();
        let mut snippet = Snippet { code: String::new(), holes: Vec::new(), origins: Vec::new() };
        while let Some(next) = text[offset..].chars().next() {
            let rest = &text[offset..];
            if let Some(hole) = hole_at(rest) {
                let (start, length) = (snippet.code.len(), hole.range.len());
                snippet.holes.push(Hole { range: start..start + length, ..hole });
                offset = snippet.push(&rest[..length], offset);
            } else if let Some(escaped) = rest.strip_prefix('\\').and_then(hole_at) {
                offset = snippet.push(&rest[1..=escaped.range.len()], offset + 1);
            } else if matches!(next, '\n' | '\r') {
                offset = snippet.push("\n", offset) + usize::from(rest.starts_with("\r\n"));
                offset += if text[offset..].starts_with(margin) { margin.len() } else { 0 };
            } else {
                offset = snippet.push(&rest[..next.len_utf8()], offset);
            }
        }
        snippet.origins.push(offset);
        Ok(snippet)
    }

    /// The code before each hole, and then that after the last.
    pub fn parts(&self) -> impl Iterator<Item = Range<usize>> {
        let starts = std::iter::once(0).chain(self.holes.iter().map(|it| it.range.end));
        let ends = self.holes.iter().map(|it| it.range.start).chain([self.code.len()]);
        starts.zip(ends).map(|(start, end)| start..end)
    }

    /// An error at a place in the code.
    pub fn error(&self, range: Range<usize>, message: impl Into<String>) -> QueryError {
        QueryError::new(self.origins[range.start]..self.origins[range.end], message)
    }

    pub fn spelling(&self, hole: &Hole) -> &str {
        &self.code[hole.range.clone()]
    }

    /// Returns the offset after the piece.
    fn push(&mut self, piece: &str, offset: usize) -> usize {
        self.code += piece;
        self.origins.extend(offset..offset + piece.len());
        offset + piece.len()
    }
}

/// A name with a lower-case letter is no hole, since `$name` is code in many languages.
fn hole_at(text: &str) -> Option<Hole> {
    let (after, is_run) = match text.strip_prefix("$$$") {
        Some(after) => (after, true),
        None => (text.strip_prefix('$')?, false),
    };
    let name = after.split(|it: char| !it.is_alphanumeric() && it != '_').next()?;
    let starts = |it: char| it.is_ascii_uppercase() || it == '_';
    let is_name =
        name.starts_with(starts) && name.chars().all(|it| starts(it) || it.is_ascii_digit());
    (is_name || (is_run && name.is_empty())).then(|| Hole {
        range: 0..text.len() - after.len() + name.len(),
        name: Some(name.to_owned()).filter(|it| !matches!(&**it, "" | "_")),
        is_run,
    })
}
