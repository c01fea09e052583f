//! Importing the patterns of a lex file.

use expect_test::expect;
use lrmend_gen::{Grammar, import_yacc_with_lexer};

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
        // - Left out: `.` on line 30 of the lexer. It does more than skip its text.
        // - A token with no `=` comes from your lexer, or needs a pattern.

        token LET = 'let';
        token ARROW = /(?i)\->|=>/;
        token NUMBER = /(?i)([0-9])+(\.([0-9])+)?/;
        token NAME "name" = /(?i)[[:alpha:]_][\]a-z\/\u{80}-\u{10ffff}\-]*/;
        token QUOTE = '"';
        trivia Skipped = /(?i)[ \t\n]+|\/\/.*/;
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

#[test]
fn a_second_suffix_is_not_lazy() {
    let imported =
        import_yacc_with_lexer("%token A\n%%\ns: A;", "%%\nb\"cd\"+?  return A;").unwrap();
    assert!(imported.contains("token A = /b((cd)+)?/;"), "{imported}");
}

#[test]
fn a_damaged_lex_file_gives_well_formed_notation() {
    for lex in mutants(150, &LEX.replace("case-insensitive", "")) {
        let imported = import_yacc_with_lexer(YACC, &lex).unwrap();
        Grammar::parse(&imported).expect(&lex);
    }
}
