//! Names for literals that the grammar does not name.

const MARKS: [(char, &str); 36] = [
    ('!', "Bang"),
    ('"', "Quote"),
    ('#', "Hash"),
    ('$', "Dollar"),
    ('%', "Percent"),
    ('&', "Amp"),
    ('\'', "Apostrophe"),
    ('(', "LParen"),
    (')', "RParen"),
    ('*', "Star"),
    ('+', "Plus"),
    (',', "Comma"),
    ('-', "Minus"),
    ('.', "Dot"),
    ('/', "Slash"),
    (':', "Colon"),
    (';', "Semicolon"),
    ('<', "Lt"),
    ('=', "Eq"),
    ('>', "Gt"),
    ('?', "Question"),
    ('@', "At"),
    ('[', "LBracket"),
    ('\\', "Backslash"),
    (']', "RBracket"),
    ('^', "Caret"),
    ('_', "Underscore"),
    ('`', "Backtick"),
    ('{', "LBrace"),
    ('|', "Pipe"),
    ('}', "RBrace"),
    ('~', "Tilde"),
    (' ', "Space"),
    ('\t', "Tab"),
    ('\n', "Newline"),
    ('\r', "Return"),
];

/// `LetKw`, `PlusEq`, `StaticAssertKw`. A name that is taken gets `Token` or a number added.
pub(super) fn derive_name(literal: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let is_keyword = literal.contains(|c: char| c.is_ascii_alphabetic())
        && literal.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    let mut name = String::new();
    if literal.trim_start_matches('_').starts_with(|c: char| c.is_ascii_digit()) {
        name.push_str("Digit");
    }
    let mut starts_word = true;
    for c in literal.chars() {
        match MARKS.iter().find(|(mark, _)| *mark == c) {
            Some(_) if is_keyword => {}
            Some((_, mark)) => name.push_str(mark),
            None if !c.is_ascii_alphanumeric() => name.push_str(&format!("U{:04X}", u32::from(c))),
            None => name.push(if starts_word { c.to_ascii_uppercase() } else { c }),
        }
        starts_word = !c.is_ascii_alphanumeric();
    }
    if is_keyword {
        name.push_str("Kw");
    } else if is_taken(&name) {
        name.push_str("Token");
    }
    let mut candidate = name.clone();
    let mut number = 1;
    while is_taken(&candidate) {
        number += 1;
        candidate = format!("{name}{number}");
    }
    candidate
}
