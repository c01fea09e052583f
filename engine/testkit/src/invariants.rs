//! What holds for the parse of any text.

use std::ops::Range;

use lrmend::rowan::{GreenNodeData, NodeOrToken};
use lrmend::{Diagnostic, DiagnosticKind, Document, Language, Options, Parse, Table, TextRange};

use crate::Blocks;

/// Parses, and checks the tree and the errors. Checking alone and a document must agree with them.
pub fn checked<L: Language + Clone>(language: &L, text: &str, options: &Options) -> Parse {
    let parse = lrmend::parse_with(language, text, options);
    assert_spells(&parse, text);
    assert_shape(language.table(), &parse, text);
    assert_places(parse.diagnostics(), text);
    assert_keeps_text(parse.diagnostics(), text);

    let errors = errors_with_no_tree(&parse);
    let alone = lrmend::check_with_findings(language, text, options);
    assert!(
        alone.diagnostics == errors && alone.findings == parse.findings(),
        "checking differs in\n{text}"
    );
    let document = Document::with_options(language.clone(), text, options);
    assert!(*document.parse() == parse, "a document differs in\n{text}");
    parse
}

/// The errors, but for that of a tree which is too deep.
pub(crate) fn errors_with_no_tree(parse: &Parse) -> Vec<Diagnostic> {
    let is_of_tree = |it: &&Diagnostic| it.message.starts_with("the tree is deeper");
    parse.diagnostics().iter().filter(|it| !is_of_tree(it)).cloned().collect()
}

/// Returns the repaired text, which must have no error if each error had a repair.
pub fn repaired<L: Language + Clone>(language: &L, text: &str) -> String {
    mended(language, text, &checked(language, text, &Options::default()))
}

/// The same for the repairs of a parse, whatever its options were.
pub fn mended<L: Language>(language: &L, text: &str, parse: &Parse) -> String {
    let fixed = lrmend::apply_repairs(text, parse.diagnostics());
    if !all_have_repairs(parse.diagnostics()) {
        return fixed;
    }
    if let Some(error) = lrmend::check(language, &fixed).first() {
        panic!("{error} at {:?} after repairing\n{text}\nas\n{fixed}", error.range);
    }
    fixed
}

/// How often the repairs must be applied until there is no error, or one that has no repair.
/// It is `most + 1` if more often.
pub fn repairs_needed<L: Language>(language: &L, text: &str, most: usize) -> usize {
    let mut text = text.to_owned();
    let has_errors = |_: &usize| {
        let errors = lrmend::check(language, &text);
        text = lrmend::apply_repairs(&text, &errors);
        !errors.is_empty() && all_have_repairs(&errors)
    };
    (0..=most).take_while(has_errors).count()
}

fn all_have_repairs(errors: &[Diagnostic]) -> bool {
    errors.iter().all(|it| !it.repair.edits.is_empty())
}

/// No repair drops more than a few words. Those of debris drop its signs, which may be many.
fn assert_keeps_text(diagnostics: &[Diagnostic], text: &str) {
    let is_in_word = |it: char| it.is_alphanumeric() || it == '_';
    let words = |text: &str| text.split(|it| !is_in_word(it)).filter(|it| !it.is_empty()).count();
    for error in diagnostics.iter().filter(|it| it.kind != DiagnosticKind::Debris) {
        let edits = &error.repair.edits;
        let removed: usize = edits
            .iter()
            .filter(|it| !text[it.range].starts_with('&'))
            .map(|it| words(&text[it.range]))
            .sum();
        // An edit that spares an invisible character is cut in two there, perhaps inside a word.
        let is_invisible =
            |it: char| !it.is_ascii() && !it.is_alphanumeric() && !it.is_whitespace();
        let is_cut = |pair: &&[lrmend::Edit]| {
            let between = &text[usize::from(pair[0].range.end())..pair[1].range.start().into()];
            let (left, right) = (&text[pair[0].range], &text[pair[1].range]);
            let splits_word = left.ends_with(is_in_word) && right.starts_with(is_in_word);
            splits_word && !between.is_empty() && between.chars().all(is_invisible)
        };
        let removed = removed.saturating_sub(edits.windows(2).filter(is_cut).count());
        let written: usize = edits.iter().map(|it| words(&it.text)).sum();
        assert!(removed <= written + 4, "{error:?} drops text in\n{text}");
        assert!(!error.repair.is_sure || !edits.is_empty(), "{error:?} is sure of nothing");
    }
}

/// Checks that the tree spells the text.
pub fn assert_spells(parse: &Parse, text: &str) {
    assert!(parse.green().to_string() == text, "the tree does not spell\n{text}");
}

fn assert_shape(table: &Table, parse: &Parse, text: &str) {
    let is_cut_short = parse.diagnostics().iter().any(|it| it.repair.edits.is_empty());
    let is_hollow = |kind| !table.has_lexer() && Blocks::HOLLOW.contains(&table.kind_name(kind));
    let mut pending: Vec<&GreenNodeData> =
        parse.green().children().filter_map(NodeOrToken::into_node).collect();
    while let Some(node) = pending.pop() {
        let name = table.kind_name(node.kind());
        let (Some(first), Some(last)) = (node.children().next(), node.children().next_back())
        else {
            panic!("an empty {name} in\n{text}");
        };
        // Text that is set aside is a node of one trivia token.
        let has_trivia_at_end = table.is_trivia(first.kind()) || table.is_trivia(last.kind());
        // In a tree of another generator's shape, a token with no width may have ended the node.
        let is_shaped = table.raw().shaping.is_present();
        assert!(
            !has_trivia_at_end || is_shaped || node.children().len() == 1 || is_cut_short,
            "a {name} has trivia at an end in\n{text}"
        );
        let is_repair = name == "Error"
            || node.children().any(|it| it.text_len() == 0.into() && !is_hollow(it.kind()));
        assert!(!is_repair || !parse.diagnostics().is_empty(), "a silent repair in\n{text}");
        pending.extend(node.children().filter_map(NodeOrToken::into_node));
    }
}

fn assert_places(diagnostics: &[Diagnostic], text: &str) {
    assert!(diagnostics.is_sorted_by_key(|it| it.range.start()), "errors out of order in\n{text}");
    for error in diagnostics {
        let repairs = error.alternatives.iter().chain([&error.repair]);
        let edits = repairs.flat_map(|repair| &repair.edits).map(|edit| edit.range);
        for range in edits.chain(error.related.iter().map(|it| it.range)).chain([error.range]) {
            assert!(text.get(Range::<usize>::from(range)).is_some(), "{range:?} is not in\n{text}");
        }
        let words = error.message.chars().chain(error.repair.description.chars());
        assert!(!words.into_iter().any(char::is_control), "a control character in {error:?}");
    }
    let mut edits: Vec<TextRange> =
        diagnostics.iter().flat_map(|it| &it.repair.edits).map(|edit| edit.range).collect();
    edits.sort_by_key(|range| (range.start(), range.end()));
    assert!(edits.is_sorted_by(|a, b| a.end() <= b.start()), "edits overlap in\n{text}");
}
