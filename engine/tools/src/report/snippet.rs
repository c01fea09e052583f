//! Has miette draw source lines with marks under them.

use std::fmt;
use std::io::{self, Write};

use lrmend::TextRange;
use miette::{GraphicalReportHandler, GraphicalTheme, LabeledSpan, SourceCode};

use super::excerpt::Excerpt;
use super::{Escaped, Located, Palette};

/// Underlines a range as far as the end of its first line.
pub struct Mark<'a> {
    pub range: TextRange,
    /// It is the place of the error, and not one that is only related.
    pub is_primary: bool,
    /// May be empty.
    pub label: &'a str,
}

/// The report that miette draws. Its message is not shown.
#[derive(Debug)]
struct Snippet {
    excerpt: Excerpt,
    labels: Vec<LabeledSpan>,
}

pub fn write(
    out: &mut impl Write,
    file: &Located,
    mut marks: Vec<Mark>,
    is_warning: bool,
    palette: Palette,
) -> io::Result<()> {
    marks.sort_by_key(|mark| mark.range.start());
    let snippet = Snippet::new(file, &marks);
    // As miette does by default, plain output keeps to ASCII, which any log or pipe can take.
    let mut theme =
        if palette.is_colored() { GraphicalTheme::unicode() } else { GraphicalTheme::none() };
    let styles = &mut theme.styles;
    if palette.is_colored() {
        // The dark colours are hard to read on black.
        (styles.error, styles.advice) = (styles.error.bright_red(), styles.advice.bright_cyan());
    } else {
        theme.characters.underbar = '^';
    }
    let primary = if is_warning { styles.warning } else { styles.error };
    let style = |label: &LabeledSpan| if label.primary() { primary } else { styles.advice };
    styles.highlights = snippet.labels.iter().map(style).collect();
    let mut drawn = String::new();
    let handler = GraphicalReportHandler::new_themed(theme).with_wrap_lines(false);
    handler.render_report(&mut drawn, &snippet).map_err(io::Error::other)?;
    // The first line holds the message, which the caller has worded and written.
    drawn.lines().skip(1).try_for_each(|line| writeln!(out, "{}", line.trim_end_matches(' ')))
}

impl Snippet {
    fn new(file: &Located, marks: &[Mark]) -> Snippet {
        // miette would push apart marks that start at one place, so those become one.
        let groups = || marks.chunk_by(|a, b| a.range.start() == b.range.start());
        let covered = |group: &[Mark]| group.iter().map(|it| it.range).reduce(TextRange::cover);
        let excerpt = Excerpt::new(file, &groups().filter_map(covered).collect::<Vec<_>>());
        let label = |(group, span): (&[Mark], _)| {
            let texts = group.iter().filter(|it| !it.label.is_empty());
            let lines: Vec<_> = texts.map(|it| Escaped(it.label).to_string()).collect();
            let text = (!lines.is_empty()).then(|| lines.join("\n"));
            match group.iter().any(|it| it.is_primary) {
                true => LabeledSpan::new_primary_with_span(text, span),
                false => LabeledSpan::new_with_span(text, span),
            }
        };
        Snippet { labels: groups().zip(excerpt.spans()).map(label).collect(), excerpt }
    }
}

impl miette::Diagnostic for Snippet {
    fn source_code(&self) -> Option<&dyn SourceCode> {
        Some(&self.excerpt)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        Some(Box::new(self.labels.iter().cloned()))
    }
}

impl fmt::Display for Snippet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("snippet")
    }
}

impl std::error::Error for Snippet {}

#[test]
fn any_two_marks_are_drawn_with_their_labels() {
    let text = "\u{feff}a\t\r\n\n日\x1b\rb";
    let file = Located::new("a", text);
    let offsets = || (0..=text.len() as u32).filter(|&it| text.is_char_boundary(it as usize));
    let from = |start: u32| offsets().filter(move |&end| end >= start).map(move |end| (start, end));
    let ranges = || offsets().flat_map(from).map(|it| TextRange::new(it.0.into(), it.1.into()));
    for (first, second) in ranges().flat_map(|first| ranges().map(move |it| (first, it))) {
        let marks = vec![
            Mark { range: first, is_primary: true, label: "here" },
            Mark { range: second, is_primary: false, label: "related" },
        ];
        let mut out = Vec::new();
        write(&mut out, &file, marks, false, Palette::default()).unwrap();
        let drawn = String::from_utf8(out).unwrap();
        let place = format!("[a:{}]", file.place(first.start()));
        let counts = ["here", "related", "\x1b", "\r"].map(|it| drawn.matches(it).count());
        assert!(counts == [1, 1, 0, 0] && drawn.contains(&place), "{first:?} {second:?}\n{drawn}");
    }
}
