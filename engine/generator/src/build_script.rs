//! Generating code from a `build.rs`.

use std::path::{Path, PathBuf};
use std::{env, fs};

use crate::{Bases, Grammar, GrammarError, RustOptions};

/// For a build script: turns the grammar `dir/name.lrm` into `name.rs` in Cargo's `OUT_DIR`.
///
/// Errors and warnings go to Cargo, and an error fails the build. The script runs again when the
/// grammar, or a file that it extends, changes. Take the code in with `include!(concat!(env!("OUT_DIR"), "/name.rs"));`.
///
/// ```no_run
/// lrmend_gen::build("src/settings.lrm", &lrmend_gen::RustOptions::new().actions(true));
/// ```
pub fn build(grammar: impl AsRef<Path>, options: &RustOptions) {
    build_with(grammar, options, &[]);
}

/// Like [`build`], for a grammar that extends one of another crate. `bases` is that crate's
/// `GRAMMARS`, or any other names with their texts.
pub fn build_with(grammar: impl AsRef<Path>, options: &RustOptions, bases: &[(&str, &str)]) {
    let path = grammar.as_ref();
    let mut bases = Bases::new().beside(path).with_texts(bases);
    if let Err(report) = generate(path, options, &mut bases) {
        tell_cargo("error", &report);
    }
    for file in bases.files_read().iter().map(PathBuf::as_path).chain([path]) {
        println!("cargo::rerun-if-changed={}", file.display());
    }
}

fn generate(path: &Path, options: &RustOptions, bases: &mut Bases) -> Result<(), String> {
    let text = fs::read_to_string(path)
        .map_err(|error| format!("cannot read {}: {error}", path.display()))?;
    let grammar = Grammar::parse_with(&text, bases).map_err(|errors| report(path, &errors))?;
    tell_cargo("warning", &report(path, grammar.warnings()));
    let code = grammar.to_rust(options).map_err(|errors| report(path, &errors))?;

    let folder = env::var_os("OUT_DIR").ok_or("OUT_DIR is not set: this is no build script")?;
    let target =
        PathBuf::from(folder).join(path.file_name().unwrap_or_default()).with_extension("rs");
    fs::write(&target, code).map_err(|error| format!("cannot write {}: {error}", target.display()))
}

fn report(path: &Path, errors: &[GrammarError]) -> String {
    let line = |error: &GrammarError| match error.base {
        Some(_) => format!("{error:#}\n"),
        None => format!("{}:{error:#}\n", path.display()),
    };
    errors.iter().map(line).collect()
}

fn tell_cargo(severity: &str, report: &str) {
    report.lines().for_each(|line| println!("cargo::{severity}={line}"));
}
