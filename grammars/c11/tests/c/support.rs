//! Parses that are checked against the invariants, and compact ways to show one.

use lrmend::rowan::{NodeOrToken, WalkEvent};
use lrmend::{Options, Parse};
use lrmend_c11::{C, SyntaxKind, SyntaxNode};
pub use lrmend_testkit::repaired;

/// Parses, and checks all that holds for any text.
pub fn checked(c: &C, text: &str) -> Parse {
    lrmend_testkit::checked(c, text, &Options::default())
}

/// A line for each error, with its place, message and repair.
pub fn errors(c: &C, text: &str) -> String {
    let line = |it: &lrmend::Diagnostic| {
        let before = &text[..it.range.start().into()];
        let column = before.rsplit('\n').next().unwrap().chars().count() + 1;
        format!(
            "{}:{column}: {} ({})\n",
            before.matches('\n').count() + 1,
            it.message,
            it.repair.description
        )
    };
    checked(c, text).diagnostics().iter().map(line).collect()
}

/// The tree, with a line for each child of the root. Nodes of one token show as `Kind:text`.
pub fn outline(parse: &Parse) -> String {
    let mut lines = String::new();
    for item in parse.syntax::<lrmend_c11::Lang>().children() {
        let is_leaf = |node: &SyntaxNode| {
            node.children_with_tokens().count() == 1 && node.first_child().is_none()
        };
        let mut line = String::new();
        for event in item.preorder_with_tokens() {
            let separator = if line.is_empty() || line.ends_with(['⟨', '·']) { "" } else { " " };
            match event {
                WalkEvent::Enter(NodeOrToken::Node(node)) => {
                    line += &format!(
                        "{separator}{:?}{}",
                        node.kind(),
                        if is_leaf(&node) { '·' } else { '⟨' }
                    );
                }
                WalkEvent::Leave(NodeOrToken::Node(node)) if !is_leaf(&node) => line.push('⟩'),
                WalkEvent::Enter(NodeOrToken::Token(token)) => match token.kind() {
                    SyntaxKind::Whitespace | SyntaxKind::Comment => {}
                    kind if token.text().is_empty() => line += &format!("{separator}<{kind:?}>"),
                    _ => line += &format!("{separator}{}", token.text().replace('\n', "⏎")),
                },
                WalkEvent::Leave(_) => {}
            }
        }
        lines += &(line.replace('·', ":") + "\n");
    }
    lines
}
