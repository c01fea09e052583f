//! Builds an lrmend parser from a grammar at compile time.
