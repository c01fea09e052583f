//! The coarse costs that order the search, from the options, the grammar and the language. They
//! decide what is proposed and whether a text is valid. To the ranking they are one feature.

use super::{limits, spelling};
use crate::TokenKind;
use crate::language::{Change, Language, Terminal, spacing};
use crate::machine::Probe;
use crate::table::lookup::Class;

/// A usual edit costs about 10, and none costs less than this. It is also the cost of what is more
/// of the same, and of a slip that a rule knows.
pub(super) const LEAST_EDIT: u32 = 4;
/// One mark for its like, a moved line, or a slip that a rule only suspects.
pub(super) const USUAL_EDIT: u32 = 9;
/// What is seldom right, and would make sense of too much.
pub(super) const RARE_EDIT: u32 = 15;
/// A repair may rest on readings up to this cost. Dearer ones could lose to an edit next time.
pub(super) const SURE_READING: u32 = 7;
/// A dearer change may be far-fetched.
const DEAREST_USUAL: u32 = 12;

/// What is forgotten most is what carries least meaning.
fn usual_insertion(class: Class) -> u32 {
    match class {
        Class::Terminator | Class::Closer | Class::BlockCloser => 8,
        Class::Separator | Class::BlockOpener => 9,
        Class::Opener => 10,
        Class::Operand => 11,
        Class::Mark | Class::Keyword | Class::Outdent => 14,
    }
}

/// Words are seldom typed by accident.
fn usual_deletion(class: Class) -> u32 {
    match class {
        Class::Terminator | Class::Separator | Class::Closer | Class::BlockCloser => 9,
        Class::Opener | Class::BlockOpener => 10,
        Class::Mark => 11,
        Class::Operand | Class::Keyword | Class::Outdent => RARE_EDIT,
    }
}

/// Starting so many tokens and whole statements before the error. The nearer place wins a tie, but
/// both terms are capped, since a slip may show only much later.
pub(super) fn backing_up(distance: usize, statements: usize) -> u32 {
    (distance.div_ceil(6).min(3) + statements.min(2)) as u32
}

/// The parse stops again `distance` tokens after the error: about the cost of another repair, and
/// more if it is so soon that the first has hardly helped.
pub(super) fn relapse(distance: usize) -> u32 {
    RARE_EDIT + 120 / (10 + distance as u32)
}

/// The cost of inserting a token anywhere, or `None` for never.
pub(super) fn insertion<L: Language>(probe: &Probe<'_, L>, kind: TokenKind) -> Option<u32> {
    let info = probe.table().token_info(kind);
    let (data, traits) = (probe.table().raw(), probe.table().lookup().rules.traits(kind));
    let is_line_break = data.layout.newline == Some(kind);
    let is_unwritten = traits.is_layout || traits.is_verbatim;
    match overridden(&probe.options().insert_costs, kind).or(info.insert_cost) {
        Some(u8::MAX) => None,
        None if is_line_break => Some(RARE_EDIT),
        _ if is_unwritten && !is_line_break => None,
        Some(cost) => Some(cost.into()),
        None if info.is_trivia || kind <= TokenKind::UNKNOWN => None,
        None => Some(usual_insertion(probe.class_of(kind))),
    }
}

fn deletion<L: Language>(probe: &Probe<'_, L>, at: usize) -> Option<u32> {
    let token = Some(probe.token(at)).filter(|it| it.is_editable() && !it.is_implied())?;
    let set = overridden(&probe.options().delete_costs, token.kind);
    match set.or(probe.table().token_info(token.kind).delete_cost) {
        Some(u8::MAX) => None,
        Some(cost) => Some(cost.into()),
        None if is_doubled(probe, at) => Some(usual_deletion(probe.class(at)).min(USUAL_EDIT)),
        None if token.kind == TokenKind::UNKNOWN && !has_word(probe, at) => Some(USUAL_EDIT),
        None => Some(usual_deletion(probe.class(at))),
    }
}

fn overridden(costs: &[(TokenKind, u8)], kind: TokenKind) -> Option<u8> {
    costs.iter().find(|(it, _)| *it == kind).map(|&(_, cost)| cost)
}

/// Whether the token repeats the one before.
pub(super) fn is_doubled<L: Language>(probe: &Probe<'_, L>, at: usize) -> bool {
    probe.token(at).text(probe.text()) == probe.token(at - 1).text(probe.text())
}

pub(super) fn has_word<L: Language>(probe: &Probe<'_, L>, at: usize) -> bool {
    probe.token(at).text(probe.text()).contains(char::is_alphanumeric)
}

pub(super) fn is_punctuation<L: Language>(probe: &Probe<'_, L>, kind: TokenKind) -> bool {
    match probe.class_of(kind) {
        Class::Mark => matches!(probe.table().token_literal(kind), Some("." | ":" | "=")),
        class => !matches!(class, Class::Keyword | Class::Outdent | Class::Operand),
    }
}

/// Whether line breaks can stand for tokens.
pub(super) fn has_lines<L: Language>(probe: &Probe<'_, L>) -> bool {
    let layout = &probe.table().raw().layout;
    layout.newline.is_some() || layout.automatic.is_some() || probe.table().lookup().lexes_breaks
}

/// Edits at one offset must keep their order, so a new one goes after the earlier ones. It cannot do
/// so if those may have been given a line of their own.
fn can_insert_before<L: Language>(probe: &Probe<'_, L>, at: usize) -> bool {
    let (before, token) = (probe.token(at - 1), probe.token(at));
    let is_line = || {
        probe.starts_line(at)
            && (probe.class(at - 1).opens()
                || probe.class(at - 1) == Class::Mark
                || spacing::vacant_line(probe.text(), before.end, token.start).is_some())
    };
    !(token.is(Terminal::INSERTED | Terminal::DELETED)
        || before.is(Terminal::INSERTED) && is_line())
}

/// What closing open constructs before a token costs, short of the tokens that it takes.
pub(super) fn completing<L: Language>(probe: &Probe<'_, L>, at: usize) -> Option<u32> {
    match probe.class(at) {
        _ if !can_insert_before(probe, at) => None,
        _ if probe.starts_line(at) => Some(6),
        Class::Terminator | Class::BlockOpener | Class::BlockCloser => Some(13),
        _ => None,
    }
}

/// What a token adds to a completion, which is one slip. The caller's "never" holds there too, and
/// a reading is not invented, since the repaired text might be read otherwise.
pub(super) fn in_completion<L: Language>(probe: &Probe<'_, L>, kind: TokenKind) -> Option<u32> {
    if probe.table().raw().is_layout(kind) {
        return Some(1);
    }
    let is_barred = probe.options().insert_costs.contains(&(kind, u8::MAX))
        || probe.table().token_info(kind).reading_of.is_some();
    Some(insertion(probe, kind).or((!is_barred).then_some(RARE_EDIT))? / 4)
}

/// The cost of one change at one place, or `None` if it may not be made.
pub(super) fn change<L: Language>(
    probe: &mut Probe<'_, L>,
    at: usize,
    change: Change,
) -> Option<u32> {
    let usual = unadjusted(probe, at, change)?;
    Some(probe.cost(at, change, usual).max(LEAST_EDIT))
}

/// What the grammar or the options, and what the language, have added to the cost of a change.
pub(super) fn adjustments<L: Language>(
    probe: &mut Probe<'_, L>,
    at: usize,
    change: Change,
) -> [i32; 2] {
    let Some(usual) = unadjusted(probe, at, change) else { return [0, 0] };
    let added = change.added().filter(|_| change.adds_token()).and_then(|kind| {
        Some(insertion(probe, kind)? as i32 - usual_insertion(probe.class_of(kind)) as i32)
    });
    [added.unwrap_or(0), probe.cost(at, change, usual) as i32 - usual as i32]
}

fn unadjusted<L: Language>(probe: &Probe<'_, L>, at: usize, change: Change) -> Option<u32> {
    let (token, table) = (probe.token(at), probe.table());
    let is_line_break = change.added().is_some_and(|it| table.raw().layout.newline == Some(it));
    match change {
        Change::Insert(_) if !can_insert_before(probe, at) => None,
        Change::Insert(_) if is_line_break && probe.starts_line(at) && !probe.is_continued(at) => {
            None
        }
        // It would stand on a line of its own.
        Change::Insert(kind)
            if probe.follows_lexed_break(at)
                && token.kind != TokenKind::END
                && matches!(
                    probe.class_of(kind),
                    Class::Operand
                        | Class::Mark
                        | Class::Opener
                        | Class::Separator
                        | Class::Terminator
                ) =>
        {
            None
        }
        // A terminator at the end of a line is the commonest thing to forget.
        Change::Insert(kind) if probe.class_of(kind) == Class::Terminator => {
            let relief = if probe.starts_line(at) { LEAST_EDIT } else { 0 };
            Some(insertion(probe, kind)?.saturating_sub(relief))
        }
        Change::Prepend(kind) | Change::Insert(kind) => insertion(probe, kind),
        Change::Reindent(_) => Some(USUAL_EDIT),
        Change::Join => {
            let before = probe.token(at - 1);
            // A comment would swallow what is joined to it.
            let is_blank =
                probe.text()[before.end as usize..token.start as usize].trim().is_empty();
            // Few statements start with an operator.
            let cost = if probe.class(at) == Class::Mark { USUAL_EDIT - 1 } else { DEAREST_USUAL };
            (is_blank && !before.is(Terminal::REPAIRED)).then_some(cost)
        }
        Change::Delete => deletion(probe, at),
        Change::Replace(kind) if kind == token.kind || is_line_break => None,
        Change::Replace(kind) => {
            // One wrong key is likelier than a lost token and a stray one, and less than either.
            let cost = ((insertion(probe, kind)? + deletion(probe, at)?) * 7).div_ceil(10);
            let is_like = is_confusable(probe.class(at), probe.class_of(kind));
            Some(if is_like { cost.min(USUAL_EDIT) } else { cost })
        }
        Change::Respell(kind) => {
            let (word, keyword) = (token.text(probe.text()), table.token_literal(kind)?);
            match table.raw().lexing.caseless.contains(&kind) {
                true => spelling::cost(&word.to_ascii_lowercase(), &keyword.to_ascii_lowercase()),
                false => spelling::cost(word, keyword),
            }
        }
    }
}

fn is_confusable(found: Class, meant: Class) -> bool {
    let is_punctuation = |class: Class| matches!(class, Class::Terminator | Class::Separator);
    (found.opens() && meant.opens())
        || (found.closes() && meant.closes())
        || (is_punctuation(found) && is_punctuation(meant))
}

/// Whether a change invents an operator or a keyword, or puts one token for an unlike one, with
/// nothing known in its favour. There are hundreds of such changes at each place.
pub(super) fn is_far_fetched<L: Language>(probe: &Probe<'_, L>, change: Change, cost: u32) -> bool {
    cost > DEAREST_USUAL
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

/// The changes that are worth trying at a place, the cheapest first.
pub(super) fn changes_at<L: Language>(
    probe: &mut Probe<'_, L>,
    at: usize,
    insertable: &[TokenKind],
) -> Vec<(u32, Change)> {
    // Pricing what would only be dropped as far-fetched takes longer than trying the rest.
    let is_far = at.abs_diff(probe.position()) > limits::BESIDE;
    let is_rare = |kind: TokenKind| {
        probe.class_of(kind) == Class::Mark
            && !is_punctuation(probe, kind)
            && insertion(probe, kind) > Some(DEAREST_USUAL)
    };
    let insertable: Vec<TokenKind> =
        insertable.iter().copied().filter(|&it| !(is_far && is_rare(it))).collect();
    let mut all: Vec<Change> = insertable.iter().map(|&kind| Change::Insert(kind)).collect();
    if probe.token(at).is_editable() {
        if has_lines(probe) && probe.starts_line(at) && probe.token(at - 1).kind != TokenKind::END {
            let may_lead = |kind: &&TokenKind| {
                !matches!(probe.class_of(**kind), Class::Terminator | Class::Separator)
            };
            all.extend(insertable.iter().filter(may_lead).map(|&kind| Change::Prepend(kind)));
            all.push(Change::Join);
        }
        all.push(Change::Delete);
        if !(is_far && probe.class(at) == Class::Operand) {
            all.extend(insertable.iter().map(|&kind| Change::Replace(kind)));
        }
    }
    let mut changes = respellings(probe, at);
    changes.extend(all.into_iter().filter_map(|it| Some((change(probe, at, it)?, it))));
    if is_far {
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
