//! A tree as indented text.

use std::io::{self, Write};

use lrmend::Table;
use lrmend::rowan::GreenNode;

use super::escape::Quoted;
use crate::preorder::{Element, preorder};

/// Deeper lines show their depth as a number, so that the output stays linear in the tree's size.
const DEEPEST_INDENT: usize = 50;

pub fn write(out: &mut impl Write, table: &Table, root: &GreenNode) -> io::Result<()> {
    for Element { kind, start, end, depth, text } in preorder(root) {
        out.write_all(&[b' '; 2 * DEEPEST_INDENT][..2 * depth.min(DEEPEST_INDENT)])?;
        if depth > DEEPEST_INDENT {
            write!(out, "[{depth}] ")?;
        }
        write!(out, "{}@{start}..{end}", table.kind_name(kind))?;
        match text {
            None => writeln!(out)?,
            Some("") => writeln!(out, " (missing)")?,
            Some(text) => writeln!(out, " {}", Quoted(text))?,
        }
    }
    Ok(())
}
