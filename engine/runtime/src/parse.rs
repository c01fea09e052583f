//! Parsing a whole text in one call.

use crate::driver::{admit, concluded, parse_whole, plain_errors, unparsed};
use crate::language::Language;
use crate::tree::TreeBuilder;
use crate::{Checked, Diagnostic, Options, Parse};

/// Parses a text into a tree and its errors.
pub fn parse<L: Language>(language: &L, text: &str) -> Parse {
    parse_with(language, text, &Options::default())
}

/// Like [`parse`], with other settings.
pub fn parse_with<L: Language>(language: &L, text: &str, options: &Options) -> Parse {
    match admit(language.table(), text.len(), options) {
        Ok(start) => {
            let tree = Some(&mut TreeBuilder::new(options.max_depth));
            let parse =
                parse_whole((language, text, options), start, tree, |it| it.result(start.node).0);
            parse.concluded(language, text, options)
        }
        Err(refusal) => unparsed(language.table(), text, *refusal),
    }
}

/// Finds a text's errors without building its tree, so no depth limit applies.
pub fn check<L: Language>(language: &L, text: &str) -> Vec<Diagnostic> {
    check_with(language, text, &Options::default())
}

/// Like [`check`], with other settings.
pub fn check_with<L: Language>(language: &L, text: &str, options: &Options) -> Vec<Diagnostic> {
    check_with_findings(language, text, options).diagnostics
}

/// Like [`check_with`], and also finds what breaks the grammar's rules of context.
pub fn check_with_findings<L: Language>(language: &L, text: &str, options: &Options) -> Checked {
    let errors = plain_errors(language, text, options);
    concluded(language, text, options, &errors).unwrap_or_else(|| errors.into())
}
