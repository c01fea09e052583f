//! The checked-in tables and kinds are those that the grammar gives. `UPDATE_EXPECT=1` rewrites them.

use std::path::Path;

use lrmend_gen::{Grammar, RustOptions};

#[test]
fn generated_files_are_fresh() {
    let grammar =
        Grammar::parse(include_str!("../c11.lrm")).unwrap_or_else(|errors| panic!("{errors}"));
    let table =
        |grammar: &Grammar| grammar.table().unwrap_or_else(|errors| panic!("{errors}")).to_bytes();
    let extended = grammar.without_dialect("typed_tree").unwrap();
    let files = [
        ("extended.table", table(&extended)),
        ("strict.table", table(&extended.without_dialect("extended").unwrap())),
        ("syntax.rs", grammar.to_rust(&RustOptions::new().table(false)).unwrap().into_bytes()),
    ];
    for (name, fresh) in files {
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("src/generated").join(name);
        if std::env::var_os("UPDATE_EXPECT").is_some() {
            std::fs::write(&path, &fresh).unwrap();
        }
        assert!(
            std::fs::read(&path).unwrap() == fresh,
            "{name} is stale; run with UPDATE_EXPECT=1"
        );
    }
}
