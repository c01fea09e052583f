//! The README shows what the command really prints, and lists the whole manual.

use std::fs;
use std::path::Path;

use expect_test::expect_file;

use crate::sandbox::Sandbox;

fn example() -> Sandbox {
    Sandbox::with("examples/broken.c", include_str!("../../examples/broken.c"))
}

#[test]
fn the_picture_shows_the_real_output() {
    let output = example().run("check --color always examples/broken.c");
    let picture = anstyle_svg::Term::new().render_svg(output.stdout());
    expect_file!["../../docs/check.svg"].assert_eq(&picture);
}

#[test]
fn the_readme_shows_the_real_output() {
    let (_, transcript) = include_str!("../../README.md").split_once("$ cargo run -q -- ").unwrap();
    let (arguments, rest) = transcript.split_once('\n').unwrap();
    let (shown, _) = rest.split_once("```").unwrap();
    assert_eq!(example().run(arguments).stdout(), shown);
}

#[test]
fn the_readme_lists_every_page() {
    let readme = include_str!("../../README.md");
    for page in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("docs")).unwrap() {
        let link = format!("](docs/{}) |", page.unwrap().file_name().display());
        assert!(readme.contains(&link) || !link.contains(".md"), "the table of pages lacks {link}");
    }
}
