//! Importing yacc and Bison files.

use expect_test::expect;
use lrmend_gen::import_yacc;

use crate::interpreter::parse;
use crate::random::mutants;
use crate::table;

const BISON: &str = r#"
%{
  const char *tricky = "%}"; /* %} */
%}
%require "3.8"
%define api.value.type {struct { int a; }}
%union { double number; }
%token <std::vector<int>> NUM 300 _("number") name.part
%token PLUS "+" END 0 "end of file" UNUSED
%nonassoc '<' "<="
%left "+" '-'
%precedence NEG
%start stmt-list
%%
exp[result]
  : NUM
  | exp[left] "+" exp[right] { $result = $left + $right; /* } */ }
  | exp '-' { puts("}"); } exp { char c = '}'; long n = 1'000; }
  | exp '<' exp | exp "<=" exp
  | '-' exp %prec NEG
  | '(' broken ')'
  | name.part '\'' '\x41' // A comment.
stmt-list: %empty | stmt-list exp '\n' | stmt-list error '\n';
broken: error;
%%
int main() { return '
"#;

#[test]
fn a_bison_file() {
    let imported = import_yacc(BISON).unwrap();
    expect![[r#"
        // Imported from a yacc grammar.
        // - Left out: the prologue, 3 actions, the epilogue.
        // - Left out: %define, %require, %union.
        // - Left out: the empty rule that yacc makes for 1 mid-rule action.
        // - Left out: 3 alternatives with `error`. Recovery needs none.
        // - A token with no `=` comes from your lexer, or needs a pattern.

        token NUM "number";
        token Name_part;
        token PLUS = '+';
        token UNUSED;

        precedence {
            none 10 '<' '<=';
            left 20 '+' '-';
            right 30 NEG;
        }

        start StmtList = () | StmtList Exp '\n';
        Exp
            = NUM
            | left:Exp '+' right:Exp
            | Exp '-' Exp
            | Exp '<' Exp
            | Exp '<=' Exp
            | '-' Exp %NEG
            | Name_part '\'' 'A';
    "#]]
    .assert_eq(&imported);
}

#[test]
fn precedence_survives() {
    let yacc =
        "%token N\n%left '+'\n%right '^'\n%right U\n%%\ne: e '+' e | e '^' e | '+' e %prec U | N";
    let table = table(&import_yacc(yacc).unwrap());
    assert_eq!(parse(&table, "+ N ^ N ^ N + N + N"), "[[[[+ N] ^ [N ^ N]] + N] + N]");
}

#[test]
fn names_that_would_clash_are_kept_apart() {
    let yacc = "%token Item shift Error\n%left shift\n%%\nitem: Item a_b aB %prec shift; a_b: Error; aB: shift;";
    let imported = import_yacc(yacc).unwrap();
    expect![[r#"
        // Imported from a yacc grammar.
        // - A token with no `=` comes from your lexer, or needs a pattern.

        token Item_;
        token Shift;
        token Error_;

        precedence {
            left 10 Shift;
        }

        start Item = Item_ AB AB_ %Shift;
        AB = Error_;
        AB_ = Shift;
    "#]]
    .assert_eq(&imported);
    table(&imported);
}

#[test]
fn errors_point_into_the_file() {
    let files = [
        "",
        "a: b;",
        "%%\na: b;",
        "%%\na: 'x' { {};",
        "%%\na: error;",
        "%%\na: 'x'; 'y'",
        "%%\na: $",
    ];
    let errors: String =
        files.iter().map(|file| format!("{}\n", import_yacc(file).unwrap_err())).collect();
    expect![[r#"
        1:1: error: the grammar has no rules after a `%%`
        1:1: error: expected a `%` declaration, or the `%%` before the rules
        2:4: error: `b` is not a token and has no rules
        2:8: error: what this `{` starts is empty or never closed
        1:1: error: the start symbol has no alternative without `error`
        2:9: error: expected a rule, as in `name: …`
        2:4: error: `$` has no meaning in a yacc grammar
    "#]]
    .assert_eq(&errors);
}

#[test]
fn a_damaged_file_gives_an_error_or_well_formed_notation() {
    for text in mutants(2000, BISON) {
        let Ok(imported) = import_yacc(&text) else { continue };
        if let Err(errors) = lrmend_gen::Grammar::parse(&imported) {
            let message = &errors[0].message;
            let is_yaccs_too =
                message.contains("matches no text") || message.contains("but itself");
            assert!(is_yaccs_too, "{errors}\n{imported}");
        }
    }
}

#[test]
fn an_end_of_file_token_in_a_rule_stays_a_token() {
    let imported = import_yacc("%token EOF 0\n%%\ns: | s '-' 'n' end; end: EOF | ';'").unwrap();
    assert!(imported.contains("your lexer must push it"));
    assert_eq!(parse(&table(&imported), "- n EOF"), "[- n EOF]");
}

#[test]
fn any_line_ending_gives_the_same_grammar() {
    let source = "// Sums.\n%token N\n%%\ns: N { f(\"\\\n}\"); } // One.\n | s '+' N;\n";
    let grammar = import_yacc(source).unwrap();
    assert!(grammar.contains("start S = N | S '+' N;"), "{grammar}");
    for ending in ["\r\n", "\r"] {
        assert_eq!(import_yacc(&source.replace('\n', ending)).unwrap(), grammar);
    }
}

#[test]
fn yaccs_default_choices_are_written_out() {
    let yacc = "%token IF ELSE N\n%%\ns: IF s | IF s ELSE s | a | b; a: N; b: N;";
    let imported = import_yacc(yacc).unwrap();
    expect![[r#"
        // Imported from a yacc grammar.
        // - As in yacc, `S = IF S` yields to a shift of ELSE.
        // - As in yacc, `A = N` comes before `B = N`. Where it fails, the other is tried.
        // - A token with no `=` comes from your lexer, or needs a pattern.

        token IF;
        token ELSE;
        token N;

        precedence {
            right 10 Yields;
            right 20 ELSE;
        }

        conflicts {
            prefer A B;
        }

        start S = IF S %Yields | IF S ELSE S | A | B;
        A = N;
        B = N;
    "#]]
    .assert_eq(&imported);
    assert_eq!(parse(&table(&imported), "IF IF N ELSE N"), "[IF [IF N ELSE N]]");
}

#[test]
fn a_rule_has_the_level_of_its_last_token_or_none() {
    let tree = |rules: &str, input| {
        let yacc =
            format!("%token N X\n%right '?'\n%left '+'\n%precedence '!'\n%%\ne: N | {rules}");
        parse(&table(&import_yacc(&yacc).unwrap()), input)
    };
    assert_eq!(tree("e '+' e ',' e | e '?' e", "N + N , N ? N"), "[N + N , [N ? N]]");
    assert_eq!(tree("e '+' e %prec X", "N + N + N"), "[N + [N + N]]");
    assert_eq!(tree("e op e; op: '+'", "N + N + N"), "[N + [N + N]]");
    assert_eq!(tree("e '!' e", "N ! N ! N"), "[N ! [N ! N]]");
}

#[test]
fn odd_tokens_are_kept_apart() {
    let imported = import_yacc(r#"%% s: '\x043' | 'a' 'b' | "a" 'c' | YYUNDEF;"#).unwrap();
    assert!(imported.contains("token STRING_1 \"a\";\ntoken YYUNDEF;"), "{imported}");
    assert!(imported.ends_with("S = 'C' | 'a' 'b' | STRING_1 'c' | YYUNDEF;\n"), "{imported}");
}
