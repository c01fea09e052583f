//! Tests of the C parser through its public API.

mod bounds;
mod braces;
mod cases;
mod characters;
mod conditionals;
mod debris;
mod declarations;
mod definitions;
mod directives;
mod extensions;
mod fixtures;
mod foreign;
mod headers;
mod hints;
mod iso;
mod lookalikes;
mod macros;
mod scopes;
mod slips;
mod standard;
mod support;
mod typing;
mod unclosed;
