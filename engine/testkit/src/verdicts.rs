//! What a built-in grammar says about small texts, for its tests.

use lrmend::{DiagnosticKind, Options, Table};

/// The texts of a list. Two spaces or a line break part them, and `⏎` is a line break in one.
pub fn texts(list: &str) -> impl Iterator<Item = String> {
    let texts = list.lines().flat_map(|line| line.split("  "));
    texts.filter(|text| !text.is_empty()).map(|text| text.replace('⏎', "\n"))
}

/// Checks that none of the [`texts`] has an error or a finding.
#[track_caller]
pub fn assert_clean(table: &Table, list: &str) {
    for text in texts(list) {
        let parse = crate::checked(table, &text, &Options::default());
        assert_eq!([parse.diagnostics(), parse.findings()].concat(), [], "{text}");
    }
}

/// Checks that each of the [`texts`] has a syntax error.
#[track_caller]
pub fn assert_rejected(table: &Table, list: &str) {
    for text in texts(list) {
        assert_ne!(lrmend::check(table, &text), [], "{text}");
    }
}

/// Checks that each of the [`texts`] has one finding, which is at the part between `‹` and `›`.
#[track_caller]
pub fn assert_misplaced(table: &Table, list: &str) {
    for marked in texts(list) {
        let text = marked.replace(['‹', '›'], "");
        let parse = crate::checked(table, &text, &Options::default());
        let ([], [finding]) = (parse.diagnostics(), parse.findings()) else {
            panic!("{text}: {parse:?}")
        };
        let (before, place) = (&text[..finding.range.start().into()], &text[finding.range]);
        assert!(marked.starts_with(&format!("{before}‹{place}›")), "{marked}: {place}");
    }
}

/// Checks that each of the [`texts`] is valid in the second target, and gives the first one error
/// with `name` in its message.
#[track_caller]
pub fn assert_needs(table: &Table, [lacking, having]: [&str; 2], name: &str, list: &str) {
    for text in texts(list) {
        let [old, new] = [lacking, having].map(|target| {
            let mut options = Options::default();
            options.target = Some(target.to_owned());
            lrmend::check_with(table, &text, &options)
        });
        assert_eq!(new, [], "{text}");
        let is_named = matches!(&*old, [it] if it.kind == DiagnosticKind::Dialect && it.message.contains(name));
        assert!(is_named, "{text}: {old:?}");
    }
}

/// Checks that each of the [`texts`] gets one error, with `name` in its message and no repair.
#[track_caller]
pub fn assert_foreign(table: &Table, name: &str, list: &str) {
    for text in texts(list) {
        let errors = lrmend::check(table, &text);
        let is_named =
            matches!(&*errors, [it] if it.message.contains(name) && it.repair.edits.is_empty());
        assert!(is_named, "{text}: {errors:?}");
    }
}
