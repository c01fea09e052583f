//! One text, saved in many ways, gives the same errors and the same repairs.

use encoding_rs::{BIG5, Encoding, GBK, ISO_2022_JP, SHIFT_JIS, WINDOWS_1251, WINDOWS_1252};
use expect_test::expect;

use crate::sandbox::Sandbox;

const BROKEN: &str = "/* café € */ int a = 1\nchar *f(void) {\n\treturn \"naïve\";\n}\n";
const FIXED: &str = "/* café € */ int a = 1;\nchar *f(void) {\n\treturn \"naïve\";\n}\n";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn encoded(text: &str, encoding: &'static Encoding) -> Vec<u8> {
    let (bytes, _, lacks_character) = encoding.encode(text);
    assert!(!lacks_character);
    bytes.into()
}

/// Each with the arguments that read it.
fn saved_forms(text: &str) -> Vec<(&'static str, &'static str, Vec<u8>)> {
    let (marked, crlf) = (format!("\u{feff}{text}"), text.replace('\n', "\r\n"));
    vec![
        ("UTF-8 with a mark", "a.c", marked.clone().into()),
        ("a mark against the flag", "--encoding latin1 a.c", marked.clone().into()),
        ("UTF-16LE", "a.c", utf16(&format!("\u{feff}{crlf}"), u16::to_le_bytes)),
        ("UTF-16BE", "a.c", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16 with no mark", "--encoding utf-16le a.c", utf16(text, u16::to_le_bytes)),
        ("Windows-1252", "--encoding latin1 a.c", encoded(&crlf, WINDOWS_1252)),
        ("CRLF", "a.c", crlf.clone().into()),
        ("CR", "a.c", text.replace('\n', "\r").into()),
        ("no last newline", "a.c", text.trim_end().into()),
    ]
}

#[test]
fn errors_are_those_of_the_clean_file() {
    let clean = Sandbox::with("a.c", BROKEN).run("check a.c");
    assert!(clean.stdout().contains("a.c:1:23"), "{clean}");
    for (form, arguments, bytes) in saved_forms(BROKEN) {
        let run = Sandbox::with("a.c", bytes).run(&format!("check {arguments}"));
        assert_eq!(run.to_string(), clean.to_string(), "{form}");
    }
}

#[test]
fn repairs_keep_the_form() {
    for ((form, arguments, broken), (.., fixed)) in
        saved_forms(BROKEN).into_iter().zip(saved_forms(FIXED))
    {
        let sandbox = Sandbox::with("a.c", broken);
        assert_eq!(sandbox.run(&format!("fix {arguments}")).0.stdout, fixed, "{form}");
        sandbox.run(&format!("fix --write {arguments}"));
        assert_eq!(sandbox.read("a.c"), fixed, "{form}");
    }
}

#[test]
fn a_character_may_end_in_the_byte_of_a_backslash_or_a_quote() {
    for (encoding, character) in [(SHIFT_JIS, '表'), (GBK, '昞'), (BIG5, '功'), (ISO_2022_JP, 'あ')]
    {
        let line = |end: &str| encoded(&format!("char *a = \"{character}\"{end}\n"), encoding);
        let file = |end: &str| [&line(end)[..], b"int b;\n"].concat();
        let sandbox = Sandbox::with("valid.c", file(";")).and("a.c", file(""));
        let run = |call: &str| sandbox.run(&format!("{call} --encoding {}", encoding.name()));
        assert_eq!(sandbox.run("check valid.c").status(), 1, "{character}");
        assert_eq!(run("check valid.c").status(), 0, "{character}");
        let change = [b"-", &line("")[..], b"+", &line(";")[..], b" int b;\n"].concat();
        assert!(run("fix --diff a.c").0.stdout.ends_with(&change), "{character}");
        run("fix --write a.c");
        assert_eq!(sandbox.read("a.c"), file(";"), "{character}");
    }
}

#[test]
fn python_declares_its_encoding() {
    let declared = [
        ("# -*- coding: cp1251 -*-\n", WINDOWS_1251, "число"),
        ("#!/usr/bin/python\r\n# vim: set fileencoding=Shift_JIS :\r\n", SHIFT_JIS, "表"),
        ("\r  # A coding line, coding:cp932\r", SHIFT_JIS, "表"),
        ("# coding=latin-1-unix\n", WINDOWS_1252, "é"),
        ("# coding: iso8859_15\n", encoding_rs::ISO_8859_15, "œ"),
        ("# coding: euc_kr\n", encoding_rs::EUC_KR, "수"),
        ("# coding: utf-8-sig\n", encoding_rs::UTF_8, "é"),
        ("# coding: utf-16\n", encoding_rs::UTF_8, "é"),
        ("pass\n# coding: cp1251\n", encoding_rs::UTF_8, "é"),
        ("#\n#\n# coding: cp1251\n", encoding_rs::UTF_8, "é"),
    ];
    for (head, encoding, name) in declared {
        let sandbox = Sandbox::with("a.py", encoded(&format!("{head}{name} = 1\n"), encoding));
        let run = sandbox.run("parse a.py");
        assert!(run.status() == 0 && run.stdout().contains(&format!("\"{name}\"")), "{head}{run}");
    }
    let sandbox = Sandbox::with("a.py", "# coding: cp1251\né = 1\n");
    assert!(sandbox.run("parse --encoding utf-8 a.py").stdout().contains("\"é\""));
}

#[test]
fn bytes_that_are_not_valid_do_no_harm_in_a_comment() {
    let valid = encoded(FIXED, WINDOWS_1252);
    let sandbox = Sandbox::with("a.c", &valid);
    assert_eq!(sandbox.run("check a.c").to_string(), "[status 0]\n");
    let run = sandbox.run("fix a.c");
    assert_eq!((run.status(), &run.0.stdout), (0, &valid));
}

#[test]
fn an_error_beside_such_bytes_names_the_encoding_and_is_not_fixed() {
    let broken = encoded(BROKEN, WINDOWS_1252);
    let sandbox = Sandbox::with("a.c", &broken);
    let error = &sandbox.run("check --format json a.c").json()[0]["diagnostics"][0];
    assert!(error["sure"] == false && error["message"].to_string().contains("--encoding"));
    sandbox.run("fix --guess --write a.c").is(expect![[r#"
        [stderr]
        a.c:1:23: error: expected `;` in declaration, found `char`; a likely cause is that the file is not valid UTF-8 (see --encoding)
        error: cannot fix a.c: some of its bytes would change if it were saved as UTF-8
        fixed 0 of 1 error in a.c
        [status 2]
    "#]]);
    assert_eq!(sandbox.read("a.c"), broken);
    assert_eq!(sandbox.run("fix a.c").0.stdout, broken);
}

#[test]
fn a_file_that_would_not_be_encoded_back_is_not_written() {
    let mut lone_surrogate = utf16("\u{feff}/* ? */ int a = 1\nint b;\n", u16::to_le_bytes);
    lone_surrogate[9] = 0xD8;
    // Shift_JIS has two codes for this character, and encoders choose the other.
    let second_code = b"/* \x87\x90 */ int a = 1\nint b;\n".to_vec();
    for bytes in [lone_surrogate, second_code] {
        let sandbox = Sandbox::with("a.c", &bytes);
        let run = sandbox.run("fix --write --encoding shift_jis a.c");
        assert!(run.status() == 2 && run.stderr().contains("bytes would change"), "{run}");
        assert_eq!(sandbox.read("a.c"), bytes);
    }
}

#[test]
fn encodings_that_cannot_be_read_are_refused() {
    let utf32: Vec<u8> =
        "\u{feff}int a;".chars().flat_map(|it| (it as u32).to_le_bytes()).collect();
    let sandbox = Sandbox::with("a.c", utf16(FIXED, u16::to_le_bytes)).and("b.c", utf32);
    sandbox.run("check a.c b.c").is(expect![[r#"
        [stderr]
        error: cannot read a.c: it is a binary file, or its encoding is not UTF-8; see --encoding
        error: cannot read b.c: it is a binary file, or its encoding is not UTF-16LE; see --encoding
        [status 2]
    "#]]);
    for label in ["utf-32", "iso-2022-kr"] {
        let run = sandbox.run(&format!("check --encoding {label} a.c"));
        assert!(run.status() == 2 && run.stderr().contains("WHATWG"), "{run}");
    }
}

#[test]
fn the_grammar_tools_take_an_encoding_or_warn() {
    let sandbox =
        Sandbox::with("a.lrm", encoded(r"trivia Space = /\s+/; start S = 'é';", WINDOWS_1252))
            .and("a.txt", encoded("=== One\né\n", WINDOWS_1252));
    assert_eq!(
        sandbox.run("grammar check a.lrm").stderr(),
        "warning: a.lrm is not valid UTF-8, so some characters are misread\n"
    );
    assert_eq!(sandbox.run("grammar test --update a.lrm a.txt").status(), 2);
    assert_eq!(sandbox.run("grammar test --update --encoding latin1 a.lrm a.txt").stderr(), "");
    assert_eq!(sandbox.read("a.txt"), encoded("=== One\né\n---\n(S 'é')\n", WINDOWS_1252));
}
