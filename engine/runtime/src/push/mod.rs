//! Parsers that the caller feeds token by token, from any lexer, and those that give out events.

mod events;
mod feed;
mod lead;
mod parser;
mod queue;
mod text;
mod tokens;

pub use events::{Event, EventParser};
pub use parser::Parser;
pub use text::Events;
pub use tokens::Tokens;
