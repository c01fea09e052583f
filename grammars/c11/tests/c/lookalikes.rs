//! Texts that are easily taken for something else.

use lrmend_c11::C;

use crate::support::{checked, outline, repaired};

fn in_body(lines: &str) -> String {
    let body: String = lines.lines().map(|line| format!("    {line}\n")).collect();
    format!("int f(int x, int y, int *p)\n{{\n{body}}}\n")
}

#[test]
fn valid_text_gets_the_right_node() {
    for (text, node) in [
        (in_body("FOR_EACH(x, p) { y++; }"), "MacroLoopStmt"),
        (in_body("FOR_EACH(x, p)\n    y = 1;"), "MacroLoopStmt"),
        (in_body("TRACE(x)\nx++;"), "MacroStmt"),
        ("int f(a) { return a; }".to_owned(), "( Name:a )"),
        ("struct PACKED s { int a; };".to_owned(), "MacroAttribute:PACKED"),
        ("int PREFIXED(open)(int a) { return a; }".to_owned(), "MacroName"),
        ("char a[] = {\n#embed \"a.bin\" limit(4)\n};".to_owned(), "EmbedDirective"),
    ] {
        let parse = checked(&C::new(), &text);
        assert_eq!(parse.diagnostics(), [], "{text}");
        assert!(outline(&parse).contains(node), "no {node} in {}", outline(&parse));
    }
}

#[test]
fn slips_get_the_repair_that_was_meant() {
    let tokens = |text: &str| text.split_whitespace().collect::<String>();
    for (typed, meant) in [
        ("switch (x) {\ndefualt:\n    break;\n}", "switch (x) { default: break; }"),
        ("if (x) {{\n    y++;\n}", "if (x) { y++; }"),
        ("while (x)) x--;", "while (x) x--;"),
        ("x = p[1);", "x = p[1];"),
        ("int a =\nreturn y;", "int a = x; return y;"),
        ("scanf(\"%d\", %x);", "scanf(\"%d\", &x);"),
        ("for (x = 0, x < y, x++) y--;", "for (x = 0; x < y; x++) y--;"),
    ] {
        assert_eq!(tokens(&repaired(&C::new(), &in_body(typed))), tokens(&in_body(meant)));
    }
}
