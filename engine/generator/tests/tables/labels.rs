//! Labels in a table.

use lrmend::raw::TableData;
use lrmend::{LoadError, Table};
use lrmend_gen::Grammar;

const GRAMMAR: &str = include_str!("version-3.lrm");
const SAVED: &[u8] = include_bytes!("version-3.table");

/// Each label of the root, with the texts of the children that carry it.
fn labelled(table: &Table, text: &str) -> String {
    let parse = lrmend::parse(table, text);
    let (kind, children) = (parse.green().kind(), parse.green().children().collect::<Vec<_>>());
    let show = |label| {
        let found = table.labelled(kind, children.iter().map(|child| child.kind()), label);
        let texts: Vec<_> = found.iter().map(|&at| children[at].to_string()).collect();
        format!("{label}:{}", texts.join("+"))
    };
    table.labels(kind).map(show).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_saved_table_tells_children_of_one_kind_apart_by_their_place() {
    let table = Table::from_bytes(SAVED).unwrap();
    assert_eq!(labelled(&table, "for (a; b; c, d) {}"), "init:a test:b steps:c+d body:{}");
    assert_eq!(labelled(&table, "for (; b;) {}"), "init: test:b steps: body:{}");
    assert_eq!(labelled(&table, "for (a; b; c @) {}"), "init:a test:b steps:c body:{}");
}

#[test]
fn labels_are_saved_in_the_third_version_and_only_on_request() {
    let grammar = Grammar::parse(GRAMMAR).unwrap();
    assert!(grammar.labelled_table().unwrap().to_bytes() == SAVED);
    assert_eq!(SAVED[8], 3);

    let plain = grammar.table().unwrap();
    assert!(!plain.has_labels());
    assert_eq!(labelled(&plain, "for (a;;) {}"), "");
}

#[test]
fn saved_labels_are_checked() {
    let rejects = |change: fn(&mut TableData)| {
        let mut data = Table::from_bytes(SAVED).unwrap().raw().clone();
        change(&mut data);
        let error = Table::from_bytes(&Table::from_raw(data).to_bytes()).unwrap_err();
        assert_eq!(error, LoadError::Damaged("labels"));
    };
    rejects(|data| data.labels.truncate(1));
    rejects(|data| data.labels[1].edges.clear());
    rejects(|data| data.labels[1].edges[0][0].to = 99);
}
