//! A text with its tree and its errors.

use lrmend_tools::report::{Detail, Human, Located, Palette};

use crate::offsets;
use crate::tree::{self, LastOwner};
use crate::{Error, Grammar, Row, Unit};

pub struct Parse {
    text: String,
    parse: lrmend::Parse,
    unit: Unit,
    _tree: LastOwner,
}

impl Parse {
    pub fn new(grammar: &Grammar, text: String, start: Option<&str>) -> Result<Parse, Error> {
        let options = grammar.options(start)?;
        let parse = match &grammar.c {
            Some(c) => lrmend::parse_with(c, &text, &options),
            None => lrmend::parse_with(&grammar.table, &text, &options),
        };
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
        if self.parse.diagnostics().is_empty() {
            return "[]".to_owned();
        }
        offsets::to_json(&self.text, self.unit, |records| {
            let all = self.parse.diagnostics().iter().map(|it| records.diagnostic(it));
            serde_json::to_string(&all.collect::<Vec<_>>())
        })
    }

    /// The errors as `lrmend check` prints them for a file of this name.
    pub fn render(&self, name: &str, is_colored: bool) -> String {
        let palette = if is_colored { Palette::colored() } else { Palette::default() };
        let mut out = Vec::new();
        Human::new(palette, Detail::Source)
            .write(&mut out, &Located::new(name, &self.text), self.parse.diagnostics())
            .expect("a vector takes any bytes");
        String::from_utf8_lossy(&out).trim_end().to_owned()
    }
}
