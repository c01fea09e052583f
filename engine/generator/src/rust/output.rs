//! The text being generated, and the constants that the runtime reads shapes from.

use std::collections::BTreeSet;
use std::fmt::Display;

use super::shape::Shape;

/// Rust source that is indented by its braces.
#[derive(Default)]
pub(super) struct Output {
    pub text: String,
    depth: usize,
}

/// Appends formatted lines to an [`Output`].
macro_rules! emit {
    ($out:expr, $($format:tt)*) => { $out.lines(&format!($($format)*)) };
}
pub(super) use emit;

impl Output {
    pub fn lines(&mut self, text: &str) {
        for line in text.split('\n').map(str::trim) {
            let is_code = !line.starts_with("//");
            if line.starts_with(['}', ']']) {
                self.depth = self.depth.saturating_sub(1);
                self.text.truncate(self.text.trim_end().len());
                self.text.push('\n');
            }
            if !line.is_empty() {
                self.text.extend(std::iter::repeat_n("    ", self.depth));
            }
            self.text.push_str(line);
            self.text.push('\n');
            self.depth += usize::from(is_code && line.ends_with(['{', '[']));
        }
    }

    /// Starts an item that formatters and lints leave alone, since its reader cannot change it.
    pub fn item(&mut self, doc: &str) {
        emit!(self, "\n/// {doc}\n#[rustfmt::skip]");
        emit!(self, "#[allow(unused, nonstandard_style, clippy::all, clippy::pedantic)]");
    }
}

pub(super) fn joined<T: Display>(items: impl IntoIterator<Item = T>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}

/// Writes sets of kinds. The long ones, which tend to recur, become constants.
#[derive(Default)]
pub(super) struct KindSets(Vec<BTreeSet<u16>>);

impl KindSets {
    const LONGEST_IN_PLACE: usize = 3;

    pub fn slice(&mut self, kinds: &BTreeSet<u16>) -> String {
        if kinds.len() <= Self::LONGEST_IN_PLACE {
            return format!("&[{}]", joined(kinds, ", "));
        }
        let index = self.0.iter().position(|it| it == kinds).unwrap_or_else(|| {
            self.0.push(kinds.clone());
            self.0.len() - 1
        });
        format!("__KINDS_{index}")
    }

    /// The shape as an expression of the runtime's type.
    pub fn shape(&mut self, shape: &Shape) -> String {
        let states = shape.edges.iter().map(|edges| {
            let edges = edges.iter().map(|edge| {
                let labels = joined(&edge.labels, ", ");
                format!("({}, &[{labels}], {})", self.slice(&edge.kinds), edge.to)
            });
            format!("&[{}]", joined(edges, ", "))
        });
        let edges = joined(states, ", ");
        let accepting = joined((0..shape.edges.len()).filter(|&it| shape.accepting[it]), ", ");
        format!("__rt::Shape {{ edges: &[{edges}], accepting: &[{accepting}] }}")
    }

    pub fn emit_constants(&self, out: &mut Output) {
        for (index, kinds) in self.0.iter().enumerate() {
            let kinds = joined(kinds, ", ");
            emit!(out, "const __KINDS_{index}: &[::core::primitive::u16] = &[{kinds}];");
        }
    }
}
