//! The repairs give text with no error.

use lrmend_testkit::{cases, damaged, garbage, repaired};

use crate::languages::{self, JSON, LUA};

#[test]
fn damaged_text_is_repaired() {
    for sample in languages::all() {
        for mut choices in cases(40) {
            let (text, slips) = (sample.text(100, &mut choices), 1 + choices.below(3));
            repaired(&sample.table, &damaged(&text, slips, sample.pieces, &mut choices));
        }
    }
}

#[test]
fn garbage_is_repaired() {
    for sample in languages::all() {
        for mut choices in cases(15) {
            repaired(&sample.table, &garbage(choices.below(30), sample.pieces, &mut choices));
        }
    }
}

#[test]
fn a_line_break_in_a_string_is_one_error() {
    for text in ["[\"a\nb\", 1]", "[\"a\r\nb\", 1]"] {
        let errors = lrmend::parse(&JSON.table, text).diagnostics().to_vec();
        assert_eq!(Vec::from_iter(errors.iter().map(|it| &it.message)), ["line break in string"]);
        assert_eq!(repaired(&JSON.table, text), r#"["a\nb", 1]"#);
    }
    assert_eq!(repaired(&JSON.table, "[\"a,\n \"b]"), "[\"a\",\n \"b\"]");
}

#[test]
fn a_long_comment_is_closed_whatever_it_ends_in() {
    let parse = lrmend::parse(&LUA.table, "--[[ open");
    assert_eq!(parse.diagnostics()[0].message, "unterminated comment");
    assert_eq!(repaired(&LUA.table, "--[[ a ]"), "--[[ a ] ]]");
}

#[test]
fn neighbouring_repairs_keep_their_order_and_their_distance() {
    for text in ["[\\\"", "[\"\"\"", "\"\n\""] {
        repaired(&JSON.table, text);
    }
    for text in ["while n s\"", "\"\\", "]] end\n,\n'\n)\"", "=]\n'\n]]["] {
        repaired(&LUA.table, text);
    }
}

#[test]
fn an_invented_keyword_is_sure_only_if_no_other_would_do() {
    let grammar = r"
        token Name = /[a-z]+/;
        trivia Space = /\s+/;
        start File = Alias*;
        Alias = type Name 'as' Name ';';
        type = 'int' | 'char';
    ";
    let table = lrmend_gen::table(grammar).unwrap();
    let sound = "int a as c;\nchar d as f;\n".repeat(40);
    let text = [&sound, "b as d;\n", &sound, "int c e;\n", &sound].concat();
    let errors = lrmend::check(&table, &text);
    let repairs = errors.iter().map(|it| (it.repair.description.as_str(), it.repair.is_sure));
    assert_eq!(Vec::from_iter(repairs), [("insert `int`", false), ("insert `as`", true)]);
}
