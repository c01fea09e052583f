//! Saves the tables of the built-in languages with their labels, which their own crates leave out.

use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

use lrmend_gen::Grammar;

fn main() -> Result<(), Box<dyn Error>> {
    let out = PathBuf::from(env::var("OUT_DIR")?);
    for name in ["c11", "python", "javascript", "lua", "json"] {
        let path = format!("../../grammars/{name}/{name}.lrm");
        println!("cargo::rerun-if-changed={path}");
        let mut grammar = Grammar::parse(&fs::read_to_string(path)?)?;
        if name == "c11" {
            // C parses with a table of its own. Every dialect has all the kinds and labels, and
            // this one is the smallest.
            grammar = grammar.without_dialect("typed_tree")?.without_dialect("extended")?;
        }
        fs::write(out.join(name), grammar.labelled_table()?.to_bytes())?;
    }
    Ok(())
}
