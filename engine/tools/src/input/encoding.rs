//! Decodes a file, and encodes its edited text as the file was encoded.

use std::borrow::Cow;
use std::io;
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use lrmend::Edit;

use super::replace::Replacement;
use crate::edits;

/// As in git, a file is binary if it has a NUL this near its start.
const BINARY_PROBE: usize = 8000;

/// The encoding that has a label in the WHATWG Encoding Standard, for a flag's `value_parser`.
pub fn encoding_named(label: &str) -> Result<&'static Encoding, &'static str> {
    Encoding::for_label_no_replacement(label.as_bytes()).ok_or(
        "expected a label of the WHATWG Encoding Standard, such as latin1, windows-1251, \
         shift_jis, gbk, big5, euc-kr or utf-16le",
    )
}

/// A file with its text.
pub struct Source {
    /// The decoded text, with U+FFFD for bytes that are not valid. It keeps a byte-order mark only
    /// in UTF-8, so that its offsets are then those of the file.
    pub text: String,
    bytes: Vec<u8>,
    /// The length of a byte-order mark that is not in the text.
    mark_length: usize,
    encoding: &'static Encoding,
    has_invalid_bytes: bool,
}

impl Source {
    /// Decodes by the byte-order mark, or else by `encoding`. Fails, with the reason, for a binary
    /// file.
    pub fn decode(bytes: Vec<u8>, encoding: &'static Encoding) -> Result<Source, String> {
        let (encoding, mark_length) = Encoding::for_bom(&bytes).unwrap_or((encoding, 0));
        let mark_length = if encoding == UTF_8 { 0 } else { mark_length };
        let (text, has_invalid_bytes) = encoding.decode_without_bom_handling(&bytes[mark_length..]);
        if text.as_bytes()[..text.len().min(BINARY_PROBE)].contains(&0) {
            let name = encoding.name();
            return Err(format!("it is a binary file, or its encoding is not {name}"));
        }
        Ok(Source { text: text.into_owned(), bytes, mark_length, encoding, has_invalid_bytes })
    }

    /// Replaces the file at `path` atomically with this one after `edits`, which are in order and
    /// apart. Fails if any other byte would change, or if the file has changed since it was read.
    pub fn write(&self, path: &Path, edits: &[Edit]) -> io::Result<()> {
        let edited = self.edited(edits).map_err(io::Error::other)?;
        Replacement::new(path, &self.bytes, &edited)?.commit()
    }

    /// The file as it was read.
    pub(crate) fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The name of the encoding, if the file has bytes that are not valid in it.
    pub fn violated_encoding(&self) -> Option<&'static str> {
        self.has_invalid_bytes.then(|| self.encoding.name())
    }

    /// The bytes of the file after `edits`, or why they cannot be given exactly.
    pub(crate) fn edited(&self, edits: &[Edit]) -> Result<Vec<u8>, String> {
        let name = self.encoding.name();
        let (mark, rest) = self.bytes.split_at(self.mark_length);
        if self.encode(&self.text).is_none_or(|it| it != rest) {
            return Err(format!("some of its bytes would change if it were saved as {name}"));
        }
        let text = edits::apply(&self.text, 0..self.text.len(), edits);
        let bytes = self.encode(&text).ok_or_else(|| format!("{name} lacks a new character"))?;
        Ok([mark, &bytes].concat())
    }

    /// A line as a diff must spell it. No tool applies a diff in UTF-16, so that gives UTF-8.
    pub(crate) fn encode_for_diff<'a>(&self, line: &'a str) -> Cow<'a, [u8]> {
        self.encoding.encode(line).0
    }

    /// `None` if the encoding lacks a character.
    fn encode<'a>(&self, text: &'a str) -> Option<Cow<'a, [u8]>> {
        // `encoding_rs` has no encoder for UTF-16.
        if self.encoding == UTF_16LE || self.encoding == UTF_16BE {
            let bytes = if self.encoding == UTF_16LE { u16::to_le_bytes } else { u16::to_be_bytes };
            return Some(text.encode_utf16().flat_map(bytes).collect());
        }
        let (bytes, _, lacks_character) = self.encoding.encode(text);
        (!lacks_character).then_some(bytes)
    }
}
