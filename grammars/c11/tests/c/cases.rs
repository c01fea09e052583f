//! Checks that run over a list of inputs, and give one snapshot for all of them.

use lrmend_c11::{C, SyntaxKind, SyntaxNode};

use crate::support::{checked, errors, outline, repaired};

/// The root of a text that must have no error.
#[track_caller]
pub fn valid(c: &C, text: &str) -> SyntaxNode {
    assert_eq!(errors(c, text), "", "in\n{text}");
    checked(c, text).syntax()
}

/// The outlines of texts that must have no error.
#[track_caller]
pub fn trees(c: &C, texts: &[&str]) -> String {
    let mut lines = String::new();
    for text in texts {
        valid(c, text);
        lines += &outline(&checked(c, text));
    }
    lines
}

/// A line for each valid text, with those of its nodes whose kinds are `wanted`.
#[track_caller]
pub fn nodes(c: &C, wanted: impl Fn(SyntaxKind) -> bool, texts: &[&str]) -> String {
    let mut lines = String::new();
    for text in texts {
        let found = valid(c, text).descendants().filter(|node| wanted(node.kind()));
        let shown: Vec<String> = found.map(|node| show(&node)).collect();
        lines += &(if shown.is_empty() { "none".to_owned() } else { shown.join(" ") } + "\n");
    }
    lines
}

pub fn show(node: &SyntaxNode) -> String {
    let text = node.to_string();
    format!("{:?}⟨{}⟩", node.kind(), text.split_whitespace().collect::<Vec<_>>().join(" "))
}

/// The errors of texts that each have one slip, written `«typed→meant»`. Each must give one error,
/// whose repair restores what was meant.
#[track_caller]
pub fn slips(c: &C, texts: &[&str]) -> String {
    let mut lines = String::new();
    for text in texts {
        let (typed, meant) = typed_and_meant(text);
        let found = errors(c, &typed);
        assert_eq!(found.lines().count(), 1, "{found}in\n{typed}");
        assert_eq!(tokens(c, &repaired(c, &typed)), tokens(c, &meant), "{found}in\n{typed}");
        lines += &found;
    }
    lines
}

/// The errors of texts that each have one, where no single repair is the right one.
#[track_caller]
pub fn rejected(c: &C, texts: &[&str]) -> String {
    let mut lines = String::new();
    for text in texts {
        let found = errors(c, text);
        assert_eq!(found.lines().count(), 1, "{found}in\n{text}");
        repaired(c, text);
        lines += &found;
    }
    lines
}

/// A function with these lines, indented, as its body.
pub fn function(body: &str) -> String {
    let lines: String = body.lines().map(|line| format!("    {line}\n")).collect();
    format!("int f(int x, int y, struct s *p)\n{{\n{lines}}}\n")
}

/// Runs one of the checks on function bodies.
#[track_caller]
pub fn in_functions(check: impl Fn(&C, &[&str]) -> String, c: &C, bodies: &[&str]) -> String {
    let texts: Vec<String> = bodies.iter().map(|body| function(body)).collect();
    check(c, &texts.iter().map(String::as_str).collect::<Vec<_>>())
}

pub fn typed_and_meant(mut text: &str) -> (String, String) {
    let (mut typed, mut meant) = (String::new(), String::new());
    while let Some((same, rest)) = text.split_once('«') {
        let (slip, after) = rest.split_once('»').unwrap();
        let (wrong, right) = slip.split_once('→').unwrap();
        typed.extend([same, wrong]);
        meant.extend([same, right]);
        text = after;
    }
    (typed + text, meant + text)
}

fn tokens(c: &C, text: &str) -> Vec<String> {
    let root: SyntaxNode = lrmend::parse(c, text).syntax();
    let tokens = root.descendants_with_tokens().filter_map(|it| it.into_token());
    tokens.filter(|it| it.kind() != SyntaxKind::Whitespace).map(|it| it.to_string()).collect()
}
