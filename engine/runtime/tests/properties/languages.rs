//! Three grammars of different habits, with text and slips for each.

use std::sync::LazyLock;

use lrmend::Table;
use lrmend_testkit::{Choices, Sentences};

pub struct Sample {
    pub table: Table,
    pub pieces: &'static [&'static str],
    /// What stands before, between and after texts to make one of them.
    joints: [&'static str; 3],
}

/// Nested to any depth, with no statements.
pub static JSON: LazyLock<Sample> = LazyLock::new(|| Sample {
    table: lrmend_gen::table(include_str!("../../../../grammars/json/json.lrm")).unwrap(),
    pieces: &[
        "{",
        "}",
        "[",
        "]",
        ",",
        ":",
        "1",
        "\"k\"",
        "true",
        "nul",
        "\"",
        "'",
        "\\",
        "\n",
        "-",
        ".",
        "e",
        "é",
        "\t",
        "\"a b\": ",
    ],
    joints: ["[", ",", "]"],
});

/// Words for brackets, no terminator, and tokens that span lines.
pub static LUA: LazyLock<Sample> = LazyLock::new(|| Sample {
    table: lrmend_gen::table(include_str!("../../../../grammars/lua/lua.lrm")).unwrap(),
    pieces: &[
        "end ",
        "do ",
        "if ",
        "then ",
        "else ",
        "function ",
        "local ",
        "return ",
        "until ",
        "a ",
        "1",
        "=",
        ",",
        ".",
        "..",
        "-",
        "(",
        ")",
        "{",
        "}",
        "[",
        "]",
        "\"",
        "'",
        "\"s\"",
        "\\",
        "--",
        "--[[",
        "[[",
        "]]",
        "\n",
        "$",
        "fucntion ",
    ],
    joints: ["do ", "end do ", "end"],
});

/// Empty rules at the start, in the middle and at the end of nodes, and nodes of one child.
pub static HOLLOW: LazyLock<Sample> = LazyLock::new(|| Sample {
    table: lrmend_gen::table(
        r"
        token Name = /[a-z]+/;
        trivia Space = /\s+/;
        trivia Note = /#[^\n]*/;
        start File = Entries;
        Entries = Entry*;
        Entry = Marks Outer Gap Tail;
        Marks = '!'*;
        Outer = Inner;
        Inner = Name | Inner Gap2 '.' Name | '{' Entries '}';
        Gap = '?'?;
        Gap2 = '~'?;
        Tail = ('=' Entry ';')?;
        ",
    )
    .unwrap(),
    pieces: &["a ", "!", "?", "~", ".", "=", ";", "{", "}", "#", "\n", "%"],
    joints: ["", "", ""],
});

pub fn all() -> [&'static Sample; 3] {
    [&JSON, &LUA, &HOLLOW]
}

impl Sample {
    /// Text with no error, of `length` bytes or a little more.
    pub fn text(&self, length: usize, choices: &mut Choices) -> String {
        let spellings: &[(&str, &[&str])] =
            &[("Name", &["a", "b", "count"]), ("String", &["\"\"", "\"a b\"", "\"x, \\\"y\\\"\""])];
        let (sentences, mut parts, mut total) = (Sentences::new(&self.table, spellings), vec![], 0);
        while total < length {
            let part = sentences.text(length.min(400) / 4, choices);
            // In Lua, a statement that starts with `(` may run into the one before.
            if lrmend::check(&self.table, &part).is_empty() {
                total += parts.push_mut(part).len();
            }
        }
        let [before, between, after] = self.joints;
        format!("{before}{}{after}", parts.join(between))
    }
}

/// Blocks by indentation.
pub static PYTHON: LazyLock<Table> = LazyLock::new(|| {
    lrmend_gen::table(include_str!("../../../../grammars/python/python.lrm")).unwrap()
});

/// Automatic terminators, and strings in backticks.
pub static JAVASCRIPT: LazyLock<Table> = LazyLock::new(|| {
    lrmend_gen::table(include_str!("../../../../grammars/javascript/javascript.lrm")).unwrap()
});
