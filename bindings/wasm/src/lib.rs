//! What the classes in `js/` call. They check the arguments' types and free these objects.

use lrmend_bindings::{self as shared, Edit, Error, Owners, Settings, Unit};
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    type RangeError;

    #[wasm_bindgen(constructor)]
    fn new(message: &str) -> RangeError;
}

/// The errors of a grammar or a query are thrown as the two arguments of their class.
fn throw(error: Error) -> JsValue {
    match error {
        Error::Grammar { rendered, faults } => vec![rendered, faults].into(),
        Error::Query { rendered, fault } => vec![rendered, fault].into(),
        Error::Argument(message) => RangeError::new(&message).into(),
    }
}

#[wasm_bindgen]
pub struct Grammar(shared::Grammar);

#[wasm_bindgen]
impl Grammar {
    #[wasm_bindgen(js_name = builtIn)]
    pub fn built_in(name: &str) -> Result<Grammar, JsValue> {
        shared::Grammar::built_in(name, Unit::Utf16).map(Grammar).map_err(throw)
    }

    /// `names` and `texts` are those of the grammars that it may extend.
    #[wasm_bindgen(js_name = fromText)]
    pub fn from_text(
        text: &str,
        names: Vec<String>,
        texts: Vec<String>,
    ) -> Result<Grammar, JsValue> {
        let bases: Vec<_> = names.into_iter().zip(texts).collect();
        shared::Grammar::from_text(text, &bases, Unit::Utf16).map(Grammar).map_err(throw)
    }

    #[wasm_bindgen(js_name = fromBytes)]
    pub fn from_bytes(bytes: &[u8]) -> Result<Grammar, JsValue> {
        shared::Grammar::from_bytes(bytes, Unit::Utf16).map(Grammar).map_err(throw)
    }

    #[wasm_bindgen(js_name = toBytes)]
    pub fn to_bytes(&self) -> Result<Vec<u8>, JsValue> {
        self.0.to_bytes().map_err(throw)
    }

    pub fn warnings(&self) -> String {
        self.0.warnings().to_owned()
    }

    pub fn targets(&self) -> Vec<String> {
        self.0.targets().map(String::from).collect()
    }

    pub fn kinds(&self) -> Vec<String> {
        self.0.kind_names().map(String::from).collect()
    }

    #[wasm_bindgen(js_name = tokenCount)]
    pub fn token_count(&self) -> usize {
        self.0.token_count()
    }

    #[wasm_bindgen(js_name = isTrivia)]
    pub fn is_trivia(&self, kind: u16) -> bool {
        self.0.is_trivia(kind)
    }

    pub fn highlight(&self, token: u16, parent: u16) -> Option<String> {
        self.0.highlight(token, parent).map(String::from)
    }

    pub fn labels(&self, kind: u16) -> Vec<String> {
        self.0.labels(kind).map(String::from).collect()
    }

    pub fn labelled(
        &self,
        kind: u16,
        children: &[u16],
        label: &str,
    ) -> Result<Vec<usize>, JsValue> {
        self.0.labelled(kind, children.iter().copied(), label).map_err(throw)
    }
}

#[wasm_bindgen]
pub struct Parse(shared::Parse);

#[wasm_bindgen]
impl Parse {
    #[wasm_bindgen(constructor)]
    pub fn new(
        grammar: &Grammar,
        text: String,
        start: Option<String>,
        target: Option<String>,
    ) -> Result<Parse, JsValue> {
        let settings = Settings { start: start.as_deref(), target: target.as_deref() };
        shared::Parse::new(&grammar.0, text, settings).map(Parse).map_err(throw)
    }

    /// Five numbers for each row, as `js/node.ts` reads them.
    pub fn rows(&self) -> Vec<u32> {
        let rows = self.0.rows().into_iter();
        rows.flat_map(|it| [it.kind.into(), it.start, it.end, it.parent, it.after]).collect()
    }

    pub fn diagnostics(&self) -> String {
        self.0.diagnostics()
    }

    pub fn findings(&self) -> String {
        self.0.findings()
    }

    /// As JSON.
    pub fn owners(&self, grammar: &Grammar) -> String {
        Owners::new(&grammar.0, &self.0, &self.0.rows()).to_json()
    }

    pub fn render(&self, name: &str, color: bool) -> String {
        self.0.render(name, color)
    }
}

#[wasm_bindgen]
pub struct Document(shared::Document);

#[wasm_bindgen]
impl Document {
    #[wasm_bindgen(constructor)]
    pub fn new(
        grammar: &Grammar,
        text: String,
        start: Option<String>,
        target: Option<String>,
    ) -> Result<Document, JsValue> {
        let settings = Settings { start: start.as_deref(), target: target.as_deref() };
        shared::Document::new(&grammar.0, text, settings).map(Document).map_err(throw)
    }

    /// `ranges` has a start and an end for each of the `texts`.
    pub fn edit(&mut self, ranges: &[usize], texts: Vec<String>) -> Result<(), JsValue> {
        let pairs = ranges.as_chunks().0.iter().zip(texts);
        let edits = pairs.map(|(&[start, end], text)| Edit { start, end, text }).collect();
        self.0 = self.0.edit(edits).map_err(throw)?;
        Ok(())
    }

    pub fn parse(&self) -> Parse {
        Parse(self.0.parse())
    }

    /// A start and an end for each stretch.
    pub fn changed(&self) -> Vec<usize> {
        self.0.changed().into_iter().flat_map(<[usize; 2]>::from).collect()
    }
}

#[wasm_bindgen]
pub struct Search(shared::Search);

#[wasm_bindgen]
impl Search {
    pub fn query(grammar: &Grammar, text: &str) -> Result<Search, JsValue> {
        shared::Search::query(&grammar.0, text).map(Search).map_err(throw)
    }

    pub fn pattern(
        grammar: &Grammar,
        text: &str,
        replacement: Option<String>,
    ) -> Result<Search, JsValue> {
        shared::Search::pattern(&grammar.0, text, replacement.as_deref()).map(Search).map_err(throw)
    }

    pub fn directives(&self) -> String {
        self.0.directives()
    }

    /// As JSON.
    pub fn matches(
        &self,
        parse: &Parse,
        start: Option<usize>,
        end: Option<usize>,
    ) -> Result<String, JsValue> {
        let found = self.0.matches(&parse.0, &parse.0.rows(), start.zip(end)).map_err(throw)?;
        Ok(shared::Search::to_json(&found))
    }

    /// `only` has a start and an end for each match that is wanted.
    pub fn rewrite(
        &self,
        text: &str,
        start: Option<String>,
        target: Option<String>,
        only: Option<Vec<usize>>,
    ) -> Result<String, JsValue> {
        let settings = Settings { start: start.as_deref(), target: target.as_deref() };
        let only =
            only.map(|it| it.as_chunks().0.iter().map(|&[start, end]| (start, end)).collect());
        self.0.rewrite(text, settings, only).map_err(throw)
    }
}
