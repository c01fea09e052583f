//! LR(1) items as the states of an NFA: a dotted production is a position, its lookahead a tag.

use fixedbitset::FixedBitSet;
use lrmend::raw::{Item, RuleId, Symbol};
use lrmend::{ProductionId, TokenKind};

use crate::automaton::nfa::{Epsilon, Exits, GroupId, Label, Nfa, Position};
use crate::grammar::Lowered;
use crate::ids::{Id, with_ids};

pub(crate) struct Items {
    /// One for each position.
    items: Vec<Item>,
    /// For each production, its position with the dot at the start.
    beginnings: Vec<Position>,
    /// For each rule, the tokens that can start it.
    first: Vec<FixedBitSet>,
    is_nullable: Vec<bool>,
    token_count: usize,
}

impl Items {
    pub fn new(grammar: &Lowered, live: &[Vec<ProductionId>]) -> Items {
        let (mut items, mut beginnings) = (Vec::new(), Vec::new());
        for (production, info) in with_ids(&grammar.data.productions) {
            beginnings.push(Position::at(items.len()));
            items.extend((0..=info.symbols.len() as u16).map(|dot| Item { production, dot }));
        }
        let is_nullable = grammar.data.derivable_rules(|id| {
            let production = grammar.production(id);
            live[production.rule.index()].binary_search(&id).is_ok()
                && production.symbols.iter().all(|symbol| matches!(symbol, Symbol::Rule(_)))
        });
        let first = first_sets(grammar, live, &is_nullable);
        Items { items, beginnings, first, is_nullable, token_count: grammar.data.tokens.len() }
    }

    /// Advancing the dot is a step, and entering the rule after the dot is an ε-transition.
    pub fn nfa(&self, grammar: &Lowered, live: &[Vec<ProductionId>]) -> Nfa {
        // Going backwards, these describe what stands after the next symbol.
        let mut rest = FixedBitSet::with_capacity(self.token_count);
        let mut rest_is_nullable = true;
        let mut exits = Vec::with_capacity(self.items.len());
        for (index, &item) in self.items.iter().enumerate().rev() {
            let next = grammar.next_symbol(item);
            let epsilon = match next {
                Some(Symbol::Rule(rule)) => Some(Epsilon {
                    group: GroupId::at(rule.index()),
                    new_tags: rest.clone(),
                    keeps_tag: rest_is_nullable,
                }),
                _ => None,
            };
            let step = next.map(|symbol| (self.label(symbol), Position::at(index + 1)));
            exits.push(Exits { step, epsilon });
            if !matches!(next, Some(Symbol::Rule(rule)) if self.is_nullable[rule.index()]) {
                (rest, rest_is_nullable) =
                    (FixedBitSet::with_capacity(self.token_count), next.is_none());
            }
            next.into_iter().for_each(|symbol| self.add_first(symbol, &mut rest));
        }
        exits.reverse();
        let group = |rule: &Vec<_>| rule.iter().map(|&id| self.beginning(id)).collect();
        Nfa { tag_count: self.token_count, exits, groups: live.iter().map(group).collect() }
    }

    pub fn item(&self, position: Position) -> Item {
        self.items[position.index()]
    }

    pub fn beginning(&self, production: ProductionId) -> Position {
        self.beginnings[production.index()]
    }

    pub fn can_start(&self, rule: RuleId, token: TokenKind) -> bool {
        self.first[rule.index()].contains(token.index())
    }

    pub fn add_first(&self, symbol: Symbol, tokens: &mut FixedBitSet) {
        match symbol {
            Symbol::Token(token) => tokens.insert(token.index()),
            Symbol::Rule(rule) => tokens.union_with(&self.first[rule.index()]),
        }
    }

    /// Tokens come before rules, and a token's label is its number.
    pub fn label(&self, symbol: Symbol) -> Label {
        Label::at(match symbol {
            Symbol::Token(token) => token.index(),
            Symbol::Rule(rule) => self.token_count + rule.index(),
        })
    }

    pub fn symbol(&self, label: Label) -> Symbol {
        match label.index().checked_sub(self.token_count) {
            Some(rule) => Symbol::Rule(RuleId::at(rule)),
            None => Symbol::Token(TokenKind::at(label.index())),
        }
    }
}

fn first_sets(
    grammar: &Lowered,
    live: &[Vec<ProductionId>],
    is_nullable: &[bool],
) -> Vec<FixedBitSet> {
    let mut starts_rules = vec![Vec::new(); live.len()];
    let mut pending = Vec::new();
    for production in live.iter().flatten().map(|&id| grammar.production(id)) {
        for &symbol in &production.symbols {
            match symbol {
                Symbol::Token(token) => pending.push((production.rule, token)),
                Symbol::Rule(rule) => starts_rules[rule.index()].push(production.rule),
            }
            if !matches!(symbol, Symbol::Rule(rule) if is_nullable[rule.index()]) {
                break;
            }
        }
    }
    starts_rules.iter_mut().for_each(Vec::dedup);
    let mut first = vec![FixedBitSet::with_capacity(grammar.data.tokens.len()); live.len()];
    while let Some((rule, token)) = pending.pop() {
        if !first[rule.index()].contains(token.index()) {
            first[rule.index()].insert(token.index());
            pending.extend(starts_rules[rule.index()].iter().map(|&outer| (outer, token)));
        }
    }
    first
}
