//! Any query, pattern and replacement gives an error or a result. A rewrite adds no syntax error.
//!
//! The input has a line for the query or the pattern, one for the replacement, and then the text. `~`
//! stands for a line break in the first two.
#![no_main]

use std::ops::Range;
use std::sync::LazyLock;

use lrmend::{Options, TextRange};
use lrmend_c11::C;
use lrmend_query::{ParseText, Query, Rewrite, comments};

static C_LANGUAGE: LazyLock<C> = LazyLock::new(C::new);

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((choice, rest)) = bytes.split_first() else { return };
    let language: &dyn ParseText = match choice % 3 {
        0 => lrmend_python::table(),
        1 => lrmend_javascript::table(),
        _ => &*C_LANGUAGE,
    };
    let input = String::from_utf8_lossy(rest);
    let mut lines = input.splitn(3, '\n');
    let [asked, replacement] =
        [(); 2].map(|()| lines.next().unwrap_or_default().replace('~', "\n"));
    let text = lines.next().unwrap_or_default();
    match Query::new(language.parse_table(), &asked) {
        Ok(query) => search(language, &query, text),
        Err(error) => {
            assert!(asked.get(Range::<usize>::from(error.range)).is_some());
            rewrite(language, &asked, &replacement, text);
        }
    }
});

fn search(language: &dyn ParseText, query: &Query, text: &str) {
    let parse = language.parse_text(text, &Options::default());
    let Ok(matches) = query.matches(&parse) else { return };
    assert!(matches.is_sorted_by_key(|it| it.range.start()));
    for found in &matches {
        assert!(found.captures.iter().all(|it| found.range.contains_range(it.range)));
        let own = comments(language.parse_table(), &parse, found.range);
        assert!(own.after.iter().all(|it| it.start() >= found.range.end()));
    }
    let half = TextRange::up_to((text.len() as u32 / 2).into());
    assert!(query.matches_in(&parse, half).map_or(0, |it| it.len()) <= matches.len());
}

fn rewrite(language: &dyn ParseText, pattern: &str, replacement: &str, text: &str) {
    let rewrite = match Rewrite::new(language, pattern, replacement) {
        Ok(rewrite) => rewrite,
        Err(error) => {
            let faulty = if error.is_in_replacement { replacement } else { pattern };
            return assert!(faulty.get(Range::<usize>::from(error.range)).is_some());
        }
    };
    search(language, rewrite.pattern(), text);
    let Ok(rewritten) = rewrite.apply(language, text) else { return };
    let mut edited = text.to_owned();
    for edit in rewritten.edits.iter().rev() {
        edited.replace_range(Range::<usize>::from(edit.range), &edit.text);
    }
    assert_eq!(edited, rewritten.text);
    let is_valid = |text| language.parse_text(text, &Options::default()).diagnostics().is_empty();
    assert!(!is_valid(text) || is_valid(&edited), "{edited}");
}
