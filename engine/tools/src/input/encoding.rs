//! Decodes files as they are saved, and maps edits of the text back to their bytes.

use std::io;
use std::ops::Range;
use std::path::Path;

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};
use lrmend::Edit;

use super::replace::Replacement;

/// As in git, a file is binary if it has a NUL this near its start.
const BINARY_PROBE: usize = 8000;
const UTF_16_MARK_LENGTH: usize = 2;

/// The text of a file. A UTF-8 file is its own text, byte-order mark included.
pub struct Source {
    /// The decoded text.
    pub text: String,
    encoding: Encoding,
}

enum Encoding {
    Utf8,
    Utf16 {
        bytes: Vec<u8>,
        big_endian: bool,
    },
    /// Each byte that is not UTF-8 is read as Windows-1252, so none is lost.
    Legacy {
        bytes: Vec<u8>,
        /// Where the characters for those bytes start in the text.
        strays: Vec<usize>,
    },
}

/// An [`Edit`] in the file's own encoding.
pub struct ByteEdit {
    pub range: Range<usize>,
    pub bytes: Vec<u8>,
}

impl Source {
    /// Fails, with the reason, if the bytes are no text.
    pub fn decode(bytes: Vec<u8>) -> Result<Source, String> {
        let source = match bytes[..] {
            [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => {
                return Err("it is in UTF-32; save it as UTF-8".to_owned());
            }
            [0xFF, 0xFE, ..] => decode_utf16(bytes, false),
            [0xFE, 0xFF, ..] => decode_utf16(bytes, true),
            [1..=0x7F, 0, 1..=0x7F, 0, 1..=0x7F, 0, ..]
            | [0, 1..=0x7F, 0, 1..=0x7F, 0, 1..=0x7F, ..] => {
                return Err("it looks like UTF-16 with no byte-order mark; save it as UTF-8".into());
            }
            _ => match String::from_utf8(bytes) {
                Ok(text) => Source { text, encoding: Encoding::Utf8 },
                Err(error) => decode_legacy(error.into_bytes()),
            },
        };
        if source.text.as_bytes()[..source.text.len().min(BINARY_PROBE)].contains(&0) {
            return Err("it is a binary file".to_owned());
        }
        Ok(source)
    }

    /// Replaces the file at `path` atomically with this one after `edits`, which are in order and
    /// apart. It keeps its encoding, its permissions and every other byte.
    pub fn write(&self, path: &Path, edits: &[Edit]) -> io::Result<()> {
        Replacement::new(path, &self.edited(edits))?.commit()
    }

    pub(crate) fn edited(&self, edits: &[Edit]) -> Vec<u8> {
        splice(self.bytes(), 0..self.bytes().len(), &self.encode_edits(edits))
    }

    /// The file as it was read.
    pub(crate) fn bytes(&self) -> &[u8] {
        match &self.encoding {
            Encoding::Utf8 => self.text.as_bytes(),
            Encoding::Utf16 { bytes, .. } | Encoding::Legacy { bytes, .. } => bytes,
        }
    }

    pub(crate) fn is_utf16(&self) -> bool {
        matches!(self.encoding, Encoding::Utf16 { .. })
    }

    /// Turns edits of the text, which are in order and apart, into edits of [`Source::bytes`].
    pub(crate) fn encode_edits(&self, edits: &[Edit]) -> Vec<ByteEdit> {
        let mut in_text = 0;
        let mut in_file = if self.is_utf16() { UTF_16_MARK_LENGTH } else { 0 };
        let mut advance_to = |offset: usize| {
            in_file += self.saved_length(in_text..offset);
            in_text = offset;
            // Half a code unit at the end of a UTF-16 file was decoded as a whole one.
            in_file.min(self.bytes().len())
        };
        let encode = |edit: &Edit| ByteEdit {
            range: advance_to(edit.range.start().into())..advance_to(edit.range.end().into()),
            bytes: self.encode(&edit.text),
        };
        edits.iter().map(encode).collect()
    }

    /// How many bytes of the file a stretch of the text came from.
    fn saved_length(&self, range: Range<usize>) -> usize {
        match &self.encoding {
            Encoding::Utf8 => range.len(),
            Encoding::Utf16 { .. } => 2 * self.text[range].encode_utf16().count(),
            Encoding::Legacy { strays, .. } => {
                let before = |offset| strays.partition_point(|&stray| stray < offset);
                let inside = &strays[before(range.start)..before(range.end)];
                let growth = |&stray: &usize| self.text.ceil_char_boundary(stray + 1) - stray - 1;
                range.len() - inside.iter().map(growth).sum::<usize>()
            }
        }
    }

    fn encode(&self, text: &str) -> Vec<u8> {
        match self.encoding {
            Encoding::Utf8 => text.into(),
            Encoding::Utf16 { big_endian, .. } => {
                let bytes = if big_endian { u16::to_be_bytes } else { u16::to_le_bytes };
                text.encode_utf16().flat_map(bytes).collect()
            }
            Encoding::Legacy { .. } => match WINDOWS_1252.encode(text) {
                (bytes, _, false) => bytes.into_owned(),
                // The code page lacks a character. As UTF-8 it will at least be read back right.
                (_, _, true) => text.into(),
            },
        }
    }
}

/// The bytes in `range`, after `edits` that all lie in it.
pub fn splice(bytes: &[u8], range: Range<usize>, edits: &[ByteEdit]) -> Vec<u8> {
    let (mut result, mut copied) = (Vec::with_capacity(range.len()), range.start);
    for edit in edits {
        result.extend_from_slice(&bytes[copied..edit.range.start]);
        result.extend_from_slice(&edit.bytes);
        copied = edit.range.end;
    }
    result.extend_from_slice(&bytes[copied..range.end]);
    result
}

/// A lone surrogate becomes U+FFFD, which is one code unit too, so offsets still map back.
fn decode_utf16(bytes: Vec<u8>, big_endian: bool) -> Source {
    let encoding = if big_endian { UTF_16BE } else { UTF_16LE };
    let text = encoding.decode_without_bom_handling(&bytes[UTF_16_MARK_LENGTH..]).0.into_owned();
    Source { text, encoding: Encoding::Utf16 { bytes, big_endian } }
}

fn decode_legacy(bytes: Vec<u8>) -> Source {
    let (mut text, mut strays) = (String::with_capacity(bytes.len()), Vec::new());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        for character in WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0.chars() {
            strays.push(text.len());
            text.push(character);
        }
    }
    Source { text, encoding: Encoding::Legacy { bytes, strays } }
}
