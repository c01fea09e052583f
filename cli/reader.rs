//! Reads grammars, and the texts that the grammar tools try them on.

use std::io::{self, Write};
use std::path::Path;

use clap::Args;
use lrmend_tools::Failure;
use lrmend_tools::encoding_rs::{Encoding, UTF_8};
use lrmend_tools::input::{self, Source};
use lrmend_tools::report::Escaped;

/// The comment on the flag is the text of `--help`.
#[derive(Args, Clone, Copy, Default)]
pub struct Reader {
    /// The encoding of files with no byte-order mark [default: utf-8]
    #[arg(long, value_name = "NAME", value_parser = input::encoding_named)]
    encoding: Option<&'static Encoding>,
}

impl Reader {
    pub fn read(self, path: &Path, limit: usize) -> Result<Source, Failure> {
        let bytes =
            input::read_bytes(path, limit).map_err(|why| Failure::unreadable(path, &why))?;
        self.decode(path, bytes)
    }

    /// Warns of bytes that are not valid. In a literal they would change the language unseen.
    pub fn decode(self, path: &Path, bytes: Vec<u8>) -> Result<Source, Failure> {
        let source = Source::decode(bytes, self.encoding.unwrap_or(UTF_8))
            .map_err(|why| Failure::unreadable(path, &why))?;
        if let Some(encoding) = source.violated_encoding() {
            let name = input::name(path);
            let warning = format!("{name} is not valid {encoding}, so some characters are misread");
            writeln!(io::stderr(), "warning: {}", Escaped(&warning))?;
        }
        Ok(source)
    }
}
