//! The features of the text that a repair makes, against those of the text as it is.

use std::ops::Range;

use super::features::{Family, Features, ONE, magnitude};
use super::habits::{CONTEXT, Habits};
use super::tokens::{Blank, GAPS, ROLES, Role, Word, vocable};
use crate::language::{Change, Language, Terminal};
use crate::machine::{Probe, Splice};
use crate::recovery::{costs, limits};
use crate::text::quote_of;

/// The tokens at one place before and after a repair, with `CONTEXT` others on either side.
pub(super) struct Passage {
    was: Vec<Terminal>,
    is: Vec<Terminal>,
    /// The gaps between the new tokens and round them, unless their offsets show those.
    gaps: Vec<Blank>,
}

impl Passage {
    pub(super) fn of_run<L: Language>(
        probe: &mut Probe<'_, L>,
        run: &[(usize, Change)],
    ) -> Passage {
        let (first, last) = (run[0], run[run.len() - 1]);
        let old = first.0..last.0 + usize::from(!last.1.is_insertion());
        let added = |&(at, change): &(usize, Change)| match change.is_insertion() {
            true => Some(Terminal::inserted(change.added()?, 0)),
            false => Some(probe.token(at).respelt(change.added()?)),
        };
        let new: Vec<Terminal> = run.iter().filter_map(added).collect();
        let has_break = (old.start..=old.end)
            .any(|at| probe.reach(at) && probe.starts_line(probe.written_from(at)));
        let mut gaps = vec![Blank::Open; new.len() + 1];
        match first.1 {
            Change::Replace(_) | Change::Respell(_) if run.len() == 1 => gaps.clear(),
            Change::Prepend(_) => gaps[0] = Blank::Line,
            _ if !has_break || first.1 == Change::Join => {}
            _ if costs::has_lines(probe)
                && !new.iter().any(|it| probe.class_of(it.kind).closes()) =>
            {
                gaps[new.len()] = Blank::Line
            }
            _ => gaps.fill(if new.is_empty() { Blank::Line } else { Blank::OpenAtBreak }),
        }
        Passage::new(probe, old, &new, gaps)
    }

    pub(super) fn of_splice<L: Language>(probe: &mut Probe<'_, L>, splice: &Splice) -> Passage {
        let pairs = splice.replaced.clone().zip(&splice.tokens);
        let same =
            pairs.take_while(|(at, new)| new.is_editable() && new.is_same(&probe.token(*at)));
        let same = same.count();
        let (mut old, mut new) =
            (splice.replaced.start + same..splice.replaced.end, &splice.tokens[same..]);
        // The lines that a lost quote has swallowed would weigh the more, the longer they are.
        let edited =
            new.iter().rfind(|it| it.is(Terminal::REPAIRED)).map_or(0, |it| it.end as usize);
        if probe.language().is_contextual()
            && let Some(len) = probe.text()[edited..].find('\n')
        {
            let line_end = (edited + len) as u32;
            old.end = old.end.min(probe.input().index_from(line_end)).max(old.start);
            new = &new[..new.partition_point(|it| it.start < line_end)];
        }
        Passage::new(probe, old, new, Vec::new())
    }

    fn new<L: Language>(
        probe: &mut Probe<'_, L>,
        old: Range<usize>,
        new: &[Terminal],
        gaps: Vec<Blank>,
    ) -> Passage {
        // Each token may come with one that the lexer implies.
        let context = CONTEXT << usize::from(probe.language().is_contextual());
        probe.reach(old.end + context);
        let is_live = |it: &Terminal| !it.is(Terminal::DELETED) && !it.is_implied();
        let live = |range: Range<usize>| range.map(|at| probe.token(at)).filter(is_live);
        let ends = std::iter::repeat(Terminal::default());
        let lowest = (probe.lowest_editable() - 1).max(old.start.saturating_sub(limits::NEAR));
        let mut was: Vec<_> =
            live(lowest..old.start).rev().chain(ends.clone()).take(CONTEXT).collect();
        was.reverse();
        let end = probe.input().tokens().len().min(old.end + context);
        let after = live(old.end..end).chain(ends).take(CONTEXT);
        let is = was.iter().chain(new).copied().filter(is_live).chain(after.clone()).collect();
        was.extend(live(old).chain(after));
        Passage { was, is, gaps }
    }

    /// Returns the gaps that the author would write before and after the new tokens.
    pub(super) fn describe<L: Language>(
        &self,
        probe: &Probe<'_, L>,
        habits: &Habits,
        features: &mut Features,
    ) -> [Blank; 2] {
        let (size, mut gaps) = (text_size(habits), [Blank::None; 2]);
        let closes_block = self.is.len() == self.was.len() + 1
            && Role::of(probe, self.is[CONTEXT].kind) == Role::WordCloser;
        for (tokens, sign) in [(&self.was, -ONE), (&self.is, ONE)] {
            let befores = tokens[..1].iter().chain(tokens);
            let word = |(before, token): (&Terminal, &Terminal)| Word::of(probe, *before, *token);
            let mut words: Vec<Word> = befores.zip(tokens).map(word).collect();
            let (changed, own) = (CONTEXT..tokens.len() - CONTEXT, f32::from(sign < 0));
            if sign > 0 {
                words[CONTEXT..].iter_mut().zip(&self.gaps).for_each(|(word, &gap)| word.gap = gap);
            }
            // A word is a name to its author, also in a language that has none.
            let role_at = |nth: usize| match Role::of(probe, tokens[nth].kind) {
                Role::Unknown
                    if tokens[nth].text(probe.text()).starts_with(char::is_alphabetic) =>
                {
                    Role::Name
                }
                role => role,
            };
            let mut before = role_at(CONTEXT - 1) as usize;
            for nth in changed.start..=changed.end {
                let (word, role) = (words[nth], role_at(nth));
                features.add(Family::Pair, before, role as usize, sign);
                features.add(
                    Family::Spaced,
                    before,
                    role as usize * GAPS + word.gap as usize,
                    sign,
                );
                before = role as usize;
                let text = if nth < changed.end { tokens[nth].text(probe.text()) } else { "" };
                if !text.is_empty() && matches!(role, Role::Name | Role::String) {
                    let is_counted = self.was.iter().any(|it| it.is_same(&tokens[nth]));
                    let uses = magnitude(habits.uses(word).saturating_sub(is_counted.into()));
                    features.add(Family::Known, usize::from(role == Role::String), uses, sign);
                }
                if !text.is_empty() && role == Role::String {
                    describe_string(text, sign, features);
                }
            }
            if let Some(row) =
                vocable(probe, words[CONTEXT].kind).filter(|_| sign > 0 && changed.len() == 1)
            {
                let round = [CONTEXT - 1, CONTEXT + 1, CONTEXT + 2]
                    .map(|nth| Role::of(probe, words[nth].kind) as usize);
                let is_before_capital =
                    tokens[CONTEXT + 1].text(probe.text()).starts_with(char::is_uppercase);
                // The line before says little of how the next one starts.
                let before =
                    if words[CONTEXT].gap == Blank::Line { Role::Edge as usize } else { round[0] };
                let columns = [0, 2 + before, 2 + ROLES + round[1], 2 + 2 * ROLES + round[2]];
                columns
                    .into_iter()
                    .chain(is_before_capital.then_some(1))
                    .for_each(|it| features.mark(Family::Vocable, row, it));
            }
            let rarity = words[changed.clone()].iter().map(|&it| habits.rarity(it)).sum::<f32>();
            // Where a block ends is mostly left to layout.
            let order = habits.order(&words, own) / if closes_block { 2.0 } else { 1.0 };
            let spacing = habits.spacing(&mut words[CONTEXT - 1..=changed.end], own);
            // A rare token is no likelier to be a stray one for being rare.
            for (column, bits) in [order, spacing, rarity * own].into_iter().enumerate() {
                features.add(Family::Habit, size, column, (bits * sign as f32) as i32);
            }
            gaps = [words[CONTEXT].gap, words[changed.end].gap];
        }
        // Every token is some surprise, which must not count for a repair that swallows many.
        features.add(
            Family::Habit,
            size,
            3,
            ONE * self.was.len().saturating_sub(self.is.len() + 1) as i32,
        );
        gaps
    }
}

/// From 0 for a text that shows no habits, to 3.
pub(super) fn text_size(habits: &Habits) -> usize {
    magnitude(habits.tokens / 64).div_ceil(2).min(3)
}

/// Code that is taken for a string starts and ends as few strings do, and closes what it has not opened.
fn describe_string(token: &str, sign: i32, features: &mut Features) {
    let opener =
        quote_of(token).and_then(|quote| token.find(quote)).filter(|&at| at + 1 < token.len());
    let body = opener.map_or(token, |at| &token[at + 1..]).trim_end_matches(['"', '\'']);
    let sort = |character: Option<char>| {
        let sorts = [" ", ",", ";", ":", ".!?", "([{", ")]}", "=+"];
        match character {
            None => 0,
            Some(it) if it.is_alphanumeric() => 1,
            Some(it) => 2 + sorts.iter().position(|sort| sort.contains(it)).unwrap_or(sorts.len()),
        }
    };
    features.add(Family::Quoted, 0, sort(body.chars().next()), sign);
    features.add(Family::Quoted, 1, sort(body.chars().next_back()), sign);
    let body = &body[..body.floor_char_boundary(limits::LONGEST_REST)];
    let open = body.matches(['(', '[', '{']).count().cmp(&body.matches([')', ']', '}']).count());
    let has_letters = body.contains(char::is_alphabetic);
    let signs =
        [open.is_gt(), open.is_lt(), body.contains(", "), body.contains(" = "), has_letters];
    let signs = signs.into_iter().enumerate().filter(|it| it.1).map(|it| it.0);
    for column in signs.chain([5 + magnitude(body.len())]) {
        features.add(Family::Quoted, 2, column, sign);
    }
}
