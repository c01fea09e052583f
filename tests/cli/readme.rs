//! The README shows what the command really prints, and lists the whole manual.

use std::fs;
use std::path::Path;

use crate::sandbox::Sandbox;

#[test]
fn the_readme_shows_the_real_output() {
    let (_, transcript) = include_str!("../../README.md").split_once("$ cargo run -q -- ").unwrap();
    let (arguments, rest) = transcript.split_once('\n').unwrap();
    let (shown, _) = rest.split_once("```").unwrap();
    let sandbox = Sandbox::with("examples/broken.c", include_str!("../../examples/broken.c"));
    assert_eq!(sandbox.run(arguments).stdout(), shown);
}

#[test]
fn the_readme_lists_every_page() {
    let readme = include_str!("../../README.md");
    for page in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("docs")).unwrap() {
        let link = format!("](docs/{}) |", page.unwrap().file_name().display());
        assert!(readme.contains(&link), "the table of pages lacks {link}");
    }
}
