//! Tokens that depend on the text round them, and `~`.

use expect_test::expect;
use lrmend::Document;
use lrmend_gen::Grammar;

use crate::{errors, outline, table};

const RANGES: &str = r"token Int = /[0-9]+/; token Float = /[0-9]+\.[0-9]*/; trivia Space = /\s+/;
start File = (Value ';')*; Value = number | number '..' number; number = Int | Float;";

#[test]
fn the_warning_on_a_bitten_mark_gives_the_entry_that_mends_it() {
    let grammar = Grammar::parse(RANGES).unwrap();
    let [warning] = grammar.warnings() else { panic!("{:?}", grammar.warnings()) };
    expect![[r#"
        1:29: warning: in `0..`, `Float` takes the start of '..'
          help: say where it is no `Float`: `lexer { unless Float /([0-9]+)\.\./; }`
    "#]]
    .assert_eq(&format!("{warning:#}\n"));

    let mended = format!("{RANGES} {}", warning.help.as_ref().unwrap().split('`').nth(3).unwrap());
    assert_eq!(Grammar::parse(&mended).unwrap().warnings(), []);
    assert_eq!(
        outline(&table(&mended), "2.; 10..5; 1.5..2.;"),
        "File[Value[2.] ; Value[10 .. 5] ; Value[1.5 .. 2.] ;]"
    );
}

#[test]
fn an_exception_holds_for_contextual_tokens_and_literals() {
    let table = table(
        r"token Word = /[a-z]+/; token Tag = /<[a-z]+/; trivia Space = /\s+/;
          lexer { contextual Tag; unless Tag /<[a-z]+!/; unless '<<' /<<[a-z]/; }
          start File = (Word | Tag | '<' | '<<' | '!')*;",
    );
    assert_eq!(outline(&table, "<a <b! << <<c"), "File[<a < b ! << < <c]");
}

#[test]
fn a_token_starts_a_line() {
    let table = table(
        r"token Name = /[a-z]+/; trivia Comment = /(?m)^\*[^\n]*/; trivia Pod = /^=pod/ until line '=cut';
          trivia Space = /\s+/; start File = (Name '=' Name ('*' Name)* ';')*;",
    );
    let text = "\u{feff}* one\na = b * c\n * d;\r\n* two\n=pod\n!\n=cut\ne =pod;";
    assert_eq!(outline(&table, text), "File[a = b * c * d ; e = pod ;]");

    let text = "a = b\n* c;\n;".repeat(200);
    let mut document = Document::new(&table, &*text);
    let place = lrmend::TextRange::at((12 * 100 + 5).into(), 1.into());
    document.edit_in_place(&[lrmend::Edit { range: place, text: " ".to_owned() }]).unwrap();
    assert!(*document.parse() == lrmend::parse(&table, document.text()));
}

#[test]
fn any_token_but_some() {
    let table = table(
        r"token Name = /[a-z]+/; token Open = '('; token Raw = /#[^#]*#/; trivia Space = /\s+/;
          lexer { soft 'let' as Name; contextual Raw; }
          start File = 'let' Name '=' (Raw | Tree) ';'; Tree = '(' (Tree | ~(Open | ')' | '!'))* ')';",
    );
    assert_eq!(
        outline(&table, "let a = (let; (= b));"),
        "File[let a = Tree[( let ; Tree[( = b )] )] ;]"
    );
    for text in ["let a = (!);", "let a = (#b#);"] {
        assert_ne!(lrmend::check(&table, text), []);
    }
}

#[test]
fn faults() {
    let texts = [
        r"token A = /a(?!b)/; start S = A;",
        "token A = /^a/; lexer { contextual A; } start S = A;",
        "token A = /a/; lexer { unless A /ab/; unless A /ac/; } start S = A;",
        "start S = ~S;",
        "start S = ~'a';",
    ];
    expect![[r#"
        1:13: error: invalid pattern: look-around, including look-ahead and look-behind, is not supported
          help: only a `^` at the very start is read, for a token that starts a line
                to let what follows rule a token out, write `lexer { unless Token /text and what follows/; }`
        1:36: error: `A` starts a line, so it cannot be `contextual`, `verbatim` or `first`
        1:46: error: `A` already has an `unless` entry
          help: join the two patterns with `|`
        1:12: error: `S` is not a token
        1:11: error: this leaves no token
    "#]].assert_eq(&texts.map(errors).concat());
}
