//! Parsers that the caller feeds token by token, from any lexer.

mod events;
mod feed;
mod parser;

pub use events::{Event, EventParser};
pub use parser::Parser;
