//! Finds the productions that can take part in a parse, and drops the others.

use lrmend::ProductionId;
use lrmend::raw::{RuleId, Symbol};

use super::{Lowered, RuleOrigin};
use crate::error::GrammarError;
use crate::ids::{Id, with_ids};

impl Lowered {
    /// For each rule, the productions that are in the dialect, derive some text, and are reached
    /// from a start rule.
    pub(crate) fn live_productions(&self) -> Result<Vec<Vec<ProductionId>>, Vec<GrammarError>> {
        let is_productive = self.productive_rules();
        let mut usable = vec![Vec::new(); self.data.rules.len()];
        for (id, production) in with_ids(&self.data.productions) {
            if self.is_in_dialect(id) && self.rules_in(id).all(|rule| is_productive[rule.index()]) {
                usable[production.rule.index()].push(id);
            }
        }
        let starts = self.data.starts.iter().map(|start| self.production(start.production).rule);
        let mut pending: Vec<RuleId> = starts.collect();
        if pending.iter().any(|start| !is_productive[start.index()]) {
            return Err(self.unproductive_rules(GrammarError::new));
        }
        let mut live = vec![Vec::new(); self.data.rules.len()];
        while let Some(rule) = pending.pop() {
            let productions = std::mem::take(&mut usable[rule.index()]);
            pending.extend(productions.iter().flat_map(|&id| self.rules_in(id)));
            live[rule.index()].extend(productions);
        }
        Ok(live)
    }

    pub(super) fn is_in_dialect(&self, id: ProductionId) -> bool {
        self.source(id).conditions.iter().any(|needed| needed & self.dialects_off == 0)
    }

    pub(super) fn rules_in(&self, id: ProductionId) -> impl Iterator<Item = RuleId> {
        self.production(id).symbols.iter().filter_map(|symbol| match symbol {
            Symbol::Rule(rule) => Some(*rule),
            Symbol::Token(_) => None,
        })
    }

    fn productive_rules(&self) -> Vec<bool> {
        self.data.derivable_rules(|id| self.is_in_dialect(id))
    }

    pub(super) fn unproductive_rules(
        &self,
        fault: fn(lrmend::TextRange, String) -> GrammarError,
    ) -> Vec<GrammarError> {
        let rules = self.data.rules.iter().zip(&self.rule_sources).zip(self.productive_rules());
        rules
            .filter(|((_, source), is_productive)| {
                !is_productive && matches!(source.origin, RuleOrigin::Declared(_))
            })
            .map(|((rule, source), _)| {
                fault(source.range, format!("rule `{}` matches no text", rule.name))
                    .with_help("each alternative needs this rule again, or another that never ends")
            })
            .collect()
    }

    /// Keeps only `live`, and renumbers so that each rule's productions stand together.
    pub(super) fn keep_only(&mut self, live: &[Vec<ProductionId>]) {
        let kept_rules = (0..live.len()).filter(|&rule| !live[rule].is_empty());
        let mut new_rules = vec![RuleId(0); live.len()];
        for (new, old) in kept_rules.clone().enumerate() {
            new_rules[old] = RuleId::at(new);
        }
        self.data.rules = kept_rules.clone().map(|old| self.data.rules[old].clone()).collect();
        self.rule_sources = kept_rules.map(|old| self.rule_sources[old].clone()).collect();

        let kept = live.concat();
        for start in &mut self.data.starts {
            let position = kept.iter().position(|&id| id == start.production);
            start.production = ProductionId::at(position.expect("start productions are live"));
        }
        self.data.productions = kept.iter().map(|&id| self.production(id).clone()).collect();
        self.production_sources = kept.iter().map(|&id| self.source(id).clone()).collect();
        for (production, source) in
            self.data.productions.iter_mut().zip(&mut self.production_sources)
        {
            production.rule = new_rules[production.rule.index()];
            for (symbol, part) in production.symbols.iter_mut().zip(&mut source.parts) {
                if let Symbol::Rule(rule) = symbol {
                    *rule = new_rules[rule.index()];
                }
                part.symbol = *symbol;
            }
        }
    }
}
