//! Spells symbols and items as a grammar file does.

use super::ProductionId;
use super::raw::{Item, Symbol, TableData};

impl TableData {
    /// `'let'`, `Ident` or `Stmt+`.
    pub fn symbol_text(&self, symbol: Symbol) -> String {
        match symbol {
            Symbol::Rule(rule) => self.rules[usize::from(rule.0)].name.clone(),
            Symbol::Token(token) => {
                let token = &self.tokens[usize::from(token.0)];
                token.literal.as_deref().map_or_else(|| token.name.clone(), literal_text)
            }
        }
    }

    /// `IfStmt = 'if' Expr Stmt`
    pub fn production_text(&self, id: ProductionId) -> String {
        let mut words = self.words(id);
        words.extend((words.len() == 2).then(|| "()".to_owned()));
        words.join(" ")
    }

    /// `IfStmt = 'if' Expr • Stmt`
    pub fn item_text(&self, item: Item) -> String {
        let mut words = self.words(item.production);
        words.insert(2 + usize::from(item.dot), "•".to_owned());
        words.join(" ")
    }

    /// The rule, `=`, and the symbols.
    fn words(&self, id: ProductionId) -> Vec<String> {
        let production = &self.productions[usize::from(id.0)];
        let head = [self.symbol_text(Symbol::Rule(production.rule)), "=".to_owned()];
        head.into_iter().chain(production.symbols.iter().map(|&it| self.symbol_text(it))).collect()
    }
}

/// Puts `text` in single quotes, with the notation's escapes.
pub fn literal_text(text: &str) -> String {
    let mut quoted = String::from('\'');
    for character in text.chars() {
        match character.is_control() || matches!(character, '\\' | '\'') {
            true => quoted.extend(character.escape_default()),
            false => quoted.push(character),
        }
    }
    quoted + "'"
}
