//! What is pasted along with code gets one error that names it.

use lrmend::{Diagnostic, Document, EventParser, Options, Parser, Table, apply_repairs};
use lrmend_testkit::{
    DEBRIS, assert_no_debris, assert_one_error, assert_pastes_are_named, cases, checked, damaged,
    edit, edit_at_random, edited,
};

use crate::languages::{self, JAVASCRIPT, JSON, LUA, PYTHON};

const CONFLICT: &str =
    "<<<<<<< HEAD\nif a then\n||||||| base\nif o then\n=======\nif b then\n>>>>>>> topic\n";

fn messages(table: &Table, text: &str) -> Vec<String> {
    checked(table, text, &Options::default())
        .diagnostics()
        .iter()
        .map(|it| it.message.clone())
        .collect()
}

#[test]
fn every_paste_is_named_in_json_and_lua() {
    let json = "{\n  \"a\": [1, 2],\n  \"b\": null,\n\n  \"c\": {}\n}\n";
    assert_pastes_are_named(&JSON.table, json, "  \"b\": true,\n");
    let lua = "local function f(a)\n  -- twice\n  local b = a * 2\n\n  return b\nend\n";
    assert_pastes_are_named(&LUA.table, lua, "  local b = a + a\n");
}

#[test]
fn every_paste_is_named_in_python() {
    let program = "def f(a):\n    if a:\n        b = a * 2\n\n    return b\nprint(f(1))\n";
    assert_pastes_are_named(&*PYTHON, program, "        b = a + a\n");
}

#[test]
fn every_paste_is_named_in_javascript() {
    let program = "function f(a) {\n  // twice\n  const b = `${a} and ${a}`\n\n  return b\n}\n";
    assert_pastes_are_named(&*JAVASCRIPT, program, "  const b = a + a\n");
}

#[test]
fn a_conflict_leaves_the_choice_of_a_side_to_its_author() {
    let text = format!("{CONFLICT}end\n");
    assert_one_error(&LUA.table, &text, "merge conflict", "if a then\nend\n");
    let alternatives =
        lrmend::check(&LUA.table, &text).remove(0).alternatives.into_iter().map(|repair| {
            let mut error = Diagnostic::default();
            error.repair = repair;
            apply_repairs(&text, &[error])
        });
    assert_eq!(apply_repairs(&text, &lrmend::check(&LUA.table, &text)), text);
    assert!(alternatives.eq([
        "if a then\nend\n",
        "if b then\nend\n",
        "if a then\nif b then\nend\n"
    ]));
}

#[test]
fn a_slip_among_debris_is_reported_at_its_place() {
    let text = "1 | {\n2 |   \"é\": [1, 2,\n3 |   \"b\" 4]\n4 | }\n";
    let errors = lrmend::check(&JSON.table, text);
    assert_eq!(
        messages(&JSON.table, text),
        ["line numbers in the code", "expected `,` in array, found `4`"]
    );
    assert_eq!(apply_repairs(text, &errors), "{\n  \"é\": [1, 2,\n  \"b\", 4]\n}\n");
    assert!(!errors[1].repair.is_sure);
}

#[test]
fn a_session_loses_its_prompts_and_its_output() {
    let session = ">>> def f():\n...     return 'a b'\n...\n>>> f()\n'a b'\n>>> print(f())\na b\n";
    assert_one_error(
        &*PYTHON,
        session,
        "prompts",
        "def f():\n    return 'a b'\n\nf()\nprint(f())\n",
    );
    assert_one_error(
        &*PYTHON,
        "In [1]: import a\n\nIn [2]: del b\n",
        "prompts",
        "import a\n\ndel b\n",
    );
    assert_one_error(&*PYTHON, ">>> import os\nos.sync()\n", "prompts", "import os\nos.sync()\n");
}

#[test]
fn a_numbered_part_of_a_text_keeps_its_indentation() {
    let text = "def f():\n    a = 1\n9      b = 2\n10      c = 3\n    return a\n";
    let meant = "def f():\n    a = 1\n    b = 2\n    c = 3\n    return a\n";
    assert_one_error(&*PYTHON, text, "line numbers", meant);
}

#[test]
fn slips_on_lines_that_look_like_debris_are_slips() {
    for text in
        ["[\n1 2,\n2 3,\n3 4\n]", "[\n1,\n2\n3,\n4\n]", "[\n-1,\n+2\n]", "[\n-1, 2 3,\n-4\n]"]
    {
        assert_no_debris(&JSON.table, text);
    }
    for text in
        ["-- a\n-- b\n  x = = 1\n-- c\n", "x = a\n- b c\n+ d\n", "x = 1\n+ y = 2\n", "> x = 1\n"]
    {
        assert_no_debris(&LUA.table, text);
    }
    for text in [
        "d = {\n    1: 'a'\n    2: 'b',\n    3: 'c',\n}\n",
        "d = {\n1: a\n2: b\n3: c\n}\n",
        "x = (a\n+ b\n- c d\n+ e)\n",
        "def f(:\n    '''\n    >>> f()\n    ```\n    =======\n    '''\n",
    ] {
        assert_no_debris(&*PYTHON, text);
    }
}

#[test]
fn pushed_tokens_get_the_same_error() {
    let (table, text) = (&LUA.table, &format!("{CONFLICT}end\n"));
    let (mut parser, mut events) = (Parser::new(table), EventParser::new(table));
    for token in table.tokens(text) {
        parser.push(token);
        events.push(token);
    }
    events.finish();
    let errors = lrmend::check(table, text);
    assert_eq!(parser.finish().diagnostics(), errors);
    assert_eq!(events.diagnostics(), errors);
}

#[test]
fn an_edit_far_from_debris_reparses_little() {
    let text = format!(">>> f()\n{}", "print('é', 1)\n".repeat(400));
    let at = text.len() - "', 1)\n".len();
    let new = edited(&LUA.table, &Document::new(LUA.table.clone(), text), &[edit(at..at, "è")]);
    assert_eq!(new.parse().diagnostics().len(), 1);
    assert!(new.changed()[0].len() < 600.into(), "{:?}", new.changed());
}

#[test]
fn random_debris_keeps_the_invariants_through_edits() {
    for (mut choices, sample) in cases(6).zip(languages::all().into_iter().cycle()) {
        let text = damaged(&sample.text(300, &mut choices), 3, DEBRIS, &mut choices);
        checked(&sample.table, &text, &Options::default());
        edit_at_random(&sample.table, &text, 4, DEBRIS, &mut choices);
    }
}
