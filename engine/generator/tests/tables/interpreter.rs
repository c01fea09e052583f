//! The textbook's parser, so that tables are tested apart from the runtime.

use lrmend::raw::{Action, Level, StateId, Symbol, TableData};
use lrmend::{Associativity, Precedence, ProductionId, Table, TokenKind};

use crate::symbol_name;

#[derive(Clone)]
pub struct Interpreter<'t> {
    data: &'t TableData,
    stack: Vec<Entry>,
    /// Every reduction so far, which determines the tree.
    pub reductions: Vec<ProductionId>,
}

#[derive(Clone)]
struct Entry {
    state: StateId,
    precedence: Option<Precedence>,
    text: String,
}

impl<'t> Interpreter<'t> {
    pub fn new(table: &'t Table, start: usize) -> Interpreter<'t> {
        let state = table.raw().starts[start].state;
        let bottom = Entry { state, precedence: None, text: String::new() };
        Interpreter { data: table.raw(), stack: vec![bottom], reductions: Vec::new() }
    }

    /// The parser once it has shifted or accepted `token`, or `None` if that is an error.
    pub fn after(&self, token: TokenKind, pushed: Option<Precedence>) -> Option<Interpreter<'t>> {
        let (mut next, data) = (self.clone(), self.data);
        let precedence = pushed.or(data.tokens[usize::from(token.0)].precedence);
        loop {
            let state = usize::from(next.stack.last().unwrap().state.0);
            let cell = data.actions.get(StateId(state as u16), token.0);
            match data.states[state].only_reduction.map_or(cell, Action::Reduce) {
                Action::Error | Action::Either(_) => return None,
                Action::Accept => return Some(next),
                Action::Reduce(production) => next.reduce(production),
                Action::ShiftOrReduce(_, id) if binds_first(next.level(id), precedence)? => {
                    next.reduce(id);
                }
                Action::Shift(state) | Action::ShiftOrReduce(state, _) => {
                    let text = symbol_name(data, Symbol::Token(token)).to_owned();
                    next.stack.push(Entry { state, precedence, text });
                    return Some(next);
                }
            }
        }
    }

    fn reduce(&mut self, id: ProductionId) {
        let production = &self.data.productions[usize::from(id.0)];
        let precedence = self.level(id);
        let children = self.stack.split_off(self.stack.len() - production.symbols.len());
        let texts: Vec<_> =
            children.into_iter().map(|c| c.text).filter(|t| !t.is_empty()).collect();
        let is_bracketed = production.node.is_some() && texts.len() > 1;
        let text = if is_bracketed { format!("[{}]", texts.join(" ")) } else { texts.join(" ") };
        let state =
            self.data.gotos.target(self.stack.last().unwrap().state, production.rule.0).unwrap();
        self.stack.push(Entry { state, precedence, text });
        self.reductions.push(id);
    }

    fn level(&self, id: ProductionId) -> Option<Precedence> {
        match self.data.productions[usize::from(id.0)].level {
            Level::None => None,
            Level::Static(precedence) => Some(precedence),
            Level::Carried(marks) => (0..32)
                .filter(|bit| marks >> bit & 1 == 1)
                .find_map(|bit| self.stack[self.stack.len() - 1 - bit].precedence),
        }
    }
}

fn binds_first(left: Option<Precedence>, right: Option<Precedence>) -> Option<bool> {
    match left.zip(right) {
        None => Some(false),
        Some((left, right)) if left.level != right.level => Some(left.level > right.level),
        Some((_, right)) if right.associativity == Associativity::None => None,
        Some((_, right)) => Some(right.associativity == Associativity::Left),
    }
}

/// Parses words that are literals or token names. `Op:20` is pushed with that level, to the left.
/// A node with several children is shown in brackets.
pub fn parse(table: &Table, input: &str) -> String {
    let data = table.raw();
    let mut parser = Interpreter::new(table, 0);
    for (position, word) in input.split_whitespace().chain(["EndOfInput"]).enumerate() {
        let (name, level) = word.split_once(':').map_or((word, None), |(n, l)| (n, l.parse().ok()));
        let mut kinds = (0..data.tokens.len() as u16).map(TokenKind);
        let token = kinds.find(|&kind| symbol_name(data, Symbol::Token(kind)) == name).unwrap();
        let precedence =
            level.map(|level| Precedence { level, associativity: Associativity::Left });
        match parser.after(token, precedence) {
            Some(next) => parser = next,
            None => return format!("error at {position}"),
        }
    }
    parser.stack.pop().unwrap().text
}
