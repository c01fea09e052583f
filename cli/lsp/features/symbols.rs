//! The outline of a file.

use lrmend::rowan::GreenNode;
use lrmend::{Table, TextRange};
use lsp_types::{DocumentSymbol, DocumentSymbolResponse, Location, SymbolInformation, SymbolKind};

use super::{Served, View};
use crate::preorder::{Element, preorder};

/// Deeper symbols are left out of a nested outline, as clients refuse deeply nested JSON.
const DEEPEST: usize = 32;
/// A name may be a whole node, which can be as long as the file.
const LONGEST_NAME: usize = 200;

/// Something that a file declares.
pub struct Declared {
    pub kind: SymbolKind,
    pub range: TextRange,
    /// Inside `range`, and not empty.
    pub name: TextRange,
}

/// Follows the grammar's `symbol` declarations.
pub fn declared_by_grammar(table: &Table, root: &GreenNode) -> Vec<Declared> {
    let data = table.raw();
    let node_info =
        |it: &Element| data.nodes.get(usize::from(it.kind.0).checked_sub(data.tokens.len())?);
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
        // A name that a repair invented has no text to show.
        if let Some((node, _, kind)) = unnamed.pop_if(is_name)
            && element.start < element.end
        {
            declared.push(Declared { kind, range: node.range(), name: element.range() });
        }
        if let Some(info) = node_info(&element)
            && let Some(kind) = &info.symbol
        {
            unnamed.push((element, &info.symbol_name[..], symbol_kind(kind)));
        }
    }
    declared
}

/// Grammars write `enumMember` for the protocol's `EnumMember`.
fn symbol_kind(name: &str) -> SymbolKind {
    SymbolKind::try_from(&*super::capitalized(name)).unwrap_or(SymbolKind::VARIABLE)
}

pub fn outline<L: Served>(view: &View<L>) -> DocumentSymbolResponse {
    let mut declared = L::declarations(view.table, view.root());
    declared.sort_by_key(|it| (it.range.start(), std::cmp::Reverse(it.range.end())));
    if view.client.nests_symbols {
        nested(view, &declared, DEEPEST).into()
    } else {
        flat(view, &declared).into()
    }
}

#[expect(deprecated, reason = "the protocol's types have a deprecated field and no default")]
fn nested<L: Served>(view: &View<L>, declared: &[Declared], levels: usize) -> Vec<DocumentSymbol> {
    let (mut symbols, mut rest) = (Vec::new(), declared);
    while let Some((first, others)) = rest.split_first() {
        let inside;
        (inside, rest) =
            others.split_at(others.partition_point(|it| it.range.start() < first.range.end()));
        let has_children = levels > 1 && !inside.is_empty();
        symbols.push(DocumentSymbol {
            name: name(view, first),
            kind: first.kind,
            range: view.positions.range(first.range),
            selection_range: view.positions.range(first.name),
            children: has_children.then(|| nested(view, inside, levels - 1)),
            detail: None,
            tags: None,
            deprecated: None,
        });
    }
    symbols
}

#[expect(deprecated, reason = "the protocol's types have a deprecated field and no default")]
fn flat<L: Served>(view: &View<L>, declared: &[Declared]) -> Vec<SymbolInformation> {
    let mut around: Vec<&Declared> = Vec::new();
    let mut symbols = Vec::new();
    for it in declared {
        while around.pop_if(|outer| outer.range.end() <= it.range.start()).is_some() {}
        symbols.push(SymbolInformation {
            name: name(view, it),
            kind: it.kind,
            location: Location::new(view.uri.clone(), view.positions.range(it.range)),
            container_name: around.last().map(|outer| name(view, outer)),
            tags: None,
            deprecated: None,
        });
        around.push(it);
    }
    symbols
}

fn name<L: Served>(view: &View<L>, declared: &Declared) -> String {
    let text = &view.document.text()[declared.name];
    let text = &text[..text.floor_char_boundary(LONGEST_NAME)];
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}
