//! What a name is, when the headers that would say are not at hand.
//!
//! `guess` gives the reading that is tried first. If the parse then fails, the engine searches among
//! the other `readings`, whose costs compete with those of repairs. Both go by `evidence` from the
//! spelling, the file's `#define`s and earlier uses, and by a bounded `lookahead`. Where no
//! slip explains the text, that is `proof` of a macro, however the name is spelt.

mod declarators;
mod evidence;
mod guess;
pub(crate) mod kinds;
pub(crate) mod lookahead;
mod proof;
mod readings;
mod spelling;
mod tag;
mod uses;

pub(crate) use evidence::Evidence;
pub(crate) use guess::guess;
pub(crate) use readings::readings;
pub(crate) use spelling::{ends_conversion, evidence as spelling_evidence, is_typo};
pub(crate) use tag::Tag;
pub(crate) use uses::abbreviates_type;
