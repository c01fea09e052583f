//! Saying what a repair does.

use super::case::Case;
use super::lines;
use super::words::{describe_token, list};
use crate::language::{Change, Language};
use crate::machine::Probe;
use crate::table::lookup::Class;
use crate::text::quote;
use crate::{Table, TokenKind};

/// Longer lists of tokens are cut short in a description.
const MOST_NAMED: usize = 6;

pub(super) fn changes<L: Language>(
    probe: &Probe<'_, L>,
    changes: &[(usize, Change)],
    case: Case,
) -> String {
    if let Some(&(at, Change::Reindent(margin))) = changes.first() {
        return lines::describe(probe, at, margin, changes.len());
    }
    let steps: Vec<String> =
        Change::runs(changes).take(MOST_NAMED).map(|run| describe_run(probe, run, case)).collect();
    let verb = |step: &str| step.split_once(' ').map(|it| it.0.to_owned());
    match &steps[..] {
        [first, _, ..] if steps.iter().all(|it| it == first) => {
            format!("{first} in {} places", Change::runs(changes).count())
        }
        // A step may be a list itself.
        _ if steps.iter().any(|step| step.contains(" and ")) => steps.join(", then "),
        [first, second] if verb(first) == verb(second) => {
            format!("{first} and {}", second.split_once(' ').unwrap_or_default().1)
        }
        _ => list(&steps, "and"),
    }
}

fn describe_run<L: Language>(probe: &Probe<'_, L>, run: &[(usize, Change)], case: Case) -> String {
    if let [(_, Change::Join)] = run {
        return "join the lines".to_owned();
    }
    let kinds = visible(probe, run.iter().filter_map(|&(_, change)| change.added()).collect());
    let removed: Vec<usize> = run.iter().filter(|it| !it.1.is_insertion()).map(|it| it.0).collect();
    let is_stand_in = |&kind: &TokenKind| {
        probe.class_of(kind) == Class::Operand && probe.table().token_literal(kind).is_none()
    };
    let has_stand_in = kinds.len() <= MOST_NAMED && kinds.iter().any(is_stand_in);
    let new = match kinds[..] {
        _ if has_stand_in => {
            let names: Vec<String> =
                kinds.iter().map(|&kind| case.display(probe.table(), kind)).collect();
            with_articles(&names)
        }
        [kind] => case.display(probe.table(), kind),
        // An invented operand's spelling would read as one of the text's own names.
        _ if kinds.len() <= MOST_NAMED
            && kinds.iter().any(|&kind| probe.table().token_literal(kind).is_none()) =>
        {
            let names: Vec<String> =
                kinds.iter().map(|&kind| probe.table().token_display(kind).to_owned()).collect();
            list(&names, "and")
        }
        _ => {
            let samples =
                kinds.iter().take(MOST_NAMED).map(|&kind| case.sample(probe.table(), kind));
            let more = if kinds.len() > MOST_NAMED {
                format!(" and {} more", kinds.len() - MOST_NAMED)
            } else {
                String::new()
            };
            format!("`{}`{more}", samples.collect::<Vec<String>>().join(" "))
        }
    };
    let old = match removed[..] {
        [] if has_stand_in => return format!("add {new}"),
        [] => return format!("insert {new}"),
        [only] => describe_token(probe, &probe.token(only)),
        [first, .., last]
            if removed.len() <= MOST_NAMED
                && !(first + 1..=last).any(|at| probe.starts_line(at)) =>
        {
            quote(&probe.text()[probe.token(first).start as usize..probe.token(last).end as usize])
        }
        _ if removed.len() <= MOST_NAMED => list(
            &removed.iter().map(|&at| describe_token(probe, &probe.token(at))).collect::<Vec<_>>(),
            "and",
        ),
        _ => format!("{} tokens", removed.len()),
    };
    if kinds.is_empty() { format!("remove {old}") } else { format!("replace {old} with {new}") }
}

/// Words a description again by the `names` of what it adds, if it invents an operand. Such a token
/// only stands in for what the author has to write.
pub(super) fn additions(
    description: &str,
    names: &[String],
    table: &Table,
    added: &[TokenKind],
) -> String {
    let is_operand = |kind: &TokenKind| table.lookup().class(*kind) == Class::Operand;
    if !added.iter().any(is_operand) || names.iter().all(|it| it.starts_with('`')) {
        return description.to_owned();
    }
    let names = with_articles(names);
    match description.strip_prefix("replace ").and_then(|it| it.rsplit_once(" with ")) {
        Some((old, _)) => format!("replace {old} with {names}"),
        None => format!("add {names}"),
    }
}

fn with_articles(names: &[String]) -> String {
    let with_article = |name: &String| match name.chars().next() {
        // A plural, as "arguments" is and "alias", "class" and "radius" are not.
        _ if name.strip_suffix('s').is_some_and(|it| !it.ends_with(['a', 'i', 's', 'u'])) => {
            name.clone()
        }
        Some('a' | 'e' | 'i' | 'o' | 'u') => format!("an {name}"),
        Some('a'..='z') => format!("a {name}"),
        _ => name.clone(),
    };
    list(&names.iter().map(with_article).collect::<Vec<String>>(), "and")
}

/// Layout tokens go without saying beside others.
pub(super) fn visible<L: Language>(
    probe: &Probe<'_, L>,
    mut kinds: Vec<TokenKind>,
) -> Vec<TokenKind> {
    let is_layout = |&kind: &TokenKind| {
        let table = probe.table();
        table.raw().is_layout(kind)
            || table.lookup().lexes_breaks && table.token_info(kind).is_line_break()
    };
    if !kinds.iter().all(is_layout) {
        kinds.retain(|kind| !is_layout(kind));
    }
    kinds
}
