//! The parsers that give out shifts and reductions.

use lrmend::{Diagnostic, Event, EventParser, Events, Options, Table, TokenKind};
use lrmend_testkit::{assert_streams_agree, cases, damaged};

use crate::languages::{self, JSON, PYTHON};

type Outcome = (Vec<Event>, Vec<Diagnostic>);

fn drained(mut parser: EventParser, mut events: Vec<Event>) -> Outcome {
    events.extend(std::iter::from_fn(|| parser.next_event()));
    (events, parser.diagnostics().to_vec())
}

/// After each token it reads up to `reads` events, and before each that `asks` picks, it asks what
/// is expected.
fn pushed(table: &Table, text: &str, reads: usize, asks: impl Fn(usize) -> bool) -> Outcome {
    let (mut parser, mut events) = (EventParser::new(table), Vec::new());
    for (nth, token) in table.tokens(text).enumerate() {
        if asks(nth) {
            parser.expected();
        }
        parser.push(token);
        events.extend(std::iter::from_fn(|| parser.next_event()).take(reads));
    }
    parser.finish();
    drained(parser, events)
}

fn borrowed(table: &Table, text: &str, options: &Options) -> Outcome {
    let mut events = Events::new(table, text, options);
    (events.by_ref().collect(), events.diagnostics().to_vec())
}

#[test]
fn valid_text_gives_the_same_events_in_every_way() {
    for sample in languages::all() {
        for (mut choices, length) in cases(5).zip([150_000, 1, 10, 100, 1000]) {
            let (table, text) = (&sample.table, sample.text(length, &mut choices));
            let whole = borrowed(table, &text, &Options::default());
            assert_eq!(whole.1, []);
            for reads in [1, usize::MAX] {
                assert!(pushed(table, &text, reads, |_| false) == whole, "{text}");
            }
        }
    }
}

#[test]
fn asking_what_is_expected_changes_no_repair() {
    for sample in languages::all() {
        for (mut choices, length) in cases(12).zip([100_000].into_iter().chain([30; 11])) {
            let (table, valid) = (&sample.table, sample.text(length, &mut choices));
            let (sound, tail) = valid.split_at(valid.len().saturating_sub(100));
            let text = sound.to_owned() + &damaged(tail, 2, sample.pieces, &mut choices);
            let step = if length > 30 { 1000 } else { 1 };
            let kept_up = pushed(table, &text, usize::MAX, |nth| nth % step == 0);
            assert!(pushed(table, &text, usize::MAX, |_| false) == kept_up, "{text}");
        }
    }
}

#[test]
fn events_are_given_once_wherever_the_lead_ends() {
    let (table, text) = (&JSON.table, r#"[1, {"a": [true]}, []]"#);
    let whole = borrowed(table, text, &Options::default());
    for (last, reads) in (0..table.tokens(text).count()).zip([0, 1, usize::MAX].into_iter().cycle())
    {
        assert_eq!(pushed(table, text, reads, |nth| nth == last), whole);
    }
    let mut finished = EventParser::new(table);
    table.tokens(text).for_each(|token| finished.push(token));
    finished.finish();
    assert_eq!(finished.expected(), [TokenKind::END]);
    assert_eq!(drained(finished, Vec::new()), whole);
}

#[test]
fn a_deep_stack_outlasts_the_window() {
    let nested = |inner| format!("{}{inner}{}", "[".repeat(35_000), "]".repeat(35_000));
    let outcome = |text: &str| pushed(&JSON.table, text, usize::MAX, |_| false);
    assert!(outcome(&nested("1")) == borrowed(&JSON.table, &nested("1"), &Options::default()));
    let (events, errors) = outcome(&nested("{\"a\" 1}"));
    assert_eq!(errors.len(), 1);
    assert!(events.len() > 140_000 && matches!(events.last(), Some(Event::Reduce(_))));
}

#[test]
fn a_whole_text_has_the_errors_that_check_finds() {
    let text = "if a:\n    f(1, 2)\n".repeat(5000).replacen("2)", "2", 1) + "def g(x)\n    pass\n";
    for recover in [true, false] {
        let mut options = Options::default();
        options.recover = recover;
        let whole = borrowed(&PYTHON, &text, &options);
        assert_eq!(whole.1, lrmend::check_with(&*PYTHON, &text, &options));
        assert_eq!(whole.1.len(), if recover { 2 } else { 1 });
    }
}

#[test]
fn a_text_is_parsed_only_as_far_as_its_events_are_read() {
    let text = format!("[{} 1]", "1,".repeat(50_000) + "1");
    let mut events = Events::new(&JSON.table, &text, &Options::default());
    assert!(events.next().is_some());
    assert_eq!(events.diagnostics(), []);
    events.by_ref().for_each(drop);
    assert_eq!(events.diagnostics().len(), 1);
}

#[test]
fn a_refused_text_has_one_error_and_no_events() {
    let mut options = Options::default();
    options.max_input = 2;
    let whole = borrowed(&JSON.table, "[1]", &options);
    assert_eq!((whole.0.len(), whole.1.len()), (0, 1));
}

#[test]
fn events_follow_the_grammar_and_end_with_the_errors_that_a_tree_has() {
    for sample in languages::all() {
        for mut choices in cases(30) {
            let (table, valid) = (&sample.table, sample.text(40, &mut choices));
            let text = damaged(&valid, 1, sample.pieces, &mut choices);
            assert_streams_agree(table, &text, &Options::default());
        }
    }
}
