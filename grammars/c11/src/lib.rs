//! An error-recovering parser for C as it is written, macros and all.
