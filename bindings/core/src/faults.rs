//! The errors and warnings of a grammar.

use lrmend_gen::GrammarError;
use lrmend_tools::Finding;
use lrmend_tools::report::{Detail, Human, Located, Palette};
use serde_json::Value;

use crate::offsets::Places;
use crate::{Error, Unit};

pub(crate) fn to_json(text: &str, unit: Unit, faults: &[GrammarError]) -> String {
    let places = Places::new(text, unit);
    let describe = |fault: &GrammarError| {
        let mut object = places.remark(fault.range, &fault.message);
        object["remarks"] = fault.labels.iter().map(|it| places.remark(it.0, &it.1)).collect();
        object["help"] = fault.help.as_deref().into();
        object["conflict"] = fault.is_conflict.into();
        object
    };
    faults.iter().map(describe).collect::<Value>().to_string()
}

pub(crate) fn rejection(text: &str, unit: Unit, faults: &[GrammarError]) -> Error {
    let finding = |fault: &GrammarError| {
        let mut finding = Finding::error(fault.range, &fault.message);
        finding.labels = fault.labels.clone();
        finding.help = fault.help.clone();
        finding
    };
    let (findings, mut out): (Vec<_>, _) = (faults.iter().map(finding).collect(), Vec::new());
    Human::new(Palette::default(), Detail::Source)
        .write_findings(&mut out, &Located::new("<grammar>", text), &findings)
        .expect("a vector takes any bytes");
    let rendered = String::from_utf8_lossy(&out).trim_end().to_owned();
    Error::Grammar { rendered, faults: to_json(text, unit, faults) }
}
