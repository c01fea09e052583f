//! Spells symbols and items as a grammar file does.

use super::ProductionId;
use super::raw::{Item, Symbol, TableData, TokenInfo};

impl TableData {
    /// `'let'`, `Ident` or `Stmt+`.
    pub fn symbol_text(&self, symbol: Symbol) -> String {
        let mut text = String::new();
        self.write_symbol(&mut text, symbol);
        text
    }

    /// `IfStmt = 'if' Expr Stmt`
    pub fn production_text(&self, id: ProductionId) -> String {
        let is_empty = self.productions[usize::from(id.0)].symbols.is_empty();
        self.text_with_dot(id, None) + if is_empty { " ()" } else { "" }
    }

    /// `IfStmt = 'if' Expr • Stmt`
    pub fn item_text(&self, item: Item) -> String {
        self.text_with_dot(item.production, Some(item.dot.into()))
    }

    fn text_with_dot(&self, id: ProductionId, dot: Option<usize>) -> String {
        let (production, mut text) =
            (&self.productions[usize::from(id.0)], String::with_capacity(64));
        self.write_symbol(&mut text, Symbol::Rule(production.rule));
        text += " =";
        for (nth, &symbol) in production.symbols.iter().enumerate() {
            text += if dot == Some(nth) { " • " } else { " " };
            self.write_symbol(&mut text, symbol);
        }
        text + if dot == Some(production.symbols.len()) { " •" } else { "" }
    }

    fn write_symbol(&self, text: &mut String, symbol: Symbol) {
        match symbol {
            Symbol::Rule(rule) => *text += &self.rules[usize::from(rule.0)].name,
            Symbol::Token(token) => match &self.tokens[usize::from(token.0)] {
                TokenInfo { literal: Some(literal), .. } => write_literal(text, literal),
                TokenInfo { name, .. } => *text += name,
            },
        }
    }
}

/// Puts `text` in single quotes, with the notation's escapes.
pub fn literal_text(text: &str) -> String {
    let mut quoted = String::new();
    write_literal(&mut quoted, text);
    quoted
}

fn write_literal(quoted: &mut String, text: &str) {
    quoted.push('\'');
    for character in text.chars() {
        match character.is_control() || matches!(character, '\\' | '\'') {
            true => quoted.extend(character.escape_default()),
            false => quoted.push(character),
        }
    }
    quoted.push('\'');
}
