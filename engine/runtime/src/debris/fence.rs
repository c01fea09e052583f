//! The lines round a block of code in Markdown.

use super::line::TextLine;
use super::search::DebrisSearch;
use super::{Confirmation, Debris, Removal};

const SHORTEST: usize = 3;

/// If the line is a fence, what follows its signs: nothing, or the name of a language.
fn label(line: TextLine<'_>) -> Option<&str> {
    let content = line.content().trim_ascii();
    let sign = content.chars().next().filter(|it| matches!(it, '`' | '~'))?;
    let rest = content.trim_start_matches(sign);
    let label = rest.trim_ascii_start();
    let is_name = label.chars().all(|it| it.is_ascii_alphanumeric() || "+-#_.".contains(it));
    (content.len() - rest.len() >= SHORTEST && is_name).then_some(label)
}

pub(super) fn is_fence(line: TextLine<'_>) -> bool {
    label(line).is_some()
}

/// Whether the text, or its fenced block, has nothing before the line.
pub(super) fn is_first(line: TextLine<'_>) -> bool {
    line.above(0).find(|it| !it.is_blank()).is_none_or(is_fence)
}

/// Whether it has nothing after the line.
pub(super) fn is_last(line: TextLine<'_>) -> bool {
    line.below().find(|it| !it.is_blank()).is_none_or(is_fence)
}

pub(super) fn find(search: &mut DebrisSearch<'_>, line: TextLine<'_>) -> Option<Debris> {
    let is_fence = |it: &TextLine<'_>| is_fence(*it);
    let opener = label(line)?.is_empty().then(|| line.above(search.floor).find(is_fence)).flatten();
    let (first, last) = match opener {
        Some(opener) => (opener, line),
        None => {
            (line, line.below().find(is_fence).filter(|it| label(*it) == Some("")).unwrap_or(line))
        }
    };
    search.floor = last.whole().end;
    let removal = match first.start == last.start {
        true => Removal::of("remove the fence", vec![first.whole()]),
        false => Removal::of("remove the fences round the code", vec![first.whole(), last.whole()]),
    };
    let is_blamed = |it: TextLine<'_>| search.blames(it.margin_end()..it.margin_end() + SHORTEST);
    let proof = Confirmation::for_plain_signs(is_blamed(first) || is_blamed(last));
    let (message, span) = ("Markdown code fence in the code", first.start..last.whole().end);
    Some(Debris::new(message, first.trimmed(), span, removal, proof))
}
