//! The `lrmend` command.

fn main() {}
