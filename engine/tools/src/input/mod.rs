//! From the paths on the command line to text, and back.

mod encoding;
mod exclude;
mod replace;
mod walk;

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

pub use encoding::{Source, encoding_named};
pub use exclude::Exclusions;
pub(crate) use replace::Replacement;
pub use walk::{Entry, expand};

/// The most bytes that are ever read. Decoding can triple a file's size, and offsets have 32 bits.
pub const LARGEST_INPUT: usize = 1 << 30;

pub(crate) fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

pub(crate) fn is_folder(path: &Path) -> bool {
    !is_stdin(path) && path.is_dir()
}

/// What messages call the file.
pub fn name(path: &Path) -> String {
    if is_stdin(path) { "<stdin>".to_owned() } else { path.to_string_lossy().into_owned() }
}

/// Reads a file, or standard input for `-`, and decodes it by its byte-order mark or else as UTF-8.
/// Fails with the reason.
pub fn read(path: &Path, limit: usize) -> Result<Source, String> {
    Source::decode(read_bytes(path, limit)?, encoding_rs::UTF_8)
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

/// The system's words for an error, without its number.
pub(crate) fn reason(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or_default().to_owned()
}
