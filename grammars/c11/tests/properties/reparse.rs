//! A document equals a fresh parse after any edits, and reparses little.

use lrmend::{Document, TextSize};
use lrmend_c11::{C, Lang, SyntaxKind};
use lrmend_testkit::{cases, edit, edit_at_random, edited};

use crate::inputs::{PROGRAM, TOKENS, all_pieces, derived};

#[test]
fn slips_in_tokens() {
    for mut choices in cases(1) {
        edit_at_random(&C::new(), &PROGRAM.repeat(2), 8, TOKENS, &mut choices);
    }
}

#[test]
fn edits_of_typedefs_directives_comments_and_strings() {
    for mut choices in cases(2) {
        edit_at_random(&C::new(), &PROGRAM.repeat(2), 8, &all_pieces(), &mut choices);
    }
}

#[test]
fn edits_of_derived_code() {
    for mut choices in cases(1) {
        let c = if choices.one_in(2) { C::strict() } else { C::new() };
        edit_at_random(&c, &derived(300, &mut choices), 10, &all_pieces(), &mut choices);
    }
}

#[test]
fn edits_of_a_text_that_is_longer_than_the_window() {
    for mut choices in cases(1) {
        edit_at_random(&C::new(), &PROGRAM.repeat(80), 4, &all_pieces(), &mut choices);
    }
}

/// Two hundred functions, which use `T` as a variable unless it is declared as a type.
fn functions() -> Document<C> {
    let function =
        |nth| format!("int f{nth}(int a)\n{{\n    a = (T) - {nth};\n    return a;\n}}\n\n");
    Document::new(C::new(), (0..200).map(function).collect::<String>())
}

fn reparsed_bytes(document: &Document<C>) -> usize {
    document.changed().iter().map(|range| usize::from(range.len())).sum()
}

#[test]
fn typing_a_statement_reparses_little_and_shares_the_other_functions() {
    let first = functions();
    let (mut document, start) = (first.clone(), first.text().find("100;").unwrap() + 4);
    for (typed, key) in "\n    if (a > 1) g(a, \"b\");".split_inclusive(|_| true).enumerate() {
        document = edited(&C::new(), &document, &[edit(start + typed..start + typed, key)]);
        assert!(reparsed_bytes(&document) < 2500, "{:?} at key {typed}", document.changed());
    }
    let items = |document: &Document<C>| {
        let nodes = document.parse().green().children().filter_map(|it| it.into_node());
        nodes.map(std::ptr::from_ref).collect::<Vec<_>>()
    };
    let shared = items(&first).into_iter().zip(items(&document)).filter(|(a, b)| a == b).count();
    assert!((150..200).contains(&shared), "{shared} functions of 200 are shared");
}

/// Types a line into the tenth function, and returns the most that one key has reparsed.
fn most_reparsed(mut document: Document<C>, line: &str) -> usize {
    let start = document.text().find("- 10;").unwrap() + 5;
    let keys = line.split_inclusive(|_| true).enumerate().map(|(typed, key)| {
        document = edited(&C::new(), &document, &[edit(start + typed..start + typed, key)]);
        reparsed_bytes(&document)
    });
    keys.max().unwrap()
}

#[test]
fn half_typed_words_do_not_reparse_the_text_that_never_names_them() {
    assert!(most_reparsed(functions(), "\n    const char *s = \"\"; size_t n = 0;") < 1500);
}

#[test]
fn a_macro_that_opens_a_bracket_does_not_make_typing_reparse_the_functions_before() {
    let before = functions().text().replace("- 10;", "- 11;").replace("int f", "int g");
    let text = format!("#define BEGIN {{\n{before}{}", functions().text());
    let most = most_reparsed(Document::new(C::new(), text), "\n    if (a) { a = f0(a, 1); }");
    assert!(most < 3200, "{most} bytes");
}

#[test]
fn a_note_is_followed_to_its_uses_alone() {
    let text = functions().text().replace("(T) - 50;", "(U) - 50;");
    let old = Document::new(C::new(), text);
    let [at, used] = ["a = (T) - 5;", "(U)"].map(|it| old.text().find(it).unwrap());
    let new = edited(&C::new(), &old, &[edit(at..at, "U u; ")]);
    let nodes = new.parse().syntax::<Lang>().descendants();
    assert_eq!(nodes.filter(|it| it.kind() == SyntaxKind::CastExpr).count(), 1);
    let [_, far] = new.changed() else { panic!("{:?}", new.changed()) };
    assert!(far.contains(TextSize::new(used as u32)) && reparsed_bytes(&new) < 1500, "{far:?}");
}

/// Undeclared names that stand far apart, in one function and in several, with errors between them.
#[test]
fn edits_of_notes_that_are_read_far_away() {
    let uses =
        ["a = (U) - 1;", "V * b;", "W(a) { a++; }", "a = (V) * a;", "g(a;", "U: ;", "{", "}"];
    let pieces = ["U u;", "V v;", " U = 1; ", " V++; ", "W(a) a++;", " W ", " U ", " V "];
    for mut choices in cases(1) {
        let mut text = String::new();
        for nth in 0..4 {
            text += &format!("int f{nth}(int a)\n{{\n");
            for _ in 0..choices.below(4) {
                let filler = "    if (a) { a = a + 1; } /* neither U nor V */\n";
                text += &filler.repeat(choices.below(80));
                text += &format!("    {}\n", choices.pick(&uses));
            }
            text += "}\n";
        }
        let mut document = Document::new(C::new(), text);
        for _ in 0..4 {
            let (text, piece) = (document.text(), choices.pick(&pieces));
            let at = text[..choices.below(text.len() / 2)].rfind('\n').unwrap_or(0);
            document = edited(&C::new(), &document, &[edit(at..at, piece)]);
        }
        edit_at_random(&C::new(), document.text(), 4, &pieces, &mut choices);
    }
}

#[test]
fn an_edit_in_place_leaves_a_clone_as_it_was() {
    let mut document = functions();
    let (clone, at) = (document.clone(), document.text().find("- 7;").unwrap());
    document.edit_in_place(&[edit(at..at, "; U u; a = (")]).unwrap();
    assert_eq!(*document.parse(), lrmend_c11::parse(document.text()));
    assert_eq!((clone.text(), clone.parse()), (functions().text(), functions().parse()));
    edited(&C::new(), &clone, &[edit(at..at, "+ 1 ")]);
}

#[test]
fn an_open_bracket_in_a_long_conditional_is_reparsed_only_to_the_end_of_its_function() {
    let text = format!("#ifndef GUARD\n{}#endif\n", functions().text());
    let document = Document::new(C::new(), text);
    let most = most_reparsed(document, "\n    if (a) { a = f0(a); }");
    assert!(most < 3200, "{most} bytes");
}

#[test]
fn a_slip_near_the_end_is_reparsed_from_where_its_habits_are_learnt() {
    let old = functions();
    let at = old.text().rfind("return").unwrap();
    let new = edited(&C::new(), &old, &[edit(at..at + 6, "retrun")]);
    // Habits take 2,000 tokens, and a function has 18.
    let needed = old.text().len() * (2000 / 18) / 200;
    assert!((needed..needed + 800).contains(&reparsed_bytes(&new)), "{:?}", new.changed());
}

#[test]
fn a_typedef_changes_all_that_follows_it_and_nothing_before() {
    let old = functions();
    let at = old.text().find("int f150").unwrap();
    let new = edited(&C::new(), &old, &[edit(at..at, "typedef int T;\n")]);
    let nodes = new.parse().syntax::<Lang>().descendants();
    assert_eq!(nodes.filter(|it| it.kind() == SyntaxKind::CastExpr).count(), 50);
    assert!(usize::from(new.changed()[0].start()) > at - 500, "{:?}", new.changed());
}

#[test]
fn a_top_level_declaration_is_followed_as_far_as_its_last_use() {
    let text = functions().text().replace("(T) - 50;", "(U) - 50;");
    let old = Document::new(C::new(), text);
    let [at, used] = ["int f5(", "(U)"].map(|it| old.text().find(it).unwrap());
    let unused = edited(&C::new(), &old, &[edit(at..at, "int unused;\n")]);
    assert!(reparsed_bytes(&unused) < 1500, "{:?}", unused.changed());
    let new = edited(&C::new(), &old, &[edit(at..at, "typedef int U;\n")]);
    assert!((used..used + 1000).contains(&new.changed()[0].end().into()), "{:?}", new.changed());
}

#[test]
fn a_later_edit_knows_a_declaration_that_was_not_followed() {
    let at = functions().text().find("int f5(").unwrap();
    let old = edited(&C::strict(), &strict_functions(), &[edit(at..at, "typedef int U;\n")]);
    assert!(reparsed_bytes(&old) < 1500, "{:?}", old.changed());
    let at = old.text().find("(T) - 150;").unwrap();
    let new = edited(&C::strict(), &old, &[edit(at + 1..at + 2, "U")]);
    let nodes = new.parse().syntax::<Lang>().descendants();
    assert_eq!(nodes.filter(|it| it.kind() == SyntaxKind::CastExpr).count(), 1);
}

#[test]
fn a_define_is_followed_as_far_as_its_last_use() {
    let old = Document::new(C::new(), functions().text().replace("(T) - 50;", "(U) - 50;"));
    let [at, used] = ["int f5(", "(U)"].map(|it| old.text().find(it).unwrap());
    let new = edited(&C::new(), &old, &[edit(at..at, "#define U int\n#define V int\n")]);
    assert!((used..used + 1000).contains(&new.changed()[0].end().into()), "{:?}", new.changed());

    let at = new.text().find("(T) - 150;").unwrap();
    let later = edited(&C::new(), &new, &[edit(at + 1..at + 2, "V")]);
    let nodes = later.parse().syntax::<Lang>().descendants();
    assert_eq!(nodes.filter(|it| it.kind() == SyntaxKind::CastExpr).count(), 2);
}

fn strict_functions() -> Document<C> {
    Document::new(C::strict(), functions().text())
}

#[test]
fn edits_of_top_level_declarations() {
    let declarations = ["typedef int U;", "int U;", "typedef int V;", "enum { V };", "U V;", "int"];
    edit_top_level(&declarations, &["a = (U) - 1;", "V * b;", "U u;", "a = (V) * a;"]);
}

#[test]
fn edits_of_defines() {
    let defines = ["#define U int\n", "#define U 1\n", "#define V U\n", "#define V for (;;)\n"];
    let alternative = "\n#if A\nif (a)\n#else\nif ((U) - a)\n#endif\n";
    edit_top_level(&defines, &["a = (U) - 1;", "V a++;", "a = (V) * a;", alternative]);
}

/// Adds and removes `declarations` between functions, and `statements` in them.
fn edit_top_level(declarations: &[&str], statements: &[&str]) {
    for mut choices in cases(1) {
        let c = if choices.one_in(2) { C::strict() } else { C::new() };
        let mut document = Document::new(c.clone(), functions().text());
        let mut added: Vec<&str> = Vec::new();
        for _ in 0..10 {
            let (text, is_top_level) = (document.text(), choices.below(3) > 0);
            let before = &text[..choices.below(text.len())];
            let edit = match added
                .pop_if(|_| choices.one_in(3))
                .and_then(|it| Some((text.find(it)?, it)))
            {
                Some((at, piece)) => edit(at..at + piece.len(), ""),
                None => {
                    let at =
                        before.rfind(if is_top_level { "int f" } else { "return" }).unwrap_or(0);
                    let piece = choices.pick(if is_top_level { declarations } else { statements });
                    added.push(piece);
                    edit(at..at, piece)
                }
            };
            document = edited(&c, &document, &[edit]);
        }
    }
}

#[test]
fn edits_that_are_far_apart_are_reparsed_apart() {
    let old = functions();
    let [first, second] = ["- 20;", "- 180;"].map(|it| old.text().find(it).unwrap());
    let new = edited(&C::new(), &old, &[edit(first..first, "* 2 "), edit(second..second, "* 3 ")]);
    assert_eq!(new.changed().len(), 2);
    assert!(reparsed_bytes(&new) < 2000, "{:?}", new.changed());
}

#[test]
fn inserted_tokens_are_found_by_their_offset() {
    let parse = lrmend_c11::parse("int f(void) { return g(1");
    let kinds = |offset: u32| -> Vec<SyntaxKind> {
        parse.inserted_at::<Lang>(TextSize::new(offset)).iter().map(|it| it.kind()).collect()
    };
    assert_eq!(kinds(24), [SyntaxKind::RParen, SyntaxKind::Semicolon, SyntaxKind::RBrace]);
    assert_eq!((kinds(23), kinds(99)), (vec![], vec![]));
}
