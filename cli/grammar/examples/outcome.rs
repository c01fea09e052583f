//! A parse as an example file shows it: the tree with no trivia, and a line for each error.

use std::fmt::Write;

use lrmend::raw::literal_text;
use lrmend::rowan::{GreenNodeData, GreenTokenData, NodeOrToken};
use lrmend::{Parse, Table};
use lrmend_tools::report::{Escaped, Located};

/// A node that is longer gets a line for each child.
const WIDTH: usize = 96;
/// Deeper nodes are not indented further, so that the output stays linear in the tree's size.
const DEEPEST_INDENT: usize = 24;

pub fn describe(table: &Table, text: &str, parse: &Parse) -> String {
    let mut out = String::new();
    Printer { table, out: &mut out }.node(parse.green(), 0);
    out.push('\n');
    let file = Located::new("", text);
    for error in parse.diagnostics().iter().chain(parse.findings()) {
        let (place, message) = (file.place(error.range.start()), Escaped(&error.message));
        _ = match &*error.repair.description {
            "" => writeln!(out, "error {place}: {message}"),
            fix => writeln!(out, "error {place}: {message} (fix: {})", Escaped(fix)),
        };
    }
    out
}

/// Whether two descriptions differ at most in the layout of the tree.
pub fn agree(a: &str, b: &str) -> bool {
    let parts = |description: &str| {
        let lines = description.split(['\n', '\r']).map(str::trim);
        let (errors, tree): (Vec<_>, Vec<_>) = lines.partition(|it| it.starts_with("error "));
        (lexemes(&tree.join(" ")), errors.join("\n"))
    };
    parts(a) == parts(b)
}

/// Brackets, names and quoted texts.
fn lexemes(tree: &str) -> Vec<String> {
    let (mut lexemes, mut characters) = (vec![String::new()], tree.chars());
    let mut is_quoted = false;
    while let Some(character) = characters.next() {
        let last = lexemes.len() - 1;
        match character {
            '\\' if is_quoted => lexemes[last].extend(['\\'].into_iter().chain(characters.next())),
            '(' | ')' if !is_quoted => lexemes.extend([character.into(), String::new()]),
            _ if character.is_whitespace() && !is_quoted => lexemes.push(String::new()),
            _ => lexemes[last].push(character),
        }
        is_quoted ^= character == '\'';
    }
    lexemes.retain(|it| !it.is_empty());
    lexemes
}

type OutlineChild<'a> = NodeOrToken<&'a GreenNodeData, &'a GreenTokenData>;

/// Recursion is safe, since the default limit on a tree's depth holds.
struct Printer<'p> {
    table: &'p Table,
    out: &'p mut String,
}

impl<'p> Printer<'p> {
    fn node(&mut self, node: &GreenNodeData, depth: usize) {
        let (start, indent) = (self.out.len(), 2 * depth.min(DEEPEST_INDENT));
        if self.on_one_line(node, start + WIDTH - indent).is_some() {
            return;
        }
        self.out.truncate(start);
        self.open(node);
        // Tokens share a line, with each other or with the node's name.
        let mut is_after_node = false;
        for child in self.children(node) {
            let column = self.out.len() - self.out.rfind('\n').unwrap_or(0);
            if is_after_node || child.as_node().is_some() || column > WIDTH {
                _ = write!(self.out, "\n{:1$}", "", indent + 2);
            } else {
                self.out.push(' ');
            }
            is_after_node = child.as_node().is_some();
            match child {
                NodeOrToken::Node(child) => self.node(child, depth + 1),
                NodeOrToken::Token(token) => self.token(token),
            }
        }
        self.out.push(')');
    }

    /// Gives up once the output is longer than `limit`.
    fn on_one_line(&mut self, node: &GreenNodeData, limit: usize) -> Option<()> {
        self.open(node);
        for child in self.children(node) {
            (self.out.len() <= limit).then_some(())?;
            self.out.push(' ');
            match child {
                NodeOrToken::Node(child) => self.on_one_line(child, limit)?,
                NodeOrToken::Token(token) => self.token(token),
            }
        }
        self.out.push(')');
        (self.out.len() <= limit).then_some(())
    }

    fn children<'n>(
        &self,
        node: &'n GreenNodeData,
    ) -> impl Iterator<Item = OutlineChild<'n>> + use<'n, 'p> {
        let table = self.table;
        node.children().filter(move |child| !table.is_trivia(child.kind()))
    }

    fn open(&mut self, node: &GreenNodeData) {
        _ = write!(self.out, "({}", Escaped(self.table.kind_name(node.kind())));
    }

    fn token(&mut self, token: &GreenTokenData) {
        _ = match token.text() {
            "" => write!(self.out, "(missing {})", Escaped(self.table.kind_name(token.kind()))),
            text => write!(self.out, "{}", Escaped(&literal_text(text))),
        };
    }
}
