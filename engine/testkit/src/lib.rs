//! The properties and random inputs that the tests and the fuzz targets share.
//!
//! A check panics if its property does not hold. Inputs are made from [`Choices`], which a test
//! draws from a seed and a fuzz target from its bytes.

mod blocks;
mod choices;
mod damage;
mod debris;
mod grammars;
mod invariants;
mod readings;
mod recipes;
mod reparse;
mod sentences;
mod streams;
pub mod verdicts;

pub use blocks::Blocks;
pub use choices::{Choices, cases};
pub use damage::{damaged, edit, garbage, pieces_of, random_edit};
pub use debris::{
    DEBRIS, assert_closed, assert_no_debris, assert_one_error, assert_pastes_are_named,
};
pub use grammars::random_grammar;
pub use invariants::{assert_spells, checked, mended, repaired, repairs_needed};
pub use readings::within_limits_of_forks;
pub use recipes::{recipe_text, recipes};
pub use reparse::{edit_at_random, edit_with_options, edited};
pub use sentences::Sentences;
pub use streams::assert_streams_agree;
