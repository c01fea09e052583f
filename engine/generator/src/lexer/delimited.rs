//! Tokens that run from an opener to a closer, which may repeat a part of the opener.

use lrmend::TokenKind;
use lrmend::raw::{Delimited, LexerData};
use regex_syntax::hir::{Hir, HirKind};

use super::pattern::{self, Pattern};
use super::product::Product;
use super::{Overlaps, sample, too_large};
use crate::error::GrammarError;
use crate::notation::ast::{Delimiters, Name};

type Compiled<T> = Result<T, Box<GrammarError>>;

/// The opener's pattern, and how to find the rest.
pub(super) fn compile(kind: TokenKind, it: &Delimiters) -> Compiled<(Pattern, Delimited)> {
    let Delimiters { opener, fills_line, is_nested, .. } = it;
    let hir = match it.opener_is_pattern {
        true => pattern::parse(opener)?,
        false => Hir::literal(opener.text.as_bytes()),
    };
    let pattern = Pattern { is_opener: true, ..Pattern::compile(kind, &hir, opener.range)? };
    let fail = |message: &str| Err(Box::new(GrammarError::new(it.closer.range, message)));
    let text = if *fills_line { it.closer.text.trim_start_matches(' ') } else { &it.closer.text };
    let Some(closer) = pieces(text) else {
        return fail("in a closer, `$` starts `$1`, the opener's group, or `$$`, a dollar sign");
    };
    if *fills_line && (text.is_empty() || text.contains(['\n', '\r'])) {
        return fail("after `line`, the closer is the text of one line");
    }
    if *fills_line && *is_nested {
        return fail("a token that ends with a whole line cannot be `nested`");
    }
    if *is_nested && !it.opener_is_pattern && opener.text == text {
        return fail("a `nested` token's closer must differ from its opener");
    }
    let mut delimited = Delimited {
        kind,
        closer,
        is_nested: *is_nested,
        fills_line: *fills_line,
        may_be_indented: text.len() < it.closer.text.len(),
        ..Delimited::default()
    };
    if delimited.closer.len() > 1 {
        let (before, group) = around_group(&hir, opener)?;
        let is_bare = delimited.closer.iter().all(String::is_empty) && !fills_line;
        if is_bare && group.properties().minimum_len() == Some(0) {
            return fail("this closer can be empty, because the opener's group can");
        }
        let dfa = |hir: &Hir| {
            let pattern = Pattern::from_hir(kind, hir);
            let product = |it| {
                Product { literals: Vec::new(), patterns: vec![&it] }.build(&mut Overlaps::new())
            };
            pattern.and_then(product).ok_or_else(|| Box::new(too_large(opener.range)))
        };
        let is_empty = matches!(before.kind(), HirKind::Empty);
        delimited.before_group = (!is_empty).then(|| dfa(&before)).transpose()?;
        delimited.group = Some(dfa(group)?);
    }
    Ok((pattern, delimited))
}

/// The text between the `$1`s.
fn pieces(closer: &str) -> Option<Vec<String>> {
    let mut pieces = vec![String::new()];
    let mut chars = closer.chars();
    while let Some(next) = chars.next() {
        match (next, if next == '$' { chars.next() } else { None }) {
            ('$', Some('1')) => pieces.push(String::new()),
            ('$', other) if other != Some('$') => return None,
            _ => pieces.last_mut()?.push(next),
        }
    }
    Some(pieces)
}

/// What stands before the opener's capturing group, and the group.
fn around_group<'h>(hir: &'h Hir, opener: &Name) -> Compiled<(Hir, &'h Hir)> {
    let parts = match hir.kind() {
        HirKind::Concat(parts) => parts,
        _ => std::slice::from_ref(hir),
    };
    let index = parts.iter().position(|part| matches!(part.kind(), HirKind::Capture(_)));
    let message = match (hir.properties().explicit_captures_len(), index) {
        (1, Some(index)) => return Ok((Hir::concat(parts[..index].to_vec()), &parts[index])),
        (1, None) => "the group for `$1` cannot be optional, repeated or one of several choices",
        _ => "the closer has `$1`, so the opener is a pattern with exactly one capturing group",
    };
    let help = "write it as `/before(group)after/`, and any other group as `(?:…)`";
    Err(Box::new(GrammarError::new(opener.range, message).with_help(help)))
}

/// The shortest token with this opener.
pub(super) fn closed(it: &Delimited, opener: &str) -> String {
    format!("{opener}{}{}", if it.fills_line { "\n" } else { "" }, closer_for(it, opener))
}

/// Whether `text` starts with the token's opener in `dfa` and ends with the closer for that.
pub(super) fn spells(it: &Delimited, dfa: &LexerData, text: &str) -> bool {
    sample::longest_match(dfa, text).is_some_and(|(kind, length)| {
        let (opener, rest) = text.split_at(length);
        kind == it.kind && rest.ends_with(&closer_for(it, opener))
    })
}

fn closer_for(it: &Delimited, opener: &str) -> String {
    let length = |dfa: &Option<LexerData>, text| {
        dfa.as_ref().and_then(|dfa| sample::longest_match(dfa, text)).map_or(0, |found| found.1)
    };
    let rest = &opener[length(&it.before_group, opener)..];
    it.closer.join(&rest[..length(&it.group, rest)])
}
