//! Long repetitions in the recipes' grammars. `LRMEND_EFFORT=1000` makes 200,000 of each.

use lrmend::{Document, Options};
use lrmend_testkit::{assert_spells, cases, edit};

use crate::recipes::Recipe;

/// A token of the recipe, the text's start, what is repeated, its middle, what is repeated after
/// that, and its end.
type Shape = (&'static str, [&'static str; 5]);

const VALID: &[Shape] = &[
    ("Regex", ["", "a / ", "a;", "", ""]),
    ("Regex", ["", "not (a) /b/ / ", "a;", "", ""]),
    (">>", ["let a: ", "b<", "c", ">", "= d;"]),
    ("match", ["", "match (a) { ", "", "}", ""]),
    ("Text", ["", "\"{", "a", "}\"", ""]),
    ("Text", ["", "\"{{", "a", "}}#\"", ""]),
    ("Here", ["", "/* ", "", "*/ ", ""]),
    ("Here", ["", "a = <<A\nA\n", "", "", ""]),
    ("Semi", ["", "{ a\n", "", "}", ""]),
    ("Indent", ["a(", "\n b", ")", "\n\n", ""]),
];

/// These are valid, and take forks that are as long as the text.
const TRIED: &[Shape] = &[
    ("match", ["", "match(", "a", ")", ";"]),
    ("=>", ["", "(a = ", "1", ")", ";"]),
    ("=>", ["", "(a = ", "1", ") => 1", ";"]),
    ("=>", ["(", "a, ", "a) => 1;", "", ""]),
];
const MOST_TRIED: usize = 1000;

const BROKEN: &[Shape] = &[
    ("Regex", ["", "(/", "", "", ""]),
    ("Text", ["", "\"{", "", "", ""]),
    ("Here", ["", "/* a\nb = [[]]\n", "", "", ""]),
    ("Here", ["", "a = <<A\n", "", "", ""]),
    ("Indent", ["", "if a:\n", "", "", ""]),
    ("=>", ["", "(a = ", "", "", ""]),
    ("Semi", ["", "<<<<<<<\n", "", "=======\n", ""]),
    ("Semi", ["", "```\n", "", ">>> a\n", ""]),
    ("Semi", ["", "-  a;\n+  b;\n", "", "1 a\n2 b\n", ""]),
];

fn repeats() -> usize {
    cases(200).count()
}

fn text([start, open, middle, close, end]: [&str; 5], count: usize) -> String {
    [start, &open.repeat(count), middle, &close.repeat(count), end].concat()
}

/// Returns the number of errors, after parsing and an edit have kept the text.
fn errors(table: &lrmend::Table, text: &str) -> usize {
    let mut options = Options::default();
    options.repair_steps = 300;
    let document = Document::with_options(table.clone(), text, &options);
    let edited = document.edit(&[edit(text.len()..text.len(), "\n")]).unwrap();
    assert_spells(edited.parse(), edited.text());
    lrmend::check_with(table, text, &options).len()
}

#[test]
fn valid_shapes_have_no_error() {
    let is_rejected =
        |(word, parts): &&Shape| errors(&Recipe::with(word).table, &text(*parts, repeats())) > 0;
    assert_eq!(Vec::from_iter(VALID.iter().filter(is_rejected)), [] as [&Shape; 0]);
}

#[test]
fn trials_may_nest() {
    for &(word, parts) in TRIED {
        let (table, count) = (&Recipe::with(word).table, repeats());
        assert_eq!(errors(table, &text(parts, count.min(MOST_TRIED))), 0, "{parts:?}");
        if count > MOST_TRIED {
            errors(table, &text(parts, count));
        }
    }
}

#[test]
fn broken_shapes_are_parsed_to_the_end() {
    for &(word, parts) in BROKEN {
        assert_ne!(errors(&Recipe::with(word).table, &text(parts, repeats() / 4)), 0, "{parts:?}");
    }
}

#[test]
fn indentation_may_be_deep() {
    let line = |depth: usize| format!("{}if a:\n", " ".repeat(depth));
    let depth = (10 * repeats()).isqrt();
    let text = (0..depth).map(line).collect::<String>() + &" ".repeat(depth) + "b()\n";
    assert_eq!(errors(&Recipe::with("Indent").table, &text), 0);
}

/// After `)` the lexer guesses an ordinary token, which here reads on to the end of the text.
#[test]
fn wrong_guesses_may_read_far() {
    for comment in [r"/#\*(?s:.*?)\*#/", "'#*' until '*#'", "'#*' until '*#' nested", "/#[^\\n]*/"]
    {
        let grammar = format!(
            "token Name = /[a-z]+/; token Raw = /#[*#]/; token Note = {comment}; trivia Space = / +/;
             lexer {{ contextual Raw; }}
             start File = ('(' Name ')' Note | '(' ')' Raw | '*' '#')*;"
        );
        let table = lrmend_gen::table(&grammar).unwrap();
        for end in ["", " *#"] {
            let text = text(["", "() #* ", end, "", ""], repeats());
            assert_eq!(errors(&table, &text), 0, "{comment}");
        }
    }
}

/// The readings of these texts grow exponentially, and took gigabytes at thirty tokens.
#[test]
fn trials_in_very_ambiguous_grammars_are_bounded() {
    let table = |rule: &str| {
        let rest = "trivia Space = /\\s+/; start S = X; conflicts { prefer X; }";
        lrmend_gen::table(&format!("X = {rule}; {rest}")).unwrap()
    };
    let text = "a ".repeat(30);
    assert_eq!(lrmend::check(&table("'a' | X X | X X X"), &text), []);
    assert_ne!(lrmend::check(&table("'a' X 'a' | 'a' X 'b' | 'a' X X | 'a'"), &(text + "?")), []);
}
