//! What holds for any text in grammars that are loaded at run time.

mod conditions;
mod debris;
mod documents;
mod events;
mod extreme;
mod hollow_tokens;
mod languages;
mod options;
mod paths;
mod push;
mod recipes;
mod repairs;
mod safety;
mod sprints;
mod unclosed;
