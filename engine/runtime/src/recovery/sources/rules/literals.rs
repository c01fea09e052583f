//! Strings and numbers with a wrong character, whose contents must survive the repair.

use std::ops::Range;

use crate::TokenKind;
use crate::language::{Language, Terminal};
use crate::machine::Probe;
use crate::recovery::rewrite::{Cause, Rewrite};
use crate::recovery::{costs, limits};
use crate::text::{ends_in_escape, quote_of};

/// Quotes that keyboards and word processors give, each with its closers.
const QUOTES: [(char, &[char]); 6] = [
    ('"', &['"']),
    ('\'', &['\'']),
    ('`', &['`', '\'']),
    ('“', &['”', '“', '"']),
    ('”', &['”']),
    ('‘', &['’', '\'']),
];

pub(super) fn rewrites<L: Language>(probe: &mut Probe<'_, L>, line: Range<usize>) -> Vec<Rewrite> {
    let (text, error) = (probe.text(), probe.position());
    let token = probe.token(error);
    let line_end = probe.token(line.end - 1).end as usize;
    let mut rewrites: Vec<Rewrite> = Vec::new();
    if token.kind == TokenKind::UNKNOWN {
        let from = token.start as usize;
        rewrites
            .extend(['"', '\''].into_iter().filter_map(|own| requoted(text, from..line_end, own)));
        rewrites.extend(backslashes(text, token));
        rewrites.extend(quote_of(token.text(text)).and(controls(text, token)));
    }
    rewrites.extend(inner_quotes(probe, line, error));
    rewrites.extend(numbers(text, token.start as usize));
    rewrites
}

/// Gives other quotes to the string that starts the stretch, and to its likes after it.
fn requoted(text: &str, stretch: Range<usize>, own: char) -> Option<Rewrite> {
    let rest = text.get(stretch.clone())?;
    let &(opener, closers) = QUOTES.iter().find(|it| rest.starts_with(it.0) && it.0 != own)?;
    // That is rather a quote in quotes.
    if rest.starts_with("'''") {
        return None;
    }
    let (mut edits, mut open, mut is_escaped) = (Vec::new(), None, false);
    let mut closed = 0;
    for (at, it) in rest.char_indices().map(|(at, it)| (stretch.start + at, it)) {
        let whole = at..at + it.len_utf8();
        match open {
            Some(quote) if is_escaped && quote == opener && it == opener => {
                edits.push((at - 1..at, String::new()))
            }
            _ if is_escaped => {}
            None if it == opener || it == own => {
                open = Some(it);
                edits.extend((it == opener).then(|| (whole, own.to_string())));
            }
            Some(quote) if quote == own => open = open.filter(|_| it != own),
            Some(_) if closers.contains(&it) => {
                edits.extend((it != own).then(|| (whole, own.to_string())));
                (open, closed) = (None, edits.len());
            }
            Some(_) if it == own => edits.push((at..at, "\\".to_owned())),
            _ => {}
        }
        is_escaped = it == '\\' && !is_escaped;
    }
    edits.truncate(closed);
    let cost = if (opener, own) == ('‘', '"') { costs::USUAL_EDIT } else { costs::LEAST_EDIT };
    (closed > 0).then(|| Rewrite::new(Cause::WrongQuotes, cost, edits))
}

/// Whoever writes one bad escape did not mean the others either, as in a Windows path. Before a slash
/// or the other quote, it is the backslash that is not needed.
pub(super) fn backslashes(text: &str, string: Terminal) -> Option<Rewrite> {
    let (body, start) = (string.text(text), string.start as usize);
    let quote = quote_of(body)?;
    let is_single = |&at: &usize| {
        let next = &body[at + 1..];
        let escapes_quote = next.starts_with(quote) && next[1..].contains(quote);
        !ends_in_escape(&body[..at])
            && !next.starts_with('\\')
            && !escapes_quote
            && !next.is_empty()
    };
    let places =
        || body.match_indices('\\').map(|it| it.0).take(limits::LONGEST_LINE).filter(is_single);
    let needless =
        places().filter(|&at| body[at + 1..].starts_with(['/', '\'', '"']) && at + 2 < body.len());
    let needless: Vec<_> = needless.map(|at| (start + at..start + at + 1, "")).collect();
    let rewrite = match needless.is_empty() {
        true => Rewrite::new(
            Cause::BareBackslash,
            costs::LEAST_EDIT,
            places().map(|at| (start + at..start + at, "\\")),
        ),
        false => Rewrite::new(Cause::NeedlessBackslash, costs::LEAST_EDIT, needless),
    };
    (!rewrite.edits.is_empty()).then_some(rewrite)
}

fn controls(text: &str, string: Terminal) -> Option<Rewrite> {
    let escape = |(at, it): (usize, char)| {
        let at = string.start as usize + at;
        let escaped = if it == '\t' { "\\t".to_owned() } else { format!("\\u{:04x}", it as u32) };
        it.is_ascii_control().then(|| (at..at + 1, escaped))
    };
    let edits = string.text(text).char_indices().filter_map(escape).take(limits::LONGEST_LINE);
    Some(Rewrite::new(Cause::BareControl, costs::LEAST_EDIT, edits))
        .filter(|it| !it.edits.is_empty())
}

/// `"say "hi" now"`: takes the string before `at` to go on to a later quote on its line. Whoever
/// quotes a word leaves no space between it and the quotes, as code between two strings has.
pub(super) fn inner_quotes<L: Language>(
    probe: &Probe<'_, L>,
    line: Range<usize>,
    at: usize,
) -> Vec<Rewrite> {
    let text = probe.text();
    let quoted = |at: usize| Some((probe.token(at), quote_of(probe.token(at).text(text))?));
    let Some((string, quote)) =
        (line.start..at.min(line.end)).rev().take(limits::BESIDE).find_map(quoted)
    else {
        return Vec::new();
    };
    let (from, end) = (string.end as usize - 1, probe.token(line.end - 1).end as usize);
    let Some(rest) = text.get(from..end).filter(|it| it.starts_with(quote)) else {
        return Vec::new();
    };
    let places = rest.match_indices(quote).map(|it| from + it.0).take(2 * limits::BESIDE);
    let places: Vec<usize> =
        places.filter(|&at| !ends_in_escape(&text[string.start as usize..at])).collect();
    let starts_word = rest[1..].starts_with(|it: char| it.is_alphanumeric() || it == '\\');
    let cost = if starts_word { costs::LEAST_EDIT } else { costs::USUAL_EDIT };
    let escaped = |count: usize| {
        Rewrite::new(Cause::BareQuote, cost, places[..count].iter().map(|&at| (at..at, "\\")))
    };
    let is_code = |nth: &usize| leads_to_string(&text[places[*nth] + 1..places[nth + 1]]);
    let last = places.len().saturating_sub(1);
    let most = (0..last).step_by(2).find(is_code).unwrap_or(last);
    (1..=most).rev().map(escaped).collect()
}

/// Whether what stands between two quotes ends as code does before a string, and is no sentence.
fn leads_to_string(between: &str) -> bool {
    let is_word = |word: &str| word.starts_with(char::is_alphabetic);
    let is_sentence = is_word(between)
        && (between.split(' ').skip(1).any(is_word)
            || between.trim_end().ends_with(char::is_alphabetic));
    between.ends_with(|it: char| it.is_whitespace() || ",:([{=+".contains(it)) && !is_sentence
}

/// The ways to mend the number round an offset, if there is one.
fn numbers(text: &str, offset: usize) -> Vec<Rewrite> {
    let is_part = |it: &&u8| it.is_ascii_alphanumeric() || b"._".contains(it);
    let (before, after) = text.as_bytes().split_at(offset);
    let start = offset - before.iter().rev().take(limits::LONGEST_WORD).take_while(is_part).count();
    let sign = usize::from(start == offset && after.starts_with(b"+") || after.starts_with(b"-"));
    let end =
        offset + sign + after[sign..].iter().take(limits::LONGEST_WORD).take_while(is_part).count();
    let number = &text[start..end];
    let digits = number.trim_start_matches(['+', '-']);
    if !digits.trim_start_matches('.').starts_with(|it: char| it.is_ascii_digit()) {
        return Vec::new();
    }
    let zeros = digits.len() - digits.trim_start_matches('0').len();
    let letters = digits.find(|it: char| it.is_ascii_alphabetic());
    let mends = [
        number.strip_prefix('+').map(str::to_owned),
        digits.starts_with('.').then(|| number.replacen('.', "0.", 1)),
        number.ends_with(['.', 'e', 'E', 'x', 'X']).then(|| format!("{number}0")),
        (zeros == 1 && digits.len() > 3).then(|| number.replacen('0', "0o", 1)),
        (digits[zeros..].starts_with(|it: char| it.is_ascii_digit()) && zeros > 0)
            .then(|| number.replacen(&digits[..zeros], "", 1)),
        number.contains("..").then(|| number.replacen("..", ".", 1)),
        number.contains('_').then(|| number.replace('_', "")),
        letters.map(|at| number.replacen(&digits[at..], &format!(" {}", &digits[at..]), 1)),
    ];
    let rewrite = |mended: String| match mended.find(' ') {
        Some(at) => {
            Rewrite::new(Cause::BadNumber, costs::SURE_READING, [(start + at..start + at, " ")])
        }
        None => Rewrite::new(Cause::BadNumber, costs::SURE_READING, [(start..end, mended)]),
    };
    mends.into_iter().flatten().map(rewrite).map(|it| it.through(end)).collect()
}
