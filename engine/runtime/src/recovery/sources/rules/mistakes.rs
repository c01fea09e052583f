//! The mistakes that a grammar declares, as patterns with holes.

use std::ops::Range;

use crate::language::Language;
use crate::machine::Probe;
use crate::recovery::rewrite::{Cause, Rewrite};
use crate::recovery::{costs, limits};
use crate::table::lookup::Class;
use crate::table::mistakes::{PatternPart, parts};

/// Bounds on matching one mistake: its steps, its holes, and the matches that are tried.
const MOST_STEPS: usize = 2048;
const MOST_HOLES: usize = 10;
const MOST_MATCHES: usize = 12;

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
        probe.budget().spend(matcher.steps / limits::SCANNED_PER_STEP);
        // A mistake that ends well before the error has not caused it.
        let near = matcher.found.into_iter().filter(|it| it.0.end + limits::BESIDE > error);
        for (whole, holes) in near.take(MOST_MATCHES) {
            let is_whole_text = holes.iter().any(|it| it.0 == 0);
            let cost = if is_whole_text { costs::RARE_EDIT } else { costs::LEAST_EDIT };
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
            _ if self.steps > MOST_STEPS || holes.len() > MOST_HOLES => return,
            None => return self.found.push((so_far, holes.clone())),
            Some(PatternPart::Text(text)) => {
                Vec::from_iter(after_text(probe, so_far.end..self.line.end, text))
            }
            Some(PatternPart::Hole(0)) if so_far.is_empty() && !is_at_margin(probe, so_far.end) => {
                return;
            }
            Some(PatternPart::Hole(0)) => {
                balanced_ends(probe, so_far.end..so_far.end + limits::LONGEST_TRIAL, true)
            }
            Some(PatternPart::Hole(_)) => {
                let end = if parts.len() == 1 {
                    statement_end(probe, so_far.end..self.line.end)
                } else {
                    self.line.end
                };
                balanced_ends(probe, so_far.end..end, false)
            }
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

/// The end of the rest of a line, with the lines that an open bracket or an operator joins to it.
fn statement_end<L: Language>(probe: &mut Probe<'_, L>, rest: Range<usize>) -> usize {
    let (mut depth, mut at) = (0, rest.start);
    while at < rest.start + limits::LONGEST_TRIAL && probe.reach(at + 1) {
        let is_joined = [at - 1, at].iter().any(|&it| precedence(probe, it).is_some());
        if at >= rest.end && probe.starts_line(at) && depth <= 0 && !is_joined {
            break;
        }
        (depth, at) = (depth + probe.class(at).nesting(), at + 1);
    }
    at
}

fn precedence<L: Language>(probe: &Probe<'_, L>, at: usize) -> Option<u16> {
    let level = probe.table().token_info(probe.token(at).kind).precedence?.level;
    (!probe.class(at).is_bracket()).then_some(level)
}

/// Whether an operator in a hole binds no tighter than one that is written beside the hole.
fn needs_parentheses<L: Language>(
    probe: &Probe<'_, L>,
    hole: Range<usize>,
    beside: [&str; 2],
) -> bool {
    let tokens = &probe.table().raw().tokens;
    let level =
        |word: &str| tokens.iter().find(|it| it.literal.as_deref() == Some(word))?.precedence;
    let words = [beside[0].split_whitespace().next_back(), beside[1].split_whitespace().next()];
    let outer = words.into_iter().flatten().filter_map(level).map(|it| it.level).max();
    let mut depth = 0;
    hole.clone().any(|at| {
        depth += probe.class(at).nesting();
        // An operator that follows no operand is a prefix.
        let is_infix = at > hole.start
            && precedence(probe, at - 1).is_none()
            && probe.class(at - 1) != Class::Separator;
        depth == 0 && is_infix && precedence(probe, at).is_some_and(|inner| Some(inner) <= outer)
    })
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
    let text_of = |nth: usize| match meant.get(nth) {
        Some(PatternPart::Text(text)) => text.as_str(),
        _ => "",
    };
    for (nth, part) in meant.iter().enumerate() {
        let Some((_, tokens)) = holes.iter().find(|it| Some(it.0) == part.hole()) else {
            pending += text_of(nth);
            continue;
        };
        let beside = [text_of(nth.wrapping_sub(1)), text_of(nth + 1)];
        let is_wrapped = part.hole() != Some(0) && needs_parentheses(probe, tokens.clone(), beside);
        pending.extend(is_wrapped.then_some('('));
        match span(tokens) {
            hole if hole.start >= done => {
                edits.push((done..hole.start, std::mem::take(&mut pending)));
                done = hole.end;
            }
            hole => pending += &probe.text()[hole],
        }
        pending.extend(is_wrapped.then_some(')'));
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
