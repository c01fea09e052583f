//! What the definitions of a file and of its headers say about its names.
//!
//! They add evidence for the guesses. Where those fail, the `expander` gives the parser what a
//! macro stands for. Conditions are not evaluated, so a name may have several definitions. The
//! lexer records the file's own as it meets them, and those of the headers hold for the whole file.

mod expander;
mod expansions;
mod header;
mod headers;
mod macros;

pub(crate) use expansions::expand;
use headers::Included;
pub use headers::{HeaderSource, Headers};
use lrmend::language::Place;
use macros::Macro;
pub(crate) use macros::seems_unbalanced;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::C;
use crate::lexer::outside::{self, Line, Role};
use crate::names::Evidence as E;

/// What the lexer records for an `#undef`. No definition starts with a line break.
pub(crate) const UNDEFINED: &str = "\n";
/// The lexer defines this once it has met a macro that may open or close a bracket.
pub(crate) const BRACKET_MACROS: &str = "{";
/// So many of the file's newest definitions of one name count.
const MOST_REDEFINITIONS: usize = 256;
/// A macro that is another's name gets its roles, through so many names at most.
const LONGEST_ALIAS: usize = 4;

/// What is defined outside the text that is parsed.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Definitions {
    /// From [`C::with_definitions`].
    given: FxHashMap<Box<str>, Vec<Macro>>,
    pub(crate) included: Included,
}

/// What one place in a header says of a name.
#[derive(Clone, Debug, PartialEq, Eq)]
enum Fact {
    Macro(Macro, Role),
    Type,
    /// A function, a variable or an enumerator.
    Value,
}

impl Definitions {
    pub(crate) fn add(&mut self, text: &str) {
        for (name, definition) in macros_of(text) {
            self.given.entry(name).or_default().push(definition);
        }
    }

    /// Whether the name at the place is known as a macro.
    pub(crate) fn is_macro(&self, place: &mut Place<'_, C>) -> bool {
        let name = place.text(0);
        place.definitions(name).next().is_some_and(|it| it != UNDEFINED)
            || self.given.contains_key(name)
            || self.included.facts(name).iter().any(|it| matches!(it, Fact::Macro(..)))
    }

    /// Whether a header declares the name with `typedef`.
    pub(crate) fn is_type(&self, name: &str) -> bool {
        self.included.facts(name).contains(&Fact::Type)
    }

    /// What the headers say of a name, with the `looks` that still matter then, and whether it is a
    /// macro that may open or close a bracket.
    pub(crate) fn evidence(&self, name: &str, looks: E) -> (E, bool) {
        let facts = self.included.facts(name);
        let given = self.given.get(name).into_iter().flatten();
        let mut macros = macros_in(&facts).map(|it| it.0).chain(given);
        let is_bracket = macros.any(|it| seems_unbalanced(it.text()));
        let has = |fact: Fact| facts.contains(&fact);
        let as_type = if has(Fact::Type) { E::TYPE } else { E::default() };
        let evidence = match self.roles(&facts, LONGEST_ALIAS) {
            Some(roles) => looks.of_known_macro() | roles | as_type,
            None if has(Fact::Value) => E::VALUE | as_type,
            None if has(Fact::Type) => E::TYPE,
            None => looks,
        };
        (evidence, is_bracket)
    }

    /// `None` if the facts hold no macro.
    fn roles(&self, facts: &[Fact], aliases: usize) -> Option<E> {
        let mut all: Vec<_> = macros_in(facts).collect();
        drop_empty(&mut all, |it| it.0.is_empty());
        let roles = |(_, it): &(&Macro, &Role)| match it.alias.as_ref().filter(|_| aliases > 0) {
            Some(alias) => it.roles | self.roles_of_alias(alias, aliases - 1),
            None => it.roles,
        };
        all.iter().map(roles).reduce(|a, b| a | b)
    }

    fn roles_of_alias(&self, name: &str, aliases: usize) -> E {
        let facts = self.included.facts(name);
        self.roles(&facts, aliases).map(E::inherited).unwrap_or_else(|| match facts.first() {
            Some(Fact::Type) => E::TYPE,
            Some(_) => E::VALUE,
            None => crate::names::spelling_evidence(name).roles(),
        })
    }

    /// The definitions of a name at a place: the file's own from the newest back, and then the others.
    fn macros(&self, place: &mut Place<'_, C>, name: &str) -> Vec<Macro> {
        let own = place.definitions(name).take_while(|it| *it != UNDEFINED);
        let mut all: Vec<Macro> = own.take(MOST_REDEFINITIONS).map(Macro::new).collect();
        if all.len() == MOST_REDEFINITIONS && all.iter().collect::<FxHashSet<_>>().len() > 1 {
            place.blame("the limit on the definitions of one macro");
        }
        all.extend(self.given.get(name).into_iter().flatten().cloned());
        all.extend(macros_in(&self.included.facts(name)).map(|it| it.0.clone()));
        let mut seen = FxHashSet::default();
        all.retain(|it| seen.insert(it.clone()));
        drop_empty(&mut all, Macro::is_empty);
        all
    }
}

/// The macros that a text defines, with their names.
fn macros_of(text: &str) -> impl Iterator<Item = (Box<str>, Macro)> {
    outside::lines(text).filter_map(|line| match line {
        Line::Define { name, definition } => Some((name.into(), Macro::new(definition))),
        Line::Include(_) => None,
    })
}

fn macros_in(facts: &[Fact]) -> impl Iterator<Item = (&Macro, &Role)> {
    facts.iter().filter_map(|fact| match fact {
        Fact::Macro(definition, role) => Some((definition, role)),
        Fact::Type | Fact::Value => None,
    })
}

/// Drops the definitions that turn a macro off, if it has others. They would hide all its slips.
fn drop_empty<T>(macros: &mut Vec<T>, is_empty: impl Fn(&T) -> bool) {
    if macros.len() > 1 && !macros.iter().all(&is_empty) {
        macros.retain(|it| !is_empty(it));
    }
}
