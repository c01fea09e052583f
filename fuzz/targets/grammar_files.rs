//! Any bytes as a grammar, a yacc or lex file or a saved table give a result or an error, and whatever
//! table comes of them can parse. The first byte says which it is.

use std::ops::Range;
use std::sync::LazyLock;

use lrmend::{Options, Table};
use lrmend_gen::{Grammar, GrammarErrors};
use lrmend_testkit::{Choices, assert_spells};

use crate::effort::Effort;

/// The magic number and the version, which the checksum follows.
const HEADER: usize = 12;
/// Keeps one run short. It is the same check as that of the default limit.
const AUTOMATON: usize = 50_000;
/// The yacc file that goes with any lex file.
const SUMS: &str = "%token NUM\n%%\ns: NUM | s '+' NUM;";

/// A table in each version of the format.
static SAVED: LazyLock<[Vec<u8>; 3]> = LazyLock::new(|| {
    let sums = &include_str!("../seeds/grammar_files/sums.txt")[1..];
    let layout = &include_str!("../seeds/grammar_files/layout.txt")[1..];
    let labelled = Grammar::parse(sums).and_then(|it| it.labelled_table());
    [lrmend_gen::table(sums), lrmend_gen::table(layout), labelled].map(|it| it.unwrap().to_bytes())
});

const TEXTS: &[&str] = &[
    "",
    "let a = (1 + b) * 2; { c }",
    "a (1 + \"é; } /* b",
    "#!x\nif a:\n  let let = `é${ f(/b/) }` >> [=[ ]=]\n (* (* *)\n{ a\nb }\nlet c = (d<e<f>>)? <<A\nA",
];

pub fn run(bytes: &[u8], effort: Effort) {
    let Some((&first, rest)) = bytes.split_first() else { return };
    let (text, good) =
        (String::from_utf8_lossy(rest), &SAVED[usize::from(first / 8) % SAVED.len()]);
    let table = match first % 8 {
        0..3 => build(&text),
        3 => match lrmend_gen::import_yacc(&text) {
            Ok(grammar) => build(&grammar),
            Err(errors) => return assert_inside(&errors, &text),
        },
        4 => build(
            &lrmend_gen::import_yacc_with_lexer(SUMS, &text).expect("no lex file is an error"),
        ),
        5 | 6 => Table::from_bytes(&sealed(good, &patched(good, rest))).ok(),
        _ => Table::from_bytes(rest).or_else(|_| Table::from_bytes(&sealed(good, rest))).ok(),
    };
    if let Some(table) = table {
        for text in effort.pick(&TEXTS[bytes.len() % TEXTS.len()..][..1], TEXTS) {
            parse(&table, text, &effort.options());
        }
    }
}

fn build(text: &str) -> Option<Table> {
    let grammar = Grammar::parse(text).map(|it| it.with_automaton_limit(AUTOMATON));
    match grammar.inspect(|it| _ = it.warnings()).and_then(|it| it.table()) {
        Ok(table) => Some(Table::from_bytes(&table.to_bytes()).expect("it loads again")),
        Err(errors) => {
            assert_inside(&errors, text);
            None
        }
    }
}

fn assert_inside(errors: &GrammarErrors, text: &str) {
    for error in errors.iter() {
        assert!(text.get(Range::<usize>::from(error.range)).is_some(), "{error:?}");
    }
}

fn parse(table: &Table, text: &str, options: &Options) {
    let parse = lrmend::parse_with(table, text, options);
    assert_spells(&parse, text);
    for node in parse.green().children().filter_map(|child| child.into_node()) {
        for label in table.labels(node.kind()) {
            table.labelled(node.kind(), node.children().map(|child| child.kind()), label);
        }
    }
}

/// A good table's body with a few bytes changed. Arbitrary bytes seldom get past the decoder.
fn patched(good: &[u8], bytes: &[u8]) -> Vec<u8> {
    let (mut body, mut choices) = (good[HEADER + 8..].to_vec(), Choices::Bytes(bytes));
    for _ in 0..1 + choices.below(4) {
        let at = choices.below(body.len());
        body[at] = choices.below(256) as u8;
    }
    body
}

/// A saved table in the version of `good`, with this body and the right checksum, as someone could forge it.
fn sealed(good: &[u8], body: &[u8]) -> Vec<u8> {
    assert_eq!(checksum(&good[HEADER + 8..]), good[HEADER..][..8], "the format has changed");
    [&good[..HEADER], &checksum(body), body].concat()
}

fn checksum(body: &[u8]) -> [u8; 8] {
    let (words, tail) = body.as_chunks();
    let words = words.iter().map(|&word| u64::from_le_bytes(word));
    let mix =
        |sum: u64, word: u64| (sum ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29);
    words.chain(tail.iter().map(|&byte| byte.into())).fold(body.len() as u64, mix).to_le_bytes()
}
