//! The `lexer` and `layout` blocks, and delimited tokens.

use expect_test::expect;
use lrmend::raw::LexerData;
use lrmend::{Table, TokenKind};

use crate::{errors, table};

const EVERY_DECLARATION: &str = include_str!("version-2.lrm");

/// The longest match at the start of `text`, as its kind and its text.
fn cut(table: &Table, lexer: &LexerData, text: &str) -> String {
    let (mut state, mut found) = (1, "nothing".to_owned());
    for (length, byte) in (1..).zip(text.bytes()) {
        let class = usize::from(lexer.classes[usize::from(byte)]);
        state = usize::from(lexer.next[state * usize::from(lexer.class_count) + class]);
        if let Some(kind) = lexer.matches[state] {
            found = format!("{} {}", table.raw().tokens[usize::from(kind.0)].name, &text[..length]);
        }
    }
    found
}

#[test]
fn each_token_is_in_the_dfa_for_its_place() {
    let table = table(EVERY_DECLARATION);
    let (main, lexing) = (table.raw().lexer.as_ref().unwrap(), &table.raw().lexing);
    assert_eq!(cut(&table, main, "/a/"), "Slash /");
    assert_eq!(cut(&table, &lexing.contextual[0].lexer, "/a/"), "Regex /a/");
    assert_eq!(
        lexing.contextual.iter().map(|it| it.is_verbatim).collect::<Vec<_>>(),
        [false, true]
    );
    assert_eq!(cut(&table, main, "#!x"), "nothing");
    assert_eq!(cut(&table, lexing.first.as_ref().unwrap(), "#!x\n"), "Shebang #!x");
    assert_eq!(cut(&table, main, "12ab"), "Unknown 12ab");
    assert_eq!(cut(&table, main, "iF x"), "IfKw iF");
    assert_eq!(cut(&table, main, "lET"), "Name l");
}

#[test]
fn an_opener_beats_a_longer_pattern_but_no_longer_literal() {
    let table = table(
        r"trivia Line = /--[^\n]*/; trivia Block = /--\[(=*)\[/ until ']$1]'; start S = '--[[!';",
    );
    let main = table.raw().lexer.as_ref().unwrap();
    assert_eq!(cut(&table, main, "--[=[ a"), "Block --[=[");
    assert_eq!(cut(&table, main, "--[= a"), "Line --[= a");
    assert!(cut(&table, main, "--[[! a").ends_with(" --[[!"));
}

#[test]
fn a_closer_repeats_the_openers_group() {
    let table = table(EVERY_DECLARATION);
    let [long, here, comment] = &*table.raw().lexing.delimited else { panic!() };
    assert_eq!(long.closer, ["]", "]"]);
    assert_eq!(cut(&table, long.before_group.as_ref().unwrap(), "[==["), "Long [");
    assert_eq!(cut(&table, long.group.as_ref().unwrap(), "==["), "Long ==");
    assert!(here.fills_line && here.may_be_indented && comment.is_nested);
    let sample = |kind: TokenKind| &*table.raw().tokens[usize::from(kind.0)].sample;
    assert_eq!([long, here, comment].map(|it| sample(it.kind)), ["[[]]", "<<A\nA", "(**)"]);
}

#[test]
fn layout_tokens_do_not_need_the_callers_lexer() {
    assert!(table("token N; layout { newline N; } start S = 'a' N;").has_lexer());
}

#[test]
fn the_new_words_are_not_reserved() {
    table(
        "token until = 'u'; start S = lexer layout; lexer = conflicts; layout = until; conflicts = 'c';",
    );
}

#[test]
fn each_misuse_is_explained() {
    let declarations = [
        "lexer { contextual Space; }",
        "lexer { contextual N; }",
        "lexer { verbatim 'a'; first 'a'; }",
        "lexer { split 'b'; }",
        "lexer { soft Name as Name; }",
        "lexer { soft 'a' as '('; }",
        "lexer { soft 'a' as Name; soft 'a' as Name; }",
        "lexer { soft 'a'; }",
        "lexer { caseless Name; }",
        "token Big = 'A'; lexer { caseless; }",
        "lexer { invalid /x*/; }",
        "layout { newline Name; }",
        "layout { newline N; automatic N; }",
        "token M; layout { newline N; newline M; }",
        "token M; layout { indent N M; }",
        "layout { newline N after N; }",
        "layout { newline N; ignore 'a'; }",
        "layout { join Name; }",
        "conflicts { prefer Name; }",
        "inline i = 'a'; conflicts { prefer i; }",
        "token D = '<' until '$';",
        "token D = '<' until '$1';",
        "token D = /<(b)?/ until '$1>';",
        "token D = /<(b*)/ until '$1';",
        "token D = '|' until '|' nested;",
        "token D = '<' until line ' ';",
        "token D sample '<' = '<' until '>';",
    ];
    let rules = "token Name = /[a-z]+/; token N; trivia Space = / /; start S = 'a' '(' Name N;";
    let report = declarations.map(|it| errors(&format!("{it}\n{rules}"))).concat();
    let no_lexer = errors("lexer { caseless; } token N; start S = N 'a';");
    expect![[r#"
        1:20: error: `Space` is trivia, which the parser never sees
        1:20: error: `N` has no pattern or literal
        1:29: error: `'a'` is already `contextual`, `verbatim` or `first`
        1:15: error: no rule uses 'b'
        1:14: error: `Name` is not a literal
        1:21: error: `'('` has one spelling, so no keyword can be read as it
        1:32: error: `'a'` already has another reading
          help: a keyword has at most one: let a rule take both tokens instead
        1:17: error: expected a keyword or `as`, found `;`
        1:18: error: `Name` is not a literal with ASCII letters
          help: a pattern matches in any case if it starts with `(?i)`
        1:26: error: 'A' and 'a' differ only in case
        1:17: error: this pattern matches the empty text
        1:18: error: `Name` stands for text, and a layout token has none
          help: declare it as `token Name;`, with no pattern and no readings
        1:31: error: `N` is already a layout token
        1:30: error: a grammar has only one such entry
        1:19: error: `indent` needs a `newline` entry
          help: declare `token Newline;`, and add `newline Newline;`
        1:26: error: `N` is a layout token, which has no text
        1:28: error: `'a'` opens no pair
          help: name its closer, as in `recovery { pair 'a' 'end'; }`
        1:15: error: `Name` is not trivia
        1:20: error: `Name` is not a rule
        1:36: error: `i` is inline, so it is in no conflict itself
          help: name the rule that uses it
        1:21: error: in a closer, `$` starts `$1`, the opener's group, or `$$`, a dollar sign
        1:11: error: the closer has `$1`, so the opener is a pattern with exactly one capturing group
          help: write it as `/before(group)after/`, and any other group as `(?:…)`
        1:11: error: the group for `$1` cannot be optional, repeated or one of several choices
          help: write it as `/before(group)after/`, and any other group as `(?:…)`
        1:25: error: this closer can be empty, because the opener's group can
        1:21: error: a `nested` token's closer must differ from its opener
        1:26: error: after `line`, the closer is the text of one line
        1:16: error: this is no `D`
        1:9: error: this needs a lexer, and the grammar has none
          help: give the tokens patterns
    "#]].assert_eq(&(report + &no_lexer));
}

#[test]
fn a_mistakes_holes_are_checked() {
    let entries =
        ["' $1' as 'a'", "'$1 + $1' as 'a'", "'a $1 $2' as 'a'", "'a' as '$1'", "'$a' as 'a'"];
    let report =
        entries.map(|it| errors(&format!("recovery {{ mistake {it} \"no\"; }} start S = 'a';")));
    expect![[r#"
        1:20: error: the typed text needs more than holes and blanks
        1:20: error: `$1` stands twice in the typed text
        1:20: error: nothing stands between `$1` and `$2`
        1:27: error: the typed text has no `$1`
        1:20: error: here `$` starts a hole from `$0` to `$9`, or `$$`, a dollar sign
    "#]]
    .assert_eq(&report.concat());
    let table = table(r#"recovery { mistake '$$ $0' as 'b $0' "no\n"; } start S = 'a';"#);
    let mistake = &table.raw().mistakes[0];
    assert_eq!([&mistake.typed, &mistake.meant, &mistake.message], ["$$ $0", "b $0", r"no\n"]);
    assert_eq!(table.token("b"), None);
}
