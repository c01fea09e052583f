//! The comments that belong to a node.

use lrmend::{TextRange, TextSize, parse};

use crate::javascript;

/// Those of the first `x` in the text.
fn comments(text: &str) -> String {
    let range = TextRange::at(TextSize::new(text.find('x').unwrap() as u32), 1.into());
    let found = lrmend_query::comments(javascript(), &parse(javascript(), text), range);
    let shown = |all: &[TextRange]| all.iter().map(|&it| &text[it]).collect::<Vec<_>>().join(" ");
    format!("{} | {}", shown(&found.before), shown(&found.after))
}

#[test]
fn those_before_reach_up_to_an_empty_line() {
    assert_eq!(comments("//a\n\n//b\n//c\nx"), "//b //c | ");
    assert_eq!(comments("//a\r\n\r\n//b\r\n/*c*/ x"), "//b /*c*/ | ");
    assert_eq!(comments("//a\n\nx"), " | ");
}

#[test]
fn one_that_ends_a_line_of_code_is_left_to_that() {
    assert_eq!(comments("y; //a\n//b\nx"), "//b | ");
    assert_eq!(comments("f(y, /*a*/ x)"), "/*a*/ | ");
}

#[test]
fn those_after_are_on_the_same_line() {
    assert_eq!(comments("x; /*a*/ //b\n//c\ny"), " | /*a*/ //b");
    assert_eq!(comments("f(x /*a*/, /*b*/ y)"), " | /*a*/");
    assert_eq!(comments("x + y //a"), " | ");
}

#[test]
fn a_range_outside_the_text_has_none() {
    let range = TextRange::new(5.into(), 9.into());
    let found = lrmend_query::comments(javascript(), &parse(javascript(), "//a"), range);
    assert_eq!(found, lrmend_query::Comments::default());
}
