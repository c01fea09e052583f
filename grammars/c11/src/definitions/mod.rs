//! What the definitions of a file and of its headers say about its names.
//!
//! They add evidence for the guesses. Where those fail, the `expander` gives the parser what a
//! macro stands for. No condition is evaluated and `#undef` is ignored, so a name may have several
//! definitions, and each holds for the whole file.

mod expander;
mod expansions;
mod header;
mod headers;
mod macros;

use std::sync::{Arc, OnceLock};

pub(crate) use expansions::expand;
use headers::Included;
pub use headers::{HeaderSource, Headers};
use macros::Macro;
use rustc_hash::FxHashMap;

use crate::lexer::outside;
use crate::names::Evidence as E;

/// A macro that is another's name gets its roles, through so many names at most.
const LONGEST_ALIAS: usize = 4;

#[derive(Clone, Debug, Default)]
pub(crate) struct Definitions {
    /// What follows each `#define` of the file itself.
    own: Vec<Box<str>>,
    /// The same by name. Most files parse without it.
    own_by_name: OnceLock<FxHashMap<Box<str>, Vec<Arc<Macro>>>>,
    included: Included,
    /// Some text has been given, even if it defines nothing.
    is_given: bool,
}

/// What one place says of a name.
#[derive(Clone, Debug, PartialEq, Eq)]
enum Fact {
    Macro(Arc<Macro>),
    Type,
    /// A function, a variable or an enumerator.
    Value,
}

impl Definitions {
    pub(crate) fn add_own(&mut self, text: &str) {
        let defines = outside::directives(text).filter(|it| it.0 == "define");
        self.own.extend(defines.map(|it| it.1.into()));
        (self.own_by_name, self.is_given) = (OnceLock::new(), true);
    }

    pub(crate) fn set_included(&mut self, included: Included) {
        (self.included, self.is_given) = (included, true);
    }

    pub(crate) fn is_given(&self) -> bool {
        self.is_given
    }

    pub(crate) fn is_macro(&self, name: &str) -> bool {
        !self.macros(name).is_empty()
    }

    /// Whether a header declares the name with `typedef`.
    pub(crate) fn is_type(&self, name: &str) -> bool {
        self.included.facts(name).contains(&Fact::Type)
    }

    /// What the headers say of a name, with the `looks` that still matter then.
    pub(crate) fn evidence(&self, name: &str, looks: E) -> E {
        let facts = self.included.facts(name);
        let has = |fact: Fact| facts.contains(&fact);
        let as_type = if has(Fact::Type) { E::TYPE } else { E::default() };
        match self.roles(&facts, LONGEST_ALIAS) {
            Some(roles) => looks.of_known_macro() | roles | as_type,
            None if has(Fact::Value) => E::VALUE | as_type,
            None if has(Fact::Type) => E::TYPE,
            None => looks,
        }
    }

    /// `None` if the facts hold no macro.
    fn roles(&self, facts: &[Fact], aliases: usize) -> Option<E> {
        let roles = |it: &Arc<Macro>| match it.alias().filter(|_| aliases > 0) {
            Some(alias) => it.roles() | self.roles_of_alias(alias, aliases - 1),
            None => it.roles(),
        };
        telling(macros_in(facts).collect()).iter().map(roles).reduce(|a, b| a | b)
    }

    fn roles_of_alias(&self, name: &str, aliases: usize) -> E {
        let facts = self.included.facts(name);
        self.roles(&facts, aliases).map(E::inherited).unwrap_or_else(|| match facts.first() {
            Some(Fact::Type) => E::TYPE,
            Some(_) => E::VALUE,
            None => crate::names::spelling_evidence(name).roles(),
        })
    }

    /// The file's own definitions of a name, and then those of its headers.
    fn macros(&self, name: &str) -> Vec<Arc<Macro>> {
        let own = self.own_by_name.get_or_init(|| {
            let mut by_name: FxHashMap<_, Vec<_>> = FxHashMap::default();
            for (name, definition) in self.own.iter().filter_map(|it| Macro::read(it)) {
                by_name.entry(name).or_default().push(Arc::new(definition));
            }
            by_name
        });
        let (own, facts) = (own.get(name).into_iter().flatten(), self.included.facts(name));
        telling(own.cloned().chain(macros_in(&facts)).collect())
    }
}

impl PartialEq for Definitions {
    fn eq(&self, other: &Definitions) -> bool {
        self.is_given == other.is_given && self.own == other.own && self.included == other.included
    }
}

fn macros_in(facts: &[Fact]) -> impl Iterator<Item = Arc<Macro>> {
    facts.iter().filter_map(|fact| match fact {
        Fact::Macro(definition) => Some(definition.clone()),
        Fact::Type | Fact::Value => None,
    })
}

/// Drops the definitions that turn a macro off. They fit any use, and would hide its slips.
fn telling(mut macros: Vec<Arc<Macro>>) -> Vec<Arc<Macro>> {
    if macros.iter().any(|it| !it.is_empty()) {
        macros.retain(|it| !it.is_empty());
    }
    macros
}
