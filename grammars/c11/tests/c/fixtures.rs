//! Every file in `fixtures/` has a snapshot beside it: its tree if it is valid, else its errors.

use std::path::{Path, PathBuf};

use expect_test::expect_file;
use lrmend_c11::C;

use crate::headers::with_headers;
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

/// Each has its macros in a header. The snapshot lists those that are found with it, and then the
/// macros or the errors that are found without it.
#[test]
fn files_with_macros_in_a_header() {
    for (path, text) in files("macros") {
        let header = std::fs::read_to_string(path.with_extension("h")).unwrap();
        let name = path.with_extension("h").file_name().unwrap().to_str().unwrap().to_owned();
        let (informed, alone) =
            (with_headers(&[(&name, &header)], &text), with_headers(&[], &text));
        let found = |c: &C| macros(c, &[&text]).replace("⟩ ", "⟩\n");
        let without = Some(errors(&alone, &text)).filter(|it| !it.is_empty());
        let snapshot = found(&informed) + "\nAlone:\n" + &without.unwrap_or_else(|| found(&alone));
        expect_file![path.with_extension("found")].assert_eq(&snapshot);
        let parse = checked(&alone, &text);
        assert!(!parse.diagnostics().iter().any(|it| it.repair.is_sure), "{}", path.display());
    }
}
