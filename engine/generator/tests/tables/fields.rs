//! Fields and supertypes in a table.

use lrmend::Table;
use lrmend::rowan::SyntaxKind;

use crate::table;

/// Each field of the root, with the texts of the children that are in it.
fn fields(table: &Table, text: &str) -> String {
    let parse = lrmend::parse(table, text);
    let (kind, children) = (parse.green().kind(), parse.green().children().collect::<Vec<_>>());
    let show = |label| {
        let found = table.labelled(kind, children.iter().map(|child| child.kind()), label);
        let texts: Vec<_> = found.iter().map(|&at| children[at].to_string()).collect();
        format!("{label}:{}", texts.join("+"))
    };
    table.labels(kind).map(show).collect::<Vec<_>>().join(" ")
}

fn with_names(rules: &str) -> Table {
    table(&format!(r"token Name = /[a-z]+/; trivia Space = /\s+/; {rules}"))
}

#[test]
fn children_of_one_kind_are_told_apart_by_their_place() {
    let saved = Table::from_bytes(include_bytes!("version-3.table")).unwrap();
    for table in [saved, table(include_str!("version-3.lrm"))] {
        assert_eq!(fields(&table, "for (a; b; c, d) {}"), "init:a test:b steps:c+d body:{}");
        assert_eq!(fields(&table, "for (; b;) {}"), "init: test:b steps: body:{}");
        assert_eq!(fields(&table, "for (a; b; c @) {}"), "init:a test:b steps:c body:{}");
    }
}

#[test]
fn a_shared_repetition_has_the_labels_of_each_use() {
    let table = Table::from_bytes(include_bytes!("version-4.table")).unwrap();
    assert_eq!(fields(&table, "move a, b to c, d, e ! & (.)"), "from:a+b to:c+d+e how:!+.");
}

#[test]
fn a_shared_instance_has_the_labels_of_each_list_of_arguments() {
    let table = with_names(
        "start S = list<(a:Name)> ';' list<(b:Name)> ';' c:list<Name>; list<X> = X | X ',' list<X>;",
    );
    assert_eq!(table.raw().rules.iter().filter(|it| it.name.starts_with("list")).count(), 1);
    assert_eq!(fields(&table, "p, q; r, s; t, u"), "a:p+q b:r+s c:t+u");
}

#[test]
fn a_label_passes_over_punctuation_only_beside_something_else() {
    let table = with_names(
        "start S = op:('<' '=') pair:two<Name, sign> marks:two<'!', sign>;
        two<X, S> = X S X; sign = '+' | '-' sign;",
    );
    assert_eq!(fields(&table, "<= a -+ b ! + !"), "op:<+= pair:a+b marks:!+++!");
}

#[test]
fn a_written_label_replaces_the_implied_one_of_its_name() {
    let table = with_names("start S = Name Name* named Other; named = '=' name:Name; Other = '!';");
    assert_eq!(fields(&table, "a b = c !"), "name:c other:!");
}

#[test]
fn a_child_is_in_every_field_around_it() {
    let table = with_names("start S = outer:(Name inner:Name) Name;");
    let parse = lrmend::parse(&table, "a b c");
    let (root, mut finder) = (parse.green(), table.field_finder());
    let found = finder.find(root.kind(), root.children().map(|child| child.kind()));
    let names = found.iter().map(|it| it.iter().map(|&it| table.field_name(it)).collect());
    let expected: [&[&str]; 5] = [&["outer"], &[], &["inner", "outer"], &[], &["name"]];
    assert_eq!(names.collect::<Vec<Vec<_>>>(), expected);
    assert!(finder.find(SyntaxKind(999), [root.kind()].into_iter())[0].is_empty());
}

#[test]
fn in_a_folded_rule_a_field_may_depend_on_what_follows() {
    let options = |label| (0..16).map(move |n| format!("({label}{n}:Name '{n}')? "));
    let table = with_names(&format!("start S = {} ';';", options("a").collect::<String>()));
    assert!(table.raw().rules.iter().any(|rule| rule.name.starts_with("S…")));
    let found = fields(&table, "x 3 y 4 z 15;");
    let found: Vec<_> = found.split(' ').filter(|it| !it.ends_with(':')).collect();
    assert_eq!(found, ["a3:x", "a4:y", "a15:z"]);
}

#[test]
fn folded_alternatives_that_differ_in_their_labels_share_their_rules() {
    let options = |label| (0..16).map(|n| format!("('{n}' {label}:Name)? ")).collect::<String>();
    let table = with_names(&format!("start S = ({}) '!' | ({}) '?';", options("a"), options("b")));
    assert_eq!(fields(&table, "1 x 9 y !"), "a:x+y b:");
    assert_eq!(fields(&table, "1 x 9 y ?"), "a: b:x+y");
}

#[test]
fn labels_that_nest_in_very_many_ways_are_followed_near_the_top() {
    let rules: String =
        (0..30).map(|n| format!("r{n} = 'a' l{n}:r{0} | 'b' r{0} | Name;", n + 1)).collect();
    let table = with_names(&format!("start S = r0; {rules} r30 = Name;"));
    assert!(fields(&table, "a b a x").starts_with("l0:x l1: l2:x l3: "));
}

#[test]
fn a_supertype_stands_for_the_kinds_that_it_can_give() {
    let table = with_names(
        "start S = Outer; choice Outer = Inner | other; choice Inner = A | B; choice Unused = A;
        other = Name | '(' C ')'; A = '1'; B = '2'; C = '3';",
    );
    let kinds = |name| {
        let kinds = table.supertype_kinds(name)?.iter();
        Some(kinds.map(|&kind| table.kind_name(kind)).collect::<Vec<_>>().join(" "))
    };
    assert_eq!(table.supertypes().collect::<Vec<_>>(), ["Outer", "Inner", "Unused"]);
    let found = ["Outer", "Inner", "Unused", "A"].map(kinds);
    assert_eq!(found, [Some("Name A B C".into()), Some("A B".into()), Some("".into()), None]);
}
