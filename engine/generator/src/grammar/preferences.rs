//! Resolves the names in the `conflicts` blocks.

use rustc_hash::FxHashMap;

use super::RuleSource;
use super::scope::{Declared, over_limit};
use crate::error::GrammarError;
use crate::limits;
use crate::notation::ast::{GrammarFile, Name, Sort};

/// One `prefer` entry: for each rule of the file that it covers, the place of the name that does.
#[derive(Clone, Debug)]
pub(crate) struct Preference(FxHashMap<usize, usize>);

impl Preference {
    /// The lower rank is preferred.
    pub fn rank(&self, rule: &RuleSource) -> Option<usize> {
        rule.owners.iter().filter_map(|owner| self.0.get(owner)).min().copied()
    }
}

pub(super) fn declare(file: &GrammarFile, scope: &mut Declared<'_>) -> Vec<Preference> {
    let mut names = file.preferences.iter().flat_map(|entry| &entry.decl);
    if let Some(excess) = names.nth(limits::PREFERRED) {
        scope.errors.push(over_limit(excess.range, "names after `prefer`", limits::PREFERRED));
        return Vec::new();
    }
    let entries = file.preferences.iter().map(|entry| {
        let mut ranks = FxHashMap::default();
        for (rank, name) in entry.decl.iter().enumerate() {
            for rule in covered(file, scope, name) {
                ranks.entry(rule).or_insert(rank);
            }
        }
        Preference(ranks)
    });
    entries.collect()
}

/// The rule with this name, and the rules that make a node of this kind.
fn covered(
    file: &GrammarFile,
    scope: &mut Declared<'_>,
    Name { text, range }: &Name,
) -> Vec<usize> {
    let is_covered = |&index: &usize| {
        let rule = &file.rules[index];
        rule.name.text == *text || rule.node_name().is_some_and(|kind| kind.text == *text)
    };
    let rules: Vec<_> = (0..file.rules.len()).filter(is_covered).collect();
    match *rules {
        [] => scope.error(*range, format!("`{text}` is not a rule")),
        [only] if file.rules[only].sort == Sort::Inline => scope.errors.push(
            GrammarError::new(
                *range,
                format!("`{text}` is inline, so it is in no conflict itself"),
            )
            .with_help("name the rule that uses it"),
        ),
        _ => {}
    }
    rules
}
