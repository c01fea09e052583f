//! The parser that is fed token by token.

use lrmend::{Options, Parse, Parser, Table, Token, TokenKind};
use lrmend_testkit::{assert_spells, cases, damaged};

use crate::languages::{self, JSON};

fn feed(parser: &mut Parser, table: &Table, text: &str) {
    table.tokens(text).for_each(|token| parser.push(token));
}

fn pushed(table: &Table, text: &str, options: &Options) -> Parse {
    let mut parser = Parser::with_options(table, options);
    feed(&mut parser, table, text);
    parser.finish()
}

#[test]
fn valid_text_gives_the_tree_of_a_whole_parse() {
    for sample in languages::all() {
        for (mut choices, length) in cases(6).zip([130_000, 1, 10, 100, 1000].into_iter().cycle()) {
            let text = sample.text(length, &mut choices);
            let parse = pushed(&sample.table, &text, &Options::default());
            assert_eq!(parse.diagnostics(), [], "{text}");
            assert!(parse == lrmend::parse(&sample.table, &text), "{text}");
        }
    }
}

#[test]
fn broken_text_gives_a_lossless_tree_and_has_errors_if_a_whole_parse_has() {
    for sample in languages::all() {
        for mut choices in cases(30) {
            let text = damaged(&sample.text(200, &mut choices), 3, sample.pieces, &mut choices);
            let mut options = Options::default();
            options.recover = !choices.one_in(4);
            let parse = pushed(&sample.table, &text, &options);
            assert_spells(&parse, &text);
            let errors = lrmend::check_with(&sample.table, &text, &options);
            assert_eq!(parse.diagnostics().is_empty(), errors.is_empty(), "{text}");
        }
    }
}

#[test]
fn slips_are_repaired_as_in_a_whole_parse() {
    let text = "{\"a\": [1 2],\n \"b\" {\n  \"c\": null,},\n \"d\": [true";
    let parse = pushed(&JSON.table, text, &Options::default());
    assert_eq!(parse.diagnostics().len(), 4);
    assert_eq!(parse, lrmend::parse(&JSON.table, text));
}

#[test]
fn clones_go_their_own_ways() {
    let mut first = Parser::new(&JSON.table);
    feed(&mut first, &JSON.table, "[1 2, ");
    let mut second = first.clone();
    feed(&mut first, &JSON.table, "3]");
    feed(&mut second, &JSON.table, "{}]");
    assert_eq!(first.finish(), lrmend::parse(&JSON.table, "[1 2, 3]"));
    assert_eq!(second.finish(), lrmend::parse(&JSON.table, "[1 2, {}]"));
}

#[test]
fn readings_that_share_an_open_construct_all_count_for_what_is_expected() {
    let table = lrmend_gen::table(
        r"trivia Space = /\s+/;
        start S = X X | X;
        X = 'a' Y Y | S 'a' X;
        Y = 'b' 'b' | 'b' X*;
        conflicts { prefer S X Y; }",
    )
    .unwrap();
    let (mut parser, mut text) = (Parser::new(&table), String::new());
    for token in table.tokens("a b b a a b a b b b a b b b b") {
        parser.push(token);
        text += token.text;
        let is_complete = lrmend::check(&table, &text).is_empty();
        assert_eq!(parser.expected().contains(&TokenKind::END), is_complete, "{text}");
    }
}

#[test]
fn a_token_is_expected_exactly_if_it_is_no_error() {
    let mut options = Options::default();
    (options.recover, options.repair_steps) = (false, 0);
    for sample in languages::all() {
        let table = &sample.table;
        for mut choices in cases(1) {
            let (text, mut parser) =
                (sample.text(30, &mut choices), Parser::with_options(table, &options));
            let mut offset = 0;
            for token in table.tokens(&text).take(25) {
                let kinds = (1..table.raw().tokens.len() as u16).map(TokenKind);
                let fits = |&kind: &TokenKind| {
                    let mut trial = parser.clone();
                    if kind != TokenKind::END {
                        trial.push(Token::new(kind, "?"));
                    }
                    trial.finish().diagnostics().iter().all(|it| it.range.start() > offset.into())
                };
                let solid = kinds.filter(|kind| !table.raw().tokens[kind.0 as usize].is_trivia);
                let mut fitting: Vec<_> =
                    [TokenKind::END].into_iter().chain(solid).filter(fits).collect();
                let mut expected = parser.expected();
                // Where a soft keyword fits only as a name, it is the name that is expected.
                for (keyword, name) in &table.raw().lexing.soft {
                    if expected.contains(name) {
                        expected.retain(|kind| kind != keyword);
                        fitting.retain(|kind| kind != keyword);
                    }
                }
                assert_eq!(expected, fitting, "at {offset} in\n{text}");
                parser.push(token);
                offset += token.text.len() as u32;
            }
        }
    }
}

#[test]
fn asking_what_is_expected_after_an_error_changes_nothing() {
    let mut parser = Parser::new(&JSON.table);
    feed(&mut parser, &JSON.table, r#"{"a" 1, "b""#);
    assert_eq!(parser.expected(), [JSON.table.token(":").unwrap()]);
    feed(&mut parser, &JSON.table, ": 2}");
    assert_eq!(parser.finish(), lrmend::parse(&JSON.table, r#"{"a" 1, "b": 2}"#));
}

#[test]
fn a_kind_of_no_token_is_an_unknown_token() {
    for kind in [TokenKind::END, TokenKind(u16::MAX)] {
        let mut parser = Parser::new(&JSON.table);
        parser.push(Token::new(kind, "?"));
        feed(&mut parser, &JSON.table, "[]");
        assert_eq!(parser.finish(), lrmend::parse(&JSON.table, "?[]"));
    }
}

#[test]
fn pushing_past_the_input_limit_is_refused() {
    let mut options = Options::default();
    options.max_input = 4;
    let parse = pushed(&JSON.table, "[1, 2]", &options);
    assert_eq!(parse, lrmend::parse_with(&JSON.table, "[1, 2]", &options));
}
