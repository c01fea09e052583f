//! From the paths on the command line to text.

mod encoding;
mod walk;

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

pub use encoding::{ByteEdit, Source};
pub use walk::{Entry, expand};

use crate::status::reason;

pub fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// What messages call the file.
pub fn name(path: &Path) -> String {
    if is_stdin(path) { "<stdin>".to_owned() } else { path.to_string_lossy().into_owned() }
}

/// Reads and decodes a file, or says why that cannot be done.
pub fn read(path: &Path, limit: usize) -> Result<Source, String> {
    Source::decode(read_bytes(path, limit)?)
}

/// Reads at most `limit` bytes, so that a huge file or an endless stream is refused quickly.
pub fn read_bytes(path: &Path, limit: usize) -> Result<Vec<u8>, String> {
    let bytes = if is_stdin(path) {
        read_within(io::stdin().lock(), 0, limit)
    } else {
        File::open(path).and_then(|file| read_within(&file, file.metadata()?.len(), limit))
    };
    let too_large = || format!("it is larger than the limit of {limit} bytes (--max-input)");
    bytes.map_err(|error| reason(&error))?.ok_or_else(too_large)
}

fn read_within(reader: impl Read, known_size: u64, limit: usize) -> io::Result<Option<Vec<u8>>> {
    if known_size > limit as u64 {
        return Ok(None);
    }
    let mut bytes = Vec::with_capacity(known_size as usize);
    reader.take(limit as u64 + 1).read_to_end(&mut bytes)?;
    Ok((bytes.len() <= limit).then_some(bytes))
}
