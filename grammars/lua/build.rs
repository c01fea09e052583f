//! Generates the parser from the grammar.

fn main() {
    lrmend_gen::build("lua.lrm", &lrmend_gen::RustOptions::new().published_as("lua.lrm"));
}
