//! Generates LALRPOP's parser.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    #[cfg(feature = "rivals")]
    lalrpop::Configuration::new()
        .emit_rerun_directives(true)
        .process_dir("src/bin/actions")
        .expect("the grammar is sound");
}
