//! One line of JSON for each file.
//!
//! It is written by hand, since serde recurses into trees and lets some control characters through.

use std::io::{self, Write};

use lrmend::rowan::GreenNode;
use lrmend::{Diagnostic, Edit, Table, TextRange};

use super::escape::Quoted;
use super::{Located, Origin, Place};
use crate::finding::Finding;
use crate::preorder::{Element, preorder};

pub struct Json<'a> {
    pub table: &'a Table,
    /// Adds the exact tokens, the stack and the items to each diagnostic.
    pub explain: bool,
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
        list(out, "diagnostics", diagnostics, |out, it| self.diagnostic(out, file, it))?;
        if !findings.is_empty() {
            list(out, "findings", findings, |out, it| finding(out, file, it))?;
        }
        if let Some(root) = tree {
            write!(out, r#","tree":"#)?;
            self.tree(out, root)?;
        }
        writeln!(out, "}}")
    }

    fn diagnostic(&self, out: &mut impl Write, file: &Located, it: &Diagnostic) -> io::Result<()> {
        open_message(out, file, it.range, &it.message)?;
        match &it.rule {
            Some(rule) => write!(out, r#","rule":{}"#, Quoted(rule))?,
            None => write!(out, r#","rule":null"#)?,
        }
        list(out, "expected", &it.expected, |out, it| write!(out, "{}", Quoted(it)))?;
        write!(out, r#","found":{},"fix":{}"#, Quoted(&it.found), Quoted(&it.repair.description))?;
        write!(out, r#","sure":{}"#, it.repair.is_sure)?;
        edits(out, &it.repair.edits)?;
        list(out, "alternatives", &it.alternatives, |out, it| {
            write!(out, r#"{{"fix":{}"#, Quoted(&it.description))?;
            edits(out, &it.edits)?;
            write!(out, "}}")
        })?;
        write!(out, r#","related":"#)?;
        match &it.related {
            Some(related) => {
                open_message(out, file, related.range, &related.message)?;
                write!(out, "}}")?;
            }
            None => write!(out, "null")?,
        }
        if let Some(Origin { file, line }) = file.origins.get(&it.range.start()) {
            let file = file.as_ref().map_or("null".to_owned(), |it| Quoted(it).to_string());
            write!(out, r#","origin":{{"file":{file},"line":{line}}}"#)?;
        }
        if self.explain {
            self.explanation(out, it)?;
        }
        write!(out, "}}")
    }

    fn explanation(&self, out: &mut impl Write, it: &Diagnostic) -> io::Result<()> {
        list(out, "tokens", &it.expected_tokens, |out, &token| {
            write!(out, "{}", Quoted(self.table.token_display(token)))
        })?;
        list(out, "stack", &it.stack, |out, it| {
            write!(out, r#"{{"label":{},"start":{}}}"#, Quoted(&it.label), u32::from(it.start))
        })?;
        list(out, "items", &it.items, |out, it| write!(out, "{}", Quoted(it)))
    }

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

fn finding(out: &mut impl Write, file: &Located, it: &Finding) -> io::Result<()> {
    open_message(out, file, it.range, &it.message)?;
    write!(out, r#","severity":"{}""#, it.severity())?;
    list(out, "labels", &it.labels, |out, (range, remark)| {
        open_message(out, file, *range, remark)?;
        write!(out, "}}")
    })?;
    match &it.help {
        Some(help) => write!(out, r#","help":{}}}"#, Quoted(help)),
        None => write!(out, r#","help":null}}"#),
    }
}

/// Starts an object with the fields that a diagnostic and a related place share.
fn open_message(
    out: &mut impl Write,
    file: &Located,
    range: TextRange,
    message: &str,
) -> io::Result<()> {
    open_range(out, range)?;
    let Place { line, column } = file.place(range.start());
    write!(out, r#","line":{line},"column":{column},"message":{}"#, Quoted(message))
}

fn open_range(out: &mut impl Write, range: TextRange) -> io::Result<()> {
    write!(out, r#"{{"start":{},"end":{}"#, u32::from(range.start()), u32::from(range.end()))
}

fn edits(out: &mut impl Write, edits: &[Edit]) -> io::Result<()> {
    list(out, "edits", edits, |out, edit| {
        open_range(out, edit.range)?;
        write!(out, r#","text":{}}}"#, Quoted(&edit.text))
    })
}

/// Adds a field with an array to an object that has a field already.
fn list<W: Write, T>(
    out: &mut W,
    field: &str,
    entries: &[T],
    mut write_entry: impl FnMut(&mut W, &T) -> io::Result<()>,
) -> io::Result<()> {
    write!(out, r#","{field}":["#)?;
    for (index, entry) in entries.iter().enumerate() {
        if index > 0 {
            out.write_all(b",")?;
        }
        write_entry(out, entry)?;
    }
    out.write_all(b"]")
}
