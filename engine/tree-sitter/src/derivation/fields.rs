//! The grammar of a table's trees, in which aliases are kinds and hidden tokens are left out. The
//! runtime finds fields and supertypes from it.

use lrmend::raw::{
    Alias, ProductionInfo, RuleId, RuleInfo, Symbol, SymbolFields, TableData, Visibility,
};
use lrmend::{FieldId, ProductionId, TokenKind};
use rustc_hash::FxHashMap;

use super::items::plain;
use super::productions::{Derived, SetId};
use crate::ffi::FieldEntry;

struct TreeGrammar<'a> {
    table: &'a TableData,
    derived: &'a Derived,
    rules: Vec<RuleInfo>,
    /// Each with the table's production that its fields are those of.
    productions: Vec<(ProductionInfo, Option<ProductionId>)>,
    choices: FxHashMap<(SetId, Option<u16>), Symbol>,
    /// A rule, the rule that stands for it under an alias, and that alias.
    aliased: Vec<(RuleId, RuleId, Alias)>,
}

pub(super) fn grammar_of_trees<'f>(
    table: &TableData,
    derived: Derived,
    fields: impl Fn(ProductionId) -> &'f [FieldEntry],
) -> TableData {
    let (productions, choices, aliased) = Default::default();
    let (derived, rules) = (&derived, table.rules.clone());
    let mut grammar = TreeGrammar { table, derived, rules, productions, choices, aliased };
    grammar.add_productions();
    grammar.productions.truncate(u16::MAX.into());
    let (tokens, nodes, rules) = (table.tokens.clone(), table.nodes.clone(), grammar.rules);
    let mut data =
        TableData { tokens, nodes, rules, fields: table.fields.clone(), ..Default::default() };
    data.fields.variant_counts = vec![1; data.rules.len()];
    let mut known: FxHashMap<SymbolFields, u32> = FxHashMap::default();
    for (production, origin) in grammar.productions {
        let entries = origin.map_or(&[][..], &fields).iter().filter(|it| !it.is_inherited);
        let entries = entries.filter(|it| (1..=data.fields.names.len()).contains(&it.field.into()));
        for position in 0..production.symbols.len() {
            let own = entries.clone().filter(|it| usize::from(it.position) == position);
            let own = SymbolFields {
                fields: own.map(|it| FieldId(it.field - 1)).collect(),
                ..Default::default()
            };
            data.fields.symbols.push(*known.entry(own).or_insert_with_key(|it| {
                data.fields.symbol_fields.push(it.clone());
                data.fields.symbol_fields.len() as u32 - 1
            }));
        }
        data.productions.push(production);
    }
    data
}

impl TreeGrammar<'_> {
    fn add_productions(&mut self) {
        for production in &self.derived.productions {
            let id = usize::from(production.reduction.0);
            let aliases = &self.table.shaping.aliased[id];
            let alias = |position: u16| aliases.iter().find(|it| it.0 == position).map(|it| it.1);
            let symbols = (0..).zip(&production.sets).map(|(at, &set)| self.choice(set, alias(at)));
            let info =
                ProductionInfo { symbols: symbols.collect(), ..self.table.productions[id].clone() };
            self.productions.push((info, Some(production.reduction)));
        }
        let mut copies = Vec::new();
        for &(rule, own, alias) in &self.aliased {
            let originals = self.productions.iter().filter(|it| it.0.rule == rule);
            copies.extend(originals.map(|(it, origin)| {
                (ProductionInfo { rule: own, node: Some(alias.node), ..it.clone() }, *origin)
            }));
        }
        self.productions.append(&mut copies);
    }

    /// A rule with a production for each symbol of a set.
    fn choice(&mut self, set: SetId, alias: Option<u16>) -> Symbol {
        if let Some(&known) = self.choices.get(&(set, alias)) {
            return known;
        }
        let members: Vec<Option<Symbol>> =
            self.derived.sets[set].iter().map(|&it| self.in_tree(it, alias)).collect();
        let symbol = match *members {
            [Some(only)] => only,
            _ => {
                let rule = self.add_rule();
                let productions =
                    members.into_iter().map(|it| (plain(rule, Vec::from_iter(it)), None));
                self.productions.extend(productions);
                Symbol::Rule(rule)
            }
        };
        *self.choices.entry((set, alias)).or_insert(symbol)
    }

    /// A hidden token may have no width, and is then not there.
    fn in_tree(&mut self, symbol: Symbol, alias: Option<u16>) -> Option<Symbol> {
        let shaping = &self.table.shaping;
        match (symbol, alias.map(|it| shaping.aliases[usize::from(it)])) {
            (Symbol::Token(kind), None) => {
                (shaping.visibilities[usize::from(kind.0)] != Visibility::Hidden).then_some(symbol)
            }
            (Symbol::Token(_), Some(alias)) => Some(Symbol::Token(TokenKind(alias.token.0))),
            (Symbol::Rule(_), None) => Some(symbol),
            (Symbol::Rule(rule), Some(alias)) => {
                let known =
                    self.aliased.iter().find(|it| (it.0, it.2) == (rule, alias)).map(|it| it.1);
                let own = known.unwrap_or_else(|| self.add_rule());
                self.aliased.extend(known.is_none().then_some((rule, own, alias)));
                Some(Symbol::Rule(own))
            }
        }
    }

    fn add_rule(&mut self) -> RuleId {
        self.rules.push(RuleInfo { name: String::new(), display: None, shortest: ProductionId(0) });
        RuleId(self.rules.len() as u16 - 1)
    }
}
