//! A text with its tree and its errors.

use lrmend::Diagnostic;
use lrmend_query::ParseText;
use lrmend_tools::Finding;
use lrmend_tools::report::{Detail, Human, Located, Palette};

use crate::offsets;
use crate::tree::{self, LastOwner};
use crate::{Error, Grammar, Row, Settings, Unit};

pub struct Parse {
    pub(crate) text: String,
    pub(crate) parse: lrmend::Parse,
    pub(crate) unit: Unit,
    _tree: LastOwner,
}

impl Parse {
    pub fn new(grammar: &Grammar, text: String, settings: Settings) -> Result<Parse, Error> {
        let parse = grammar.parse_text(&text, &grammar.options(settings)?);
        Ok(Parse::of(text, parse, grammar.unit))
    }

    pub(crate) fn of(text: String, parse: lrmend::Parse, unit: Unit) -> Parse {
        Parse { _tree: LastOwner::of(&parse), text, parse, unit }
    }

    pub fn rows(&self) -> Vec<Row> {
        tree::rows(self.parse.green(), &self.text, self.unit)
    }

    /// As JSON.
    pub fn diagnostics(&self) -> String {
        self.to_json(self.parse.diagnostics())
    }

    /// As JSON, in the form of diagnostics.
    pub fn findings(&self) -> String {
        self.to_json(self.parse.findings())
    }

    fn to_json(&self, diagnostics: &[Diagnostic]) -> String {
        if diagnostics.is_empty() {
            return "[]".to_owned();
        }
        offsets::to_json(&self.text, self.unit, |records| {
            let all = diagnostics.iter().map(|it| records.diagnostic(it));
            serde_json::to_string(&all.collect::<Vec<_>>())
        })
    }

    /// The errors as `lrmend check` prints them for a file of this name.
    pub fn render(&self, name: &str, is_colored: bool) -> String {
        let palette = if is_colored { Palette::colored() } else { Palette::default() };
        let mut out = Vec::new();
        let (human, file) = (Human::new(palette, Detail::Source), Located::new(name, &self.text));
        let findings: Vec<_> = self.parse.findings().iter().map(Finding::from).collect();
        human
            .write(&mut out, &file, self.parse.diagnostics())
            .and_then(|()| human.write_findings(&mut out, &file, &findings))
            .expect("a vector takes any bytes");
        String::from_utf8_lossy(&out).trim_end().to_owned()
    }
}
