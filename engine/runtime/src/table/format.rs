//! Saved tables: a magic number, the format's version, a checksum, and the table's parts.

use std::fmt;

use super::codec::{Stored, read_additions, write_additions};
use super::raw::{Layout, Lexing, TableData};
use super::validate::validate;
use super::{Table, TokenKind};

/// No text starts with these bytes, so a saved table is never taken for a grammar.
const MAGIC: [u8; 8] = *b"\x89lrmend\n";
/// Any change to what is stored, or to its meaning, needs a new version.
const FIRST_VERSION: u32 = 1;
/// Adds choices, the ways of lexing that need the parser, layout and known mistakes.
const SECOND_VERSION: u32 = 2;
/// Adds labels.
const VERSION: u32 = 3;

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
                 {FIRST_VERSION} to {VERSION}; build it again from its grammar"
            ),
            LoadError::Damaged(part) => write!(f, "the saved table is damaged (bad {part})"),
        }
    }
}

impl std::error::Error for LoadError {}

impl Table {
    /// Saves the table. The same grammar always gives the same bytes.
    pub fn to_bytes(&self) -> Vec<u8> {
        let (mut body, version) = (Vec::new(), least_version(self.raw()));
        self.raw().write(&mut body);
        if version > FIRST_VERSION {
            write_additions(self.raw(), &mut body);
        }
        if version > SECOND_VERSION {
            self.raw().labels.write(&mut body);
        }
        [&MAGIC[..], &version.to_le_bytes(), &checksum(&body).to_le_bytes(), &body].concat()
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

/// A table is saved in the oldest version that can hold it, so that older programs load it too.
fn least_version(data: &TableData) -> u32 {
    if !data.labels.is_empty() {
        return VERSION;
    }
    let mut matches = data.lexer.iter().flat_map(|lexer| &lexer.matches);
    let is_plain = data.choices.is_empty()
        && data.mistakes.is_empty()
        && data.lexing == Lexing::default()
        && data.layout == Layout::default()
        && matches.all(|&token| token != Some(TokenKind::UNKNOWN));
    if is_plain { FIRST_VERSION } else { SECOND_VERSION }
}

fn decode(bytes: &[u8]) -> Result<TableData, LoadError> {
    let rest = bytes.strip_prefix(&MAGIC).ok_or(LoadError::NotATable)?;
    let (version, rest) = rest.split_first_chunk().ok_or(LoadError::Damaged("header"))?;
    let version = u32::from_le_bytes(*version);
    if !(FIRST_VERSION..=VERSION).contains(&version) {
        return Err(LoadError::Version(version));
    }
    let (sum, mut body) = rest.split_first_chunk().ok_or(LoadError::Damaged("header"))?;
    if u64::from_le_bytes(*sum) != checksum(body) {
        return Err(LoadError::Damaged("checksum"));
    }
    let mut data = TableData::read(&mut body);
    if version > FIRST_VERSION {
        data = data.and_then(|data| read_additions(data, &mut body));
    }
    if version > SECOND_VERSION {
        data = data.and_then(|data| Some(TableData { labels: Stored::read(&mut body)?, ..data }));
    }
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
