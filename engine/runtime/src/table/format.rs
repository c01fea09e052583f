//! Saved tables: a magic number, the format's version, a checksum, and the table's parts.

use std::fmt;

use super::Table;
use super::codec::{VERSION, read_table, write_table};
use super::raw::{FieldIndex, TableData};
use super::validate::validate;

/// No text starts with these bytes, so a saved table is never taken for a grammar.
const MAGIC: [u8; 8] = *b"\x89lrmend\n";

/// Why bytes could not be loaded as a [`Table`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LoadError {
    /// The bytes do not start as a saved table does.
    NotATable,
    /// The table was saved in this other version of the format.
    Version(u32),
    /// The table was cut short or changed. This names the part where that shows.
    Damaged(&'static str),
}

impl fmt::Display for LoadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            LoadError::NotATable => write!(f, "this is not a saved table"),
            LoadError::Version(found) => write!(
                f,
                "the table was saved in format {found}, and this lrmend reads formats \
                 1 to {VERSION}; build it again from its grammar"
            ),
            LoadError::Damaged(part) => write!(f, "the saved table is damaged (bad {part})"),
        }
    }
}

impl std::error::Error for LoadError {}

impl Table {
    /// Saves the table, in the newest format. The same grammar always gives the same bytes.
    pub fn to_bytes(&self) -> Vec<u8> {
        self.raw().to_bytes()
    }

    /// Loads what [`Table::to_bytes`] saved, and checks that a parser can rely on it.
    pub fn from_bytes(bytes: &[u8]) -> Result<Table, LoadError> {
        let data = decode(bytes)?;
        validate(&data).map_err(LoadError::Damaged)?;
        Ok(Table::from_raw(data))
    }

    /// For generated code, whose bytes come straight from the generator. It checks the version and
    /// the checksum but not the contents, which would take most of the time.
    #[doc(hidden)]
    pub fn from_generated_bytes(bytes: &[u8]) -> Result<Table, LoadError> {
        decode(bytes).map(Table::from_raw)
    }
}

impl TableData {
    /// The saved form of these parts.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut body = Vec::new();
        write_table(self, &mut body);
        [&MAGIC[..], &VERSION.to_le_bytes(), &checksum(&body).to_le_bytes(), &body].concat()
    }
}

impl FieldIndex {
    /// For generated code with no table, which embeds a saved table that has no states.
    pub fn from_generated_bytes(bytes: &[u8]) -> Result<FieldIndex, LoadError> {
        decode(bytes).map(|data| FieldIndex::new(&data))
    }
}

fn decode(bytes: &[u8]) -> Result<TableData, LoadError> {
    let rest = bytes.strip_prefix(&MAGIC).ok_or(LoadError::NotATable)?;
    let (version, rest) = rest.split_first_chunk().ok_or(LoadError::Damaged("header"))?;
    let version = u32::from_le_bytes(*version);
    if !(1..=VERSION).contains(&version) {
        return Err(LoadError::Version(version));
    }
    let (sum, mut body) = rest.split_first_chunk().ok_or(LoadError::Damaged("header"))?;
    if u64::from_le_bytes(*sum) != checksum(body) {
        return Err(LoadError::Damaged("checksum"));
    }
    let data = read_table(version, &mut body);
    data.filter(|_| body.is_empty()).ok_or(LoadError::Damaged("encoding"))
}

/// Each step is a bijection of the sum, so a change within one word always shows.
fn checksum(bytes: &[u8]) -> u64 {
    let mix =
        |sum: u64, word: u64| (sum ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29);
    let (words, tail) = bytes.as_chunks();
    let words = words.iter().map(|&word| u64::from_le_bytes(word));
    words.chain(tail.iter().map(|&byte| byte.into())).fold(bytes.len() as u64, mix)
}
