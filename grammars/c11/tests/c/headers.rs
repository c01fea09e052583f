//! Headers that the caller supplies.

use std::cell::RefCell;
use std::path::{Path, PathBuf};

use expect_test::expect;
use lrmend_c11::{C, HeaderSource, Headers, SyntaxKind};

use crate::cases::{function, nodes, slips};
use crate::support::errors;

#[derive(Default)]
struct Files<'a> {
    texts: &'a [(&'a str, &'a str)],
    reads: RefCell<Vec<String>>,
}

impl HeaderSource for Files<'_> {
    fn find(&self, name: &str, _is_quoted: bool, _includer: &Path) -> Option<PathBuf> {
        self.texts.iter().any(|it| it.0 == name).then(|| name.into())
    }

    fn read(&self, path: &Path) -> Option<String> {
        self.reads.borrow_mut().push(path.display().to_string());
        self.texts.iter().find(|it| path == Path::new(it.0)).map(|it| it.1.to_owned())
    }
}

fn language(headers: &Headers, files: &Files, text: &str) -> C {
    C::new().with_headers(headers, files, Path::new("main.c"), text)
}

pub fn with_headers(texts: &[(&str, &str)], text: &str) -> C {
    language(&Headers::new(), &Files { texts, ..Files::default() }, text)
}

fn with_header(header: &str) -> C {
    with_headers(&[("a.h", header)], "#include \"a.h\"")
}

const UNTIL: &str = "#define until(x) \\\r\n    while (!(x))\r\n";

#[test]
fn typedef_names_give_the_right_trees() {
    let c = with_header("typedef struct item Item, *Ref;\n#ifdef A\ntypedef int word;\n#endif");
    let text = function("x = sizeof(Item) + (word) - 1 + (Ref) & y + (other) - 1;");
    let is_type = |kind| kind == SyntaxKind::TypeRef;
    expect![[r#"
        TypeRef⟨Item⟩ TypeRef⟨word⟩ TypeRef⟨Ref⟩
    "#]]
    .assert_eq(&nodes(&c, is_type, &[&text]));
    assert_eq!(errors(&c, &function("int word = 1;\nword * x;")), "");
}

#[test]
fn a_declared_name_is_known_to_be_no_macro() {
    let c = with_header(
        "typedef char byte;\nvoid LOCK(int);\nenum { RED, GREEN, BLUE };\n\
         #define CHECK(x) do { } while (0)\n#define VERIFY CHECK",
    );
    let bodies = ["LOCK(x)«→;»\nx++;", "VERIFY(x)«→;»\nx++;", "x = (byte) «→x» ;"];
    let texts = bodies.map(function);
    expect![[r#"
        3:12: expected `;` in statement, found `x` (insert `;`)
        3:14: expected `;` in statement, found `x` (insert `;`)
        3:15: expected expression in cast, found `;` (add an expression)
    "#]]
    .assert_eq(&slips(&c, &texts.each_ref().map(String::as_str)));
    assert_ne!(errors(&c, "int a[] = { RED GREEN BLUE };"), "");
    assert_eq!(errors(&C::new(), "int a[] = { RED GREEN BLUE };"), "");
}

#[test]
fn each_header_is_read_once_in_spite_of_cycles() {
    let texts = [
        ("a.h", "#include \"b.h\"\n#include <gone.h>\n#include \"main.c\""),
        ("b.h", "#include \"a.h\"\n  #  include <b.h>\n#include_next <c.h>"),
        ("c.h", UNTIL),
        ("main.c", ""),
    ];
    let (headers, files) = (Headers::new(), Files { texts: &texts, ..Files::default() });
    let body = function("do x++; until(x);");
    for first in ["a.h", "b.h"] {
        let text = format!("#include \"{first}\"\n{body}");
        assert_eq!(errors(&language(&headers, &files, &text), &text), "");
    }
    assert_eq!(*files.reads.borrow(), ["a.h", "b.h", "c.h"]);
    assert_ne!(errors(&language(&headers, &files, &body), &body), "", "it includes nothing");
}

#[test]
fn a_header_that_is_forgotten_is_read_again() {
    let text = format!("#include <a.h>\n{}", function("do x++; until(x);"));
    let mut headers = Headers::new();
    let mut with = |header: &str| {
        headers.forget(Path::new("a.h"));
        language(&headers, &Files { texts: &[("a.h", header)], ..Files::default() }, &text)
    };
    let (first, commented, emptied) = (with(UNTIL), with(&format!("// Loops\n{UNTIL}")), with(""));
    assert!(first == commented && first != emptied);
    assert_eq!(errors(&first, &text), "");
    assert_ne!(errors(&emptied, &text), "");
}

#[test]
fn a_strict_parse_takes_types_from_headers() {
    let files = Files { texts: &[("a.h", "typedef int word;")], ..Files::default() };
    let text = "#include <a.h>\nword a;";
    let c = C::strict().with_headers(&Headers::new(), &files, Path::new("main.c"), text);
    assert_eq!(errors(&c, text), "");
}

#[test]
fn a_macro_in_a_header_may_hide_a_typedef() {
    let c = with_header("#define TABLE(name) typedef struct name\nTABLE(pets) { int id; } Pet;");
    assert_eq!(errors(&c, &function("const Pet *pet;")), "");
}

#[test]
fn a_renamed_type_and_a_calling_convention_hide_no_slip() {
    let c = with_header("#define word my_word\ntypedef int word;\n#define CALL WINAPI");
    let texts = ["word CALL f(word a«→,» word b);", "int CALL «→x» (int a) { return a; }"];
    expect![[r#"
        1:19: expected `,` in parameter list, found `word` (insert `,`)
        1:9: expected name in declaration, found `(` (add a name)
    "#]]
    .assert_eq(&slips(&c, &texts));
}

#[test]
fn another_name_for_a_macro_takes_its_arguments() {
    let c = with_header(
        "#define new_of(type) ((type *) get(sizeof(type)))\n#define make new_of\n\
         #define until(x) while (!(x))\n#define till until",
    );
    let text = function("p = make(struct s);\ndo x++; till(x > y);");
    let is_macro = |kind| matches!(kind, SyntaxKind::MacroCallExpr | SyntaxKind::ExpandedMacro);
    expect![[r#"
        MacroCallExpr⟨make(struct s)⟩ ExpandedMacro⟨till(x > y)⟩
    "#]]
    .assert_eq(&nodes(&c, is_macro, &[&text]));
}

#[test]
fn an_error_beside_an_unknown_macro_names_it_and_the_headers_that_are_missing() {
    let includes = "#include <stdio.h>\n#include \"a.h\"\n#include \"b.h\"\n";
    let text = includes.to_owned() + &function("x = STEP\ny = 1;");
    let first = |c: &C| {
        let error = lrmend::check(c, &text).remove(0);
        let doubt = error.message.split_once("; ").map(|it| it.1.to_owned());
        (error.kind.name(), doubt.unwrap_or_default(), error.repair.is_sure)
    };
    let unknown = "`STEP` may be a macro whose definition is unknown";
    assert_eq!(first(&C::new()), ("unknown-macro", unknown.into(), false));
    let missing = "`STEP` may be a macro from a header that was not found: `b.h`, `stdio.h`";
    let c = with_headers(&[("a.h", "")], &text);
    assert_eq!(first(&c), ("unknown-macro", missing.into(), false));
    let c = with_headers(&[("a.h", "#define STEP 2")], &text);
    assert_eq!(first(&c), ("syntax", String::new(), true));
}
