//! The places that `#line` and the line markers of preprocessed text name.

use super::raw::Raw;
use super::source::RawSource;

/// The line markers of a text: `# 12 "file.c"` as preprocessors write it, and `#line 12 "file.c"`.
///
/// Conditionals are not evaluated, and a marker whose line is a macro is passed over.
///
/// ```
/// let text = "# 1 \"main.c\"\n# 40 \"list.h\" 1\nint a;\nint b\n";
/// let error = &lrmend::check(&lrmend_c11::C::new(), text)[0];
/// let markers = lrmend_c11::LineMarkers::new(text);
/// let origin = markers.origin(error.range.start().into()).unwrap();
/// assert_eq!((origin.file, origin.line), (Some("list.h"), 41));
/// ```
#[derive(Clone, Debug)]
pub struct LineMarkers {
    line_starts: Vec<usize>,
    markers: Vec<Marker>,
    files: Vec<String>,
}

/// The file and line that line markers name for a place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Origin<'a> {
    /// `None` if no marker so far has named one, so that it is the text's own. It is the user's
    /// text, and may hold any character.
    pub file: Option<&'a str>,
    /// As the markers count, which is from 1.
    pub line: usize,
}

#[derive(Clone, Debug)]
struct Marker {
    /// The index of the line after it.
    from: usize,
    line: usize,
    /// An index into the files.
    file: Option<usize>,
}

impl LineMarkers {
    /// Finds the markers, in time linear in the text.
    pub fn new(text: &str) -> LineMarkers {
        let (bytes, source) = (text.as_bytes(), RawSource { text, is_strict: false });
        let line_starts = memchr::memchr2_iter(b'\n', b'\r', bytes)
            .filter(|&at| !bytes[at..].starts_with(b"\r\n"))
            .map(|at| at + 1);
        let line_starts = std::iter::once(0).chain(line_starts).collect();
        let mut found = LineMarkers { line_starts, markers: Vec::new(), files: Vec::new() };
        for directive in source.directives(text.len() - text.trim_start_matches('\u{feff}').len()) {
            if let Some((line, file)) = marker(source, directive.range.clone()) {
                found.files.extend(file);
                let (from, file) =
                    (found.line_of(directive.range.end) + 1, found.files.len().checked_sub(1));
                found.markers.push(Marker { from, line, file });
            }
        }
        found
    }

    /// Where the byte at `offset` comes from. `None` if no marker stands above it.
    pub fn origin(&self, offset: usize) -> Option<Origin<'_>> {
        let line = self.line_of(offset);
        let marker = self.markers[..self.markers.partition_point(|it| it.from <= line)].last()?;
        let file = marker.file.map(|index| self.files[index].as_str());
        Some(Origin { file, line: marker.line.saturating_add(line - marker.from) })
    }

    fn line_of(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= offset) - 1
    }
}

/// The number and the file of a directive that is a marker.
fn marker(source: RawSource<'_>, line: std::ops::Range<usize>) -> Option<(usize, Option<String>)> {
    let mut tokens = source.tokens(line).skip(1).peekable();
    tokens.next_if(|it| it.spelling(source.text) == "line");
    let number = tokens.next()?.spelling(source.text).parse().ok()?;
    let file = tokens.next().filter(|it| it.raw == Raw::String && it.is_closed);
    let body = file.and_then(|it| source.text[it.start..it.end - 1].strip_prefix('"'));
    Some((number, body.map(unescaped)))
}

/// Preprocessors escape `\`, `"` and line breaks, and write other unusual bytes in octal.
fn unescaped(body: &str) -> String {
    let (mut bytes, mut name) = (body.bytes().peekable(), Vec::new());
    while let Some(byte) = bytes.next() {
        let is_escaped = |it: &u8| byte == b'\\' && b"\\\"nt01234567".contains(it);
        name.push(match bytes.next_if(is_escaped) {
            Some(first @ b'0'..=b'7') => {
                let digits = std::iter::from_fn(|| bytes.next_if(|it| matches!(it, b'0'..=b'7')));
                digits.take(2).fold(first - b'0', |value, digit| value << 3 | (digit - b'0'))
            }
            Some(b'n') => b'\n',
            Some(b't') => b'\t',
            escaped => escaped.unwrap_or(byte),
        });
    }
    String::from_utf8_lossy(&name).into_owned()
}
