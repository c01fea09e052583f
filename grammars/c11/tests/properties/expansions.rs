//! The invariants hold, and a reparse equals a fresh parse, also round macros that are expanded.

use lrmend::{Document, Options};
use lrmend_c11::C;
use lrmend_testkit::{cases, checked, damaged, edit, edit_at_random, edited, garbage};

use crate::inputs::{MACROS, TOKENS, WITH_MACROS, all_pieces, with_itself};

#[test]
fn the_program_needs_its_macros() {
    let (options, (_, code)) = (Options::default(), WITH_MACROS.split_once("\n\n").unwrap());
    assert_eq!(checked(&C::new(), WITH_MACROS, &options).diagnostics(), []);
    for c in [with_itself(WITH_MACROS), C::new().with_definitions(WITH_MACROS)] {
        assert_eq!(checked(&c, code, &options).diagnostics(), []);
    }
    assert_ne!(checked(&C::new(), code, &options).diagnostics(), []);
}

#[test]
fn damaged_code_and_garbage() {
    let (c, pieces) = (with_itself(WITH_MACROS), [MACROS, MACROS, MACROS, &all_pieces()].concat());
    let mut options = Options::default();
    options.repair_steps = 1000;
    for mut choices in cases(20) {
        let text = damaged(WITH_MACROS, 1 + choices.below(4), &pieces, &mut choices);
        checked(&with_itself(&text), &text, &options);
        checked(&c, &garbage(choices.below(20), &pieces, &mut choices), &options);
    }
}

#[test]
fn edits() {
    let (c, pieces) = (with_itself(WITH_MACROS), [MACROS, MACROS, TOKENS].concat());
    for mut choices in cases(2) {
        edit_at_random(&c, &WITH_MACROS.repeat(4), 8, &pieces, &mut choices);
    }
}

/// Edits only the directives, which stand far from the uses of their macros and from each other.
#[test]
fn edits_of_definitions() {
    let (definitions, code) = WITH_MACROS.split_once("\n\n").unwrap();
    let others =
        ["#undef until", "#define until(x) + x", "#define OPEN", "#define a until", "#else"];
    let lines: Vec<&str> = definitions.lines().chain(others).chain(["#if A", "#endif"]).collect();
    let filler = "int g(int a) { return a + 1; }\n".repeat(40);
    for mut choices in cases(2) {
        let text = format!("{definitions}\n{filler}{code}#undef g\n{filler}{code}#undef g\n");
        let mut document = Document::new(C::new(), text);
        for _ in 0..8 {
            let text = document.text();
            let starts: Vec<usize> = text.match_indices("\n#").map(|it| it.0 + 1).collect();
            let start = choices.pick(&starts);
            let end = start + text[start..].find('\n').unwrap();
            let change = match choices.below(3) {
                0 => edit(start..start, &format!("{}\n", choices.pick(&lines))),
                1 => edit(start..end, choices.pick(&lines)),
                _ => edit(end..end, choices.pick(&[" ;", " {", " 1"])),
            };
            document = edited(&C::new(), &document, &[change]);
        }
    }
}

#[test]
fn an_edited_definition_is_followed_to_its_last_expansion() {
    let functions = "int g(int a) { return a + LIMIT; }\n".repeat(200);
    let used = "void f(int a) { do a++; until(a); }\n";
    let text = format!("#define LIMIT 1\n#define until(x) + x\n{functions}{used}{functions}");
    let old = Document::new(C::new(), text.clone());
    assert_ne!(old.parse().diagnostics(), []);

    let at = text.find("+ x").unwrap();
    let new = edited(&C::new(), &old, &[edit(at..at + 3, "while (x)")]);
    assert_eq!(new.parse().diagnostics(), []);
    assert!(usize::from(new.changed()[0].end()) < text.len() * 2 / 3, "{:?}", new.changed());
}
