//! The text being generated.

use std::fmt::Display;

/// Rust source that is indented by its braces.
#[derive(Default)]
pub(super) struct RustWriter {
    pub text: String,
    depth: usize,
}

/// Appends formatted lines to an [`RustWriter`].
macro_rules! emit {
    ($out:expr, $($format:tt)*) => { $out.lines(&format!($($format)*)) };
}
pub(super) use emit;

impl RustWriter {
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
