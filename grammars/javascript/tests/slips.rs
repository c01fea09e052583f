//! Broken JavaScript, with its messages and repairs.

use expect_test::expect;
use lrmend_javascript::parse;

/// The errors of a text and its repaired form, which must have none.
fn mended(text: &str) -> String {
    let parsed = parse(text);
    let repaired = lrmend::apply_repairs(text, parsed.diagnostics());
    assert_eq!(parse(&repaired).diagnostics(), [], "{repaired}");
    parsed.diagnostics().iter().map(|it| format!("// {it}\n")).collect::<String>() + &repaired
}

#[test]
fn each_slip_gets_one_error() {
    let text = "\
import { readFile writeFile } from 'fs';
const options = { depth 2, strict: true };
fucntion area(w, h) {
  if (w > 0 {
    return w * h;
  }
  throw new Error('no width);
}
const double = (n => n * 2;
console.log(`area: ${area(1, 2}`);
const sizes = [1, 2, 3;";
    expect![[r#"
        // expected `,` in import, found `writeFile`
        // expected `:` in object, found `2`
        // misspelt keyword: expected `function`, found `fucntion`
        // expected `)` in if statement, found `{`
        // unterminated string
        // expected `)` in parentheses, found `;`
        // expected `)` in arguments, found `}`
        // expected `]` in array, found `;`
        import { readFile, writeFile } from 'fs';
        const options = { depth: 2, strict: true };
        function area(w, h) {
          if (w > 0) {
            return w * h;
          }
          throw new Error('no width');
        }
        const double = (n => n * 2);
        console.log(`area: ${area(1, 2)}`);
        const sizes = [1, 2, 3];"#]]
    .assert_eq(&mended(text));
}

#[test]
fn a_lost_bracket_is_mended_without_semicolons() {
    expect![[r#"
        // expected `)` in arguments, found `const`
        const a = f(1, 2)
        const b = g(a)
        return b"#]]
    .assert_eq(&mended("const a = f(1, 2\nconst b = g(a)\nreturn b"));
}

#[test]
fn a_lost_keyword_is_restored() {
    expect![[r#"
        // expected `if`, found `(`
        start();
        if (a > b) {
          stop();
        }"#]]
    .assert_eq(&mended("start();\n(a > b) {\n  stop();\n}"));
}

#[test]
fn a_second_slip_keeps_its_place_when_the_text_before_it_is_lexed_anew() {
    let text = format!("`:\nc§`;\n{}c§`:\nc§`;\nc", "§".repeat(117));
    let errors = lrmend::check(&lrmend_javascript::table(), &text);
    let messages = errors.iter().map(|it| format!("{:?} {}\n", it.range, it.message));
    expect![[r#"
        6..7 unexpected backquote in template
        246..247 unexpected backquote in template
    "#]]
    .assert_eq(&messages.collect::<String>());
}

#[test]
fn a_lost_opening_quote_does_not_swallow_the_code_before_it() {
    expect![[r#"
        // this string lacks its opening `'`
        import { get } from './store.js';"#]]
    .assert_eq(&mended("import { get } from ./store.js';"));
}
