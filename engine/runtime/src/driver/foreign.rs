//! Recognising another language by the lines on which the parser has found errors.
//!
//! Its syntax is kept out of the table. There it would slow valid text down, and let repairs turn a
//! slip into that language.

use std::ops::Range;

use crate::raw::Sign;
use crate::text::{text_range, top};
use crate::{Diagnostic, DiagnosticKind, Table};

/// Only the first errors are looked at. Another language shows itself early.
const MOST_ERRORS: usize = 64;
/// A sign sees this many bytes of a line.
const LONGEST_LINE: usize = 512;

/// What the signs say about a text.
pub(super) enum Verdict<'t> {
    Native,
    /// One line has a sign that a slip could give too.
    Hinted(&'t Sign, Range<usize>),
    /// This error stands for all.
    Foreign(Box<Diagnostic>),
}

pub(super) fn verdict<'t>(table: &'t Table, text: &str, errors: &[Diagnostic]) -> Verdict<'t> {
    let signs = &table.raw().signs;
    let errors = errors.iter().filter(|it| !signs.is_empty() && it.kind != DiagnosticKind::Limit);
    let mut lines: Vec<_> = errors.take(MOST_ERRORS).flat_map(|it| lines_of(text, it)).collect();
    lines.sort_by_key(|line| line.start);
    lines.dedup_by_key(|line| line.start);
    let signed = lines.into_iter().filter_map(|line| {
        let ended = format!("{}\n", &text[line.clone()]);
        let matching = signs.iter().filter(|sign| sign.pattern.longest(&ended) > 0);
        Some((matching.min_by_key(|sign| !sign.is_decisive)?, line))
    });
    match &*signed.take(2).collect::<Vec<_>>() {
        [] => Verdict::Native,
        [(sign, line)] if !sign.is_decisive => Verdict::Hinted(sign, line.clone()),
        [(sign, line), ..] => {
            let (range, message) = (text_range(line.clone()), sign.message.clone());
            Verdict::Foreign(Diagnostic::new(DiagnosticKind::Dialect, range, message).into())
        }
    }
}

/// Adds a hint to the first error on its line. No repair there is sure, since the text may be right
/// in its own language.
pub(super) fn add_hint(sign: &Sign, line: Range<usize>, text: &str, errors: &mut [Diagnostic]) {
    let is_on_line = |it: &&mut Diagnostic| {
        it.kind != DiagnosticKind::Limit && lines_of(text, it).any(|it| it.start == line.start)
    };
    for (nth, error) in errors.iter_mut().take(MOST_ERRORS).filter(is_on_line).enumerate() {
        error.repair.is_sure = false;
        if nth == 0 {
            error.message += &format!("; {}", sign.message);
        }
    }
}

/// The line on which an error starts, and that of the next token, since what is missing is reported
/// at the end of the line before. Both are without their margins.
fn lines_of(text: &str, error: &Diagnostic) -> impl Iterator<Item = Range<usize>> {
    let start = usize::from(error.range.start());
    let rest = text.get(start..text.floor_char_boundary(start + LONGEST_LINE)).unwrap_or_default();
    let next = start + rest.len() - rest.trim_start().len();
    [start, next].into_iter().filter_map(move |offset| {
        let from = text.ceil_char_boundary(offset.saturating_sub(LONGEST_LINE));
        let line_break = text.get(from..offset)?.rfind(['\n', '\r']);
        let start = line_break.map(|at| from + at + 1).or((from == 0).then(|| top(text)))?;
        let rest = &text[start..text.floor_char_boundary(start + LONGEST_LINE)];
        let line = rest.split(['\n', '\r']).next()?.trim_end();
        Some(start + line.len() - line.trim_start().len()..start + line.len())
    })
}
