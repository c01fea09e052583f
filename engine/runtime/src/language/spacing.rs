//! Line breaks and indentation, read from the text only when someone asks.

use std::ops::Range;

/// A token further than this from the start of its line counts as not indented.
pub(crate) const LONGEST_LINE: usize = 256;

/// How much of the text before a token's end a language may ask for.
pub(crate) const TAIL: usize = 16;

pub(crate) const TAB_STOP: u16 = 8;

#[inline]
pub(crate) fn is_line_break(byte: u8) -> bool {
    byte == b'\n' || byte == b'\r'
}

#[inline]
pub(crate) fn has_line_break(text: &str, start: u32, end: u32) -> bool {
    let gap = text.as_bytes().get(start as usize..end as usize).unwrap_or_default();
    gap.iter().any(|&byte| is_line_break(byte))
}

/// One test for no gap and for one blank, since the processor cannot foresee which comes.
#[inline(always)]
pub(crate) fn may_break_line(text: &str, start: u32, end: u32) -> bool {
    let last = text.as_bytes().get((end as usize).wrapping_sub(1));
    (end > start + 1) | last.is_some_and(|&it| it <= b'\r')
}

/// How many spaces a stretch of the text ends in. It reads a word at a time, since margins are wide.
#[inline]
pub(crate) fn spaces_before(text: &str, stretch: Range<usize>) -> usize {
    let (mut before, mut count) = (text.as_bytes().get(..stretch.end).unwrap_or_default(), 0);
    while let Some((rest, &word)) = before.split_last_chunk() {
        let spaces = (u64::from_le_bytes(word) ^ u64::from_le_bytes([b' '; 8])).leading_zeros() / 8;
        (before, count) = (rest, count + spaces as usize);
        if spaces < 8 || count >= stretch.len() {
            return count.min(stretch.len());
        }
    }
    (count + before.iter().rev().take_while(|&&it| it == b' ').count()).min(stretch.len())
}

/// The white space that starts the line of `offset`.
pub(crate) fn margin(text: &str, offset: u32) -> &str {
    let offset = (offset as usize).min(text.len());
    let from = offset.saturating_sub(LONGEST_LINE);
    let start = match text.as_bytes()[from..offset].iter().rposition(|&it| is_line_break(it)) {
        Some(len) => from + len + 1,
        None if from == 0 => 0,
        None => return "",
    };
    let line = &text.as_bytes()[start..offset];
    &text[start..start + line.iter().take_while(|&&it| it == b' ' || it == b'\t').count()]
}

/// The end of the last line between two offsets that has a margin and nothing else, as one has whose
/// text was taken out.
pub(crate) fn vacant_line(text: &str, from: u32, to: u32) -> Option<u32> {
    let gap = text.get(from as usize..to as usize).filter(|it| it.len() <= 4 * LONGEST_LINE)?;
    let mut ends = gap.rmatch_indices(['\n', '\r']).map(|it| it.0);
    let is_vacant = |&end: &usize| {
        let before = gap[..end].trim_end_matches([' ', '\t']);
        before.len() < end && before.ends_with(['\n', '\r'])
    };
    ends.find(is_vacant).map(|end| from + end as u32)
}

/// For how many more bytes the text before `offset` can be seen, as a margin or as a token's tail.
pub(crate) fn in_sight(text: &str, offset: u32) -> u32 {
    let mut rest = text.as_bytes()[offset as usize..].iter().take(LONGEST_LINE);
    rest.position(|&it| is_line_break(it)).unwrap_or(LONGEST_LINE).max(TAIL) as u32
}

pub(crate) fn indent(text: &str, offset: u32, tab_stop: u16) -> u16 {
    margin(text, offset).bytes().fold(0, |column, byte| match byte {
        b'\t' => (column / tab_stop + 1) * tab_stop,
        _ => column + 1,
    })
}

/// The offset after each line break, the last first. Unicode's separators count as in JavaScript.
pub(crate) fn line_ends(text: &str) -> impl Iterator<Item = usize> {
    let bytes = text.as_bytes();
    let ends_line = move |end: &usize| match bytes[end - 1] {
        0xa8 | 0xa9 => bytes[..end - 1].ends_with(&[0xe2, 0x80]),
        byte => is_line_break(byte),
    };
    (1..bytes.len() + 1).rev().filter(ends_line)
}
