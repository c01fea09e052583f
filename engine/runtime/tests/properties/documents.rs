//! A document equals a fresh parse after any edits, and keeps its other promises.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use lrmend::language::Sink;
use lrmend::rowan::{GreenNode, NodeOrToken};
use lrmend::{Document, EditError, Language, Options, Parse, Parser, Table, TextSize};
use lrmend_testkit::{
    Choices, Sentences, cases, damaged, edit, edit_at_random, edited, random_grammar,
};

use crate::languages::{self, JSON, LUA};

fn document(table: &Table, text: &str) -> Document<Table> {
    Document::new(table.clone(), text)
}

#[test]
fn reparses_equal_fresh_parses() {
    for sample in languages::all() {
        for mut choices in cases(2) {
            let text = sample.text(2000, &mut choices);
            edit_at_random(&sample.table, &text, 16, sample.pieces, &mut choices);
        }
    }
}

#[test]
fn reparses_equal_fresh_parses_in_a_text_that_is_longer_than_the_window() {
    for sample in languages::all() {
        for mut choices in cases(1) {
            let text = sample.text(130_000, &mut choices);
            edit_at_random(&sample.table, &text, 3, sample.pieces, &mut choices);
        }
    }
}

#[test]
fn reparses_equal_fresh_parses_in_random_grammars() {
    for mut choices in cases(150) {
        let Ok(table) = lrmend_gen::table(&random_grammar(&mut choices)) else { continue };
        let text = Sentences::new(&table, &[]).text(150, &mut choices).replace(' ', "        ");
        edit_at_random(&table, &text, 6, &["a ", "b ", "c ", ";", "(", ")", "}"], &mut choices);
    }
}

#[test]
fn an_edit_deep_in_a_value_reparses_little_and_shares_the_rest() {
    let rows = "  {\"id\": 1, \"tags\": [true, null]},\n".repeat(1000);
    let old = document(&JSON.table, &format!("{{\"rows\": [\n{rows}0]}}"));
    let at = old.text().len() / 2 + old.text()[old.text().len() / 2..].find("true").unwrap();
    let new = edited(&JSON.table, &old, &[edit(at..at + 4, "[1, 2]")]);
    let [changed] = new.changed() else { panic!("{:?}", new.changed()) };
    assert!(changed.contains((at as u32).into()) && changed.len() < 800.into(), "{changed:?}");

    let rows = |document: &Document<Table>| {
        let inner = |node: &GreenNode| {
            node.children().filter_map(NodeOrToken::into_node).next().unwrap().to_owned()
        };
        let array = inner(&inner(&inner(document.parse().green())));
        let nodes = array.children().filter_map(NodeOrToken::into_node);
        nodes.map(std::ptr::from_ref).collect::<Vec<_>>()
    };
    let rebuilt = rows(&old).into_iter().zip(rows(&new)).filter(|(old, new)| old != new).count();
    assert!((1..=24).contains(&rebuilt), "{rebuilt} rows of 1,000 were rebuilt");
}

#[test]
fn a_wrong_edit_is_refused() {
    let old = document(&JSON.table, "[\"é\", 2]");
    for range in [3..4, 9..10, 20..20] {
        let wrong = edit(range, "");
        assert_eq!(
            old.edit(std::slice::from_ref(&wrong)).err(),
            Some(EditError::OutOfRange(wrong.range))
        );
    }
    let edits = [edit(0..2, ""), edit(1..2, "")];
    assert_eq!(old.edit(&edits).err(), Some(EditError::Overlap(edits[1].range)));
}

#[test]
fn edits_cross_the_limits_in_both_directions() {
    let mut options = Options::default();
    (options.max_depth, options.max_input) = (8, 2000);
    let text = format!("[{}0]", "[1, 2], ".repeat(200));
    let old = Document::with_options(JSON.table.clone(), text, &options);
    for (addition, limit) in
        [("[[[[[[[0]]]]]]], ", "`max_depth`"), (&"0, ".repeat(200), "`max_input`")]
    {
        let beyond = old.edit(&[edit(801..801, addition)]).unwrap();
        assert_eq!(*beyond.parse(), lrmend::parse_with(&JSON.table, beyond.text(), &options));
        assert!(beyond.parse().diagnostics()[0].message.contains(limit));
        let back = beyond.edit(&[edit(801..801 + addition.len(), "")]).unwrap();
        assert_eq!(back.parse(), old.parse());
    }
}

#[test]
fn results_can_be_shared_between_threads() {
    fn copied_by_a_thread<T: Clone + Send + Sync>(value: &T) -> T {
        std::thread::scope(|scope| scope.spawn(|| value.clone()).join().unwrap())
    }
    let document = copied_by_a_thread(&document(&JSON.table, "[1 2]"));
    assert_eq!(copied_by_a_thread::<Parse>(document.parse()).diagnostics().len(), 1);
    assert!(!copied_by_a_thread(&Parser::new(&JSON.table)).expected().is_empty());
}

/// JSON, which sets a flag once it has lexed a thousand bytes.
#[derive(Clone)]
struct Impatient<'a> {
    cancel: &'a AtomicBool,
    lexed: &'a AtomicUsize,
}

impl Language for Impatient<'_> {
    type LexerState = ();

    fn table(&self) -> &Table {
        &JSON.table
    }

    fn lex(&self, state: &mut (), sink: &mut Sink<'_, ()>) {
        JSON.table.lex(state, sink);
        self.lexed.store(sink.offset(), Ordering::Relaxed);
        self.cancel.store(sink.offset() > 1000, Ordering::Relaxed);
    }
}

#[test]
fn a_parse_stops_soon_after_it_is_cancelled() {
    let (cancel, lexed) = (AtomicBool::new(false), AtomicUsize::new(0));
    let language = Impatient { cancel: &cancel, lexed: &lexed };
    let old = Document::new(language, "[0]");
    let result = old.edit_cancellable(&[edit(1..1, &"1, ".repeat(10_000))], &cancel);
    assert_eq!(result.err(), Some(EditError::Cancelled));
    assert!(lexed.into_inner() < 1500);
}

#[test]
fn what_is_expected_at_an_offset_follows_from_the_text_before_it() {
    for mut choices in cases(4) {
        let text = damaged(&LUA.text(1500, &mut choices), 2, &["end ", "(", "="], &mut choices);
        let whole = document(&LUA.table, &text);
        for _ in 0..8 {
            let before = &text[..choices.below(text.len())];
            let offset = TextSize::of(before);
            let alone = document(&LUA.table, before).expected_at(offset);
            assert_eq!(whole.expected_at(offset), alone, "after\n{before}");
        }
    }
}

#[test]
fn what_is_expected_after_an_error_follows_from_its_repair() {
    let text = "{\"a\" 1, \"b\": [2, 3], \"c\": ";
    let expected = document(&JSON.table, text).expected_at(TextSize::of(text));
    let mut tokens: Vec<&str> =
        expected.tokens.iter().map(|&kind| JSON.table.token_display(kind)).collect();
    tokens.sort_unstable();
    assert_eq!(tokens, ["`[`", "`false`", "`null`", "`true`", "`{`", "number", "string"]);
    assert_eq!(expected.rules, ["value", "object", "array"]);
}

#[test]
fn what_is_expected_in_valid_text_is_what_the_push_parser_expects() {
    let text = LUA.text(600, &mut Choices::Seeded(1));
    let (document, mut parser) = (document(&LUA.table, &text), Parser::new(&LUA.table));
    let mut offset = TextSize::new(0);
    for token in LUA.table.tokens(&text) {
        assert_eq!(document.expected_at(offset).tokens, parser.expected());
        parser.push(token);
        offset += TextSize::of(token.text);
    }
}

#[test]
fn a_repair_does_not_depend_on_the_brackets_of_an_earlier_text() {
    let joins = |grammar: &&str| grammar.contains("ignore '('; join Continuation;");
    let grammar = lrmend_testkit::recipes().map(|it| it.0).find(joins).unwrap();
    let (table, mut options) = (lrmend_gen::table(grammar).unwrap(), lrmend::Options::default());
    options.repair_steps = 16;
    let rest = "+\n  c)\n\nd {\n  e = f + \\\n    g\n}\n";
    let text = format!("a \n (b {rest}{}", format!("a = (b {rest}").repeat(5));
    let mut document = Document::with_options(table.clone(), &*text, &options);
    document.edit_in_place(&[edit(4..5, "")]).unwrap();
    assert_eq!(*document.parse(), lrmend::parse_with(&table, document.text(), &options));
}
