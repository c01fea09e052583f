//! What random C is made from. The fuzz targets use this file too.

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use lrmend::{Language, Parse};
use lrmend_c11::{C, HeaderSource, Headers, SyntaxKind, SyntaxNode};
use lrmend_testkit::{Choices, Sentences};

pub const PROGRAM: &str = include_str!("program.c");

#[rustfmt::skip]
pub const TOKENS: &[&str] = &[
    ";", ";", ",", "(", ")", "(", ")", "{", "}", "{", "}", "[", "]", "*", "=", "+", "-", "++", "&",
    "<", "==", "?", ":", ".", "->", "...", "!", "a ", "b ", "T ", "entry ", "size_t ", "FOO ",
    "1 ", "2.5 ", "'c'", "\"s\"", "int ", "char ", "void ", "const ", "static ", "typedef ",
    "struct ", "enum ", "sizeof ", "if ", "else ", "for ", "while ", "do ", "switch ", "case ",
    "default ", "return ", "goto ", "retrun ", "@",
];

/// Pieces that change how the text after them is lexed or read.
#[rustfmt::skip]
pub const UPHEAVALS: &[&str] = &[
    "\"", "'", "/*", "*/", "//", "\\", "\\\n", "\n", "\r\n", "\n\n", "\t", "    ", "#", "é", "“", "”",
    "\u{a0}", "=<", "__asm ", "__attribute__((", "[[", "typedef int a;", "typedef int it;",
    "int entry;", "typedef char word;", "\n#define FOO for (;;)\n", "\n#define LOCK(x) x;\n",
    "\n#define a int\n", "\n#define ", "\n#if 0\n", "\n#if 1\n", "\n#if A\n", "\n#ifdef B\n",
    "\n#elif C\n", "\n#else\n", "\n#endif\n", "\n#endif\n", "\n#include <a.h>\n", "\n#inclde ",
];

/// Valid C that parses only with its macros expanded.
pub const WITH_MACROS: &str = include_str!("with_macros.c");

#[rustfmt::skip]
pub const MACROS: &[&str] = &[
    "until(a) ", "until ", "TRY(a) ", "OPEN ", "CLOSE ", "next ", "nothing ", "same(", "same(a +) ",
    "glue(el, se) ", "UNKNOWN(a &&) ",
];

/// C in which the text is its own header, so that the header reader gets it too.
pub fn with_itself(text: &str) -> C {
    struct Itself<'a>(&'a str);
    impl HeaderSource for Itself<'_> {
        fn find(&self, name: &str, _is_quoted: bool, _includer: &Path) -> Option<PathBuf> {
            Some(name.into())
        }
        fn read(&self, _path: &Path) -> Option<String> {
            Some(self.0.to_owned())
        }
    }
    C::new().with_headers(&Headers::new(), &Itself(text), Path::new("a.c"), "#include <a.h>")
}

pub fn all_pieces() -> Vec<&'static str> {
    [TOKENS, UPHEAVALS].concat()
}

/// ISO C, derived from the grammar.
pub fn derived(size: usize, choices: &mut Choices) -> String {
    static SENTENCES: LazyLock<Sentences> =
        LazyLock::new(|| Sentences::new(STRICT.table(), SPELLINGS));
    static STRICT: LazyLock<C> = LazyLock::new(C::strict);
    const SPELLINGS: &[(&str, &[&str])] = &[
        ("Ident", &["a", "b", "count"]),
        ("TypeName", &["T"]),
        ("DefinedName", &[]),
        ("OldStyleParam", &["a"]),
        ("OtherName", &[]),
    ];
    let text = SENTENCES.text(size, choices);
    format!("typedef int T;\n{text}")
}

/// Whether a repair of strict C invents a name in a `typedef`. Every invented name is `x`, so the
/// next one may then be read as a type.
pub fn repair_names_a_type(parse: &Parse) -> bool {
    let root: SyntaxNode = parse.syntax();
    let is_typedef = |declaration: &SyntaxNode| {
        let mut specifiers = declaration.children().flat_map(|it| it.children_with_tokens());
        specifiers.any(|it| it.kind() == SyntaxKind::TypedefKw)
    };
    let invented = |it: &SyntaxNode| it.kind() == SyntaxKind::Name && it.text_range().is_empty();
    root.descendants().filter(invented).any(|name| name.ancestors().any(|it| is_typedef(&it)))
}
