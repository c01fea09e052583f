//! Every number that recovery weighs repairs by. A usual edit costs about 10.

use super::spelling;
use crate::TokenKind;
use crate::language::{Change, Language};
use crate::machine::{Engine, Terminal};
use crate::table::lookup::Class;

/// No edit is cheaper, so a reading below this never has to compete with one.
pub(super) const LEAST_EDIT: u32 = 4;
/// A terminator at the end of a line is the commonest thing to forget, and seldom one too many.
const TERMINATOR_AT_LINE_END: u32 = 4;
/// Brackets of blocks mostly stand at the ends of lines.
const ON_BLOCK_BRACKET_IN_LINE: u32 = 2;
/// A line seldom ends where an operator or an opening parenthesis belongs.
const ON_MARK_AT_LINE_END: u32 = 3;
/// One bracket for another on the same side, or one kind of punctuation for its neighbour.
const CONFUSION: u32 = 9;
/// Any other replacement costs this share of its two halves, in percent.
const REPLACE_SHARE: u32 = 70;
/// Junk comes in runs, so each further token that is deleted costs less.
pub(super) const DELETE_MORE: u32 = 8;
/// A keyword with one typo, a short one with one typo, and one with two.
pub(super) const RESPELL: [u32; 3] = [5, 7, 11];
/// Closing what a half-typed line left open. Each token adds a share of its own cost.
const COMPLETE_LINE: u32 = 6;
const COMPLETE_IN_LINE: u32 = 13;
pub(super) const COMPLETE_SHARE: u32 = 4;
/// However much is open at the end of the text, closing it is one slip.
pub(super) const COMPLETE_AT_MOST: u32 = 22;
/// A repair may rest on readings up to this cost. Dearer ones could lose to an edit next time.
pub(super) const SURE_READING: u32 = 7;
/// A bracket that layout alone places, far from the error.
pub(super) const FAR_BRACKET: u32 = 2;
/// Runners-up within this margin are offered as alternatives.
pub(super) const RUNNER_UP: u32 = 3;
/// How much dearer than a candidate the search still looks, if that one stops again, and if the
/// layout near the error does not fit it.
pub(super) const RELAPSE_SLACK: u32 = 18;
pub(super) const MISFIT_SLACK: u32 = 6;
/// Closing a string before a token that seldom follows one.
pub(super) const ODD_STRING_END: u32 = 6;

/// Starting so many tokens and whole statements before the error. The nearer place wins a tie.
pub(super) fn backing_up(distance: usize, statements: usize) -> u32 {
    (distance.div_ceil(6).min(3) + statements.min(2)) as u32
}

/// The parse stops again `distance` tokens after the error: about the cost of another repair, and
/// more if it is so soon that the first has hardly helped.
pub(super) fn relapse(distance: usize) -> u32 {
    16 + 160 / (10 + distance as u32)
}

/// The same on a later line, where it may well be a slip of its own.
pub(super) fn later_relapse(distance: usize) -> u32 {
    15 + 60 / (10 + distance as u32)
}

/// Misfits of layout beyond those of the best candidate, which has `least` in `lines` lines. Code
/// that is badly indented anyway says little.
pub(super) fn misfit(extra: u32, least: u32, lines: u32) -> u32 {
    let weight = if least <= 1 + lines / 8 {
        3
    } else if least <= 2 + lines / 3 {
        2
    } else {
        1
    };
    weight * extra.min(6) + extra.saturating_sub(6).min(8) / 2
}

fn usual_insertion(class: Class) -> u32 {
    match class {
        Class::Terminator | Class::Closer | Class::BlockCloser => 8,
        Class::Separator | Class::BlockOpener => 9,
        Class::Opener => 10,
        Class::Operand => 11,
        Class::Mark => 13,
        Class::Keyword | Class::Outdent => 14,
    }
}

fn usual_deletion(class: Class) -> u32 {
    match class {
        Class::Terminator | Class::Separator | Class::Closer | Class::BlockCloser => 9,
        Class::Opener | Class::BlockOpener => 10,
        Class::Mark => 11,
        Class::Operand => 14,
        Class::Keyword | Class::Outdent => 15,
    }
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

impl<L: Language> Engine<'_, L> {
    /// The cost of inserting a token anywhere, or `None` for never.
    pub(super) fn insertion_cost(&self, kind: TokenKind) -> Option<u32> {
        let info = self.table.token_info(kind);
        match overridden(&self.options.insert_costs, kind).or(info.insert_cost) {
            Some(u8::MAX) => None,
            Some(cost) => Some(cost.into()),
            None if info.is_trivia || kind <= TokenKind::UNKNOWN => None,
            None => Some(usual_insertion(self.lookup.classes[kind.0 as usize])),
        }
    }

    fn deletion_cost(&self, at: usize) -> Option<u32> {
        let token = self.token(at);
        if !self.is_editable(at) {
            return None;
        }
        let set = overridden(&self.options.delete_costs, token.kind);
        match set.or(self.table.token_info(token.kind).delete_cost) {
            Some(u8::MAX) => None,
            Some(cost) => Some(cost.into()),
            None if token.kind == TokenKind::UNKNOWN => Some(LEAST_EDIT),
            None => Some(usual_deletion(self.class(at))),
        }
    }

    pub(super) fn is_editable(&self, at: usize) -> bool {
        let token = self.token(at);
        token.kind != TokenKind::END
            && !token.is(Terminal::SETTLED | Terminal::UNTERMINATED | Terminal::BORROWED)
    }

    /// Edits at one offset must keep their order, so a new one goes after the earlier ones.
    pub(super) fn can_insert_before(&self, at: usize) -> bool {
        !self.token(at).is(Terminal::INSERTED | Terminal::DELETED)
    }

    /// What closing open constructs before a token costs, short of the tokens that it takes.
    pub(super) fn completing_cost(&self, at: usize) -> Option<u32> {
        match self.class(at) {
            _ if !self.can_insert_before(at) => None,
            _ if self.starts_line(at) => Some(COMPLETE_LINE),
            Class::Terminator | Class::BlockOpener | Class::BlockCloser => Some(COMPLETE_IN_LINE),
            _ => None,
        }
    }

    /// The cost of one change at one place, or `None` if it may not be made.
    pub(super) fn change_cost(&mut self, at: usize, change: Change) -> Option<u32> {
        let lookup = self.lookup;
        let class_of = |kind: TokenKind| lookup.classes[kind.0 as usize];
        let usual = match change {
            Change::Insert(_) if !self.can_insert_before(at) => return None,
            Change::Insert(kind) => {
                let cost = self.insertion_cost(kind)?;
                match (class_of(kind), self.starts_line(at)) {
                    (Class::Terminator, true) => cost.saturating_sub(TERMINATOR_AT_LINE_END),
                    (Class::Mark | Class::Opener, true) => cost + ON_MARK_AT_LINE_END,
                    (class, false) if class.is_block_bracket() => cost + ON_BLOCK_BRACKET_IN_LINE,
                    _ => cost,
                }
            }
            Change::Delete => {
                let cost = self.deletion_cost(at)?;
                let ends_line = self.class(at) == Class::Terminator
                    && self.reach(at + 1)
                    && self.starts_line(at + 1);
                if ends_line && self.class(at - 1) != Class::Terminator {
                    cost + TERMINATOR_AT_LINE_END
                } else {
                    cost
                }
            }
            Change::Replace(kind) if kind == self.token(at).kind => return None,
            Change::Replace(kind) => {
                let halves = self.insertion_cost(kind)? + self.deletion_cost(at)?;
                let cost = (halves * REPLACE_SHARE).div_ceil(100);
                if is_confusable(self.class(at), class_of(kind)) {
                    cost.min(CONFUSION)
                } else {
                    cost
                }
            }
            Change::Respell(kind) => {
                spelling::cost(self.token(at).text(self.text), self.table.token_literal(kind)?)?
            }
        };
        let (language, config) = (self.language, self.config_at(at.min(self.position())));
        Some(language.cost(&mut self.place_after(config, at), change, usual).max(LEAST_EDIT))
    }

    /// Every change that can be made at a place, the cheapest first.
    pub(super) fn changes_at(&mut self, at: usize, insertable: &[TokenKind]) -> Vec<(u32, Change)> {
        let mut changes = Vec::with_capacity(2 * insertable.len() + 2);
        let mut consider = |engine: &mut Self, change: Change| {
            changes.extend(engine.change_cost(at, change).map(|cost| (cost, change)));
        };
        insertable.iter().for_each(|&kind| consider(self, Change::Insert(kind)));
        if self.is_editable(at) {
            consider(self, Change::Delete);
            insertable.iter().for_each(|&kind| consider(self, Change::Replace(kind)));
            if self.class(at) == Class::Operand && spelling::is_word(self.token(at).text(self.text))
            {
                let (word, table) = (self.token(at).text(self.text), self.table);
                let is_alike = |kind: &&TokenKind| {
                    table.token_literal(**kind).is_some_and(|it| spelling::may_be_alike(word, it))
                };
                self.lookup
                    .keywords
                    .iter()
                    .filter(is_alike)
                    .for_each(|&kind| consider(self, Change::Respell(kind)));
            }
        }
        changes.sort_by_key(|&(cost, _)| cost);
        changes
    }
}
