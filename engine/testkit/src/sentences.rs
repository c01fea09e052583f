//! Random text that a grammar derives.

use std::collections::BTreeSet;

use lrmend::raw::{Action, ProductionInfo, StateId, Symbol, TableData, TokenRole};
use lrmend::{Table, TokenKind};

use crate::Choices;

/// Derives text from a table's productions, and indents it. Precedence may still reject some.
pub struct Sentences<'a> {
    data: &'a TableData,
    /// For each token.
    spellings: Vec<Vec<&'a str>>,
    /// For each rule.
    productions: Vec<Vec<&'a ProductionInfo>>,
}

impl<'a> Sentences<'a> {
    /// `spellings` go by a token's name and replace its sample. A token that has none is avoided.
    pub fn new(table: &'a Table, spellings: &[(&str, &[&'a str])]) -> Sentences<'a> {
        let data = table.raw();
        let spellings: Vec<Vec<&str>> = (data.tokens.iter())
            .map(|token| match spellings.iter().find(|(name, _)| *name == token.name) {
                Some((_, texts)) => texts.to_vec(),
                None => vec![token.sample.as_str()],
            })
            .collect();
        let lacks_spelling = |it: &Symbol| match it {
            Symbol::Token(kind) => spellings[kind.0 as usize].is_empty(),
            Symbol::Rule(_) => false,
        };
        let is_derivable = data.derivable_rules(|id| {
            !data.productions[id.0 as usize].symbols.iter().any(lacks_spelling)
        });
        let is_avoided = |it: &Symbol| match it {
            Symbol::Token(_) => lacks_spelling(it),
            Symbol::Rule(rule) => !is_derivable[rule.0 as usize],
        };
        let mut productions = vec![Vec::new(); data.rules.len()];
        for production in reduced(data).filter(|it| !it.symbols.iter().any(is_avoided)) {
            productions[production.rule.0 as usize].push(production);
        }
        Sentences { data, spellings, productions }
    }

    /// A text of the first start rule. `size` bounds how many productions are chosen at random.
    pub fn text(&self, size: usize, choices: &mut Choices) -> String {
        let start = &self.data.productions[self.data.starts[0].production.0 as usize];
        let mut tokens = Vec::new();
        self.derive(start.symbols[0], size, choices, &mut tokens);
        self.lay_out(&tokens, choices)
    }

    fn derive(&self, symbol: Symbol, size: usize, choices: &mut Choices, out: &mut Vec<TokenKind>) {
        let rule = match symbol {
            Symbol::Token(kind) => return out.push(kind),
            Symbol::Rule(rule) => rule.0 as usize,
        };
        let is_rule = |it: &&Symbol| matches!(it, Symbol::Rule(_));
        let mut production = &self.data.productions[self.data.rules[rule].shortest.0 as usize];
        // A large size goes to a production that can spend it, if a few draws find one.
        for _ in (0..size.div_ceil(4).min(4)).filter(|_| !self.productions[rule].is_empty()) {
            production = choices.pick(&self.productions[rule]);
            if production.symbols.iter().any(|it| is_rule(&it)) {
                break;
            }
        }
        let mut rules = production.symbols.iter().filter(is_rule).count();
        let mut left = size.saturating_sub(usize::from(production.symbols.len() > 1));
        for symbol in &production.symbols {
            rules -= usize::from(is_rule(&symbol));
            let share = match symbol {
                Symbol::Token(_) => 0,
                Symbol::Rule(_) if rules == 0 => left,
                Symbol::Rule(_) => choices.below(2 * left / (rules + 1) + 1),
            };
            left -= share;
            self.derive(*symbol, share, choices, out);
        }
    }

    fn lay_out(&self, tokens: &[TokenKind], choices: &mut Choices) -> String {
        let info = |kind: TokenKind| &self.data.tokens[kind.0 as usize];
        let blocks = self.data.pairs.iter().filter(|it| !matches!(&*info(it.0).sample, "(" | "["));
        let (mut text, mut depth, mut ends_line) = (String::new(), 0usize, false);
        for &kind in tokens {
            let opens = blocks.clone().any(|pair| pair.0 == kind);
            let closes = blocks.clone().any(|pair| pair.1 == kind);
            depth = depth.saturating_sub(closes.into());
            if ends_line || closes {
                text.extend(["\n", &"  ".repeat(depth)]);
            } else if !text.is_empty() {
                text.push(' ');
            }
            text += match &self.spellings[kind.0 as usize][..] {
                [] => &info(kind).sample,
                spellings => choices.pick(spellings),
            };
            depth += usize::from(opens);
            ends_line = opens || closes || info(kind).role == TokenRole::Terminator;
        }
        text + "\n"
    }
}

/// A table lists the productions of dialects that it leaves out, but never reduces them.
fn reduced(data: &TableData) -> impl Iterator<Item = &ProductionInfo> {
    let cells = (0..data.states.len() as u16).flat_map(|state| data.actions.row(StateId(state)));
    let in_cells = cells.filter_map(|action| match action {
        Action::Reduce(id) | Action::ShiftOrReduce(_, id) => Some(id),
        _ => None,
    });
    let ids =
        BTreeSet::from_iter(in_cells.chain(data.states.iter().filter_map(|it| it.only_reduction)));
    ids.into_iter().map(|id| &data.productions[id.0 as usize])
}
