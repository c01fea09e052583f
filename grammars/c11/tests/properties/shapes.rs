//! Extreme inputs. The benchmark `extreme` times them at full size.

use lrmend_testkit::{Choices, garbage};

use crate::inputs::{TOKENS, all_pieces};

/// A name, then a head, a part that is repeated, a middle, a second such part, and a tail. A `№`
/// stands for the number of the repetition.
#[rustfmt::skip]
const PATTERNS: &[(&str, [&str; 5])] = &[
    ("open parentheses", ["int x = ", "(", "", "", ""]),
    ("open brackets", ["int x = ", "a[", "", "", ""]),
    ("open blocks", ["void f(void) ", "{\n", "", "", ""]),
    ("open initializers", ["int x = ", "{", "", "", ""]),
    ("open structs", ["", "struct {\n", "", "", ""]),
    ("open calls", ["int x = ", "A(", "", "", ""]),
    ("open macros", ["", "A(", "", "", ""]),
    ("stray closers", ["", ")}]", "", "", ""]),
    ("nested parentheses", ["int x = ", "(", "1", ")", ";"]),
    ("nested blocks", ["void f(void) ", "{ int a№;", "", "}", ""]),
    ("nested declarators", ["int ", "(*", "x", ")(int a)", ";"]),
    ("nested calls", ["void f(void) { ", "A(", "1", ")", "; }"]),
    ("nested blocks with slips", ["void f(void) ", "{ a = 1\n", "", "}\n", ""]),
    ("sum", ["int x = 1", "+y", ";", "", ""]),
    ("prefix operators", ["int x = ", "-*", "y;", "", ""]),
    ("assignments with slips", ["void f(void) { ", "a = 1 1\n? b : ", "c; }", "", ""]),
    ("else if", ["void f(void) {\n", "if (a) b();\nelse ", "c();\n}", "", ""]),
    ("else if with slips", ["void f(void) {\n", "if (a) b = 1\nelse ", "c();\n}", "", ""]),
    ("conditional operators", ["int x = ", "a ? b : ", "c;", "", ""]),
    ("huge line with a slip", ["int x[] = { ", "1, ", "2 3 };", "", ""]),
    ("open comments", ["", "/* ", "", "", ""]),
    ("comments", ["int x", " /* a */", "", "", ""]),
    ("splices", ["int x", "\\\n", "y;", " \\\n", ""]),
    ("unknown names", ["", "a№ ", "", "", ""]),
    ("unknown capitals", ["void f(void) {\n", "A№\n", "}", "", ""]),
    ("typedefs", ["", "typedef int t№;\n", "", "t№ v№\n", ""]),
    ("defines", ["", "#define A№ (1 +\n", "", "", ""]),
    ("redefinitions", ["void f(void) {\n", "#define A(x) + №\ndo a++; A(a);\n", "}", "", ""]),
    ("open calls of a macro", ["#define A(x) x\n", "A(a;\n", "", "", ""]),
    ("macros in arguments", ["#define A(x) x\nint x = 1 ", "A(", "+ 1", ")", ";"]),
    ("one long directive", ["#if ", "(a || ", "", "", ""]),
    ("nested conditionals", ["", "#if A\nint a;\n", "", "#endif\n", ""]),
    ("open conditionals", ["", "#if A\n", "", "", ""]),
    ("stray conditionals", ["", "#else\n#endif\n", "", "", ""]),
    ("alternating conditionals", ["", "#if A\nint f(int a) {\n#else\nint f() {\n#endif\n}\n", "", "", ""]),
    ("many alternatives", ["int x =\n#if A\n1\n", "#elif B\n2 +\n", "#endif\n;", "", ""]),
    ("nested alternatives", ["int x =\n", "#if A\n1\n#else\n", "2\n", "#endif\n", ";"]),
    ("alternatives in blocks", ["void f(void) {\n", "#if A\nif (a) {\n#else\nif (b {\n#endif\n", "", "}\n", "}"]),
    ("alternatives after scopes", ["void f(void) {\n", "int a№;\n#if A\nx = 1\n#else\nx = 2\n#endif\n;", "}", "", ""]),
    ("a slip on every line", ["void f(void) {\n", "    a = b + 1\n", "}\n", "", ""]),
    ("deleted tokens", ["int x = 1 ", "@ ", ";", "", ""]),
    ("deleted keywords", ["int x;\n", "else ", "int y;", "", ""]),
    ("open strings", ["void f(void) {\n", "    puts(\"a, b);\n", "}\n", "", ""]),
    ("lone quotes", ["", "'\n", "", "", ""]),
    ("one long open string", ["char *s = \"", "\\\\", "", "", ""]),
    ("quotations", ["char *s = ", "\"a\"b", "", "", ""]),
    ("assembly on one line", ["void f(void) {", " __asm { nop } __asm nop }{", "}", "", ""]),
    ("assembly keywords", ["", "__asm ", "", "", ""]),
    ("open assembly", ["void f(void) {", " __asm {", "", "", ""]),
    ("curly quotes", ["char *s = ", "“", "", "", ""]),
    ("curly strings", ["char *s = ", "“a” ", ";", "", ""]),
    ("odd spaces", ["int", "\u{a0} \u{2003}", "x;", "", ""]),
];

/// Every input with its name, at `count` repetitions.
pub fn all(count: usize) -> impl Iterator<Item = (&'static str, String)> {
    let repeated = move |part: &str| -> String {
        (0..count).map(|nth| part.replace('№', &nth.to_string())).collect()
    };
    let patterns = PATTERNS.iter().map(move |&(name, [head, first, middle, second, tail])| {
        (name, [head, &repeated(first), middle, &repeated(second), tail].concat())
    });
    let random = |pieces: &[&str]| garbage(count, pieces, &mut Choices::Seeded(0));
    patterns.chain([("random tokens", random(TOKENS)), ("random pieces", random(&all_pieces()))])
}
