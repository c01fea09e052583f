//! Sentences and tags before and after the code, as in a reply or a post.

use super::line::TextLine;
use super::search::DebrisSearch;
use super::{Confirmation, Debris, Removal, fence};

/// It starts with a capital and some words, and ends as a sentence does.
fn is_sentence(line: TextLine<'_>) -> bool {
    let content = line.content().trim_ascii_end();
    let is_word = |word: &str| word.chars().all(|it| it.is_alphabetic() || "',.!:’".contains(it));
    content.starts_with(char::is_uppercase)
        && content.ends_with(['.', ':', '!', '?'])
        && content.split(' ').take(3).filter(|it| is_word(it)).count() == 3
}

/// It is nothing but a tag such as `</code>`.
fn is_tag(line: TextLine<'_>) -> bool {
    let name =
        line.content().trim_ascii_end().strip_prefix('<').and_then(|it| it.strip_suffix('>'));
    name.map(|it| it.trim_start_matches('/'))
        .is_some_and(|it| !it.is_empty() && it.chars().all(|it| it.is_alphabetic() || it == '_'))
}

/// The last of the lines from the first on that are prose, blank or a fence, after the first that
/// is prose.
fn frame<'a>(lines: impl Iterator<Item = TextLine<'a>>) -> Option<(TextLine<'a>, TextLine<'a>)> {
    let is_prose = |line| is_sentence(line) || is_tag(line);
    let frame: Vec<_> =
        lines.take_while(|&it| it.is_blank() || is_prose(it) || fence::is_fence(it)).collect();
    Some((*frame.iter().find(|&&it| is_prose(it))?, *frame.last()?))
}

pub(super) fn find(search: &DebrisSearch<'_>, text: &str) -> Option<Debris> {
    let (top, bottom) = (TextLine::at(text, 0), TextLine::at(text, text.len()));
    let before = frame([top].into_iter().chain(top.below()));
    let code = before.map_or(top.start, |it| it.1.whole().end);
    let after = frame([bottom].into_iter().filter(|it| it.start >= code).chain(bottom.above(code)));
    let (sentence, _) = before.into_iter().chain(after).find(|it| search.blames(it.0.trimmed()))?;
    // A lone sentence that recovery has made a comment of needs no more.
    let is_mended = matches!(search.errors, [only] if only.kind == crate::DiagnosticKind::Lexical && !only.repair.edits.is_empty());
    if code == text.len() || is_mended {
        return None;
    }
    let ends =
        before.map(|_| top.start..code).into_iter().chain(after.map(|it| it.1.start..text.len()));
    let (message, removal) = match is_tag(sentence) {
        true => ("markup tag round the code", Removal::of("remove the tags", ends)),
        false => ("prose round the code", Removal::of("remove the prose", ends)),
    };
    let debris =
        Debris::new(message, sentence.trimmed(), 0..text.len(), removal, Confirmation::Fewer);
    Some(Debris { drops_code: true, ..debris })
}
