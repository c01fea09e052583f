//! Changes to tokens, as edits of the text.

use super::words::{describe_token, list};
use crate::language::{Change, Language, Terminal, spacing};
use crate::machine::Probe;
use crate::table::lookup::Class;
use crate::text::{quote, text_range};
use crate::{Edit, Repair, TextSize, TokenKind};

/// Longer lists of tokens are cut short in a description.
const MOST_NAMED: usize = 6;
/// The tokens that are looked back over for the start of a line, and of a block.
const LONGEST_LINE: usize = 64;
const LONGEST_BLOCK: usize = 512;
/// Stands for the text of an earlier repair, which anything may join.
const REPAIRED: char = '\0';

/// Changes that follow each other with no token between them.
pub(super) fn runs(changes: &[(usize, Change)]) -> impl Iterator<Item = &[(usize, Change)]> {
    changes.chunk_by(|&(at, change), &(next, _)| next == at + usize::from(!change.is_insertion()))
}

pub(super) fn repair_of<L: Language>(probe: &Probe<'_, L>, changes: &[(usize, Change)]) -> Repair {
    let mut edits: Vec<Edit> = Vec::new();
    for &(at, change) in changes {
        let token = probe.token(at);
        let range = match change {
            Change::Insert(_) => probe.insertion_offset(at)..probe.insertion_offset(at),
            _ => token.start..token.end,
        };
        let range = range.start as usize..range.end as usize;
        let is_blank = |edit: &&mut Edit| {
            let gap = &probe.text()[usize::from(edit.range.end())..range.start];
            gap.is_empty()
                || (change == Change::Delete
                    && edit.text.is_empty()
                    && gap.bytes().all(|it| it == b' '))
        };
        let edit = match edits.last_mut().filter(is_blank) {
            Some(edit) => edit,
            None => edits.push_mut(Edit { range: text_range(range.clone()), text: String::new() }),
        };
        edit.range = edit.range.cover(text_range(range));
        if let Some(kind) = change.added() {
            spell(probe, kind, at, change.is_insertion(), edit);
        }
    }
    for edit in &mut edits {
        let last = edit.text.chars().next_back().or_else(|| char_before(probe, edit));
        if would_join(last, char_after(probe, edit)) {
            edit.text.push(' ');
        }
    }
    let steps: Vec<String> =
        runs(changes).take(MOST_NAMED).map(|run| describe_run(probe, run)).collect();
    Repair { description: list(&steps, "and"), edits, is_sure: false }
}

fn char_before<L: Language>(probe: &Probe<'_, L>, edit: &Edit) -> Option<char> {
    let start = edit.range.start();
    let token = probe.token(probe.input().index_from(start.into()) - 1);
    match is_repaired_at(probe, start) || (token.is(Terminal::SETTLED) && token.end == start.into())
    {
        true => Some(REPAIRED),
        false => probe.text()[..start.into()].chars().next_back(),
    }
}

fn char_after<L: Language>(probe: &Probe<'_, L>, edit: &Edit) -> Option<char> {
    let end = edit.range.end();
    match !edit.range.is_empty() && is_repaired_at(probe, end) {
        true => Some(REPAIRED),
        false => probe.text()[end.into()..].chars().next(),
    }
}

/// Whether an earlier repair has changed what starts at the offset.
fn is_repaired_at<L: Language>(probe: &Probe<'_, L>, offset: TextSize) -> bool {
    let token = probe.input().tokens().get(probe.input().index_from(offset.into()));
    token.is_some_and(|token| token.is(Terminal::SETTLED) && token.start == offset.into())
}

fn spell<L: Language>(
    probe: &Probe<'_, L>,
    kind: TokenKind,
    at: usize,
    is_insertion: bool,
    edit: &mut Edit,
) {
    let sample = &probe.table().token_info(kind).sample;
    let last = edit.text.chars().next_back().or_else(|| char_before(probe, edit));
    let class = probe.class_of(kind);
    if is_insertion && class == Class::BlockCloser && ends_block_of_lines(probe, at, last) {
        edit.text.push_str(line_break_after(probe, probe.token(at - 1).end as usize));
        edit.text.push_str(closer_margin(probe, at));
    } else if would_join(last, sample.chars().next()) || (is_insertion && wants_space(last, class))
    {
        edit.text.push(' ');
    }
    // A bare word where a string belongs keeps its text.
    let bare = probe.token(at).text(probe.text()).trim_matches(['\'', '"', '`']);
    let is_bare = !is_insertion
        && probe.token(at).kind == TokenKind::UNKNOWN
        && bare.chars().all(|it| it.is_alphanumeric() || " _-".contains(it));
    if is_bare && sample == "\"\"" {
        edit.text.extend(["\"", bare, "\""]);
    } else {
        edit.text.push_str(sample);
    }
}

/// Whether a closer before `at` belongs on a line of its own.
fn ends_block_of_lines<L: Language>(probe: &Probe<'_, L>, at: usize, last: Option<char>) -> bool {
    let mut line = (at.saturating_sub(LONGEST_LINE).max(probe.first_relied_on())..at)
        .rev()
        .take_while(|&it| it + 1 == at || !probe.starts_line(it + 1));
    let mut closed = 0;
    let opens_here = line.any(|it| {
        closed += i32::from(probe.class(it).closes()) - i32::from(probe.class(it).opens());
        closed < 0
    });
    probe.starts_line(at) && !opens_here && last.is_some() && !probe.is_island()
}

/// The margin of the next line if that is a statement, else of the last line that stands left
/// of the block's last.
fn closer_margin<'a, L: Language>(probe: &Probe<'a, L>, at: usize) -> &'a str {
    let indent =
        |at: usize| spacing::indent(probe.text(), probe.token(at).start, spacing::TAB_STOP);
    let (inside, lowest) = (indent(at - 1), probe.first_relied_on());
    let mut lines = (lowest.max(at.saturating_sub(LONGEST_BLOCK))..at)
        .rev()
        .filter(|&it| probe.starts_line(it));
    let line = if probe.class(at).closes() {
        lines.find(|&it| indent(it) < inside && indent(it) >= indent(at))
    } else {
        None
    };
    spacing::margin(probe.text(), probe.token(line.unwrap_or(at)).start)
}

/// The kind of line break that the text uses here.
fn line_break_after<L: Language>(probe: &Probe<'_, L>, offset: usize) -> &'static str {
    let bytes = probe.text().as_bytes();
    let near = offset.saturating_sub(spacing::LONGEST_LINE)..offset;
    match near.rev().find(|&at| spacing::is_line_break(bytes[at])) {
        Some(at) if bytes[at] == b'\r' => "\r",
        Some(at) if at > 0 && bytes[at - 1] == b'\r' => "\r\n",
        Some(_) => "\n",
        None => " ",
    }
}

fn describe_run<L: Language>(probe: &Probe<'_, L>, run: &[(usize, Change)]) -> String {
    let kinds: Vec<TokenKind> = run.iter().filter_map(|&(_, change)| change.added()).collect();
    let removed: Vec<usize> = run.iter().filter(|it| !it.1.is_insertion()).map(|it| it.0).collect();
    let new = match kinds[..] {
        [kind] => probe.table().token_display(kind).to_owned(),
        // An invented operand's spelling would read as one of the text's own names.
        _ if kinds.len() <= MOST_NAMED
            && kinds.iter().any(|&kind| probe.table().token_literal(kind).is_none()) =>
        {
            let names: Vec<String> =
                kinds.iter().map(|&kind| probe.table().token_display(kind).to_owned()).collect();
            list(&names, "and")
        }
        _ => {
            let samples = kinds
                .iter()
                .take(MOST_NAMED)
                .map(|&kind| probe.table().token_info(kind).sample.as_str());
            let more = if kinds.len() > MOST_NAMED {
                format!(" and {} more", kinds.len() - MOST_NAMED)
            } else {
                String::new()
            };
            format!("`{}`{more}", samples.collect::<Vec<&str>>().join(" "))
        }
    };
    let old = match removed[..] {
        [] => return format!("insert {new}"),
        [only] => describe_token(probe, &probe.token(only)),
        [first, .., last]
            if removed.len() <= MOST_NAMED
                && !(first + 1..=last).any(|at| probe.starts_line(at)) =>
        {
            quote(&probe.text()[probe.token(first).start as usize..probe.token(last).end as usize])
        }
        _ => format!("{} tokens", removed.len()),
    };
    if kinds.is_empty() { format!("remove {old}") } else { format!("replace {old} with {new}") }
}

/// Whether two characters could be lexed as parts of one token.
fn would_join(left: Option<char>, right: Option<char>) -> bool {
    let Some((left, right)) = left.zip(right) else { return false };
    let is_apart = |it: char| it.is_whitespace() || "(){},;".contains(it);
    let is_word = |it: char| it.is_alphanumeric() || it == '_' || it == '$' || !it.is_ascii();
    match (is_word(left), is_word(right)) {
        _ if is_apart(left) || is_apart(right) => false,
        _ if left == REPAIRED || right == REPAIRED => true,
        (true, true) => true,
        (true, false) => ".+-\"'\\".contains(right),
        (false, true) => left == '\\' || (left == '.' && right.is_ascii_digit()),
        (false, false) => left != ']' && right != ']',
    }
}

/// Space that is only there to look right.
fn wants_space(left: Option<char>, class: Class) -> bool {
    match class {
        Class::BlockOpener | Class::Keyword => {
            left.is_some_and(|it| !it.is_whitespace() && !"([{".contains(it))
        }
        Class::Operand => left.is_some_and(|it| ",=".contains(it)),
        _ => false,
    }
}
