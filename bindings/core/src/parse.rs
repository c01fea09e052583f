//! A text with its tree and its errors.

use lrmend::{Diagnostic, Repair};
use lrmend_tools::report::{Detail, Human, Located, Palette};
use serde_json::{Value, json};

use crate::offsets::Places;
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
        let places = Places::new(&self.text, self.unit);
        let objects = self.parse.diagnostics().iter().map(|it| describe(&places, it).to_string());
        format!("[{}]", objects.collect::<Vec<_>>().join(","))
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

fn describe(places: &Places, diagnostic: &Diagnostic) -> Value {
    let Diagnostic { repair, related, alternatives, .. } = diagnostic;
    let mut object = places.remark(diagnostic.range, &diagnostic.message);
    object["found"] = diagnostic.found.as_str().into();
    object["expected"] = diagnostic.expected.as_slice().into();
    object["rule"] = diagnostic.rule.as_deref().into();
    object["fix"] = repair.description.as_str().into();
    object["sure"] = repair.is_sure.into();
    object["edits"] = edits(places, repair);
    let alternative = |it: &Repair| json!({ "fix": it.description, "edits": edits(places, it) });
    object["alternatives"] = alternatives.iter().map(alternative).collect();
    object["related"] = related.as_ref().map(|it| places.remark(it.range, &it.message)).into();
    object
}

fn edits(places: &Places, repair: &Repair) -> Value {
    let describe = |edit: &lrmend::Edit| {
        let [start, end] =
            [edit.range.start(), edit.range.end()].map(|it| places.offsets.to_host(it));
        json!({ "start": start, "end": end, "text": edit.text })
    };
    repair.edits.iter().map(describe).collect()
}
