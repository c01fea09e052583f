//! What holds for any text as C, on seeded random inputs.

mod expansions;
mod extreme;
mod findings;
mod inputs;
mod repairs;
mod reparse;
mod shapes;
