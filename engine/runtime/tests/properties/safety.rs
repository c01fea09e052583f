//! A repair never harms a text: it loses none of it, and is a guess wherever there is cause for doubt.

use lrmend::{Diagnostic, DiagnosticKind, Document, Options, Table, apply_repairs};
use lrmend_testkit::{checked, edit, edited};

use crate::languages::{JAVASCRIPT, JSON, LUA, PYTHON};

fn errors(table: &Table, text: &str) -> Vec<Diagnostic> {
    checked(table, text, &Options::default()).diagnostics().to_vec()
}

fn sureness(table: &Table, text: &str) -> Vec<bool> {
    errors(table, text).iter().map(|it| it.repair.is_sure).collect()
}

fn kinds(table: &Table, text: &str) -> Vec<DiagnosticKind> {
    errors(table, text).iter().map(|it| it.kind).collect()
}

fn words(text: &str) -> Vec<String> {
    let words = text.split(|it: char| !it.is_alphanumeric()).filter(|it| !it.is_empty());
    words.map(str::to_lowercase).collect()
}

const LOST_COLON: &str = "if a == b\n    f()\n";
const PADDING: &str = "x = 1\ny = 2\nz = 3\n";

#[test]
fn a_lone_guess_casts_doubt_only_on_its_line() {
    let text = "{\"a\": ,\n\"b\": 1,\n\"c\": 2,\n\"d\": 3,\n\"e\": 4,\n\"f\": 5,\n\"g\": 6,\n\"h\" 7,\n\"i\": 8}";
    assert_eq!(sureness(&JSON.table, text), [false, true]);
    assert_eq!(sureness(&JSON.table, &text.replace('\n', " ")), [false, false]);
}

#[test]
fn two_guesses_cast_doubt_on_every_repair() {
    let text = format!("{LOST_COLON}{PADDING}n = 1 +\nm = 2\nk = 3 *\nj = 4\n");
    assert_eq!(sureness(&PYTHON, &text), [false; 3]);
}

#[test]
fn a_guessed_bracket_casts_doubt_on_every_repair() {
    assert_eq!(sureness(&PYTHON, &format!("print a\n{PADDING}{LOST_COLON}")), [false; 2]);
}

#[test]
fn a_text_that_is_cut_off_is_closed_by_a_guess_that_drops_nothing() {
    for (table, text, closed) in [
        (&*PYTHON, "def f(a):\n    g(a", "def f(a):\n    g(a)"),
        (&*PYTHON, "x = [1, (", "x = [1, ()]"),
        (&*JAVASCRIPT, "function f() {\n  g(1);\n", "function f() {\n  g(1);\n}\n"),
        (&JSON.table, "{\"a\": [1,", "{\"a\": [1, \"\"]}"),
    ] {
        let errors = errors(table, text);
        let said: Vec<_> = errors.iter().map(|it| (it.kind, it.repair.is_sure)).collect();
        assert_eq!(said, [(DiagnosticKind::CutOff, false)], "{text}");
        assert_eq!(apply_repairs(text, &errors), closed);
    }
    assert_eq!(sureness(&PYTHON, "path = 'build/cache"), [false]);
    assert_eq!(sureness(&PYTHON, &format!("{LOST_COLON}{PADDING}g(a")), [false; 2]);
}

#[test]
fn another_dialects_tokens_get_no_sure_repair() {
    assert_eq!(sureness(&JAVASCRIPT, "let a = b\n  |> f;\nlet x;\n"), [false]);
    assert_eq!(sureness(&PYTHON, "f(a, 1L)\ng(b)\n"), [false]);
    let usual = "if a and L:\n    f(1 and L)\n".repeat(60);
    assert_eq!(sureness(&PYTHON, &format!("{usual}if 1L:\n    f()\n{usual}")), [false]);
}

#[test]
fn a_line_is_only_surely_moved_within_its_block() {
    assert_eq!(sureness(&PYTHON, "if a:\n    b = 1\n     c = 2\n    d = 3\ne = 4\n"), [true]);
    assert_eq!(sureness(&PYTHON, "def f():\nreturn 1\nx = 2\n"), [false]);
    assert_eq!(sureness(&PYTHON, "def f():\n    if a:\n        b()\n      c()\nx = 2\n"), [false]);
}

#[test]
fn no_value_is_dropped_or_replaced() {
    let users: Vec<String> =
        (0..60).map(|it| format!(r#"{{"id":{it},"name":"user {it}"}}"#)).collect();
    let minified = format!("[{}]", users.join(",")).replacen("user 3\"", "user 3", 1);
    for text in [
        &minified,
        "{\"best\": Infinity, \"worst\": -Infinity, \"n\": 3}",
        "{\n  a: 'x',\n  f: .5,\n  p: +1,\n}\n",
        "[{'id': 0, 'ok': True}, {'id': 1, 'ok': False}]",
    ] {
        assert_eq!(words(&apply_repairs(text, &errors(&JSON.table, text))), words(text));
    }
}

#[test]
fn text_that_can_only_be_skipped_has_no_edits() {
    let text = "{\"a\": 1}\nlet me know if you need more\n";
    let [error] = &errors(&JSON.table, text)[..] else { panic!() };
    assert_eq!((error.kind, &text[error.range]), (DiagnosticKind::Skipped, text[9..].trim_end()));
    assert_eq!(error.repair.edits, []);
}

#[test]
fn entities_of_html_are_named() {
    let text = "if (a &gt; 0 &amp;&amp; b) f();\n";
    let errors = errors(&JAVASCRIPT, text);
    let said: Vec<_> = errors.iter().map(|it| (&*it.message, it.repair.is_sure)).collect();
    assert_eq!(said, [("HTML entities in the code", false)]);
    assert_eq!(apply_repairs(text, &errors), "if (a > 0 && b) f();\n");
}

#[test]
fn dense_errors_are_one_error_and_the_parser_takes_up_the_code_after_them() {
    let code = "local function f(a, b)\n  return a + b\nend\n".repeat(100);
    let page = "<li class=\"item\"><a href=\"x\">Read more</a></li>\n".repeat(300);
    let text = format!("{code}{page}{code}x = = 1\n");
    assert_eq!(kinds(&LUA.table, &text), [DiagnosticKind::Dense, DiagnosticKind::Syntax]);
    let document = Document::new(LUA.table.clone(), &text);
    let dense = document.parse().diagnostics()[0].range;
    assert!(text[dense].len().abs_diff(page.len()) < 100, "{dense:?}");
    for at in [0, code.len() + 3000, text.len() - 20] {
        edited(&LUA.table, &document, &[edit(at..at, "\n")]);
    }
}

#[test]
fn many_clear_slips_are_not_dense() {
    let text = format!("[\n{}1\n]\n", "  {\"name\": \"a\" \"id\": 1},\n".repeat(60));
    assert_eq!(kinds(&JSON.table, &text), [DiagnosticKind::Syntax; 60]);
}

#[test]
fn a_trial_may_be_as_long_as_the_text() {
    let names: Vec<String> = (0..4000).map(|it| format!("a{it}: b{it} = 1")).collect();
    let text = format!("({{{}}} = x);\nf();\n", names.join(", "));
    assert_eq!(errors(&JAVASCRIPT, &text), []);
}

#[test]
fn an_error_after_a_trial_that_was_cut_short_names_the_limit() {
    let text = format!("x = {}1{};\n", "(a = ".repeat(400), ") => 1".repeat(400));
    let first = lrmend::check(&*JAVASCRIPT, &text).remove(0);
    assert!(first.message.ends_with("too ambiguous for the limit on forks"), "{first}");
    assert_eq!(first.repair.edits, []);
}

#[test]
fn indentation_has_no_bound() {
    let [outer, inner] = [70_000, 70_001].map(|it| " ".repeat(it));
    assert_eq!(errors(&PYTHON, &format!("if a:\n{outer}if b:\n{inner}c()\n{outer}d()\n")), []);
}
