//! One line of JSON for each file.

use std::io::{self, Write};

use lrmend::rowan::GreenNode;
use lrmend::{Diagnostic, Table};
use serde::Serialize;
use serde_json::ser::{Formatter, Serializer};

use super::{DiagnosticRecord, Located, Origin, Quoted, Records, Remark, is_active};
use crate::finding::Finding;
use crate::preorder::{Element, preorder};

pub struct Json<'a> {
    pub table: &'a Table,
    /// Adds the exact tokens, the stack and the items to each diagnostic.
    pub explain: bool,
}

/// A diagnostic with what only the command line says of it.
#[derive(Serialize)]
struct Error<'a> {
    #[serde(flatten)]
    record: DiagnosticRecord<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    origin: Option<&'a Origin>,
    #[serde(flatten)]
    explanation: Option<Explanation<'a>>,
}

#[derive(Serialize)]
struct Explanation<'a> {
    tokens: Vec<&'a str>,
    stack: Vec<StackRecord<'a>>,
    items: &'a [String],
}

#[derive(Serialize)]
struct StackRecord<'a> {
    label: &'a str,
    start: u32,
}

#[derive(Serialize)]
struct FindingRecord<'a> {
    #[serde(flatten)]
    remark: Remark<'a>,
    severity: &'a str,
    labels: Vec<Remark<'a>>,
    help: Option<&'a str>,
}

pub fn write_unreadable(out: &mut impl Write, name: &str, reason: &str) -> io::Result<()> {
    writeln!(out, r#"{{"path":{},"error":{},"diagnostics":[]}}"#, Quoted(name), Quoted(reason))
}

impl Json<'_> {
    pub fn write(
        &self,
        out: &mut impl Write,
        file: &Located,
        diagnostics: &[Diagnostic],
        findings: &[Finding],
        tree: Option<&GreenNode>,
    ) -> io::Result<()> {
        write!(out, r#"{{"path":{}"#, Quoted(file.name))?;
        write_list(out, "diagnostics", diagnostics.iter().map(|it| self.error(file, it)))?;
        if !findings.is_empty() {
            write_list(out, "findings", findings.iter().map(|it| finding(Records::new(file), it)))?;
        }
        if let Some(root) = tree {
            write!(out, r#","tree":"#)?;
            self.tree(out, root)?;
        }
        writeln!(out, "}}")
    }

    fn error<'a>(&'a self, file: &'a Located, it: &'a Diagnostic) -> Error<'a> {
        let stack =
            it.stack.iter().map(|it| StackRecord { label: &it.label, start: it.start.into() });
        Error {
            record: Records::new(file).diagnostic(it),
            origin: file.origins.get(&it.range.start()),
            explanation: self.explain.then(|| Explanation {
                tokens: it.expected_tokens.iter().map(|&it| self.table.token_display(it)).collect(),
                stack: stack.collect(),
                items: &it.items,
            }),
        }
    }

    /// serde would recurse, and a tree may be deeper than the stack.
    fn tree(&self, out: &mut impl Write, root: &GreenNode) -> io::Result<()> {
        let (mut open_nodes, mut previous_depth) = (0, 0);
        for Element { kind, start, end, depth, text } in preorder(root) {
            (depth..open_nodes).try_for_each(|_| out.write_all(b"]}"))?;
            if depth > 0 && depth <= previous_depth {
                out.write_all(b",")?;
            }
            let kind = Quoted(self.table.kind_name(kind));
            write!(out, r#"{{"kind":{kind},"start":{start},"end":{end},"#)?;
            match text {
                Some(text) => write!(out, r#""text":{}}}"#, Quoted(text))?,
                None => out.write_all(br#""children":["#)?,
            }
            (open_nodes, previous_depth) = (depth + usize::from(text.is_none()), depth);
        }
        (0..open_nodes).try_for_each(|_| out.write_all(b"]}"))
    }
}

fn finding<'a>(records: Records<'a>, it: &'a Finding) -> FindingRecord<'a> {
    FindingRecord {
        remark: records.remark(it.range, &it.message),
        severity: it.severity(),
        labels: it.labels.iter().map(|(range, label)| records.remark(*range, label)).collect(),
        help: it.help.as_deref(),
    }
}

/// Adds a field with an array to an object that has a field already.
pub fn write_list(
    out: &mut impl Write,
    field: &str,
    entries: impl Iterator<Item: Serialize>,
) -> io::Result<()> {
    write!(out, r#","{field}":"#)?;
    let mut serializer = Serializer::with_formatter(out, ForTerminal);
    Ok(serde::Serializer::collect_seq(&mut serializer, entries)?)
}

/// Also escapes the characters that JSON allows in a string, but that act on a terminal.
struct ForTerminal;

impl Formatter for ForTerminal {
    fn write_string_fragment<W: Write + ?Sized>(
        &mut self,
        out: &mut W,
        text: &str,
    ) -> io::Result<()> {
        text.split_inclusive(is_active).try_for_each(|part| match part.char_indices().next_back() {
            Some((end, last)) if is_active(last) => {
                write!(out, "{}\\u{:04x}", &part[..end], u32::from(last))
            }
            _ => out.write_all(part.as_bytes()),
        })
    }
}

#[test]
fn nothing_in_a_string_acts_on_a_terminal() {
    let mut out = Vec::new();
    write_list(&mut out, "a", ["\u{9b}é\x1b\u{202e}\u{7f}\"b"].into_iter()).unwrap();
    assert_eq!(str::from_utf8(&out), Ok(r#","a":["\u009bé\u001b\u202e\u007f\"b"]"#));
}
