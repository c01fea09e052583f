//! The mistakes that a grammar declares, as patterns with holes.

use std::ops::Range;

use crate::language::Language;
use crate::machine::Probe;
use crate::recovery::costs;
use crate::recovery::rewrite::{Cause, Rewrite};
use crate::table::mistakes::{PatternPart, parts};

/// The tokens in each hole so far, by the hole's number.
type Holes = Vec<(u8, Range<usize>)>;

/// The known mistakes on the error's `line` that start by the error. The likelier match comes first.
pub(super) fn rewrites<L: Language>(probe: &mut Probe<'_, L>, line: Range<usize>) -> Vec<Rewrite> {
    let (mut rewrites, error) = (Vec::new(), probe.position());
    for (nth, mistake) in probe.table().raw().mistakes.iter().enumerate() {
        let (typed, mut matcher) =
            (parts(&mistake.typed), Matcher { line: line.clone(), found: Vec::new(), steps: 0 });
        for start in line.start..line.end.min(error + 2) {
            matcher.find(probe, &typed, start..start, &mut Vec::new());
        }
        probe.budget().spend(matcher.steps / costs::SCANNED_PER_STEP);
        // A mistake that ends well before the error has not caused it.
        let near = matcher.found.into_iter().filter(|it| it.0.end + costs::AFTER_MISTAKE > error);
        for (whole, holes) in near.take(costs::MOST_MATCHES) {
            let is_whole_text = holes.iter().any(|it| it.0 == 0);
            let cost = if is_whole_text { costs::KNOWN_OF_LINES } else { costs::KNOWN };
            let edits = edits(probe, &parts(&mistake.meant), whole, &holes);
            rewrites.push(Rewrite::new(Cause::Known(nth), cost, edits));
        }
    }
    rewrites
}

struct Matcher {
    line: Range<usize>,
    found: Vec<(Range<usize>, Holes)>,
    steps: usize,
}

impl Matcher {
    /// Matches `parts` after the tokens `so_far`. It recurses once for each part.
    fn find<L: Language>(
        &mut self,
        probe: &mut Probe<'_, L>,
        parts: &[PatternPart],
        so_far: Range<usize>,
        holes: &mut Holes,
    ) {
        self.steps += 1;
        let mut ends = match parts.first() {
            _ if self.steps > costs::MATCHING_STEPS || holes.len() > costs::MOST_HOLES => return,
            None => return self.found.push((so_far, holes.clone())),
            Some(PatternPart::Text(text)) => {
                Vec::from_iter(after_text(probe, so_far.end..self.line.end, text))
            }
            Some(PatternPart::Hole(0)) if so_far.is_empty() && !is_at_margin(probe, so_far.end) => {
                return;
            }
            Some(PatternPart::Hole(0)) => {
                balanced_ends(probe, so_far.end..so_far.end + costs::LONGEST_TRIAL, true)
            }
            Some(PatternPart::Hole(_)) => balanced_ends(probe, so_far.end..self.line.end, false),
        };
        // A hole between two texts ends at the first of the second, and any other as late as it can.
        if so_far.is_empty() || parts.len() == 1 {
            ends.reverse();
        }
        for end in ends {
            let count = holes.len();
            holes.extend(parts[0].hole().map(|number| (number, so_far.end..end)));
            self.find(probe, &parts[1..], so_far.start..end, holes);
            holes.truncate(count);
        }
    }
}

fn is_at_margin<L: Language>(probe: &Probe<'_, L>, at: usize) -> bool {
    probe.starts_line(at)
        && crate::language::spacing::margin(probe.text(), probe.token(at).start).is_empty()
}

/// The token after those that spell `text`, blanks aside. The last may go on if it is a string.
fn after_text<L: Language>(
    probe: &Probe<'_, L>,
    mut tokens: Range<usize>,
    mut text: &str,
) -> Option<usize> {
    loop {
        text = text.trim_start();
        if text.is_empty() {
            return Some(tokens.start);
        }
        let token = probe.token(tokens.next()?).text(probe.text());
        text = text.strip_prefix(token).filter(|_| !token.is_empty())?;
    }
}

/// The places at which a run of tokens from the range's start has balanced brackets.
fn balanced_ends<L: Language>(
    probe: &mut Probe<'_, L>,
    range: Range<usize>,
    whole_lines: bool,
) -> Vec<usize> {
    let (mut ends, mut depth) = (Vec::new(), 0);
    for at in range {
        if !probe.reach(at + 1) {
            break;
        }
        depth += probe.class(at).nesting();
        if depth < 0 {
            break;
        }
        ends.extend((depth == 0 && (!whole_lines || probe.starts_line(at + 1))).then_some(at + 1));
    }
    ends
}

/// The edits that make `meant` of the tokens `whole`. Holes that come in their order stay in place.
fn edits<L: Language>(
    probe: &Probe<'_, L>,
    meant: &[PatternPart],
    whole: Range<usize>,
    holes: &Holes,
) -> Vec<(Range<usize>, String)> {
    let span = |tokens: &Range<usize>| {
        probe.token(tokens.start).start as usize..probe.token(tokens.end - 1).end as usize
    };
    if whole.is_empty() {
        return Vec::new();
    }
    let (mut edits, mut done, mut pending) = (Vec::new(), span(&whole).start, String::new());
    for part in meant {
        match (part, holes.iter().find(|it| Some(it.0) == part.hole()).map(|it| span(&it.1))) {
            (PatternPart::Text(text), _) => pending += text,
            (_, Some(hole)) if hole.start >= done => {
                edits.push((done..hole.start, std::mem::take(&mut pending)));
                done = hole.end;
            }
            (_, hole) => pending += hole.map_or("", |hole| &probe.text()[hole]),
        }
    }
    edits.push((done..span(&whole).end, pending));
    // Text that stays as it is needs no edit.
    let trimmed = |(range, new): (Range<usize>, String)| {
        let old = &probe.text()[range.clone()];
        match (new.strip_suffix(old), new.strip_prefix(old)) {
            (Some(before), _) => (range.start..range.start, before.to_owned()),
            (_, Some(after)) => (range.end..range.end, after.to_owned()),
            _ => (range, new),
        }
    };
    edits.into_iter().map(trimmed).filter(|it| !(it.0.is_empty() && it.1.is_empty())).collect()
}
