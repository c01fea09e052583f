//! Every file in `fixtures/` has a snapshot beside it: its tree if it is valid, else its errors.

use std::path::{Path, PathBuf};

use expect_test::expect_file;
use lrmend_c11::C;

use crate::macros::macros;
use crate::support::{checked, errors, outline, repaired};

pub fn files(folder: &str) -> Vec<(PathBuf, String)> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures").join(folder);
    let mut paths: Vec<PathBuf> =
        folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|it| it == "c"));
    paths.sort();
    assert!(!paths.is_empty());
    paths.into_iter().map(|path| (path.clone(), std::fs::read_to_string(path).unwrap())).collect()
}

#[test]
fn valid_files_give_their_trees() {
    for (path, text) in files("valid") {
        let snapshot = errors(&C::new(), &text) + &outline(&checked(&C::new(), &text));
        expect_file![path.with_extension("tree")].assert_eq(&snapshot);
        assert_eq!(errors(&C::new(), &text), "", "{}", path.display());
    }
}

#[test]
fn invalid_files_give_their_errors() {
    for (path, text) in files("invalid") {
        expect_file![path.with_extension("errors")].assert_eq(&errors(&C::new(), &text));
        assert_ne!(repaired(&C::new(), &text), text);
    }
}

/// Each needs a header that is not there. The snapshot lists the macros that are guessed.
#[test]
fn files_with_unknown_macros() {
    for (path, text) in files("macros") {
        let snapshot = macros(&C::new(), &[&text]).replace("⟩ ", "⟩\n");
        expect_file![path.with_extension("found")].assert_eq(&snapshot);
    }
}
