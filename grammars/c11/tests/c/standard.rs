//! The corners of ISO C's lexical rules: `_Pragma`, trigraphs, escapes and line markers.

use expect_test::expect;
use lrmend_c11::{C, LineMarkers, SyntaxKind as K};

use crate::cases::{nodes, rejected, slips, trees, valid};

#[test]
fn a_pragma_operator_may_stand_between_any_two_tokens() {
    let text = "int f ( int a [ 2 ] ) { if ( * a ) a -- ; else return a [ 1 ] + 2 ; }";
    let tokens: Vec<&str> = text.split(' ').collect();
    for c in [C::new(), C::strict()] {
        let kinds = |text: &str| valid(&c, text).descendants().map(|it| it.kind()).collect();
        let plain: Vec<K> = kinds(text);
        for at in 0..=tokens.len() {
            let (before, after) = (tokens[..at].join(" "), tokens[at..].join(" "));
            let mut found: Vec<K> = kinds(&format!("{before} _Pragma /**/ (\nL\"p\") {after}"));
            found.remove(found.iter().position(|&it| it == K::PragmaOperator).unwrap());
            assert_eq!(found, plain);
        }
    }
}

#[test]
fn the_operand_of_a_pragma() {
    expect![[r#"
        PragmaOperator⟨_Pragma ( QUOTE ( pack ( 1 ) ) )⟩
        PragmaOperator⟨__pragma ( warning ( disable : 1 ; once : 2 ) )⟩
        DefineDirective⟨# define Name:P MacroBody:_Pragma⟩
    "#]]
    .assert_eq(&trees(
        &C::new(),
        &["_Pragma(QUOTE(pack(1)))", "__pragma(warning(disable: 1; once: 2))", "#define P _Pragma"],
    ));
    expect![[r#"
        1:12: expected `)` in `_Pragma`, found end of line (insert `)`)
    "#]]
    .assert_eq(&slips(&C::strict(), &["_Pragma(\"p\"«→)»\nint a;"]));
    expect![[r#"
        1:9: expected string literal in `_Pragma`, found `1` ()
    "#]]
    .assert_eq(&rejected(&C::strict(), &["_Pragma(1) int a;"]));
}

#[test]
fn attributes_may_follow_a_declared_name() {
    expect![[r#"
        Declaration⟨DeclSpecifiers:int InitDeclarator⟨FunctionDeclarator⟨Name:area StdAttribute⟨[ [ AttributeEntry:deprecated ] ]⟩ ParamList⟨( Param⟨DeclSpecifiers:void⟩ )⟩⟩⟩ ;⟩
        Declaration⟨DeclSpecifiers:int InitDeclarator⟨ArrayDeclarator⟨ArrayDeclarator⟨Name:sides StdAttribute⟨[ [ AttributeEntry:maybe_unused ] ]⟩ StdAttribute⟨[ [ AttributeEntry⟨a : : b⟩ ] ]⟩ [ Literal:2 ]⟩ StdAttribute⟨[ [ AttributeEntry:c ] ]⟩ [ Literal:3 ]⟩ StdAttribute⟨[ [ AttributeEntry:d ] ]⟩⟩ ;⟩
        Declaration⟨DeclSpecifiers⟨typedef int⟩ InitDeclarator⟨Name:t⟩ ;⟩
        FunctionDef⟨DeclSpecifiers:int FunctionDeclarator⟨Name:f StdAttribute⟨[ [ AttributeEntry:cold ] ]⟩ ParamList⟨( Param⟨DeclSpecifiers:int Name:t⟩ )⟩⟩ Block⟨{ ReturnStmt⟨return NameRef:t ;⟩ }⟩⟩
    "#]].assert_eq(&trees(
        &C::new(),
        &[
            "int area [[deprecated]] (void);",
            "int sides [[maybe_unused]] [[a::b]] [2] [[c]] [3] [[d]];",
            "typedef int t; int f [[cold]] (int t) { return t; }",
        ],
    ));
}

#[test]
fn strict_c_has_only_the_literals_of_c11() {
    valid(&C::strict(), r#"char *a = u8"\'\"\?\\\a\b\f\n\r\t\v\0\18\xf\u00e9\U0001F600";"#);
    let texts = [
        "int a = «u8→»'a';",
        r#"char *a = "«\→\\»x";"#,
        r#"char *a = "«\→\\»u12";"#,
        r#"char *a = "C:«\→\\»Users";"#,
        r#"int a = '«\→\\»e';"#,
    ];
    expect![[r#"
        1:9: `u8` before a character constant is not ISO C11 (remove `u8`)
        1:12: expected a hexadecimal digit after `\x` (write `\\` for a backslash)
        1:12: expected four hexadecimal digits after `\u` (write `\\` for a backslash)
        1:14: expected eight hexadecimal digits after `\U` (write `\\` for a backslash)
        1:10: unknown escape `\e` (write `\\` for a backslash)
    "#]]
    .assert_eq(&slips(&C::strict(), &texts));
    valid(&C::new(), r"int a = u8'a' + '\e';");
}

#[test]
fn neither_dialect_takes_malformed_numbers_and_directives() {
    for c in [C::new(), C::strict()] {
        valid(&c, "#line 09\nint a = 1LL + 1llU;");
        rejected(&c, &["int a = 1lL;", "int a = 0b1e1;", "int a = 0x'1;", "int a = 1'u;"]);
        expect![[r#"
            1:11: empty header name (insert a name)
            1:11: empty header name (insert a name)
            1:7: a line number may have only decimal digits (write a whole number)
            1:7: a line number may have only decimal digits (write a whole number)
        "#]]
        .assert_eq(&slips(
            &c,
            &[
                "#include <«→x»>\n",
                "#include \"«→x»\"\n",
                "#line «1.5→1»\n",
                "#line «7u→7» \"a\"\n",
            ],
        ));
    }
}

#[test]
fn both_dialects_read_trigraphs_in_code() {
    let text = "??=define A ??/\n 1 ??=??= 2\nin??/\nt a??(1??) = ??< ??-1 ??' 2 ??!| 3 ??/\n??!??! 4 ??>;";
    for c in [C::new(), C::strict()] {
        expect![[r#"
            DefineDirective⟨??= define Name:A MacroBody⟨1 ??=??= 2⟩⟩
            Declaration⟨DeclSpecifiers:in??/⏎t InitDeclarator⟨ArrayDeclarator⟨Name:a ??( Literal:1 ??)⟩ = InitializerList⟨??< BinaryExpr⟨BinaryExpr⟨BinaryExpr⟨PrefixExpr⟨??- Literal:1⟩ ??' Literal:2⟩ ??!| Literal:3⟩ ??!??! Literal:4⟩ ??>⟩⟩ ;⟩
            Declaration⟨DeclSpecifiers:int InitDeclarator⟨Name:caf??/u00e9 = ConditionalExpr⟨Literal:1 ? PrefixExpr⟨??- Literal:2⟩ : Literal:3⟩⟩ ;⟩
        "#]].assert_eq(&trees(&c, &[text, "int caf??/u00e9 = 1 ???-2 : 3;"]));
    }
}

#[test]
fn only_strict_c_reads_them_in_literals_and_comments() {
    let found =
        |c: &C, texts: &[&str]| nodes(c, |it| matches!(it, K::StringLiteral | K::Literal), texts);
    let comment = "// why??/\nint a = 1;\nint b = 2;";
    expect![[r#"
        StringLiteral⟨"a??/"b??/??/"⟩ Literal⟨'??''⟩ Literal⟨'??/''⟩
        StringLiteral⟨"a??/ b"⟩
        Literal⟨2⟩
    "#]]
    .assert_eq(&found(
        &C::strict(),
        &[r#"char *a = "a??/"b??/??/", b = '??'', c = '??/'';"#, "char *a = \"a??/\nb\";", comment],
    ));
    expect![[r#"
        StringLiteral⟨"what??/"⟩ Literal⟨'????'⟩
        Literal⟨1⟩ Literal⟨2⟩
    "#]]
    .assert_eq(&found(&C::new(), &[r#"char *a = "what??/", b = '????';"#, comment]));
}

#[test]
fn line_markers_name_a_file_and_a_line() {
    let text = "a\n#line 7\nb\r\n# 20 \"d\\\\caf\\303\\251.h\" 1 3\r\n\r\nc /*\n# 1 \"no\"\n*/ d\n\
        #line LINE\n#pragma 3\ne\n  # line \\\n 90\nf";
    let markers = LineMarkers::new(text);
    let origin =
        |name: &str| markers.origin(text.rfind(name).unwrap()).map(|it| (it.file, it.line));
    assert_eq!(origin("a\n#line 7"), None);
    assert_eq!(origin("b\r"), Some((None, 7)));
    for (name, line) in [("c /*", 21), ("d\n", 23), ("e\n", 26), ("f", 90)] {
        assert_eq!(origin(name), Some((Some("d\\café.h"), line)), "{name}");
    }
    assert_eq!(markers.origin(usize::MAX).map(|it| it.line), Some(90));
}
