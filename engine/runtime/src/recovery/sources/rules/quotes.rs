//! A line with a quote that lacks its partner: one was lost, or should have been escaped.

use std::ops::Range;

use super::{line_before, line_of, literals};
use crate::language::{Language, Terminal};
use crate::machine::{Patch, Probe, Splice};
use crate::recovery::ranking::{Effort, Ranking};
use crate::recovery::rewrite::{Cause, Rewrite};
use crate::recovery::{Fix, FixKind, costs, limits};
use crate::table::lookup::Class;
use crate::text::{ends_in_escape, quote_of};

/// The places on a line at which a quote is tried, and the lines over which a string may be broken.
const MOST_PLACES: usize = 48;
const MOST_LINES: usize = 16;

/// An unterminated token on the error's line is the likely cause, even if it comes later: in
/// `f("a, "b")` it is the last quote that seems to lack a partner.
pub(in crate::recovery) fn open_string_ahead<L: Language>(
    probe: &mut Probe<'_, L>,
) -> Option<usize> {
    let error = probe.options().recover.then(|| probe.position())?;
    for at in error..error + 2 * limits::LONGEST_LINE {
        if !probe.reach(at) || (at > error && probe.starts_line(at)) {
            break;
        } else if probe.token(at).is(Terminal::UNTERMINATED) {
            return Some(at);
        }
    }
    None
}

/// Enters the other ways to pair the quotes on the error's line. `open` is its unterminated token.
pub(in crate::recovery) fn pair_quotes<L: Language>(
    probe: &mut Probe<'_, L>,
    ranking: &mut Ranking,
    open: Option<usize>,
) {
    let (error, mut rewrites) = (probe.position(), Vec::new());
    // A string that is closed may still not fit, for a slip of its own before it.
    let least = if open == Some(error) { error } else { error + 1 };
    if let Some(open) = open {
        let fix = at_line_end(probe, open);
        ranking.enter(probe, fix, if open == error { 0 } else { least });
        rewrites.extend(literals::backslashes(probe.text(), probe.token(open)));
    }
    let line = line_of(probe, error);
    let before = line_before(probe, &line).filter(|_| open.is_none());
    for line in [line].into_iter().chain(before).filter(|it| !it.is_empty()) {
        if probe.language().is_contextual() && spans_lines(probe, line.clone()) {
            continue;
        }
        for quote in ['"', '\'', '`'] {
            rewrites.extend(pairings(probe, line.clone(), quote, ranking.effort() == Effort::Wide));
        }
    }
    for rewrite in rewrites {
        let is_known =
            |fix: &Fix| matches!(&fix.kind, FixKind::Rewriting(it) if it.edits == rewrite.edits);
        let least = if rewrite.cause == Cause::Unopened { error + 1 } else { least };
        if !probe.budget().is_spent()
            && !ranking.candidates().iter().any(|it| is_known(&it.fix))
            && let Some(fix) = rewrite.into_fix(probe)
        {
            ranking.enter(probe, fix, least);
        }
    }
}

/// Whether some of the tokens up to the error hold a line break.
pub(super) fn spans_lines<L: Language>(probe: &Probe<'_, L>, tokens: Range<usize>) -> bool {
    tokens
        .take_while(|&at| at <= probe.position())
        .any(|at| probe.token(at).text(probe.text()).contains('\n'))
}

/// Where strings may span lines, a lost quote turns the text after it inside out, and the parser stops
/// much later. So each string before the error that runs off its line is closed on that line.
pub(in crate::recovery) fn close_far_strings<L: Language>(
    probe: &mut Probe<'_, L>,
    ranking: &mut Ranking,
) {
    let (error, text) = (probe.position(), probe.text());
    let (lowest, mut rewrites, mut lines) = (
        probe.lowest_editable().max(error.saturating_sub(2 * limits::HABIT_TOKENS)),
        Vec::new(),
        0,
    );
    let mut tried = 0..0;
    for at in (lowest..=error).rev() {
        let (before, token) = (probe.token(at - 1), probe.token(at));
        let is_in_string = [before, token]
            .iter()
            .any(|it| probe.table().lookup().rules.traits(it.kind).is_verbatim);
        let from = if is_in_string { before.end } else { token.start } as usize;
        let Some(len) = text
            .get(from..token.end as usize)
            .and_then(|it| it.find('\n'))
            .filter(|_| lines < MOST_LINES)
        else {
            continue;
        };
        let end = from + len;
        let start = text[..end].rfind('\n').map_or(0, |it| it + 1);
        if std::mem::replace(&mut tried, start..end) == (start..end)
            || end - start > limits::LONGEST_REST
        {
            continue;
        }
        let (line, count) = (text[start..end].trim_end(), rewrites.len());
        for quote in ['"', '\'', '`'] {
            let places = line.match_indices(quote).map(|it| it.0);
            let places: Vec<usize> = places.filter(|&it| !ends_in_escape(&line[..it])).collect();
            for nth in (0..places.len()).step_by(2).filter(|_| places.len() % 2 == 1) {
                let (opener, next) =
                    (places[nth], places.get(nth + 1).copied().unwrap_or(line.len()));
                let ends = string_ends(&line[opener + 1..next], next == line.len());
                let string = |len: usize| start + opener..start + opener + 1 + len;
                rewrites
                    .extend(ends.map(|len| closing(probe, string(len), start + line.len(), quote)));
            }
        }
        lines += usize::from(rewrites.len() > count);
    }
    for rewrite in rewrites {
        if let Some(fix) = (!probe.budget().is_spent()).then(|| rewrite.into_fix(probe)).flatten() {
            ranking.enter(probe, fix, error + 1);
        }
    }
}

/// The likely lengths of a string that starts a `body`: up to a closer that it has not opened, its
/// first word, or up to the mark that ends the line.
fn string_ends(body: &str, ends_line: bool) -> impl Iterator<Item = usize> {
    let mut depth = 0;
    let closer = body.find(|it| {
        depth += i32::from("([{".contains(it)) - i32::from(")]}".contains(it));
        depth < 0
    });
    let whole = body.trim_end_matches([';', ',', '\\', ' ']).len();
    let last = closer.or(ends_line.then_some(whole));
    let word = body.find([' ', ',']).filter(|&it| it > 0 && last.is_none_or(|last| it < last));
    let comma =
        body.rfind(", ").filter(|&it| last.is_none_or(|last| it < last) && Some(it) != word);
    [last, word, comma].into_iter().flatten()
}

/// It needs no lexer, so there is always this fix.
fn at_line_end<L: Language>(probe: &Probe<'_, L>, open: usize) -> Fix {
    let string = probe.token(open);
    let quote = quote_of(string.text(probe.text())).unwrap_or('"');
    let rewrite = closing(probe, string.range(), string.end as usize, quote);
    let (stretch, tokens) = (string.start..string.end, vec![string.respelt_in_place()]);
    let splice = Splice { stretch, replaced: open..open + 1, tokens, extras: Vec::new() };
    let start = open.min(probe.position());
    let patch = Patch { start, end: start, splice: Some(splice.into()), ..Patch::default() };
    Fix { patch, cost: rewrite.cost, kind: FixKind::Rewriting(rewrite.into()), ..Fix::default() }
}

fn closing<L: Language>(
    probe: &Probe<'_, L>,
    string: Range<usize>,
    line_end: usize,
    quote: char,
) -> Rewrite {
    let (body, rest) = (&probe.text()[string.clone()], &probe.text()[string.end..line_end]);
    let filler = if ends_in_escape(body) { "\\" } else { probe.language().closing_filler(body) };
    let cost = costs::LEAST_EDIT + probe.language().closing_cost(body, rest);
    let edits = [(string.end..string.end, format!("{filler}{quote}"))];
    Rewrite::new(Cause::Unterminated(string.start as u32), cost, edits)
}

/// The rewrites for a line with an odd number of this quote. What looks like a comment may be the
/// rest of a string, if `reads_comments`.
fn pairings<L: Language>(
    probe: &mut Probe<'_, L>,
    line: Range<usize>,
    quote: char,
    reads_comments: bool,
) -> Vec<Rewrite> {
    let (text, start) = (probe.text(), probe.token(line.start).start as usize);
    let last = probe.token(line.end - 1).end as usize;
    let next = if probe.reach(line.end) { probe.token(line.end).start as usize } else { last };
    let end = if reads_comments { next } else { last };
    let end = start + text[start..end].lines().next().unwrap_or_default().trim_end().len();
    let is_seen = |&at: &usize| {
        let token = probe.token(probe.input().index_from(at as u32 + 1) - 1);
        let is_other = probe.class_of(token.kind) == Class::Operand
            && token.kind != crate::TokenKind::UNKNOWN
            && !token.is(Terminal::UNTERMINATED)
            && quote_of(token.text(text)) != Some(quote);
        !ends_in_escape(&text[start..at])
            && if at < token.end as usize { !is_other } else { reads_comments }
    };
    let near = start..text.floor_char_boundary(end.min(start + limits::LONGEST_REWRITE));
    let quotes: Vec<usize> =
        text[near.clone()].match_indices(quote).map(|it| start + it.0).filter(is_seen).collect();
    if quotes.len().is_multiple_of(2) {
        return Vec::new();
    }
    // A quote after the token that has stopped the parser would come too late.
    let latest = (probe.token(probe.position()).end as usize).max(start).min(near.end);
    let mut rewrites = Vec::new();
    for at in (start.max(latest.saturating_sub(limits::LONGEST_REST))..=latest)
        .filter(|&at| text.is_char_boundary(at))
    {
        let (before, after) = (text[start..at].chars().next_back(), text[at..end].chars().next());
        let passed = quotes.partition_point(|&it| it < at);
        let is_word = |it: Option<char>| it.is_some_and(|it| it.is_alphanumeric() || it == '_');
        if passed.is_multiple_of(2) {
            let is_usual =
                text[start..at].trim_end().ends_with(['(', '[', '{', ',', '=', ':']) || at == start;
            // Prose seldom parses, so keywords and braces that the parser has taken are rather code.
            let taken = probe.input().index_from(at as u32)..probe.position();
            let is_code = |class: Class| class == Class::Keyword || class.is_block_bracket();
            let code = taken.filter(|&it| is_code(probe.class(it))).count().min(limits::BESIDE);
            let cost = costs::LEAST_EDIT + u32::from(!is_usual) + code as u32;
            let may_open = passed < quotes.len()
                && !is_word(before)
                && before != Some(quote)
                && after != Some(quote)
                && before != Some('\\');
            rewrites
                .extend(may_open.then(|| Rewrite::new(Cause::Unopened, cost, [(at..at, quote)])));
        } else if !is_word(after)
            && after != Some(quote)
            && (before, after) != (Some(' '), Some(' '))
        {
            let mut rewrite = closing(probe, quotes[passed - 1]..at, end, quote);
            rewrite.cost += u32::from(after.is_some_and(|it| !",;:)]} ".contains(it)));
            rewrites.push(rewrite);
            if let Some(other) = after.filter(|it| "\"'”’".contains(*it)) {
                let edits = [(at..at + other.len_utf8(), quote)];
                rewrites.push(Rewrite::new(Cause::WrongQuotes, costs::LEAST_EDIT, edits));
            }
        }
    }
    rewrites.sort_by_key(|it| it.cost);
    rewrites.truncate(MOST_PLACES);
    for &at in quotes.iter().skip(1).take(quotes.len().saturating_sub(2).min(limits::BESIDE)) {
        rewrites.push(Rewrite::new(Cause::BareQuote, costs::LEAST_EDIT, [(at..at, "\\")]));
    }
    // To drop a quote that closes a string would do what escaping it does, and lose it.
    rewrites.extend(
        quotes
            .iter()
            .step_by(2)
            .take(limits::BESIDE)
            .map(|&at| Rewrite::new(Cause::StrayQuote, costs::USUAL_EDIT, [(at..at + 1, "")])),
    );
    rewrites.extend(literals::inner_quotes(probe, line, probe.position()));
    rewrites.extend(line_breaks(probe, quotes[quotes.len() - 1], quote));
    rewrites.into_iter().map(|it| it.through(end)).collect()
}

/// Takes the string that opens at an offset to go on to the next such quote, a few lines down.
fn line_breaks<L: Language>(
    probe: &mut Probe<'_, L>,
    opener: usize,
    quote: char,
) -> Option<Rewrite> {
    let (text, mut last) = (probe.text(), probe.position());
    while last < probe.position() + 2 * limits::LONGEST_LINE && probe.reach(last + 1) {
        last += 1;
    }
    let rest = text.get(opener + 1..probe.token(last).end as usize)?;
    let (len, _) = rest.match_indices(quote).find(|it| !ends_in_escape(&rest[..it.0]))?;
    let breaks = rest[..len].match_indices('\n').map(|(at, _)| {
        let end = opener + 1 + at + 1;
        (end - 1 - usize::from(rest[..at].ends_with('\r'))..end, "\\n")
    });
    let rewrite =
        Rewrite::new(Cause::BareLineBreak, costs::LEAST_EDIT, breaks.take(MOST_LINES + 1));
    (1..=MOST_LINES).contains(&rewrite.edits.len()).then(|| rewrite.through(opener + len + 2))
}
