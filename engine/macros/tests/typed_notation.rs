//! Typed trees and actions for folded options, layout tokens, soft keywords and shared rules.

use std::convert::Infallible;

use lrmend::actions::{Fallible, Ignore};

mod items {
    lrmend_macros::grammar!(
        r#"
        token Name = /[A-Z]+/;
        trivia Space = /\s+/;
        start Item = 'item' name:Name ('a' first:Name)? ('b' Name)? ('c' Name)? ('d' Name)?
            ('e' Name)? ('f' Name)? ('g' Name)? ('h' middle:Name)? ('i' Name)? ('j' Name)?
            ('k' Name)? ('l' Name)? ('m' Name)? ('n' Name)? ('o' Name)? ('p' last:Name)? ';';
        "#,
        actions
    );
}

mod blocks {
    lrmend_macros::grammar!(
        r#"
        token Name = /[a-z]+/;
        token Newline;
        token Indent;
        token Dedent;
        trivia Space = /\s+/;
        lexer { soft 'group' as Name; }
        layout { newline Newline; indent Indent Dedent; }
        start File = lines:Line*;
        choice Line = Leaf | Group;
        Leaf = Name Newline;
        Group = 'group' Name Newline Indent lines:Line+ Dedent;
        "#,
        actions
    );
}

mod shared {
    lrmend_macros::grammar!(
        r#"
        token Name = /[a-z]+/;
        trivia Space = /\s+/;
        start File = ('+' (',' more:Name)+ | '-' (',' less:Name)+) ';' all:list<Name>?
            (';' Name)* '.' (x_first '!' | y_first '?');
        list<X> = X | list<X> ',' X | list<X> joiner X;
        joiner = '&' | '&' joiner;
        x_first = x:Name y:Name;
        y_first = y:Name x:Name;
        "#,
        actions
    );
}

struct Keep;

impl Fallible for Keep {
    type Error = Infallible;
}

impl items::actions::Types for Keep {
    type Name = items::actions::Lexeme;
    type Item = items::actions::Item<Self>;
}

impl blocks::actions::Types for Keep {
    type Name = Ignore;
    type Line = Box<blocks::actions::Line<Self>>;
    type File = blocks::actions::File<Self>;
}

impl shared::actions::Types for Keep {
    type Name = shared::actions::Lexeme;
    type File = shared::actions::File<Self>;
}

#[test]
fn a_shared_rule_has_the_labels_of_each_use() {
    let fields = |text: &str| {
        let file = shared::actions::File::parse(text, &mut Keep).value.unwrap();
        let lists = [file.more, file.less, file.all, file.name, vec![file.x], vec![file.y]];
        lists.map(|list| list.into_iter().flatten().map(|it| it.text).collect::<String>())
    };
    assert_eq!(fields("+ ,a ,b; c, d && e; f; g. h i!"), ["ab", "", "cde", "fg", "h", "i"]);
    assert_eq!(fields(&format!("+ ,a; c{}. h i!", " &c".repeat(50_000)))[2].len(), 50_001);
    assert_eq!(fields("- ,a ,b; . h i?"), ["", "ab", "", "", "i", "h"]);
}

#[test]
fn folded_options_keep_their_labels() {
    let text = "item X c C h H p P;";
    let (item, errors) = items::ast::Item::parse(text);
    assert_eq!(errors, []);
    let texts = [item.first(), item.middle(), item.last()].map(|it| it.map(|it| it.to_string()));
    assert_eq!(texts, [None, Some("H".into()), Some("P".into())]);

    let item = items::actions::Item::parse(text, &mut Keep).value.unwrap();
    assert_eq!([item.first, item.middle, item.last].map(|it| it.map(|it| it.text)), texts);
}

#[test]
fn layout_tokens_are_in_no_field() {
    let text = "group a\n  b\n  group\nc\n";
    let (file, errors) = blocks::ast::File::parse(text);
    assert_eq!(errors, []);
    let Some(blocks::ast::Line::Group(group)) = file.lines().next() else { panic!() };
    assert_eq!((group.name().unwrap().text(), group.lines().count()), ("a", 2));

    let file = blocks::actions::File::parse(text, &mut Keep).value.unwrap();
    assert_eq!(
        format!("{:?}", file.lines),
        "[Group { name: Some(Ignore), lines: [Leaf { name: Some(Ignore) }, \
         Leaf { name: Some(Ignore) }] }, Leaf { name: Some(Ignore) }]"
    );
}
