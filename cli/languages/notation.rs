//! Grammar files as a language. The generator reads them and finds their faults, so the grammar
//! here takes any text, and only has to find its words, its comments and its rules.

use lrmend::rowan::NodeOrToken;
use lrmend::{Parse, TextRange, TextSize};
use lrmend_tools::{Frontend, Symbol};

use crate::load;

const GRAMMAR: &str = include_str!("notation.lrm");

/// The words that start a declaration of a name, with the kind of its symbol.
const DECLARING: [(&str, &str); 8] = [
    ("token", "constant"),
    ("trivia", "constant"),
    ("dialect", "namespace"),
    ("context", "namespace"),
    ("node", "class"),
    ("start", "class"),
    ("choice", "enum"),
    ("inline", "function"),
];

pub fn frontend() -> Frontend {
    Frontend::new("lrm", || lrmend_gen::table(GRAMMAR).expect("a test builds this grammar"))
        .with_findings_by_path(|path, text, _| load::faults(path, text))
        .with_symbols(|parse| declarations(parse).iter().filter_map(|it| symbol(it)).collect())
        .with_folds(|parse| declarations(parse).iter().filter_map(|it| block(it)).collect())
}

type NotationLexeme<'a> = (&'a str, TextRange);

/// The lexemes of each declaration, up to its `;` or the `}` of its block.
fn declarations(parse: &Parse) -> Vec<Vec<NotationLexeme<'_>>> {
    let (mut all, mut current, mut offset, mut is_in_block) =
        (Vec::new(), Vec::new(), TextSize::new(0), false);
    for child in parse.green().children() {
        let range = TextRange::at(offset, child.text_len());
        offset = range.end();
        let NodeOrToken::Token(token) = child else { continue };
        let text = token.text();
        if text.starts_with("//") || text.trim_start_matches('\u{feff}').trim().is_empty() {
            continue;
        }
        current.push((text, range));
        is_in_block = text == "{" || (is_in_block && text != "}");
        if !is_in_block && matches!(text, ";" | "}") {
            all.push(std::mem::take(&mut current));
        }
    }
    all.push(current);
    all
}

fn symbol(lexemes: &[NotationLexeme]) -> Option<Symbol<'static>> {
    let is_word = |text: &str| text.starts_with(|it: char| it.is_ascii_alphabetic() || it == '_');
    let lexemes = match lexemes {
        [("override", _), (second, _), ..] if is_word(second) => &lexemes[1..],
        [("extends" | "with" | "without", _), _, (";", _)] => return None,
        _ => lexemes,
    };
    let [(first, start), (second, after), ..] = *lexemes else { return None };
    let (kind, name) = match DECLARING.iter().find(|it| it.0 == first) {
        // The notation reserves no word, so `token = 'a';` is a rule.
        Some(&(_, kind)) if is_word(second) => (kind, after),
        _ if second == "{" => ("namespace", start),
        _ if first.starts_with(char::is_uppercase) => ("class", start),
        _ => ("function", start),
    };
    is_word(first).then_some(Symbol::new(kind, start.cover(lexemes.last()?.1), name))
}

fn block(lexemes: &[NotationLexeme]) -> Option<TextRange> {
    let [(_, start), .., ("}", closer)] = *lexemes else { return None };
    Some(TextRange::new(start.start(), closer.start()))
}
