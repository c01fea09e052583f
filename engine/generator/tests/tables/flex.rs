//! Imported patterns against the scanners that flex makes of them. This needs `flex` and `cc`.

use std::fs;
use std::ops::Range;
use std::path::Path;
use std::process::Command;

use lrmend::{Table, TokenKind};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::random::samples;

const YACC: &str = "%define api.token.prefix {T_}\n%token A B C\n%%\ns: A B C '+' 'b';";
const LETTERS: &[&str] = &["a", "b", "B", "+", "\n", "é", "→"];
const LONGEST_INPUT: usize = 4;

/// Each line of the output has the tokens of one argument with their ends, up to the first error.
const PROLOGUE: &str = r#"%option noyywrap
%top{
    enum { T_A = 258, T_B, T_C, T_YYUNDEF };
    #define GIVE(name) return T_ ## name
    #define YY_USER_ACTION end += yyleng;
    static int end;
}
HIGH [\x80-\xbf]
WIDE [\xc2-\xdf]{HIGH}|[\xe0-\xef]{HIGH}{2}
PAIR a|b\+
"#;
/// The first rule gives every table a pattern, without which it would have no lexer.
const EPILOGUE: &str = r#"[0-9]+ return T_A;
.|\n return (unsigned char) *yytext;
%%
int main(int count, char **inputs) {
    for (; --count; puts(""), yylex_destroy()) {
        int token;
        yy_scan_string(*++inputs);
        for (end = 0; (token = yylex()); ) {
            if (token >= T_A && token <= T_C) token += 'A' - T_A;
            else if (token != '+' && token != 'b') { printf("error"); break; }
            printf("%c%d ", token, end);
        }
    }
}
"#;

const ATOMS: &[&str] = &[
    "a",
    "a",
    "b",
    "B",
    r"\+",
    r"\n",
    r#""ab""#,
    r#""b+""#,
    r"\x62B",
    r"\141",
    "[ab]",
    "[a-z]",
    "[+-B]",
    "[B-b]",
    "[^a]",
    r"[^\nb]",
    ".",
    "[[:upper:]]",
    "[[:^alpha:]]",
    "[a-z]{-}[b]",
    "é",
    r#""→""#,
    r"\xc3\xa9",
    r"[a\200-\377]",
    "{WIDE}",
    "{PAIR}",
    "(?i:b)",
    "(?-i:b)",
    "(?s:.)",
    "(?x: a b )",
];
const ACTIONS: &[&str] = &[
    "return T_A;",
    "return T_A;",
    "{ return (T_B); }",
    "GIVE(B);",
    "GIVE(C);",
    ";",
    "/* Skipped. */",
    "|",
    "return '+';",
    "return yytext[0];",
    "return T_YYUNDEF;",
    "yyterminate();",
];

fn scanners() -> impl Strategy<Value = String> {
    let suffix = || select(&["", "", "", "", "+", "+", "*", "?", "{2}", "{1,2}"][..]);
    let term = (select(ATOMS), suffix()).prop_map(|(atom, suffix)| format!("{atom}{suffix}"));
    let sequence = vec(term, 1..3).prop_map(|terms| terms.concat());
    let group = (vec(sequence.clone(), 2), suffix())
        .prop_map(|(choices, suffix)| format!("({}){suffix}", choices.join("|")));
    let rule = (prop_oneof![3 => sequence, 1 => group], select(ACTIONS))
        .prop_map(|(pattern, action)| format!("{pattern} {action}\n"));
    let options = ["", "", "", "caseless", "nocase-sensitive", "caseless caseful", "posix-compat"];
    (select(options.to_vec()), vec(rule, 2..8)).prop_map(|(options, mut rules)| {
        // POSIX has no groups with flags.
        rules.retain(|rule| options != "posix-compat" || !rule.contains("(?"));
        format!("%option 8bit {options}\n{PROLOGUE}%%\n{}{EPILOGUE}", rules.concat())
    })
}

fn inputs() -> Vec<String> {
    let mut inputs = vec![String::new()];
    for index in 0.. {
        if inputs[index].chars().count() == LONGEST_INPUT {
            break;
        }
        let longer: Vec<_> = LETTERS.iter().map(|letter| inputs[index].clone() + letter).collect();
        inputs.extend(longer);
    }
    inputs
}

/// A line for each input.
fn by_flex(lex: &str, inputs: &[String]) -> String {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR"));
    let run = |command: &mut Command| {
        let output = command.current_dir(folder).output().expect("the program is installed");
        assert!(output.status.success(), "{}\n{lex}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    };
    fs::write(folder.join("scanner.l"), lex).unwrap();
    run(Command::new("flex").args(["-o", "scanner.c", "scanner.l"]));
    run(Command::new("cc").args(["scanner.c", "-o", "scanner"]));
    run(Command::new(folder.join("scanner")).args(inputs))
}

/// The names and places of the longest matches that a text is cut into, without its trivia.
///
/// This runs the table's automaton, since `Table::tokens` also looks for tokens that are left open.
pub fn cut<'t>(table: &'t Table, text: &str) -> Vec<(&'t str, Range<usize>)> {
    let lexer = table.raw().lexer.as_ref().unwrap();
    let (mut tokens, mut start) = (Vec::new(), 0);
    while let Some(first) = text[start..].chars().next() {
        let (mut state, mut kind, mut end) = (1, TokenKind::UNKNOWN, start + first.len_utf8());
        for (offset, byte) in (start + 1..).zip(text[start..].bytes()) {
            let class = usize::from(lexer.classes[usize::from(byte)]);
            state = lexer.next[state * usize::from(lexer.class_count) + class].into();
            if let Some(matched) = lexer.matches[state] {
                (kind, end) = (matched, offset);
            }
        }
        let token = &table.raw().tokens[usize::from(kind.0)];
        tokens.extend((!token.is_trivia).then_some((&*token.name, start..end)));
        start = end;
    }
    tokens
}

fn by_table(table: &Table, input: &str) -> String {
    let mut line = String::new();
    for (name, range) in cut(table, input) {
        let name = match name {
            "Unknown" => return line + "error",
            "Plus" => "+",
            "BKw" => "b",
            name => name,
        };
        line += &format!("{name}{} ", range.end);
    }
    line
}

#[test]
#[ignore = "needs flex and a C compiler"]
fn an_import_cuts_text_as_flex_does() {
    let (inputs, mut compared, mut in_full) = (inputs(), 0, 0);
    for lex in samples(80, scanners()) {
        let imported = lrmend_gen::import_yacc_with_lexer(YACC, &lex).unwrap();
        if imported.contains("Kept as literals") || imported.contains("too large") {
            continue;
        }
        let table = lrmend_gen::table(&imported).expect(&imported);
        let cuts_characters = imported.contains("can end inside a character");
        for (input, expected) in inputs.iter().zip(by_flex(&lex, &inputs).lines()) {
            if input.is_ascii() || !cuts_characters {
                assert_eq!(by_table(&table, input), expected, "{input:?}\n{lex}\n{imported}");
            }
        }
        compared += 1;
        in_full += usize::from(!cuts_characters);
    }
    assert!(compared > 60 && in_full > 25, "only {compared} and {in_full} scanners");
}
