//! Tokens for the plain grammar, from preprocessed C. lrmend-c11's tree says which names are types.

use std::ops::Range;

use lrmend::Language;
use lrmend::rowan::{NodeOrToken, WalkEvent};
use lrmend_c11::{C, SyntaxKind as K, SyntaxNode, SyntaxToken};

use super::{Gazelle, Grammar, Terminal, Token, terminals};
use crate::corpus::Corpus;

/// Top-level items. Their names are classified, so any sequence of them is a translation unit.
pub struct Items<'a> {
    pub accepted: Vec<Item<'a>>,
    /// How many were left out because they need an extension.
    pub rejected: usize,
}

pub struct Item<'a> {
    pub is_function: bool,
    pub tokens: Vec<Token<'a>>,
}

pub fn items<'a>(corpus: &'a Corpus, grammar: &Grammar, oracle: &Gazelle) -> Items<'a> {
    let classifier = Classifier::new(grammar);
    let mut items = Items { accepted: Vec::new(), rejected: 0 };
    for file in corpus.projects.iter().flat_map(|project| &project.preprocessed) {
        for node in lrmend_c11::parse(&file.text).syntax::<lrmend_c11::Lang>().children() {
            match classifier.tokens(&node, &file.text) {
                Some(tokens) if tokens.is_empty() => {}
                Some(tokens) if oracle.accepts(&terminals(&tokens)) => {
                    items.accepted.push(Item { is_function: node.kind() == K::FunctionDef, tokens })
                }
                _ => items.rejected += 1,
            }
        }
    }
    items
}

/// Joins consecutive items into translation units. All but the last have at least `size` tokens.
pub fn join<'a>(items: &[Item<'a>], size: usize) -> Vec<Vec<Token<'a>>> {
    let mut units: Vec<Vec<Token<'a>>> = Vec::new();
    for item in items {
        match units.last_mut() {
            Some(unit) if unit.len() < size => unit.extend(&item.tokens),
            _ => units.push(item.tokens.clone()),
        }
    }
    units
}

struct Classifier {
    /// For each kind of token in lrmend-c11's trees.
    by_kind: Vec<Option<Terminal>>,
    type_name: Option<Terminal>,
}

impl Classifier {
    fn new(grammar: &Grammar) -> Classifier {
        let c = C::new();
        let terminal = |number| {
            let kind = lrmend::TokenKind(number as u16);
            let name = c.table().kind_name(lrmend::rowan::SyntaxKind(kind.0));
            grammar.terminal(match name {
                "Number" | "Char" => "Constant",
                "String" => "StringLiteral",
                "ExtendedType" => "TypeName",
                // The literal is the standard spelling, also of GNU's `__const` and `__inline`.
                _ => c.table().token_literal(kind).unwrap_or("Identifier"),
            })
        };
        let by_kind = (0..c.table().raw().tokens.len()).map(terminal).collect();
        Classifier { by_kind, type_name: grammar.terminal("TypeName") }
    }

    /// Drops the extensions that only annotate. Nothing if a keyword of another one is left.
    fn tokens<'a>(&self, item: &SyntaxNode, text: &'a str) -> Option<Vec<Token<'a>>> {
        let (mut tokens, mut space, mut walk) = (Vec::new(), "\n", item.preorder_with_tokens());
        while let Some(event) = walk.next() {
            let WalkEvent::Enter(element) = event else { continue };
            let text = &text[Range::<usize>::from(element.text_range())];
            match (element.kind(), element) {
                (K::GnuAttribute | K::AsmLabel | K::PragmaDirective, _) => walk.skip_subtree(),
                (K::Whitespace, _) => space = text,
                (K::ExtensionKw | K::Comment, _) | (_, NodeOrToken::Node(_)) => {}
                (_, NodeOrToken::Token(token)) => {
                    let (terminal, space) = (self.terminal(&token)?, std::mem::take(&mut space));
                    tokens.push(Token { terminal, text, space });
                }
            }
        }
        Some(tokens)
    }

    fn terminal(&self, token: &SyntaxToken) -> Option<Terminal> {
        let is_type = token.parent().is_some_and(|parent| parent.kind() == K::TypeRef);
        if is_type { self.type_name } else { self.by_kind[token.kind() as usize] }
    }
}
