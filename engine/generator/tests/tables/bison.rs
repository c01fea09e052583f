//! Imported grammars against the parsers that Bison makes of them. This needs `bison` and `cc`.

use std::fmt::Write;
use std::fs;
use std::path::Path;
use std::process::Command;

use lrmend::{Table, TokenKind};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::interpreter::{Gap, Interpreter};
use crate::random::samples;

const LETTERS: [&str; 3] = ["a", "b", "c"];
const LONGEST_INPUT: usize = 6;
const SYMBOLS: &[&str] = &["'a'", "'a'", "'b'", "'b'", "'c'", "s", "s", "s", "x", "x", "y"];

/// Each action prints its rule and its length.
fn grammars() -> impl Strategy<Value = String> {
    let level = select(&["", "", "", "", "%prec 'a'", "%prec 'c'", "%prec NONE"][..]);
    let alternative = (vec(select(SYMBOLS), 3), select(&[0, 1, 1, 2, 2, 3, 3, 3][..]), level);
    let word = select(&["%token", "%left", "%left", "%right", "%nonassoc", "%precedence"][..]);
    (vec(word, 3), vec(vec(alternative, 1..4), 3)).prop_map(|(words, rules)| {
        let mut text = "%token NONE\n".to_owned();
        words.iter().zip(LETTERS).for_each(|(word, it)| writeln!(text, "{word} '{it}'").unwrap());
        text.push_str("%%\n");
        for ((name, letter), rule) in ["s", "x", "y"].iter().zip(LETTERS).zip(rules) {
            for (symbols, length, level) in
                rule.into_iter().chain([(vec![&*format!("'{letter}'")], 1, "")])
            {
                let symbols = symbols[..length].join(" ");
                if text.contains(&format!("{name}: {symbols} /**/")) {
                    continue;
                }
                writeln!(
                    text,
                    "{name}: {symbols} /**/ {level} {{ printf(\"{name}{length} \"); }};"
                )
                .unwrap();
            }
        }
        // With an unused rule, Bison 3.8 can get the lookaheads of its LR(1) tables wrong.
        text + "s: 'b' x 'c' y { printf(\"s4 \"); };"
    })
}

fn inputs() -> Vec<String> {
    let mut inputs = vec![String::new()];
    for index in 0.. {
        if inputs[index].len() == LONGEST_INPUT {
            break;
        }
        inputs.extend(LETTERS.map(|letter| inputs[index].clone() + letter));
    }
    inputs
}

/// Where there are conflicts, LALR may reject what canonical LR(1) takes.
const PROLOGUE: &str = r#"%define lr.type canonical-lr
%code {
    #include <stdio.h>
    static char *next;
    static int yylex(void) { return *next ? *next++ : 0; }
    static void yyerror(const char *message) { printf("error"); }
    int main(int count, char **inputs) {
        while (--count) { next = *++inputs; yyparse(); puts(""); }
    }
}
"#;

/// A line for each input.
fn by_bison(yacc: &str, inputs: &[String]) -> String {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR"));
    let run = |command: &mut Command| {
        let output = command.current_dir(folder).output().expect("the program is installed");
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    };
    fs::write(folder.join("random.y"), format!("{PROLOGUE}{yacc}")).unwrap();
    run(Command::new("bison").args(["random.y", "-o", "random.c"]));
    run(Command::new("cc").args(["random.c", "-o", "random"]));
    run(Command::new(folder.join("random")).args(inputs))
}

/// The reductions of the preferred parse, as the actions print them.
fn by_table(table: &Table, input: &str) -> Option<String> {
    let mut parsers = vec![Interpreter::new(table, 0)];
    let tokens = input.chars().map(|letter| table.token(&letter.to_string()));
    for token in tokens.chain([Some(TokenKind::END)]) {
        let token = token?;
        parsers =
            parsers.iter().flat_map(|it| it.all_after(token, None, Gap::Space)).take(500).collect();
    }
    let data = table.raw();
    let productions =
        parsers.first()?.reductions.iter().map(|id| &data.productions[usize::from(id.0)]);
    let name = |rule: u16| data.rules[usize::from(rule)].name.to_lowercase();
    Some(productions.map(|it| format!("{}{} ", name(it.rule.0), it.symbols.len())).collect())
}

#[test]
#[ignore = "needs bison and a C compiler"]
fn an_import_gives_bisons_trees() {
    let (inputs, mut compared, mut with_defaults) = (inputs(), 0, 0);
    for yacc in samples(200, grammars()) {
        let imported = lrmend_gen::import_yacc(&yacc).unwrap();
        if imported.contains("// - Check `") {
            continue;
        }
        let table = match lrmend_gen::table(&imported) {
            Ok(table) => table,
            Err(errors) => {
                assert!(errors.iter().all(|error| !error.is_conflict), "{errors}\n{imported}");
                continue;
            }
        };
        // Where Bison's choice of a reduction fails, a fork may still find a parse.
        let has_forks = !table.raw().choices.is_empty();
        for (input, expected) in inputs.iter().zip(by_bison(&yacc, &inputs).lines()) {
            let expected = (!expected.ends_with("error")).then(|| expected.to_owned());
            if expected.is_some() || !has_forks {
                assert_eq!(by_table(&table, input), expected, "{input}\n{yacc}\n{imported}");
            }
        }
        compared += 1;
        with_defaults += usize::from(imported.contains("As in yacc"));
    }
    assert!(compared > 60 && with_defaults > 40, "only {compared} and {with_defaults} grammars");
}
