//! Naming tokens and listing them in messages.

use crate::TokenKind;
use crate::language::{Language, Terminal, spacing};
use crate::machine::Probe;
use crate::text::quote;

/// A longer token is named by its kind.
const LONGEST_QUOTED: usize = 32;

pub(super) fn describe_token<L: Language>(probe: &Probe<'_, L>, token: &Terminal) -> String {
    let text = token.text(probe.text());
    match token.kind {
        _ if token.is(Terminal::AFTER_ALTERNATIVE) => "end of branch".to_owned(),
        TokenKind::END if probe.is_island() => "end of line".to_owned(),
        TokenKind::UNKNOWN => quote(text),
        // The reader cannot see a token with no width, but only what comes after it.
        _ if token.is_implied() => {
            let later = &probe.input().tokens()[probe.input().index_from(token.start)..];
            match later.iter().find(|it| it.start < it.end && it.kind != TokenKind::UNKNOWN) {
                Some(next) if !spacing::has_line_break(probe.text(), token.end, next.start) => {
                    describe_token(probe, next)
                }
                _ => "end of line".to_owned(),
            }
        }
        kind if text.is_empty() || text.len() > LONGEST_QUOTED || text.contains(['\n', '\r']) => {
            probe.table().token_display(kind).to_owned()
        }
        _ => quote(text),
    }
}

pub(super) fn list(names: &[String], conjunction: &str) -> String {
    match names {
        [most @ .., last] if !most.is_empty() => {
            format!("{} {conjunction} {last}", most.join(", "))
        }
        _ => names.concat(),
    }
}
