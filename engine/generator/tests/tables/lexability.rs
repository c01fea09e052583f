//! Warnings of tokens that cannot be lexed where a rule needs them.

use expect_test::expect;
use lrmend_gen::Grammar;

fn warnings(text: &str) -> String {
    Grammar::parse(text).unwrap().warnings().iter().map(|it| format!("{it:#}\n")).collect()
}

const WORDS: &str = r"token Name = /[a-z]+/; trivia Space = /\s+/;";

#[test]
fn each_warning_names_the_declaration_that_ends_it() {
    let grammars = [
        format!("{WORDS}\nstart S = T | '=' Name '>>' Name; T = Name ('<' T (',' T)* '>')?;"),
        r"token Key = /[a-z]+/; token Text = /[^\n:]+/; start S = L*; L = Key ':' Text '\n';"
            .into(),
        "token A = /[a-z]+/; token B = /[a-c]+/; start S = A ':' B;".into(),
        "token Name = /[a-z]+/; start S = 'let' Name;".into(),
    ];
    for text in &grammars {
        let warning = warnings(text);
        assert_eq!(warnings(&format!("{} {text}", warning.rsplit('`').nth(1).unwrap())), "");
    }
    expect![[r#"
        2:39: warning: '>' directly before '>' is lexed as '>>'
          help: let the parser cut it: `lexer { split '>>'; }`
        1:29: warning: where a rule needs `Text`, some of its texts are lexed as `Key`
          1:7: this pattern wins a tie
          help: let the parser choose: `lexer { contextual Text; }`
        1:27: warning: no text is ever a `B`
          help: a literal or an earlier pattern wins wherever this one matches
                to lex it where the parser can take it, write `lexer { contextual B; }`
        1:34: warning: Name is never lexed after 'let': the two run together
          help: let space part them: `trivia Space = /\s+/;`
    "#]]
    .assert_eq(&grammars.map(|it| warnings(&it)).concat());
}

#[test]
fn a_reading_needs_something_that_picks_it() {
    let rules = format!("token Via as Name; {WORDS} start S = 'go' Via Name");
    expect![[r#"
        1:7: warning: no text is ever lexed as `Via`
          help: the lexer gives `Name`, and only a `Language` can pick this reading
                for a keyword that is not reserved, write 'via' in the rules and `lexer { soft 'via' as Name; }`
    "#]].assert_eq(&warnings(&format!("{rules};")));
    assert_eq!(warnings(&format!("{rules} @declare;")), "");
    assert_eq!(warnings(&format!("lexer {{ soft 'go' as Via; }} {rules};")), "");
}

#[test]
fn ordinary_grammars_get_none() {
    let grammars = [
        "start S = 'let' Name Name;",
        "start E = Name | '-' E | '--' E;",
        "start E = A | A '<' A | A '<<' A; A = Name | '<' Name '>' A;",
        "start S = T '=' Name '>=' Name; T = Name ('<' T '>')?;",
        "start T = Name ('<' T '>' | '<' Name '<' T '>>')?;",
        "token Select = /(?i)select/; start S = Select Name;",
        "token Hex = /[a-f]+/; start S = (Hex | Name)+;",
        "token Other; start T = Name ('<' T '>')? | Other '>>' Name;",
    ];
    for rules in grammars {
        assert_eq!(warnings(&format!("{rules} {WORDS}")), "", "{rules}");
    }
}
