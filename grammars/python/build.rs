//! Generates the parser from the grammar.

fn main() {
    lrmend_gen::build("python.lrm", &lrmend_gen::RustOptions::new().published_as("python.lrm"));
}
