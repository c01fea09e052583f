//! Builds and drops the tree of each file: `parse [--grammar TABLE] FILE...`. The default is C.

use std::error::Error;
use std::hint::black_box;
use std::{env, fs};

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let (table, files) = match &arguments[..] {
        [flag, table, files @ ..] if flag == "--grammar" => {
            (Some(lrmend::Table::from_bytes(&fs::read(table)?)?), files)
        }
        files => (None, files),
    };
    for file in files {
        let text = String::from_utf8(fs::read(file)?)
            .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned());
        black_box(match &table {
            Some(table) => lrmend::parse(table, &text),
            None => lrmend_c11::parse(&text),
        });
    }
    Ok(())
}
