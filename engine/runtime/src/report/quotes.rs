//! The error for a string that lacks its closing quote.

use super::words::describe_token;
use crate::language::{Language, Terminal, spacing};
use crate::machine::Probe;
use crate::text::{ends_in_escape, text_range};
use crate::{Diagnostic, Edit, Related, Repair};

/// `tokens` are the string as it is closed, and the rest of its line.
pub(super) fn unterminated<L: Language>(
    probe: &Probe<'_, L>,
    tokens: &[Terminal],
    quote: char,
) -> Diagnostic {
    let (string, text) = (tokens[0], probe.text());
    let (start, end) = (string.start as usize, string.end as usize);
    let filler = match ends_in_escape(string.text(text)) {
        true => "\\",
        false => probe.language().closing_filler(string.text(text)),
    };
    let edit = Edit { range: text_range(end..end), text: format!("{filler}{quote}") };
    let next = tokens.get(1).filter(|next| !spacing::has_line_break(text, string.end, next.start));
    let opener = text_range(start..text.ceil_char_boundary(start + 1));
    Diagnostic {
        range: edit.range,
        message: format!("unterminated {}", probe.table().token_display(string.kind)),
        found: next.map_or("end of line".to_owned(), |next| describe_token(probe, next)),
        expected: vec![format!("`{quote}`")],
        related: Some(Related { range: opener, message: "it starts here".to_owned() }),
        repair: Repair {
            description: format!("close it with `{quote}`"),
            edits: vec![edit],
            is_sure: false,
        },
        ..Diagnostic::default()
    }
}
