//! The textbook's parser, so that tables are tested apart from the runtime.

use lrmend::raw::{Action, Choice, Level, StateId, Symbol, TableData, Test};
use lrmend::{Associativity, Precedence, ProductionId, Table, TokenKind};

use crate::symbol_name;

#[derive(Clone)]
pub struct Interpreter<'t> {
    data: &'t TableData,
    stack: Vec<Entry>,
    /// Every reduction so far, which determines the tree.
    pub reductions: Vec<ProductionId>,
}

/// What comes before a token.
#[derive(Clone, Copy)]
pub enum Gap {
    None,
    Space,
    Line,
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

    /// The preferred parser once it has shifted or accepted `token`, or `None` if that is an error.
    pub fn after(&self, token: TokenKind, pushed: Option<Precedence>) -> Option<Interpreter<'t>> {
        self.all_after(token, pushed, Gap::Space).into_iter().next()
    }

    /// A parser for each way through the declared conflicts, the preferred first.
    pub fn all_after(
        &self,
        token: TokenKind,
        pushed: Option<Precedence>,
        gap: Gap,
    ) -> Vec<Interpreter<'t>> {
        let data = self.data;
        let precedence = pushed.or(data.tokens[usize::from(token.0)].precedence);
        let (mut pending, mut done) = (vec![(self.clone(), self.action(token))], Vec::new());
        while let Some((mut next, action)) = pending.pop() {
            match action {
                Action::Error => {}
                Action::Accept => done.push(next),
                Action::Reduce(production) => {
                    next.reduce(production);
                    let action = next.action(token);
                    pending.push((next, action));
                }
                Action::ShiftOrReduce(state, id) => {
                    let action =
                        |first| if first { Action::Reduce(id) } else { Action::Shift(state) };
                    let action =
                        binds_first(next.level(id), precedence).map_or(Action::Error, action);
                    pending.push((next, action));
                }
                Action::Shift(state) => {
                    let text = symbol_name(data, Symbol::Token(token)).to_owned();
                    next.stack.push(Entry { state, precedence, text });
                    done.push(next);
                }
                Action::Either(index) => {
                    let Choice { test, first, second } = data.choices[usize::from(index)];
                    match (test, gap) {
                        (Test::Fork, _) => pending.extend([(next.clone(), second), (next, first)]),
                        (_, Gap::None) | (Test::SameLine, Gap::Space) => {
                            pending.push((next, first))
                        }
                        _ => pending.push((next, second)),
                    }
                }
            }
        }
        done
    }

    fn action(&self, token: TokenKind) -> Action {
        let state = self.stack.last().unwrap().state;
        let only = self.data.states[usize::from(state.0)].only_reduction;
        only.map_or(self.data.actions.get(state, token.0), Action::Reduce)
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
/// A word after `‿` touches the one before, and one after `¶` starts a line.
/// A node with several children is shown in brackets.
pub fn parse(table: &Table, input: &str) -> String {
    let data = table.raw();
    let mut parsers = vec![Interpreter::new(table, 0)];
    for (position, word) in input.split_whitespace().chain(["EndOfInput"]).enumerate() {
        let marked = |mark, gap| word.strip_prefix(mark).map(|word| (word, gap));
        let (word, gap) =
            marked('‿', Gap::None).or(marked('¶', Gap::Line)).unwrap_or((word, Gap::Space));
        let (name, level) = word.split_once(':').map_or((word, None), |(n, l)| (n, l.parse().ok()));
        let mut kinds = (0..data.tokens.len() as u16).map(TokenKind);
        let token = kinds.find(|&kind| symbol_name(data, Symbol::Token(kind)) == name).unwrap();
        let precedence =
            level.map(|level| Precedence { level, associativity: Associativity::Left });
        parsers = parsers.iter().flat_map(|it| it.all_after(token, precedence, gap)).collect();
        if parsers.is_empty() {
            return format!("error at {position}");
        }
    }
    parsers[0].stack.pop().unwrap().text
}
