//! Between offsets in UTF-8 and those of the host's strings.

use lrmend::{ColumnUnit, TextRange, TextSize};
use lrmend_tools::report::{Located, Records};

/// What the indices of the host's strings count.
///
/// A lone surrogate reaches Rust as U+FFFD, which is one of either unit, so offsets still agree.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unit {
    CodePoint,
    Utf16,
}

impl Unit {
    /// The length of some UTF-8, in which a character counts at its first byte.
    pub(crate) fn count(self, bytes: &[u8]) -> usize {
        let characters = bytes.iter().filter(|&&byte| !(0x80..0xc0).contains(&byte)).count();
        match self {
            Unit::CodePoint => characters,
            Unit::Utf16 => characters + bytes.iter().filter(|&&byte| byte >= 0xf0).count(),
        }
    }
}

/// No conversion counts more bytes than this.
const BLOCK: usize = 128;

pub(crate) struct Offsets<'t> {
    text: &'t str,
    unit: Unit,
    /// The length of the text before each block, and then that of all of it.
    before: Vec<usize>,
}

impl<'t> Offsets<'t> {
    pub fn new(text: &'t str, unit: Unit) -> Offsets<'t> {
        let (mut before, mut length) = (vec![0], 0);
        for block in text.as_bytes().chunks(BLOCK) {
            length += if block.is_ascii() { block.len() } else { unit.count(block) };
            before.push(length);
        }
        Offsets { text, unit, before }
    }

    pub fn to_host(&self, offset: TextSize) -> usize {
        let end = usize::from(offset).min(self.text.len());
        self.before[end / BLOCK] + self.unit.count(&self.text.as_bytes()[end / BLOCK * BLOCK..end])
    }

    /// `None` if either end is no place in the text, or if they are out of order.
    pub fn range_to_bytes(&self, start: usize, end: usize) -> Option<TextRange> {
        Some(TextRange::new(self.to_bytes(start).filter(|_| start <= end)?, self.to_bytes(end)?))
    }

    pub fn range_to_host(&self, range: TextRange) -> (usize, usize) {
        (self.to_host(range.start()), self.to_host(range.end()))
    }

    /// `None` past the end, and inside a surrogate pair.
    pub fn to_bytes(&self, wanted: usize) -> Option<TextSize> {
        let block = self.before.partition_point(|&length| length <= wanted) - 1;
        let (mut at, mut length) = ((block * BLOCK).min(self.text.len()), self.before[block]);
        while length < wanted || !self.text.is_char_boundary(at) {
            length += self.unit.count(self.text.as_bytes().get(at..=at)?);
            at += 1;
        }
        at.try_into().ok().filter(|_| length == wanted)
    }
}

/// Gives as JSON what `describe` makes of a text's records, which count as the host does.
pub(crate) fn to_json(
    text: &str,
    unit: Unit,
    describe: impl FnOnce(Records) -> serde_json::Result<String>,
) -> String {
    let (file, offsets) = (Located::new("", text), Offsets::new(text, unit));
    let columns = match unit {
        Unit::CodePoint => ColumnUnit::Char,
        Unit::Utf16 => ColumnUnit::Utf16,
    };
    describe(Records::counting(&file, columns, &|it| offsets.to_host(it)))
        .expect("records hold only strings, numbers and lists")
}
