//! Saving and loading.

use lrmend::raw::{Action, Choice, FieldData, RuleId, StateId, TableData, Test};
use lrmend::{LoadError, ProductionId, Table, TokenKind};

use crate::interpreter::Interpreter;
use crate::lowering::EVERY_FEATURE;
use crate::random::samples;
use crate::table;

#[test]
fn the_same_grammar_gives_the_same_bytes() {
    assert_eq!(table(EVERY_FEATURE).to_bytes(), table(EVERY_FEATURE).to_bytes());
}

#[test]
fn any_cut_or_changed_byte_is_an_error() {
    let bytes = table("start S = 'a' S?;").to_bytes();
    for at in 0..bytes.len() {
        assert!(Table::from_bytes(&bytes[..at]).is_err());
        let mut changed = bytes.clone();
        changed[at] ^= 1 << (at % 8);
        let error = Table::from_bytes(&changed).unwrap_err();
        match at {
            0..8 => assert_eq!(error, LoadError::NotATable),
            8..12 => assert!(matches!(error, LoadError::Version(_))),
            _ => assert_eq!(error, LoadError::Damaged("checksum")),
        }
    }
}

/// Saves a table whose checksum is right and whose contents are not.
fn load_changed(table: &Table, change: impl FnOnce(&mut TableData)) -> Result<Table, LoadError> {
    let mut data = table.raw().clone();
    change(&mut data);
    Table::from_bytes(&data.to_bytes())
}

#[test]
fn each_part_is_checked() {
    let table = table("start S = '(' S ')' | 'a';");
    let rejects = |part, change: fn(&mut TableData)| {
        assert_eq!(load_changed(&table, change).unwrap_err(), LoadError::Damaged(part));
    };
    rejects("readings", |data| data.tokens[2].reading_of = Some(TokenKind(99)));
    rejects("pairs", |data| data.pairs[0].1 = TokenKind(99));
    rejects("productions", |data| data.productions[0].hook = Some(0));
    rejects("items", |data| data.states[1].items[0].dot = 9);
    rejects("starts", |data| data.starts.clear());
    rejects("actions", |data| data.actions.set(0, 2..3, Action::Shift(StateId(99))).unwrap());
    rejects("actions", |data| data.actions.set(0, 2..3, Action::Reduce(ProductionId(0))).unwrap());
    rejects("actions", |data| data.actions.set(0, 0..1, Action::Accept).unwrap());
    rejects("lexer", |data| data.lexer.as_mut().unwrap().next[9] = 99);
    rejects("shortest texts", |data| data.rules[0].shortest = ProductionId(0));
}

#[test]
fn each_part_of_the_second_version_is_checked() {
    let table = table(include_str!("version-2.lrm"));
    let rejects = |part, change: fn(&mut TableData)| {
        assert_eq!(load_changed(&table, change).unwrap_err(), LoadError::Damaged(part));
    };
    rejects("choices", |data| data.choices[0].first = Action::Either(0));
    rejects("choices", |data| data.choices[0].first = Action::Error);
    rejects("choices", |data| {
        for last in (data.choices.len() as u16 - 1..).take(60).map(Action::Either) {
            data.choices.push(Choice { test: Test::Fork, first: last, second: last });
        }
    });
    rejects("actions", |data| data.choices[0].second = Action::Reduce(ProductionId(0)));
    rejects("actions", |data| data.actions.set(0, 2..3, Action::Either(999)).unwrap());
    rejects("lexer", |data| data.lexer = None);
    rejects("lexer", |data| data.lexing.first.as_mut().unwrap().next.clear());
    rejects("contextual tokens", |data| data.lexing.contextual[0].kind = TokenKind(2));
    rejects("split tokens", |data| data.lexing.split.push(TokenKind(999)));
    rejects("soft keywords", |data| data.lexing.soft[0].1 = data.layout.newline.unwrap());
    rejects("caseless tokens", |data| data.lexing.caseless.push(TokenKind(2)));
    rejects("delimited tokens", |data| data.lexing.delimited[0].group = None);
    rejects("layout", |data| data.layout.automatic = data.layout.newline);
    rejects("layout", |data| data.layout.newline = None);
    rejects("layout", |data| data.layout.joiners.push(TokenKind(2)));
}

#[test]
fn a_loop_through_any_branch_is_found() {
    let table = table("start S = e S 'b' | %shift 'a'; e = ;");
    let error = load_changed(&table, |data| {
        let empty = data.productions.iter().position(|it| it.symbols.is_empty()).unwrap();
        for state in 0..data.states.len() {
            if let first @ Action::Shift(_) = data.actions.get(StateId(state as u16), 3) {
                let second = Action::Reduce(ProductionId(empty as u16));
                data.actions.set(state, 3..4, Action::Either(data.choices.len() as u16)).unwrap();
                data.choices.push(Choice { test: Test::Adjacent, first, second });
            }
        }
    });
    assert_eq!(error.unwrap_err(), LoadError::Damaged("reductions"));
}

#[test]
fn an_old_table_is_saved_whole_in_the_newest_version() {
    let saved: [&[u8]; 4] = [
        include_bytes!("version-1.table"),
        include_bytes!("version-2.table"),
        include_bytes!("version-3.table"),
        include_bytes!("version-4.table"),
    ];
    for (bytes, version) in saved.into_iter().zip(1..) {
        let old = Table::from_bytes(bytes).unwrap();
        let new = old.to_bytes();
        assert_eq!((bytes[8], new[8]), (version, 4));
        assert!(Table::from_bytes(&new).unwrap().raw() == old.raw());
        assert_eq!(old.has_labels(), version >= 3);
    }
}

#[test]
fn the_newest_version_is_pinned() {
    assert!(table(include_str!("version-4.lrm")).to_bytes() == include_bytes!("version-4.table"));
}

#[test]
fn labels_change_nothing_else_in_a_table() {
    let new = table(include_str!("version-1.lrm"));
    let old = Table::from_bytes(include_bytes!("version-1.table")).unwrap();
    assert!(TableData { fields: Default::default(), ..new.raw().clone() } == *old.raw());
}

#[test]
fn saved_labels_are_checked() {
    let table = Table::from_bytes(include_bytes!("version-3.table")).unwrap();
    let rejects = |change: fn(&mut TableData)| {
        assert_eq!(load_changed(&table, change).unwrap_err(), LoadError::Damaged("labels"));
    };
    rejects(|data| data.labels.truncate(1));
    rejects(|data| data.labels[1].edges.clear());
    rejects(|data| data.labels[1].edges[0][0].to = 99);
    rejects(|data| data.labels[1].edges[0][0].labels.push(99));
    rejects(|data| data.labels[1].accepting.push(99));
    rejects(|data| data.fields.names.clear());
}

#[test]
fn fields_and_supertypes_are_checked() {
    let table = table(include_str!("version-4.lrm"));
    let rejects = |part, change: fn(&mut FieldData)| {
        let loaded = load_changed(&table, |data| change(&mut data.fields));
        assert_eq!(loaded.unwrap_err(), LoadError::Damaged(part));
    };
    rejects("field names", |fields| fields.names[1] = fields.names[0].clone());
    rejects("fields", |fields| fields.names.truncate(1));
    rejects("fields", |fields| fields.variant_counts.push(1));
    rejects("fields", |fields| fields.variant_counts[0] = 0);
    rejects("fields", |fields| fields.variant_counts[0] = u32::MAX);
    rejects("fields", |fields| fields.symbols.push(0));
    rejects("fields", |fields| fields.symbols.truncate(3));
    rejects("fields", |fields| fields.symbols[0] = 999);
    rejects("fields", |fields| fields.symbol_fields.iter_mut().for_each(|it| it.variant = 9));
    rejects("supertypes", |fields| fields.supertypes[0].rules.push(RuleId(999)));
}

#[test]
fn a_changed_table_that_loads_can_be_run() {
    let table = table("start S = e S 'b' | '(' S* ')' | 'a'; e = '!' f; f = | '?';");
    let mut loaded = 0;
    for edits in samples(3000, proptest::collection::vec((0..5, 0..10_000_usize, 0..16_u16), 1..3))
    {
        let Ok(changed) = load_changed(&table, |data| {
            for (sort, place, id) in edits {
                let (grid, width) = match sort {
                    3 => (&mut data.gotos, data.rules.len()),
                    _ => (&mut data.actions, data.tokens.len()),
                };
                let action = match sort {
                    0 => Action::Shift(StateId(id)),
                    1 | 2 => Action::Reduce(ProductionId(id)),
                    3 => id.checked_sub(4).map_or(Action::Error, |id| Action::Shift(StateId(id))),
                    _ => Action::Error,
                };
                let (row, column) = (place / width % data.states.len(), place % width);
                grid.set(row, column..column + 1, action).unwrap();
            }
        }) else {
            continue;
        };
        loaded += 1;
        let mut parsers = vec![Interpreter::new(&changed, 0)];
        for _ in 0..4 {
            let tokens = || (0..table.raw().tokens.len() as u16).map(TokenKind);
            parsers =
                parsers.iter().flat_map(|p| tokens().filter_map(|t| p.after(t, None))).collect();
        }
    }
    assert!(loaded > 100, "only {loaded} tables");
}

#[test]
fn files_of_the_first_version_still_load() {
    let saved = Table::from_bytes(include_bytes!("version-1.table")).unwrap();
    for table in [saved, table(include_str!("version-1.lrm"))] {
        let text = "do let a = -1 + 2 << 3\nelse let b = . end";
        let parse = lrmend::parse(&table, text);
        let repaired = lrmend::apply_repairs(text, parse.diagnostics());
        assert_eq!(repaired, "do let a = -1 + 2 << 3 .\nelse let b = 1 . end");
        let block = parse.green().children().next().unwrap();
        assert_eq!(table.kind_name(block.kind()), "Block");
    }
}

#[test]
fn files_of_the_second_version_still_load() {
    let saved = Table::from_bytes(include_bytes!("version-2.table")).unwrap();
    for table in [saved, table(include_str!("version-2.lrm"))] {
        let text = "#!x\nIF a:\n  let let = `b${ f(/c/) }` (* (* *) *)\n{ [=[]]]=]; d }\nlet e = (f<g<h>>)?";
        assert_eq!(lrmend::check(&table, text), []);
        assert_eq!(table.raw().mistakes[0].meant, "let $1 =");
    }
}

#[test]
fn lookaround_conditions_and_signs_are_checked() {
    let table = table(include_str!("version-4.lrm"));
    let rejects = |part, change: fn(&mut TableData)| {
        assert_eq!(load_changed(&table, change).unwrap_err(), LoadError::Damaged(part));
    };
    rejects("lookaround", |data| data.lookaround.exceptions[0].0 = TokenKind(999));
    rejects("lookaround", |data| data.lookaround.line_start.as_mut().unwrap().next.clear());
    rejects("soft keywords", |data| data.conditions.keywords[0].reading = TokenKind(999));
    rejects("conditions", |data| data.conditions.all[1].pattern.as_mut().unwrap().classes.clear());
    rejects("marks", |data| data.conditions.marks[0].item.dot = 99);
    rejects("marks", |data| data.conditions.marks[0].conditions.push(99));
    rejects("marks", |data| data.conditions.marks.reverse());
    rejects("signs", |data| data.signs[0].pattern.matches.clear());
}
