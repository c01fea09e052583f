//! Generates the parser from the grammar.

fn main() {
    lrmend_gen::build(
        "javascript.lrm",
        &lrmend_gen::RustOptions::new().published_as("javascript.lrm"),
    );
}
