//! What holds for any text in grammars that are loaded at run time.

mod documents;
mod languages;
mod options;
mod push;
mod repairs;
