//! One text, saved in many ways, gives the same errors and the same repairs.

use expect_test::expect;

use crate::sandbox::Sandbox;

const BROKEN: &str = "/* café € */ int a = 1\nchar *f(void) {\n\treturn \"naïve\"\n}\n";
const FIXED: &str = "/* café € */ int a = 1;\nchar *f(void) {\n\treturn \"naïve\";\n}\n";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    format!("\u{feff}{text}").encode_utf16().flat_map(bytes).collect()
}

fn saved_forms(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let (before, after) = text.split_once('€').unwrap();
    let crlf = text.replace('\n', "\r\n");
    vec![
        ("UTF-8 with a mark", format!("\u{feff}{text}").into()),
        ("UTF-16LE", utf16(&crlf, u16::to_le_bytes)),
        ("UTF-16BE", utf16(text, u16::to_be_bytes)),
        ("Windows-1252", encoding_rs::WINDOWS_1252.encode(&crlf).0.into()),
        ("one stray byte", [before.as_bytes(), b"\x80", after.as_bytes()].concat()),
        ("CRLF", crlf.clone().into()),
        ("CR", text.replace('\n', "\r").into()),
        ("no last newline", text.trim_end().into()),
    ]
}

#[test]
fn errors_are_those_of_the_clean_file() {
    let clean = Sandbox::with("a.c", BROKEN).run("check a.c");
    assert!(clean.stdout().contains("a.c:1:23") && clean.stdout().contains("a.c:3:16"), "{clean}");
    for (form, bytes) in saved_forms(BROKEN) {
        let run = Sandbox::with("a.c", bytes).run("check a.c");
        assert_eq!(run.to_string(), clean.to_string(), "{form}");
    }
}

#[test]
fn repairs_keep_the_form() {
    for ((form, broken), (_, fixed)) in saved_forms(BROKEN).into_iter().zip(saved_forms(FIXED)) {
        let sandbox = Sandbox::with("a.c", broken);
        assert_eq!(sandbox.run("fix a.c").0.stdout, fixed, "{form}");
        sandbox.run("fix --write a.c");
        assert_eq!(sandbox.read("a.c"), fixed, "{form}");
    }
}

#[test]
fn a_lone_surrogate_survives_a_repair() {
    let save = |text: &str| -> Vec<u8> {
        let units = text.encode_utf16().map(|unit| if unit == '?' as u16 { 0xD800 } else { unit });
        units.flat_map(u16::to_le_bytes).collect()
    };
    let run = Sandbox::with("a.c", save("\u{feff}/* ? 𝄞 */ int a = 1\n")).run("fix a.c");
    assert_eq!(run.0.stdout, save("\u{feff}/* ? 𝄞 */ int a = 1;\n"));
}

#[test]
fn unsupported_encodings_are_named() {
    let utf32: Vec<u8> =
        "\u{feff}int a;".chars().flat_map(|it| (it as u32).to_le_bytes()).collect();
    let sandbox = Sandbox::with("a.c", &utf16(FIXED, u16::to_le_bytes)[2..]).and("b.c", utf32);
    sandbox.run("check a.c b.c").is(expect![[r#"
        [stderr]
        error: cannot read a.c: it looks like UTF-16 with no byte-order mark; save it as UTF-8
        error: cannot read b.c: it is in UTF-32; save it as UTF-8
        [status 2]
    "#]]);
}
