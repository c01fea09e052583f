//! What is offered at a cursor, which stands where a text has a `$`.

use serde_json::{Value, json};

use crate::LETS;
use crate::client::{Client, position};

const LUA: &[&str] = &["--language", "lua"];
const C_HEAD: &str = "\
#define LIMIT 9
typedef struct point { int x, *y; } Point;
enum color { RED };
int other(int hidden) { int gone; return gone; }
";

fn ask(flags: &[&str], text: &str, context: Value) -> Value {
    let (before, after) = text.split_once('$').unwrap();
    let column = before.rsplit('\n').next().unwrap().len();
    let cursor = position(before.matches('\n').count() as u32, column as u32);
    let mut client = Client::with(flags, &[before, after].concat());
    client.ask("completion", json!({"position": cursor, "context": context}))
}

/// In the order that the editor shows them in.
fn labels(items: &Value) -> Vec<String> {
    let mut items = items.as_array().unwrap().clone();
    items.sort_by_key(|it| it["sortText"].to_string());
    items.iter().map(|it| it["label"].as_str().unwrap().to_owned()).collect()
}

pub fn offered(flags: &[&str], text: &str) -> Vec<String> {
    labels(&ask(flags, text, Value::Null))
}

fn in_c(text: &str) -> Vec<String> {
    offered(&[], &format!("{C_HEAD}{text}"))
}

#[test]
fn keywords_must_fit() {
    assert_eq!(offered(LETS, "$"), ["fn", "let"]);
    assert_eq!(offered(LETS, "let a = tr$;"), ["false", "true"]);
    assert_eq!(offered(LETS, "let a = ; let b = 1; fn f do $"), ["end", "fn", "let"]);
    let has_else = |text| in_c(text).contains(&"else".to_owned());
    assert!(has_else("void f(int a) { if (a) a++; el$ }"));
    assert!(!has_else("void f(int a) { a++; el$ }"));
}

#[test]
fn usual_keywords_come_before_reserved_ones() {
    let words = in_c("void f(void) { $ }");
    let rank = |word| words.iter().position(|it| it == word).unwrap();
    assert!(rank("while") < rank("_Alignas") && rank("_Alignas") < rank("__imag__"));
}

#[test]
fn nothing_is_offered_in_comments_strings_and_numbers() {
    let lines = [
        "// Done.$\n}",
        "// $\n}",
        "/* a $ b */ }",
        "/* open $",
        "puts(\"a $b\"); }",
        "puts(\"open $\n}",
        "puts(\"open, $);\n}",
        "puts(\"$\n}",
        "char c = '$'; }",
        "return 1$; }",
        "}\n#include <std$",
    ];
    for line in lines {
        assert_eq!(in_c(&format!("int f(void) {{\n{line}")), [""; 0], "{line}");
    }
    for text in ["a = 1 -- a.$", "a = [[\n$\n]]", "a = 'open $"] {
        assert_eq!(offered(LUA, text), [""; 0], "{text}");
    }
    assert!(!in_c("int f(void) { puts(\"it's\"); /* c */ $ }").is_empty());
}

#[test]
fn c_offers_the_names_in_scope_nearest_first() {
    let expected = ["i", "outer", "p", "f", "other", "RED", "Point", "LIMIT"];
    let head =
        "int f(Point *p) {\n    int outer;\n    { int closed; }\n    for (int i = 0; ; i++) {\n";
    for rest in [
        "        outer = $;\n        int later;\n    }\n}\nint last;\n",
        "        outer = o$",
        "        $",
    ] {
        let mut words = in_c(&format!("{head}{rest}"));
        assert!(words.split_off(expected.len()).iter().all(|it| !it.starts_with("la")), "{rest}");
        assert_eq!(words, expected, "{rest}");
    }
}

#[test]
fn c_offers_members_tags_labels_and_directives_in_their_places() {
    assert_eq!(in_c("int f(Point *p) { return p->$; }"), ["x", "y"]);
    assert_eq!(in_c("int f(Other p) { p.used = 1; return p.u$; }"), ["x", "y", "used"]);
    assert_eq!(in_c("struct p$"), ["point"]);
    assert_eq!(in_c("void f(void) { goto $; done: return; }"), ["done"]);
    for directive in ["#$", "  # inc$\nint a;"] {
        assert_eq!(in_c(directive)[..2], ["include", "define"]);
    }
}

#[test]
fn a_grammar_offers_the_names_in_the_document() {
    let head = "local far, near = {size = 1}, 'text'\nnear.used = 2\n";
    let words = offered(LUA, &format!("{head}return n$"));
    assert_eq!(words, ["near", "far", "false", "function", "nil", "not", "true"]);
    assert_eq!(offered(LUA, &format!("{head}return far.$")), ["used", "size"]);
}

#[test]
fn code_in_a_string_is_completed_and_its_text_is_not() {
    let (python, javascript) = (["--language", "python"], ["--language", "javascript"]);
    let head = "def f(size):\n    size.unit = 1\n    return ";
    assert_eq!(offered(&python, &format!("{head}f'{{si$}}'\n"))[..2], ["size", "f"]);
    assert_eq!(offered(&python, &format!("{head}size.$\n")), ["unit"]);
    assert_eq!(offered(&python, "size = 1\nif size:\n    si$")[0], "size");
    assert_eq!(offered(&javascript, "let size = 1\nsi$")[0], "size");
    assert_eq!(offered(&javascript, "a.unit = 1\nb?.$"), ["unit"]);
    for text in ["f'a si$'", "f'$'", "'''\n$\n'''", "1 # $"] {
        assert_eq!(offered(&python, &format!("{head}{text}\n")), [""; 0], "{text}");
    }
    for text in ["let a = `a$`", "let a = `$`", "let a = /a$/"] {
        assert_eq!(offered(&javascript, text), [""; 0], "{text}");
    }
}

#[test]
fn a_typed_mark_opens_the_menu_only_for_members_and_directives() {
    let count = |flags, text| labels(&ask(flags, text, json!({"triggerKind": 2}))).len();
    assert_eq!(count(&[], "struct { int x; } *a; int b = a->$"), 1);
    assert_eq!(count(&[], "int a; int b = a >$"), 0);
    assert_eq!(count(LUA, "a = #$"), 0);
}

#[test]
fn a_long_list_is_cut_to_what_fits_the_word() {
    let names: String = (0..1100).map(|index| format!("int v{index};\n")).collect();
    let list = ask(&[], &format!("{names}int a = V109$;"), Value::Null);
    assert_eq!((&list["isIncomplete"], labels(&list["items"]).len()), (&json!(true), 11));
}
