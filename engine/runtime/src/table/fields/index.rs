//! A table's productions and their fields, arranged for lookup.

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::{LazyLock, OnceLock};

use rowan::SyntaxKind;
use rustc_hash::{FxHashMap, FxHashSet};

use super::FieldId;
use super::automaton::FieldAutomaton;
use super::derive::derive;
use crate::table::raw::{FieldData, RuleId, Symbol, SymbolFields, TableData};
use crate::table::{ProductionId, TokenKind};

/// Some consecutive children that are in a field, but for the separators among them.
pub(crate) type FieldRun = (FieldId, Range<usize>);

/// All that is needed to find fields. It borrows no table, because generated code may have none.
#[derive(Debug)]
pub struct FieldIndex {
    fields: FieldData,
    /// For each token, its kind in trees. A layout token has none.
    tree_kinds: Vec<Option<SyntaxKind>>,
    productions: Vec<IndexedProduction>,
    rules: Vec<IndexedRule>,
    nodes: Vec<IndexedNode>,
    supertype_kinds: Vec<OnceLock<Vec<SyntaxKind>>>,
}

#[derive(Debug)]
pub(crate) struct IndexedProduction {
    pub(crate) symbols: Vec<Symbol>,
    pub(crate) node: Option<SyntaxKind>,
    /// The place of its rule in [`FieldData::supertypes`].
    pub(crate) supertype: Option<usize>,
    /// The positions of the tokens that are in no field, wherever the production is used.
    pub(crate) separators: Vec<usize>,
    /// Whether it does more than pass on the fields of its own place to all its other symbols.
    pub(crate) affects_fields: bool,
    /// Each field that a symbol has of its own in the first variant, with the symbol's position
    /// as if each symbol were a child.
    pub(crate) own_fields: Vec<FieldRun>,
    pub(crate) widths: Vec<Width>,
    /// Its rule's width is [one](Width::One).
    pub(crate) gives_one: bool,
    /// That, and so is each symbol's. A child's place then tells its fields.
    pub(crate) is_fixed: bool,
    /// Where its part of [`FieldData::symbols`] starts.
    offset: usize,
}

/// How many children a symbol gives to the node round it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Width {
    /// A layout token.
    None,
    /// It is in the fields of the symbol itself.
    One,
    Any,
}

#[derive(Clone, Debug, Default)]
pub(super) struct IndexedRule {
    /// The kinds of node that its productions make.
    pub(super) nodes: Vec<SyntaxKind>,
    /// Its productions that make no node.
    pub(super) transparent: Vec<ProductionId>,
    /// Whether it can match no text, and so leave nothing in a tree.
    pub(super) may_be_empty: bool,
}

#[derive(Debug, Default)]
struct IndexedNode {
    productions: Vec<ProductionId>,
    automaton: OnceLock<FieldAutomaton>,
}

impl FieldIndex {
    /// The index of a table's data.
    pub fn new(data: &TableData) -> FieldIndex {
        let tree_kinds = data.tokens.iter().zip(0..=u16::MAX).map(|(token, kind)| {
            let is_layout = data.layout.tokens().any(|it| it.0 == kind);
            (!is_layout).then_some(SyntaxKind(token.reading_of.map_or(kind, |base| base.0)))
        });
        let mut index = FieldIndex {
            fields: data.fields.clone(),
            tree_kinds: tree_kinds.collect(),
            productions: Vec::new(),
            rules: vec![IndexedRule::default(); data.rules.len()],
            nodes: data.nodes.iter().map(|_| IndexedNode::default()).collect(),
            supertype_kinds: vec![OnceLock::new(); data.fields.supertypes.len()],
        };
        if data.fields.variant_counts.is_empty() {
            index.add_saved_automata(data);
        } else {
            index.add_productions(data);
            index.add_widths(data);
        }
        index
    }

    fn add_productions(&mut self, data: &TableData) {
        let supertypes = data.fields.supertypes.iter().enumerate();
        let supertypes: FxHashMap<RuleId, usize> = supertypes
            .flat_map(|(index, it)| it.rules.iter().map(move |&rule| (rule, index)))
            .collect();
        let mut offset = 0;
        for (production, id) in data.productions.iter().zip((0..=u16::MAX).map(ProductionId)) {
            let rule = usize::from(production.rule.0);
            let variants = data.fields.variant_counts[rule] as usize;
            let (mut own_fields, mut separators) = (Vec::new(), Vec::new());
            let mut affects_fields = variants > 1;
            for (at, &symbol) in production.symbols.iter().enumerate() {
                let own = data.fields.of_symbol(data.fields.symbols[offset + at]);
                own_fields.extend(own.fields.iter().map(|&field| (field, at..at + 1)));
                if variants == 1
                    && own.is_punctuation
                    && own.fields.is_empty()
                    && self.is_tree_token(symbol)
                {
                    separators.push(at);
                } else {
                    affects_fields |= *own != SymbolFields::default();
                }
            }
            self.productions.push(IndexedProduction {
                symbols: production.symbols.clone(),
                node: production.node,
                supertype: supertypes.get(&production.rule).copied(),
                separators,
                affects_fields,
                own_fields,
                widths: Vec::new(),
                gives_one: false,
                is_fixed: false,
                offset,
            });
            offset += variants * production.symbols.len();
            match production.node {
                Some(kind) => {
                    self.rules[rule].nodes.push(kind);
                    self.nodes[usize::from(kind.0) - data.tokens.len()].productions.push(id);
                }
                None => self.rules[rule].transparent.push(id),
            }
        }
        let has_text = |id| self.production(id).symbols.iter().any(|&it| self.is_tree_token(it));
        let empty = data.derivable_rules(|id| !has_text(id));
        for (rule, may_be_empty) in self.rules.iter_mut().zip(empty) {
            rule.may_be_empty = may_be_empty;
            rule.nodes.sort();
            rule.nodes.dedup();
        }
    }

    fn add_widths(&mut self, data: &TableData) {
        // For each rule, those that pass its child on as their own.
        let (mut users, mut wide) = (vec![Vec::new(); data.rules.len()], Vec::new());
        for (indexed, production) in self.productions.iter().zip(&data.productions) {
            match *indexed.symbols {
                _ if indexed.node.is_some() => {}
                _ if indexed.affects_fields || !indexed.separators.is_empty() => {
                    wide.push(production.rule)
                }
                [Symbol::Rule(only)] => users[usize::from(only.0)].push(production.rule),
                [only] if self.is_tree_token(only) => {}
                _ => wide.push(production.rule),
            }
        }
        let mut of_rules = vec![Width::One; data.rules.len()];
        while let Some(rule) = wide.pop() {
            of_rules[usize::from(rule.0)] = Width::Any;
            wide.append(&mut users[usize::from(rule.0)]);
        }
        for (indexed, production) in self.productions.iter_mut().zip(&data.productions) {
            let width = |symbol: &Symbol| match *symbol {
                Symbol::Rule(rule) => of_rules[usize::from(rule.0)],
                Symbol::Token(token) => {
                    self.tree_kinds[usize::from(token.0)].map_or(Width::None, |_| Width::One)
                }
            };
            indexed.widths = indexed.symbols.iter().map(width).collect();
            indexed.gives_one = width(&Symbol::Rule(production.rule)) == Width::One;
            indexed.is_fixed =
                indexed.gives_one && indexed.widths.iter().all(|&it| it == Width::One);
        }
    }

    fn is_tree_token(&self, symbol: Symbol) -> bool {
        matches!(symbol, Symbol::Token(token) if self.tree_kind(token).is_some())
    }

    fn add_saved_automata(&mut self, data: &TableData) {
        let ids = (0..=u16::MAX).map(FieldId);
        let ids = data.fields.names.iter().map(String::as_str).zip(ids).collect();
        for (node, saved) in self.nodes.iter_mut().zip(&data.labels) {
            node.automaton = FieldAutomaton::from_saved(saved, &ids).into();
        }
    }

    #[inline]
    pub(crate) fn tree_kind(&self, token: TokenKind) -> Option<SyntaxKind> {
        self.tree_kinds[usize::from(token.0)]
    }

    #[inline]
    pub(crate) fn production(&self, id: ProductionId) -> &IndexedProduction {
        &self.productions[usize::from(id.0)]
    }

    /// The fields of each symbol of a production, in one variant of its rule.
    #[inline]
    pub(crate) fn symbol_fields(
        &self,
        production: &IndexedProduction,
        variant: u32,
    ) -> impl DoubleEndedIterator<Item = &SymbolFields> + ExactSizeIterator + use<'_> {
        let length = production.symbols.len();
        let symbols = &self.fields.symbols[production.offset + variant as usize * length..];
        symbols[..length].iter().map(|&it| self.fields.of_symbol(it))
    }

    pub(super) fn rule(&self, id: RuleId) -> &IndexedRule {
        &self.rules[usize::from(id.0)]
    }

    /// For a kind that is no node of this grammar, the automaton knows no field.
    pub(crate) fn automaton(&self, kind: SyntaxKind) -> &FieldAutomaton {
        static NO_FIELDS: LazyLock<FieldAutomaton> = LazyLock::new(FieldAutomaton::default);
        let node = usize::from(kind.0).checked_sub(self.tree_kinds.len());
        match node.and_then(|node| self.nodes.get(node)) {
            Some(node) => node.automaton.get_or_init(|| derive(self, &node.productions)),
            None => &NO_FIELDS,
        }
    }

    /// The kinds of the children of a node that can be in a field.
    pub fn kinds_in_field(&self, node: SyntaxKind, field: FieldId) -> Vec<SyntaxKind> {
        self.automaton(node).kinds_in(field).into_iter().collect()
    }

    /// If each symbol of a production is one child, the fields that the children have, with their places.
    pub fn fixed_fields(&self, id: ProductionId) -> Option<Vec<(FieldId, usize)>> {
        let production = Some(self.production(id)).filter(|it| it.is_fixed)?;
        Some(production.own_fields.iter().map(|(field, at)| (*field, at.start)).collect())
    }

    /// The kinds that a production which makes no node can pass on, and the supertype that it is one of.
    pub fn passed_on(&self, id: ProductionId) -> (Vec<SyntaxKind>, Option<usize>) {
        let IndexedProduction { symbols, supertype, .. } = self.production(id);
        (self.kinds_of(symbols.iter().copied()), *supertype)
    }

    pub(super) fn supertype_kinds(&self, supertype: usize) -> &[SyntaxKind] {
        let rules = &self.fields.supertypes[supertype].rules;
        self.supertype_kinds[supertype]
            .get_or_init(|| self.kinds_of(rules.iter().map(|&it| Symbol::Rule(it))))
    }

    /// The nodes that the symbols can put in a parent, and the tokens that they can put there alone.
    fn kinds_of(&self, symbols: impl Iterator<Item = Symbol>) -> Vec<SyntaxKind> {
        let mut pending: Vec<_> = symbols.map(|symbol| (symbol, true)).collect();
        let (mut kinds, mut seen) = (BTreeSet::new(), FxHashSet::default());
        while let Some((symbol, is_alone)) = pending.pop() {
            match symbol {
                Symbol::Token(token) => kinds.extend(self.tree_kind(token).filter(|_| is_alone)),
                Symbol::Rule(rule) if seen.insert((rule, is_alone)) => {
                    kinds.extend(&self.rule(rule).nodes);
                    for &id in &self.rule(rule).transparent {
                        let symbols = &self.production(id).symbols;
                        pending
                            .extend(symbols.iter().map(|&it| (it, is_alone && symbols.len() == 1)));
                    }
                }
                Symbol::Rule(_) => {}
            }
        }
        kinds.into_iter().collect()
    }
}
