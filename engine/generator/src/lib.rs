//! Builds lrmend tables and Rust code from grammar files.

mod notation;
