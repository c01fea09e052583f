//! Expansions of chosen macros, and of random ones, which must equal those of `cpp`.

use std::collections::HashMap;
use std::io::Write;
use std::process::{Command, Stdio};

use lrmend_testkit::{Choices, cases};

use super::*;

struct Text {
    macros: HashMap<Box<str>, Macro>,
    tokens: Vec<MacroToken>,
    start: usize,
}

impl SurroundingFile for Text {
    fn token(&mut self, at: usize) -> Option<MacroToken> {
        self.tokens.get(self.start + at).cloned()
    }

    fn definition(&mut self, name: &str) -> Option<Macro> {
        self.macros.get(name).cloned()
    }
}

/// `None` if it takes too much work.
fn replaced(definitions: &str, code: &str) -> Option<String> {
    let macros = crate::definitions::macros_of(definitions).collect();
    let (mut text, mut done) = (Text { macros, tokens: tokens_of(code), start: 0 }, Vec::new());
    while let Some(token) = text.token(0) {
        let expansion = match text.definition(&token.text) {
            Some(definition) => expand(&mut text, &definition, &mut MOST_WORK.clone()).ok()?,
            None => None,
        };
        let (tokens, len) = expansion.unwrap_or((vec![token], 1));
        done.extend(tokens);
        text.start += len;
    }
    Some(spelt(&done))
}

/// Strings keep only their prefix.
fn spelt(tokens: &[MacroToken]) -> String {
    let spelling = |it: &MacroToken| match it.text.split_once('"') {
        Some((prefix, _)) => format!("{prefix}\"\""),
        None => it.text.to_string(),
    };
    tokens.iter().map(spelling).collect::<Vec<_>>().join(" ")
}

#[test]
fn replacement_follows_the_standard() {
    let definitions = "#define glue(a, b) a ## b\n#define indirect(a, b) glue(a, b)\n#define one 1\n\
         #define quote(a) #a\n#define alias glue\n#define itself itself + one\n#define none() 0\n\
         #define gnu(a, rest...) f(a, ## rest)\n#define c23(...) f(0 __VA_OPT__(, (__VA_ARGS__)))\n\
         #define same(a) a\n#define wide(a) L ## #a\n#define named(a, ...) f(0, ## a 1)\n\
         #define optional(...) #__VA_OPT__(a b)\n#define open glue(x,\n#define nothing";
    let cases = [
        ("glue(one, 2) indirect(one, 2) glue(o, ne)", "one2 12 1"),
        ("x glue(, y) glue(z,) glue(,) glue(a b, c d) glue(<, <)", "x y z a bc d <<"),
        ("quote(a, b) quote((a, b)) quote", "quote ( a , b ) \"\" quote"),
        ("alias(el, se) itself none() none(1)", "else itself + 1 0 none ( 1 )"),
        ("gnu(1) gnu(1,) gnu(1, 2, 3)", "f ( 1 ) f ( 1 , ) f ( 1 , 2 , 3 )"),
        ("c23() c23(nothing) c23(one, 2)", "f ( 0 ) f ( 0 ) f ( 0 , ( 1 , 2 ) )"),
        ("same(glue)(a, b) same(same)(1) same(itself) open y)", "ab same ( 1 ) itself + 1 xy"),
        ("wide(a) named(, 2) optional(1)", "L\"\" f ( 0 , 1 ) \"\""),
    ];
    for (code, expected) in cases {
        assert_eq!(replaced(definitions, code).unwrap(), expected, "{code}");
    }
}

/// A few macros that name each other, and a line that uses them.
fn random_program(choices: &mut Choices) -> (String, String) {
    const NAMES: [&str; 5] = ["A", "B", "C", "AB", "L"];
    const HEADS: [(&str, &[&str]); 7] = [
        ("", &[]),
        ("()", &[]),
        ("(x)", &["x", "x", "#x"]),
        ("(x, y)", &["x", "y", "#y"]),
        ("(...)", &["__VA_ARGS__", "#__VA_ARGS__", "(0, ## __VA_ARGS__)"]),
        ("(x, ...)", &["x", "__VA_ARGS__", "(0, ## __VA_ARGS__)", "#__VA_OPT__(x)"]),
        ("(x, y...)", &["x", "y", "(0, ## y)"]),
    ];
    fn tokens(
        parameters: &[&str],
        has_options: bool,
        depth: usize,
        choices: &mut Choices,
    ) -> String {
        let mut text = String::new();
        for nth in 0..choices.below(5 - depth) {
            if nth > 0 {
                text += if choices.one_in(8) && !parameters.is_empty() { " ## " } else { " " };
            }
            text += &match choices.below(12) {
                0..4 if !parameters.is_empty() => choices.pick(parameters).to_owned(),
                4 if has_options => {
                    format!("__VA_OPT__({})", tokens(parameters, false, depth + 1, choices))
                }
                5..8 => format!("({})", tokens(parameters, has_options, depth + 1, choices)),
                8 => choices.pick(&[",", ",", "1", "+", "(", ")"]).to_owned(),
                _ => choices.pick(&NAMES).to_owned(),
            };
        }
        text
    }
    let define = |name: &str| {
        let (head, parameters) = choices.pick(&HEADS);
        format!("#define {name}{head} {}\n", tokens(parameters, head.contains("..."), 0, choices))
    };
    let definitions = NAMES.map(define).concat();
    let call = |name: &str| {
        format!("{name}({}) {} ", tokens(&[], false, 1, choices), tokens(&[], false, 2, choices))
    };
    (definitions, NAMES[..2].iter().copied().map(call).collect())
}

/// What `cpp` makes of a text, unless it finds an error.
fn preprocessed(text: &str) -> Option<String> {
    let mut command = Command::new("cpp");
    command.args(["-P", "-w", "-undef", "-nostdinc"]).stderr(Stdio::null());
    let child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
    let mut child = child.expect("this test needs GCC's `cpp`");
    child.stdin.take().unwrap().write_all(text.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    output.status.success().then(|| spelt(&tokens_of(str::from_utf8(&output.stdout).unwrap())))
}

#[test]
#[cfg(target_os = "linux")]
fn random_macros_expand_as_they_do_in_cpp() {
    let (mut all, mut compared) = (0, 0);
    for mut choices in cases(300) {
        let (definitions, code) = random_program(&mut choices);
        all += 1;
        if let Some(expected) = preprocessed(&format!("{definitions}{code}\n")) {
            assert_eq!(replaced(&definitions, &code), Some(expected), "\n{definitions}{code}");
            compared += 1;
        }
    }
    assert!(compared > all / 5, "cpp took only {compared} of {all}");
}
