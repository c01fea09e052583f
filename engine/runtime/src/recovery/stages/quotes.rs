//! Closing an unterminated string where its author would have.

use std::ops::ControlFlow::{Break, Continue};
use std::ops::Range;

use super::{Inquiry, Next};
use crate::TokenKind;
use crate::language::{Language, Terminal};
use crate::machine::{Patch, Probe, Recut};
use crate::recovery::ranking::Candidate;
use crate::recovery::{Fix, Sort, costs, trial};
use crate::table::lookup::Class;

/// One way to close a string. The rest of its line is lexed anew.
struct Closing {
    cost: u32,
    recut: Recut,
}

pub(in crate::recovery) fn close_quote<'a, L: Language>(
    probe: &mut Probe<'a, L>,
    inquiry: &mut Inquiry<'a, L>,
) -> Next {
    let Some(open) = unterminated_ahead(probe).filter(|_| probe.options().recover) else {
        return Continue(());
    };
    let Some(quote) = quote_of(probe.token(open).text(probe.text())) else {
        return inquiry.settle_for(fix(probe, at_line_end(probe, open), '"'));
    };
    let mut tried = Vec::new();
    for closing in closings(probe, open, quote) {
        if !tried.is_empty() && probe.credit().is_spent() {
            break;
        }
        let string = closing.recut.tokens[0];
        let mut fix = fix(probe, closing, quote);
        fix.cost += cost_of_trial(probe, &fix.patch, open);
        let rest = &probe.text()[string.end as usize..probe.token(open).end as usize];
        fix.cost += probe.language().closing_cost(string.text(probe.text()), rest);
        tried.push((string.end, fix));
    }
    // Text that happens to parse as code is rarer than code that was swallowed.
    tried.sort_by_key(|&(end, _)| end);
    tried.into_iter().for_each(|(_, fix)| inquiry.ranking.enter(Candidate::tried(fix)));
    Break(())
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

fn fix<L: Language>(probe: &Probe<'_, L>, Closing { cost, recut }: Closing, quote: char) -> Fix {
    let start = recut.replaced.start.min(probe.position());
    let patch = Patch { start, end: start, recut: Some(recut.into()), ..Patch::default() };
    Fix { patch, sort: Sort::ClosingQuote(quote), cost }
}

/// A trial that stops costs more, the more tokens it falls short by.
fn cost_of_trial<L: Language>(probe: &mut Probe<'_, L>, patch: &Patch, open: usize) -> u32 {
    let horizon = open + 1 + costs::QUOTE_TRIAL;
    let stuck_at = probe.trial(patch, horizon, trial::rereader(patch.start, 0));
    stuck_at.map_or(0, |at| costs::relapse(0) + (patch.moved(horizon) - at) as u32)
}

/// The ways to close any of the strings on the line of the token `open`.
fn closings<L: Language>(probe: &mut Probe<'_, L>, open: usize, quote: char) -> Vec<Closing> {
    let lowest = probe.lowest_editable().max(open.saturating_sub(costs::QUOTE_TOKENS));
    let is_first = |&at: &usize| probe.starts_line(at) || probe.token(at - 1).is(Terminal::SETTLED);
    let line_start = (lowest..=open).rev().find(is_first).unwrap_or(lowest);
    probe.rely_on(line_start);
    let mut closings = vec![at_line_end(probe, open)];
    for at in (line_start..=open).rev() {
        let token = probe.token(at);
        if probe.class(at) == Class::Operand && quote_of(token.text(probe.text())) == Some(quote) {
            let places = places_in(probe.text(), token, quote, probe.token(open).end);
            for end in places.into_iter().take(costs::QUOTE_PLACES.saturating_sub(closings.len())) {
                closings.extend(closing(probe, at..open + 1, end));
            }
        }
    }
    closings
}

fn at_line_end<L: Language>(probe: &Probe<'_, L>, open: usize) -> Closing {
    let tokens = vec![closed(probe.token(open))];
    Closing { cost: 0, recut: Recut { replaced: open..open + 1, tokens, pieces: Vec::new() } }
}

fn closed(string: Terminal) -> Terminal {
    Terminal { flags: Terminal::RESPELT, read_as: string.kind, ..string }
}

/// Offsets inside a quoted token at which code could start.
fn places_in(source: &str, token: Terminal, quote: char, line_end: u32) -> Vec<u32> {
    let text = token.text(source);
    let body = text.find(quote).unwrap_or(0) + 1;
    let could_start_code = |&at: &usize| {
        let (before, byte) = (text.as_bytes()[at - 1], text.as_bytes()[at]);
        let follows_space = before == b' ' && at > body;
        (byte.is_ascii_punctuation() || (byte == b' ' && !follows_space))
            && !crate::text::ends_in_escape(&text[..at])
    };
    let first =
        text.len().min(((line_end - token.start) as usize).saturating_sub(costs::LONGEST_REST));
    let last = text.len() - usize::from(!token.is(Terminal::UNTERMINATED));
    let places =
        (body.max(first)..last).filter(|&at| text.is_char_boundary(at)).filter(could_start_code);
    let mut places: Vec<u32> = places.map(|at| token.start + at as u32).collect();
    places.sort_by_key(|&at| !b",);]}:".contains(&source.as_bytes()[at as usize]));
    places
}

fn closing<L: Language>(
    probe: &mut Probe<'_, L>,
    replaced: Range<usize>,
    end: u32,
) -> Option<Closing> {
    let string = closed(Terminal { end, ..probe.token(replaced.start) });
    let (tokens, pieces) = probe.lex_after(string, probe.token(replaced.end - 1).end)?;
    if tokens.iter().any(|it| it.is(Terminal::UNTERMINATED) || it.kind == TokenKind::UNKNOWN) {
        return None;
    }
    let cost = tokens.get(1).map_or(0, |next| {
        let class = probe.class_of(next.kind);
        let is_usual_end = class.closes()
            || matches!(class, Class::Terminator | Class::Separator)
            || next.text(probe.text()) == ":";
        match (is_usual_end, next.start > end) {
            (false, _) => costs::ODD_STRING_END,
            (true, true) => costs::SPACED_STRING_END,
            (true, false) => 0,
        }
    });
    Some(Closing { cost, recut: Recut { replaced, tokens, pieces } })
}

/// The quote that opens a token, after any prefix.
fn quote_of(text: &str) -> Option<char> {
    let mut start = text.chars().take(costs::QUOTE_WITHIN);
    start.find(|it| !it.is_alphanumeric()).filter(|it| "\"'`".contains(*it))
}
