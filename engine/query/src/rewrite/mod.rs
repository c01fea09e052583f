//! Replaces the matches of a code pattern, and checks the result by parsing it.

mod remedies;
mod render;
mod repaired;
mod rounds;
mod site;
mod template;
mod verify;

use std::cmp::Reverse;
use std::fmt;

use lrmend::{Edit, Options, TextRange, TextSize};
use remedies::{Remedies, WHOLE};
use render::Rendered;
use rounds::Rounds;
use site::{Original, Site};
use template::Template;

use crate::limits::Budget;
use crate::pattern::{self, Reader, Snippet};
use crate::syntax::Syntax;
use crate::{Limit, Match, ParseText, Query, QueryError};

/// A code pattern with its replacement, compiled for one grammar. Threads can share it.
#[derive(Debug)]
pub struct Rewrite {
    pattern: Query,
    template: Template,
    /// The pattern does not end in a `;`.
    keeps_terminator: bool,
}

/// What a [`Rewrite`] makes of a text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rewritten {
    /// The new text.
    pub text: String,
    /// What turns the old text into the new one, in order and never overlapping.
    pub edits: Vec<Edit>,
    /// The ranges in the old text of the matches that were replaced, also inside others.
    pub replaced: Vec<TextRange>,
    /// The matches that were left alone.
    pub skipped: Vec<Skipped>,
}

/// A match that was left alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Skipped {
    /// In the old text.
    pub range: TextRange,
    /// Why.
    pub reason: Reason,
}

/// Why a match was left alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    /// It holds or touches a syntax error, so its tree is only a repair's guess.
    Repaired,
    /// It has a comment for which the replacement has no place.
    LosesComment,
    /// Even with parentheses and spaces, the replacement would give an error or another tree.
    DoesNotFit,
    /// A part of it was replaced with an earlier match.
    Overlaps,
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Reason::Repaired => "it has a syntax error",
            Reason::LosesComment => "a comment would be lost",
            Reason::DoesNotFit => "the replacement would not parse as it is meant here",
            Reason::Overlaps => "it overlaps another match",
        })
    }
}

impl Rewrite {
    /// `pattern` is as for [`Query::pattern`]. `replacement` is code that may use the pattern's
    /// holes. If it is empty, the matches are deleted.
    pub fn new(
        language: &dyn ParseText,
        pattern: &str,
        replacement: &str,
    ) -> Result<Rewrite, QueryError> {
        let (reader, snippet) = (Reader::new(language), Snippet::new(pattern)?);
        Ok(Rewrite {
            pattern: pattern::compile(&reader, &snippet)?,
            template: Template::new(&reader, &snippet, replacement)
                .map_err(|error| QueryError { is_in_replacement: true, ..error })?,
            keeps_terminator: !snippet.code.ends_with(';'),
        })
    }

    /// The compiled pattern.
    pub fn pattern(&self) -> &Query {
        &self.pattern
    }

    /// Replaces every match, also those inside the holes of others. The new text is not searched.
    pub fn apply(&self, language: &dyn ParseText, text: &str) -> Result<Rewritten, Limit> {
        self.apply_if(language, text, &Options::default(), |_| true)
    }

    /// Like [`Rewrite::apply`], with other settings for parsing, and only for the matches that
    /// `is_wanted` accepts.
    pub fn apply_if(
        &self,
        language: &dyn ParseText,
        text: &str,
        options: &Options,
        mut is_wanted: impl FnMut(&Match<'_>) -> bool,
    ) -> Result<Rewritten, Limit> {
        let unchanged = || Rewritten { text: text.to_owned(), ..Rewritten::default() };
        if !self.pattern.may_match(text) {
            return Ok(unchanged());
        }
        let parse = language.parse_text(text, options);
        let mut matches = self.pattern.matches(&parse)?;
        matches.retain(|it| is_wanted(it));
        if matches.is_empty() {
            return Ok(unchanged());
        }
        let original =
            &Original::new(Syntax::new(&self.pattern.program.kinds, text, &parse), &parse);
        let (template, budget) = (&self.template, Budget::new(Limit::Checks, text.len()));
        // Planning compares each hole with the others.
        budget.afford(matches.len().saturating_mul(template.snippet.holes.len().pow(2)))?;
        let site = |it| original.site(it, template, self.keeps_terminator);
        let mut sites: Vec<_> = matches.iter().map(site).collect();
        sites.sort_by_key(|it| (it.range.start(), Reverse(it.range.end())));
        let (rendered, remedies) =
            Rounds::new(language, options, original, template, &sites).run()?;
        Ok(outcome(original, &sites, &remedies, rendered))
    }
}

fn outcome(
    original: &Original,
    sites: &[Site],
    remedies: &[Remedies],
    rendered: Rendered,
) -> Rewritten {
    let mut is_replaced = vec![false; sites.len()];
    rendered.marks.iter().filter(|it| it.slot == WHOLE).for_each(|it| is_replaced[it.site] = true);
    let edits = edits(original.syntax.text, &rendered);
    let mut outcome = Rewritten { edits, text: rendered.text, ..Rewritten::default() };
    // The ends of the replaced matches round the current one.
    let mut ends: Vec<TextSize> = Vec::new();
    for ((site, remedies), is_replaced) in sites.iter().zip(remedies).zip(is_replaced) {
        let range = original.syntax.code_within(site.range).unwrap_or(site.range);
        while ends.pop_if(|end| *end <= range.start()).is_some() {}
        let overlaps = ends.last().is_some_and(|&end| end < range.end());
        if is_replaced {
            outcome.replaced.push(range);
            ends.push(range.end());
        } else if let Some(reason) = remedies.refusal.or(overlaps.then_some(Reason::Overlaps)) {
            outcome.skipped.push(Skipped { range, reason });
        }
    }
    outcome
}

/// All that lies between the stretches that were copied outside any match.
fn edits(old: &str, rendered: &Rendered) -> Vec<Edit> {
    let outside = rendered.copies.iter().filter(|it| it.mark.is_none());
    let last = (TextRange::empty(TextSize::of(old)), TextSize::of(&*rendered.text));
    let (mut edits, mut old_end, mut new_end) = (Vec::new(), 0.into(), 0.into());
    for (kept, new_start) in outside.map(|it| (it.old, it.new_start)).chain([last]) {
        let range = TextRange::new(old_end, kept.start());
        let text = &rendered.text[TextRange::new(new_end, new_start)];
        edits.extend((&old[range] != text).then(|| Edit { range, text: text.to_owned() }));
        (old_end, new_end) = (kept.end(), new_start + kept.len());
    }
    edits
}
