//! Lexers built from patterns.

use expect_test::expect;

use crate::table;

/// The longest token at the start of each text.
fn first_tokens(grammar: &str, texts: &[&str]) -> Vec<String> {
    let table = table(grammar);
    let lexer = table.raw().lexer.as_ref().unwrap();
    let first_token = |text: &&str| {
        let (mut state, mut found) = (1, "nothing".to_owned());
        for (length, byte) in (1..).zip(text.bytes()) {
            let class = usize::from(lexer.classes[usize::from(byte)]);
            state = lexer.next[state * usize::from(lexer.class_count) + class].into();
            if let Some(token) = lexer.matches[state] {
                let name = &table.raw().tokens[usize::from(token.0)].name;
                found = format!("{name} {}", &text[..length]);
            }
        }
        found
    };
    texts.iter().map(first_token).collect()
}

#[test]
fn the_longest_wins_then_a_literal_then_the_earlier_pattern() {
    let grammar =
        r"token Hex = /[a-f]+/; token Word = /\p{L}+/; token Op = /<|<=/; start S = 'add';";
    assert_eq!(
        first_tokens(grammar, &["add ", "addd", "adds", "été!", "<=", "1"]),
        ["AddKw add", "Hex addd", "Word adds", "Word été", "Op <=", "nothing"],
    );
}

#[test]
fn a_lazy_pattern_ends_at_its_first_closer() {
    let grammar = r"trivia Comment = /\/\*(?s:.*?)\*\//; token Path = /[/*]+/; start S = Path;";
    assert_eq!(
        first_tokens(grammar, &["/* a\n */ b */", "/* a **/ */", "/**/*", "/* a"]),
        ["Comment /* a\n */", "Comment /* a **/", "Path /**/*", "Path /*"],
    );
}

#[test]
fn a_verbose_pattern_may_span_lines() {
    let grammar = "token N = /(?x) [0-9]+ # whole\n (\\.[0-9]+)? /; start S = N;";
    assert_eq!(first_tokens(grammar, &["1.5.2"]), ["N 1.5"]);
}

#[test]
fn samples() {
    let table = table(
        r#"token Name = /[a-z]+/; token Type as Name; token Number = /[0-9]+/; token Outside;
           token String = /"[^"]*"/; token Char = /'[^']'/; token Greek = /[α-ω]/;
           token Line = /\r?\n/; token Given sample '$it' = /\$[a-z]+/; token Upper = /[A-Z]/;
           start S = 'A';"#,
    );
    let samples: Vec<_> = table.raw().tokens[2..].iter().map(|token| &token.sample).collect();
    expect![[r#"["x", "x", "0", "x", "\"\"", "'a'", "α", "\n", "$it", "B", "A"]"#]]
        .assert_eq(&format!("{samples:?}"));
}

#[test]
fn there_is_no_lexer_if_the_caller_brings_all_tokens() {
    let has_lexer = |grammar| table(grammar).raw().lexer.is_some();
    assert!(!has_lexer("token A; start S = A 'b';"));
    assert!(has_lexer("start S = 'b';"));
    assert!(has_lexer("token A; token B = /b/; start S = A B;"));
}

#[test]
fn comments_end_with_any_line_ending() {
    let grammar = "// Words.\ntoken Word = /(?x) a # first\n b/; // Two.\nstart Text = Word;\n";
    for ending in ["\n", "\r\n", "\r"] {
        assert_eq!(first_tokens(&grammar.replace('\n', ending), &["abc"]), ["Word ab"]);
    }
}
