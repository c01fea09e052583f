//! Semantic tokens.

use std::collections::HashMap;
use std::ops::RangeInclusive;

use lrmend::{Table, TextRange, TokenKind};
use lsp_types::{
    Position, SemanticToken, SemanticTokens, SemanticTokensLegend, SemanticTokensRangeParams,
    SymbolKind,
};

use super::{Served, View, is_word};
use crate::preorder::{Element, preorder};

/// The colour of a declared name that the grammar gives no other.
const DECLARED: [(SymbolKind, &str); 11] = [
    (SymbolKind::FUNCTION, "function"),
    (SymbolKind::METHOD, "method"),
    (SymbolKind::VARIABLE, "variable"),
    (SymbolKind::FIELD, "property"),
    (SymbolKind::PROPERTY, "property"),
    (SymbolKind::STRUCT, "struct"),
    (SymbolKind::CLASS, "type"),
    (SymbolKind::INTERFACE, "interface"),
    (SymbolKind::ENUM, "enum"),
    (SymbolKind::ENUM_MEMBER, "enumMember"),
    (SymbolKind::NAMESPACE, "namespace"),
];

/// The token types of one language. The protocol sends their indices.
pub struct Legend {
    types: Vec<String>,
    /// What the grammar's `highlight` declarations say, by syntax kind.
    by_kind: Vec<Option<u32>>,
}

impl Legend {
    pub fn new(table: &Table) -> Legend {
        let tokens = table.raw().tokens.iter().map(|it| it.highlight.as_deref());
        let of_kinds = tokens.chain(table.raw().nodes.iter().map(|it| it.highlight.as_deref()));
        let built_in = ["keyword", "comment"].into_iter().chain(DECLARED.map(|it| it.1));
        let mut types: Vec<_> =
            of_kinds.clone().flatten().chain(built_in).map(String::from).collect();
        types.sort_unstable();
        types.dedup();
        let mut legend = Legend { types, by_kind: Vec::new() };
        legend.by_kind = of_kinds.map(|name| legend.index(name?)).collect();
        legend
    }

    pub fn to_protocol(&self) -> SemanticTokensLegend {
        let token_types = self.types.iter().cloned().map(Into::into).collect();
        SemanticTokensLegend { token_types, token_modifiers: Vec::new() }
    }

    fn index(&self, name: &str) -> Option<u32> {
        self.types.binary_search_by(|it| (**it).cmp(name)).ok().map(|index| index as u32)
    }

    fn of(&self, element: &Element) -> Option<u32> {
        *self.by_kind.get(usize::from(element.kind.0))?
    }
}

pub fn all<L: Served>(view: &View<L>) -> SemanticTokens {
    encode(view, TextRange::up_to(view.root().text_len()), 0..=u32::MAX)
}

pub fn in_range<L: Served>(view: &View<L>, params: SemanticTokensRangeParams) -> SemanticTokens {
    // The part of a file that is on screen may well reach past its end.
    let offset = |position| view.positions.offset(position).unwrap_or(view.root().text_len());
    let (start, end) = (params.range.start, params.range.end);
    let range = TextRange::empty(offset(start)).cover_offset(offset(end));
    encode(view, range, start.line..=end.line)
}

fn encode<L: Served>(
    view: &View<L>,
    range: TextRange,
    lines: RangeInclusive<u32>,
) -> SemanticTokens {
    let declarations = L::declarations(view.table, view.root());
    let declared: HashMap<_, _> = declarations.iter().map(|it| (it.name, it.kind)).collect();
    let (mut data, mut previous) = (Vec::new(), Position::default());
    let mut ancestors: Vec<Element> = Vec::new();
    for element in preorder(view.root()).take_while(|it| it.start < range.end().into()) {
        ancestors.truncate(element.depth);
        if element.text.is_none() {
            ancestors.push(element);
        } else if element.end > range.start().into()
            && let Some(parent) = ancestors.last()
            && let Some(token_type) = color(view, &element, parent, &declared)
        {
            // Few clients take a token that spans lines.
            let parts = view.positions.split(element.range());
            for part in parts.filter(|part| lines.contains(&part.start.line)) {
                let delta_line = part.start.line - previous.line;
                let origin = if delta_line == 0 { previous.character } else { 0 };
                data.push(SemanticToken {
                    delta_line,
                    delta_start: part.start.character - origin,
                    length: part.end.character - part.start.character,
                    token_type,
                    token_modifiers_bitset: 0,
                });
                previous = part.start;
            }
        }
    }
    SemanticTokens { result_id: None, data }
}

fn color<L: Served>(
    view: &View<L>,
    token: &Element,
    parent: &Element,
    declared: &HashMap<TextRange, SymbolKind>,
) -> Option<u32> {
    let (legend, kind) = (view.legend, TokenKind(token.kind.0));
    let own = legend.of(token);
    if view.table.is_trivia(token.kind) {
        return view.is_comment(token).then(|| own.or(legend.index("comment")))?;
    }
    if let Some(literal) = view.table.token_literal(kind) {
        return own.or_else(|| is_word(literal).then(|| legend.index("keyword"))?);
    }
    let as_declared = || {
        let kind = declared.get(&token.range())?;
        legend.index(DECLARED.iter().find(|it| it.0 == *kind)?.1)
    };
    legend.of(parent).or_else(as_declared).or(own)
}
