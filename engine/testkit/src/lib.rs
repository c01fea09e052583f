//! The properties and random inputs that the tests and the fuzz targets share.
//!
//! A check panics if its property does not hold. Inputs are made from [`Choices`], which a test
//! draws from a seed and a fuzz target from its bytes.

mod choices;
mod damage;
mod grammars;
mod invariants;
mod recipes;
mod reparse;
mod sentences;

pub use choices::{Choices, cases};
pub use damage::{damaged, edit, garbage, random_edit};
pub use grammars::random_grammar;
pub use invariants::{assert_spells, checked, repaired, repairs_needed};
pub use recipes::recipes;
pub use reparse::{edit_at_random, edited};
pub use sentences::Sentences;
