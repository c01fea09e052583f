//! Generates the parsers from the grammars.

use lrmend_gen::{RustOptions, build_with};

fn main() {
    build_with("typescript.lrm", &RustOptions::new(), lrmend_javascript::GRAMMARS);
    // This one has all three texts to publish.
    let tsx = RustOptions::new().tree(false).published_as("tsx.lrm");
    build_with("tsx.lrm", &tsx, lrmend_javascript::GRAMMARS);
}
