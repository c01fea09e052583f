//! Several bracketed values in a row, where the grammar takes one.

use super::search::DebrisSearch;
use super::{Confirmation, Debris, Removal};
use crate::text::top;

pub(super) fn find(search: &DebrisSearch<'_>, text: &str) -> Option<Debris> {
    let (mut values, mut depth, mut is_quoted, mut is_escaped) = (Vec::new(), 0usize, false, false);
    for (at, byte) in text.bytes().enumerate().skip(top(text)) {
        match byte {
            _ if is_quoted => is_quoted = is_escaped || byte != b'"',
            b'{' | b'[' => {
                values.extend((depth == 0).then_some(at..at));
                depth += 1;
            }
            b'}' | b']' => (depth, values.last_mut()?.end) = (depth.checked_sub(1)?, at + 1),
            _ if depth == 0 && !byte.is_ascii_whitespace() => return None,
            _ => is_quoted = byte == b'"',
        }
        is_escaped = byte == b'\\' && !is_escaped;
    }
    let (first, second, last) =
        (values.first()?, values.get(1)?, values.last().filter(|_| depth == 0)?);
    let commas = values[..values.len() - 1].iter().map(|it| (it.end, ","));
    let marks = [(first.start, "[")].into_iter().chain(commas).chain([(last.end, "]")]);
    let removal =
        Removal("put them in a list", marks.map(|(at, mark)| (at..at, mark.to_owned())).collect());
    let (message, sign) =
        ("several values in a row, where only one may stand", second.start..second.start + 1);
    search
        .blames(first.start..last.end)
        .then(|| Debris::new(message, sign, 0..text.len(), removal, Confirmation::Fewer))
}
