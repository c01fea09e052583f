//! The grammars of `docs/recipes.md`: their examples, and what holds for any text of theirs.

use std::sync::LazyLock;

use lrmend::{Document, Event, EventParser, Options, Parser, Table, TextSize};
use lrmend_testkit::{
    cases, checked, edit_at_random, edited, pieces_of, recipe_text, recipes, repaired,
};

pub struct Recipe {
    pub table: Table,
    /// Each line of examples.
    examples: Vec<String>,
}

static RECIPES: LazyLock<Vec<Recipe>> = LazyLock::new(|| {
    let build = |(grammar, examples): (&str, Vec<String>)| {
        let grammar = lrmend_gen::Grammar::parse(grammar).unwrap_or_else(|it| panic!("{it}"));
        assert_eq!(grammar.warnings(), []);
        let saved = grammar.table().unwrap_or_else(|it| panic!("{it}")).to_bytes();
        Recipe { table: Table::from_bytes(&saved).unwrap(), examples }
    };
    recipes().map(build).collect()
});

impl Recipe {
    pub fn with(word: &str) -> &'static Recipe {
        RECIPES.iter().find(|it| it.table.token(word).is_some()).unwrap()
    }

    fn long_text(&self) -> String {
        recipe_text(&self.examples[0])
    }

    fn pieces(&self) -> Vec<&str> {
        pieces_of(&self.examples[0])
    }
}

/// The side of each `«typed→meant»`.
fn side(example: &str, nth: usize) -> String {
    let part = |(count, part): (usize, &str)| match count % 2 {
        0 => part.to_owned(),
        _ => part.split('→').nth(nth).unwrap().to_owned(),
    };
    example.split(['«', '»']).enumerate().map(part).collect()
}

fn nodes(table: &Table, text: &str, kind: &str) -> Vec<String> {
    let mut found = Vec::new();
    let parse = checked(table, text, &Options::default());
    assert_eq!(parse.diagnostics(), []);
    let mut pending = vec![&**parse.green()];
    while let Some(node) = pending.pop() {
        found.extend((table.kind_name(node.kind()) == kind).then(|| node.to_string()));
        pending.extend(node.children().rev().filter_map(|it| it.into_node()));
    }
    found
}

#[test]
fn the_examples_are_read_and_repaired_as_they_say() {
    let mut wrong = Vec::new();
    for Recipe { table, examples } in RECIPES.iter() {
        for example in examples {
            let (example, message) = example.split_once("   ⇒ ").unwrap_or((example, ""));
            let (typed, meant) = (side(example, 0), side(example, 1));
            let parse = checked(table, &typed, &Options::default());
            let said: Vec<_> = parse.diagnostics().iter().map(|it| it.message.as_str()).collect();
            let repaired = lrmend::apply_repairs(&typed, parse.diagnostics());
            if (&*said.join("; "), &repaired) != (message, &meant) {
                wrong.push(format!("{typed:?} gives {said:?} and {repaired:?}"));
            }
            assert_eq!(lrmend::check(table, &meant), []);
        }
    }
    assert!(RECIPES.len() > 10 && wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn a_reparse_equals_a_fresh_parse() {
    for (mut choices, recipe) in cases(RECIPES.len() as u64).zip(RECIPES.iter().cycle()) {
        edit_at_random(&recipe.table, &recipe.long_text(), 4, &recipe.pieces(), &mut choices);
    }
}

#[test]
fn any_text_gives_a_sound_tree_and_is_repaired() {
    for (mut choices, recipe) in cases(24 * RECIPES.len() as u64).zip(RECIPES.iter().cycle()) {
        let pieces = recipe.pieces();
        let text: String = (0..choices.below(24)).map(|_| choices.pick(&pieces)).collect();
        let parse = checked(&recipe.table, &text, &Options::default());
        let is_explained = |it: &lrmend::Diagnostic| {
            use lrmend::DiagnosticKind::{Dense, Skipped};
            // Garbage may use up the steps that it would take to close the text.
            it.repair.edits.is_empty() == matches!(it.kind, Skipped | Dense)
                || it.found == "end of input"
        };
        assert!(parse.diagnostics().iter().all(is_explained), "{text:?}");
        let fixed = lrmend::apply_repairs(&text, parse.diagnostics());
        assert!(lrmend_testkit::repairs_needed(&recipe.table, &fixed, 3) <= 3, "{text:?}");
    }
}

#[test]
fn an_edit_in_a_block_reparses_little() {
    let recipe = Recipe::with("Indent");
    let text = format!("if top:\n{}", "  if a:\n    b(c)\n  d()\n".repeat(200));
    let at = text.len() / 2 + text[text.len() / 2..].find("(c").unwrap() + 1;
    let edit = lrmend_testkit::edit(at..at, "c ");
    let new = edited(&recipe.table, &Document::new(recipe.table.clone(), text), &[edit]);
    assert!(new.changed()[0].len() < 1000.into(), "{:?}", new.changed());
}

#[test]
fn layout_tokens_leave_nothing_in_the_tree() {
    let table = &Recipe::with("Indent").table;
    assert_eq!(nodes(table, "if a:\n  b()\n\nc()\n", "Stmt"), ["if a:\n  b()", "b()", "c()"]);
}

#[test]
fn a_line_break_ends_a_statement_only_where_it_must() {
    let statements = nodes(&Recipe::with("Semi").table, "a\n+ b\nc\n++d\nreturn\ne++", "Stmt");
    assert_eq!(statements, ["a\n+ b", "c", "++d", "return", "e++"]);
    assert_eq!(lrmend::check(&Recipe::with("Semi").table, "@ a").len(), 1);
}

#[test]
fn nested_conflicts_are_all_settled() {
    let table = &Recipe::with("=>").table;
    let ends = (0..150).map(|nth| if nth % 3 == 0 { ") => 1" } else { ")" });
    let text = format!("{}1{};", "(a = ".repeat(150), ends.collect::<String>());
    assert_eq!(
        (nodes(table, &text, "Lambda").len(), nodes(table, &text, "Tuple").len()),
        (50, 100)
    );
}

#[test]
fn what_is_expected_follows_layout_and_both_sides_of_a_conflict() {
    let expected = |word: &str, text: &str| {
        let table = &Recipe::with(word).table;
        let tokens = Document::new(table.clone(), text).expected_at(TextSize::of(text)).tokens;
        tokens.into_iter().filter_map(|it| table.token_literal(it)).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(expected("=>", "(a, b) "), "; =>");
    assert_eq!(expected("Indent", "if a:\n  b()\n"), "if else");
    assert_eq!(expected("Indent", "if a:\n  b()\n  "), "if");
}

#[test]
fn pushed_tokens_get_layout_and_wait_for_conflicts() {
    for word in ["Indent", "Semi", "=>", "match", "Continuation"] {
        let (recipe, options) = (Recipe::with(word), Options::default());
        let (table, text) = (&recipe.table, recipe.long_text());
        let (mut parser, mut pushed) = (Parser::new(table), EventParser::new(table));
        for token in table.tokens(&text) {
            parser.push(token);
            pushed.push(token);
        }
        assert!(parser.finish() == lrmend::parse(table, &text), "{word}");
        pushed.finish();
        let events: Vec<Event> = std::iter::from_fn(|| pushed.next_event()).collect();
        assert!(events.iter().copied().eq(lrmend::Events::new(table, &text, &options)), "{word}");
        let height = events.iter().map(|event| match event {
            Event::Reduce(id) => 1 - table.raw().productions[id.0 as usize].symbols.len() as isize,
            _ => 1,
        });
        assert_eq!(height.sum::<isize>(), 1, "{word}");
    }
}

#[test]
fn a_last_line_with_no_line_break_is_ended() {
    let grammar = r"token Word = /[a-z]+/; trivia Space = / +/; start File = (Word+ '\n')*;";
    let table = lrmend_gen::table(grammar).unwrap();
    assert_eq!(lrmend_testkit::repaired(&table, "move on\nstop"), "move on\nstop\n");
}

#[test]
fn a_line_that_ends_at_a_joined_break_loses_the_join() {
    let table = &Recipe::with("Continuation").table;
    assert_eq!(repaired(table, "a = b \\\nc = d\n"), "a = b\nc = d\n");
    let text = "d {\n  a = b + \\\n  e = f + \\\n    g\n}\n";
    assert_eq!(repaired(table, text), "d {\n  a = b +x\n  e = f + \\\n    g\n}\n");
}

#[test]
fn a_repair_beside_a_joined_line_break_leaves_the_text_whole() {
    let text = "e=\\\n+\n=f+";
    let parse = checked(&Recipe::with("Continuation").table, text, &Options::default());
    assert_eq!(parse.green().to_string(), text);
    let mended = lrmend::apply_repairs(text, parse.diagnostics());
    assert_eq!(mended, "e= x \\\n+x\nx=f+x");
}
