//! Generating code from a `build.rs`.

use std::path::{Path, PathBuf};
use std::{env, fs};

use crate::{Grammar, GrammarError, RustOptions};

/// For a build script: turns the grammar `dir/name.lrm` into `name.rs` in Cargo's `OUT_DIR`.
///
/// Errors and warnings go to Cargo, and an error fails the build. The script runs again when the
/// grammar changes. Take the code in with `include!(concat!(env!("OUT_DIR"), "/name.rs"));`.
///
/// ```no_run
/// lrmend_gen::build("src/settings.lrm", &lrmend_gen::RustOptions::new().actions(true));
/// ```
pub fn build(grammar: impl AsRef<Path>, options: &RustOptions) {
    let path = grammar.as_ref();
    println!("cargo::rerun-if-changed={}", path.display());
    if let Err(report) = generate(path, options) {
        tell_cargo("error", &report);
    }
}

fn generate(path: &Path, options: &RustOptions) -> Result<(), String> {
    let text = fs::read_to_string(path)
        .map_err(|error| format!("cannot read {}: {error}", path.display()))?;
    let grammar = Grammar::parse(&text).map_err(|errors| report(path, &errors))?;
    tell_cargo("warning", &report(path, grammar.warnings()));
    let code = grammar.to_rust(options).map_err(|errors| report(path, &errors))?;

    let folder = env::var_os("OUT_DIR").ok_or("OUT_DIR is not set: this is no build script")?;
    let target =
        PathBuf::from(folder).join(path.file_name().unwrap_or_default()).with_extension("rs");
    fs::write(&target, code).map_err(|error| format!("cannot write {}: {error}", target.display()))
}

fn report(path: &Path, errors: &[GrammarError]) -> String {
    errors.iter().map(|error| format!("{}:{error:#}\n", path.display())).collect()
}

fn tell_cargo(severity: &str, report: &str) {
    report.lines().for_each(|line| println!("cargo::{severity}={line}"));
}
