//! What the server can say about one parsed file.

mod c;
mod colors;
mod completion;
mod errors;
mod folding;
mod selection;
mod symbols;

use lrmend::rowan::GreenNode;
use lrmend::{Document, Language, Table, TextRange, TokenKind};
use lsp_types::Uri;
use lsp_types::request::{self, Request};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

pub use colors::Legend;
pub use errors::diagnostics;
use symbols::Declared;

use super::capabilities::Client;
use super::open_file::Positions;
use crate::preorder::Element;

/// A language that the server can serve.
pub trait Served: Language + Clone {
    /// What a file declares, in any order.
    fn declarations(table: &Table, root: &GreenNode) -> Vec<Declared> {
        symbols::declared_by_grammar(table, root)
    }

    /// What folds apart from pairs and comments: from the start of a line to that of its closer.
    fn regions(_table: &Table, _root: &GreenNode) -> Vec<TextRange> {
        Vec::new()
    }
}

impl Served for Table {}

/// An open file whose parse is up to date.
pub struct View<'a, L: Served> {
    pub uri: &'a Uri,
    pub document: &'a Document<L>,
    pub positions: &'a Positions,
    pub table: &'a Table,
    pub legend: &'a Legend,
    pub client: Client,
}

/// Answers a request, or says what is wrong with its parameters.
pub type Feature<L> = fn(&View<L>, Value) -> Result<Value, String>;

pub fn for_method<L: Served>(method: &str) -> Option<Feature<L>> {
    Some(match method {
        request::CodeActionRequest::METHOD => {
            |view, params| Ok(json!(errors::fixes(view, decode(params)?)))
        }
        request::Completion::METHOD => {
            |view, params| Ok(json!(completion::keywords(view, decode(params)?)?))
        }
        request::DocumentSymbolRequest::METHOD => |view, _| Ok(json!(symbols::outline(view))),
        request::FoldingRangeRequest::METHOD => |view, _| Ok(json!(folding::ranges(view))),
        request::SelectionRangeRequest::METHOD => {
            |view, params| Ok(json!(selection::ranges(view, decode(params)?)?))
        }
        request::SemanticTokensFullRequest::METHOD => |view, _| Ok(json!(colors::all(view))),
        request::SemanticTokensRangeRequest::METHOD => {
            |view, params| Ok(json!(colors::in_range(view, decode(params)?)))
        }
        _ => return None,
    })
}

pub fn decode<T: DeserializeOwned>(params: Value) -> Result<T, String> {
    serde_json::from_value(params).map_err(|error| format!("invalid parameters: {error}"))
}

impl<L: Served> View<'_, L> {
    fn root(&self) -> &GreenNode {
        self.document.parse().green()
    }

    fn is_comment(&self, element: &Element) -> bool {
        let is_visible = |text: &str| !text.trim_matches(is_blank).is_empty();
        element.text.is_some_and(is_visible) && self.table.is_trivia(element.kind)
    }

    /// The fixed spelling of a token that is a word.
    fn keyword(&self, token: TokenKind) -> Option<&str> {
        self.table.token_literal(token).filter(|literal| is_word(literal))
    }
}

/// White space, or what some languages count as such: a byte-order mark or a line continuation.
fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{feff}' | '\\')
}

fn is_word_part(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

fn is_word(text: &str) -> bool {
    text.starts_with(|first: char| is_word_part(first) && !first.is_numeric())
}

fn capitalized(text: &str) -> String {
    let mut characters = text.chars();
    characters.next().into_iter().flat_map(char::to_uppercase).chain(characters).collect()
}
