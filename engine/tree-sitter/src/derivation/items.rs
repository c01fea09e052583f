//! Adds the derived productions to a table, with the items of its states and its shortest texts.

use lrmend::raw::{Item, Level, ProductionInfo, RuleId, RuleInfo, Symbol, TableData};
use lrmend::{ProductionId, TokenKind};

use super::productions::Derived;

/// What a token adds to the length of a text, by how well it stands in for what is missing.
const NAME: u32 = 10;
const OTHER_TOKEN: u32 = 11;
const UNWRITABLE: u32 = 500;
/// With these, the productions still have numbers of 16 bits.
const MOST_CHOICES: usize = 1 << 14;
/// A set with more tokens is a medley, of which a hidden rule is only one part.
const FEW_TOKENS: usize = 8;

pub(super) fn add(derived: Derived, data: &mut TableData) {
    let first = data.productions.len();
    let mut choices = Vec::new();
    let symbols: Vec<Symbol> =
        derived.sets.iter().map(|it| choice(it, data, &mut choices)).collect();
    for production in &derived.productions {
        let symbols = production.sets.iter().map(|&it| symbols[it]).collect();
        let reduced = &data.productions[usize::from(production.reduction.0)];
        data.productions.push(ProductionInfo { symbols, ..reduced.clone() });
    }
    data.productions.extend(choices.into_iter().take(MOST_CHOICES));
    for (state, kernel) in data.states.iter_mut().zip(derived.kernels) {
        let item = |(id, dot): (usize, u16)| match derived.productions[id].reduction {
            ProductionId(0) => Item { production: ProductionId(0), dot },
            _ => Item { production: ProductionId((first + id) as u16), dot },
        };
        state.items = kernel.into_iter().map(item).collect();
    }
    data.states[usize::from(data.starts[0].state.0)].items =
        vec![Item { production: ProductionId(0), dot: 0 }];
    find_shortest(data, first);
}

/// One symbol for a set: its only member, or a new rule with a production for each.
pub(super) fn choice(
    set: &[Symbol],
    data: &mut TableData,
    productions: &mut Vec<ProductionInfo>,
) -> Symbol {
    if let [only] = *set {
        return only;
    }
    // The generator leaves out a hidden rule that is only a choice, and its members then share its state.
    let is_left_out =
        |rule: RuleId| data.productions.iter().all(|it| it.rule != rule || it.node.is_none());
    let tokens = set.iter().filter(|it| matches!(it, Symbol::Token(_))).count();
    let display = set.iter().filter(|_| tokens <= FEW_TOKENS).find_map(|symbol| match *symbol {
        Symbol::Rule(rule) if is_left_out(rule) => data.rules[usize::from(rule.0)].display.clone(),
        _ => None,
    });
    let shown: Vec<String> = set.iter().take(3).map(|&it| data.symbol_text(it)).collect();
    let name =
        format!("({}{})", shown.join(" | "), if set.len() > shown.len() { " | …" } else { "" });
    let rule = RuleId(data.rules.len() as u16);
    data.rules.push(RuleInfo { name, display, shortest: ProductionId(0) });
    productions.extend(set.iter().map(|&it| plain(rule, vec![it])));
    Symbol::Rule(rule)
}

pub(super) fn plain(rule: RuleId, symbols: Vec<Symbol>) -> ProductionInfo {
    ProductionInfo { rule, symbols, node: None, level: Level::None, hook: None }
}

/// Considers the productions from the `first` on. A rule only takes one that makes it shorter, so
/// following them never loops.
fn find_shortest(data: &mut TableData, first: usize) {
    let mut lengths = vec![u32::MAX; data.rules.len()];
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for (id, production) in data.productions.iter().enumerate().skip(first).rev() {
            let length = production.symbols.iter().fold(0u32, |sum, symbol| {
                sum.saturating_add(match *symbol {
                    Symbol::Rule(rule) => lengths[usize::from(rule.0)],
                    Symbol::Token(kind) => match &data.tokens[usize::from(kind.0)] {
                        it if it.insert_cost == Some(u8::MAX) => UNWRITABLE,
                        it if it.sample == "x" => NAME,
                        _ => OTHER_TOKEN,
                    },
                })
            });
            let rule = usize::from(production.rule.0);
            if length < lengths[rule] {
                (lengths[rule], data.rules[rule].shortest) = (length, ProductionId(id as u16));
                has_changed = true;
            }
        }
    }
    // A rule that the generator has left out is never reduced, and so has no text.
    let none = ProductionId(data.productions.len() as u16);
    let start = data.productions[0].rule;
    data.productions.push(plain(start, vec![Symbol::Token(TokenKind::UNKNOWN)]));
    let textless = data.rules.iter_mut().zip(lengths).filter(|it| it.1 == u32::MAX);
    textless.for_each(|it| it.0.shortest = none);
}
