//! What the text round an error shows of its author's habits: which tokens follow which, and with
//! what space between them. A repair that writes what the author often writes is the likelier one.
//!
//! It is an n-gram model (Hindle et al., "On the Naturalness of Software", 2012) that learns from a
//! few thousand tokens of the text itself, so it knows every language.

use std::ops::Range;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::tokens::{Blank, Word, mix};
use crate::TokenKind;
use crate::language::{Language, Terminal};
use crate::machine::Probe;

/// The tokens that a token is predicted from.
pub(super) const CONTEXT: usize = 3;
/// A context must have come this often before it counts as much as the next shorter one.
const PRIOR_WEIGHT: f32 = 3.0;

/// Surprise, as the binary logarithm of how unlikely something is.
type Bits = f32;

/// Something that is counted.
enum Gram {
    /// The last three or four kinds, 16 bits each, and how many they are.
    Kinds(u64, usize),
    Text(u32),
    AfterText(u32, TokenKind),
    BeforeText(TokenKind, u32),
}

/// A count for each gap that can be written.
type ByGap = [u16; 4];

pub(super) struct Habits {
    pub(super) tokens: usize,
    counts: FxHashMap<u32, u32>,
    /// The gaps between two kinds, and those before and after each kind.
    pairs: FxHashMap<u32, ByGap>,
    before: Vec<ByGap>,
    after: Vec<ByGap>,
}

impl Habits {
    pub(super) fn learn<L: Language>(probe: &Probe<'_, L>, range: Range<usize>) -> Habits {
        let counts = FxHashMap::with_capacity_and_hasher(2 * range.len(), FxBuildHasher);
        let pairs = FxHashMap::with_capacity_and_hasher(range.len() / 4, FxBuildHasher);
        let before = vec![ByGap::default(); probe.table().raw().tokens.len()];
        let mut habits = Habits { tokens: 0, counts, pairs, after: before.clone(), before };
        let mut last = [Word::default(); CONTEXT + 1];
        for (at, token) in range.map(|at| (at, probe.token(at))) {
            if token.is(Terminal::DELETED) || token.is_implied() {
                continue;
            }
            let previous = probe.token(probe.written_before(at));
            let (before, word) = (last[CONTEXT], Word::of(probe, previous, token));
            last = [last[1], last[2], before, word];
            let gap = word.gap as usize;
            habits.tokens += 1;
            habits.add(kinds_of(&last, 3));
            habits.add(kinds_of(&last, 4));
            habits.pairs.entry(pair(before.kind, word.kind)).or_default()[gap] += 1;
            habits.after[usize::from(before.kind.0)][gap] += 1;
            habits.before[usize::from(word.kind.0)][gap] += 1;
            if before.text != 0 {
                habits.add(Gram::AfterText(before.text, word.kind));
            }
            if word.text != 0 {
                habits.add(Gram::Text(word.text));
                habits.add(Gram::BeforeText(before.kind, word.text));
            }
        }
        habits
    }

    /// The surprise of the order of the words after the first `CONTEXT`. `own` is 1 if they were
    /// counted, since the text as it stands must not vouch for itself.
    pub(super) fn order(&self, words: &[Word], own: f32) -> Bits {
        words.windows(CONTEXT + 1).map(|it| self.kind_bits(it, own)).sum()
    }

    /// That of the gaps between the words. Those that are open get what the author writes most.
    pub(super) fn spacing(&self, words: &mut [Word], own: f32) -> Bits {
        let mut total = 0.0;
        // The open gap in which a line break adds least.
        let mut best_break: Option<(Bits, usize)> = None;
        for nth in 1..words.len() {
            let Word { kind, gap, .. } = words[nth];
            let with = |gap: Blank| (self.gap_bits(words[nth - 1].kind, gap, kind, own), gap);
            let (bits, chosen) = match gap {
                Blank::Open | Blank::OpenAtBreak => {
                    let blanks = [Blank::Space, Blank::None, Blank::Wide].map(with);
                    blanks
                        .into_iter()
                        .reduce(|a, b| if b.0 < a.0 { b } else { a })
                        .unwrap_or_default()
                }
                _ => with(gap),
            };
            let extra = (gap == Blank::OpenAtBreak).then(|| with(Blank::Line).0 - bits);
            (total, words[nth].gap) = (total + bits, chosen);
            match extra {
                Some(extra) if extra < 0.0 => {
                    (total, words[nth].gap, best_break) =
                        (total + extra, Blank::Line, Some((0.0, nth)))
                }
                Some(extra) if best_break.is_none_or(|it| extra <= it.0) => {
                    best_break = Some((extra, nth))
                }
                _ => {}
            }
        }
        if let Some((extra, nth)) = best_break {
            (total, words[nth].gap) = (total + extra, Blank::Line);
        }
        total
    }

    /// That of the kind alone.
    pub(super) fn rarity(&self, word: Word) -> Bits {
        bits((self.count_kinds(&[word], 1) + 1.0) / (self.tokens as f32 + 1.0))
    }

    /// How often the text has the word.
    pub(super) fn uses(&self, word: Word) -> usize {
        self.count(Gram::Text(word.text)) as usize
    }

    fn kind_bits(&self, words: &[Word], own: f32) -> Bits {
        let (before, word) = (words[CONTEXT - 1], words[CONTEXT]);
        let count = |gram: Gram| (self.count(gram) - own).max(0.0);
        let kinds = |words: &[Word], length| (self.count_kinds(words, length) - own).max(0.0);
        let even = 1.0 / self.before.len() as f32;
        let mut chance = blend(kinds(words, 1), self.tokens as f32, even);
        for length in 1..=CONTEXT {
            chance = blend(kinds(words, length + 1), kinds(&words[..CONTEXT], length), chance);
        }
        let others = |text: u32| (self.count(Gram::Text(text)) - 1.0).max(0.0);
        if before.text != 0 {
            let after_text = count(Gram::AfterText(before.text, word.kind));
            chance = blend(after_text, others(before.text), chance);
        }
        if word.text != 0 {
            // By Bayes' rule, from how usual the kind before is for this text and for its kind.
            let of_kind = blend(kinds(words, 2), kinds(words, 1), even);
            let before_text = count(Gram::BeforeText(before.kind, word.text));
            chance *= blend(before_text, others(word.text), of_kind) / of_kind;
        }
        bits(chance)
    }

    fn gap_bits(&self, before: TokenKind, gap: Blank, after: TokenKind, own: f32) -> Bits {
        let share = |counts: ByGap, prior: f32| {
            let count = f32::from(counts[gap as usize]);
            blend((count - own).max(0.0), (total(counts) - own).max(0.0), prior)
        };
        let even = 1.0 / ByGap::default().len() as f32;
        let sides = share(self.after[usize::from(before.0)], even)
            + share(self.before[usize::from(after.0)], even);
        bits(share(self.between(before, after), sides / 2.0))
    }

    fn between(&self, before: TokenKind, after: TokenKind) -> ByGap {
        self.pairs.get(&pair(before, after)).copied().unwrap_or_default()
    }

    /// How often the last `length` kinds come in a row.
    fn count_kinds(&self, words: &[Word], length: usize) -> f32 {
        match words[words.len() - length..] {
            [word] => total(self.before[usize::from(word.kind.0)]),
            [before, word] => total(self.between(before.kind, word.kind)),
            _ => self.count(kinds_of(words, length)),
        }
    }

    #[inline(always)]
    fn add(&mut self, gram: Gram) {
        *self.counts.entry(hash(gram)).or_default() += 1;
    }

    fn count(&self, gram: Gram) -> f32 {
        self.counts.get(&hash(gram)).map_or(0.0, |&count| count as f32)
    }
}

fn total(counts: ByGap) -> f32 {
    counts.iter().sum::<u16>().into()
}

fn pair(before: TokenKind, after: TokenKind) -> u32 {
    u32::from(before.0) << 16 | u32::from(after.0)
}

/// The last `length` kinds.
#[inline(always)]
fn kinds_of(words: &[Word], length: usize) -> Gram {
    let last = &words[words.len() - length..];
    Gram::Kinds(last.iter().fold(0, |all, word| all << 16 | u64::from(word.kind.0)), length)
}

/// The share of `count` in `total`, drawn towards `prior` for as long as the total is small.
fn blend(count: f32, total: f32, prior: f32) -> f32 {
    (count.min(total) + PRIOR_WEIGHT * prior) / (total + PRIOR_WEIGHT)
}

/// About `-log2(chance)`, read off the float's bits, since `log2` differs between machines.
fn bits(chance: f32) -> Bits {
    (1f32.to_bits() as i32 - chance.to_bits() as i32) as f32
        / (1 << (f32::MANTISSA_DIGITS - 1)) as f32
}

#[inline(always)]
fn hash(gram: Gram) -> u32 {
    let kind = |kind: TokenKind| u64::from(kind.0);
    let (sort, value) = match gram {
        Gram::Kinds(kinds, length) => (length as u64, kinds),
        Gram::Text(text) => (8, text.into()),
        Gram::AfterText(text, next) => (9, u64::from(text) << 16 | kind(next)),
        Gram::BeforeText(before, text) => (10, u64::from(text) << 16 | kind(before)),
    };
    (mix(mix(mix(1, sort), value), sort) >> 16) as u32
}
