//! How far before an error a reparse had better start. A wrong answer only costs another try.

use super::checkpoint::{self, Checkpoint};
use crate::driver::tokens_for_habits;
use crate::machine::LOOK_BACK;

/// So many checkpoints have more tokens than habits are learnt from.
const MOST_COUNTED: usize = 2048;

/// An offset that leaves room for the habits before an error in the middle of a text.
pub(super) fn near<S>(old: &[Checkpoint<S>], error: u32) -> u32 {
    back_by(up_to(old, error), tokens_for_habits(usize::MAX))
}

/// One that leaves room to weigh edits: for the habits, and for the layout of the top-level item
/// that was open at `resumed_at`.
pub(super) fn whole<S>(old: &[Checkpoint<S>], resumed_at: u32, error: u32) -> u32 {
    let before = up_to(old, error);
    let later = old[before.len()..].iter().take(MOST_COUNTED).skip(1);
    let habits = back_by(before, tokens_for_habits(later.map(|it| usize::from(it.tokens)).sum()));
    // The start state and the list of items come first.
    let item = checkpoint::last_stack(up_to(old, resumed_at)).get(2).map(|frame| frame.offset);
    let item = item.map(|offset| back_by(up_to(old, offset), 0).max(back_by(before, LOOK_BACK)));
    item.map_or(habits, |item| item.min(habits))
}

fn up_to<S>(old: &[Checkpoint<S>], offset: u32) -> &[Checkpoint<S>] {
    &old[..old.partition_point(|it| it.offset <= offset)]
}

/// The offset of the last checkpoint with so many tokens between it and the last of all.
fn back_by<S>(checkpoints: &[Checkpoint<S>], tokens: usize) -> u32 {
    let mut passed = 0;
    let is_far_enough = |it: &&Checkpoint<S>| {
        let after = passed;
        passed += usize::from(it.tokens);
        after >= tokens
    };
    checkpoints.iter().rev().find(is_far_enough).map_or(0, |it| it.offset)
}
