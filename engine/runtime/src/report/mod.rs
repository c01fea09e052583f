//! Turning a fix into a diagnostic.

mod context;
mod edits;
mod expected;
mod order;

pub use expected::Expected;
pub(crate) use order::{END_OF_INPUT, arrange};

use crate::language::{Change, Language};
use crate::machine::{Engine, Terminal};
use crate::recovery::Fix;
use crate::text::{quote, text_range};
use crate::{Diagnostic, Repair, TokenKind};

const MOST_ALTERNATIVES: usize = 3;
/// A message names no more of what is missing or expected than this.
const MOST_NAMED: usize = 4;
/// A longer token is named by its kind.
const LONGEST_QUOTED: usize = 32;

/// The part of a diagnostic that is made before its fix changes the window.
pub(crate) struct Draft {
    diagnostic: Diagnostic,
    at: usize,
    /// The first changes, as far as they follow each other directly.
    run: Vec<Change>,
    ends_text: bool,
}

impl<L: Language> Engine<'_, L> {
    /// One for each slip. A search that had to edit two lines has found two.
    pub(crate) fn drafts(&self, best: &Fix, runners_up: &[Fix]) -> Vec<Draft> {
        // An insertion belongs to the line of the token before it.
        let owner =
            |&(at, change): &(usize, Change)| at - usize::from(matches!(change, Change::Insert(_)));
        let is_same_slip = |a: &(usize, Change), b: &(usize, Change)| {
            let is_pair = matches!(
                (a.1, b.1),
                (Change::Replace(_), Change::Replace(_)) | (Change::Delete, Change::Delete)
            );
            best.cost == 0 || is_pair || !(owner(a) + 1..=owner(b)).any(|at| self.starts_line(at))
        };
        let mut added = 0;
        let draft = |changes: &[(usize, Change)]| {
            let slip = Fix { changes: changes.to_vec(), ..Fix::default() };
            let mut draft = self
                .draft(&slip, if changes.len() == best.changes.len() { runners_up } else { &[] });
            draft.at += added;
            added += slip.added();
            draft
        };
        best.changes.chunk_by(is_same_slip).map(draft).collect()
    }

    fn draft(&self, best: &Fix, runners_up: &[Fix]) -> Draft {
        let run = edits::runs(&best.changes).next().unwrap_or_default();
        let at = run[0].0;
        let repair = self.repair_of(&best.changes);
        let mut alternatives: Vec<Repair> = Vec::new();
        for fix in runners_up.iter().filter(|fix| !fix.changes.is_empty()) {
            let mut other = self.repair_of(&fix.changes);
            // The same words must not stand for two repairs in an editor's menu.
            if other != repair
                && std::iter::once(&repair)
                    .chain(&alternatives)
                    .any(|it| it.description == other.description)
            {
                let (at, change) = fix.changes[0];
                let next = at + usize::from(!matches!(change, Change::Insert(_)));
                other.description += &format!(" before {}", self.describe_token(&self.token(next)));
            }
            if alternatives.len() < MOST_ALTERNATIVES
                && !std::iter::once(&repair).chain(&alternatives).any(|it| it.edits == other.edits)
            {
                alternatives.push(other);
            }
        }
        let (range, found) = (repair.edits[0].range, self.describe_token(&self.token(at)));
        Draft {
            diagnostic: Diagnostic { range, found, repair, alternatives, ..Diagnostic::default() },
            at,
            run: run.iter().map(|&(_, change)| change).collect(),
            ends_text: self.token(self.position()).kind == TokenKind::END,
        }
    }

    /// Finishes the diagnostic once the parser has taken the repaired path.
    pub(crate) fn report(&mut self, draft: Draft) {
        let Draft { mut diagnostic, at, run, ends_text } = draft;
        let added: Vec<TokenKind> = run.iter().copied().filter_map(Change::added).collect();
        let at = at.min(self.position());
        self.add_context(&mut diagnostic, at, &added);
        let (place, found) = (within(&diagnostic), &diagnostic.found);
        diagnostic.message = match run[0] {
            Change::Respell(kind) => format!(
                "misspelt keyword: expected {}, found {found}",
                self.table.token_display(kind)
            ),
            Change::Replace(_)
                if self.token(at).kind == TokenKind::UNKNOWN
                    && self
                        .token(at)
                        .text(self.text)
                        .starts_with(|it: char| it.is_ascii_digit()) =>
            {
                format!("invalid number {found}")
            }
            Change::Delete if run.len() == 1 && self.class(at).closes() => {
                format!("unmatched {found}")
            }
            Change::Insert(kind) if added.len() == 1 && self.table.token_display(kind) == found => {
                format!("expected one more {found}{place}")
            }
            _ if added.is_empty() => format!("unexpected {found}{place}"),
            _ => format!("expected {}{place}, found {found}", self.name_missing(at, &added)),
        };
        let input = &mut self.state.run.input;
        let swallowed = input.swallowed_from.filter(|_| ends_text);
        let cause = input
            .diagnostics
            .iter_mut()
            .rev()
            .find(|it| Some(it.range.start().into()) == swallowed);
        match cause {
            Some(cause) => {
                cause.repair.edits.append(&mut diagnostic.repair.edits);
                cause.repair.edits.sort_by_key(|edit| edit.range.start());
                cause.repair.description += &format!(", and {}", diagnostic.repair.description);
            }
            None => input.diagnostics.push(diagnostic),
        }
    }

    pub(crate) fn report_without_repair(&mut self) {
        let (at, token) = (self.position(), self.token(self.position()));
        let (range, found) =
            (text_range(token.start as usize..token.end as usize), self.describe_token(&token));
        let mut diagnostic = Diagnostic { range, found, ..Diagnostic::default() };
        self.add_context(&mut diagnostic, at, &[]);
        let (place, found) = (within(&diagnostic), &diagnostic.found);
        diagnostic.message = match diagnostic.expected.len() {
            _ if token.is(Terminal::UNTERMINATED) => {
                format!("unterminated {}", self.table.token_display(token.kind))
            }
            1..=MOST_NAMED => {
                format!("expected {}{place}, found {found}", list(&diagnostic.expected, "or"))
            }
            _ => format!("unexpected {found}{place}"),
        };
        self.state.run.input.diagnostics.push(diagnostic);
    }

    fn add_context(&mut self, diagnostic: &mut Diagnostic, at: usize, added: &[TokenKind]) {
        let (config, next) = (self.config_at(at), added.first().copied());
        let followers = self.followers(config, at);
        let top = match next {
            Some(kind) => self.try_invented(config, at, kind).met,
            None => config.top,
        };
        let top = self.state.stacks[top];
        diagnostic.expected = self.summarise(&followers, next);
        diagnostic.expected_tokens = followers.iter().map(|follower| follower.0).collect();
        diagnostic.rule = self.rule_in_progress(config, at, next).map(str::to_owned);
        diagnostic.stack = self.labelled_stack(top);
        diagnostic.items = self.active_items(top.state, next);
        let closer = added.iter().find(|kind| self.lookup.classes[kind.0 as usize].closes());
        diagnostic.related = closer.and_then(|&closer| self.opening_bracket(top, closer));
    }

    /// Invented operands are named by what they stand for: "expression and `)`".
    fn name_missing(&mut self, at: usize, added: &[TokenKind]) -> String {
        let mut config = self.config_at(at);
        let mut names: Vec<String> = Vec::new();
        for (count, &kind) in added.iter().enumerate() {
            if count == MOST_NAMED {
                names.push(format!("{} more", added.len() - count));
                break;
            }
            let step = self.try_invented(config, at, kind);
            config = step.next.unwrap_or(config);
            let is_operand = self.table.token_literal(kind).is_none();
            let rule = self
                .rule_started_by(kind, self.state.stacks[step.met].state)
                .filter(|_| is_operand);
            names.push(rule.unwrap_or(self.table.token_display(kind)).to_owned());
        }
        list(&names, "and")
    }

    pub(crate) fn describe_token(&self, token: &Terminal) -> String {
        let text = token.text(self.text);
        match token.kind {
            _ if token.is(Terminal::BORROWED) => "end of branch".to_owned(),
            TokenKind::END if self.state.run.is_island => "end of line".to_owned(),
            TokenKind::UNKNOWN => quote(text),
            kind if text.is_empty()
                || text.len() > LONGEST_QUOTED
                || text.contains(['\n', '\r']) =>
            {
                self.table.token_display(kind).to_owned()
            }
            _ => quote(text),
        }
    }
}

fn within(diagnostic: &Diagnostic) -> String {
    diagnostic.rule.as_ref().map_or(String::new(), |rule| format!(" in {rule}"))
}

fn list(names: &[String], conjunction: &str) -> String {
    match names {
        [most @ .., last] if !most.is_empty() => {
            format!("{} {conjunction} {last}", most.join(", "))
        }
        _ => names.concat(),
    }
}
