//! Grammars that extend others.

use expect_test::expect;
use lrmend::Table;
use lrmend_gen::{Bases, Grammar, GrammarErrors};

use crate::outline;

const BASE: &str = "token Name = /[a-z]+/;
trivia Space = /\\s+/;
precedence { left 1 '+'; left 2 '*'; }
start File = Stmt*;
choice Stmt = Print | Goto;
Print = 'print' list<Expr> ';';
Goto = 'goto' Name ';';
Expr = Name | Expr ('+' | '*') Expr;
inline list<X> = X (',' X)*;
recovery { insert never 'goto'; }
foreign { sign /echo / \"this is a shell\"; }
";

fn grammar(text: &str, others: &[(&str, &str)]) -> Result<Grammar, GrammarErrors> {
    Grammar::parse_with(
        text,
        &mut Bases::new().with_texts(others).with_texts(&[("base.lrm", BASE)]),
    )
}

#[track_caller]
fn extended(text: &str) -> Table {
    let grammar = grammar(&format!("extends 'base.lrm'; {text}"), &[]).unwrap();
    assert_eq!(grammar.warnings(), []);
    grammar.table().unwrap()
}

fn faults(text: &str, others: &[(&str, &str)]) -> String {
    format!("{}\n", grammar(text, others).and_then(|it| it.table()).unwrap_err())
}

#[test]
fn alternatives_are_added_to_any_sort_of_rule() {
    let table = extended("Stmt |= Halt; Halt = 'halt'; Expr |= '(' Expr ')'; list<X> |= ;");
    assert_eq!(
        outline(&table, "print; print (a); halt"),
        "File[Print[print ;] Print[print Expr[( Expr[a] )] ;] Halt[halt]]"
    );
}

#[test]
fn a_rule_a_token_and_a_level_are_replaced() {
    let table = extended(
        "override Goto = 'jump' Name; override token Name = /[a-z0-9]+/; precedence { left 3 '+'; }",
    );
    assert_eq!(
        outline(&table, "jump a1 print a * b + c;"),
        "File[Goto[jump a1] Print[print Expr[Expr[a] * Expr[Expr[b] + Expr[c]]] ;]]"
    );
    // The base's `recovery` block still names it.
    assert!(table.token("goto").is_some());
}

#[test]
fn a_block_is_added_to_or_replaced() {
    let signs = |text| extended(text).raw().signs.len();
    let added = "foreign { hint /say / \"this is Perl\"; }";
    assert_eq!([signs(""), signs(added), signs("override foreign {}")], [1, 2, 0]);
}

#[test]
fn a_new_start_rule_is_the_default() {
    assert_eq!(Vec::from_iter(extended("start One = Stmt;").start_rules()), ["One", "File"]);
}

#[test]
fn a_base_that_is_reached_twice_counts_once() {
    let others = [
        ("a/left.lrm", "extends '../base.lrm'; Expr |= '1';"),
        ("right.lrm", "extends './base.lrm'; Expr |= '2';"),
    ];
    let table =
        grammar("extends 'a/left.lrm'; extends 'right.lrm';", &others).unwrap().table().unwrap();
    assert_eq!(lrmend::check(&table, "print 1, 2;"), []);
}

#[test]
fn the_new_words_are_not_reserved() {
    crate::table(
        "precedence { left 1 reduce; } start S = extends override with context %reduce; extends = 'a'; override = 'b'; with = 'c'; context = 'd';",
    );
}

#[test]
fn a_fault_names_its_file() {
    let broken = [
        ("broken.lrm", "extends 'base.lrm';\n\nStmt |= Missing;"),
        ("loop.lrm", "extends 'loop.lrm';"),
    ];
    let texts = [
        "extends 'broken.lrm';",
        "extends 'loop.lrm';",
        "extends 'nowhere.lrm';",
        "extends 'base.lrm';\nGoto = 'go';\noverride Halt = 'halt';\nStop |= 'stop';\nlist<Y> |= Y;",
        "extends 'base.lrm';\nStmt |= Jump;\nJump = 'goto' Name ';';",
    ];
    expect![[r#"
        broken.lrm:3:9: error: `Missing` is not a rule or a token
          help: declare it, or write 'Missing' for the literal text
        loop.lrm:1:9: error: `loop.lrm` extends itself
        1:9: error: cannot extend `nowhere.lrm`: it is none of base.lrm, broken.lrm, loop.lrm
        2:1: error: `Goto` is declared in a grammar that this one extends
          help: base.lrm:7:1: first declared here
                write `override` to replace it, or `Goto |= …;` to add alternatives to a rule
        3:10: error: there is no rule `Halt` to override
        4:1: error: there is no rule `Stop` to add to
        5:1: error: `list` has other parameters
          help: base.lrm:9:8: repeat them as they are here
        3:8: error: conflict before the end of the input, 'print' or 'goto': end `Goto` or end `Jump`?
          3:8: second: Jump = 'goto' Name ';' •
          help: base.lrm:7:8: first: Goto = 'goto' Name ';' •
                this has two readings: 'goto' Name ';' •
                  first:  Goto['goto' Name ';']
                  second: Jump['goto' Name ';']
                let only one of the two match this text
                or let the parser try both: `conflicts { prefer Goto Jump; }`, where the first that fits wins
    "#]].assert_eq(&texts.map(|text| faults(text, &broken)).concat());

    let errors = grammar("// First.\nextends 'broken.lrm';", &broken).unwrap_err();
    let (range, message) = errors[0].in_given_text();
    assert_eq!(
        (u32::from(range.start()), &*message),
        (18, "broken.lrm:3:9: `Missing` is not a rule or a token")
    );
    assert_eq!(&errors[0].base.as_ref().unwrap().text[errors[0].range], "Missing");
}

#[test]
fn only_the_given_text_gets_warnings() {
    let grammar =
        grammar("extends 'base.lrm'; override choice Stmt = Goto; spare = 'x';", &[]).unwrap();
    assert_eq!(
        Vec::from_iter(grammar.warnings().iter().map(|it| &*it.message)),
        ["rule `spare` is never used"]
    );
}

#[test]
fn a_plain_parse_reads_no_file() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/tables/version-1.lrm");
    let text = format!("extends {};", lrmend::raw::literal_text(path));
    assert!(
        Grammar::parse(&text).unwrap_err()[0].message.ends_with("no other grammar is supplied")
    );
    let mut bases = Bases::new().beside(path);
    Grammar::parse_with("extends 'version-1.lrm';", &mut bases).unwrap();
    assert_eq!(bases.files_read(), [std::path::Path::new(path)]);
}

#[test]
fn a_chain_of_bases_has_a_limit() {
    let files: Vec<_> =
        (0..40).map(|it| (it.to_string(), format!("extends '{}';", it + 1))).collect();
    let files: Vec<_> = files.iter().map(|(name, text)| (&**name, &**text)).collect();
    assert!(faults("extends '0';", &files).contains("more files than the limit of 32"));
}
