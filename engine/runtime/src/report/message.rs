//! The one line that says what is wrong.

use super::case::Case;
use super::context::add_context;
use super::describe::{self, visible};
use super::draft::Draft;
use super::expected::{cursor_before, rule_started_by};
use super::words::{describe_token, list};
use crate::language::{Change, Language, Terminal};
use crate::machine::Probe;
use crate::raw::{ProductionInfo, Symbol};
use crate::table::lookup::Class;
use crate::text::text_range;
use crate::{Diagnostic, DiagnosticKind, Related, Repair, Table, TextRange, TokenKind};

/// A message names no more of what is missing or expected than this.
const MOST_NAMED: usize = 4;

/// Completes a draft once the parser has taken the repaired path.
pub(crate) fn finish<L: Language>(probe: &mut Probe<'_, L>, draft: &mut Draft) {
    let (at, table) = (draft.index(probe.input()).min(probe.position()), probe.table());
    let Draft { diagnostic, run, case, unknown_macro, .. } = draft;
    let is_one_run = diagnostic.repair.edits.len() == 1;
    let Some(&first) = run.first() else { return };
    let added: Vec<TokenKind> = run.iter().copied().filter_map(Change::added).collect();
    add_context(probe, diagnostic, at, &added);
    let (place, found) = (within(diagnostic), &diagnostic.found);
    let message = match first {
        Change::Reindent(_) => return,
        Change::Join => format!("unexpected line break before {found}"),
        Change::Respell(kind) => {
            format!("misspelt keyword: expected {}, found {found}", case.display(table, kind))
        }
        Change::Replace(_) if is_bad_number(probe.token(at), probe.text()) => {
            format!("invalid number {found}")
        }
        Change::Delete if run.len() == 1 && probe.class(at).closes() => {
            format!("unmatched {found}")
        }
        _ if added.is_empty() => format!("unexpected {found}{place}"),
        _ => {
            let names = name_missing(probe, at, &added, *case);
            if is_one_run {
                diagnostic.repair.description =
                    describe::additions(&diagnostic.repair.description, &names, table, &added);
            }
            // "Expected expression in expression" and "expected `}`, found `}`" would puzzle the reader.
            let place = if diagnostic.rule.as_ref().is_some_and(|it| names.contains(it)) {
                ""
            } else {
                &place
            };
            let is_repeated = first.is_insertion() && names.contains(found);
            let counted = names.chunk_by(|a, b| a == b).map(|same| {
                match (same.len(), is_repeated && same[0] == *found) {
                    (1, false) => same[0].clone(),
                    (1, true) => format!("one more {found}"),
                    (count, false) => format!("{} {count} times", same[0]),
                    (count, true) => format!("{count} more {found}"),
                }
            });
            let expected = list(&counted.collect::<Vec<_>>(), "and");
            if is_repeated {
                format!("expected {expected}{place}")
            } else {
                format!("expected {expected}{place}, found {found}")
            }
        }
    };
    diagnostic.message += &message;
    if let Some(doubt) = unknown_macro.take().filter(|_| diagnostic.kind == DiagnosticKind::Syntax)
    {
        diagnostic.message += &format!("; {doubt}");
        diagnostic.kind = DiagnosticKind::UnknownMacro;
    }
}

/// The error at the current position, with no repair.
pub(crate) fn unrepaired<L: Language>(probe: &mut Probe<'_, L>) -> Diagnostic {
    let (at, token) = (probe.position(), probe.token(probe.position()));
    let (range, found) = (text_range(token.range()), describe_token(probe, &token));
    let mut diagnostic = Diagnostic { range, found, ..Diagnostic::default() };
    add_context(probe, &mut diagnostic, at, &[]);
    let (place, found) = (within(&diagnostic), &diagnostic.found);
    diagnostic.message = match diagnostic.expected.len() {
        _ if token.is(Terminal::UNTERMINATED) => {
            format!("unterminated {}", probe.table().token_display(token.kind))
        }
        _ if probe.start_line(probe.cursor(at), None).is_none() && token.kind != TokenKind::END => {
            format!("unexpected line break or indentation{place}, before {found}")
        }
        1..=MOST_NAMED => {
            format!("expected {}{place}, found {found}", list(&diagnostic.expected, "or"))
        }
        _ => format!("unexpected {found}{place}"),
    };
    diagnostic
}

/// Says of new errors that they may only come from the choice at this offset, which a limit forced.
pub(crate) fn blame_limit_of_forks(errors: &mut [Diagnostic], choice: u32) {
    let message = "not every reading was followed from here".to_owned();
    let related = Related { range: TextRange::empty(choice.into()), message };
    blame(errors, "is too ambiguous for the limit on forks", &related);
}

/// The same for a token that a limit has kept from being read in full.
pub(crate) fn blame_limit(errors: &mut [Diagnostic], token: TextRange, limit: &str) {
    let related = Related { range: token, message: "this was not read in full".to_owned() };
    blame(errors, &format!("is past {limit}"), &related);
}

fn blame(errors: &mut [Diagnostic], cause: &str, related: &Related) {
    for error in errors.iter_mut().filter(|it| !it.kind.skips_range()) {
        (error.kind, error.repair) = (DiagnosticKind::Limit, Repair::default());
        error.alternatives.clear();
    }
    for error in errors {
        error.message += &format!("; the text may be valid, but it {cause}");
        error.related = Some(related.clone());
    }
}

fn is_bad_number(token: Terminal, text: &str) -> bool {
    token.kind == TokenKind::UNKNOWN && token.text(text).starts_with(|it: char| it.is_ascii_digit())
}

/// Invented operands are named by what they stand for: "expression and `)`".
fn name_missing<L: Language>(
    probe: &mut Probe<'_, L>,
    at: usize,
    added: &[TokenKind],
    case: Case,
) -> Vec<String> {
    let (mut cursor, table) = (cursor_before(probe, at), probe.table());
    let shown = visible(probe, added.to_vec());
    // Before `.a = 1` it is a name that is lost, and no whole statement.
    let heads_line = added.len() == 1
        && probe.reach(at + 1)
        && probe.token(at).is(Terminal::INSERTED)
        && probe.starts_line(at + 1)
        && matches!(probe.class(at + 1), Class::Mark | Class::Opener);
    let mut names: Vec<String> = Vec::new();
    for &kind in added {
        if names.len() == MOST_NAMED && shown.len() > MOST_NAMED {
            names.push(format!("{} more", shown.len() - MOST_NAMED));
            break;
        }
        let (_, met) = probe.meet(cursor, kind);
        cursor = probe.invent(cursor, kind).unwrap_or(cursor);
        let is_operand = table.token_literal(kind).is_none();
        let rule = rule_started_by(table, kind, met.state).filter(|_| is_operand && !heads_line);
        // Any of several keywords would do, so the one that is written only stands in for them.
        let rule = rule.or_else(|| choice_of_keywords(table, kind));
        let name = rule.map_or_else(|| case.display(table, kind), str::to_owned);
        names.extend(shown.contains(&kind).then_some(name));
    }
    names
}

/// The name of the rule that is a choice among three keywords or more, this one among them.
fn choice_of_keywords(table: &Table, keyword: TokenKind) -> Option<&str> {
    let data = table.raw();
    let is_keyword = |it: &&ProductionInfo| matches!(it.symbols[..], [Symbol::Token(kind)] if table.lookup().class(kind) == Class::Keyword);
    let all = || data.productions.iter().filter(is_keyword);
    let mut own = all().filter(|it| it.symbols[0] == Symbol::Token(keyword));
    own.find_map(|own| {
        data.display_of(own.rule).filter(|_| all().filter(|it| it.rule == own.rule).count() > 2)
    })
}

fn within(diagnostic: &Diagnostic) -> String {
    diagnostic.rule.as_ref().map_or(String::new(), |rule| format!(" in {rule}"))
}
