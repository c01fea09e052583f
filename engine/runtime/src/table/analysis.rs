//! Facts about the grammar that only errors need. They are worked out at the first error.

use fixedbitset::FixedBitSet;

use super::raw::{Item, RuleId, StateId, Symbol, TableData};
use super::{ProductionId, TokenKind};

/// What a token adds to the length of a completion, if the grammar says never to insert it.
const SHUNNED: u32 = 50;

#[derive(Debug)]
pub(crate) struct RuleFacts {
    /// For each rule, the length of its shortest text.
    lengths: Vec<u32>,
    /// For each rule, the symbols that its productions can start with.
    pub(crate) leaders: Vec<Vec<Symbol>>,
    /// For each rule, the tokens that its text can start with.
    firsts: Vec<FixedBitSet>,
}

impl RuleFacts {
    pub(super) fn new(data: &TableData) -> RuleFacts {
        let (leaders, firsts) =
            (Vec::new(), vec![FixedBitSet::with_capacity(data.tokens.len()); data.rules.len()]);
        let mut analysis = RuleFacts { lengths: vec![u32::MAX; data.rules.len()], leaders, firsts };
        while analysis.shorten(data) {}
        analysis.leaders = analysis.find_leaders(data);
        while analysis.spread_firsts() {}
        analysis
    }

    /// The length of the shortest text that finishes an item.
    pub(crate) fn remaining(&self, data: &TableData, item: Item) -> u32 {
        data.rest(item).iter().fold(0, |sum, symbol| {
            sum.saturating_add(match *symbol {
                Symbol::Rule(rule) => self.lengths[rule.0 as usize],
                Symbol::Token(kind)
                    if data.tokens[kind.0 as usize].insert_cost == Some(u8::MAX) =>
                {
                    SHUNNED
                }
                Symbol::Token(_) => 1,
            })
        })
    }

    pub(crate) fn can_start(&self, rule: RuleId, token: TokenKind) -> bool {
        self.firsts[rule.0 as usize].contains(token.0.into())
    }

    fn shorten(&mut self, data: &TableData) -> bool {
        let mut has_changed = false;
        for (id, rule) in data.rules.iter().enumerate().rev() {
            let length = self.remaining(data, Item { production: rule.shortest, dot: 0 });
            has_changed |= std::mem::replace(&mut self.lengths[id], length) != length;
        }
        has_changed
    }

    fn find_leaders(&self, data: &TableData) -> Vec<Vec<Symbol>> {
        let mut leaders = vec![Vec::new(); data.rules.len()];
        for production in &data.productions {
            let leaders = &mut leaders[production.rule.0 as usize];
            for symbol in &production.symbols {
                if !leaders.contains(symbol) {
                    leaders.push(*symbol);
                }
                if !matches!(symbol, Symbol::Rule(rule) if self.lengths[rule.0 as usize] == 0) {
                    break;
                }
            }
        }
        leaders
    }

    fn spread_firsts(&mut self) -> bool {
        let mut has_changed = false;
        for (rule, leaders) in self.leaders.iter().enumerate().rev() {
            let mut first = self.firsts[rule].clone();
            for leader in leaders {
                match *leader {
                    Symbol::Token(kind) => first.insert(kind.0.into()),
                    Symbol::Rule(inner) => first.union_with(&self.firsts[inner.0 as usize]),
                }
            }
            has_changed |= first != self.firsts[rule];
            self.firsts[rule] = first;
        }
        has_changed
    }
}

impl TableData {
    /// The symbol that leads to a state.
    pub(crate) fn symbol_of(&self, state: StateId) -> Option<Symbol> {
        let item = self.states[state.0 as usize].items.first()?;
        let symbols = &self.productions[item.production.0 as usize].symbols;
        symbols.get(usize::from(item.dot).checked_sub(1)?).copied()
    }

    /// The symbols after an item's dot.
    pub(crate) fn rest(&self, item: Item) -> &[Symbol] {
        &self.productions[item.production.0 as usize].symbols[item.dot as usize..]
    }

    pub(crate) fn rule_of(&self, production: ProductionId) -> RuleId {
        self.productions[production.0 as usize].rule
    }

    pub(crate) fn display_of(&self, rule: RuleId) -> Option<&str> {
        self.rules[rule.0 as usize].display.as_deref()
    }
}
