//! Lost, extra and wrong braces, which only layout can place.

use lrmend_c11::C;

use crate::cases::{rejected, slips, typed_and_meant, valid};

/// With the opening braces at the ends of their lines, and no indentation.
const PROGRAM: &str = "\
int total(int *items, int count) {
int sum = 0;
while (count > 0) {
count--;
if (items[count] > 0) {
sum += items[count];
items[count] = 0;
}
note(sum);
}
return sum;
}
int twice(int value) {
note(value);
return value * 2;
}";

/// How many levels deeper than its header each part of a block stands.
struct Style {
    /// `None` if it is on the header's line.
    opener: Option<usize>,
    body: usize,
    closer: usize,
}

const KERNIGHAN_RITCHIE: Style = Style { opener: None, body: 1, closer: 0 };
const ALLMAN: Style = Style { opener: Some(0), body: 1, closer: 0 };
const GNU: Style = Style { opener: Some(1), body: 2, closer: 1 };
const WHITESMITHS: Style = Style { opener: Some(1), body: 1, closer: 1 };
const RATLIFF: Style = Style { opener: None, body: 1, closer: 1 };

fn laid_out(style: &Style, unit: &str) -> String {
    let (mut text, mut depth) = (String::new(), 0);
    for line in PROGRAM.lines() {
        // GNU style keeps a function's braces in the margin.
        let is_function = depth == usize::from(line == "}");
        let own = if is_function && style.body == 2 { &ALLMAN } else { style };
        let level = |depth: usize| if depth == 0 { 0 } else { 1 + (depth - 1) * style.body };
        let mut put = |level: usize, line: &str| text += &format!("{}{line}\n", unit.repeat(level));
        match (line.strip_suffix(" {"), own.opener) {
            (Some(header), Some(opener)) => {
                put(level(depth), header);
                put(level(depth) + opener, "{");
            }
            _ if line == "}" => put(level(depth - 1) + own.closer, line),
            _ => put(level(depth), line),
        }
        depth = depth + line.matches('{').count() - line.matches('}').count();
    }
    text
}

/// The text with one slip, for each brace and each way to get it wrong.
fn damaged(text: &str) -> Vec<String> {
    let mut texts = Vec::new();
    for (at, brace) in text.match_indices(['{', '}']) {
        let wrong: &[&str] = if brace == "{" { &["", "("] } else { &["", "}}", ")"] };
        texts.extend(
            wrong
                .iter()
                .map(|typed| format!("{}«{typed}→{brace}»{}", &text[..at], &text[at + 1..])),
        );
    }
    texts
}

#[track_caller]
fn check(style: &Style) {
    for unit in ["\t", "   "] {
        for text in damaged(&laid_out(style, unit)) {
            slips(&C::new(), &[&text]);
        }
    }
}

#[test]
fn kernighan_and_ritchie_style() {
    check(&KERNIGHAN_RITCHIE);
}

#[test]
fn allman_style() {
    check(&ALLMAN);
}

#[test]
fn gnu_style() {
    check(&GNU);
}

#[test]
fn whitesmiths_style() {
    check(&WHITESMITHS);
}

#[test]
fn ratliff_style() {
    check(&RATLIFF);
}

#[test]
fn with_no_indentation_a_slip_is_still_one_error() {
    for style in [KERNIGHAN_RITCHIE, ALLMAN] {
        for text in damaged(&laid_out(&style, "")).iter().filter(|it| !it.contains("«→{»")) {
            rejected(&C::new(), &[&typed_and_meant(text).0]);
        }
    }
}

#[test]
fn misleading_indentation_is_no_error() {
    let lines = PROGRAM.lines().enumerate();
    let text: String =
        lines.map(|(nth, line)| format!("{}{line}\n", " ".repeat(nth * 5 % 9))).collect();
    valid(&C::new(), &text);
}

#[test]
fn a_later_repair_follows_a_brace_that_was_put_on_a_vacant_line() {
    let text = "int f(void) {\n  ;\n  typedef enum a {\n    a = a ,\n  \n  ;\n}\n;\n}\n";
    let (c, mut options) = (lrmend_c11::C::strict(), lrmend::Options::default());
    for steps in [10, 30, 60, 100, 150] {
        options.repair_steps = steps;
        let fixed = lrmend::apply_repairs(text, &lrmend::check_with(&c, text, &options));
        assert_eq!(lrmend::check(&c, &fixed), [], "{fixed}");
    }
}
