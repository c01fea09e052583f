//! Importing the patterns of a lex file.

use expect_test::expect;
use lrmend_gen::{Grammar, import_yacc_with_lexer};

use crate::flex::cut;
use crate::random::mutants;
use crate::table;

const YACC: &str = r#"%token NAME "name" NUMBER LET ARROW QUOTE TEXT
%%
file: | file LET NAME '=' value ';';
value: NUMBER | NAME ARROW value | '(' value ')' | QUOTE TEXT QUOTE;"#;

const LEX: &str = r#"%{
#include "parser.h"
%}
%option noyywrap case-insensitive
%x STRING
DIGIT  [0-9]
/* A comment
with two lines. */
%%
    int local = 0;
"let"           return LET;
"->"            |
"=>"            { return (ARROW); }
{DIGIT}+("."{DIGIT}+)?  {
                    yylval = atof(yytext); /* } */
                    return NUMBER;
                }
[[:alpha:]_][]a-z/\200-\377-]*  { return NAME; }
[=;(]           return yytext[0];
")"             return ')';
\"              { BEGIN(STRING); return QUOTE; }
<STRING>{
    [^"]+       return TEXT;
}
^#.*            ;
[ \t\n]*        /* Nothing. */
"//".*
x+?y/z          return NAME;
"$"             return lookup() ? NAME : LET;
.               { yyerror("bad"); }
%%
int main() { return 0; }
"#;

#[test]
fn plain_patterns_are_taken_and_the_others_listed() {
    let imported = import_yacc_with_lexer(YACC, LEX).unwrap();
    expect![[r#"
        // Imported from a yacc grammar.
        // - `\"` on line 21 of the lexer enters a start condition. See the recipe for strings with code inside.
        // - Left out: `[^"]+` on line 23 of the lexer, for TEXT. It needs a start condition.
        // - Left out: `^#.*` on line 25 of the lexer. It looks at the text around it.
        // - Left out: `x+?y/z` on line 28 of the lexer, for NAME. It looks at the text around it.
        // - Left out: `"$"` on line 29 of the lexer, for NAME or LET. It does not return one known token.
        // - A token with no `=` comes from your lexer, or needs a pattern.

        token LET = 'let';
        token ARROW = /->|=>/;
        token NUMBER = /[0-9]+(\.[0-9]+)?/;
        token NAME "name" = /[A-Z_a-z][\-\/A-Z\]a-z\u{80}-\u{10ffff}]*/;
        token QUOTE = '"';
        trivia Skipped = /[\t\n ]+|\/\/.*/;
        token TEXT;
        lexer { caseless; }

        start File = () | File LET NAME '=' Value ';';
        Value = NUMBER | NAME ARROW Value | '(' Value ')' | QUOTE TEXT QUOTE;
    "#]]
    .assert_eq(&imported);
    let text = "LET é = 1; // One.\nlet b = c => (2.5;".replace('é', "aé");
    let parse = lrmend::parse(&table(&imported), &text);
    let repaired = lrmend::apply_repairs(&text, parse.diagnostics());
    assert_eq!(repaired, text.replace("2.5", "2.5)"));
}

const SUMS: &str = "%token NUM ID END 0\n%%\ns: NUM | ID '+' ID;";
/// Follows the rules under test.
const USUAL: &str = "[a-z]+ return ID;\n[ \\n]+ ;\n. return yytext[0];\n";

/// The notes and the declarations of an import.
fn declarations(yacc: &str, lex: &str) -> String {
    let imported = import_yacc_with_lexer(yacc, lex).unwrap();
    let is_shown = |line: &&str| {
        ["// - ", "token", "trivia", "lexer"].iter().any(|it| line.starts_with(it))
            && !line.contains("with no `=`")
    };
    imported.lines().filter(is_shown).map(|line| format!("{line}\n")).collect()
}

/// The tokens of a text, by an import that has no note on the lexer.
#[track_caller]
fn tokens(yacc: &str, lex: &str, text: &str) -> String {
    let imported = import_yacc_with_lexer(yacc, lex).unwrap();
    assert!(!imported.contains("of the lexer"), "{imported}");
    let table = table(&imported);
    let tokens = cut(&table, text).into_iter();
    tokens.map(|(name, range)| format!("{name}:{}", &text[range])).collect::<Vec<_>>().join(" ")
}

/// The declaration of `NUM`, or else the note on its rule.
fn number(definitions: &str, pattern: &str) -> String {
    let lex = format!("{definitions}\n%%\n{pattern} return NUM;\n{USUAL}");
    declarations(SUMS, &lex).lines().next().unwrap().to_owned() + "\n"
}

#[test]
fn a_tie_goes_to_the_earlier_rule() {
    let yacc = "%token A B\n%%\ns: A | B B;";
    let lex =
        "%option nodefault\n%%\n[ \\n]+ ;\n\"#\"[a-z]+ return A;\n\"#\".* ;\n[0-9]+ return B;";
    assert_eq!(tokens(yacc, lex, "#ab\n#ab 1\n2"), "A:#ab B:2");
    // No order of the two tokens will do here.
    let lex = "%option nodefault\n%%\nx[0-9] return A;\n[xy][0-9] return B;\n[a-z][0-9] return A;";
    expect![[r#"
        token A = /x[0-9]|[a-xz][0-9]/;
        token B = /[xy][0-9]/;
    "#]]
    .assert_eq(&declarations(yacc, lex));
    assert_eq!(tokens(yacc, lex, "x1y1z1"), "A:x1 B:y1 A:z1");
}

#[test]
fn a_literal_does_not_beat_an_earlier_rule() {
    let yacc = "%token ID IF MINUS \"-\"\n%%\ns: IF ID 'x' MINUS '*';";
    let lex = "%option nodefault\n%%\n[a-z-]+ return ID;\nif return IF;";
    expect![[r#"
        // - `[a-z-]+` on line 3 of the lexer takes '-', which no rule returns.
        // - `[a-z-]+` on line 3 of the lexer takes 'x', which no rule returns.
        // - Left out: `if` on line 4 of the lexer. It matches no UTF-8 text that an earlier rule leaves.
        // - Kept as literals, though no rule is known to return them: '*'.
        token ID = /[\-a-z]+/;
        token MINUS "-";
        token XKw "`x`";
        token IF;
    "#]].assert_eq(&declarations(yacc, lex));
}

#[test]
fn a_rule_that_is_left_out_may_return_a_literal() {
    let lex = "%%\n<TEXT>\n{\n. return ID;\n}\n[+] return open();\n.|\\n ;";
    assert!(declarations(SUMS, lex).contains("Kept as literals"));
    assert!(declarations(SUMS, &lex.replace("[+] return open();", "")).contains("takes '+'"));
}

#[test]
fn a_character_may_have_other_spellings() {
    let yacc = "%%\ns: '&' '\\n' '<';";
    let lex = "%%\nand|& return '&';\n\\r?\\n return '\\n';\n[<>]=? return *yytext;\n. ;";
    expect![[r#"
        token Amp "`&`" = /and|&/;
        token Newline "`\n`" = /\r?\n/;
        token Lt "`<`" = /<=?/;
        trivia Skipped = /[^\n>]/;
        lexer { invalid />=?/; }
    "#]]
    .assert_eq(&declarations(yacc, lex));
    assert_eq!(tokens(yacc, lex, "and é\r\n<=>="), "Amp:and Newline:\r\n Lt:<= Unknown:>=");
}

#[test]
fn bytes_are_those_of_utf_8() {
    let lex = r"U [\x80-\xbf]
U2 [\xc2-\xdf]
U3 [\xe0-\xef]
%%
([a-z]|{U2}{U}|{U3}{U}{U})+ return ID;
[ \n]+ ;
. return yytext[0];";
    assert_eq!(tokens(SUMS, lex, "été + 語😀"), "ID:été Plus:+ ID:語 Unknown:😀");
    let patterns = [
        r"\xe2\x86\x92",
        "→|«[^\\n]*»",
        r"[A-Z\200-\377][0-9\200-\377]*",
        r#"\"([^"\\]|\\.)*\""#,
        "'[^']'",
        r"\\.",
        r"[A-Z\xe0-\xff]+",
        r"\xff",
    ];
    expect![[r#"
        token NUM = '→';
        token NUM = /\u{2192}|\u{ab}.*\u{bb}/;
        token NUM = /[A-Z\u{80}-\u{10ffff}][0-9\u{80}-\u{10ffff}]*/;
        token NUM = /"([^"\\]|\\.)*"/;
        token NUM = /'[\u{0}-\&(-\u{7f}]'/;
        // - `\\.` on line 3 of the lexer can end inside a character of UTF-8. Here a token has whole ones.
        // - `[A-Z\xe0-\xff]+` on line 3 of the lexer can end inside a character of UTF-8. Here a token has whole ones.
        // - Left out: `\xff` on line 3 of the lexer. It matches no UTF-8 text that an earlier rule leaves.
    "#]].assert_eq(&patterns.map(|it| number("", it)).concat());
}

#[test]
fn a_match_may_start_inside_a_character_that_is_skipped() {
    let note = "`.` on line 2 of the lexer can end inside a character";
    assert!(declarations(SUMS, "%%\n. ;\n[^a]b return ID;").contains(note));
    assert!(!declarations(SUMS, "%%\n. ;\nab return ID;").contains(note));
}

#[test]
fn patterns_have_the_syntax_of_flex() {
    let patterns = [
        r"\x41B\u0041\1011",
        r#"B"cd"+?"#,
        "[0-9]*",
        "[0-9]*\\.?[0-9]*",
        "[[:alnum:]]{-}[a-z]{+}[_]{2,3}",
        "(?i:0x)(?s:.|a)+(?# a comment )",
        "(?x: 1 /* and */\n 2 \\  )",
        "1^$2",
        "[2-1]",
    ];
    expect![[r#"
        token NUM = 'ABu0041A1';
        token NUM = /B((cd)+)?/;
        token NUM = /[0-9]+/;
        token NUM = /[0-9]+|(\.|[0-9]+\.)[0-9]*/;
        token NUM = /[0-9A-Z_]{2,3}/;
        token NUM = /0[Xx]((?s:.)|a)+/;
        token NUM = '12 ';
        token NUM = '1^$2';
        // - Left out: `[2-1]` on line 3 of the lexer, for NUM. It is malformed.
    "#]]
    .assert_eq(&patterns.map(|it| number("", it)).concat());
}

#[test]
fn a_definition_is_put_in_as_flex_does() {
    let cases = [
        ("D [0-9]+$", "{D}"),
        ("D ^[0-9]+", "{D}"),
        ("D 1|2$", "0{D}3"),
        ("D 1|23", "0{D}"),
        ("%option lex-compat\nD 1|23", "0{D}"),
        ("%option posix-compat", "12{2}"),
        ("D {D}", "{D}"),
    ];
    expect![[r#"
        // - Left out: `{D}` on line 3 of the lexer, for NUM. It looks at the text around it.
        // - Left out: `{D}` on line 3 of the lexer, for NUM. It looks at the text around it.
        token NUM = /01|2\$3/;
        token NUM = /0(1|23)/;
        token NUM = /01|23/;
        token NUM = /(12){2}/;
        // - Left out: `{D}` on line 3 of the lexer, for NUM. It is too large.
    "#]]
    .assert_eq(&cases.map(|(definitions, it)| number(definitions, it)).concat());
}

#[test]
fn the_last_option_of_case_counts() {
    let cut = |options: &str| {
        tokens(SUMS, &format!("%option {options}\n%%\nnum return NUM;\n{USUAL}"), "NUM")
    };
    for caseless in ["caseless", "case-insensitive", "nocase-sensitive", "caseful nocaseful"] {
        assert_eq!(cut(caseless), "NUM:NUM", "{caseless}");
    }
    for caseful in ["caseless case-sensitive", "caseless\n%option caseful", "nocaseless"] {
        assert!(cut(caseful).starts_with("Unknown:N"), "{caseful}");
    }
    // In Unicode, the Kelvin sign is a case of `k`.
    let lex = format!("%option caseless\n%%\n{USUAL}");
    assert_eq!(tokens(SUMS, &lex, "K\u{212a}"), "ID:K Unknown:\u{212a}");
    let lex = format!("%%\n[Nn][Uu][Mm] return NUM;\nif return IF;\n{USUAL}");
    expect![[r#"
        token NUM = 'num';
        token IF = 'if';
        token ID = /[a-z]+/;
        trivia Skipped = /[\n ]+/;
        lexer { caseless 'num'; }
    "#]]
    .assert_eq(&declarations(&format!("%token IF\n{SUMS}"), &lex));
}

#[test]
fn a_rule_that_ends_the_input_skips_the_rest() {
    for action in ["yyterminate();", "return 0;", "{ return END; }", "return YYEOF;"] {
        let lex = format!("%%\nstop {action}\n<<EOF>> {action}\n{USUAL}");
        assert_eq!(tokens(SUMS, &lex, "a + stops stop + ?\nb"), "ID:a Plus:+ ID:stops");
    }
}

#[test]
fn the_names_in_actions_have_the_prefix() {
    for prefix in ["{TOK_}", "{ TOK_ }", "\"TOK_\""] {
        let yacc = format!("%define api.token.prefix {prefix}\n{SUMS}");
        let rules = "[0-9]+ return yy::parser::make_NUM(1);\n[a-z]+ return token::TOK_ID;";
        let lex = format!("%%\n{rules}\n. return yytext[0];");
        assert_eq!(tokens(&yacc, &lex, "a+1"), "ID:a Plus:+ NUM:1");
    }
}

#[test]
fn macros_are_expanded() {
    let lex = r"%{
#define TOK(t) return t
#define RETC return yytext[0]
#  define NAMED(a, b) do { \
    yylval = #a; TOK(a ## b); \
} while (0)
#define STEP() column += yyleng
%}
%%
[0-9]+ TOK(NUM);
[a-z]+ NAMED(I, D);
[+] RETC;
[ \n]+ STEP();";
    assert_eq!(tokens(SUMS, lex, "a + 1"), "ID:a Plus:+ NUM:1");
}

#[test]
fn an_action_that_may_do_more_has_a_note() {
    let lex = r"%{
#ifdef STRICT
#define LOOSE return NUM
#else
#define LOOSE
#endif
#define TWICE(x) x x x x
%}
%option nodefault
%%
A FROM_A_HEADER;
B LOOSE;
C comment();
D if (is_on) return NUM;
E { if (!is_on) break; return NUM; }
F return keyword(yytext, ID);
G { if (is_last) yyterminate(); }
H TWICE(TWICE(TWICE(TWICE(TWICE(TWICE(TWICE(TWICE(f();))))))))
I+ report_error(yytext);
J+ { yyerror(yytext); return 0; }
K { for (;;) { if (f()) break; } return (int) NUM; }
L { if (is_long) yyerror(yytext); count(); }
[+] return '+';
%%
static int next(void) { return input(); }
void comment() { while (next() != '\n'); }
void count() { int input = 0; }";
    expect![[r#"
        // - Left out: `A` on line 11 of the lexer. It uses `FROM_A_HEADER`, which may be a macro that returns.
        // - Left out: `B` on line 12 of the lexer, for NUM. It uses a macro that has several definitions.
        // - Left out: `C` on line 13 of the lexer. It reads or gives back text in its action.
        // - `D` on line 14 of the lexer returns its token only on a condition, and here always.
        // - `E` on line 15 of the lexer returns its token only on a condition, and here always.
        // - `F` on line 16 of the lexer is taken to return ID, which is only part of its value.
        // - Left out: `G` on line 17 of the lexer. It does more than skip its text.
        // - Left out: `H` on line 18 of the lexer. It has macros that are too large.
        // - `I+` on line 19 of the lexer is taken for an error, as it uses `report_error`.
        token NUM = /D|E|K/;
        token ID = 'F';
        trivia Skipped = /L/;
        lexer { invalid /I+|J+/; }
    "#]].assert_eq(&declarations(SUMS, lex));
}

#[test]
fn a_file_is_read_as_it_was_saved() {
    let lex = format!("D [0-9]\n%%\n{{D}}+ return NUM;\n{USUAL}");
    let saved = format!("\u{feff}{}", lex.replace('\n', "\r\n"));
    assert_eq!(declarations(SUMS, &saved), declarations(SUMS, &lex));
}

#[test]
fn a_pattern_that_would_be_unreadable_is_not_made() {
    let lex = "%%\nab return ID;\nab|[ab]*a[ab]{6} return NUM;\n[ab]+ return ID;";
    assert!(declarations(SUMS, lex).contains("An exact pattern is too large"));
}

#[test]
fn a_file_over_a_limit_is_refused_by_name() {
    let many = format!("%%\n{}", "a return ID;\n".repeat(2001));
    let large = "%%\n((a{100}){100}){100} return ID;";
    expect![[r#"
        // - Left out: the lex file, which is over the limit of 2000 rules.
        token NUM;
        token ID;
        // - Left out: the lex file, which is over the limit of 30000 states or 16777216 bytes for its automaton.
        token NUM;
        token ID;
    "#]].assert_eq(&[&many, large].map(|lex| declarations(SUMS, lex)).concat());
}

#[test]
fn a_damaged_lex_file_gives_well_formed_notation() {
    for lex in mutants(150, LEX) {
        let imported = import_yacc_with_lexer(YACC, &lex).unwrap();
        Grammar::parse(&imported).expect(&lex);
    }
}
