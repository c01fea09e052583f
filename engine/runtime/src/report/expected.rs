//! What could come next, as exact tokens and in the grammar's words.

use crate::language::Language;
use crate::machine::{Cursor, Probe};
use crate::raw::{Action, RuleId, StateId, Symbol};
use crate::{Table, TokenKind};

/// From this many on, tokens with a precedence are summed up in one word.
const MANY_OPERATORS: usize = 4;
/// The rules that are looked through for one with a name.
const MOST_LEADERS: usize = 256;

/// What may stand at a place in the text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Expected {
    /// Exactly the tokens that the parser can take there. If declared conflicts leave 256 or more
    /// readings open, some may be missing.
    pub tokens: Vec<TokenKind>,
    /// The display names of the rules that can start there, outer rules before inner ones.
    pub rules: Vec<String>,
}

/// A token that can come next, and the state that shifts it.
pub(super) type Follower = (TokenKind, StateId);

pub(super) fn followers<L: Language>(probe: &mut Probe<'_, L>, cursor: Cursor) -> Vec<Follower> {
    let kinds = (0..probe.table().raw().tokens.len()).map(|kind| TokenKind(kind as u16));
    let (table, state) = (probe.table(), probe.stacks()[cursor.config.top].state);
    // With layout, the parser may first supply a token of its own.
    let may_fit = |kind: &TokenKind| {
        !table.lookup().rules.is_plain || table.raw().action_at(state, *kind) != Action::Error
    };
    probe.dropping_frames(|probe| {
        let follower = |kind: TokenKind| {
            let (fits, met) = probe.meet(cursor, kind);
            fits.then_some((kind, met.state))
        };
        kinds.filter(may_fit).filter_map(follower).collect()
    })
}

/// Exactly the tokens that may stand at the current position.
pub(crate) fn expected_tokens<L: Language>(probe: &mut Probe<'_, L>) -> Vec<TokenKind> {
    exact_followers(probe).into_iter().map(|(kind, _)| kind).collect()
}

fn exact_followers<L: Language>(probe: &mut Probe<'_, L>) -> Vec<Follower> {
    probe.without_budget(|probe| {
        let mut all = Vec::new();
        for cursor in [&[probe.cursor(probe.position())], probe.unfinished()].concat() {
            let cursor = probe.start_line(cursor, None);
            all.extend(cursor.map(|cursor| followers(probe, cursor)).unwrap_or_default());
        }
        all.sort_by_key(|it| it.0);
        all.dedup_by_key(|it| it.0);
        all
    })
}

/// The parser before the token at `at`, and after the layout tokens for its line if they fit.
pub(super) fn cursor_before<L: Language>(probe: &mut Probe<'_, L>, at: usize) -> Cursor {
    probe.start_line(probe.cursor(at), None).unwrap_or(probe.cursor(at))
}

/// What may stand at the current position.
pub(crate) fn expected<L: Language>(probe: &mut Probe<'_, L>) -> Expected {
    let followers = exact_followers(probe);
    let analysis = probe.table().analysis();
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
        next_symbols(probe.table(), state).for_each(|symbol| add(&mut rules, symbol));
    }
    let mut done = 0;
    while let Some(&rule) = rules.get(done) {
        analysis.leaders[rule.0 as usize].iter().for_each(|&symbol| add(&mut rules, symbol));
        done += 1;
    }
    let names = rules.into_iter().filter_map(|rule| probe.table().raw().display_of(rule));
    Expected { tokens: followers.iter().map(|it| it.0).collect(), rules: distinct(names) }
}

/// The followers in words, with `first` in front.
pub(super) fn summarise(
    table: &Table,
    followers: &[Follower],
    first: Option<TokenKind>,
) -> Vec<String> {
    let is_operator = |kind: TokenKind| table.token_info(kind).precedence.is_some();
    let has_many = followers.iter().filter(|it| is_operator(it.0)).count() >= MANY_OPERATORS;
    let is_shown = |&&(kind, _): &&Follower| table.token_info(kind).reading_of.is_none();
    let (front, rest): (Vec<&Follower>, Vec<&Follower>) =
        followers.iter().filter(is_shown).partition(|it| Some(it.0) == first);
    distinct(front.into_iter().chain(rest).map(|&(kind, state)| {
        match rule_started_by(table, kind, state) {
            Some(name) if Some(kind) != first || table.token_literal(kind).is_none() => name,
            None if has_many && is_operator(kind) && Some(kind) != first => "operator",
            _ => table.token_display(kind),
        }
    }))
}

/// The name of the outermost named rule that the token would start.
pub(super) fn rule_started_by(table: &Table, kind: TokenKind, state: StateId) -> Option<&str> {
    let analysis = table.analysis();
    if next_symbols(table, state).any(|it| it == Symbol::Token(kind)) {
        return None;
    }
    let started = |symbol: Symbol| match symbol {
        Symbol::Rule(rule) if analysis.can_start(rule, kind) => Some(rule),
        _ => None,
    };
    let outermost = next_symbols(table, state).filter_map(started);
    // Mostly one of these has a name, which saves making the list.
    if let Some(name) =
        outermost.clone().take(MOST_LEADERS).find_map(|it| table.raw().display_of(it))
    {
        return Some(name);
    }
    let mut rules: Vec<RuleId> = outermost.collect();
    let mut done = 0;
    while let Some(&rule) = rules.get(done).filter(|_| done < MOST_LEADERS) {
        done += 1;
        if let Some(name) = table.raw().display_of(rule) {
            return Some(name);
        }
        for leader in analysis.leaders[rule.0 as usize].iter().copied().filter_map(started) {
            if !rules.contains(&leader) {
                rules.push(leader);
            }
        }
    }
    None
}

fn next_symbols(table: &Table, state: StateId) -> impl Iterator<Item = Symbol> + Clone {
    let items = table.raw().states[state.0 as usize].items.iter();
    items.filter_map(|&item| table.raw().rest(item).first().copied())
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
