//! A parse, step by step.

use std::io::{self, Write};

use lrmend::raw::{Action, StateId, Symbol, TableData};
use lrmend::{Event, TextRange, TokenKind};

use super::cell::{cell, name, shift_of};
use super::columns::Columns;

/// A row shows only this much, so that the output grows linearly.
const STACK_SHOWN: usize = 6;
const INPUT_SHOWN: usize = 5;
const TOKEN_CHARS_SHOWN: usize = 16;

pub fn write(
    out: &mut impl Write,
    data: &TableData,
    start: StateId,
    text: &str,
    events: &[Event],
) -> io::Result<()> {
    let is_read = |event: &Event| match *event {
        Event::Shift { kind, range, missing: false } | Event::Skip { kind, range } => {
            Some((kind, range))
        }
        _ => None,
    };
    let input: Vec<_> = events.iter().filter_map(is_read).collect();
    let rows = || {
        let mut replay = Replay { data, text, start, stack: Vec::new(), input: &input };
        let header = ["Stack", "Input", "Action"].map(String::from).to_vec();
        let steps = events.iter().copied().map(Some).chain([None]);
        std::iter::once(header).chain(steps.map_while(move |event| replay.row(event)))
    };
    let columns = Columns::measure(rows());
    rows().try_for_each(|row| columns.write(out, &row))
}

/// Events name no states, so they are played back on the table.
struct Replay<'r> {
    data: &'r TableData,
    text: &'r str,
    start: StateId,
    stack: Vec<(Symbol, StateId)>,
    /// The tokens that have not been read yet.
    input: &'r [(TokenKind, TextRange)],
}

impl Replay<'_> {
    /// `None` stands for the end of the events.
    fn row(&mut self, event: Option<Event>) -> Option<Vec<String>> {
        let (stack, input) = (self.stack_text(), self.input_text());
        let action = match event {
            Some(event) => self.apply(event)?,
            None => {
                let last = cell(self.data, self.top(), Symbol::Token(TokenKind::END));
                let accepts = self.data.branches(last).any(|it| it == Action::Accept);
                String::from(if accepts { "accept" } else { "stop" })
            }
        };
        Some(vec![stack, input, action])
    }

    fn apply(&mut self, event: Event) -> Option<String> {
        Some(match event {
            Event::Shift { kind, missing: true, .. } => {
                let token = name(self.data, Symbol::Token(kind));
                format!("repair: insert {token}, shift {}", self.push(Symbol::Token(kind))?.0)
            }
            Event::Shift { kind, .. } => {
                self.input.split_off_first();
                format!("shift {}", self.push(Symbol::Token(kind))?.0)
            }
            Event::Skip { kind, .. } => {
                self.input.split_off_first();
                format!("repair: delete {}", name(self.data, Symbol::Token(kind)))
            }
            Event::Reduce(id) => {
                let production = &self.data.productions[usize::from(id.0)];
                self.stack.truncate(self.stack.len().checked_sub(production.symbols.len())?);
                self.push(Symbol::Rule(production.rule))?;
                format!("reduce {}", self.data.production_text(id))
            }
            _ => return None,
        })
    }

    fn push(&mut self, symbol: Symbol) -> Option<StateId> {
        let to = shift_of(self.data, cell(self.data, self.top(), symbol))?;
        self.stack.push((symbol, to));
        Some(to)
    }

    fn top(&self) -> StateId {
        self.stack.last().map_or(self.start, |&(_, state)| state)
    }

    fn stack_text(&self) -> String {
        let hidden = self.stack.len().saturating_sub(STACK_SHOWN);
        let mut text = if hidden > 0 { "…".to_owned() } else { self.start.0.to_string() };
        for &(symbol, state) in &self.stack[hidden..] {
            text += &format!(" {} {}", name(self.data, symbol), state.0);
        }
        text
    }

    fn input_text(&self) -> String {
        let mut text = String::new();
        for &(kind, range) in self.input.iter().take(INPUT_SHOWN) {
            // A layout token has no text.
            if range.is_empty() {
                text += &format!("‹{}›", name(self.data, Symbol::Token(kind)));
            }
            let mut characters = self.text[range].chars();
            text.extend(characters.by_ref().take(TOKEN_CHARS_SHOWN));
            text += if characters.next().is_some() { "… " } else { " " };
        }
        text + if self.input.len() > INPUT_SHOWN { "…" } else { "$" }
    }
}
