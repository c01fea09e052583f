//! A language with a lexer in Rust gets its own `check`, `parse`, `fix` and language server, and
//! adds a warning of its own.
//!
//! Run it with `echo 'size = 1; size 2;' | cargo run --example settings -- check -`.

use std::collections::HashMap;
use std::process::ExitCode;

use lrmend::language::Sink;
use lrmend::{Language, Parse, Table};
use lrmend_tools::{Finding, Frontend, Tool};

use syntax::ast::{AstNode, File};
use syntax::{Lang, SyntaxKind};

#[allow(dead_code, reason = "this example needs little of the typed tree")]
mod syntax {
    lrmend_macros::grammar!(
        r#"
        token Name "name";
        token Number "number" sample '0';
        trivia Space;
        trivia Comment;

        start File = settings:Setting*;
        Setting "setting" = key:Name '=' value:(Name | Number) ';';

        editor {
            symbol variable Setting key;
            highlight number Number;
        }
        "#
    );
}

fn main() -> ExitCode {
    let settings = Frontend::new("settings", || Settings).with_findings(repeated_keys);
    Tool::new("settings", env!("CARGO_PKG_VERSION")).main(vec![settings])
}

#[derive(Clone)]
struct Settings;

impl Language for Settings {
    type LexerState = ();

    fn table(&self) -> &Table {
        syntax::table()
    }

    fn lex(&self, (): &mut (), sink: &mut Sink<'_, ()>) {
        // The sink's offset moves with tokens alone, and not with trivia.
        let mut start = sink.offset();
        while let Some((kind, length)) = token(&sink.text()[start..]) {
            let range = start..start + length;
            start = range.end;
            if let SyntaxKind::Space | SyntaxKind::Comment = kind {
                sink.trivia(kind.into(), range);
            } else {
                sink.token(kind.into(), range);
                if sink.is_full() {
                    return;
                }
            }
        }
        sink.finish();
    }
}

/// The kind and the length of the first token.
fn token(text: &str) -> Option<(SyntaxKind, usize)> {
    let run = |continues: fn(char) -> bool| text.find(|it| !continues(it)).unwrap_or(text.len());
    Some(match text.chars().next()? {
        '=' => (SyntaxKind::Eq, 1),
        ';' => (SyntaxKind::Semicolon, 1),
        '#' => (SyntaxKind::Comment, run(|it| !matches!(it, '\n' | '\r'))),
        '0'..='9' => (SyntaxKind::Number, run(|it| it.is_ascii_digit())),
        first if first.is_alphabetic() => (SyntaxKind::Name, run(char::is_alphanumeric)),
        first if is_space(first) => (SyntaxKind::Space, run(is_space)),
        other => (SyntaxKind::Unknown, other.len_utf8()),
    })
}

/// A byte-order mark is part of the text.
fn is_space(character: char) -> bool {
    character.is_whitespace() || character == '\u{feff}'
}

fn repeated_keys(_text: &str, parse: &Parse) -> Vec<Finding> {
    let Some(file) = File::cast(parse.syntax::<Lang>()) else { return Vec::new() };
    let (mut earlier, mut findings) = (HashMap::new(), Vec::new());
    // A key that a repair invented has no text.
    for key in file.settings().filter_map(|it| it.key()).filter(|it| !it.text().is_empty()) {
        if let Some(first) = earlier.insert(key.text().to_owned(), key.text_range()) {
            let message = format!("`{}` is set again", key.text());
            findings
                .push(Finding::warning(key.text_range(), message).with_label(first, "set here"));
        }
    }
    findings
}

#[test]
fn a_repeated_key_is_found_in_broken_text() {
    let text = "size = 1; # Then again:\nsize 2;";
    let parse = lrmend::parse(&Settings, text);
    assert_eq!(parse.diagnostics()[0].repair.description, "insert `=`");
    let [finding] = &repeated_keys(text, &parse)[..] else { panic!() };
    assert_eq!((&*finding.message, finding.range.start()), ("`size` is set again", 24.into()));
}
