//! Drives `lrmend lsp` as an editor would.

mod client;
mod completion;
mod features;
mod headers;
mod languages;
mod protocol;
mod queries;
mod sync;

const LETS: &[&str] = &["--grammar", concat!(env!("CARGO_MANIFEST_DIR"), "/tests/lsp/lets.lrm")];

/// Lacks one `;`.
const BROKEN: &str = "int main(void) {\n    return 0\n}\n";
