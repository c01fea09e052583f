//! Any query, pattern and replacement gives an error or a result. A rewrite adds no syntax error.
//!
//! The first byte picks the language and what follows: a line with a query; lines with a pattern and
//! its replacement; or neither, for one of [`REWRITES`]. The rest is the text. `~` stands for a line
//! break in those lines.

use std::ops::Range;
use std::sync::LazyLock;

use lrmend::{Options, TextRange};
use lrmend_c11::C;
use lrmend_query::{ParseText, Query, QueryError, Rewrite, comments};

use crate::effort::Effort;

static C_LANGUAGE: LazyLock<C> = LazyLock::new(C::new);

/// For each language. Compiling a pattern takes far longer than using it, so these are compiled once.
const REWRITES: [&[(&str, &str)]; 3] = [
    &[("f($A, $$$B)", "with $A:\n    g($$$B)"), ("if $C: $B", "$B"), ("$A + $B", "$B * $A")],
    &[("$A + $B", "-$B ** $A"), ("f($$$A)", "[$$$A]"), ("$A = $B;", "")],
    &[("free($P);", ""), ("$A + $B", "$B * $A"), ("if ($C) $S", "while (!$C) { $S }")],
];

static COMPILED: LazyLock<[Vec<Rewrite>; 3]> = LazyLock::new(|| {
    std::array::from_fn(|nth| {
        let compile = |&(pattern, replacement)| Rewrite::new(language(nth), pattern, replacement);
        REWRITES[nth].iter().map(compile).collect::<Result<_, _>>().unwrap()
    })
});

pub fn run(bytes: &[u8], effort: Effort) {
    let Some((&first, rest)) = bytes.split_first() else { return };
    let (first, input) = (usize::from(first), String::from_utf8_lossy(rest));
    let (language, mut options) = (language(first % 3), effort.options());
    options.recover = effort.affords(3);
    let (options, ready) = (&options, &COMPILED[first % 3]);
    match first / 3 % 8 {
        0 => {
            let (pattern, rest) = first_line(&input);
            let (replacement, text) = first_line(rest);
            if !effort.affords(4) {
                return rewrite(language, &ready[0], text, options);
            }
            match Rewrite::new(language, &pattern, &replacement) {
                Ok(compiled) => rewrite(language, &compiled, text, options),
                Err(error) if error.is_in_replacement => assert_inside(&error, &replacement),
                Err(error) => assert_inside(&error, &pattern),
            }
        }
        1 | 2 => {
            let (query, text) = first_line(&input);
            match Query::new(language.parse_table(), &query) {
                Ok(compiled) => search(language, &compiled, text, options),
                Err(error) => assert_inside(&error, &query),
            }
        }
        other => rewrite(language, &ready[other % ready.len()], &input, options),
    }
}

fn language(nth: usize) -> &'static dyn ParseText {
    match nth {
        0 => lrmend_python::table(),
        1 => lrmend_javascript::table(),
        _ => &*C_LANGUAGE,
    }
}

fn first_line(input: &str) -> (String, &str) {
    let (line, rest) = input.split_once('\n').unwrap_or((input, ""));
    (line.replace('~', "\n"), rest)
}

fn assert_inside(error: &QueryError, text: &str) {
    assert!(text.get(Range::<usize>::from(error.range)).is_some());
}

fn search(language: &dyn ParseText, query: &Query, text: &str, options: &Options) {
    let parse = language.parse_text(text, options);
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

fn rewrite(language: &dyn ParseText, rewrite: &Rewrite, text: &str, options: &Options) {
    search(language, rewrite.pattern(), text, options);
    let Ok(rewritten) = rewrite.apply_if(language, text, options, |_| true) else { return };
    let mut edited = text.to_owned();
    for edit in rewritten.edits.iter().rev() {
        edited.replace_range(Range::<usize>::from(edit.range), &edit.text);
    }
    assert_eq!(edited, rewritten.text);
    let is_valid = |text| language.parse_text(text, options).diagnostics().is_empty();
    assert!(!is_valid(text) || is_valid(&edited), "{edited}");
}
