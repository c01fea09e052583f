//! The named features that a repair is judged by. Each has a weight, which the trainer fits.
//!
//! A repair's score is their weighted sum. It measures surprise: one more bit halves the odds.

use super::layout::MISFIT_KINDS;
use super::tokens::{GAPS, ROLES, VOCABULARY};

/// A feature that simply holds has this value.
pub(in crate::recovery) const ONE: i32 = 16;
/// A score of one bit. A weight is in 256ths of a bit.
pub(super) const BIT: i64 = 256 * ONE as i64;

macro_rules! families {
    ($($(#[$doc:meta])* $name:ident[$rows:expr, $columns:expr],)*) => {
        /// A table of features.
        #[derive(Clone, Copy)]
        pub(in crate::recovery) enum Family {
            $($(#[$doc])* $name,)*
        }

        /// The name of each family of features, with its rows and columns, in the order of the weights.
        pub const FAMILIES: &[(&str, usize, usize)] = &[$((stringify!($name), $rows, $columns),)*];
    };
}

families! {
    /// The search's cost, and what the grammar and the language have added to it in a long text.
    Cost[1, 3],
    /// The sort of fix, by whether the text is cut off, and whether the fix would lose text.
    Source[3, 4],
    /// How far before the error the fix starts: if the text is cut off, if it is a rewrite, and else.
    Back[3, 10],
    /// It starts at a line that has lost all but its margin: how many such there are, by the sort of fix.
    Vacancy[3, 4],
    /// The sort of rule that a rewrite follows, by whether it is a dear one.
    Rule[2, 10],
    /// The tokens that a rewrite cuts anew, though they had parsed.
    Undone[1, 1],
    /// A token that is inserted alone, by the blanks at its place.
    Insert[ROLES + 1, 9],
    /// The blanks that the author would put round it, by those at its place.
    Blanks[7, 9],
    /// A token that is added in a line, at its end, or deleted, by the bracket that is open round it.
    Inside[ROLES + 1, 12],
    /// An inserted token and a deleted one by what follows it, and the same again in a short text.
    Before[ROLES + 1, 16],
    /// A token that is deleted alone, by the blanks on either side and by whether it stands twice.
    Delete[ROLES + 1, 11],
    /// The token that is found, by the one that is meant.
    Replace[ROLES, ROLES],
    /// A misspelt keyword, by how near it is.
    Respell[1, 5],
    /// Changes in a row: whether they add, drop or do both, by their number.
    Run[4, 8],
    /// Each change in such a run, and each lone change in a short text.
    Part[ROLES + 1, 6],
    /// A further run of changes: whether it is a slip of its own, by whether the two belong together.
    Further[2, 3],
    /// Two tokens in a row, and the same by the gap between them.
    Pair[ROLES, ROLES],
    Spaced[ROLES, ROLES * GAPS],
    /// A keyword or an operator that is added: as such, before a capital, and by the token before it
    /// and each of the two after it.
    Vocable[VOCABULARY.len(), 2 + 3 * ROLES],
    /// A name or a string, by how often the text has it.
    Known[2, 4],
    /// The first and the last character of a string, and what else its text shows.
    Quoted[3, 12],
    /// The surprise by the author's habits of order and spacing, and the tokens that are swallowed, by
    /// the length of the text.
    Habit[4, 4],
    /// Lines that are moved: how far, by how many they are.
    Shift[10, 7],
    /// The step from one line's margin to the next, by the blank lines between them and by the first
    /// token of either.
    Step[7, 3 + 2 * ROLES],
    /// The first token of a line, by its depth.
    Depth[ROLES, 5],
    /// Misfits of layout that a rival avoids, of each kind and in all, by how tidy the text is.
    Misfit[3, MISFIT_KINDS + 8],
    /// The parse stops again: where, by what is known of the next repair.
    Stop[7, 4],
    /// The rest are for "none of these": the effort that was made, by the circumstances.
    Doubt[4, 23],
    /// The first change of the leader, and the same again after the least effort.
    DoubtOf[ROLES + 1, 24],
    /// What the winner's odds fall short by, mostly since some of its rivals only spell it otherwise.
    Winner[1, 1],
}

const STARTS: [usize; FAMILIES.len()] = {
    let (mut starts, mut nth) = ([0; FAMILIES.len()], 1);
    while nth < FAMILIES.len() {
        starts[nth] = starts[nth - 1] + FAMILIES[nth - 1].1 * FAMILIES[nth - 1].2;
        nth += 1;
    }
    starts
};

/// The index of each feature that a repair has, with its value in sixteenths.
#[derive(Clone, Debug, Default)]
pub struct Features(pub Vec<(u16, i16)>);

impl Features {
    /// Rows and columns past the last count as the last.
    pub(in crate::recovery) fn add(
        &mut self,
        family: Family,
        row: usize,
        column: usize,
        value: i32,
    ) {
        let (_, rows, columns) = FAMILIES[family as usize];
        let index = STARTS[family as usize] + row.min(rows - 1) * columns + column.min(columns - 1);
        if value != 0 {
            self.0.push((index as u16, value.clamp(i16::MIN.into(), i16::MAX.into()) as i16));
        }
    }

    pub(in crate::recovery) fn mark(&mut self, family: Family, row: usize, column: usize) {
        self.add(family, row, column, ONE);
    }

    /// Also adds to the family's last row, which all roles share, so that a rare one learns from the rest.
    pub(super) fn add_for_role(&mut self, family: Family, role: usize, column: usize, value: i32) {
        self.add(family, role, column, value);
        self.add(family, ROLES, column, value);
    }

    pub(super) fn extend(&mut self, other: &Features) {
        self.0.extend(&other.0);
    }

    pub(in crate::recovery) fn score(&self, weights: &[i16]) -> i64 {
        let weight = |index: u16| weights.get(usize::from(index)).map_or(0, |&it| i64::from(it));
        self.0.iter().map(|&(index, value)| weight(index) * i64::from(value)).sum()
    }
}

/// 0, 1, 2 for 2 and 3, 3 for 4 to 7, and so on.
pub(in crate::recovery) fn magnitude(count: usize) -> usize {
    (usize::BITS - count.leading_zeros()) as usize
}

/// The odds of a score that is so far `behind` another. `exp2` would differ between machines.
pub(super) fn odds(behind: i64) -> f32 {
    let (mut odds, mut factor) = (1.0 / (1u64 << (behind / BIT).min(63)) as f32, 0.5f32);
    for digit in (0..BIT.ilog2()).rev() {
        factor = factor.sqrt();
        odds *= if behind >> digit & 1 == 1 { factor } else { 1.0 };
    }
    odds
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_weights_were_fitted_to_these_features() {
        let count: usize = FAMILIES.iter().map(|&(_, rows, columns)| rows * columns).sum();
        assert_eq!(crate::weights::WEIGHTS.len(), count);
    }

    #[test]
    fn each_bit_halves_the_odds() {
        assert_eq!([0, BIT, 3 * BIT].map(odds), [1.0, 0.5, 0.125]);
        assert_eq!(odds(BIT / 2), 0.5f32.sqrt());
    }
}
