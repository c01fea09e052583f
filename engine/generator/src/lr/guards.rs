//! Works out which shifts of a core stand under `%same_line` or `%adjacent`.
//!
//! A mark before a rule is handed down the closure to the tokens that can start the rule.

use std::collections::BTreeMap;

use lrmend::raw::{Item, RuleId, Symbol, Test};
use lrmend::{TextRange, TokenKind};
use rustc_hash::{FxHashMap, FxHashSet};

use super::items::Items;
use crate::automaton::cores::Core;
use crate::error::GrammarError;
use crate::grammar::Lowered;
use crate::notation::ast::mark_text;

#[derive(Default)]
pub(super) struct Guards {
    tests: BTreeMap<TokenKind, Test>,
    pub fault: Option<Fault>,
}

/// The way by which the closure reaches an item.
#[derive(Clone, Copy)]
pub(super) struct Way {
    test: Option<Test>,
    /// The item with the mark, or else the kernel's item.
    source: Item,
}

/// Why the marks of a core cannot be kept.
#[derive(Clone, Copy)]
pub(super) enum Fault {
    /// One shift serves two ways. The first has the stricter test.
    Mixed(TokenKind, [Way; 2]),
    /// This empty production would be reduced under the mark, which the next state would not know.
    Empty(Item, Way),
}

impl Guards {
    pub fn new(grammar: &Lowered, items: &Items, core: &Core) -> Guards {
        let mark =
            |item: Item| grammar.source(item.production).parts.get(usize::from(item.dot))?.guard;
        let closure = core.closure.iter().map(|&position| items.item(position));
        let mut guards = Guards::default();
        if closure.clone().all(|item| mark(item).is_none()) {
            return guards;
        }
        let mut beginnings: FxHashMap<RuleId, Vec<Item>> = FxHashMap::default();
        for item in closure.clone().skip(core.kernel.len()) {
            beginnings.entry(grammar.production(item.production).rule).or_default().push(item);
        }
        let kernel = closure.take(core.kernel.len());
        let mut pending: Vec<_> =
            kernel.map(|source| (source, Way { test: None, source })).collect();
        let (mut entered, mut shifts) = (FxHashSet::default(), FxHashMap::default());
        while let Some((item, outer)) = pending.pop() {
            let way = if mark(item) > outer.test {
                Way { test: mark(item), source: item }
            } else {
                outer
            };
            match grammar.next_symbol(item) {
                Some(Symbol::Rule(rule)) if entered.insert((rule, way.test)) => {
                    pending
                        .extend(beginnings.get(&rule).into_iter().flatten().map(|&it| (it, way)));
                }
                Some(Symbol::Token(token)) => {
                    let other = *shifts.entry(token).or_insert(way);
                    if other.test != way.test {
                        let ways = if way.test > other.test { [way, other] } else { [other, way] };
                        guards.fault.get_or_insert(Fault::Mixed(token, ways));
                    }
                    guards.tests.extend(way.test.map(|test| (token, test)));
                }
                None if way.test.is_some() => guards.fault = Some(Fault::Empty(item, way)),
                _ => {}
            }
        }
        guards
    }

    pub fn of(&self, token: TokenKind) -> Option<Test> {
        self.tests.get(&token).copied()
    }

    pub fn tokens(&self) -> impl Iterator<Item = TokenKind> {
        self.tests.keys().copied()
    }
}

impl Fault {
    /// The two alternatives at fault. Many states have the same.
    pub fn key(&self, grammar: &Lowered) -> [TextRange; 2] {
        let (Fault::Mixed(_, [marked, Way { source: other, .. }]) | Fault::Empty(other, marked)) =
            self;
        [marked.source, *other].map(|item| grammar.source(item.production).range)
    }

    pub fn explain(&self, grammar: &Lowered) -> GrammarError {
        let (data, [here, there]) = (&grammar.data, self.key(grammar));
        let mark =
            |way: Way| way.test.map_or("no mark".into(), |it| format!("`{}`", mark_text(it)));
        let label = |way: Way| format!("{}: {}", mark(way), data.item_text(way.source));
        match *self {
            Fault::Mixed(token, [marked, other]) => {
                let token = data.symbol_text(Symbol::Token(token));
                let message = format!(
                    "{token} can come here both with {} and with {}",
                    mark(marked),
                    mark(other)
                );
                let help = "one shift serves both readings, so it cannot test just one of them\n\
                            mark both alike, or let them differ before this token";
                GrammarError::new(here, message)
                    .with_label(here, label(marked))
                    .with_label(there, label(other))
                    .with_help(help)
            }
            Fault::Empty(empty, marked) => {
                let rule =
                    data.symbol_text(Symbol::Rule(grammar.production(empty.production).rule));
                let message =
                    format!("{} stands before `{rule}`, which can be empty", mark(marked));
                GrammarError::new(here, message)
                    .with_label(here, label(marked))
                    .with_label(there, "empty here")
                    .with_help(format!(
                        "make `{rule}` inline, or never empty and optional where it is used"
                    ))
            }
        }
    }
}
