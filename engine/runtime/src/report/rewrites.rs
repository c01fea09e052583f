//! The errors that repairs of characters mend.

use super::words::describe_token;
use crate::language::{Language, Terminal, spacing};
use crate::machine::{Probe, Splice};
use crate::recovery::{Cause, Rewrite};
use crate::text::{quote, text_range};
use crate::{Diagnostic, DiagnosticKind, Related, Repair, lookalikes};

pub(super) fn diagnostic<L: Language>(
    probe: &Probe<'_, L>,
    rewrite: &Rewrite,
    splice: &Splice,
    confidence: f32,
) -> Diagnostic {
    let (text, edit) = (probe.text(), &rewrite.edits[0]);
    let nth = splice.tokens.iter().position(|it| it.is(Terminal::REPAIRED)).unwrap_or(0);
    let (token, old, new) = (splice.tokens[nth], quote(&text[edit.range]), quote(edit.text.trim()));
    // A string with code in it is several tokens, of which its quote is one.
    let name = probe
        .table()
        .token_literal(token.kind)
        .map_or(probe.table().token_display(token.kind), |_| "string");
    let at_edit = probe.token(probe.input().index_from(u32::from(edit.range.start()) + 1) - 1);
    let mut found = if edit.range.is_empty() {
        describe_token(probe, &probe.token(probe.position()))
    } else {
        old.clone()
    };
    let (message, opener) = match rewrite.cause {
        Cause::Unterminated(start) => {
            let next = splice
                .tokens
                .get(nth + 1)
                .filter(|it| !spacing::has_line_break(text, token.end, it.start));
            found = next.map_or("end of line".to_owned(), |next| describe_token(probe, next));
            (format!("unterminated {name}"), Some(start))
        }
        Cause::Unopened => (format!("this {name} lacks its opening {new}"), None),
        Cause::WrongQuotes => {
            (format!("wrong quote for a {name}: expected {new}, found {old}"), None)
        }
        Cause::StrayQuote => (format!("stray {old}"), None),
        Cause::NeedlessBackslash => (format!("needless backslash in {name}"), None),
        Cause::BareLineBreak => (format!("line break in {name}"), None),
        Cause::BareQuote => (format!("unescaped quote in {name}"), None),
        Cause::BareBackslash => (format!("unescaped backslash in {name}"), None),
        Cause::BareControl => (format!("unescaped control character in {name}"), None),
        Cause::BadNumber if edit.range.is_empty() => {
            (format!("invalid number {}", quote(at_edit.text(text))), None)
        }
        Cause::BadNumber => (format!("invalid number {old}"), None),
        Cause::Swallowed if edit.range.is_empty() => {
            found = quote(
                text[edit.range.end().into()..].split_whitespace().next().unwrap_or_default(),
            );
            (format!("expected {new} before {found}"), None)
        }
        Cause::Swallowed if edit.text.is_empty() => (format!("unexpected {old}"), None),
        Cause::Foreign | Cause::Swallowed => (format!("expected {new}, found {old}"), None),
        Cause::Lookalike => {
            let found = text[edit.range].chars().next().unwrap_or_default();
            let what = lookalikes::plain(found).map_or("character", |it| it.0);
            (format!("{what} (U+{:04X}) in code", found as u32), None)
        }
        Cause::Swapped => (format!("swapped marks: expected {new}, found {old}"), None),
        Cause::Known(nth) => (probe.table().raw().mistakes[nth].message.clone(), None),
        Cause::WrongCommentOpener => (format!("a comment starts with {new}, not with {old}"), None),
        Cause::NoComments => ("this language has no comments".to_owned(), None),
        Cause::UnopenedComment => {
            (format!("this text lacks the {new} that starts a comment"), None)
        }
        Cause::StrayCloser => (format!("{old} closes no comment"), None),
        Cause::UnclosedComment(start) => ("unterminated comment".to_owned(), Some(start)),
        Cause::NestedComment(start) => {
            ("comments do not nest, so the outer one ends here".to_owned(), Some(start))
        }
    };
    let starts_here = |start: u32| Related {
        range: text_range(start as usize..text.ceil_char_boundary(start as usize + 1)),
        message: "it starts here".to_owned(),
    };
    let is_syntax = matches!(
        rewrite.cause,
        Cause::Foreign | Cause::Swapped | Cause::Swallowed | Cause::Known(_)
    );
    Diagnostic {
        kind: if is_syntax { DiagnosticKind::Syntax } else { DiagnosticKind::Lexical },
        range: edit.range,
        message,
        found,
        expected: Vec::from_iter(
            matches!(rewrite.cause, Cause::Unterminated(_) | Cause::Foreign)
                .then(|| last_mark(rewrite)),
        ),
        related: opener.map(starts_here),
        repair: repair(probe, rewrite, confidence),
        ..Diagnostic::default()
    }
}

pub(super) fn repair<L: Language>(
    probe: &Probe<'_, L>,
    rewrite: &Rewrite,
    confidence: f32,
) -> Repair {
    let (text, edits) = (probe.text(), rewrite.edits.clone());
    let (old, new) = (quote(&text[edits[0].range]), quote(edits[0].text.trim()));
    let description = match rewrite.cause {
        Cause::Unterminated(_) | Cause::UnclosedComment(_) => {
            format!("close it with {}", last_mark(rewrite))
        }
        Cause::Unopened | Cause::UnopenedComment => format!("open it with {new}"),
        Cause::WrongQuotes if edits.len() > 1 => format!("use {new} for the quotes"),
        Cause::BareQuote => "escape it with `\\`".to_owned(),
        Cause::BareBackslash => "write each backslash as `\\\\`".to_owned(),
        Cause::BareControl | Cause::BareLineBreak => format!("write it as {new}"),
        Cause::Lookalike if edits[0].text.trim().is_empty() => "replace it with a space".to_owned(),
        Cause::Lookalike => format!("replace it with {new}"),
        Cause::NoComments => "remove the comment".to_owned(),
        Cause::NestedComment(_) => "break up the inner closer".to_owned(),
        Cause::BadNumber if edits[0].range.is_empty() => "put a space after the number".to_owned(),
        Cause::Known(nth) if edits.len() > 1 || probe.table().raw().mistakes[nth].has_holes() => {
            format!("write it as {}", quote(&probe.table().raw().mistakes[nth].outline()))
        }
        _ if edits[0].range.is_empty() => format!("insert {new}"),
        _ if edits[0].text.is_empty() => format!("remove {old}"),
        _ => format!("replace {old} with {new}"),
    };
    Repair::new(description, edits, confidence)
}

/// What the first edit writes, without what fills an unterminated string.
fn last_mark(rewrite: &Rewrite) -> String {
    let text = rewrite.edits[0].text.trim();
    match rewrite.cause {
        Cause::Unterminated(_) => quote(&text[text.floor_char_boundary(text.len() - 1)..]),
        _ => quote(text),
    }
}
