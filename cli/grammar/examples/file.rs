//! Splits a file into its examples.
//!
//! ```text
//! === A name
//! the text
//! ---
//! what is expected
//! ```

use std::ops::Range;

const SHORTEST_FENCE: usize = 3;

pub struct Example<'f> {
    pub name: &'f str,
    /// Where the line with the name starts.
    pub start: usize,
    /// How many `=` that line has, and so how many `-` the divider.
    pub fence: usize,
    pub text: Range<usize>,
    /// From the end of the divider's line. `None` if there is no divider.
    pub expected: Option<Range<usize>>,
}

/// What stands before the first example is a comment.
pub fn examples(file: &str) -> Vec<Example<'_>> {
    let mut examples: Vec<Example> = Vec::new();
    for (line, range) in lines(file) {
        let line = line.trim_start_matches('\u{feff}').trim_end();
        let name = line.trim_start_matches('=');
        let fence = line.len() - name.len();
        // A longer fence lets a text hold lines that look like shorter ones.
        let is_text = examples.last().is_some_and(|it| it.expected.is_none() && fence < it.fence);
        if fence >= SHORTEST_FENCE && !is_text {
            let (name, start, text) =
                (name.trim_matches(['=', ' ', '\t']), range.start, range.end..range.end);
            examples.push(Example { name, start, fence, text, expected: None });
        } else if let Some(example) = examples.last_mut() {
            match &mut example.expected {
                Some(expected) => expected.end = range.end,
                None if line.len() == example.fence && line.bytes().all(|it| it == b'-') => {
                    example.expected = Some(range.end..range.end);
                }
                None => example.text.end = range.end,
            }
        }
    }
    examples
}

/// The line ending that a file uses.
pub fn line_end(file: &str) -> &str {
    let first = lines(file).next().map_or("", |(line, _)| line);
    match &first[first.trim_end_matches(['\r', '\n']).len()..] {
        "" => "\n",
        ending => ending,
    }
}

/// Each line with its ending, which is LF, CRLF or CR.
fn lines(file: &str) -> impl Iterator<Item = (&str, Range<usize>)> {
    let mut start = 0;
    std::iter::from_fn(move || {
        let rest = file.get(start..).filter(|rest| !rest.is_empty())?;
        let length = match rest.find(['\r', '\n']) {
            Some(at) if rest[at..].starts_with("\r\n") => at + 2,
            Some(at) => at + 1,
            None => rest.len(),
        };
        start += length;
        Some((&rest[..length], start - length..start))
    })
}
