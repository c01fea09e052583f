//! Runs the program that the guide to writing a `Language` spells out.

use std::fs;
use std::path::Path;
use std::process::Command;

const PAGE: &str = include_str!("../docs/languages.md");

/// Runs after the guide's own `main`, whose language must keep the rules that the guide gives.
const RANDOM_EDITS: &str = r##"
fn main() {
    guide();
    let text = "%# { type t; t * a; t b; } # one\nt * b; %! type u; u * t; ! two\n".repeat(40);
    let pieces = ["%#", "%!", "%", "#", "type t;", "type", "t", "u", "{", "}", ";", "*", "\n"];
    let choices = &mut lrmend_testkit::Choices::Seeded(1);
    lrmend_testkit::edit_at_random(&Declarations, &text, 60, &pieces, choices);
}
"##;

fn fenced(opener: &str) -> String {
    PAGE.split(opener).skip(1).map(|rest| rest.split_once("```").unwrap().0).collect()
}

#[test]
fn the_guide_prints_what_it_says_and_its_language_reparses() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let scratch = Path::new(env!("CARGO_TARGET_TMPDIR"));
    let package = scratch.join("declarations");
    let dependencies =
        [("", "runtime"), ("-macros", "macros"), ("-testkit", "testkit")].map(|(name, folder)| {
            format!("lrmend{name}.path = {:?}\n", root.join("engine").join(folder))
        });
    let head = "[workspace]\n[package]\nname = 'declarations'\nedition = '2024'\n[dependencies]\n";
    let program = fenced("```rust\n").replace("fn main()", "fn guide()") + RANDOM_EDITS;
    fs::create_dir_all(package.join("src")).unwrap();
    fs::write(package.join("Cargo.toml"), head.to_owned() + &dependencies.concat()).unwrap();
    fs::write(package.join("src/main.rs"), program).unwrap();
    fs::copy(root.join("Cargo.lock"), package.join("Cargo.lock")).unwrap();

    // The tutorial's crate has the same dependencies, so one build of them serves both.
    let run = Command::new(env!("CARGO"))
        .current_dir(package)
        .args(["run", "-q", "--offline", "--config", "profile.dev.debug=false", "--target-dir"])
        .arg(scratch.join("budget/target"))
        .env_remove("RUSTFLAGS")
        .output()
        .unwrap();
    assert_eq!(String::from_utf8_lossy(&run.stderr), "");
    assert_eq!(String::from_utf8_lossy(&run.stdout), fenced("```console\n$ cargo run -q\n"));
    assert!(run.status.success());
}
