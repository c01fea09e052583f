//! Applies `recovery` and `editor` blocks to a table that another generator has made.

use lrmend::raw::{TableData, TokenInfo};
use lrmend::rowan::SyntaxKind;
use lrmend::{Table, TokenKind};

use super::scope::Declared;
use super::{editor, mistakes, recovery};
use crate::bases::Bases;
use crate::error::{GrammarError, GrammarErrors};
use crate::notation::{self, ast::GrammarFile};
use crate::sources::Sources;

/// The table's data with the hints in `text`. They name its tokens and nodes as its trees do.
pub fn with_hints(table: &Table, text: &str) -> Result<TableData, GrammarErrors> {
    let mut sources = Sources::new(text);
    let hinted =
        notation::read(&mut sources, &mut Bases::new()).and_then(|file| apply(&file, table));
    hinted.map_err(|errors| GrammarErrors::new(&sources, errors))
}

fn apply(file: &GrammarFile, table: &Table) -> Result<TableData, Vec<GrammarError>> {
    let (mut scope, mut data) = (Declared::default(), table.raw().clone());
    let names = file.tokens.iter().map(|it| &it.name).chain(file.rules.iter().map(|it| &it.name));
    let names =
        names.chain(&file.nodes).chain(&file.dialects).chain(&file.contexts).map(|it| it.range);
    let entries = file.lexer.iter().map(|it| it.range).chain(file.layout.iter().map(|it| it.range));
    if let Some(range) =
        names.chain(entries).chain(file.preferences.iter().map(|it| it.range)).next()
    {
        scope.error(range, "hints hold only `recovery` and `editor` blocks");
    }
    for (kind, token) in (0..).map(TokenKind).zip(&table.raw().tokens) {
        let by_text = if token.literal.is_some() { &mut scope.literals } else { &mut scope.tokens };
        by_text.entry(&token.name).or_insert(kind);
    }
    scope.nodes =
        table.raw().nodes.iter().zip(0..).map(|(node, index)| (&*node.name, index)).collect();
    recovery::apply(file, &mut scope, &mut data);
    mistakes::apply(file, &mut scope, &mut data);
    let labelled = |node: SyntaxKind, label: &str| {
        table
            .field(label)
            .map(|it| table.field_index().kinds_in_field(node, it))
            .unwrap_or_default()
    };
    editor::apply_to(file, &mut scope, &mut data, labelled);
    scope.checkpoint()?;
    share_among_namesakes(&mut data);
    Ok(data)
}

/// Several kinds of token may have one name, and the hints have gone to the first.
fn share_among_namesakes(data: &mut TableData) {
    let first_of = |token: &TokenInfo| {
        data.tokens.iter().position(|it| (&it.name, &it.literal) == (&token.name, &token.literal))
    };
    let firsts: Vec<usize> = data.tokens.iter().filter_map(first_of).collect();
    for (kind, &first) in firsts.iter().enumerate() {
        let TokenInfo { role, insert_cost, delete_cost, highlight, .. } =
            data.tokens[first].clone();
        let own = &mut data.tokens[kind];
        (own.role, own.insert_cost, own.delete_cost, own.highlight) =
            (role, insert_cost, delete_cost, highlight);
    }
    let namesakes = |first: TokenKind| {
        (0..)
            .map(TokenKind)
            .zip(&firsts)
            .filter(move |it| *it.1 == usize::from(first.0))
            .map(|it| it.0)
    };
    let pairs = data.pairs.iter().flat_map(|&(opener, closer)| {
        namesakes(opener)
            .flat_map(move |opener| namesakes(closer).map(move |closer| (opener, closer)))
    });
    data.pairs = pairs.collect();
}
