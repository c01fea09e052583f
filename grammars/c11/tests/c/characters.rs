//! Line splices, line ends, and characters that were pasted in.

use expect_test::expect;
use lrmend_c11::{C, SyntaxKind as K};

use crate::cases::{in_functions, rejected, slips, valid};

fn kinds(text: &str) -> Vec<K> {
    let elements = valid(&C::new(), text).descendants_with_tokens();
    elements.map(|it| it.kind()).filter(|&it| it != K::Whitespace).collect()
}

#[test]
fn a_splice_may_stand_anywhere() {
    let text = "#define A(b) b\ntypedef int T; /* c */ int f(T *p) { // d\nT *q; return p->e <<= 1.5e+3 + L'\\n' + *\"s\"; }";
    let plain = kinds(text);
    for splice in ["\\\n", "\\\r\n"] {
        for at in 0..text.len() {
            let spliced = [&text[..at], splice, &text[at..]].concat();
            assert_eq!(kinds(&spliced), plain, "{spliced}");
        }
    }
}

#[test]
fn a_splice_continues_a_line_comment() {
    assert_eq!(kinds("// a \\\nint b\n"), [K::TranslationUnit, K::Comment]);
}

#[test]
fn line_ends_and_marks_change_nothing() {
    let text = "#define A 1\nint a; // b\nint c;\n";
    for variant in [
        text.replace('\n', "\r\n"),
        text.replace('\n', "\r"),
        text.replace('\n', "\n\x0c\n"),
        format!("\u{feff}{text}"),
        format!("{text}\x1a"),
        text.trim_end().to_owned(),
    ] {
        assert_eq!(kinds(&variant), kinds(text), "{variant:?}");
    }
    assert_eq!(kinds(""), [K::TranslationUnit]);
}

#[test]
fn pasted_characters_are_named_and_replaced() {
    expect![[r#"
        3:9: wrong quote for a character constant: expected `'`, found `‘` (use `'` for the quotes)
        3:6: no-break space (U+00A0) in code (replace it with a space)
        3:5: no-break space (U+00A0) in code (replace it with a space)
        3:6: invisible character (U+200B) in code (replace it with a space)
        3:11: dash (U+2013) in code (replace it with `-`)
        3:11: multiplication sign (U+00D7) in code (replace it with `*`)
        3:10: Greek question mark (U+037E) in code (replace it with `;`)
        3:8: full-width character (U+FF0C) in code (replace it with `,`)
    "#]]
    .assert_eq(&in_functions(
        slips,
        &C::new(),
        &[
            "x = «‘→'»a«’→'»;",
            "x«\u{a0}→ »= 1;",
            "«\u{a0}\u{a0}\u{a0}→»x = 1;",
            "x«\u{200b}→» = 1;",
            "x = y «–→-» 1;",
            "x = y «×→*» 2;",
            "x = 1«\u{37e}→;»",
            "g(x«，→,» y);",
        ],
    ));
}

#[test]
fn they_are_no_error_in_strings_and_comments() {
    assert_eq!(kinds("char *a = \"“b”\u{a0}–\"; // ‘c’"), kinds("char *a = \"\"; //"));
}

#[test]
fn stray_characters_are_errors() {
    let bodies = ["x = 1; @", "x = `y;", "x = y \\ + 1;", "x = 1;\u{1}"];
    expect![[r#"
        3:12: unexpected `@` in block (remove `@`)
        3:9: stray backquote (remove backquote)
        3:11: unexpected `\` in statement (remove `\`)
        3:11: unexpected `\u{1}` in block (remove `\u{1}`)
    "#]]
    .assert_eq(&in_functions(rejected, &C::new(), &bodies));
}

#[test]
fn a_message_names_a_macro_without_its_splices() {
    let errors = lrmend::check(&C::new(), "F\\\nMT \"2\"");
    assert!(errors[0].message.contains("; `FMT` may be a macro"), "{errors:?}");
}

#[test]
fn the_edits_at_the_end_of_a_text_that_is_cut_off_are_in_order() {
    let text = "\u{1}\u{1}\u{1}\u{1}\u{1}\n~recedencef() {\n0endif\n  \u{5}ACH(a\u{a0}";
    let last = lrmend::check(&C::new(), text).pop().unwrap();
    let ranges = last.repair.edits.iter().map(|it| std::ops::Range::<usize>::from(it.range));
    assert_eq!(ranges.collect::<Vec<_>>(), [37..37, 37..39]);
}

#[test]
fn an_opening_quote_stays_when_the_token_before_it_is_replaced() {
    let text = "_Static_assert [( & a , \"\" \"\" \" \"\" \"\" ) ;\n";
    let mut options = lrmend::Options::default();
    options.repair_steps = 0;
    let fixed = lrmend::apply_repairs(text, &lrmend::check_with(&C::strict(), text, &options));
    assert_eq!(fixed, "_Static_assert(x (\"( & a , \"\" \"\" \" \"\" \"\" ), \"\") ;\n");
}
