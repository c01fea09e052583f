//! The errors and warnings of a grammar, and the fault of a query.

use lrmend_gen::GrammarError;
use lrmend_query::QueryError;
use lrmend_tools::Finding;
use lrmend_tools::report::{Detail, Human, Located, Palette, Records, Remark};
use serde::Serialize;

use crate::offsets;
use crate::{Error, Unit};

#[derive(Serialize)]
struct Fault<'a> {
    #[serde(flatten)]
    remark: Remark<'a>,
    remarks: Vec<Remark<'a>>,
    help: Option<&'a str>,
    conflict: bool,
}

pub(crate) fn to_json(text: &str, unit: Unit, faults: &[GrammarError]) -> String {
    let findings: Vec<_> = faults.iter().map(finding).collect();
    offsets::to_json(text, unit, |records| {
        let all =
            findings.iter().zip(faults).map(|(it, error)| fault(records, it, error.is_conflict));
        serde_json::to_string(&all.collect::<Vec<_>>())
    })
}

fn fault<'a>(records: Records<'a>, it: &'a Finding, conflict: bool) -> Fault<'a> {
    Fault {
        remark: records.remark(it.range, &it.message),
        remarks: it.labels.iter().map(|(range, label)| records.remark(*range, label)).collect(),
        help: it.help.as_deref(),
        conflict,
    }
}

/// The fault at its place in the caller's text.
fn finding(fault: &GrammarError) -> Finding {
    let (range, message) = fault.in_given_text();
    let mut finding = Finding::error(range, message);
    finding.labels.extend(fault.labels.iter().filter(|_| fault.base.is_none()).cloned());
    finding.help = fault.help.clone();
    finding
}

pub(crate) fn rejection(text: &str, unit: Unit, faults: &[GrammarError]) -> Error {
    let rendered = render("<grammar>", text, &faults.iter().map(finding).collect::<Vec<_>>());
    Error::Grammar { rendered, faults: to_json(text, unit, faults) }
}

/// `name` is what the message calls the text.
pub(crate) fn of_query(name: &str, text: &str, unit: Unit, error: &QueryError) -> Error {
    let fault = offsets::to_json(text, unit, |records| {
        serde_json::to_string(&records.remark(error.range, &error.to_string()))
    });
    Error::Query { rendered: render(name, text, &[error.into()]), fault }
}

fn render(name: &str, text: &str, findings: &[Finding]) -> String {
    let mut out = Vec::new();
    Human::new(Palette::default(), Detail::Source)
        .write_findings(&mut out, &Located::new(name, text), findings)
        .expect("a vector takes any bytes");
    String::from_utf8_lossy(&out).trim_end().to_owned()
}
