//! The outline of a file.

use lrmend::Table;
use lrmend::rowan::GreenNode;
use lsp_types::SymbolKind;
use serde_json::{Value, json};

use super::{View, queries};
use crate::frontend::Symbol;
use crate::preorder::{Element, preorder};

/// Deeper symbols are left out of a nested outline, as clients refuse deeply nested JSON.
const DEEPEST: usize = 32;
/// A name may be a whole node, which can be as long as the file.
const LONGEST_NAME: usize = 200;

/// What the file declares, in any order.
pub fn of_file<'a>(view: &View<'a>) -> Vec<Symbol<'a>> {
    let own = view.language.own_symbols(view.parse()).or_else(|| queries::symbols(view));
    let mut symbols = own.unwrap_or_else(|| by_grammar(view.table, view.root()));
    // A name that a repair invented has no text to show.
    let has_text = |it: &Symbol| {
        view.document
            .text()
            .get(std::ops::Range::<usize>::from(it.name))
            .is_some_and(|name| !name.trim().is_empty())
    };
    symbols.retain(|it| has_text(it) && it.range.contains_range(it.name));
    symbols
}

/// Follows the grammar's `symbol` declarations.
fn by_grammar<'t>(table: &'t Table, root: &GreenNode) -> Vec<Symbol<'t>> {
    // The nodes around the current element that declare a symbol and have yet to show its name.
    let mut unnamed = Vec::new();
    let mut declared = Vec::new();
    for element in preorder(root) {
        while unnamed
            .pop_if(|(node, _, _): &mut (Element, _, _)| node.depth >= element.depth)
            .is_some()
        {}
        let is_name = |(node, names, _): &mut (Element, &[_], _)| {
            node.depth + 1 == element.depth && names.contains(&element.kind)
        };
        if let Some((node, _, kind)) = unnamed.pop_if(is_name) {
            declared.push(Symbol::new(kind, node.range(), element.range()));
        }
        if let Some((kind, names)) = table.symbol(element.kind) {
            unnamed.push((element, names, kind));
        }
    }
    declared
}

pub fn outline(view: &View) -> Vec<Value> {
    let mut declared = of_file(view);
    declared.sort_by_key(|it| (it.range.start(), std::cmp::Reverse(it.range.end())));
    if view.client.nests_symbols { nested(view, &declared, DEEPEST) } else { flat(view, &declared) }
}

fn nested(view: &View, declared: &[Symbol], levels: usize) -> Vec<Value> {
    let (mut symbols, mut rest) = (Vec::new(), declared);
    while let Some((first, others)) = rest.split_first() {
        let inside;
        (inside, rest) =
            others.split_at(others.partition_point(|it| it.range.start() < first.range.end()));
        let mut symbol = named(view, first);
        symbol["range"] = json!(view.positions.range(first.range));
        symbol["selectionRange"] = json!(view.positions.range(first.name));
        if levels > 1 && !inside.is_empty() {
            symbol["children"] = nested(view, inside, levels - 1).into();
        }
        symbols.push(symbol);
    }
    symbols
}

fn flat(view: &View, declared: &[Symbol]) -> Vec<Value> {
    let mut around: Vec<&Symbol> = Vec::new();
    let mut symbols = Vec::new();
    for it in declared {
        while around.pop_if(|outer| outer.range.end() <= it.range.start()).is_some() {}
        let mut symbol = named(view, it);
        symbol["location"] = json!({"uri": view.uri, "range": view.positions.range(it.range)});
        if let Some(outer) = around.last() {
            symbol["containerName"] = name(view, outer).into();
        }
        symbols.push(symbol);
        around.push(it);
    }
    symbols
}

fn named(view: &View, symbol: &Symbol) -> Value {
    // Grammars write `enumMember` for the protocol's `EnumMember`.
    let kind =
        SymbolKind::try_from(&*super::capitalized(symbol.kind)).unwrap_or(SymbolKind::VARIABLE);
    json!({"name": name(view, symbol), "kind": view.client.symbol_kind(kind)})
}

fn name(view: &View, symbol: &Symbol) -> String {
    let text = view.document.text()[symbol.name].trim_start();
    let text = &text[..text.floor_char_boundary(LONGEST_NAME)];
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}
