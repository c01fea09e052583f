//! What the server can say about one parsed file.

mod colors;
mod completion;
mod errors;
mod folding;
mod queries;
mod selection;
mod symbols;

use std::cell::RefCell;
use std::path::Path;
use std::sync::atomic::AtomicBool;

use lrmend::rowan::GreenNode;
use lrmend::{Parse, Table};
use serde::Serialize;
use serde_json::Value;

pub use colors::Sent;
pub use errors::diagnostics;

use super::protocol::{Client, Positions, decode};
use crate::frontend::{AnyDocument, Frontend};
use crate::preorder::Element;

/// An open file whose parse is up to date.
pub struct View<'a> {
    pub uri: &'a str,
    pub version: i32,
    pub language: &'a Frontend,
    pub path: Option<&'a Path>,
    pub table: &'a Table,
    pub document: &'a dyn AnyDocument,
    pub positions: &'a Positions,
    pub colors: &'a RefCell<Sent>,
    pub client: &'a Client,
    pub interruption: &'a AtomicBool,
}

/// Gives a request's result as JSON, or `None` if it is interrupted, or says what is wrong with its
/// parameters.
pub type Feature = fn(&View, Value) -> Result<Option<String>, String>;

pub fn for_method(method: &str) -> Option<Feature> {
    Some(match method.strip_prefix("textDocument/")? {
        "codeAction" => |view, params| encode(errors::fixes(view, decode(params)?)),
        "completion" => |view, params| encode(completion::items(view, decode(params)?)),
        "documentSymbol" => |view, _| encode(symbols::outline(view)),
        "foldingRange" => |view, _| encode(folding::ranges(view)),
        "selectionRange" => |view, params| encode(selection::ranges(view, decode(params)?)),
        "semanticTokens/full" => |view, _| colors::all(view, None).map_or(Ok(None), encode),
        "semanticTokens/full/delta" => |view, params| {
            colors::all(view, params["previousResultId"].as_str()).map_or(Ok(None), encode)
        },
        "semanticTokens/range" => |view, params| {
            colors::in_range(view, decode(params["range"].clone())?).map_or(Ok(None), encode)
        },
        _ => return None,
    })
}

/// Whether editors ask this again after each change.
pub fn is_about_whole_text(method: &str) -> bool {
    let feature = method.strip_prefix("textDocument/").and_then(|it| it.split('/').next());
    matches!(feature, Some("documentSymbol" | "foldingRange" | "semanticTokens"))
}

fn encode(result: impl Serialize) -> Result<Option<String>, String> {
    serde_json::to_string(&result).map(Some).map_err(|error| error.to_string())
}

impl View<'_> {
    fn parse(&self) -> &Parse {
        self.document.parse()
    }

    fn root(&self) -> &GreenNode {
        self.parse().green()
    }

    fn is_comment(&self, element: &Element) -> bool {
        let is_visible = |text: &str| !text.chars().all(is_blank);
        self.table.is_trivia(element.kind) && element.text.is_some_and(is_visible)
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
