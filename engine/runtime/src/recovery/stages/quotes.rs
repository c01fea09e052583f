//! A line with a quote that lacks its partner: one was lost, or one should have been escaped.

use std::ops::ControlFlow::{Break, Continue};
use std::ops::Range;

use super::{Inquiry, StageFlow, characters};
use crate::language::{Language, Terminal};
use crate::machine::{Patch, Probe, Splice};
use crate::recovery::ranking::Candidate;
use crate::recovery::rewrite::{Cause, Rewrite};
use crate::recovery::{Fix, FixKind, costs, trial};
use crate::table::lookup::Class;
use crate::text::{ends_in_escape, quote_of};

/// The parser cannot take an unterminated token, so no other stage could get past it.
pub(in crate::recovery) fn mend_quotes<L: Language>(
    probe: &mut Probe<'_, L>,
    inquiry: &mut Inquiry,
) -> StageFlow {
    let Some(open) = unterminated_ahead(probe).filter(|_| probe.options().recover) else {
        return Continue(());
    };
    let Some(quote) = quote_of(probe.token(open).text(probe.text())) else {
        return inquiry.settle_for(at_line_end(probe, open, '"'));
    };
    let line_end = probe.token(open).end as usize;
    let mut tried = vec![judged(probe, at_line_end(probe, open, quote), open)];
    for rewrite in rewrites(probe, open, quote) {
        if probe.budget().is_spent() {
            break;
        }
        let fix = rewrite.through(line_end).into_fix(probe);
        tried.extend(fix.map(|fix| judged(probe, fix, open)));
    }
    // An error before the string that no quote mends is a slip of its own.
    let error = probe.position();
    if error < open && tried.iter().all(|it| it.1.stuck_at.is_some_and(|at| at <= error)) {
        return Continue(());
    }
    // Text that happens to parse as code is rarer than code that was swallowed.
    tried.sort_by_key(|&(length, _)| length);
    // With code inside strings, a lost bracket can make a closing quote look like an opening one.
    let may_be_miscut = probe.lexes_for_paths() && tried.iter().all(|it| it.1.stuck_at.is_some());
    tried.into_iter().for_each(|(_, candidate)| inquiry.ranking.enter(candidate));
    if may_be_miscut { Continue(()) } else { Break(()) }
}

/// An unterminated token on the error's line is the likely cause, even if it comes later: in
/// `f("a, "b")` it is the last quote that seems to lack a partner.
fn unterminated_ahead<L: Language>(probe: &mut Probe<'_, L>) -> Option<usize> {
    let error = probe.position();
    for at in error..error + costs::QUOTE_TOKENS {
        if !probe.reach(at) || (at > error && probe.starts_line(at)) {
            break;
        }
        if probe.token(at).is(Terminal::UNTERMINATED) {
            return Some(at);
        }
    }
    None
}

/// Tries a fix as far as the next line, and weighs its string, whose end it also returns.
fn judged<L: Language>(probe: &mut Probe<'_, L>, mut fix: Fix, open: usize) -> (u32, Candidate) {
    let (patch, horizon) = (&fix.patch, open + 1 + costs::QUOTE_TRIAL);
    let stuck_at = probe.trial(patch, horizon, trial::rereader(probe.number(patch.start), 0));
    // A trial that stops costs more, the more tokens it falls short by.
    fix.cost +=
        stuck_at.map_or(0, |at| costs::relapse(0) + patch.moved(horizon).saturating_sub(at) as u32);
    let tokens = patch.splice.as_ref().map_or(&[][..], |splice| &splice.tokens);
    let nth = tokens.iter().position(|it| it.is(Terminal::REPAIRED)).unwrap_or(0);
    let (text, string) = (probe.text(), tokens.get(nth).copied().unwrap_or_default());
    let rest = text.get(string.end as usize..probe.token(open).end as usize).unwrap_or_default();
    fix.cost += tokens.get(nth + 1).map_or(0, |&next| cost_of_ending_before(probe, string, next));
    fix.cost += probe.language().closing_cost(string.text(text), rest);
    (string.end, Candidate { stuck_at, ..Candidate::tried(fix) })
}

fn cost_of_ending_before<L: Language>(
    probe: &Probe<'_, L>,
    string: Terminal,
    next: Terminal,
) -> u32 {
    let class = probe.class_of(next.kind);
    let is_usual = class.closes()
        || matches!(class, Class::Terminator | Class::Separator)
        || next.text(probe.text()) == ":";
    // An operator with a space on both sides joins the string to what follows.
    let is_spaced = next.start > string.end;
    let joins =
        is_spaced && class != Class::Operand && probe.text()[next.end as usize..].starts_with(' ');
    match (is_usual, is_spaced) {
        (false, _) if joins => 0,
        (false, _) => costs::ODD_STRING_END,
        (true, true) => costs::SPACED_STRING_END,
        (true, false) => 0,
    }
}

/// It needs no lexer, so there is always this fix.
fn at_line_end<L: Language>(probe: &Probe<'_, L>, open: usize, quote: char) -> Fix {
    let string = probe.token(open);
    let rewrite = closing(probe, string, string.end as usize, quote);
    let (stretch, tokens) = (string.start..string.end, vec![string.respelt_in_place()]);
    let splice = Splice { stretch, replaced: open..open + 1, tokens, extras: Vec::new() };
    let start = open.min(probe.position());
    let patch = Patch { start, end: start, splice: Some(splice.into()), ..Patch::default() };
    Fix { patch, kind: FixKind::Rewriting(rewrite.into()), ..Fix::default() }
}

fn closing<L: Language>(
    probe: &Probe<'_, L>,
    string: Terminal,
    end: usize,
    quote: char,
) -> Rewrite {
    let body = &probe.text()[string.start as usize..end];
    let filler = if ends_in_escape(body) { "\\" } else { probe.language().closing_filler(body) };
    Rewrite::new(Cause::Unterminated(string.start), 0, [(end..end, format!("{filler}{quote}"))])
}

/// The other ways to pair the quotes on the line of the token `open`.
fn rewrites<L: Language>(probe: &mut Probe<'_, L>, open: usize, quote: char) -> Vec<Rewrite> {
    let lowest = probe.lowest_editable().max(open.saturating_sub(costs::QUOTE_TOKENS));
    let is_first =
        |&at: &usize| probe.starts_line(at) || probe.token(at - 1).is(Terminal::REPAIRED);
    let line = (lowest..=open).rev().find(is_first).unwrap_or(lowest)..open + 1;
    let (text, mut closings, mut others) = (probe.text(), Vec::new(), Vec::new());
    for at in line.clone().rev() {
        let token = probe.token(at);
        if probe.class(at) == Class::Operand && quote_of(token.text(text)) == Some(quote) {
            let places = places_in(text, token, quote, probe.token(open).end);
            closings.extend(characters::other_closer(text, token, quote));
            closings.extend(places.into_iter().map(|end| closing(probe, token, end, quote)));
            others.extend(openings(probe, line.start..at, quote));
            others.extend(characters::backslashes(text, token).filter(|_| at == open));
            // A quote that ends a string in the middle of its words.
            let end = token.end as usize - 1;
            let escape = || Rewrite::new(Cause::BareQuote, costs::ESCAPE, [(end..end, "\\")]);
            let is_word = |it: char| it.is_alphanumeric() || ".,!?".contains(it);
            let ends_word = text.get(..end).is_some_and(|it| it.ends_with(is_word));
            others.extend((at < open && ends_word).then(escape));
        }
    }
    others.extend(characters::inner_quotes(probe, line, probe.position()));
    closings.truncate(costs::QUOTE_PLACES);
    others.truncate(costs::QUOTE_PLACES);
    closings.into_iter().chain(others).collect()
}

/// Opens a string before any of the tokens since the last one, the nearest first.
fn openings<L: Language>(probe: &Probe<'_, L>, before: Range<usize>, quote: char) -> Vec<Rewrite> {
    let is_code = |at: &usize| quote_of(probe.token(*at).text(probe.text())).is_none();
    let opening = |at: usize| {
        let (start, before) = (probe.token(at).start as usize, probe.token(at - 1));
        let is_usual = probe.class(at - 1).opens()
            || probe.class(at - 1) == Class::Separator
            || matches!(before.text(probe.text()), "=" | ":")
            || probe.starts_line(at);
        let follows_string = quote_of(before.text(probe.text())).is_some();
        let oddness = u32::from(!is_usual) + 2 * u32::from(follows_string);
        let cost = costs::OPENING_QUOTE + oddness * costs::ODD_STRING_START;
        Rewrite::new(Cause::Unopened, cost, [(start..start, quote)])
    };
    before.rev().take_while(is_code).map(opening).collect()
}

/// Offsets inside a quoted token at which code could start.
fn places_in(source: &str, token: Terminal, quote: char, line_end: u32) -> Vec<usize> {
    let text = token.text(source);
    let body = text.find(quote).unwrap_or(0) + 1;
    let could_start_code = |&at: &usize| {
        let (before, byte) = (text.as_bytes()[at - 1], text.as_bytes()[at]);
        let follows_space = before == b' ' && at > body;
        (byte.is_ascii_punctuation() || (byte == b' ' && !follows_space))
            && !ends_in_escape(&text[..at])
    };
    let first =
        text.len().min(((line_end - token.start) as usize).saturating_sub(costs::LONGEST_REST));
    let last = text.len() - usize::from(!token.is(Terminal::UNTERMINATED));
    let places =
        (body.max(first)..last).filter(|&at| text.is_char_boundary(at)).filter(could_start_code);
    let mut places: Vec<usize> = places.map(|at| token.start as usize + at).collect();
    places.sort_by_key(|&at| !b",);]}:".contains(&source.as_bytes()[at]));
    places
}
