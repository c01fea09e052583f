//! Runs the `lrmend` binary as a user would.

mod check;
mod compiled;
mod dialects;
mod encodings;
mod examples;
mod files;
mod fix;
mod grammar;
mod headers;
mod languages;
mod parse;
mod readme;
mod sandbox;
mod search;

/// Lacks one `;`.
const BROKEN: &str = "int main(void) {\n    return 0\n}\n";
const VALID: &str = "int main(void) {\n    return 0;\n}\n";

/// A file with a missing `;` in each of `count` functions, which `separator` keeps apart.
fn slips(count: usize, separator: &str) -> String {
    (0..count).map(|index| format!("int f{index}(void) {{ return 0 }}{separator}")).collect()
}
