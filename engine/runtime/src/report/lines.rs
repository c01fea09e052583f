//! Repairs and messages for the lines of a grammar in which they count.

use std::cmp::Ordering;
use std::ops::Range;

use crate::language::{Change, ExtraKind, Language, Margin, Terminal, spacing};
use crate::machine::Probe;
use crate::raw::Symbol;
use crate::table::lookup::Class;
use crate::text::text_range;
use crate::{Edit, Table, TokenKind};

/// The line break and margin that invented layout tokens stand for.
pub(super) struct NewLine {
    /// The margins of the open blocks, the innermost last.
    blocks: Vec<Margin>,
    is_due: bool,
}

impl NewLine {
    pub(super) fn at<L: Language>(probe: &Probe<'_, L>, at: usize) -> NewLine {
        let mut blocks: Vec<Margin> = match probe.table().raw().layout.indent {
            Some(_) => probe.margins(probe.cursor(at.min(probe.position()))).collect(),
            None => vec![Margin::at(probe.text(), probe.token(at - 1).end)],
        };
        blocks.reverse();
        NewLine { blocks, is_due: false }
    }

    pub(super) fn add<L: Language>(&mut self, probe: &Probe<'_, L>, kind: TokenKind) {
        match probe.table().raw().layout.indent {
            Some((indent, _)) if kind == indent => self.blocks.push(self.margin().deeper()),
            Some((_, dedent)) if kind == dedent => _ = self.blocks.pop(),
            _ => {}
        }
        self.is_due = true;
    }

    /// The blanks before the next token, if that starts a line.
    pub(super) fn take(&mut self, line_break: &str) -> Option<String> {
        std::mem::take(&mut self.is_due).then(|| format!("{line_break}{}", self.margin().text()))
    }

    fn margin(&self) -> Margin {
        self.blocks.last().copied().unwrap_or_default()
    }
}

/// The blanks that start the line of `offset`.
pub(super) fn margin_range(text: &str, offset: u32) -> Range<usize> {
    let before = &text[..offset as usize];
    let start = spacing::line_ends(before).next().unwrap_or(crate::text::top(text));
    let line = before.get(start..).unwrap_or_default();
    start..start + line.len() - line.trim_start_matches([' ', '\t', '\x0c']).len()
}

/// What is wrong with so many lines from that of the token at `at`, which should have the margin `meant`.
pub(super) fn complaint<L: Language>(
    probe: &Probe<'_, L>,
    at: usize,
    meant: Margin,
    count: usize,
) -> String {
    let found = found_margin(probe, at);
    let blocks: Vec<Margin> = probe.margins(probe.cursor(at.min(probe.position()))).collect();
    let opens_block = meant.compare(blocks[0]) == Some(Ordering::Greater);
    let message = match found.compare(blocks[0]) {
        _ if blocks.iter().chain([&meant]).any(|&it| found.compare(it).is_none()) => {
            "tabs and spaces are mixed in this indentation"
        }
        Some(Ordering::Greater) if opens_block && count == 1 => {
            "this line does not line up with its block"
        }
        Some(Ordering::Greater) if opens_block => "these lines do not line up with their block",
        Some(Ordering::Greater) => "unexpected indentation",
        _ if opens_block => "expected an indented block",
        _ if blocks.contains(&found) && count == 1 => "this line is indented for another block",
        _ if blocks.contains(&found) => "these lines are indented for another block",
        _ => "this indentation matches no open block",
    };
    message.to_owned()
}

fn found_margin<L: Language>(probe: &Probe<'_, L>, at: usize) -> Margin {
    Margin::of(probe.text()[margin_range(probe.text(), probe.token(at).start)].as_bytes())
}

/// Says how far those lines are moved, or what their margin becomes if it changes its sort of blanks.
pub(super) fn describe<L: Language>(
    probe: &Probe<'_, L>,
    at: usize,
    meant: Margin,
    count: usize,
) -> String {
    let (found, meant) = (found_margin(probe, at).text(), meant.text());
    let lines = if count == 1 { "the line".to_owned() } else { format!("these {count} lines") };
    let amount = |blanks: &str| {
        let count = |blank: char, name: &str| match blanks.matches(blank).count() {
            0 => None,
            1 => Some(format!("1 {name}")),
            count => Some(format!("{count} {name}s")),
        };
        [count('\t', "tab"), count(' ', "space")]
            .into_iter()
            .flatten()
            .collect::<Vec<_>>()
            .join(" and ")
    };
    match (meant.strip_prefix(&found), found.strip_prefix(&meant)) {
        (Some(added), _) => format!("indent {lines} by {}", amount(added)),
        (_, Some(removed)) => format!("unindent {lines} by {}", amount(removed)),
        _ => format!("start {lines} with {}", amount(&meant)),
    }
}

/// Moves the edit for a run of insertions to a line that has lost all but its margin, if the run is a
/// bracket that belongs there. A run that `is_line` gets a new line otherwise.
pub(super) fn give_own_line<L: Language>(
    probe: &Probe<'_, L>,
    run: &[(usize, Change)],
    is_line: bool,
    line_break: &str,
    edit: &mut Edit,
) {
    let (at, text) = (run[0].0, probe.text());
    let (before, token) = (probe.token(at - 1), probe.token(at));
    let extras = probe
        .input()
        .extras_until(token.start)
        .iter()
        .rev()
        .take_while(|it| it.start >= before.end);
    let is_movable = run.iter().all(|it| matches!(it.1, Change::Insert(_) | Change::Prepend(_)))
        && probe.starts_line(at)
        && token.is_editable()
        && before.is_editable()
        && extras.clone().all(|it| matches!(it.kind, ExtraKind::Trivia(_)));
    let is_in_comment = |end: u32| {
        extras.clone().any(|it| {
            (it.start..it.end).contains(&end)
                && !text[it.start as usize..it.end as usize].trim().is_empty()
        })
    };
    let vacant =
        spacing::vacant_line(text, before.end, token.start).filter(|&end| !is_in_comment(end));
    let breaks_count = probe.table().raw().layout.newline.is_some()
        && probe.counts_breaks(probe.cursor(at.min(probe.position())));
    let indent = |offset: u32| spacing::indent(text, offset, spacing::TAB_STOP);
    let class = probe.class_of(run[0].1.added().unwrap_or_default());
    // An opener that follows a whole statement has had a header of its own.
    let heads_block = class == Class::BlockOpener
        && matches!(probe.class(at - 1), Class::Terminator | Class::Separator | Class::BlockCloser)
        && indent(token.start) > indent(before.end);
    let belongs = |end: u32| match class {
        Class::BlockOpener => probe.class(at - 1) != Class::Mark,
        class => class.closes() && indent(end) < indent(before.end),
    };
    if !is_movable || !(is_line || !breaks_count && (heads_block || vacant.is_some_and(belongs))) {
        return;
    }
    // Where line breaks count, the edit has its margin already.
    let line = edit.text.trim_start_matches(['\r', '\n']);
    let (range, text) = match vacant {
        Some(end) if breaks_count => (margin_range(text, end), line.to_owned()),
        Some(end) => (end as usize..end as usize, line.trim().to_owned()),
        None if breaks_count => {
            let start = margin_range(text, token.start).start;
            (start..start, format!("{line}{line_break}"))
        }
        None if margin_range(text, token.start).end == token.start as usize => {
            let (start, margin) =
                (margin_range(text, token.start).start, spacing::margin(text, before.end));
            (start..start, format!("{margin}{}{line_break}", line.trim()))
        }
        None => {
            let (start, margin) = (token.start as usize, spacing::margin(text, token.start));
            (start..start, format!("{}{line_break}{margin}", line.trim()))
        }
    };
    *edit = Edit { range: text_range(range), text };
}

/// Whether what is inserted before the first token of a line reads as the start of that line, though
/// line breaks do not count. `kind` is the first token of it, unless an earlier repair has put one there.
pub(super) fn leads_line<L: Language>(probe: &Probe<'_, L>, at: usize, kind: TokenKind) -> bool {
    let (layout, lowest) = (&probe.table().raw().layout, probe.lowest_editable());
    let earlier =
        (lowest..at).rev().take_while(|&it| probe.token(it).is(Terminal::INSERTED)).last();
    let (first, kind) = earlier.map_or((at, kind), |first| (first, probe.token(first).kind));
    let (previous, next) = (probe.token(first - 1), probe.token(at));
    if layout.newline.is_some()
        || layout.automatic.is_some()
        || probe.table().lookup().lexes_breaks
        || !spacing::has_line_break(probe.text(), previous.end, next.start)
        || previous.kind == TokenKind::END
        || previous.is(Terminal::REPAIRED)
        || !next.is_editable()
    {
        return false;
    }
    let indent = |offset: u32| spacing::indent(probe.text(), offset, spacing::TAB_STOP);
    match (probe.class(first - 1), probe.class_of(kind), probe.class(at)) {
        (Class::Mark | Class::Opener, ..) => false,
        (_, _, Class::Closer | Class::BlockCloser | Class::Terminator | Class::Separator) => false,
        (_, Class::Operand, next) => matches!(next, Class::Mark | Class::Opener),
        (Class::Separator, Class::BlockOpener, _) | (_, Class::Outdent, _) => true,
        (_, class, _) if class.closes() || !probe.table().lookup().keywords.contains(&kind) => {
            false
        }
        _ => match places_in_rules(probe.table(), kind) {
            (true, true) => indent(next.start) <= indent(previous.end),
            (is_first, _) => is_first,
        },
    }
}

/// Whether a token starts some production, and whether it comes later in some.
fn places_in_rules(table: &Table, kind: TokenKind) -> (bool, bool) {
    let all = || table.raw().productions.iter().filter_map(|it| it.symbols.split_first());
    let token = Symbol::Token(kind);
    (all().any(|(first, _)| *first == token), all().any(|(_, rest)| rest.contains(&token)))
}
