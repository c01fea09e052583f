//! Builds `mock.c` as a shared library.

use std::path::Path;
use std::process::Command;

pub fn build(library: &Path, version: u32) {
    let source = library.with_extension("c");
    std::fs::write(&source, include_str!("mock.c")).unwrap();
    let mut compiler = Command::new("cc");
    compiler.args(["-shared", "-fPIC", "-Wall", "-Werror", &format!("-DVERSION={version}"), "-o"]);
    assert!(compiler.arg(library).arg(source).status().unwrap().success());
}
