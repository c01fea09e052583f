//! Texts with seeded slips, each of which makes its text invalid.

use std::ops::Range;
use std::path::PathBuf;

use lrmend_testkit::Choices;

use crate::excerpt::{Excerpt, line_at};
use crate::slips::{Edit, Goal, Kind, Site};
use crate::subject::Subject;

/// The cases that are made of one excerpt.
pub const PER_EXCERPT: usize = 10;
/// A kind that has no room in the text, or leaves it valid, is given up after so many tries.
const TRIES: usize = 6;
/// Neighbours are on different lines, within so many of the first.
const NEAR_LINES: usize = 5;

pub struct Slip {
    pub kind: &'static Kind,
    /// In order, as offsets into the valid text.
    pub edits: Vec<Edit>,
}

pub struct Case<'a> {
    pub valid: &'a str,
    pub broken: String,
    /// In the order of the text.
    pub slips: Vec<Slip>,
}

impl Slip {
    pub fn range(&self) -> Range<usize> {
        self.edits[0].0.start..self.edits[self.edits.len() - 1].0.end
    }
}

/// The edits must be in order.
pub fn apply<'e>(text: &str, edits: impl IntoIterator<Item = &'e Edit>) -> String {
    let (mut edited, mut done) = (String::with_capacity(text.len()), 0);
    for (range, new) in edits {
        edited.extend([&text[done.min(range.start)..range.start], new]);
        done = range.end;
    }
    edited + &text[done..]
}

/// A random excerpt from a random file of a random package. One in three is a snippet.
pub fn excerpt(
    subject: &Subject,
    packages: &[Vec<PathBuf>],
    choices: &mut Choices,
) -> Option<Excerpt> {
    let is_snippet = choices.one_in(3);
    (0..8 * TRIES).find_map(|_| {
        let files = &packages[choices.below(packages.len())];
        let file = std::fs::read_to_string(&files[choices.below(files.len())]).ok()?;
        Excerpt::new(subject, &file, is_snippet, choices)
    })
}

/// Mostly one slip, and else two or three on neighbouring lines.
pub fn case<'a>(
    subject: &Subject,
    excerpt: &'a Excerpt,
    kinds: &'static [Kind],
    choices: &mut Choices,
) -> Option<Case<'a>> {
    let counts: &[usize] = if excerpt.is_snippet {
        &[1, 1, 1, 1, 1, 1, 1, 1, 1, 2]
    } else {
        &[1, 1, 1, 1, 1, 1, 1, 2, 2, 3]
    };
    let mut sites = match choices.pick(counts) {
        count if count == 1 || kinds.len() < 8 => Vec::from_iter(Some(0..excerpt.tokens.len())),
        count => neighbouring_lines(excerpt, count, choices),
    };
    let is_alone = sites.len() == 1;
    let slips =
        sites.drain(..).map(|tokens| slip(subject, excerpt, tokens, (kinds, is_alone), choices));
    let slips: Vec<Slip> = slips.collect::<Option<_>>()?;
    let is_apart = slips.is_sorted_by(|a, b| a.range().end < b.range().start);
    let broken = is_apart.then(|| apply(&excerpt.text, slips.iter().flat_map(|it| &it.edits)))?;
    (is_alone || subject.rejects(&broken)).then_some(Case { valid: &excerpt.text, broken, slips })
}

fn neighbouring_lines(excerpt: &Excerpt, count: usize, choices: &mut Choices) -> Vec<Range<usize>> {
    let (mut at, mut lines) = (choices.below(excerpt.tokens.len()), Vec::new());
    while at < excerpt.tokens.len() && lines.len() < NEAR_LINES.min(2 * count - 1) {
        let end = line_at(&excerpt.text, excerpt.tokens[at].range.start).end;
        let next = excerpt.tokens.partition_point(|it| it.range.start <= end);
        lines.push(std::mem::replace(&mut at, next)..next);
    }
    while lines.len() > count {
        lines.remove(choices.below(lines.len()));
    }
    lines
}

fn slip(
    subject: &Subject,
    excerpt: &Excerpt,
    tokens: Range<usize>,
    (kinds, is_alone): (&'static [Kind], bool),
    choices: &mut Choices,
) -> Option<Slip> {
    let share = |kind: &Kind| kind.shares[usize::from(excerpt.is_snippet)];
    let mut site = Site { table: subject.table(), excerpt, tokens, choices };
    (0..2 * TRIES).find_map(|_| {
        let mut drawn = site.choices.below(kinds.iter().map(share).sum());
        let kind = kinds
            .iter()
            .find(|it| drawn.checked_sub(share(it)).map(|left| drawn = left).is_none())?;
        let is_slip = |edits: &Vec<Edit>| {
            let is_on_line =
                || edits.iter().all(|it| !excerpt.text[it.0.clone()].trim_end().contains('\n'));
            !edits.is_empty()
                && (is_alone || kind.goal != Goal::Place && is_on_line())
                && subject.rejects(&apply(&excerpt.text, edits))
        };
        let edits = (0..if is_alone { TRIES } else { 2 })
            .filter_map(|_| (kind.make)(&mut site))
            .find(is_slip)?;
        Some(Slip { kind, edits })
    })
}
