//! Telling whether a repair takes back a seeded slip, and how near it is to one.

use lrmend::Table;

use crate::cases::{Case, apply};
use crate::excerpt::line_at;
use crate::slips::{Edit, Goal};

/// Stands for an operand that a repair has invented, and so for any.
const ANY: char = '\u{1}';

/// The bytes after the last edit that are still compared.
const CONTEXT: usize = 200;

/// Says of the repairs for one case which are right.
pub struct Marker<'a> {
    case: &'a Case<'a>,
    has_indentation: bool,
    /// The text with some of the slips taken back, and whether it must be matched exactly.
    goals: Vec<(String, bool)>,
    /// The offsets of the line breaks in the broken text, and the lines that the slips start on.
    breaks: Vec<usize>,
    lines: Vec<usize>,
}

impl<'a> Marker<'a> {
    pub fn new(table: &Table, case: &'a Case<'a>) -> Marker<'a> {
        let goal = |undone: usize| {
            let slips = |is_undone: bool| {
                case.slips
                    .iter()
                    .enumerate()
                    .filter(move |it| (undone >> it.0 & 1 == 1) == is_undone)
                    .map(|it| it.1)
            };
            let has = |goal: Goal| slips(true).any(|it| it.kind.goal == goal);
            let text = apply(case.valid, slips(false).flat_map(|it| &it.edits));
            (text, has(Goal::Text) && !has(Goal::Tokens))
        };
        let breaks: Vec<usize> = case.broken.match_indices('\n').map(|it| it.0).collect();
        let (mut lines, mut growth) = (Vec::new(), 0);
        for slip in &case.slips {
            lines.push(
                breaks.partition_point(|&it| it < slip.range().start.wrapping_add_signed(growth)),
            );
            growth += slip
                .edits
                .iter()
                .map(|it| it.1.len() as isize - it.0.len() as isize)
                .sum::<isize>();
        }
        let goals = (1..1 << case.slips.len()).map(goal).collect();
        Marker { case, has_indentation: table.has_indentation(), goals, breaks, lines }
    }

    /// Whether the edits take back one slip or more, and do nothing else.
    pub fn mends_some(&self, edits: &[lrmend::Edit]) -> bool {
        self.mends(edits, &self.goals)
    }

    pub fn mends_all(&self, edits: &[lrmend::Edit]) -> bool {
        self.mends(edits, &self.goals[self.goals.len() - 1..])
    }

    /// The lines between an offset and the nearest slip.
    pub fn distance(&self, offset: usize) -> usize {
        let line = self.breaks.partition_point(|&it| it < offset);
        self.lines.iter().map(|it| it.abs_diff(line)).min().unwrap_or(0)
    }

    fn mends(&self, edits: &[lrmend::Edit], goals: &[(String, bool)]) -> bool {
        let broken = &self.case.broken;
        let edits: Vec<Edit> = edits
            .iter()
            .map(|it| (it.range.into(), with_any(&it.text, &broken[it.range])))
            .collect();
        let (Some((first, _)), Some((last, _))) = (edits.first(), edits.last()) else {
            return false;
        };
        // All these texts are the same before `start`, and in their last so many bytes.
        let (slips, valid) = (&self.case.slips, self.case.valid);
        let start = line_at(
            broken,
            broken.floor_char_boundary(first.start.min(slips[0].range().start).saturating_sub(1)),
        )
        .start;
        let tail = (broken.len() - last.end).min(valid.len() - slips[slips.len() - 1].range().end);
        let tail =
            broken.len() - broken.ceil_char_boundary(broken.len() - tail.saturating_sub(CONTEXT));
        let repaired = apply(&broken[..broken.len() - tail], &edits);
        // No bracket is open before a word at the margin.
        let top = || {
            broken[..start]
                .rmatch_indices('\n')
                .map(|it| it.0)
                .find(|&at| broken[at + 1..].starts_with(char::is_alphabetic))
        };
        goals.iter().any(|(goal, is_exact)| {
            let is_same = |from: usize, has_margins| {
                has_same_tokens(&repaired[from..], &goal[from..goal.len() - tail], has_margins)
            };
            match is_exact {
                true => repaired[start..] == goal[start..goal.len() - tail],
                false => {
                    is_same(start, false)
                        && (!self.has_indentation || is_same(top().unwrap_or(0), true))
                }
            }
        })
    }
}

fn is_word(it: char) -> bool {
    it.is_alphanumeric() || "_$".contains(it)
}

/// Marks the samples in what an edit writes in place of `old`.
fn with_any(new: &str, old: &str) -> String {
    let is_sample = |word: &str| ["x", "0"].contains(&word) && !old.contains(is_word);
    let marked = new.split_inclusive(|it| !is_word(it)).map(|part| {
        let word = part.trim_end_matches(|it| !is_word(it));
        if is_sample(word) { part.replacen(word, &ANY.to_string(), 1) } else { part.to_owned() }
    });
    marked.collect::<String>().replace("\"\"", &ANY.to_string())
}

/// Words and single marks are compared, and where indentation counts the margins outside brackets.
fn has_same_tokens<'t>(mut repaired: &'t str, mut goal: &'t str, has_indentation: bool) -> bool {
    let mut depth = 0usize;
    while !(repaired.is_empty() && goal.is_empty()) {
        let margins = [&mut repaired, &mut goal].map(|text| {
            let blanks = &text[..text.len() - text.trim_start().len()];
            *text = text.trim_start();
            blanks
                .rsplit_once('\n')
                .map(|it| it.1)
                .filter(|_| !text.is_empty() && !text.starts_with('#'))
        });
        let (found, meant) =
            (next_token(repaired, false), next_token(goal, repaired.starts_with(ANY)));
        let is_operand = meant.starts_with(|it: char| is_word(it) || "\"'".contains(it));
        if (has_indentation && depth == 0 && margins[0] != margins[1])
            || !(found == meant || found.starts_with(ANY) && is_operand)
        {
            return false;
        }
        depth = (depth + usize::from(["(", "[", "{"].contains(&found)))
            .saturating_sub([")", "]", "}"].contains(&found).into());
        (repaired, goal) = (&repaired[found.len()..], &goal[meant.len()..]);
    }
    true
}

/// A word or one character, or a whole number or string if it `is_operand`.
fn next_token(text: &str, is_operand: bool) -> &str {
    let is_number = is_operand && text.starts_with(|it: char| it.is_ascii_digit());
    let len = match text.chars().next() {
        Some(quote @ ('"' | '\'')) if is_operand => text[1..].find(quote).map_or(1, |len| len + 2),
        Some(first) if !is_word(first) => first.len_utf8(),
        _ => text.find(|it: char| !(is_word(it) || is_number && it == '.')).unwrap_or(text.len()),
    };
    &text[..len]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn blanks_between_tokens_do_not_count() {
        assert!(has_same_tokens("f(a ,b)\n", "f(a, b)\n", false));
        assert!(!has_same_tokens("f(a), b\n", "f(a, b)\n", false));
        assert!(!has_same_tokens("intx;", "int x;", false));
    }

    #[test]
    fn an_invented_operand_stands_for_any() {
        let repaired = format!("f({}", with_any("x, \"\")", ""));
        assert!(has_same_tokens(&repaired, "f(1.5, 'a b')", false));
        assert!(!has_same_tokens(&repaired, "f(-1, b)", false));
    }

    #[test]
    fn margins_count_outside_brackets() {
        assert!(has_same_tokens("if a:\n  f(\n b)\n", "if a:\n  f(\n     b)\n", true));
        assert!(!has_same_tokens("if a:\n  f()\ng()\n", "if a:\n  f()\n  g()\n", true));
    }
}
