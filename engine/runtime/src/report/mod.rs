//! Turning a fix into diagnostics. Nothing here changes the parse.
//!
//! A `draft` is made while the window still shows the text as it was written, and gets its `message`
//! once the parser has taken the repaired path.

mod case;
mod context;
mod describe;
mod doubt;
mod draft;
mod edits;
mod expected;
mod lines;
mod message;
mod order;
mod rewrites;
mod words;

pub(crate) use doubt::weigh_together;
pub(crate) use draft::{drafts, edits_of};
pub use expected::Expected;
pub(crate) use expected::{expected, expected_tokens};
pub(crate) use message::{blame_limit, blame_limit_of_forks, finish, unrepaired};
pub(crate) use order::{arrange, file, withdraw_closings, withdraw_lexer_errors};
