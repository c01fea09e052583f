//! What the text round an error shows of its author's habits: which tokens follow which, and with
//! what space between them. A repair that writes what the author often writes is the likelier one.
//!
//! It is an n-gram model (Hindle et al., "On the Naturalness of Software", 2012) that learns from a
//! few thousand tokens of the text itself, so it needs no training and knows every language.

use std::ops::Range;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::costs::{self, Bits};
use crate::TokenKind;
use crate::language::{Change, Language, Terminal, spacing};
use crate::machine::Probe;
use crate::table::lookup::Class;

/// The tokens that a token is predicted from.
const CONTEXT: usize = 3;
/// About so many that are counted are new.
const FEATURES_PER_WORD: usize = 2;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Spacing {
    #[default]
    None,
    Space,
    Wide,
    Line,
}

const GAPS: [Spacing; 4] = [Spacing::None, Spacing::Space, Spacing::Wide, Spacing::Line];

#[derive(Clone, Copy, Default)]
struct HabitToken {
    kind: TokenKind,
    /// A hash of an operand's text, or 0.
    text: u32,
    /// Before it.
    gap: Spacing,
}

/// Something that is counted.
enum HabitFeature {
    /// The last three or four kinds, 16 bits each, and how many they are.
    Kinds(u64, usize),
    Text(u32),
    AfterText(u32, TokenKind),
    BeforeText(TokenKind, u32),
}

/// A count for each sort of gap.
#[derive(Clone, Copy, Default)]
struct ByGap([u16; GAPS.len()]);

impl ByGap {
    fn of(self, gap: Spacing) -> f32 {
        self.0[gap as usize].into()
    }

    fn total(self) -> f32 {
        self.0.iter().sum::<u16>().into()
    }
}

pub(super) struct Habits {
    /// The tokens that are not deleted, after `CONTEXT` blank ones.
    words: Vec<HabitToken>,
    /// For each token of the range and for its end, the word that it is or comes before.
    places: Vec<usize>,
    start: usize,
    counts: FxHashMap<u32, u32>,
    /// The gaps between two kinds, and those before and after each kind.
    pairs: FxHashMap<u32, ByGap>,
    before: Vec<ByGap>,
    after: Vec<ByGap>,
}

impl Habits {
    pub(super) fn learn<L: Language>(probe: &Probe<'_, L>, range: Range<usize>) -> Habits {
        let (mut words, mut places) =
            (vec![HabitToken::default(); CONTEXT], Vec::with_capacity(range.len()));
        for at in range.clone() {
            places.push(words.len());
            words.extend((!probe.token(at).is(Terminal::DELETED)).then(|| word(probe, at)));
        }
        places.push(words.len());
        let counts =
            FxHashMap::with_capacity_and_hasher(FEATURES_PER_WORD * words.len(), FxBuildHasher);
        let pairs = FxHashMap::with_capacity_and_hasher(words.len() / 4, FxBuildHasher);
        let before = vec![ByGap::default(); probe.table().raw().tokens.len()];
        let (start, after) = (range.start, before.clone());
        let mut habits = Habits { words: Vec::new(), places, start, counts, pairs, before, after };
        for stretch in words.windows(CONTEXT + 1) {
            let (before, word) = (stretch[CONTEXT - 1], stretch[CONTEXT]);
            let gap = word.gap as usize;
            habits.add(kinds_of(stretch, 3));
            habits.add(kinds_of(stretch, 4));
            habits.pairs.entry(pair(before.kind, word.kind)).or_default().0[gap] += 1;
            habits.after[usize::from(before.kind.0)].0[gap] += 1;
            habits.before[usize::from(word.kind.0)].0[gap] += 1;
            if before.text != 0 {
                habits.add(HabitFeature::AfterText(before.text, word.kind));
            }
            if word.text != 0 {
                habits.add(HabitFeature::Text(word.text));
                habits.add(HabitFeature::BeforeText(before.kind, word.text));
            }
        }
        Habits { words, ..habits }
    }

    /// How many tokens it has learnt from.
    pub(super) fn len(&self) -> usize {
        self.words.len() - CONTEXT
    }

    /// What the changes cost for making the text more surprising. It may be less than nothing.
    pub(super) fn cost(&self, changes: &[(usize, Change)]) -> f32 {
        let cost_of = |run: &[(usize, Change)]| {
            let (last, change) = run[run.len() - 1];
            let place = |at: usize| self.places.get(at.checked_sub(self.start)?).copied();
            let old = place(run[0].0)?..place(last + usize::from(!change.is_insertion()))?;
            let new: Vec<TokenKind> = run.iter().filter_map(|it| it.1.added()).collect();
            let starts_line = matches!(run[0].1, Change::Prepend(_));
            let is_change = old.end < self.words.len() && !(old.is_empty() && new.is_empty());
            let is_typo = matches!(*run, [(_, Change::Respell(_))])
                && self
                    .words
                    .get(old.start)
                    .is_some_and(|it| self.count(HabitFeature::Text(it.text)) == 1.0);
            let relief = if is_typo { costs::NEW_WORD } else { 0.0 };
            is_change.then(|| self.cost_of(old, &new, starts_line) - relief)
        };
        Change::runs(changes).filter_map(cost_of).sum()
    }

    fn cost_of(&self, old: Range<usize>, new: &[TokenKind], starts_line: bool) -> f32 {
        let after = old.end..(old.end + CONTEXT).min(self.words.len());
        let was = &self.words[old.start - CONTEXT..after.end];
        let invented = new.iter().map(|&kind| HabitToken { kind, ..HabitToken::default() });
        let is: Vec<HabitToken> = was[..CONTEXT]
            .iter()
            .copied()
            .chain(invented)
            .chain(self.words[after].iter().copied())
            .collect();
        // The text as it stands has been counted, and must not vouch for itself.
        let total = |words: &[HabitToken], own: f32| -> Bits {
            words.windows(CONTEXT + 1).map(|it| self.kind_bits(it, own)).sum()
        };
        let old_gaps = &was[CONTEXT - 1..=CONTEXT + old.len()];
        let written: Bits = old_gaps
            .windows(2)
            .map(|it| self.gap_bits(it[0].kind, it[1].gap, it[1].kind, 1.0))
            .sum();
        let kinds: Vec<TokenKind> =
            is[CONTEXT - 1..=CONTEXT + new.len()].iter().map(|it| it.kind).collect();
        let spacing = self.new_gap_bits(&kinds, &old_gaps[1..], starts_line) - written;
        // A rare token is no likelier to be a stray one for being rare.
        let rarity = |word: &HabitToken| bits(self.count_kinds(&[*word], 1) / self.len() as f32);
        let removed: Bits = self.words[old.clone()].iter().map(rarity).sum();
        let kinds = total(&is, 0.0) - total(was, 1.0);
        costs::ORDER * kinds + costs::SPACING * spacing + costs::RARITY * removed
    }

    /// The likeliest spacing of `kinds`, which stand where the gaps before `old` were.
    fn new_gap_bits(&self, kinds: &[TokenKind], old: &[HabitToken], starts_line: bool) -> Bits {
        let bits = |nth: usize, gap: Spacing| self.gap_bits(kinds[nth], gap, kinds[nth + 1], 0.0);
        let least = |bits: &mut dyn Iterator<Item = Bits>| bits.fold(Bits::MAX, Bits::min);
        let (first, last, end) = (old[0].gap, old[old.len() - 1].gap, kinds.len() - 2);
        let inner: Bits =
            (1..end).map(|nth| least(&mut GAPS.iter().map(|&gap| bits(nth, gap)))).sum();
        match (old.len(), end) {
            // What is deleted may have brought its own blanks.
            (_, 0) if first == Spacing::Line || last == Spacing::Line => bits(0, Spacing::Line),
            (_, 0) => {
                bits(0, first).min(bits(0, last)).min(bits(0, Spacing::None) + costs::STRAY_BLANKS)
            }
            (1, _) => {
                let splits = GAPS.iter().flat_map(|&before| GAPS.map(|after| (before, after)));
                let splits = splits.filter(|it| !starts_line || it.0 == Spacing::Line);
                let with = |(before, after): (Spacing, Spacing)| {
                    Some(bits(0, before) + bits(end, after) + lost_blanks(first, before, after)?)
                };
                inner + least(&mut splits.filter_map(with))
            }
            _ => inner + bits(0, first) + bits(end, last),
        }
    }

    /// The surprise of the last word after the others. `own` is 1 if they were counted.
    fn kind_bits(&self, words: &[HabitToken], own: f32) -> Bits {
        let (before, word) = (words[CONTEXT - 1], words[CONTEXT]);
        let count = |feature: HabitFeature| (self.count(feature) - own).max(0.0);
        let kinds = |words: &[HabitToken], length| (self.count_kinds(words, length) - own).max(0.0);
        let mut chance = 1.0 / self.before.len() as f32;
        for length in 1..=CONTEXT + 1 {
            let context = match length {
                1 => self.len() as f32,
                _ => kinds(&words[..CONTEXT], length - 1),
            };
            chance = blend(kinds(words, length), context, chance);
        }
        let others = |text: u32| (self.count(HabitFeature::Text(text)) - 1.0).max(0.0);
        if before.text != 0 {
            chance = blend(
                count(HabitFeature::AfterText(before.text, word.kind)),
                others(before.text),
                chance,
            );
        }
        if word.text != 0 {
            // By Bayes' rule, from how usual the kind before is for this text and for its kind.
            let of_kind = blend(kinds(words, 2), kinds(words, 1), 1.0 / self.before.len() as f32);
            let of_text = blend(
                count(HabitFeature::BeforeText(before.kind, word.text)),
                others(word.text),
                of_kind,
            );
            chance *= of_text / of_kind;
        }
        bits(chance)
    }

    fn gap_bits(&self, before: TokenKind, gap: Spacing, after: TokenKind, own: f32) -> Bits {
        let share = |counts: ByGap, total: ByGap, prior: f32| {
            blend((counts.of(gap) - own).max(0.0), (total.total() - own).max(0.0), prior)
        };
        let (even, [left, right]) =
            (1.0 / GAPS.len() as f32, [before, after].map(|it| it.0 as usize));
        let sides = share(self.after[left], self.before[left], even)
            + share(self.before[right], self.before[right], even);
        let between = self.between(before, after);
        bits(share(between, between, sides / 2.0))
    }

    fn between(&self, before: TokenKind, after: TokenKind) -> ByGap {
        self.pairs.get(&pair(before, after)).copied().unwrap_or_default()
    }

    /// How often the last `length` kinds come in a row.
    fn count_kinds(&self, words: &[HabitToken], length: usize) -> f32 {
        match words[words.len() - length..] {
            [word] => self.before[usize::from(word.kind.0)].total(),
            [before, word] => self.between(before.kind, word.kind).total(),
            _ => self.count(kinds_of(words, length)),
        }
    }

    #[inline(always)]
    fn add(&mut self, feature: HabitFeature) {
        *self.counts.entry(hash(feature)).or_default() += 1;
    }

    fn count(&self, feature: HabitFeature) -> f32 {
        self.counts.get(&hash(feature)).map_or(0.0, |&count| count as f32)
    }
}

fn word<L: Language>(probe: &Probe<'_, L>, at: usize) -> HabitToken {
    let (token, end) = (probe.token(at), probe.token(at - 1).end);
    let gap = match token.start.saturating_sub(end) {
        0 => Spacing::None,
        _ if spacing::has_line_break(probe.text(), end, token.start) => Spacing::Line,
        1 => Spacing::Space,
        _ => Spacing::Wide,
    };
    let text = token.text(probe.text());
    let is_told_apart = probe.class(at) == Class::Operand && text.len() <= costs::LONGEST_WORD;
    let text =
        if is_told_apart { text.bytes().fold(1, |sum, it| mix(sum, it.into())) | 1 } else { 0 };
    HabitToken { kind: token.kind, text: (text >> 32) as u32, gap }
}

fn pair(before: TokenKind, after: TokenKind) -> u32 {
    u32::from(before.0) << 16 | u32::from(after.0)
}

/// The last `length` kinds.
#[inline(always)]
fn kinds_of(words: &[HabitToken], length: usize) -> HabitFeature {
    let last = &words[words.len() - length..];
    HabitFeature::Kinds(last.iter().fold(0, |all, word| all << 16 | u64::from(word.kind.0)), length)
}

/// The surprise of finding the gap `found` where a token with these gaps has been left out.
fn lost_blanks(found: Spacing, before: Spacing, after: Spacing) -> Option<Bits> {
    match (found == Spacing::Line, before == Spacing::Line, after == Spacing::Line) {
        (true, true, true) => Some(costs::LOST_BLANK),
        (true, true, false) | (true, false, true) => Some(0.0),
        (false, false, false) => {
            let meant = (before as u8 + after as u8).min(Spacing::Wide as u8);
            Some(costs::LOST_BLANK * Bits::from(meant.abs_diff(found as u8)))
        }
        _ => None,
    }
}

/// The share of `count` in `total`, drawn towards `prior` for as long as the total is small.
fn blend(count: f32, total: f32, prior: f32) -> f32 {
    (count.min(total) + costs::PRIOR_WEIGHT * prior) / (total + costs::PRIOR_WEIGHT)
}

/// About `-log2(chance)`, read off the float's bits, since `log2` differs between machines.
fn bits(chance: f32) -> Bits {
    (1f32.to_bits() as i32 - chance.to_bits() as i32) as f32
        / (1 << (f32::MANTISSA_DIGITS - 1)) as f32
}

fn mix(sum: u64, value: u64) -> u64 {
    (sum ^ value).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29)
}

/// The same on every machine, so that even the rare clashes are.
#[inline(always)]
fn hash(feature: HabitFeature) -> u32 {
    let kind = |kind: TokenKind| u64::from(kind.0);
    let (sort, value) = match feature {
        HabitFeature::Kinds(kinds, length) => (length as u64, kinds),
        HabitFeature::Text(text) => (8, text.into()),
        HabitFeature::AfterText(text, next) => (9, u64::from(text) << 16 | kind(next)),
        HabitFeature::BeforeText(before, text) => (10, u64::from(text) << 16 | kind(before)),
    };
    (mix(mix(mix(1, sort), value), sort) >> 16) as u32
}
