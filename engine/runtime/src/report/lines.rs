//! Repairs and messages for the lines of a grammar in which they count.

use std::cmp::Ordering;
use std::ops::Range;

use crate::language::{Language, Margin, Terminal, spacing};
use crate::machine::Probe;
use crate::raw::Symbol;
use crate::table::lookup::Class;
use crate::{Table, TokenKind};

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

/// What is wrong with the line of the token at `at`, which should have the margin `meant`.
pub(super) fn complaint<L: Language>(probe: &Probe<'_, L>, at: usize, meant: Margin) -> String {
    let range = margin_range(probe.text(), probe.token(at).start);
    let found = Margin::of(probe.text()[range].as_bytes());
    let blocks: Vec<Margin> = probe.margins(probe.cursor(at.min(probe.position()))).collect();
    let opens_block = meant.compare(blocks[0]) == Some(Ordering::Greater);
    let message = match found.compare(blocks[0]) {
        _ if blocks.iter().chain([&meant]).any(|&it| found.compare(it).is_none()) => {
            "tabs and spaces are mixed in this indentation"
        }
        Some(Ordering::Greater) if opens_block => "this line does not line up with its block",
        Some(Ordering::Greater) => "unexpected indentation",
        _ if opens_block => "expected an indented block",
        _ if blocks.contains(&found) => "this line is indented for another block",
        _ => "this indentation matches no open block",
    };
    message.to_owned()
}

pub(super) fn describe(margin: Margin) -> String {
    let text = margin.text();
    let count = |blank: char, name: &str| match text.matches(blank).count() {
        0 => None,
        1 => Some(format!("1 {name}")),
        count => Some(format!("{count} {name}s")),
    };
    let parts: Vec<String> =
        [count('\t', "tab"), count(' ', "space")].into_iter().flatten().collect();
    match parts.is_empty() {
        true => "remove the indentation".to_owned(),
        false => format!("indent the line by {}", parts.join(" and ")),
    }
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
