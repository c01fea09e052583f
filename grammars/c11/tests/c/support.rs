//! The invariants that every parse must keep, and compact ways to show one.

use lrmend::rowan::{NodeOrToken, WalkEvent};
use lrmend::{Document, Options, Parse};
use lrmend_c11::{C, SyntaxKind, SyntaxNode};

/// Parses, and checks all that holds for any text.
pub fn checked(c: &C, text: &str) -> Parse {
    let parse = lrmend::parse(c, text);
    let root: SyntaxNode = parse.syntax();
    assert_eq!(root.text().to_string(), text, "the tree spells the text");
    for node in root.descendants().skip(1) {
        let ends = [node.first_child_or_token(), node.last_child_or_token()];
        let is_solid = |end: &Option<_>| match end {
            Some(NodeOrToken::Token(token)) => {
                let token: &lrmend_c11::SyntaxToken = token;
                !token.kind().is_trivia() || node.kind() == SyntaxKind::InactiveBranch
            }
            end => end.is_some(),
        };
        assert!(
            ends.iter().all(is_solid),
            "{node:?} is empty, or has trivia at an end, in\n{text}"
        );
    }
    let diagnostics = parse.diagnostics();
    assert!(diagnostics.is_sorted_by_key(|it| it.range.start()));
    let mut edits: Vec<_> =
        diagnostics.iter().flat_map(|it| &it.repair.edits).map(|it| it.range).collect();
    edits.sort_by_key(|range| (range.start(), range.end()));
    assert!(
        edits.windows(2).all(|pair| pair[0].end() <= pair[1].start()),
        "edits overlap in\n{text}"
    );
    if diagnostics.is_empty() {
        let is_repair = |it: &lrmend_c11::SyntaxElement| {
            it.kind() == SyntaxKind::Error || it.text_range().is_empty()
        };
        assert!(
            !root.descendants_with_tokens().skip(1).any(|it| is_repair(&it)),
            "a silent repair in\n{text}"
        );
    }
    assert_eq!(
        lrmend::check(c, text, &Options::default()),
        diagnostics,
        "checking agrees with parsing"
    );
    assert!(
        *Document::new(c.clone(), text.to_owned(), Options::default()).parse() == parse,
        "a document agrees"
    );
    parse
}

/// The repaired text, which must have no error.
pub fn repaired(c: &C, text: &str) -> String {
    let fixed = lrmend::apply_repairs(text, checked(c, text).diagnostics());
    let messages: Vec<String> =
        checked(c, &fixed).diagnostics().iter().map(|it| it.message.clone()).collect();
    assert!(messages.is_empty(), "{messages:?} after repairing\n{text}\nas\n{fixed}");
    fixed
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
