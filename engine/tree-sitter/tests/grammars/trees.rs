//! The tree of valid text is tree-sitter's.

use std::collections::BTreeSet;

use lrmend::rowan::cursor::SyntaxNode;
use lrmend::{Language, Naming};
use lrmend_testkit::{cases, damaged, pieces_of};
use lrmend_tree_sitter::{Grammar, LanguageFn};

use crate::{GO, GO_TEXT, RUBY, RUBY_TEXT};

/// A kind, its range with no blanks at the ends, and its field.
type Entry = (String, usize, usize, Option<String>);

fn entry(
    text: &str,
    kind: &str,
    range: std::ops::Range<usize>,
    field: Option<&str>,
) -> Option<Entry> {
    let start = range.end - text[range.clone()].trim_start().len();
    let end = range.start + text[range].trim_end().len();
    (start < end).then(|| (kind.to_owned(), start, end, field.map(str::to_owned)))
}

/// `None` if the text has an error.
fn theirs(language: LanguageFn, text: &str) -> Option<BTreeSet<Entry>> {
    let mut parser = tree_sitter::Parser::new();
    parser.set_language(&language.into()).unwrap();
    let tree = parser.parse(text, None).filter(|it| !it.root_node().has_error())?;
    let (mut entries, mut pending) = (BTreeSet::new(), vec![tree.root_node()]);
    while let Some(node) = pending.pop() {
        for (nth, child) in (0..).zip(node.children(&mut node.walk())) {
            entries.extend(entry(
                text,
                child.kind(),
                child.byte_range(),
                node.field_name_for_child(nth),
            ));
            pending.push(child);
        }
    }
    Some(entries)
}

fn ours(grammar: &Grammar, text: &str) -> Option<BTreeSet<Entry>> {
    let (parse, table) = (lrmend::parse(grammar, text), grammar.table());
    let (mut entries, mut finder) = (BTreeSet::new(), table.field_finder());
    for node in SyntaxNode::new_root(parse.green().clone()).descendants() {
        let fields = finder.find(node.kind(), node.children_with_tokens().map(|it| it.kind()));
        for (child, fields) in node.children_with_tokens().zip(fields) {
            let (kind, field) =
                (table.kind_name(child.kind()), fields.first().map(|&it| table.field_name(it)));
            let is_shown = table.naming(child.kind()) != Naming::Hidden;
            entries
                .extend(entry(text, kind, child.text_range().into(), field).filter(|_| is_shown));
        }
    }
    parse.diagnostics().is_empty().then_some(entries)
}

fn assert_same(grammar: &Grammar, language: LanguageFn, text: &str) {
    match (ours(grammar, text), theirs(language, text)) {
        (Some(ours), Some(theirs)) => {
            let differences: Vec<_> = ours.symmetric_difference(&theirs).collect();
            assert!(differences.is_empty(), "{differences:?} in\n{text}");
        }
        (ours, theirs) => assert_eq!(ours.is_some(), theirs.is_some(), "the verdicts on\n{text}"),
    }
}

#[test]
fn kinds_aliases_and_fields_are_the_grammars_own() {
    assert!(ours(&GO, GO_TEXT).is_some_and(|it| it.len() > 300));
    assert!(ours(&RUBY, RUBY_TEXT).is_some_and(|it| it.len() > 200));
    assert_same(&GO, tree_sitter_go::LANGUAGE, GO_TEXT);
    assert_same(&RUBY, tree_sitter_ruby::LANGUAGE, RUBY_TEXT);
}

#[test]
fn an_edited_text_gets_the_same_verdict_and_tree() {
    for mut choices in cases(60) {
        let choices = &mut choices;
        assert_same(
            &GO,
            tree_sitter_go::LANGUAGE,
            &damaged(GO_TEXT, 1, &pieces_of(GO_TEXT), choices),
        );
        assert_same(
            &RUBY,
            tree_sitter_ruby::LANGUAGE,
            &damaged(RUBY_TEXT, 1, &pieces_of(RUBY_TEXT), choices),
        );
    }
}

#[test]
fn a_text_as_people_save_it_is_valid() {
    for (grammar, text) in [(&GO, GO_TEXT), (&RUBY, RUBY_TEXT)] {
        for saved in
            [format!("\u{feff}{text}"), text.replace('\n', "\r\n"), text.trim_end().to_owned()]
        {
            let parse = lrmend::parse(&**grammar, &saved);
            assert_eq!((parse.diagnostics(), parse.green().to_string()), (&[][..], saved));
        }
    }
}

#[test]
fn supertypes_have_their_kinds() {
    let table = GO.table();
    let kinds = table.supertype_kinds("_expression").unwrap();
    let names: Vec<&str> = kinds.iter().map(|&it| table.kind_name(it)).collect();
    assert!(names.contains(&"call_expression") && names.contains(&"identifier"));
    assert!(!names.contains(&"block"));
}
