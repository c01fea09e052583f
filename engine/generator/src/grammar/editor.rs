//! Applies the `editor` blocks.

use std::collections::BTreeSet;

use lrmend::ProductionId;
use lrmend::raw::{Symbol, TableData};
use lrmend::rowan::SyntaxKind;
use rustc_hash::FxHashSet;

use super::Lowered;
use super::scope::Declared;
use crate::error::GrammarError;
use crate::ids::{Id, with_ids};
use crate::notation::ast::{Atom, EditorDecl, GrammarFile, Name};

/// The Language Server Protocol's `SymbolKind`s.
const SYMBOL_KINDS: &str = "file module namespace package class method property field constructor \
    enum interface function variable constant string number boolean array object key null \
    enumMember struct event operator typeParameter";

/// The Language Server Protocol's `SemanticTokenTypes`.
const TOKEN_TYPES: &str = "namespace type class enum interface struct typeParameter parameter \
    variable property enumMember event function method macro keyword modifier comment string \
    number regexp operator decorator label";

pub(super) fn apply(file: &GrammarFile, scope: &mut Declared<'_>, grammar: &mut Lowered) {
    let mut productions_of = vec![Vec::new(); grammar.data.rules.len()];
    for (id, production) in with_ids(&grammar.data.productions) {
        productions_of[production.rule.index()].push(id);
    }
    if !file.editor.is_empty() {
        let (mut data, lowered) = (grammar.data.clone(), &*grammar);
        let labelled = |node, label: &str| {
            Vec::from_iter(labelled_kinds(lowered, &productions_of, node, label))
        };
        apply_to(file, scope, &mut data, labelled);
        grammar.data = data;
    }
}

/// `labelled` gives the kinds of the children of a node that carry a label.
pub(super) fn apply_to(
    file: &GrammarFile,
    scope: &mut Declared<'_>,
    data: &mut TableData,
    labelled: impl Fn(SyntaxKind, &str) -> Vec<SyntaxKind>,
) {
    for declaration in &file.editor {
        match declaration {
            EditorDecl::Symbol { kind, node, label } => {
                check_word(scope, kind, "a kind of symbol", SYMBOL_KINDS);
                symbol(scope, data, &labelled, [kind, node, label]);
            }
            EditorDecl::Highlight { style, targets } => {
                check_word(scope, style, "a semantic token type", TOKEN_TYPES);
                targets.iter().for_each(|target| highlight(scope, data, style, target));
            }
        }
    }
}

fn check_word(scope: &mut Declared<'_>, word: &Name, what: &str, known: &str) {
    if !known.split(' ').any(|known| known == word.text) {
        let error = GrammarError::new(word.range, format!("`{}` is not {what}", word.text));
        scope.errors.push(error.with_help(format!("use one of: {}", known.replace(' ', ", "))));
    }
}

fn highlight(scope: &mut Declared<'_>, data: &mut TableData, style: &Name, target: &Atom) {
    let style = Some(style.text.clone());
    if let Atom::Word(name) = target
        && scope.token(target).is_none()
    {
        match scope.nodes.get(&*name.text) {
            Some(&node) => data.nodes[node].highlight = style,
            None => scope.error(name.range, format!("`{}` is not a token or a node", name.text)),
        }
    } else if let Some(token) = scope.require_token(target) {
        data.tokens[token.index()].highlight = style;
    }
}

fn symbol(
    scope: &mut Declared<'_>,
    data: &mut TableData,
    labelled: impl Fn(SyntaxKind, &str) -> Vec<SyntaxKind>,
    [kind, node, label]: [&Name; 3],
) {
    let Some(node_kind) = scope.node_kind(node, data) else {
        return scope.error(node.range, format!("`{}` is not a node", node.text));
    };
    let index = scope.nodes[&*node.text];
    if data.nodes[index].symbol.replace(kind.text.clone()).is_some() {
        return scope.error(node.range, format!("`{}` is already a symbol", node.text));
    }
    let kinds = labelled(node_kind, &label.text);
    if kinds.is_empty() {
        scope.error(label.range, format!("`{}` has no child labelled `{}`", node.text, label.text));
    }
    data.nodes[index].symbol_name = kinds;
}

/// The kinds of the children of `node` that carry `label`, through rules that make no node.
fn labelled_kinds(
    grammar: &Lowered,
    productions_of: &[Vec<ProductionId>],
    node: SyntaxKind,
    label: &str,
) -> BTreeSet<SyntaxKind> {
    let makers = with_ids(&grammar.data.productions).filter(|(_, p)| p.node == Some(node));
    let mut pending: Vec<(ProductionId, u32, bool)> =
        makers.map(|(id, _)| (id, 0, false)).collect();
    let (mut kinds, mut seen) = (BTreeSet::new(), FxHashSet::default());
    let Some(field) = grammar.field_pool.field(label) else { return kinds };
    while let Some((production, variant, is_inside_label)) = pending.pop() {
        let source = grammar.source(production);
        for (part, fields) in source.parts.iter().zip(source.fields(variant)) {
            let own = grammar.field_pool.get(fields);
            let is_labelled = is_inside_label && !own.is_punctuation || own.fields.contains(&field);
            match part.symbol {
                Symbol::Token(token) => kinds.extend(is_labelled.then_some(SyntaxKind(token.0))),
                Symbol::Rule(rule) if seen.insert((rule, own.variant, is_labelled)) => {
                    for &inner in &productions_of[rule.index()] {
                        match grammar.production(inner).node {
                            Some(kind) => kinds.extend(is_labelled.then_some(kind)),
                            None => pending.push((inner, own.variant, is_labelled)),
                        }
                    }
                }
                Symbol::Rule(_) => {}
            }
        }
    }
    kinds
}
