//! An error-recovering JSON parser.
