//! Builds a crate from the code in the docs, and runs the commands that they show.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

/// A fenced block, and the paragraph before it.
struct Block<'a> {
    before: &'a str,
    language: &'a str,
    code: &'a str,
}

fn blocks(page: &str) -> Vec<Block<'_>> {
    let pieces: Vec<_> = page.split("\n```").collect();
    let blocks = pieces.chunks_exact(2).map(|pair| {
        let (language, code) = pair[1].split_once('\n').unwrap();
        Block { before: pair[0].trim_end(), language, code }
    });
    blocks.collect()
}

impl Block<'_> {
    /// A block names its file in a first comment, or else the text before it does.
    fn path(&self) -> &str {
        let first_line = self.code.lines().next().unwrap();
        let in_comment = first_line.strip_prefix("// ").or(first_line.strip_prefix("# "));
        let in_text = || self.before.strip_suffix("`:")?.rsplit('`').next();
        in_comment.or_else(in_text).unwrap_or_else(|| panic!("no file is named for {first_line}"))
    }
}

struct Crate(PathBuf);

impl Crate {
    /// Leaves a file alone if it is right, so that a second run builds nothing.
    fn write(&self, path: &str, text: &str) {
        let path = self.0.join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        if fs::read_to_string(&path).ok().as_deref() != Some(text) {
            fs::write(path, text).unwrap();
        }
    }

    /// What a `cargo` command prints.
    fn run(&self, command: &str) -> String {
        let output = Command::new(env!("CARGO"))
            .args(command.strip_prefix("cargo ").unwrap().split(' '))
            .args(["--offline", "--color=never"])
            // The crates share one build of their dependencies.
            .env("CARGO_TARGET_DIR", self.0.with_file_name("budget").join("target"))
            .env("CARGO_PROFILE_DEV_DEBUG", "false")
            .env_remove("RUSTFLAGS")
            .current_dir(&self.0)
            .output()
            .unwrap();
        String::from_utf8([output.stderr, output.stdout].concat()).unwrap()
    }
}

#[test]
fn the_docs_build_and_print_what_they_say() {
    let budget = follow("budget", &["docs/tutorial.md", "docs/typed-code.md"]);
    let grammar = fs::read_to_string(budget.0.join("budget.lrm")).unwrap();
    a_build_script_reports_faults(&budget, grammar.trim_end());
    the_macro_follows_its_file(&budget);
    the_macro_follows_a_base(&budget);
    follow("unless", &["docs/extending.md"]);
}

/// Writes the files of some pages into a crate, and runs their commands there.
fn follow(name: &str, pages: &[&str]) -> Crate {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let package = Crate(Path::new(env!("CARGO_TARGET_TMPDIR")).join(name));
    let pages: Vec<_> =
        pages.iter().map(|page| fs::read_to_string(root.join(page)).unwrap()).collect();
    let (sessions, files): (Vec<_>, Vec<_>) =
        pages.iter().flat_map(|page| blocks(page)).partition(|it| it.language == "console");

    for file in &files {
        let code = match file.language {
            "toml" => {
                let root = root.to_str().unwrap().replace('\\', "/");
                file.code.replace("../lrmend", &root) + "\n[workspace]"
            }
            _ => file.code.to_owned(),
        };
        package.write(file.path(), &(code + "\n"));
    }
    package.write("Cargo.lock", &fs::read_to_string(root.join("Cargo.lock")).unwrap());

    for session in sessions {
        let (command, expected) = session.code.split_once('\n').unwrap();
        let output = package.run(command.strip_prefix("$ ").unwrap());
        // After `…` comes the compiler's own wording, which varies with its version.
        match expected.strip_suffix('…') {
            Some(start) => assert!(output.starts_with(start), "{command}\n{output}"),
            None => assert_eq!(output.trim_end(), expected, "{command}\n{output}"),
        }
    }
    package
}

fn a_build_script_reports_faults(budget: &Crate, grammar: &str) {
    budget.write("budget.lrm", &grammar.replace("amount:Expr", "amount:Epxr"));
    let output = budget.run("cargo build --bin with_script");
    assert!(output.contains("budget.lrm:8:38: error: `Epxr` is not a rule or a token"), "{output}");
    assert!(!output.contains("Finished"), "{output}");
    budget.write("budget.lrm", &format!("{grammar}\n"));
}

/// The grammar is one that the build script does not watch.
fn the_macro_follows_its_file(budget: &Crate) {
    let program = r#"
        lrmend_macros::grammar!(file = "word.lrm");
        fn main() { println!("{} errors", parse("yes").diagnostics().len()) }"#;
    budget.write("examples/word.rs", program);
    let run = |grammar| {
        budget.write("word.lrm", grammar);
        budget.run("cargo run -q --example word")
    };
    assert_eq!(run("start Word = 'yes';"), "0 errors\n");
    assert_eq!(run("start Word = 'yes' '!';"), "1 errors\n");

    let output = run("start Word = 'yes';\nSpare = 'no';");
    assert!(output.contains("rule `Spare` is never used"), "{output}");
    assert!(output.contains("word.lrm:2:1") && output.ends_with("0 errors\n"), "{output}");
}

fn the_macro_follows_a_base(budget: &Crate) {
    budget.write("word.lrm", "extends 'base.lrm';");
    let run = |base| {
        budget.write("base.lrm", base);
        budget.run("cargo run -q --example word")
    };
    assert_eq!(run("start Word = 'yes';"), "0 errors\n");
    assert_eq!(run("start Word = 'yes' '!';"), "1 errors\n");
    let output = run("\nstart Word = Yes;");
    assert!(output.contains("base.lrm:2:14"), "{output}");
}
