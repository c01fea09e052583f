//! What could come next, as exact tokens and in the grammar's words.

use crate::TokenKind;
use crate::language::Language;
use crate::machine::{Config, Engine};
use crate::raw::{RuleId, StateId, Symbol};

/// From this many on, tokens with a precedence are summed up in one word.
const MANY_OPERATORS: usize = 4;

/// What may stand at a place in the text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Expected {
    /// Exactly the tokens that the parser can take there.
    pub tokens: Vec<TokenKind>,
    /// The display names of the rules that can start there, outer rules before inner ones.
    pub rules: Vec<String>,
}

/// A token that can come next, and the state that shifts it.
pub(crate) type Follower = (TokenKind, StateId);

impl<L: Language> Engine<'_, L> {
    pub(crate) fn followers(&mut self, config: Config, at: usize) -> Vec<Follower> {
        let frames = self.state.stacks.next_id();
        let kinds = (0..self.data.tokens.len()).map(|kind| TokenKind(kind as u16));
        let follower = |kind: TokenKind| {
            let step = self.try_invented(config, at, kind);
            step.next.map(|_| (kind, self.state.stacks[step.met].state))
        };
        let followers = kinds.filter_map(follower).collect();
        self.state.stacks.truncate(frames);
        followers
    }

    pub(crate) fn expected(&mut self, config: Config, at: usize) -> Expected {
        let followers = self.without_budget(|it| it.followers(config, at));
        let analysis = self.table.analysis();
        let mut rules: Vec<RuleId> = Vec::new();
        let add = |rules: &mut Vec<RuleId>, symbol: Symbol| match symbol {
            Symbol::Rule(rule)
                if !rules.contains(&rule)
                    && followers.iter().any(|it| analysis.can_start(rule, it.0)) =>
            {
                rules.push(rule);
            }
            _ => {}
        };
        for &(_, state) in &followers {
            self.next_symbols(state).for_each(|symbol| add(&mut rules, symbol));
        }
        let mut done = 0;
        while let Some(&rule) = rules.get(done) {
            analysis.leaders[rule.0 as usize].iter().for_each(|&symbol| add(&mut rules, symbol));
            done += 1;
        }
        let names = rules.into_iter().filter_map(|rule| self.data.display_of(rule));
        Expected { tokens: followers.iter().map(|it| it.0).collect(), rules: distinct(names) }
    }

    /// The followers in words, with `first` in front.
    pub(super) fn summarise(
        &self,
        followers: &[Follower],
        first: Option<TokenKind>,
    ) -> Vec<String> {
        let is_operator = |kind: TokenKind| self.table.token_info(kind).precedence.is_some();
        let has_many = followers.iter().filter(|it| is_operator(it.0)).count() >= MANY_OPERATORS;
        let is_shown = |&&(kind, _): &&Follower| self.table.token_info(kind).reading_of.is_none();
        let (front, rest): (Vec<&Follower>, Vec<&Follower>) =
            followers.iter().filter(is_shown).partition(|it| Some(it.0) == first);
        distinct(front.into_iter().chain(rest).map(|&(kind, state)| {
            match self.rule_started_by(kind, state) {
                Some(name) if Some(kind) != first || self.table.token_literal(kind).is_none() => {
                    name
                }
                None if has_many && is_operator(kind) && Some(kind) != first => "operator",
                _ => self.table.token_display(kind),
            }
        }))
    }

    /// The name of the outermost named rule that the token would start.
    pub(super) fn rule_started_by(&self, kind: TokenKind, state: StateId) -> Option<&str> {
        let analysis = self.table.analysis();
        let mut symbols: Vec<Symbol> = self.next_symbols(state).collect();
        if symbols.contains(&Symbol::Token(kind)) {
            return None;
        }
        let mut done = 0;
        while let Some(&symbol) = symbols.get(done).filter(|_| done < 256) {
            done += 1;
            let Symbol::Rule(rule) = symbol else { continue };
            if !analysis.can_start(rule, kind) {
                continue;
            }
            if let Some(name) = self.data.display_of(rule) {
                return Some(name);
            }
            for leader in &analysis.leaders[rule.0 as usize] {
                if matches!(leader, Symbol::Rule(_)) && !symbols.contains(leader) {
                    symbols.push(*leader);
                }
            }
        }
        None
    }

    fn next_symbols(&self, state: StateId) -> impl Iterator<Item = Symbol> {
        let items = self.data.states[state.0 as usize].items.iter();
        items.filter_map(|&item| self.data.rest(item).first().copied())
    }
}

fn distinct<'a>(names: impl Iterator<Item = &'a str>) -> Vec<String> {
    let mut kept: Vec<String> = Vec::new();
    for name in names {
        if !kept.iter().any(|it| it == name) {
            kept.push(name.to_owned());
        }
    }
    kept
}
