//! An error-recovering Lua 5.4 parser.
