//! Queries capture what they do in tree-sitter, and code patterns need nothing but the grammar.

use std::collections::BTreeSet;

use lrmend::Language;
use lrmend_query::{Query, Rewrite, comments};
use lrmend_tree_sitter::{Grammar, LanguageFn};
use tree_sitter::StreamingIterator;

use crate::{GO, GO_TEXT, RUBY, RUBY_TEXT};

fn assert_same_captures(grammar: &Grammar, language: LanguageFn, query: &str, text: &str) {
    let (parse, ours) = (lrmend::parse(grammar, text), Query::new(grammar.table(), query).unwrap());
    let captures = ours.matches(&parse).unwrap().into_iter().flat_map(|it| it.captures);
    let found: BTreeSet<_> = captures.map(|it| (it.name, it.range.start().into())).collect();

    let mut parser = tree_sitter::Parser::new();
    parser.set_language(&language.into()).unwrap();
    let tree = parser.parse(text, None).unwrap();
    let theirs = tree_sitter::Query::new(&language.into(), query).unwrap();
    let (mut cursor, mut expected) = (tree_sitter::QueryCursor::new(), BTreeSet::new());
    cursor.matches(&theirs, tree.root_node(), text.as_bytes()).for_each(|found| {
        let name = |index: u32| theirs.capture_names()[index as usize];
        expected.extend(found.captures().iter().map(|it| (name(it.index), it.node.start_byte())));
    });
    assert!(!expected.is_empty());
    assert_eq!(found, expected);
}

#[test]
fn a_grammars_own_queries_capture_the_same() {
    for query in [tree_sitter_go::HIGHLIGHTS_QUERY, tree_sitter_go::TAGS_QUERY] {
        assert_same_captures(&GO, tree_sitter_go::LANGUAGE, query, GO_TEXT);
    }
    for query in [tree_sitter_ruby::HIGHLIGHTS_QUERY, tree_sitter_ruby::TAGS_QUERY] {
        assert_same_captures(&RUBY, tree_sitter_ruby::LANGUAGE, query, RUBY_TEXT);
    }
}

#[test]
fn a_rewrite_gets_parentheses_and_keeps_comments() {
    let rewritten = |grammar: &Grammar, text| {
        Rewrite::new(grammar, "twice($A)", "$A * 2").unwrap().apply(grammar, text).unwrap().text
    };
    assert_eq!(rewritten(&GO, "var x = twice(a /* b */ + c)\n"), "var x = (a /* b */ + c) * 2\n");
    assert_eq!(rewritten(&RUBY, "x / twice(a) # b\n"), "x / (a * 2) # b\n");
}

#[test]
fn a_function_has_the_comment_above_it() {
    let text = "package a // One.\n// Two.\nfunc f() {}\n";
    let (parse, query) = (lrmend::parse(&*GO, text), "(function_declaration)");
    let range = Query::new(GO.table(), query).unwrap().matches(&parse).unwrap()[0].range;
    let before = comments(GO.table(), &parse, range).before;
    assert_eq!(before.iter().map(|&it| &text[it]).collect::<Vec<_>>(), ["// Two."]);
}
