//! Turns a grammar's names into Rust identifiers.

use rustc_hash::FxHashSet;

/// The words that are identifiers only with `r#`, in any edition.
const KEYWORDS: &[&str] = &[
    "abstract", "as", "async", "await", "become", "box", "break", "const", "continue", "do", "dyn",
    "else", "enum", "extern", "false", "final", "fn", "for", "gen", "if", "impl", "in", "let",
    "loop", "macro", "match", "mod", "move", "mut", "override", "priv", "pub", "ref", "return",
    "static", "struct", "trait", "true", "try", "type", "typeof", "unsafe", "unsized", "use",
    "virtual", "where", "while", "yield",
];

/// The words that are never identifiers.
const FORBIDDEN: &[&str] = &["", "_", "crate", "self", "Self", "super"];

/// Hands out distinct identifiers. A name that is taken gets underscores at its end.
pub(super) struct Namespace(FxHashSet<String>);

impl Namespace {
    pub fn without(reserved: &[&str]) -> Namespace {
        Namespace(FORBIDDEN.iter().chain(reserved).map(|&name| name.to_owned()).collect())
    }

    pub fn claim(&mut self, name: &str) -> String {
        let mut name: String =
            name.chars().map(|c| if c.is_ascii_alphanumeric() { c } else { '_' }).collect();
        if name.starts_with(|c: char| c.is_ascii_digit()) {
            name.insert(0, '_');
        }
        while !self.0.insert(name.clone()) {
            name.push('_');
        }
        if KEYWORDS.contains(&name.as_str()) { format!("r#{name}") } else { name }
    }
}

/// Any text as one Markdown code span on one line.
pub(super) fn code_span(text: &str) -> String {
    let mut plain = String::new();
    for c in text.chars() {
        match c {
            '\'' | '"' | '\\' => plain.push(c),
            '`' => plain.extend(c.escape_unicode()),
            _ => plain.extend(c.escape_debug()),
        }
    }
    format!("`{plain}`")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_name_becomes_a_distinct_identifier() {
        let mut names = Namespace::without(&["syntax"]);
        let claimed = ["type", "type", "self", "syntax", "a", "a", "a_", "é", "2d"];
        assert_eq!(
            claimed.map(|name| names.claim(name)),
            ["r#type", "type_", "self_", "syntax_", "a", "a_", "a__", "__", "_2d"]
        );
    }
}
