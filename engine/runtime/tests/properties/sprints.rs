//! A whole text is first taken to be valid, and parsed with no record for repairs. A `Document`
//! always keeps that record, so it tells what the result has to be.

use lrmend::{Document, Options, Table};
use lrmend_testkit::{cases, damaged, recipes};

use crate::languages::{self, JAVASCRIPT, JSON, PYTHON};

/// Returns how many errors and findings the text has.
fn compared(table: &Table, text: &str) -> (usize, usize) {
    let document = Document::new(table.clone(), text);
    let (parse, expected) = (lrmend::parse(table, text), document.parse());
    assert!(parse == *expected, "{text}");
    let checked = lrmend::check_with_findings(table, text, &Options::default());
    assert_eq!(checked.diagnostics, parse.diagnostics(), "{text}");
    assert_eq!(checked.findings, parse.findings(), "{text}");
    (parse.diagnostics().len(), parse.findings().len())
}

#[test]
fn a_sprint_gives_the_ordinary_result() {
    for sample in languages::all() {
        for (mut choices, length) in cases(8).zip([20_000].into_iter().chain([200; 7])) {
            let text = sample.text(length, &mut choices);
            assert_eq!(compared(&sample.table, &text).0, 0);
            let (sound, tail) = text.split_at(text.floor_char_boundary(text.len() * 9 / 10));
            compared(
                &sample.table,
                &(sound.to_owned() + &damaged(tail, 1, sample.pieces, &mut choices)),
            );
        }
    }
    for (grammar, examples) in recipes() {
        let table = lrmend_gen::table(grammar).unwrap();
        examples.iter().for_each(|text| _ = compared(&table, text));
    }
}

#[test]
fn findings_are_the_same_wherever_the_window_slides() {
    let python = "def f(a, b):\n    for c, d in a:\n        break\n    x = a, \\\n b\n    return x\nreturn\n";
    assert_eq!(compared(&PYTHON, &python.repeat(300)), (0, 300));
    let script =
        "let a = async (b) => { await b\n return /c/ }\nget = a.if ? [a, b] : {a}\nbreak\n";
    assert_eq!(compared(&JAVASCRIPT, &script.repeat(300)), (0, 300));
}

#[test]
fn a_stack_may_outgrow_the_sprint_and_come_back() {
    for depth in [120, 254, 255, 256, 257, 600] {
        let nested = format!("{}1{},", "[".repeat(depth), "]".repeat(depth));
        let text = format!("[{}{}2]", nested.repeat(5), "3,".repeat(3000));
        assert_eq!(compared(&JSON.table, &text), (0, 0));
        let chain = format!("if (a) b\n{}c\n", "else if (a) b\n".repeat(depth / 4));
        assert_eq!(compared(&JAVASCRIPT, &chain), (0, 0));
    }
}

#[test]
fn an_empty_symbol_may_be_the_last_that_a_sprint_has_room_for() {
    for depth in 120..132 {
        let blocks = format!("{}a; b; c\n{}", "{ a;".repeat(depth), "}".repeat(depth));
        assert_eq!(compared(&JAVASCRIPT, &blocks), (0, 0));
        assert_eq!(compared(&JAVASCRIPT, &format!("if (a) {blocks}")), (0, 0));
    }
}

#[test]
fn long_chains_of_reductions_cost_repairs_the_same_with_no_tree() {
    let text = format!("{}x y ) ( ,;\n", "a = ".repeat(100)).repeat(12);
    assert_ne!(compared(&JAVASCRIPT, &text).0, 0);
}
