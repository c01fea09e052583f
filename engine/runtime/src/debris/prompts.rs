//! The prompts of an interactive session, and the output between them.

use std::ops::Range;

use super::line::TextLine;
use super::search::DebrisSearch;
use super::{Confirmation, Debris, Removal, fence};

const PROMPTS: [&str; 2] = [">>>", ">"];
/// These ask for more of the same input.
const CONTINUATIONS: [&str; 3] = ["...", "...:", ">>"];

/// The prompt that starts the line, with the space after it.
fn prompt(line: TextLine<'_>, signs: &[&str]) -> Option<Range<usize>> {
    let content = line.content().trim_ascii_start();
    let numbered = content.strip_prefix("In [").filter(|_| signs == PROMPTS);
    let numbered =
        numbered.and_then(|it| it.trim_start_matches(char::is_numeric).strip_prefix("]:"));
    let mut rests = signs.iter().filter_map(|sign| content.strip_prefix(sign)).chain(numbered);
    let rest = rests.find_map(|rest| rest.strip_prefix(' ').or(rest.is_empty().then_some("")))?;
    Some(line.margin_end()..line.end - rest.len())
}

pub(super) fn find(search: &mut DebrisSearch<'_>, line: TextLine<'_>) -> Option<Debris> {
    let sign = prompt(line, &PROMPTS).filter(|it| search.blames(line.start..it.end))?;
    // At the top of a text, the margin came along with the prompts.
    let keeps_margin = !fence::is_first(line);
    let cut = |line: TextLine<'_>, prompt: Range<usize>| match keeps_margin {
        true => prompt,
        false => line.start..prompt.end,
    };
    let (mut prompts, mut output) = (vec![cut(line, sign.clone())], Vec::new());
    // The lines since the last prompt, and whether a blank one has come.
    let (mut pending, mut is_apart, mut end) =
        (Vec::<TextLine<'_>>::new(), false, line.whole().end);
    for next in line.below() {
        let continuation = prompt(next, &CONTINUATIONS).filter(|_| pending.is_empty() && !is_apart);
        if let Some(prompt) = prompt(next, &PROMPTS).or(continuation) {
            output.extend(pending.drain(..).map(TextLine::whole));
            prompts.push(cut(next, prompt));
            (is_apart, end) = (false, next.whole().end);
        } else if next.is_blank() {
            is_apart = true;
        } else if is_apart || fence::is_fence(next) {
            break;
        } else if !pending.is_empty() || !is_input(next, sign.start - line.start) {
            pending.push(next);
        }
    }
    // What follows the last prompt may be the rest of the program, unless it is no code.
    if prompts.len() > 1 && pending.first().is_some_and(|it| search.blames(it.trimmed())) {
        output.extend(pending.iter().map(|it| it.whole()));
        end = pending[pending.len() - 1].whole().end;
    }
    search.floor = pending.last().map_or(end, |it| it.whole().end);
    // One `>` is more likely a stray mark.
    if prompts.len() == 1 && sign.len() <= "> ".len() {
        return None;
    }
    let mut all = [&prompts[..], &output].concat();
    all.sort_by_key(|it| it.start);
    let only_prompts = Removal::of("remove the prompts", prompts);
    let (removal, alternatives) = match output.is_empty() {
        true => (only_prompts, Vec::new()),
        false => (Removal::of("remove the prompts and the output", all), vec![only_prompts]),
    };
    let (message, span) = ("prompts of an interactive session in the code", line.start..end);
    let drops_code = !output.is_empty();
    Some(Debris {
        message,
        sign,
        span,
        removal,
        drops_code,
        alternatives,
        proof: Confirmation::Halved,
    })
}

/// Some shells show no prompt before the further lines of a block.
fn is_input(line: TextLine<'_>, margin: usize) -> bool {
    line.margin_end() - line.start > margin
        || line.content().trim_ascii_start().starts_with(['}', ')', ']'])
}
