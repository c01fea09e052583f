//! Changes to tokens, as edits of the text.

use super::case::Case;
use super::describe;
use super::lines::{self, NewLine};
use super::order::RECENT_ERRORS;
use crate::language::{Change, Language, Terminal, spacing};
use crate::machine::Probe;
use crate::recovery::{Fix, FixKind, is_quoted_by, opens_on_line};
use crate::table::lookup::Class;
use crate::text::text_range;
use crate::{DiagnosticKind, Edit, Repair, TextSize, TokenKind};

/// The tokens that are looked back over for the start of a block.
const LONGEST_BLOCK: usize = 512;
/// Stands for the text of an earlier repair, which anything may join.
const REPAIRED: char = '\0';

/// The repair for some `changes` of a fix.
pub(super) fn repair_of<L: Language>(
    probe: &Probe<'_, L>,
    fix: &Fix,
    changes: &[(usize, Change)],
    case: Case,
) -> Repair {
    let mut edits: Vec<Edit> = Vec::new();
    for run in Change::runs(changes) {
        let mut new_line = NewLine::at(probe, run[0].0);
        let line_break = line_break_after(probe, probe.token(run[0].0 - 1).end as usize);
        // A text with no line break so far gets the usual one.
        let line_break = if line_break == " " { "\n" } else { line_break };
        let leads =
            matches!(run[0].1, Change::Insert(kind) if lines::leads_line(probe, run[0].0, kind));
        let placed = |&(at, change): &(usize, Change)| match change {
            Change::Insert(kind) if leads && at == run[0].0 => (at, Change::Prepend(kind)),
            _ => (at, change),
        };
        let ends_string =
            run.iter().filter_map(|it| it.1.added()).any(|it| is_string_mark(probe, it));
        for (at, change) in run.iter().map(placed) {
            let edit = edit_for(probe, &mut edits, at, change);
            match (change, change.added()) {
                (Change::Reindent(margin), _) => edit.text.push_str(&margin.text()),
                (Change::Join, _)
                    if !probe.class(at).closes() && probe.class(at) != Class::Separator =>
                {
                    edit.text.push(' ')
                }
                (_, Some(kind)) if probe.table().raw().is_layout(kind) => new_line.add(probe, kind),
                (_, Some(kind)) => {
                    edit.text.extend(new_line.take(line_break));
                    let follows_comment = change == Change::Insert(kind)
                        && probe.token(at - 1).is(Terminal::COMMENTED_OUT);
                    edit.text
                        .extend((follows_comment && edit.text.is_empty()).then_some(line_break));
                    spell(probe, (kind, case), (at, change), ends_string, edit);
                }
                (_, None) => {}
            }
        }
        if let Some(edit) = edits.last_mut() {
            let (at, change) = placed(&run[run.len() - 1]);
            let next = at + usize::from(!change.is_insertion());
            end_run(probe, edit, (run[0].0, next), new_line.take(line_break), change);
            lines::give_own_line(
                probe,
                run,
                matches!(fix.kind, FixKind::AddingLine),
                line_break,
                edit,
            );
        }
    }
    for edit in &mut edits {
        let last = edit.text.chars().next_back().or_else(|| char_before(probe, edit));
        if would_join(last, char_after(probe, edit)) {
            edit.text.push(' ');
        }
    }
    Repair::new(describe::changes(probe, changes, case), edits, fix.confidence)
}

/// The edit that a change is a part of, grown to cover it.
fn edit_for<'e, L: Language>(
    probe: &Probe<'_, L>,
    edits: &'e mut Vec<Edit>,
    at: usize,
    change: Change,
) -> &'e mut Edit {
    let (token, offset) = (probe.token(at), probe.insertion_offset(at) as usize);
    let range = match change {
        Change::Insert(_) => end_of_written(probe, at).map_or(offset..offset, |end| end..end),
        Change::Prepend(_) => token.start as usize..token.start as usize,
        Change::Join => offset..token.start as usize,
        Change::Reindent(_) => lines::margin_range(probe.text(), token.start),
        _ => token.range(),
    };
    let is_next_to = |edit: &Edit| {
        let gap = probe.text().get(usize::from(edit.range.end())..range.start).unwrap_or_default();
        let is_deletion = change == Change::Delete && edit.text.is_empty();
        gap.is_empty() || (is_deletion && gap.bytes().all(|it| it == b' '))
    };
    if !edits.last().is_some_and(is_next_to) {
        edits.push(Edit { range: text_range(range.clone()), text: String::new() });
    }
    let last = edits.len() - 1;
    edits[last].range = edits[last].range.cover(text_range(range));
    &mut edits[last]
}

/// Where the token before `at` ends in the text, if an earlier repair has invented it and has
/// written it further on than the window has it, such as on a vacant line.
fn end_of_written<L: Language>(probe: &Probe<'_, L>, at: usize) -> Option<usize> {
    let before = Some(probe.token(at - 1)).filter(|it| it.is(Terminal::INSERTED))?;
    let next = probe.token(at);
    let gap = before.end + 1..next.start + u32::from(next.is_editable());
    let recent = probe.input().diagnostics().iter().rev().take(RECENT_ERRORS);
    let edits =
        recent.filter(|it| it.kind != DiagnosticKind::Lexical).flat_map(|it| &it.repair.edits);
    let ends = edits.filter(|it| !it.text.is_empty()).map(|it| u32::from(it.range.end()));
    ends.filter(|end| gap.contains(end)).max().map(|end| end as usize)
}

/// Where lines count, gives the token `next` after a run of changes the place that the parser took
/// it to have. `first` is the run's first token.
fn end_run<L: Language>(
    probe: &Probe<'_, L>,
    edit: &mut Edit,
    (first, next): (usize, usize),
    new_line: Option<String>,
    last: Change,
) {
    let rest = &probe.text()[usize::from(edit.range.end())..];
    let blanks = TextSize::of(rest) - TextSize::of(rest.trim_start_matches([' ', '\t']));
    let has_next = probe.input().tokens().len() > next;
    let is_on_line = has_next && !probe.starts_line(next);
    let vacates_line = edit.text.is_empty()
        && last == Change::Delete
        && probe.table().raw().layout.indent.is_some()
        && (first..next).any(|at| probe.starts_line(at));
    if is_on_line && (vacates_line || new_line.is_some()) {
        edit.text.extend(new_line);
        edit.range = edit.range.cover_offset(edit.range.end() + blanks);
    } else if let Some(new_line) = new_line.filter(|_| has_next && probe.is_continued(next)) {
        // The new break takes the place of the joined one, unless a comment would go with that.
        let start = TextSize::from(probe.token(next).start);
        let gap = probe.text().get(edit.range.end().into()..start.into()).unwrap_or_default();
        let end =
            if gap.contains(char::is_alphanumeric) { edit.range.end() + blanks } else { start };
        edit.text.push_str(&new_line);
        edit.range = edit.range.cover_offset(end);
    } else if let Change::Prepend(kind) = last
        && (probe.class_of(kind) == Class::Operand
            || probe.table().lookup().keywords.contains(&kind))
        && probe.class(next) != Class::Mark
    {
        edit.text.push(' ');
    }
}

fn char_before<L: Language>(probe: &Probe<'_, L>, edit: &Edit) -> Option<char> {
    let start = edit.range.start();
    let token = probe.token(probe.input().index_from(start.into()) - 1);
    match is_repaired_at(probe, start)
        || (token.is(Terminal::REPAIRED) && token.end == start.into())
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
    token.is_some_and(|token| token.is(Terminal::REPAIRED) && token.start == offset.into())
}

fn spell<L: Language>(
    probe: &Probe<'_, L>,
    (kind, case): (TokenKind, Case),
    (at, change): (usize, Change),
    ends_string: bool,
    edit: &mut Edit,
) {
    let (sample, is_insertion) = (&case.sample(probe.table(), kind), change.is_insertion());
    let last = edit.text.chars().next_back().or_else(|| char_before(probe, edit));
    let class = probe.class_of(kind);
    let line_break = line_break_after(probe, probe.token(at - 1).end as usize);
    if is_in_string(probe, at) {
        // A blank or a line break would be a part of the string.
    } else if probe.table().token_info(kind).is_line_break() && probe.table().lookup().lexes_breaks
    {
        return edit.text.push_str(if line_break == " " { "\n" } else { line_break });
    } else if change == Change::Insert(kind)
        && (class == Class::BlockCloser
            && !ends_string
            && probe.starts_line(at)
            && !opens_on_line(probe, at, kind)
            && last.is_some()
            && !probe.is_island()
            || edit.text.is_empty() && probe.follows_lexed_break(at))
    {
        edit.text.extend((!edit.text.ends_with(line_break)).then_some(line_break));
        edit.text.push_str(closer_margin(probe, at));
    } else if would_join(last, sample.chars().next()) || (is_insertion && wants_space(last, class))
    {
        edit.text.push(' ');
    }
    // A bare word where a string belongs keeps its text.
    if !is_insertion && is_quoted_by(probe, at, kind) {
        let bare = probe.token(at).text(probe.text()).trim_matches(['\'', '"', '`']);
        edit.text.extend(["\"", bare, "\""]);
    } else {
        edit.text.push_str(sample);
    }
}

fn is_in_string<L: Language>(probe: &Probe<'_, L>, at: usize) -> bool {
    probe.table().lookup().rules.traits(probe.token(at - 1).kind).is_verbatim
}

/// A quote or another mark that is only cut where a string calls for it.
fn is_string_mark<L: Language>(probe: &Probe<'_, L>, kind: TokenKind) -> bool {
    probe.table().lookup().rules.traits(kind).is_contextual
        && probe.class_of(kind) != Class::Operand
}

/// The margin of the next line if that is a statement, else of the last line that stands left
/// of the block's last.
fn closer_margin<'a, L: Language>(probe: &Probe<'a, L>, at: usize) -> &'a str {
    let indent =
        |at: usize| spacing::indent(probe.text(), probe.token(at).start, spacing::TAB_STOP);
    let (inside, lowest) = (indent(at - 1), probe.lowest_editable());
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
        (false, false) => !"]\"'`".contains(left) && right != ']' || left == right && left != ']',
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
