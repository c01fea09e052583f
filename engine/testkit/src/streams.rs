//! What holds for the parsers that take tokens or give out events.

use lrmend::raw::Symbol;
use lrmend::{Event, EventParser, Events, Options, Parser, Table};

use crate::invariants::{assert_spells, errors_with_no_tree};

/// Parses a text in these ways. Their errors must agree, and their events must follow the grammar.
pub fn assert_streams_agree(table: &Table, text: &str, options: &Options) {
    let mut whole = Events::new(table, text, options);
    assert_derive(table, &mut whole, text);
    assert_eq!(whole.diagnostics(), lrmend::check_with(table, text, options), "{text}");

    let mut to_tree = Parser::with_options(table, options);
    let mut to_events = EventParser::with_options(table, options);
    for token in table.tokens(text) {
        to_tree.push(token);
        to_events.push(token);
    }
    to_events.finish();
    assert_derive(table, std::iter::from_fn(|| to_events.next_event()), text);
    let parse = to_tree.finish();
    assert_spells(&parse, text);
    assert_eq!(to_events.diagnostics(), errors_with_no_tree(&parse), "{text}");
}

/// Typed actions rely on finding each production's symbols on the stack.
fn assert_derive(table: &Table, events: impl Iterator<Item = Event>, text: &str) {
    let mut stack = Vec::new();
    for event in events {
        match event {
            Event::Shift { kind, .. } => stack.push(Symbol::Token(kind)),
            Event::Reduce(id) => {
                let production = &table.raw().productions[usize::from(id.0)];
                assert!(stack.ends_with(&production.symbols), "{id:?} on {stack:?} in\n{text}");
                stack.truncate(stack.len() - production.symbols.len());
                stack.push(Symbol::Rule(production.rule));
            }
            _ => {}
        }
    }
}
