//! Shared libraries, also those that are no grammars or whose scanners misbehave.

use std::path::Path;

use lrmend::Options;
use lrmend_testkit::checked;
use lrmend_tree_sitter::{Grammar, LoadError, grammar_name, is_library};

use crate::mock;

fn load(name: &str, version: u32) -> Result<Grammar, LoadError> {
    let folder = tempfile::tempdir().unwrap();
    mock::build(&folder.path().join(name), version);
    Grammar::load(folder.path().join(name))
}

#[test]
fn a_library_is_named_after_its_grammar() {
    let mock = load("libtree-sitter-mock.so", 14).unwrap();
    assert_eq!(lrmend::check(&mock, "(word)"), []);
    assert_eq!(lrmend::check(&mock, "(word\n")[0].repair.description, "insert `)`");
    assert_eq!(
        load("other.so", 14).unwrap_err(),
        LoadError::NotAGrammar("tree_sitter_other".to_owned())
    );
    assert_eq!(grammar_name(Path::new("lib/libtree-sitter-c-sharp.so.0.23")), "c_sharp");
    assert!(is_library(Path::new("go.so.1")) && !is_library(Path::new("so.lrm")));
}

#[test]
fn another_version_or_another_file_is_refused() {
    assert_eq!(load("mock.so", 13).unwrap_err(), LoadError::Version(13));
    assert_eq!(load("mock.so", 16).unwrap_err(), LoadError::Version(16));
    for path in ["Cargo.toml", "absent.so"] {
        assert!(matches!(Grammar::load(path), Err(LoadError::NotALibrary(_))));
    }
}

#[test]
fn a_scanner_that_misbehaves_ends_in_an_error() {
    let mock = load("mock.so", 14).unwrap();
    for digit in 1..=6 {
        for text in [format!("({digit})"), format!("(word){digit}"), format!("{digit}")] {
            assert_ne!(checked(&mock, &text, &Options::default()).diagnostics(), [], "{text}");
        }
    }
}
