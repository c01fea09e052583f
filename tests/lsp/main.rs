//! Drives `lrmend lsp` as an editor would.

mod client;
mod features;
mod protocol;
mod sync;

/// Lacks one `;`.
const BROKEN: &str = "int main(void) {\n    return 0\n}\n";
