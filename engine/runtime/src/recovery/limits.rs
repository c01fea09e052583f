//! The bounds on recovery's work. None of them says which repair is better.

// How far it looks, in tokens.

/// Real tokens that must be shifted after the last edit or choice of reading.
pub(super) const SHIFTS_TO_SUCCEED: u8 = 3;
/// Right beside the error, and near it.
pub(super) const BESIDE: usize = 4;
pub(super) const NEAR: usize = 16;
pub(super) const LONGEST_LINE: usize = 64;
/// A trial parses at least this far, and at most this far, past the error.
pub(super) const SHORTEST_TRIAL: usize = 24;
pub(crate) const LONGEST_TRIAL: usize = 600;
/// Other readings that get this far past the error are taken at once.
pub(super) const READING_TRIAL: usize = 12;
/// The most tokens that are invented to finish a line.
pub(super) const LONGEST_COMPLETION: usize = 8;

/// The tokens that habits are learnt from, and how many of them come before the error if the text
/// goes on for long enough. Those are dearer, since a reparse has to start before them.
pub(super) const HABIT_TOKENS: usize = 2000;
pub(super) const HABITS_BEFORE: usize = 200;

/// Those before the error, if so many come after it.
pub(crate) fn tokens_for_habits(after: usize) -> usize {
    HABIT_TOKENS.saturating_sub(after).max(HABITS_BEFORE)
}

/// The tokens on either side of the error that are compared. Twenty trials over them fit in
/// the budget, as a token on trial is half a step. Most fixes share the trial of another.
pub(super) fn view(budget: usize) -> usize {
    (budget / 10).max(NEAR)
}

// In bytes.

pub(super) const LONGEST_WORD: usize = 32;
/// The most that is lexed anew after the last edit of a rewrite, and in all.
pub(super) const LONGEST_REST: usize = 512;
pub(super) const LONGEST_REWRITE: usize = 8192;

// In steps. One step is about as much as trying one token.

/// What a search gets even when the text's budget is spent, and one for readings alone.
pub(super) const LEAST_STEPS: usize = 250;
pub(super) const REREADING_STEPS: usize = 600;
/// Below this budget, an error that no repair helps with counts towards dense errors.
pub(super) const LOW_BUDGET: usize = 4000;
/// Work that only refines a choice is left out below this one.
pub(super) const AMPLE_BUDGET: usize = 8 * LOW_BUDGET;

/// What following the next errors and searching further for one error must leave of a budget.
pub(super) fn reserve(budget: usize) -> usize {
    (budget - budget / 8).max(4 * AMPLE_BUDGET)
}

/// Tokens that are scanned, and measured for their layout, in one step.
pub(super) const SCANNED_PER_STEP: usize = 16;
pub(super) const MEASURED_PER_STEP: usize = 4;
