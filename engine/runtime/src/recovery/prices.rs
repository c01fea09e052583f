//! What a change costs at its place, from the options, the grammar, the language and `costs`.

use super::{costs, spelling};
use crate::TokenKind;
use crate::language::{Change, Language, Margin, Terminal};
use crate::machine::Probe;
use crate::table::lookup::Class;

/// The cost of inserting a token anywhere, or `None` for never.
pub(super) fn insertion<L: Language>(probe: &Probe<'_, L>, kind: TokenKind) -> Option<u32> {
    let info = probe.table().token_info(kind);
    let (data, traits) = (probe.table().raw(), probe.table().lookup().rules.traits(kind));
    let is_line_break = data.layout.newline == Some(kind);
    let is_unwritten = traits.is_layout || traits.is_verbatim;
    match overridden(&probe.options().insert_costs, kind).or(info.insert_cost) {
        Some(u8::MAX) => None,
        None if is_line_break => Some(costs::LINE_BREAK),
        _ if is_unwritten && !is_line_break => None,
        Some(cost) => Some(cost.into()),
        None if info.is_trivia || kind <= TokenKind::UNKNOWN => None,
        None => Some(costs::insertion(probe.class_of(kind))),
    }
}

fn deletion<L: Language>(probe: &Probe<'_, L>, at: usize) -> Option<u32> {
    let token = probe.token(at);
    if !probe.token(at).is_editable() {
        return None;
    }
    let set = overridden(&probe.options().delete_costs, token.kind);
    match set.or(probe.table().token_info(token.kind).delete_cost) {
        Some(u8::MAX) => None,
        Some(cost) => Some(cost.into()),
        None => {
            let text = token.text(probe.text()).chars().take(costs::LONGEST_WORD);
            let letters = text.filter(|it| it.is_alphanumeric()).count();
            Some(match probe.class(at) {
                _ if token.kind == TokenKind::UNKNOWN && letters == 0 => {
                    let rest = &probe.text()[token.end as usize..];
                    let is_prefix = token.text(probe.text()).is_ascii()
                        && rest.starts_with(|it: char| it.is_alphanumeric() || "(=".contains(it));
                    if is_prefix { costs::UNKNOWN_PREFIX } else { costs::LEAST_EDIT }
                }
                Class::Operand => costs::deletion(Class::Operand) + costs::of_letters(letters),
                class if is_operator(probe, at) => {
                    costs::deletion(class) + costs::ON_DELETED_OPERATOR
                }
                class => costs::deletion(class),
            })
        }
    }
}

/// A mark that is no punctuation, and that does not merely repeat the one before.
pub(super) fn is_operator<L: Language>(probe: &Probe<'_, L>, at: usize) -> bool {
    probe.class(at) == Class::Mark
        && !is_punctuation(probe, probe.token(at).kind)
        && probe.token(at - 1).kind != probe.token(at).kind
}

/// Edits at one offset must keep their order, so a new one goes after the earlier ones.
fn can_insert_before<L: Language>(probe: &Probe<'_, L>, at: usize) -> bool {
    !probe.token(at).is(Terminal::INSERTED | Terminal::DELETED)
}

fn has_line_break<L: Language>(probe: &Probe<'_, L>, at: usize) -> bool {
    probe.starts_line(at) && !probe.is_continued(at)
}

/// What changes add if they end a line at a joined break, and give the next line another margin.
pub(super) fn moving_continued<L: Language>(
    probe: &Probe<'_, L>,
    changes: &[(usize, Change)],
) -> u32 {
    let layout = &probe.table().raw().layout;
    let (Some((indent, dedent)), Some(&(at, Change::Insert(last)))) =
        (layout.indent, changes.last())
    else {
        return 0;
    };
    if !(last == dedent || Some(last) == layout.newline) || !probe.is_continued(at) {
        return 0;
    }
    let count = |kind: TokenKind| changes.iter().filter(|it| it.1.added() == Some(kind)).count();
    let mut margins = probe.margins(probe.cursor(at.min(probe.position())));
    let margin = margins.nth(count(dedent).saturating_sub(count(indent))).unwrap_or_default();
    if margin == Margin::at(probe.text(), probe.token(at).start) { 0 } else { costs::REINDENT }
}

/// What closing open constructs before a token costs, short of the tokens that it takes.
pub(super) fn completing<L: Language>(probe: &Probe<'_, L>, at: usize) -> Option<u32> {
    match probe.class(at) {
        _ if !can_insert_before(probe, at) => None,
        _ if probe.starts_line(at) => Some(costs::COMPLETE_LINE),
        Class::Terminator | Class::BlockOpener | Class::BlockCloser => {
            Some(costs::COMPLETE_IN_LINE)
        }
        _ => None,
    }
}

/// The cost of one change at one place, or `None` if it may not be made.
pub(super) fn change<L: Language>(
    probe: &mut Probe<'_, L>,
    at: usize,
    change: Change,
) -> Option<u32> {
    let is_line_break = |kind: TokenKind| probe.table().raw().layout.newline == Some(kind);
    let usual = match change {
        Change::Insert(_) if !can_insert_before(probe, at) => return None,
        Change::Insert(kind) if is_line_break(kind) && has_line_break(probe, at) => return None,
        Change::Prepend(kind) if is_line_break(kind) => return None,
        Change::Prepend(kind) => match probe.class_of(kind) {
            Class::Terminator | Class::Separator => return None,
            Class::Mark | Class::Closer | Class::BlockCloser | Class::BlockOpener => {
                insertion(probe, kind)? + costs::ON_WRONG_SIDE_OF_BREAK
            }
            _ => insertion(probe, kind)?,
        },
        // A line that starts with an operator more likely goes on from the one before.
        Change::Reindent(_) if probe.class(at) == Class::Mark => {
            costs::REINDENT + costs::ON_WRONG_SIDE_OF_BREAK
        }
        Change::Reindent(_) => costs::REINDENT,
        Change::Join => {
            let gap = probe.token(at - 1).end as usize..probe.token(at).start as usize;
            // A comment would swallow what is joined to it.
            let is_blank =
                probe.text()[gap].trim().is_empty() && !probe.token(at - 1).is(Terminal::REPAIRED);
            // A line that could start a statement was more likely meant as one.
            let is_word = matches!(probe.class(at), Class::Operand | Class::Keyword);
            is_blank.then_some(if is_word { costs::JOIN_WORD } else { costs::JOIN })?
        }
        Change::Insert(kind) => {
            let cost = insertion(probe, kind)?;
            match (probe.class_of(kind), probe.starts_line(at)) {
                (Class::Terminator, true) => cost.saturating_sub(costs::TERMINATOR_AT_LINE_END),
                (Class::Mark | Class::Opener, true) => cost + costs::ON_MARK_AT_LINE_END,
                (Class::Keyword | Class::Outdent, true) if has_lines(probe) => {
                    cost + costs::ON_WRONG_SIDE_OF_BREAK
                }
                (Class::Terminator, false) if has_lines(probe) && !is_line_break(kind) => {
                    cost + costs::ON_TERMINATOR_IN_LINE
                }
                (class, false) if class.is_block_bracket() => {
                    cost + costs::ON_BLOCK_BRACKET_IN_LINE
                }
                _ => cost,
            }
        }
        Change::Delete => {
            let cost = deletion(probe, at)?;
            let ends_line = probe.class(at) == Class::Terminator
                && probe.reach(at + 1)
                && probe.starts_line(at + 1);
            if ends_line && probe.class(at - 1) != Class::Terminator {
                cost + costs::TERMINATOR_AT_LINE_END
            } else {
                cost
            }
        }
        Change::Replace(kind) => replacement(probe, at, kind, deletion(probe, at)?)?,
        Change::Respell(kind) => {
            let (word, table) = (probe.token(at).text(probe.text()), probe.table());
            let keyword = table.token_literal(kind)?;
            match table.raw().lexing.caseless.contains(&kind) {
                true => spelling::cost(&word.to_ascii_lowercase(), &keyword.to_ascii_lowercase())?,
                false => spelling::cost(word, keyword)?,
            }
        }
    };
    Some(adjusted(probe, at, change, usual))
}

/// `deletion` is what it costs to drop the token.
fn replacement<L: Language>(
    probe: &Probe<'_, L>,
    at: usize,
    kind: TokenKind,
    deletion: u32,
) -> Option<u32> {
    if kind == probe.token(at).kind || probe.table().raw().layout.newline == Some(kind) {
        return None;
    }
    let cost = costs::replacement(insertion(probe, kind)?, deletion);
    let is_confusion = is_confusable(probe.class(at), probe.class_of(kind));
    Some(if is_confusion { cost.min(costs::CONFUSION) } else { cost })
}

#[inline(always)]
fn adjusted<L: Language>(probe: &mut Probe<'_, L>, at: usize, change: Change, usual: u32) -> u32 {
    probe.cost(at, change, usual).max(costs::LEAST_EDIT)
}

/// Whether a change invents an operator or a keyword, or puts one token for an unlike one, with
/// nothing known in its favour. There are hundreds of such changes at each place.
pub(super) fn is_far_fetched<L: Language>(probe: &Probe<'_, L>, change: Change, cost: u32) -> bool {
    cost > costs::DEAREST_USUAL
        && match change {
            Change::Insert(kind) | Change::Prepend(kind) => {
                !is_punctuation(probe, kind) && probe.class_of(kind) != Class::Operand
            }
            Change::Replace(_) => true,
            _ => false,
        }
}

/// Whether a far-fetched change may mend a slip that shows only many tokens later: in the keyword
/// that starts a statement, or with one mark of punctuation for another.
fn may_show_late<L: Language>(probe: &Probe<'_, L>, at: usize, change: Change) -> bool {
    let Some(kind) = change.added() else { return false };
    let is_keyword = |class: Class| matches!(class, Class::Keyword | Class::Outdent);
    let may_start_statement = || {
        let previous = probe.class(at - 1);
        let ends_one = previous == Class::Terminator || previous.is_block_bracket();
        ends_one || is_keyword(previous) || probe.starts_line(at)
    };
    if is_keyword(probe.class_of(kind)) {
        (change.is_insertion() || is_keyword(probe.class(at))) && may_start_statement()
    } else {
        is_punctuation(probe, kind) && is_punctuation(probe, probe.token(at).kind)
    }
}

fn is_punctuation<L: Language>(probe: &Probe<'_, L>, kind: TokenKind) -> bool {
    match probe.class_of(kind) {
        Class::Mark => matches!(probe.table().token_literal(kind), Some("." | ":" | "=")),
        class => !matches!(class, Class::Keyword | Class::Outdent | Class::Operand),
    }
}

/// The changes that are worth trying at a place, the cheapest first.
pub(super) fn changes_at<L: Language>(
    probe: &mut Probe<'_, L>,
    at: usize,
    insertable: &[TokenKind],
) -> Vec<(u32, Change)> {
    let mut changes = Vec::with_capacity(2 * insertable.len() + 2);
    let mut consider = |probe: &mut Probe<'_, L>, it: Change| {
        changes.extend(change(probe, at, it).map(|cost| (cost, it)));
    };
    insertable.iter().for_each(|&kind| consider(probe, Change::Insert(kind)));
    if probe.token(at).is_editable() {
        if has_lines(probe) && probe.starts_line(at) && probe.token(at - 1).kind != TokenKind::END {
            insertable.iter().for_each(|&kind| consider(probe, Change::Prepend(kind)));
            consider(probe, Change::Join);
        }
        margins(probe, at).into_iter().for_each(|it| consider(probe, Change::Reindent(it)));
        consider(probe, Change::Delete);
    }
    if let Some(deletion) = deletion(probe, at) {
        for &kind in insertable {
            let (it, usual) = (Change::Replace(kind), replacement(probe, at, kind, deletion));
            changes.extend(usual.map(|usual| (adjusted(probe, at, it, usual), it)));
        }
    }
    changes.extend(respellings(probe, at));
    if at.abs_diff(probe.position()) > costs::FAR_FETCHED_WITHIN {
        changes
            .retain(|&(cost, it)| !is_far_fetched(probe, it, cost) || may_show_late(probe, at, it));
    }
    changes.sort_by_key(|&(cost, _)| cost);
    changes
}

/// The keywords that the token may be a misspelling of.
pub(super) fn respellings<L: Language>(probe: &mut Probe<'_, L>, at: usize) -> Vec<(u32, Change)> {
    let (word, table) = (probe.token(at).text(probe.text()), probe.table());
    if probe.class(at) != Class::Operand
        || !probe.token(at).is_editable()
        || !spelling::is_word(word)
    {
        return Vec::new();
    }
    let is_alike = |kind: &&TokenKind| {
        table.token_literal(**kind).is_some_and(|it| spelling::may_be_alike(word, it))
    };
    let alike = table.lookup().keywords.iter().filter(is_alike).map(|&kind| Change::Respell(kind));
    alike.filter_map(|it| Some((change(probe, at, it)?, it))).collect()
}

/// What a token costs in a completion. The caller's "never" holds there too, and a reading is not
/// invented, since the repaired text might be read otherwise.
pub(super) fn in_completion<L: Language>(probe: &Probe<'_, L>, kind: TokenKind) -> Option<u32> {
    if probe.table().raw().is_layout(kind) {
        return Some(costs::LAYOUT_IN_COMPLETION);
    }
    let is_barred = probe.options().insert_costs.contains(&(kind, u8::MAX))
        || probe.table().token_info(kind).reading_of.is_some();
    insertion(probe, kind).or((!is_barred).then_some(costs::NEEDED_ANYWAY))
}

/// Whether line breaks can stand for tokens.
pub(super) fn has_lines<L: Language>(probe: &Probe<'_, L>) -> bool {
    let layout = &probe.table().raw().layout;
    layout.newline.is_some() || layout.automatic.is_some()
}

/// Where the line of a token might have been meant to start: with the next line, with an open block,
/// or one step further in.
fn margins<L: Language>(probe: &mut Probe<'_, L>, at: usize) -> Vec<Margin> {
    if probe.table().raw().layout.indent.is_none() || !probe.starts_line(at) {
        return Vec::new();
    }
    let mut later = at + 1..at + costs::NEXT_LINE_WITHIN;
    let next = later.find(|&it| !probe.reach(it) || probe.starts_line(it));
    let next = next.filter(|&it| probe.reach(it));
    let of = |at: usize| Margin::at(probe.text(), probe.token(at).start);
    let cursor = probe.cursor(at.min(probe.position()));
    let mut open: Vec<Margin> = probe.margins(cursor).take(costs::MOST_MARGINS).collect();
    open.push(open[0].deeper());
    let mut margins: Vec<Margin> = Vec::new();
    for margin in next.map(of).into_iter().chain(open) {
        margins.extend((margin != of(at) && !margins.contains(&margin)).then_some(margin));
    }
    // The smallest move comes first, and so wins a tie.
    margins.sort_by_key(|it| it.columns().abs_diff(of(at).columns()));
    margins
}

fn is_confusable(found: Class, meant: Class) -> bool {
    let is_punctuation = |class: Class| matches!(class, Class::Terminator | Class::Separator);
    (found.opens() && meant.opens())
        || (found.closes() && meant.closes())
        || (is_punctuation(found) && is_punctuation(meant))
}

fn overridden(costs: &[(TokenKind, u8)], kind: TokenKind) -> Option<u8> {
    costs.iter().find(|(it, _)| *it == kind).map(|&(_, cost)| cost)
}
