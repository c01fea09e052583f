//! A comment or a long string with no closer ends where its author meant it to.

use std::sync::LazyLock;

use lrmend::{Document, Table};
use lrmend_testkit::{assert_closed, cases, edit, edit_at_random, edited};

use crate::languages::{JAVASCRIPT, LUA, PYTHON};

static NESTED: LazyLock<Table> = LazyLock::new(|| {
    let grammar = r#"
        token Name = /[a-z]+/;
        token Long "string" = /\[(=*)\[/ until ']$1]';
        token Here "here-document" = /<<([A-Z]+)/ until line '$1';
        trivia Comment "comment" = '(*' until '*)' nested;
        trivia Space = /\s+/;
        start File = (Name '=' (Name | Long | Here) ';')*;"#;
    lrmend_gen::table(grammar).unwrap()
});

#[test]
fn a_comment_ends_before_the_next_code() {
    for text in [
        "--[[ why« ]]»\nlocal a = 1\n",
        "if a then --[[why«]]»\r\nend\r\n",
        "--[==[ The sum\nof both numbers, if\nany is set.« ]==]»\n\nprint(a)\n",
        "--[[\nprint(a)\nprint(b)« ]]»\n\nprint(c)\n",
        "f(a --[[ first« ]]»)\ng()\n",
    ] {
        assert_closed(&LUA.table, text);
    }
    assert_closed(&*JAVASCRIPT, "/**\n * Adds.\n * @param a x = 1;« */»\nfunction f(a) {}\n");
    assert_closed(&*NESTED, "(* a (* b *) c« *)»\nd = e; (* f *)\n");
}

#[test]
fn a_long_string_does_so_too() {
    assert_closed(&*PYTHON, "def f(a):\n    \"\"\"Doubles it.«\"\"\"»\n    return a * 2\n");
    assert_closed(&*NESTED, "a = [=[one\ntwo and three«]=]»\n;\nc = d;\n");
}

#[test]
fn a_here_document_takes_the_rest_of_the_text() {
    let errors = lrmend_testkit::checked(&*NESTED, "a = <<END\nb = c;", &Default::default());
    assert_eq!(errors.diagnostics()[0].repair.description, "close it with `END`, and insert `;`");
}

#[test]
fn each_of_a_few_openers_is_closed_but_a_crowd_is_one_error() {
    for (table, line) in
        [(&LUA.table, "f() --[[ a\n"), (&NESTED, "a = b; (* c\n"), (&NESTED, "a = [[ b\n;\n")]
    {
        assert_eq!(lrmend::check(table, &line.repeat(3)).len(), 3, "{line}");
        assert_eq!(lrmend::check(table, &line.repeat(5000)).len(), 1, "{line}");
    }
}

#[test]
fn a_reparse_sees_a_closer_however_far_off() {
    for (table, opener, line, closer) in
        [(&LUA.table, "--[[", "f(a)\n", "]]"), (&NESTED, "(*", "a = b;\n", "*)")]
    {
        let text = format!("{0}{opener} why\n{0}", line.repeat(200));
        let document = Document::new(table.clone(), text.clone());
        let closed = edited(table, &document, &[edit(text.len()..text.len(), closer)]);
        assert_eq!(closed.parse().diagnostics(), []);
        let pieces = [opener, closer, line, "\n", "some more words\n"];
        cases(1).for_each(|mut it| edit_at_random(table, &text, 12, &pieces, &mut it));
    }
}
